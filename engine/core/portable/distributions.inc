// Draws from the common distributions. Each turns one word of random bits into as many as it needs with `combine`.

// In (0, 1].
W_FUNCTION real drawPositive(u64 bits) { return 1 - drawUnit(bits); }

W_FUNCTION real drawExponential(u64 bits) { return 0 - realLog(drawPositive(bits)); }

// Box and Muller, "A Note on the Generation of Random Normal Deviates".
W_FUNCTION real drawNormal(u64 bits) {
    return realRoot(2 * drawExponential(bits)) * realCos(drawUnit(combine(bits, 1)) * (4 * W_HALF_PI));
}

// Both ends included.
W_FUNCTION int drawBetween(u64 bits, int low, int high) {
    const u64 range = (u64)((u32)high - (u32)low) + 1;
    return intAdd(low, (int)(u32)(((bits >> 32) * range + (((bits & 0xffffffffUL) * range) >> 32)) >> 32));
}

// For a shape of 1 or more: Marsaglia and Tsang, "A Simple Method for Generating Gamma Variables". Nineteen tries in
// twenty succeed. For a large shape the test is its own series, as its terms would cancel.
W_FUNCTION real drawGamma(u64 bits, real shape) {
    const real d = shape - W_INVERSE(3);
    for (u64 attempt = 0; attempt < 32; ++attempt) {
        const real x = drawNormal(combine(bits, 2 * attempt)), t = x / realRoot(9 * d);
        if (t <= -1) continue;
        const real v = (1 + t) * (1 + t) * (1 + t);
        const real limit = realAbs(t) < W_REAL(0.003) ? d * t * t * t * t * (W_REAL(0.6) * t - W_REAL(0.75))
                                                      : x * x / 2 + d * (1 - v + realLog(v));
        if (-drawExponential(combine(bits, 2 * attempt + 1)) <= limit) return d * v;
    }
    return d;
}

// The next two halve their problem with an order statistic until it is small, as in section 3.4.1 of Knuth,
// "Seminumerical Algorithms".
W_FUNCTION int drawBinomial(u64 bits, int n, real p) {
    int successes = 0;
    for (; n > 24 && p > 0 && p < 1; bits = combine(bits, 0)) {
        const int a = 1 + n / 2, b = n - a + 1;
        const real lower = drawGamma(combine(bits, 1), (real)a);
        const real middle = lower / (lower + drawGamma(combine(bits, 2), (real)b));
        successes += middle < p ? a : 0;
        n = middle < p ? b - 1 : a - 1;
        p = middle < p ? (p - middle) / (1 - middle) : p / middle;
    }
    if (!(p > 0 && p < 1)) return successes + (p >= 1 ? n : 0);
    for (int trial = 0; trial < n; ++trial) successes += drawChance(combine(bits, (u64)trial), p) ? 1 : 0;
    return successes;
}

// The mean is at most 1e9. What is left after the halving is counted arrival by arrival.
W_FUNCTION int drawPoisson(u64 bits, real mean) {
    int arrivals = 0;
    for (; mean > 16; bits = combine(bits, 0)) {
        const int some = (int)(mean * W_REAL(0.875));
        const real time = drawGamma(combine(bits, 1), (real)some);
        if (time >= mean) return arrivals + drawBinomial(combine(bits, 2), some - 1, mean / time);
        arrivals += some;
        mean -= time;
    }
    // The first arrival has 62 bits, so that rare events keep their rate in single precision.
    const real some =
        mean < W_REAL(0.01) ? mean * (1 - mean / 2 * (1 - mean / 3 * (1 - mean / 4))) : 1 - realExp(-mean);
    if (!drawChance(bits, some)) return arrivals;
    real term = mean * realExp(-mean), left = drawUnit(combine(bits, 1)) * some;
    int count = 1;
    for (; left >= term && (count < 16 || term > W_EPSILON / 64); term *= mean / (real)count) {
        left -= term;
        count += 1;
    }
    return arrivals + count;
}

// Of several with positive weights, the greatest score falls to each in proportion to its weight: Efraimidis and
// Spirakis, "Weighted Random Sampling with a Reservoir". It is a logarithm, so that no weight is too small.
W_FUNCTION real weightedScore(u64 bits, real weight) {
    return realLog(weight) - realLog(drawExponential(bits) + W_EPSILON / 4);
}
