# Plain C, which compiled.py loads with ctypes, so it needs none of Python's headers.
sources = files('sweep.c', 'lattice.c')

# A compiler that nobody asked for may not stop the install.
buildable = has_c and kernel.allowed()
foreach source : sources
  buildable = buildable and (kernel.enabled() or cc.compiles(source, name: 'the kernel'))
endforeach

if buildable
  shared_module('_kernel', sources,
    name_prefix: '',
    c_args: [faithful_c, cc.get_supported_arguments('-fno-trapping-math')],
    link_args: faithful_c,
    dependencies: cc.find_library('m', required: false),
    install: true,
    install_dir: package / '_optimal',
    install_tag: 'python-runtime',
  )
else
  warning('Installing without the kernel, so solve takes small problems only.',
    'For the rest, install a C compiler and build again.')
endif
