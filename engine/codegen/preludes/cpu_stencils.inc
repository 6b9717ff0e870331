// What the stencil kernels of the CPU build on: see codegen/stencil_printer.h.

#define W_RUN 1024    // the most cells of a run
#define W_OVERRUN 16  // cells before a column or after it that can be read: Column::padding

#ifdef __clang__
#define W_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define W_INDEPENDENT _Pragma("GCC ivdep")
#endif

// What a tap reads past an open edge.
alignas(64) static const u64 noCells[W_RUN + 2 * W_OVERRUN] = {};

template <class T>
struct Truths {
    constexpr Truths() {
        for (int i = 0; i < W_RUN; ++i) of[W_RUN + i] = 1;
    }
    alignas(64) T of[2 * W_RUN] = {};
};
template <class T>
static constexpr Truths<T> truths;

// A truth that is the same for a whole run, read from memory as if each cell had its own. GCC would build its mask
// for AVX-512 bit by bit, which takes longer than a short row does.
template <class Narrowest>
W_FUNCTION bool forCell(bool holds, int i) {
    if (W_BYTES < 64 || __builtin_constant_p(holds)) return holds;
    return (truths<Narrowest>.of + (long)holds * W_RUN)[i] != 0;
}

struct Repeated {
    __attribute__((noinline)) explicit Repeated(real value) {
        for (real& each : values) each = value;
    }
    alignas(64) real values[W_RUN];
};

// A choice by bits. The compiler would turn any other into a branch, move loads into it, and then fail to vectorise.
template <class Yes, class No>
W_FUNCTION auto blend(bool condition, Yes yes, No no) {
    typedef decltype(+(condition ? yes : no)) Value;
    if constexpr ((Value)0.5 == 0)
        return (Value)(no ^ ((yes ^ no) & -(Value)condition));
    else
        return fromBits(blend(condition, bitsOf((real)yes), bitsOf((real)no)));
}

// It stands apart because a kernel would otherwise have a copy for each of its taps, and be slow to compile. The place
// is at most a side past the edge, and past an open one gives -1.
__attribute__((const)) W_APART int broughtInside(int place, int side, bool wraps, bool hasWalls) {
    if (!wraps) return !hasWalls ? -1 : place < 0 ? 0 : side - 1;
    return place < 0 ? place + side : place - side;
}

// `cell` is where the place `wanted` would be, if its row had no ends.
template <class T>
W_FUNCTION T readInRow(const T* cell, int wanted, int shift, int side, bool wraps, bool hasWalls) {
    if (shift < 0 ? wanted >= 0 : wanted < side) return *cell;
    if (wraps) return cell[shift < 0 ? side : -side];
    return hasWalls ? cell[(shift < 0 ? 0 : side - 1) - wanted] : 0;
}

// The time to compile grows with the square of the branches, which tells where there are many taps.
template <class T>
__attribute__((pure)) W_APART T readApart(const T* cell, int wanted, int shift, int side, bool wraps, bool hasWalls) {
    return readInRow(cell, wanted, shift, side, wraps, hasWalls);
}

// Goes through the cells of grids in runs, each within one row.
template <int taps>
struct Stencil {
    const Environment* env;
    int sides[W_DIMENSIONS], along[W_DIMENSIONS];  // of the run's first cell
    real scales[W_DIMENSIONS];
    int shifts[taps][W_DIMENSIONS] = {};
    long offsets[taps] = {};  // in a column, away from the edges
    int first, count = 0, reaches[W_DIMENSIONS] = {};
    bool wraps, hasWalls, isValid = true, isInnerRow = false;

    // On a torus, a search must not meet a cell twice.
    W_INLINE Stencil(const Environment* of, int place, int scalesPlace, int searched, int begin)
        : env(of), first(begin), wraps(W_WRAP), hasWalls(W_WALLS) {
        for (int a = 0; a < W_DIMENSIONS; ++a) {
            sides[a] = env->integers[place + 1 + a];
            scales[a] = scalesPlace < 0 ? 1 : env->reals[scalesPlace + a];
            along[a] = begin % sides[a];
            begin /= sides[a];
            isValid &= searched == 0 || !wraps || sides[a] > 2 * searched + 1;
        }
    }

    // Within these limits, no rounding of positions could bring a sample to another cell.
    W_INLINE void aim(int tap, int axis, double shift, double size) {
        const double cells = shift * scales[axis], whole = __builtin_floor(cells + 0.5);
        const double limit = W_DOUBLE ? 0x1p25 : W_LATTICE && scales[axis] == 1 && cells == whole ? 0x1p20 : 0x1p16;
        const bool fits = __builtin_fabs(cells - whole) < 0.125 && size * scales[axis] + sides[axis] <= limit;
        isValid &= fits && (!wraps || __builtin_fabs(whole) <= sides[axis]);
        const int cell = shifts[tap][axis] = fits ? (int)whole : 0;
        if (intAbs(cell) > reaches[axis]) reaches[axis] = intAbs(cell);
        long stride = cell;
        for (int a = 0; a < axis; ++a) stride *= sides[a];
        offsets[tap] += stride;
    }

    W_INLINE bool nextRun(int end) {
        first += count;
        along[0] += count;
        for (int a = 0; a + 1 < W_DIMENSIONS && along[a] == sides[a]; ++a) along[a] = 0, ++along[a + 1];
        count = sides[0] - along[0] < end - first ? sides[0] - along[0] : end - first;
        count = count < W_RUN ? count : W_RUN;
        isInnerRow = true;
        for (int a = 1; a < W_DIMENSIONS; ++a) isInnerRow &= along[a] >= reaches[a] && along[a] + reaches[a] < sides[a];
        return first < end;
    }

    // What a tap reads for the run's first cell, as if its row had no ends.
    template <class T>
    W_INLINE const T* line(int tap, const T* column) const {
        if (__builtin_expect(isInnerRow, true)) return column + first + offsets[tap];
        long cell = along[0] + shifts[tap][0], stride = sides[0];
        for (int a = 1; a < W_DIMENSIONS; stride *= sides[a++]) {
            int place = along[a] + shifts[tap][a];
            if ((u32)place >= (u32)sides[a]) place = broughtInside(place, sides[a], wraps, hasWalls);
            if (place < 0) return (const T*)(noCells + W_OVERRUN);
            cell += place * stride;
        }
        return column + cell;
    }

    template <class T>
    W_INLINE T atEdge(int tap, const T* from, int i) const {
        const int shift = shifts[tap][0];
        if (shift == 0) return from[i];
        if constexpr (taps > 30) return readApart(from + i, along[0] + i + shift, shift, sides[0], wraps, hasWalls);
        return readInRow(from + i, along[0] + i + shift, shift, sides[0], wraps, hasWalls);
    }

    W_INLINE real centre(int axis, int i, bool isUnit) const {
        const real cell = (real)(along[axis] + (axis == 0 ? i : 0));
        return isUnit ? cell : (cell + W_REAL(0.5)) / scales[axis] - (W_LATTICE ? W_REAL(0.5) : 0);
    }

    // These three are of the cells of a search on a lattice, as in cells.inc.
    template <class Narrowest>
    W_INLINE bool exists(int tap, int i, bool atEdge, bool isInReach) const {
        bool inside = true;
        for (int a = atEdge ? 0 : 1; a < W_DIMENSIONS; ++a)
            inside &= (u32)(along[a] + (a == 0 ? i : 0) + shifts[tap][a]) < (u32)sides[a];
        inside = (inside | !hasWalls) & isInReach;
        return atEdge ? inside : forCell<Narrowest>(inside, i);
    }
    W_INLINE int alongOf(int tap, int axis, int i) const {
        const int place = along[axis] + (axis == 0 ? i : 0) + shifts[tap][axis], period = wraps ? sides[axis] : 0;
        return place < 0 ? place + period : place >= sides[axis] ? place - period : place;
    }
    W_INLINE u64 idOfCell(int tap, int i) const {
        u64 id = 0;
        for (int a = 0; a < W_DIMENSIONS; ++a) id = combine(id, (u64)(i64)alongOf(tap, a, i));
        return id;
    }

    // Whole vectors are quicker than stopping short of an end, so the cells there are done wrongly first, and then
    // again. A vector has as many cells as it can hold of the `Narrowest` type in the body.
    template <class Narrowest, bool isShort, class Body>
    W_INLINE int forEachCell(const Body& body) const {
        const int reach = reaches[0];
        const auto within = [&](int i) { return i < 0 ? 0 : i > count ? count : i; };
        const int inner = within(reach - along[0]), outer = within(sides[0] - reach - along[0]);
        const int from = reach > W_OVERRUN ? inner : 0, to = reach > W_OVERRUN ? outer : count;
        int bad = 0;
        // For the same reason, the last few are done with some before them that have been done already. The compiler
        // follows its loop with one for half a vector.
        constexpr int whole = W_BYTES / sizeof(Narrowest);
        const int size = to - from, rest = size % (whole / 2),
                  last = size % whole > whole / 2 && size > whole ? whole : whole / 2;
        const int spare = size < last || rest <= 1 ? 0 : size % last;
#pragma GCC unroll 1
        for (int begin = from, end = to - spare; end <= to; begin = to - last, end += spare > 0 ? spare : 1) {
            if constexpr (isShort) {
                W_INDEPENDENT
#pragma GCC unroll 4
                for (int i = begin; i < end; ++i) bad |= body(i, false);
            } else {
                W_INDEPENDENT
                for (int i = begin; i < end; ++i) bad |= body(i, false);
            }
        }
        for (int i = inner > 0 ? 0 : outer; i < count; i = i + 1 == inner && outer > inner ? outer : i + 1)
            bad |= body(i, true);
        return bad;
    }

    template <class T>
    W_INLINE void copy(T* to, const T* from) const {
        __builtin_memcpy(to, from, count * sizeof(T));
    }

    // The cells that have a list of deposits or changes, which `place` says where to find.
    template <class Visit>
    W_INLINE void forEachList(int place, const Visit& visit) const {
        const int* const heads = env->links + env->integers[place] + first;
        for (int i = 0; i < count; i += 32) {
            u32 some = 0;
            for (int k = 0; k < 32; k += W_WIDTH) some |= bitsOfMask(load(heads + i + k) >= 0) << k;
            for (some &= count - i < 32 ? (1U << (count - i)) - 1 : ~0U; some != 0; some &= some - 1)
                visit(i + __builtin_ctz(some), heads[i + __builtin_ctz(some)]);
        }
    }

    W_INLINE void draw(u32 site, u64* bits) const {
        for (int i = 0; i < count; i += W_PAIRS) {
            Pairs ids;
            for (int k = 0; k < W_PAIRS; ++k) ids[k] = k;
            store(bits + i, drawBits(W_SEED, ids + (u64)(first + i), (u32)W_STEP, Pairs{} + site));
        }
    }
};

// Floats that are near enough in size add up in a double with no rounding: see cpu_sums.inc.
struct NarrowSum {
    double total = 0;
    u32 largest = 0, belowLeast = ~0U;

    W_INLINE void add(real term) {
        const u32 size = (u32)bitsOf(realAbs(term));
        total += term;
        largest = size > largest ? size : largest;
        belowLeast = size - 1 < belowLeast ? size - 1 : belowLeast;
    }
    W_INLINE bool isExact(int terms) const {
        const int limit = (int)largest - (53 - 24 - sumHeadroom(terms)) * (1 << 23);
        return belowLeast >= (u32)(limit > 0 ? limit : 0);
    }
};
