/* All that differs between compilers and systems. The rest of the kernel is plain C99. */
#include <stdint.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
__declspec(dllimport) int __stdcall SwitchToThread(void); /* windows.h would define `near` */
#define give_way SwitchToThread
#else
#define EXPORT __attribute__((visibility("default")))
#include <sched.h>
#define give_way sched_yield
#endif

#if defined _MSC_VER && !defined __clang__
#include <intrin.h>
#define INLINE static __forceinline
#define restrict __restrict
#define AS_A_LOOP
#define was_locked(flag) _InterlockedExchange8(flag, 1)
#define unlock(flag) _InterlockedExchange8(flag, 0)
#else
#define INLINE static inline __attribute__((always_inline))
/* Keeps a short loop whole, so that the compiler vectorises it. */
#define AS_A_LOOP _Pragma("GCC unroll 1")
#define was_locked(flag) __atomic_test_and_set(flag, __ATOMIC_ACQUIRE)
#define unlock(flag) __atomic_clear(flag, __ATOMIC_RELEASE)
#endif

/* A copy with AVX2 and one without, chosen at run time. Nothing is fused or reordered, so
 * both give the same bits. */
#if defined __x86_64__ && defined __GLIBC__ && !defined __clang__
#define WIDEST __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST
#endif
