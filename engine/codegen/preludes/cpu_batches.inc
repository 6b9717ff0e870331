// How a CPU kernel goes through the neighbours of one agent, for a search that has a filter or a term.

// A search, as the arguments of KernelEnvironment::gather. `ids` and `seerIds` are columns.
struct Near {
    int type, ids;
    const real* centre;
    real squared;
    int self;
    const real* box;
    int neighbourhood;
    bool isSameForAll;
    int seerIds, row;
};

struct Offset {
    real along[W_DIMENSIONS];
};

static constexpr struct WholeRoots {
    constexpr WholeRoots() {
        for (int square = 1; square < 64; ++square)
            of[square] = of[square - 1] + ((of[square - 1] + 1) * (of[square - 1] + 1) == square);
    }
    unsigned char of[64] = {};
} roots;

// On a lattice, those in reach along each line of cells are one run of rows, so no distance need be tested.
struct Lines {
    static constexpr int farthest = 7, round = 8;

    // False if there is no matrix, or the search reaches too far for it.
    W_INLINE bool fit(const Environment* env, const Near& near) {
        matrix = env->matrices + near.type;
        if (!W_LATTICE || W_DIMENSIONS > 3 || matrix->before == 0 ||
            !(near.squared >= 0 && near.squared < (farthest + 1) * (farthest + 1)))
            return false;
        squared = (int)near.squared;
        cell = Matrix::margin;
        for (int a = 0; a < W_DIMENSIONS && a < 3; ++a) {
            const int length = roots.of[squared],
                      reach = near.box != 0 && near.box[a] < length ? (int)near.box[a] : length;
            place[a] = (int)near.centre[a] - matrix->low[a];
            if (reach < 0 || side(a) <= 2 * reach + 2 || (u32)place[a] >= (u32)side(a)) return false;
            const bool wraps = W_WRAP;
            crossesEdge |= wraps && (place[a] < reach || place[a] + reach >= side(a));
            below[a] = wraps || reach < place[a] ? reach : place[a];
            above[a] = wraps || reach < side(a) - 1 - place[a] ? reach : side(a) - 1 - place[a];
            cell += a == 0 ? place[a] : place[a] * matrix->strides[a];
        }
        return true;
    }

    W_INLINE int side(int axis) const { return (int)matrix->inner[axis] + 2; }

    // Hands `visit` the first cell of each line and its end, which on a torus may lie past an edge, and its offsets
    // along the other axes.
    template <class Visit>
    W_INLINE void forEach(const Visit& visit) const {
        for (int dz = -below[2]; dz <= above[2]; ++dz)
            for (int dy = -below[1]; dy <= above[1]; ++dy) {
                const int left = squared - dy * dy - dz * dz;
                if (left < 0) continue;
                const int middle = cell + dy * matrix->strides[1] + dz * matrix->strides[2], dx = roots.of[left];
                visit(middle - (dx < below[0] ? dx : below[0]), middle + 1 + (dx < above[0] ? dx : above[0]), dy, dz);
            }
    }

    const Matrix* matrix;
    int place[3] = {}, below[3] = {}, above[3] = {}, cell, squared;  // it reaches so far below the place, and above
    bool crossesEdge = false;
};

// Each offset of a line, once for every lane. If it were one number, a test of it would be the same for all lanes, and
// GCC would build the mask of that for AVX-512 bit by bit.
static constexpr struct LineOffsets {
    constexpr LineOffsets() {
        for (int line = 0; line <= 2 * Lines::farthest; ++line)
            for (real& each : of[line]) each = (real)(line - Lines::farthest);
    }
    alignas(64) real of[2 * Lines::farthest + 1][Lines::round] = {};
} lineOffsets;

W_FUNCTION int sumOfLanes(const u32* totals) {
    u32 sum = 0;
#pragma GCC unroll 1
    for (int k = 0; k < Lines::round; ++k) sum += totals[k];
    return (int)sum;
}

// Fills the batch, in which the seer leaves a gap, and returns its count. `centre` is along the first axis.
static inline int gatherLines(const Environment* env, const Lines& given, const real* places, real centre, int self) {
    typedef word Rows __attribute__((vector_size(Lines::round * sizeof(word)), aligned(4), may_alias));
    typedef real Offsets __attribute__((vector_size(Lines::round * sizeof(real)), aligned(4), may_alias));
    const Batch batch = env->batch;
    word* const rows = (word*)batch.rows;
    const Lines lines = given;  // which no store to the batch can change
    int count = 0;
    lines.forEach([&](int first, int end, int dy, int dz) W_INLINE {
        const auto add = [&](int first, int end, real from) W_INLINE {
            const int begin = *startOfCell(lines.matrix, first), size = *startOfCell(lines.matrix, end) - begin;
            int k = 0;
            do {
                const Rows some = Rows{0, 1, 2, 3, 4, 5, 6, 7} + (begin + k);
                *(Rows*)(rows + count + k) = some | (some == self);
                for (int a = 0; a < W_DIMENSIONS; ++a)
                    *(Offsets*)(batch.offsets[a] + count + k) =
                        a == 0 ? *(const Offsets*)(places + begin + k) - from : Offsets{} + (real)(a == 1 ? dy : dz);
            } while ((k += Lines::round) < size);
            count += size;
        };
        if (!lines.crossesEdge) return add(first, end, centre);
        int start = lines.cell - lines.place[0], moved = 0;
        for (int a = 1; a < W_DIMENSIONS && a < 3; ++a) {
            const int offset = a == 1 ? dy : dz, along = lines.place[a] + offset;
            start += offset * lines.matrix->strides[a];
            moved += ((along < 0) - (along >= lines.side(a))) * lines.side(a) * lines.matrix->strides[a];
        }
        const int side = lines.side(0);
        for (int shift = -side; shift <= side; shift += side) {
            const int from = first + shift < start ? start : first + shift,
                      to = end + shift > start + side ? start + side : end + shift;
            if (from < to) add(from + moved, to + moved, centre + (real)shift);
        }
    });
    for (int k = 0; k < W_ROUND; k += Lines::round) {
        *(Rows*)(rows + count + k) = Rows{} - 1;
        for (int a = 0; a < W_DIMENSIONS; ++a) *(Offsets*)(batch.offsets[a] + count + k) = Offsets{};
    }
    return count;
}

// The loops run whole rounds and have no branch, so the compiler vectorises them. With `mayReadLines`, the visit may be
// given no place in the batch, and then reads its neighbours' fields side by side rather than one by one.
template <bool mayReadLines, class Visit>
W_FUNCTION void forEachNear(const Environment* env, const Near& near, HeldBatch& held, const Visit& visit) {
    if (held.walk != 1 + near.neighbourhood) {
        const real* const places = W_STATE(real, near.ids + 1);
        Lines lines;
        const bool hasLines = lines.fit(env, near);
        if (mayReadLines && hasLines && !lines.crossesEdge)
            return lines.forEach([&](int firstCell, int endCell, int dy, int dz) W_INLINE {
                const int end = *startOfCell(lines.matrix, endCell);
                int first = *startOfCell(lines.matrix, firstCell);
                do {
#pragma GCC ivdep
#pragma GCC unroll 1
                    for (int k = 0; k < Lines::round; ++k) {
                        Offset offset;
                        for (int a = 0; a < W_DIMENSIONS; ++a)
                            offset.along[a] = a == 0 ? places[first + k] - near.centre[0]
                                                     : lineOffsets.of[Lines::farthest + (a == 1 ? dy : dz)][k];
                        visit(0, k, first + k, (first + k < end) & (first + k != near.self), offset);
                    }
                } while ((first += Lines::round) < end);
            });
        held.walk = 1 + near.neighbourhood;
        held.count =
            hasLines ? gatherLines(env, Lines(lines), places, near.centre[0], near.self)
                     : env->gather(env->searcher, near.isSameForAll ? near.neighbourhood : -1, near.row, near.centre,
                                   near.squared, near.self, near.type, near.box, env->state + near.seerIds + 1);
    }
    const Batch batch = env->batch;
    const int end = wholeRounds(held.count);
    // A test of k against the count would have the compiler split the loop there, and finish it lane by lane.
#pragma GCC ivdep
    for (int k = 0; k < end; ++k) {
        const int row = (int)((const word*)batch.rows)[k];
        Offset offset;
        for (int a = 0; a < W_DIMENSIONS; ++a) offset.along[a] = batch.offsets[a][k];
        visit(k, 0, row < 0 ? 0 : row, row >= 0, offset);
    }
}
