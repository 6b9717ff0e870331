// The vector forms of core/portable's arithmetic, in single precision. Each gives the bits of its scalar form.
// A mask is true in a lane that holds any integer but 0.
#define W_HAS_VECTORS (!W_DOUBLE && !W_QUICK)
#if W_HAS_VECTORS

#if defined(__AVX512DQ__)
#define W_WIDTH 16
#elif defined(__AVX2__)
#define W_WIDTH 8
#else
#define W_WIDTH 4
#endif

typedef float Reals __attribute__((vector_size(4 * W_WIDTH)));
typedef int Ints __attribute__((vector_size(4 * W_WIDTH)));
typedef u32 Words __attribute__((vector_size(4 * W_WIDTH)));
#define W_CONVERT __builtin_convertvector

W_FUNCTION Reals broadcast(real x) { return x - Reals{}; }
W_FUNCTION Ints broadcast(int x) { return x - Ints{}; }
W_FUNCTION Words broadcast(u32 x) { return x - Words{}; }

W_FUNCTION Ints counting() {
    static constexpr int numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    Ints values;
    __builtin_memcpy(&values, numbers, sizeof values);
    return values;
}

template <class T>
W_FUNCTION auto load(const T* from) {
    decltype(broadcast(T())) values;
    __builtin_memcpy(&values, from, sizeof values);
    return values;
}

template <class Vector>
W_FUNCTION void store(void* to, Vector values) {
    __builtin_memcpy(to, &values, sizeof values);
}

template <class T>
W_FUNCTION auto gather(const T* from, Ints rows) {
    decltype(broadcast(T())) values;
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
#if W_WIDTH == 16
    return __builtin_ia32_cvtd2mask512(mask);
#elif W_WIDTH == 8
    return __builtin_ia32_movmskps256((Reals)mask);
#else
    return (mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8);
#endif
}

W_FUNCTION Ints intAdd(Ints a, Ints b) { return (Ints)((Words)a + (Words)b); }
W_FUNCTION Ints intSubtract(Ints a, Ints b) { return (Ints)((Words)a - (Words)b); }
W_FUNCTION Ints intSubtract(int a, Ints b) { return intSubtract(broadcast(a), b); }
W_FUNCTION Ints intMultiply(Ints a, Ints b) { return (Ints)((Words)a * (Words)b); }
W_FUNCTION Ints intAbs(Ints a) { return a < 0 ? intSubtract(0, a) : a; }
W_FUNCTION Reals realAbs(Reals x) { return (Reals)((Ints)x & 0x7FFFFFFF); }
W_FUNCTION Ints isFinite(Reals x) { return realAbs(x) <= W_LARGEST; }

W_FUNCTION Reals realRoot(Reals x) {
    for (int i = 0; i < W_WIDTH; ++i) x[i] = realRoot(x[i]);
    return x;
}

// These three take what fitsInt.
W_FUNCTION Ints fitsInt(Reals x) { return realAbs(x) < 0x1p30f; }

W_FUNCTION Ints wholeFloor(Reals x) {
    const Ints cut = W_CONVERT(fitsInt(x) ? x : 0, Ints);
    return cut + (W_CONVERT(cut, Reals) > x);
}

W_FUNCTION Ints wholeCeil(Reals x) { return -wholeFloor(-x); }

W_FUNCTION Ints wholeRound(Reals x) {
    const Ints below = wholeFloor(realAbs(x)), size = below - (realAbs(x) - W_CONVERT(below, Reals) >= 0.5f);
    return x < 0 ? -size : size;
}

W_FUNCTION Reals offsetAlong(Reals offset, real extent, bool wrap) {
    const real middle = extent * 0.5f;
    return !wrap ? offset : offset > middle ? offset - extent : offset < -middle ? offset + extent : offset;
}

W_FUNCTION Reals stepAlong(Reals offset, Reals squared) {
    const Reals sign = (Reals)(((Words)offset & 0x80000000U) | (u32)bitsOf(1));
    return 4 * offset * offset >= squared ? sign : 0;
}

// The high word of drawBits, for `count` ids.
W_FUNCTION void drawHighWords(u64 seed, const u64* ids, u32 stepNumber, const int* sites, u32* high, int count) {
#if W_WIDTH > 4
    // A word stands in the low half of each element. Compilers do not find this one multiplication.
    typedef u64 Wide __attribute__((vector_size(4 * W_WIDTH), aligned(8), may_alias));
    typedef u32 Narrow __attribute__((vector_size(2 * W_WIDTH), aligned(4), may_alias));
    const auto times = [](Wide word, u64 factor) {
        asm("vpmuludq %2, %1, %0" : "=v"(word) : "v"(word), "v"(Wide{} + factor));
        return word;
    };
    for (int at = 0; at < count; at += W_WIDTH / 2) {
        Wide a = *(const Wide*)(ids + at), b = a >> 32, c = Wide{} + stepNumber;
        Wide d = W_CONVERT(*(const Narrow*)(sites + at), Wide);
        W_PHILOX(Wide, times, seed, a, b, c, d)
        *(Narrow*)(high + at) = W_CONVERT(b, Narrow);
    }
#else
    for (int at = 0; at < count; ++at) high[at] = drawBits(seed, ids[at], stepNumber, sites[at]) >> 32;
#endif
}

// The high word settles nearly every draw. These say where it does not.
W_FUNCTION Ints drawBelow(Words high, Ints n) {
    typedef u64 Products __attribute__((vector_size(8 * W_WIDTH)));
    return W_CONVERT(W_CONVERT(high, Products) * W_CONVERT(n > 0 ? n : 0, Products) >> 32, Ints);
}
W_FUNCTION Ints belowIsUnsure(Words high, Ints n) { return (n > 0) & (high * (Words)n > -(Words)n); }

// Below 0 where drawChance holds, above where it does not, and 0 where that is unsure.
W_FUNCTION Ints chanceMargin(Words high, Reals p) {
    return (Ints)(high >> 2) - W_CONVERT((p >= 1 ? 1 : p > 0 ? p : 0) * 0x1p30f, Ints);
}

W_FUNCTION Reals drawUnit(Words high) { return W_CONVERT((Ints)(high >> 8), Reals) * 0x1p-24f; }

#endif
