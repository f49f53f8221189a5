project('taracena',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.4',
  default_options: ['buildtype=release', 'warning_level=2', 'fortran_std=f2008'],
)

py = import('python').find_installation(pure: false)
package = py.get_install_dir() / 'taracena'

# The top-level folders install under the one import name.
foreach folder, place : {
  'src/taracena': '', 'bridge': 'bridge', 'pyport': 'pyport', 'golden': 'golden',
}
  install_subdir(folder,
    install_dir: package / place,
    strip_directory: true,
    install_tag: 'python-runtime',
    exclude_directories: ['__pycache__', '_optimal/kernel'],
    exclude_files: ['meson.build', '_legacy.pyf', 'traced.f', 'build.json.in'],
  )
endforeach

wanted = get_option('fortran')
if (add_languages('c', 'fortran', required: wanted, native: false)
    and py.dependency(required: wanted).found())
  fc = meson.get_compiler('fortran')
  # A fused multiply-add would change last bits from one processor to the next.
  # The 1983 code compares reals for equality on purpose.
  faithful = fc.get_supported_arguments('-ffp-contract=off', '-Wno-compare-reals')
  add_project_arguments(faithful, language: 'fortran')
  subdir('legacy_fortran')
  subdir('bridge')
  subdir('src/taracena/_optimal/kernel')
else
  warning('No Fortran compiler, C compiler or Python headers: installing the Python port',
    'alone. For the Fortran engine, install gfortran and build again.')
endif
