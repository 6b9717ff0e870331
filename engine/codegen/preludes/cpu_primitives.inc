// What core/portable needs, for generated C++. Compiler built-ins stand in for headers, which would treble compile
// time.

// This pass copies tests into the branches of a `min` or a `clamp`, and the loop around them is then not vectorised.
// Clang refuses it as a flag, and before GCC 12 the pragma would undo the flags that keep arithmetic exact.
#if __GNUC__ >= 12 && !defined(__clang__) && !defined(W_QUICK)
#pragma GCC optimize("no-tree-pre")
#endif

typedef unsigned int u32;
typedef unsigned long u64;
typedef long i64;

#define W_INLINE __attribute__((always_inline))
#define W_FUNCTION static inline W_INLINE
#define W_UNROLL
#define W_REAL(number) ((real)(number))
#if W_DOUBLE
typedef double real;
typedef long word;
#define W_PICK(single, double_) (double_)
#else
typedef float real;
typedef int word;
#define W_PICK(single, double_) (single)
#endif

W_FUNCTION real realRoot(real x) { return W_PICK(__builtin_sqrtf, __builtin_sqrt)(x); }
W_FUNCTION real realFloor(real x) { return W_PICK(__builtin_floorf, __builtin_floor)(x); }
W_FUNCTION real realAbs(real x) { return W_PICK(__builtin_fabsf, __builtin_fabs)(x); }
W_FUNCTION real realFma(real a, real b, real c) { return W_PICK(__builtin_fmaf, __builtin_fma)(a, b, c); }
W_FUNCTION word bitsOf(real x) { return __builtin_bit_cast(word, x); }
W_FUNCTION real fromBits(word bits) { return __builtin_bit_cast(real, bits); }
