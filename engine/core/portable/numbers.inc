// Integer and real operations with a defined result for every argument. Integers have 32 bits and wrap.

#define W_FRACTION_BITS (sizeof(real) == 8 ? 52 : 23)
#define W_BIAS (sizeof(real) == 8 ? 1023 : 127)
#define W_EPSILON W_PICK(0x1p-23f, 0x1p-52)
#define W_LARGEST W_PICK(0x1.fffffep127f, 0x1.fffffffffffffp1023)

W_FUNCTION int intAdd(int a, int b) { return (int)((u32)a + (u32)b); }
W_FUNCTION int intSubtract(int a, int b) { return (int)((u32)a - (u32)b); }
W_FUNCTION int intMultiply(int a, int b) { return (int)((u32)a * (u32)b); }
W_FUNCTION int intAbs(int a) { return a < 0 ? intSubtract(0, a) : a; }

// The remainder takes the sign of the divisor.
W_FUNCTION int intModulo(int a, int b) {
    const int rest = a % (b == 0 || b == -1 ? 1 : b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

W_FUNCTION real realModulo(real a, real b) {
    const real size = realAbs(b), value = b < 0 ? -a : a;
    real rest = realFma(-realFloor(value / size), size, value);
    rest = rest < 0 ? rest + size : rest;
    rest = rest >= 0 && rest < size ? rest : 0;
    return b < 0 ? -rest : rest;
}

// The quotient that goes with the remainder.
W_FUNCTION int intQuotient(int a, int b) {
    if (b == 0 || b == -1) return intSubtract(0, a);
    return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
}

W_FUNCTION bool isFinite(real x) { return realAbs(x) <= W_LARGEST; }

// `x` is whole.
W_FUNCTION int wrapToInt(real x) { return (int)(u32)(i64)(realAbs(x) < W_REAL(0x1p62) ? x : 0); }

// Halves go away from zero.
W_FUNCTION real realRound(real x) {
    const real below = realFloor(realAbs(x));
    const real size = realAbs(x) - below >= W_REAL(0.5) ? below + 1 : below;
    return x < 0 ? -size : size;
}

W_FUNCTION real realQuotient(real a, real b) { return realRound((a - realModulo(a, b)) / b); }

// `n` is the exponent of a normal number.
W_FUNCTION real powerOfTwo(int n) { return fromBits((word)(n + W_BIAS) << W_FRACTION_BITS); }

// x * 2^n, for n up to twice the range of exponents.
W_FUNCTION real scaleBy(real x, int n) { return x * powerOfTwo(n / 2) * powerOfTwo(n - n / 2); }

// A real in [0, 1). More vector units can convert an int than a longer integer.
W_FUNCTION real drawUnit(u64 bits) {
    return (sizeof(real) == 4 ? (real)(int)(bits >> 40) : (real)(i64)(bits >> 11)) * (W_EPSILON / 2);
}

// Uses 62 bits, so that rare events keep their rate in single precision.
W_FUNCTION bool drawChance(u64 bits, real p) {
    return (i64)(bits >> 2) < (i64)((p >= 1 ? 1 : p > 0 ? p : 0) * W_REAL(0x1p62));
}

// A word that sorts as its real does, and back.
W_FUNCTION word orderedOf(real x) { return x < 0 ? -bitsOf(realAbs(x)) : bitsOf(realAbs(x)); }
W_FUNCTION real fromOrdered(word ordered) { return ordered < 0 ? -fromBits(-ordered) : fromBits(ordered); }
