/* All that differs between compilers and systems. The rest of the kernel is plain C99. */
#include <stdint.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

#if defined _MSC_VER && !defined __clang__
#define INLINE static __forceinline
#define restrict __restrict
#define AS_A_LOOP
#else
#define INLINE static inline __attribute__((always_inline))
/* Keeps a short loop whole, so that the compiler vectorises it. */
#define AS_A_LOOP _Pragma("GCC unroll 1")
#endif

/* A copy with AVX2 and one without, chosen at run time. Nothing is fused or reordered, so
 * both give the same bits. */
#if defined __x86_64__ && defined __GLIBC__ && !defined __clang__
#define WIDEST __attribute__((target_clones("avx2", "default")))
#define PACK_BYTES 32
#else
#define WIDEST
#define PACK_BYTES 16
#endif

/* As many doubles as one register holds, at any address. Arithmetic works on each alone. */
#if defined __GNUC__
typedef double Pack __attribute__((vector_size(PACK_BYTES), aligned(8), may_alias));
#else
typedef double Pack;
#endif
enum { PACKED = sizeof(Pack) / sizeof(double) };
