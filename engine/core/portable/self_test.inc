// Arithmetic that a device or a compiler must round as the engine does. backends/self_test.cpp names the trials.

#define W_TRIALS 9

W_FUNCTION void runTrials(real a, real b, real* out) {
    const real infinite = a * W_LARGEST * (b + 200), negativeZero = -a * (real)(a < 0);
    out[0] = a * b + a;
    out[1] = a / b + a / 3;
    out[2] = realRoot(a);
    out[3] = realFma(a, b, -a * b);
    out[4] = a * W_PICK(0x1p-100f, 0x1p-1000) * W_REAL(0x1p-35);
    out[5] = realSin(a) + realPow(a, 1 / (1 + b));
    out[6] = (a + 1024 * b) - 1024 * b;
    out[7] = (real)((isFinite(infinite) ? 1 : 0) + (infinite - infinite != infinite - infinite ? 2 : 0));
    out[8] = negativeZero + 0;
}
