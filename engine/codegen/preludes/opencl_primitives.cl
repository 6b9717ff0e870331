// What core/portable needs, for OpenCL C 1.2.

#pragma OPENCL FP_CONTRACT OFF
#ifdef __clang__
#pragma clang diagnostic ignored "-Weverything"  // some drivers print warnings despite -w
#endif

typedef uint u32;
typedef ulong u64;
typedef long i64;

#define W_FUNCTION static inline
#if W_DOUBLE
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
typedef double real;
typedef long word;
#define W_PICK(single, double_) (double_)
#else
typedef float real;
typedef int word;
#define W_PICK(single, double_) (single)
#endif
#define W_UNROLL _Pragma("unroll")  // PoCL unrolls no loop unasked, and then keeps small arrays in memory
#define W_REAL(number) W_PICK(number##f, number)

W_FUNCTION real realRoot(real x) { return sqrt(x); }
W_FUNCTION real realFloor(real x) { return floor(x); }
W_FUNCTION real realAbs(real x) { return fabs(x); }
W_FUNCTION real realFma(real a, real b, real c) { return fma(a, b, c); }
W_FUNCTION word bitsOf(real x) { return W_PICK(as_int(x), as_long(x)); }
W_FUNCTION real fromBits(word bits) { return W_PICK(as_float(bits), as_double(bits)); }
