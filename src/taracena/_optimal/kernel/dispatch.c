/* Picks the widest copy of sweep.F90 that this processor runs. Fortran cannot ask. */

#define ARGUMENTS(type) type a, type b, type c, type d, type e, type f, type g, type h, type i, \
                        type j, type k, type l, type m, type n, type o, type p, type q, type r
typedef void Sweep(ARGUMENTS(void *));
Sweep sweep_plain_, sweep_avx2_, sweep_avx512_;

/* 0: any processor, 1: AVX2, 2: AVX-512 */
void widest_(int *level) {
  *level = 0;
#ifdef WIDE_COPIES
  if (__builtin_cpu_supports("avx2")) *level = 1;
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl")) *level = 2;
#endif
}

void sweep_(int *level, ARGUMENTS(void *)) {
  Sweep *copies[] = {
    sweep_plain_,
#ifdef WIDE_COPIES
    sweep_avx2_, sweep_avx512_,
#endif
  };
  copies[*level](ARGUMENTS());
}
