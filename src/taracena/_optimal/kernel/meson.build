# One copy of the hot loop for each vector width; dispatch.c chooses at run time. No
# flag here changes a result, so all copies agree to the bit.
widths = {'plain': []}
wide = {
  'avx2': ['-mavx2'],
  'avx512': ['-mavx512f', '-mavx512vl', '-mprefer-vector-width=512'],
}
if host_machine.cpu_family() == 'x86_64' and fc.has_multi_arguments(wide['avx512'])
  widths += wide
endif

copies = []
foreach name, flags : widths
  copies += static_library('sweep_' + name, 'sweep.F90',
    fortran_args: ['-DSWEEP=sweep_' + name, flags, faithful, fc.get_supported_arguments('-fno-trapping-math')],
    pic: true,
  )
endforeach

kernel = static_library('kernel', 'band.f90', 'dispatch.c',
  c_args: widths.has_key('avx2') ? ['-DWIDE_COPIES'] : [],
  fortran_args: faithful,
  link_with: copies,
  pic: true,
)

py.extension_module('_kernel',
  custom_target(input: '_kernel.pyf', output: '_kernelmodule.c', command: f2py),
  dependencies: f2py_dep,
  link_args: faithful,
  link_with: kernel,
  link_language: 'fortran',
  override_options: generated,
  subdir: 'taracena/_optimal',
  install: true,
)
