// Elementary functions from +, *, /, fma and Taylor series, which every exact device rounds alike. Libraries differ in
// the last bit, so none is used. Each function is within 4 ulp, and has no branch that would stop a loop vectorising.

#define W_INVERSE(n) ((real)1 / (real)(n))
#define W_HALF_PI W_PICK(0x1.921fb6p+0f, 0x1.921fb54442d18p+0)
#define W_HALF_PI_REST W_PICK(-0x1.777a5cp-25f, 0x1.1a62633145c07p-54)
#define W_LN2 W_PICK(0x1.62e43p-1f, 0x1.62e42fefa39efp-1)
#define W_LN2_REST W_PICK(-0x1.05c61p-29f, 0x1.abc9e3b39803fp-56)

// A number held to twice the precision.
typedef struct {
    real high, low;
} Wide;

W_FUNCTION Wide wideSum(real a, real b) {
    const real high = a + b, part = high - a;
    const Wide sum = {high, (a - (high - part)) + (b - part)};
    return sum;
}

// sin(x + quarters * pi / 2). Accurate while reals are closer than a quarter apart, and within [-1, 1] beyond.
W_FUNCTION real shiftedSine(real x, int quarters) {
    const real turns = realRound(x * (1 / W_HALF_PI));
    real r = realFma(-turns, W_HALF_PI, x);
    r = realFma(-turns, W_HALF_PI_REST, r);
    r = realFma(-turns, W_PICK(-0x1.ee59dap-50f, -0x1.f1976b7ed8fbcp-110), r);
    r = realAbs(r) < W_REAL(1.5) ? r : 0;
    const real z = -r * r;
    real s = 0, c = 0;
    if (sizeof(real) == 8) {
        s = ((W_INVERSE(121645100408832000L) * z + W_INVERSE(355687428096000L)) * z + W_INVERSE(1307674368000L)) * z;
        s = (s + W_INVERSE(6227020800L)) * z;
        c = ((W_INVERSE(6402373705728000L) * z + W_INVERSE(20922789888000L)) * z + W_INVERSE(87178291200L)) * z;
    }
    s = (((s + W_INVERSE(39916800)) * z + W_INVERSE(362880)) * z + W_INVERSE(5040)) * z;
    s = r + r * z * ((s + W_INVERSE(120)) * z + W_INVERSE(6));
    c = (((c + W_INVERSE(479001600)) * z + W_INVERSE(3628800)) * z + W_INVERSE(40320)) * z;
    c = 1 + z * (((c + W_INVERSE(720)) * z + W_INVERSE(24)) * z + W_INVERSE(2));
    const real laps = realAbs(turns) < W_REAL(0x1p62) ? turns : 0;
    const int quadrant = (int)(laps - 4 * realFloor(laps / 4)) + quarters;
    const real value = (quadrant & 1) != 0 ? c : s;
    return (quadrant & 2) != 0 ? -value : value;
}

W_FUNCTION real realSin(real x) { return shiftedSine(x, 0); }
W_FUNCTION real realCos(real x) { return shiftedSine(x, 1); }

W_FUNCTION real wideExp(real high, real low) {
    const real limit = W_PICK(110, 760);  // past this, every result is zero or infinite
    const real x = high > -limit ? (high < limit ? high : limit) : -limit;
    const real k = realRound(x * (1 / W_LN2));
    const real r = realFma(-k, W_LN2_REST, realFma(-k, W_LN2, x)) + (x == high ? low : 0);
    real p = 0;
    if (sizeof(real) == 8) {
        p = ((W_INVERSE(6227020800L) * r + W_INVERSE(479001600)) * r + W_INVERSE(39916800)) * r;
        p = ((p + W_INVERSE(3628800)) * r + W_INVERSE(362880)) * r;
    }
    p = (((p + W_INVERSE(40320)) * r + W_INVERSE(5040)) * r + W_INVERSE(720)) * r;
    p = (((p + W_INVERSE(120)) * r + W_INVERSE(24)) * r + W_INVERSE(6)) * r + W_INVERSE(2);
    return scaleBy(1 + (r + r * r * p), (int)k);
}

W_FUNCTION real realExp(real x) { return wideExp(x, 0); }

// 1/7 + z/9 + z^2/11 + ...: the tail that the series of atanh and of atan share.
W_FUNCTION real oddSeries(real z) {
    real p = 0;
    if (sizeof(real) == 8) {
        p = (((W_INVERSE(43) * z + W_INVERSE(41)) * z + W_INVERSE(39)) * z + W_INVERSE(37)) * z;
        p = ((((p + W_INVERSE(35)) * z + W_INVERSE(33)) * z + W_INVERSE(31)) * z + W_INVERSE(29)) * z;
        p = ((((p + W_INVERSE(27)) * z + W_INVERSE(25)) * z + W_INVERSE(23)) * z + W_INVERSE(21)) * z;
    }
    p = ((((p + W_INVERSE(19)) * z + W_INVERSE(17)) * z + W_INVERSE(15)) * z + W_INVERSE(13)) * z;
    return ((p + W_INVERSE(11)) * z + W_INVERSE(9)) * z + W_INVERSE(7);
}

// x > 0. With x = m 2^e and s = (m - 1) / (m + 1), log x = e log 2 + 2 atanh s.
W_FUNCTION Wide wideLog(real x) {
    // The choices are made with whole numbers, or GCC would not vectorise a loop around this.
    const word one = (word)1 << W_FRACTION_BITS, tiny = (bitsOf(realAbs(x)) - one) >> (8 * sizeof(word) - 1);
    const word bits = bitsOf(x * fromBits(bitsOf(1) + (tiny & 60 * one)));
    const word fraction = (bits & (one - 1)) | bitsOf(1);
    const word halve = (bitsOf(W_REAL(1.4140625)) - fraction) >> (8 * sizeof(word) - 1);
    const real e = (real)(int)((bits >> W_FRACTION_BITS) - W_BIAS - halve - (tiny & 60));
    const real f = fromBits(fraction - (halve & one)) - 1;

    const Wide divisor = wideSum(2, f);
    const real s = f / divisor.high;
    const real sLow = (realFma(-s, divisor.high, f) - s * divisor.low) / divisor.high;
    const real z = s * s, cube = z * s;
    const real cubeLow = realFma(z, s, -cube) + realFma(s, s, -z) * s + 3 * z * sLow;
    const real third = cube / 3;
    const real thirdLow = (realFma(-third, 3, cube) + cubeLow) / 3;
    const real tail = cube * z * (oddSeries(z) * z + W_INVERSE(5));

    const Wide series = wideSum(2 * s, 2 * third);
    const real whole = e * W_LN2;
    const Wide sum = wideSum(whole, series.high);
    const real rest = 2 * (sLow + thirdLow + tail) + series.low + realFma(e, W_LN2, -whole) + e * W_LN2_REST;
    return wideSum(sum.high, sum.low + rest);
}

W_FUNCTION real realLog(real x) { return wideLog(x).high; }

W_FUNCTION bool powDefined(real x, real y) {
    return (x > 0) | ((x == 0) & (y >= 0)) | ((x != 0) & (y == realFloor(y)));
}

W_FUNCTION real realPow(real x, real y) {
    const Wide logarithm = wideLog(realAbs(x));
    const real product = y * logarithm.high;
    const real size = wideExp(product, realFma(y, logarithm.high, -product) + y * logarithm.low);
    const bool odd = realFloor(y / 2) * 2 != y;
    const word bits = (bitsOf(size) ^ (bitsOf(-(real)0) & -(word)((x < 0) & odd))) & -(word)(x != 0);
    return fromBits(bits ^ ((bits ^ bitsOf(1)) & -(word)(y == 0)));
}

// In (-pi, pi], and 0 at the origin.
W_FUNCTION real realAtan2(real y, real x) {
    const bool steep = realAbs(y) > realAbs(x);
    const real rise = steep ? realAbs(x) : realAbs(y), run = steep ? realAbs(y) : realAbs(x);
    const bool fold = rise > run * W_REAL(0.421875);
    const real shrink = run > 1 ? W_REAL(0.5) : 1;  // so that the sum below cannot overflow
    const real t = (fold ? (rise - run) * shrink : rise) / (fold ? rise * shrink + run * shrink : run > 0 ? run : 1);
    const real z = -t * t;
    real angle = t + t * z * ((oddSeries(z) * z + W_INVERSE(5)) * z + W_INVERSE(3));
    angle = fold ? W_HALF_PI / 2 + (angle + W_HALF_PI_REST / 2) : angle;
    angle = steep ? W_HALF_PI - (angle - W_HALF_PI_REST) : angle;
    angle = x < 0 ? 2 * W_HALF_PI - (angle - 2 * W_HALF_PI_REST) : angle;
    return y < 0 ? -angle : angle;
}

W_FUNCTION real realTan(real x) { return realSin(x) / realCos(x); }

// From -1 to 1.
W_FUNCTION real realAsin(real x) { return realAtan2(x, realRoot((1 - x) * (1 + x))); }
W_FUNCTION real realAcos(real x) { return realAtan2(realRoot((1 - x) * (1 + x)), x); }

// Near 0, where the exponential would cancel, it is Lambert's continued fraction.
W_FUNCTION real realTanh(real x) {
    const real size = realAbs(x) < 20 ? realAbs(x) : 20;
    real rest = 21;
    for (int odd = 19; odd > 0; odd -= 2) rest = (real)odd + size * size / rest;
    const real value = size < 1 ? size / rest : 1 - 2 / (realExp(2 * size) + 1);
    return x < 0 ? -value : value;
}
