# Meson refuses an absolute include path inside the source tree, where .venv is, so
# NumPy's headers go in as plain arguments and f2py's runtime is copied.
numpy_dirs = run_command(py, '-c',
  'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().splitlines()
f2py_runtime = custom_target(
  output: 'fortranobject.c',
  command: [py, '-c', 'import shutil, sys; shutil.copy(*sys.argv[1:])',
    numpy_dirs[1] / 'fortranobject.c', '@OUTPUT@'],
)
f2py_dep = declare_dependency(
  sources: f2py_runtime,
  compile_args: ['-I' + numpy_dirs[0], '-I' + numpy_dirs[1]],
)
f2py = [py, '-m', 'numpy.f2py', '@INPUT@', '--quiet', '--build-dir', '@OUTDIR@']
# What f2py generates is not ours to keep free of warnings.
generated = ['warning_level=0', 'werror=false']

# FUNC, FIBON and SEARCH are built again under other names, for traced.f to call.
renamed = []
foreach unit : ['func', 'fibon', 'search']
  renamed += static_library(unit + '83', '../legacy_fortran' / unit + '.f',
    fortran_args: ['-cpp', '-D@0@=@0@83'.format(unit.to_upper()), standard, faithful],
    link_with: legacy,
    pic: true,
  )
endforeach
traced = static_library('traced', 'traced.f',
  fortran_args: [standard, faithful],
  link_with: legacy,
  pic: true,
)

py.extension_module('_legacy',
  custom_target(
    input: '_legacy.pyf',
    output: ['_legacymodule.c', '_legacy-f2pywrappers.f'],
    command: f2py,
  ),
  dependencies: f2py_dep,
  fortran_args: faithful,
  link_args: faithful,
  link_whole: [traced, renamed],
  link_with: legacy,
  link_language: 'fortran',
  override_options: generated,
  subdir: 'taracena/bridge',
  install: true,
)

# What the page and the self-check report of this build.
flags = get_option('fortran_args') + standard + faithful
configure_file(
  input: 'build.json.in',
  output: 'build.json',
  configuration: {
    'compiler': fc.get_id().replace('gcc', 'gfortran') + ' ' + fc.version(),
    'command': ' '.join(fc.cmd_array()).replace('\\', '/').replace('"', '\''),
    'flags': ' '.join(flags).replace('\\', '/').replace('"', '\''),
  },
  install_dir: package / 'bridge',
  install_tag: 'python-runtime',
)
