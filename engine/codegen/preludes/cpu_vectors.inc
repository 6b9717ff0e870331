// The vector forms of core/portable's arithmetic. Each gives the bits of its scalar form.
// A mask has all bits set in a lane that is true. Comparing doubles gives a wider one, which asMask narrows.

#if defined(__AVX512DQ__)
#define W_BYTES 64
#elif defined(__AVX2__)
#define W_BYTES 32
#else
#define W_BYTES 16
#endif
#define W_WIDTH (W_BYTES / (W_DOUBLE ? 8 : 4))
#define W_PAIRS (W_BYTES / 8)

typedef real Reals __attribute__((vector_size(W_BYTES)));
typedef word RealMask __attribute__((vector_size(W_BYTES)));
typedef u64 Pairs __attribute__((vector_size(W_BYTES)));
typedef int Ints __attribute__((vector_size(4 * W_WIDTH)));
typedef u32 Words __attribute__((vector_size(4 * W_WIDTH)));
#define W_CONVERT __builtin_convertvector
#define W_APART __attribute__((noinline, noclone)) static

W_FUNCTION Reals broadcast(real x) { return x - Reals{}; }
W_FUNCTION Ints broadcast(int x) { return x - Ints{}; }
W_FUNCTION Words broadcast(u32 x) { return x - Words{}; }

W_FUNCTION Ints asMask(Ints mask) { return mask; }
W_FUNCTION Ints asMask(int holds) { return broadcast(holds != 0 ? -1 : 0); }
#if W_DOUBLE
W_FUNCTION Ints asMask(RealMask mask) { return W_CONVERT(mask, Ints); }
#endif
W_FUNCTION Ints choose(Ints mask, Ints yes, Ints no) { return mask < 0 ? yes : no; }
W_FUNCTION Reals choose(Ints mask, Reals yes, Reals no) { return W_CONVERT(mask, RealMask) < 0 ? yes : no; }

// A vector at any address. A memcpy may be made in narrower pieces, which a load of the whole must then wait for.
template <class Vector>
struct __attribute__((packed, may_alias)) Unaligned {
    Vector values;
};

template <class T>
W_FUNCTION auto load(const T* from) {
    return ((const Unaligned<decltype(broadcast(T()))>*)from)->values;
}

template <class Vector>
W_FUNCTION void store(void* to, Vector values) {
    ((Unaligned<Vector>*)to)->values = values;
}

W_FUNCTION Ints counting() {
    static constexpr int numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load(numbers);
}

template <class T>
W_FUNCTION auto gather(const T* from, Ints rows) {
    decltype(broadcast(+T())) values;
    for (int i = 0; i < W_WIDTH; ++i) values[i] = from[rows[i]];
    return values;
}

// The words that start at some bytes.
W_FUNCTION Words wordsAt(const unsigned char* bytes, Ints places) {
#if W_WIDTH == 16
    return (Words)__builtin_ia32_gathersiv16si(Ints{}, bytes, places, 0xFFFF, 1);
#else
    Words words;
    for (int i = 0; i < W_WIDTH; ++i) {
        u32 word;
        __builtin_memcpy(&word, bytes + places[i], 4);
        words[i] = word;
    }
    return words;
#endif
}

// A bit for each element of a comparison.
W_FUNCTION u32 bitsOfMask(Ints mask) {
    typedef float Floats __attribute__((vector_size(4 * W_WIDTH)));
#if W_WIDTH == 16
    return __builtin_ia32_cvtd2mask512(mask);
#elif W_WIDTH == 8
    return __builtin_ia32_movmskps256((Floats)mask);
#elif W_WIDTH == 4 && defined(__SSE__)
    return __builtin_ia32_movmskps((Floats)mask);
#else
    u32 bits = 0;
    for (int i = 0; i < W_WIDTH; ++i) bits |= mask[i] & 1 << i;
    return bits;
#endif
}

W_FUNCTION Ints maskOfBits(u32 bits) { return (broadcast((int)bits) >> counting() & 1) != 0; }

// A scalar function for each lane, in a loop that the compiler vectorises if it can.
template <class T, class Function>
W_FUNCTION auto eachLane(const Function& function) {
    T values[W_WIDTH];
#pragma GCC unroll 1
    for (int i = 0; i < W_WIDTH; ++i) values[i] = function(i);
    return load(values);
}

// The same for the active lanes alone, for a function that cannot be vectorised. The others are 0.
template <class T, class Function>
W_FUNCTION auto eachActiveLane(Ints active, const Function& function) {
    T values[W_WIDTH] = {};
    for (u32 some = bitsOfMask(active); some != 0; some &= some - 1)
        values[__builtin_ctz(some)] = function(__builtin_ctz(some));
    return load(values);
}

#define W_OF_ALL(name)                                                     \
    W_APART Reals name##OfAll(Reals x) {                                   \
        real a[W_WIDTH];                                                   \
        store(a, x);                                                       \
        return eachLane<real>([&](int i) W_INLINE { return name(a[i]); }); \
    }                                                                      \
    W_FUNCTION Reals name(Reals x, Ints active) { return bitsOfMask(active) == 0 ? x : name##OfAll(x); }
#define W_OF_PAIRS(name)                                                         \
    W_APART Reals name##OfAll(Reals x, Reals y) {                                \
        real a[W_WIDTH], b[W_WIDTH];                                             \
        store(a, x), store(b, y);                                                \
        return eachLane<real>([&](int i) W_INLINE { return name(a[i], b[i]); }); \
    }                                                                            \
    W_FUNCTION Reals name(Reals x, Reals y, Ints active) { return bitsOfMask(active) == 0 ? x : name##OfAll(x, y); }
// clang-format off
W_OF_ALL(realSin) W_OF_ALL(realCos) W_OF_ALL(realExp) W_OF_ALL(realTan) W_OF_ALL(realAsin) W_OF_ALL(realAcos)
W_OF_ALL(realLog) W_OF_ALL(realTanh)
W_OF_PAIRS(realPow) W_OF_PAIRS(realAtan2) W_OF_PAIRS(realModulo) W_OF_PAIRS(realQuotient)

W_FUNCTION Ints intAdd(Ints a, Ints b) { return (Ints)((Words)a + (Words)b); }
// clang-format on
W_FUNCTION Ints intSubtract(Ints a, Ints b) { return (Ints)((Words)a - (Words)b); }
W_FUNCTION Ints intSubtract(int a, Ints b) { return intSubtract(broadcast(a), b); }
W_FUNCTION Ints intMultiply(Ints a, Ints b) { return (Ints)((Words)a * (Words)b); }
W_FUNCTION Ints intAbs(Ints a) { return a < 0 ? intSubtract(0, a) : a; }

// As intQuotient and intModulo, for a divisor other than 0, in a form that can be vectorised. The quotient of two ints
// as doubles is too near the true one to reach the next whole number.
W_FUNCTION int quotientByDoubles(int a, int b) {
    const int divisor = b + (b == 0);
    const double quotient = (double)a / divisor;
    const int cut = __builtin_constant_p(b) && b > 0 ? a / divisor : (int)(quotient - (quotient < 0x1p31 ? 0 : 0x1p32));
    const int rest = intSubtract(a, intMultiply(cut, divisor));
    return intAdd(cut, (rest | intSubtract(0, rest)) >> 31 & (rest ^ divisor) >> 31);
}
W_FUNCTION int moduloByDoubles(int a, int b) {
    return intSubtract(a, intMultiply(quotientByDoubles(a, b), b + (b == 0)));
}

#define W_OF_ALL_INTS(name, form)                                               \
    W_APART Ints name(Ints x, Ints y, Ints) {                                   \
        int a[W_WIDTH], b[W_WIDTH];                                             \
        store(a, x), store(b, y);                                               \
        return eachLane<int>([&](int i) W_INLINE { return form(a[i], b[i]); }); \
    }
W_OF_ALL_INTS(intQuotient, quotientByDoubles)
W_OF_ALL_INTS(intModulo, moduloByDoubles)

W_FUNCTION Reals realAbs(Reals x) { return (Reals)((RealMask)x & ~bitsOf(-(real)0)); }
W_FUNCTION RealMask isFinite(Reals x) { return realAbs(x) <= W_LARGEST; }
W_FUNCTION RealMask powDefined(Reals x, Reals y) { return (x > 0) | ((x == 0) & (y >= 0)); }  // but for whole powers

W_FUNCTION Reals realRoot(Reals x) {
    real a[W_WIDTH];
    store(a, x);
    return eachLane<real>([&](int i) W_INLINE { return realRoot(a[i]); });
}

template <class Vector>
W_FUNCTION Vector signOf(Vector x) {
    return x > 0 ? Vector{} + 1 : x < 0 ? Vector{} - 1 : Vector{};
}

// These three take what fitsInt.
W_FUNCTION RealMask fitsInt(Reals x) { return realAbs(x) < 0x1p30f; }
W_FUNCTION Ints wholeFloor(Reals x) {
    const Ints cut = W_CONVERT(fitsInt(x) ? x : 0, Ints);
    return cut + asMask(W_CONVERT(cut, Reals) > x);
}
W_FUNCTION Ints wholeCeil(Reals x) { return -wholeFloor(-x); }
W_FUNCTION Ints wholeRound(Reals x) {
    const Ints below = wholeFloor(realAbs(x)), size = below - asMask(realAbs(x) - W_CONVERT(below, Reals) >= 0.5f);
    return asMask(x < 0) ? -size : size;
}

W_FUNCTION Reals offsetAlong(Reals offset, real extent, bool wrap) {
    const real middle = extent * 0.5f;
    return !wrap ? offset : offset > middle ? offset - extent : offset < -middle ? offset + extent : offset;
}

W_FUNCTION Reals stepAlong(Reals offset, Reals squared) {
    if (!W_LATTICE) return offset / realRoot(squared);
    const Reals sign = (Reals)(((RealMask)offset & bitsOf(-(real)0)) | bitsOf(1));
    return 4 * offset * offset >= squared ? sign : 0;
}

// A word stands in the low half of each element. Compilers do not find this one multiplication.
W_FUNCTION Pairs lowProduct(Pairs word, u32 factor) {
#if W_BYTES > 16
    asm("vpmuludq %2, %1, %0" : "=v"(word) : "v"(word), "v"(Pairs{} + factor));
    return word;
#else
    return (word & 0xFFFFFFFF) * factor;
#endif
}

W_FUNCTION Pairs drawBits(u64 seed, Pairs ids, u32 stepNumber, Pairs sites) {
    Pairs a = ids, b = ids >> 32, c = Pairs{} + stepNumber, d = sites;
    W_PHILOX(Pairs, lowProduct, seed, a, b, c, d)
    return b << 32 | (a & 0xFFFFFFFF);
}

struct PhiloxKeys {
    __attribute__((noinline)) void make(u64 seed) {
        for (u32 round = 0; round < 10; ++round)
            for (int half = 0; half < 2; ++half) of[round][half] = Pairs{} + W_PHILOX_KEY(seed, half, round);
    }
    Pairs of[10][2];
};

// Every other one of twice as many, from the first or from the second.
W_FUNCTION Pairs everyOther(const u64* from, int first) {
    Pairs picked;
#ifdef __clang__
    for (int i = 0; i < W_PAIRS; ++i) picked[i] = from[2 * i + first];
    return picked;
#else
    for (int i = 0; i < W_PAIRS; ++i) picked[i] = 2 * i + first;
    return __builtin_shuffle(((const Unaligned<Pairs>*)from)[0].values, ((const Unaligned<Pairs>*)from)[1].values,
                             picked);
#endif
}

// The two words of drawBits, for `count` ids and as many sites. Each round must wait for the last, so as many vectors
// go side by side as there are registers for. The even ids have one and the odd the next, so that words need not be
// moved from one element to another.
template <int count>
W_FUNCTION void drawWords(const PhiloxKeys& keys, const u64* ids, u32 stepNumber, const int* sites, u32* high,
                          u32* low) {
    constexpr int vectors = W_BYTES == 64 && count >= 4 * W_PAIRS ? 4 : 2;
#pragma GCC unroll 1
    for (int first = 0; first < count; first += vectors * W_PAIRS) {
        Pairs a[vectors], b[vectors], c[vectors], d[vectors];
        for (int i = 0; i < vectors; ++i) {
            const int from = first + (i & ~1) * W_PAIRS;
            a[i] = everyOther(ids + from, i & 1), b[i] = a[i] >> 32;
            c[i] = Pairs{} + stepNumber, d[i] = ((const Unaligned<Pairs>*)(sites + from))->values >> 32 * (i & 1);
        }
#pragma GCC unroll 10
        for (int round = 0; round < 10; ++round)
            for (int i = 0; i < vectors; ++i)
                W_PHILOX_ROUND(Pairs, lowProduct, keys.of[round][0], keys.of[round][1], a[i], b[i], c[i], d[i])
        for (int i = 0; i < vectors; i += 2) {
            store(high + first + i * W_PAIRS, (b[i] & 0xFFFFFFFF) | b[i + 1] << 32);
            store(low + first + i * W_PAIRS, (a[i] & 0xFFFFFFFF) | a[i + 1] << 32);
        }
    }
}

// The high word of a draw settles nearly all. These say where it does not.
W_FUNCTION Ints drawBelow(Words high, Ints n) {
    typedef u64 Products __attribute__((vector_size(8 * W_WIDTH)));
    return W_CONVERT(W_CONVERT(high, Products) * W_CONVERT(n > 0 ? n : 0, Products) >> 32, Ints);
}
W_FUNCTION Ints belowIsUnsure(Words high, Ints n) { return (n > 0) & (high * (Words)n > -(Words)n); }

// Below 0 where drawChance holds, above where it does not, and 0 where that is unsure.
W_FUNCTION int chanceMargin(u32 high, real p) {
    return (int)(high >> 2) - (int)((p >= 1 ? 1 : p > 0 ? p : 0) * 0x1p30f);
}
W_FUNCTION Ints chanceMargin(Words high, Reals p) {
    return (Ints)(high >> 2) - W_CONVERT((p >= 1 ? 1 : p > 0 ? p : 0) * 0x1p30f, Ints);
}

W_FUNCTION Reals drawUnit(Words high, Words low) {
    const Reals first = W_CONVERT((Ints)(high >> 8), Reals) * 0x1p-24f;
    return W_DOUBLE ? first + W_CONVERT((Ints)((high & 0xFF) << 21 | low >> 11), Reals) * W_REAL(0x1p-53) : first;
}
