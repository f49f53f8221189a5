# Plain C, which compiled.py loads with ctypes. It is named as an extension so that Python finds it.
py.extension_module('_kernel', 'sweep.c', 'lattice.c',
  c_args: [faithful_c, meson.get_compiler('c').get_supported_arguments('-fno-trapping-math')],
  link_args: faithful_c,
  dependencies: meson.get_compiler('c').find_library('m', required: false),
  gnu_symbol_visibility: 'default',
  subdir: 'taracena/_optimal',
  install: true,
)
