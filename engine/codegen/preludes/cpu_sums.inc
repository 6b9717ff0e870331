// Exact sums of the terms that a kernel has left in a batch. `found` of them count, and the others are zero up to the
// end of a round.

// As core/portable/exact_sum.inc defines it.
template <int size>
W_PART void sumInTwoPasses(const Batch& batch, int found, real (&sums)[size]) {
    const int end = wholeRounds(batch.count);
    word largest[size] = {};
    for (int k = 0; k < end; ++k)
        for (int i = 0; i < size; ++i) largest[i] = largerSize(largest[i], batch.terms[i][k]);
    SumScale scales[size];
    for (int i = 0; i < size; ++i) scales[i] = sumScale(largest[i], found);
    i64 high[size] = {}, low[size] = {};
    for (int k = 0; k < end; ++k)
        for (int i = 0; i < size; ++i) {
            high[i] += sumHigh(batch.terms[i][k], scales[i]);
            low[i] += sumLow(batch.terms[i][k], scales[i]);
        }
    for (int i = 0; i < size; ++i) sums[i] = checkedSum(largest[i], sumValue(high[i], low[i], scales[i]));
}

#if !W_DOUBLE && !W_QUICK
template <class T, int width>
struct VectorOf {
    typedef T Type __attribute__((vector_size(width * sizeof(T))));
};

// Joins the lower half of a vector with the upper, until `left` elements remain.
template <class T, int width, int left = 1, class Join>
W_FUNCTION auto fold(const typename VectorOf<T, width>::Type& values, Join join) {
    if constexpr (width == left) {
        return values;
    } else {
        struct {
            typename VectorOf<T, width / 2>::Type lower, upper;
        } halves;
        __builtin_memcpy(&halves, &values, sizeof values);
        return fold<T, width / 2, left>(join(halves.lower, halves.upper), join);
    }
}

// Floats that are near enough in size add up in a double with no rounding, in any order. The two passes then drop no
// bit either, so both round the true sum once. False if the terms are too far apart for that.
template <int size>
W_FUNCTION bool sumInOnePass(const Batch& batch, int found, real (&sums)[size]) {
    const auto plus = [](auto a, auto b) W_INLINE { return a + b; };
    const auto greater = [](auto a, auto b) W_INLINE { return a > b ? a : b; };
    typename VectorOf<double, W_WIDTH / 2>::Type totals[size] = {};
    Words largest = {}, belowLeast = ~Words{};  // a zero wraps round, and so is never the least
    for (long k = 0; k < batch.count; k += W_WIDTH)
        for (int i = 0; i < size; ++i) {
            const Reals terms = load(batch.terms[i] + k);
            const Words sizes = (Words)realAbs(terms), below = sizes - 1;
            largest = greater(largest, sizes);
            belowLeast = below < belowLeast ? below : belowLeast;
            totals[i] += fold<double, W_WIDTH, W_WIDTH / 2>(W_CONVERT(terms, VectorOf<double, W_WIDTH>::Type), plus);
        }
    for (int i = 0; i < size; ++i) sums[i] = (real)fold<double, W_WIDTH / 2>(totals[i], plus)[0];

    const long spareBits = 53 - 24 - sumHeadroom(found);
    const long limit = fold<u32, W_WIDTH>(largest, greater)[0] - spareBits * (1 << W_FRACTION_BITS);
    return bitsOfMask(belowLeast < (u32)(limit > 0 ? limit : 0)) == 0;
}

#endif

template <int size>
W_FUNCTION void sumTerms(const Batch& batch, int found, real (&sums)[size]) {
#if !W_DOUBLE && !W_QUICK
    if (__builtin_expect(sumInOnePass(batch, found, sums), true)) return;
#endif
    sumInTwoPasses(batch, found, sums);
}
