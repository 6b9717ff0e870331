// Sums that do not depend on the order of their terms. A first pass finds the number of terms and the largest; a second
// scales each by a power of two and adds them as 64-bit integers. The largest term keeps 62 - log2(terms) bits, and in
// double precision a second integer holds as many again.

typedef struct {
    int shift;      // terms are scaled by 2^shift
    real up, more;  // two factors that make 2^shift, which may itself be out of range
    real lowScale;  // what the high integer leaves over is scaled by this
} SumScale;

// The first pass starts `largest` at 0, and takes each term into it.
W_FUNCTION word largerSize(word largest, real term) {
    const word size = bitsOf(realAbs(term));
    return size > largest ? size : largest;
}

// The bits by which a sum can outgrow its largest term.
W_FUNCTION int sumHeadroom(int terms) { return (int)(bitsOf((real)(terms | 1)) >> W_FRACTION_BITS) - W_BIAS + 1; }

W_FUNCTION SumScale sumScale(word largest, int terms) {
    const int headroom = sumHeadroom(terms);
    const int exponent = (int)(largest >> W_FRACTION_BITS) - W_BIAS + 1;
    SumScale scale;
    scale.shift = 62 - headroom - exponent;
    scale.up = powerOfTwo(scale.shift / 2);
    scale.more = powerOfTwo(scale.shift - scale.shift / 2);
    scale.lowScale = powerOfTwo(62 - headroom);
    return scale;
}

W_FUNCTION i64 sumHigh(real term, SumScale scale) { return (i64)(term * scale.up * scale.more); }

W_FUNCTION i64 sumLow(real term, SumScale scale) {
    if (sizeof(real) == 4) return 0;
    return (i64)((term * scale.up * scale.more - (real)sumHigh(term, scale)) * scale.lowScale);
}

W_FUNCTION real sumValue(i64 high, i64 low, SumScale scale) {
    return scaleBy(sizeof(real) == 4 ? (real)high : (real)high + (real)low / scale.lowScale, -scale.shift);
}

// A term that is not finite stands in for the sum, which would hide it.
W_FUNCTION real checkedSum(word largest, real sum) { return largest > bitsOf(W_LARGEST) ? fromBits(largest) : sum; }

// A plot's view of many agents. Each gives a term (an integer, or an ordered real) or W_NO_TERM.
#define W_NO_TERM (-0x7fffffffffffffffL - 1)

typedef struct {
    i64 count, least, greatest, high, low;
} Tally;

W_FUNCTION Tally emptyTally() {
    const Tally tally = {0, 0x7fffffffffffffffL, W_NO_TERM, 0, 0};
    return tally;
}

// With `scaled`, the term is a real and is added exactly; without, `high` is the wrapping sum of the terms as they are.
W_FUNCTION void addToTally(Tally* tally, i64 term, bool scaled, SumScale scale) {
    if (term == W_NO_TERM) return;
    tally->count += 1;
    tally->least = term < tally->least ? term : tally->least;
    tally->greatest = term > tally->greatest ? term : tally->greatest;
    tally->high = (i64)((u64)tally->high + (u64)(scaled ? sumHigh(fromOrdered((word)term), scale) : term));
    tally->low += scaled ? sumLow(fromOrdered((word)term), scale) : 0;
}
