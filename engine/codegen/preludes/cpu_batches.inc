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

// On a lattice, those in reach along each row of cells are one run of rows, so no distance need be tested.
struct Runs {
    static constexpr int farthest = 7, side = 2 * farthest + 1, round = 8;

    struct Run {
        int begin, size;
        real along[3];  // the first is added to a position, and the others are offsets
    };

    // False if there is no matrix, or the search reaches too far for it.
    W_INLINE bool find(const Environment* env, const Near& near) {
        const Matrix* const matrix = env->matrices + near.type;
        if (!W_LATTICE || W_DIMENSIONS > 3 || matrix->starts == 0 || matrix->gridAxes != 0 ||
            !(near.squared >= 0 && near.squared < (farthest + 1) * (farthest + 1)))
            return false;
        int reach[3] = {}, place[3] = {}, sides[3] = {1, 1, 1}, cell = matrix->origin;
        bool isClear = true;
        for (int a = 0; a < W_DIMENSIONS; ++a) {
            const real length = realRoot(near.squared);
            reach[a] = (int)(near.box != 0 && near.box[a] < length ? near.box[a] : length);
            place[a] = (int)near.centre[a] - matrix->low[a];
            sides[a] = (int)matrix->inner[a] + 2;
            if (reach[a] < 0 || sides[a] <= 2 * reach[a] + 2 || (u32)place[a] >= (u32)sides[a]) return false;
            isClear &= place[a] >= reach[a] && place[a] + reach[a] < sides[a];
            cell += place[a] * matrix->strides[a];
        }
        count = 0;
        for (int dz = -reach[2]; dz <= reach[2]; ++dz)
            for (int dy = -reach[1]; dy <= reach[1]; ++dy) {
                const int left = (int)near.squared - dy * dy - dz * dz;
                if (left < 0) continue;
                const int dx = left >= reach[0] * reach[0] ? reach[0] : (int)__builtin_sqrtf((float)left);
                const Run line = {0, 0, {-near.centre[0], (real)dy, (real)dz}};
                const int middle = cell + dy * matrix->strides[1] + dz * matrix->strides[2];
                if (__builtin_expect(isClear, true))
                    add(matrix, line, middle - dx, middle + dx + 1);
                else
                    addAtEdge(matrix, line, middle - place[0], place[0], place[1] + dy, place[2] + dz, dx, W_WRAP);
            }
        return true;
    }

    W_INLINE void add(const Matrix* matrix, Run run, int first, int end) {
        run.begin = *startOfCell(matrix, first);
        run.size = *startOfCell(matrix, end) - run.begin;
        all[count] = run;
        count += run.size > 0;
    }

    // `start` is where the line's first cell would be, and x, y and z are of its middle.
    __attribute__((noinline)) void addAtEdge(const Matrix* matrix, Run run, int start, int x, int y, int z, int dx,
                                             bool wraps) {
        for (int a = 1; a < W_DIMENSIONS && a < 3; ++a) {
            const int along = a == 1 ? y : z, period = (int)matrix->inner[a] + 2;
            const int turns = (along < 0) - (along >= period);
            if (turns != 0 && !wraps) return;
            start += turns * period * matrix->strides[a];
        }
        const int period = (int)matrix->inner[0] + 2, first = x - dx, end = x + dx + 1;
        add(matrix, run, start + (first < 0 ? 0 : first), start + (end > period ? period : end));
        if (!wraps || (first >= 0 && end <= period)) return;
        run.along[0] += (real)(first < 0 ? -period : period);
        add(matrix, run, start + (first < 0 ? period + first : 0), start + (first < 0 ? period : end - period));
    }

    Run all[2 * (W_DIMENSIONS == 3 ? side * side : side) + 1];
    int count;
};

// Fills the batch, in which the seer leaves a gap.
W_FUNCTION int gatherRuns(const Environment* env, const Near& near, const Runs& runs) {
    typedef word Rows __attribute__((vector_size(Runs::round * sizeof(word)), aligned(4), may_alias));
    typedef real Offsets __attribute__((vector_size(Runs::round * sizeof(real)), aligned(4), may_alias));
    const Batch batch = env->batch;
    const real* const places = W_STATE(real, near.ids + 1);
    word* const rows = (word*)batch.rows;
    int count = 0;
    for (int number = 0; number < runs.count; ++number) {
        const Runs::Run run = runs.all[number];
        int k = 0;
        do {
            const Rows some = Rows{0, 1, 2, 3, 4, 5, 6, 7} + (run.begin + k);
            *(Rows*)(rows + count + k) = some | (some == near.self);
            for (int a = 0; a < W_DIMENSIONS && a < 3; ++a)
                *(Offsets*)(batch.offsets[a] + count + k) =
                    (a == 0 ? *(const Offsets*)(places + run.begin + k) : Offsets{}) + run.along[a];
        } while ((k += Runs::round) < run.size);
        count += run.size;
    }
    for (int k = 0; k < W_ROUND; k += Runs::round) {
        *(Rows*)(rows + count + k) = Rows{} - 1;
        for (int a = 0; a < W_DIMENSIONS; ++a) *(Offsets*)(batch.offsets[a] + count + k) = Offsets{};
    }
    return count;
}

// The loops run whole rounds and have no branch, so the compiler vectorises them. With `mayReadRuns`, the visit is
// given no place in the batch, and reads its neighbours' fields side by side rather than one by one.
template <bool mayReadRuns, class Visit>
W_FUNCTION void forEachNear(const Environment* env, const Near& near, HeldBatch& held, const Visit& visit) {
    if (held.walk != 1 + near.neighbourhood) {
        Runs runs;
        const bool hasRuns = runs.find(env, near);
        if (mayReadRuns && hasRuns) {
            const real* const places = W_STATE(real, near.ids + 1);
            for (int number = 0; number < runs.count; ++number) {
                const Runs::Run run = runs.all[number];
                const int end = run.begin + run.size;
                int first = run.begin;
                do {
#pragma GCC ivdep
#pragma GCC unroll 1
                    for (int k = 0; k < Runs::round; ++k) {
                        Offset offset;
                        for (int a = 0; a < W_DIMENSIONS && a < 3; ++a)
                            offset.along[a] = a == 0 ? places[first + k] + run.along[0] : run.along[a];
                        visit(0, first + k, (first + k < end) & (first + k != near.self), offset);
                    }
                } while ((first += Runs::round) < end);
            }
            return;
        }
        held.walk = 1 + near.neighbourhood;
        held.count =
            hasRuns ? gatherRuns(env, near, runs)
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
        visit(k, row < 0 ? 0 : row, row >= 0, offset);
    }
}
