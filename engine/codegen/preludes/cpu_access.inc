// How generated C++ reaches the state and the engine's structures.

typedef warren::KernelEnvironment<real> Environment;
typedef warren::NeighbourBatch<real> Batch;

#define W_PART static inline
#define W_RARE __attribute__((noinline, cold)) static
#define W_ROUND 16  // neighbourRound of space/narrow_phase.h
#define W_STATE(type, column) ((const type*)env->state[column])
#define W_NEXT(type, column) ((type*)env->next[column])
#define W_LIVE(type, column) ((type*)env->state[column])
#define W_IN_PLACE (env->integers[W_IN_PLACE_PLACE] != 0)
#define W_LACKS_SUBSETS (env->integers[W_IN_PLACE_PLACE] == 1)

#define W_KERNEL(name, function)                                         \
    extern "C" u32 name(const Environment* shared, int begin, int end) { \
        const Environment own = *shared;                                 \
        u32 fault = W_NO_FAULT;                                          \
        for (int row = begin; row < end; ++row) {                        \
            const u32 site = function(&own, row);                        \
            fault = site < fault ? site : fault;                         \
        }                                                                \
        return fault;                                                    \
    }

// For a function that goes through the rows itself, and cannot fault.
#define W_ROWS_KERNEL(name, function)                                 \
    extern "C" u32 name(const Environment* env, int begin, int end) { \
        function(env, begin, end);                                    \
        return W_NO_FAULT;                                            \
    }

// Declares one that has a quicker form, and serves only where that cannot. The compiler spends less time on it.
#define W_RARE_KERNEL(name) extern "C" __attribute__((cold)) u32 name(const Environment*, int, int);

// For the contestants of a type. They are picked out first, as a branch on each row would be a coin toss.
#define W_CONTEST_KERNEL(name, function, type)                                              \
    extern "C" u32 name(const Environment* env, int begin, int end) {                       \
        const int* const targets = env->targets + W_BASE(type);                             \
        u32 fault = W_NO_FAULT;                                                             \
        for (; begin < end; begin += 32) {                                                  \
            u32 some = 0;                                                                   \
            for (int i = 0; i < (end - begin < 32 ? end - begin : 32); ++i)                 \
                some |= (u32)(targets[begin + i] != -1) << i;                               \
            for (; some != 0; some &= some - 1)                                             \
                fault = noteFault(fault, true, function(env, begin + __builtin_ctz(some))); \
        }                                                                                   \
        return fault;                                                                       \
    }

W_FUNCTION int wholeRounds(long count) { return ((int)count + W_ROUND - 1) & -W_ROUND; }

W_FUNCTION int nextBirth(const Environment* env, int type) {
    int* const own = env->ownBirths + 2 * type;
    if (own[0] == own[1]) {
        own[0] = __atomic_fetch_add(env->births + type, env->birthsTaken, __ATOMIC_RELAXED);
        own[1] = own[0] + env->birthsTaken;
    }
    return own[0]++;
}

// An atomic operation waits for all the loads before it, so a thread that is alone does without.
#define W_IS_ALONE (env->birthsTaken == 1)

W_FUNCTION int exchangeLink(const Environment* env, int place, int value) {
    if (!W_IS_ALONE) return __atomic_exchange_n(env->links + place, value, __ATOMIC_RELAXED);
    const int old = env->links[place];
    env->links[place] = value;
    return old;
}

W_FUNCTION int addToLink(const Environment* env, int place, int amount) {
    if (!W_IS_ALONE) return __atomic_fetch_add(env->links + place, amount, __ATOMIC_RELAXED);
    return exchangeLink(env, place, intAdd(env->links[place], amount));
}

W_FUNCTION bool fillIfEmpty(const Environment* env, int place, int value) {
    if (!W_IS_ALONE) return __sync_bool_compare_and_swap(env->links + place, -1, value);
    return env->links[place] == -1 && exchangeLink(env, place, value) == -1;
}

// The engine gets a copy of the centre, so that searches which never call it keep theirs in registers.
struct Copied {
    explicit Copied(const real* centre) {
        for (int a = 0; a < W_DIMENSIONS; ++a) place[a] = centre[a];
    }
    real place[W_DIMENSIONS];
};

// These take the seer's `cell` from cellOfSeer. `among` says whether the seer is of the type, and so has the row
// `self`.
W_FUNCTION int cellOfSeer(const Environment* env, int ids, int row) {
    real centre[W_DIMENSIONS];
    for (int a = 0; a < W_DIMENSIONS; ++a) centre[a] = W_STATE(real, ids + 1 + a)[row];
    return cubeCentre(env->anyMatrix, centre);
}

// For a seer that has no cell, or nobody else in its cube.
W_FUNCTION int nearestPastCube(const Environment* env, int type, int ids, const real* centre, real squared, int self,
                               int cell, bool who, u64 id) {
    if (squared < 0) return -1;
    if (const Matrix* matrix = env->matrices + type; cell >= 0)
        if (const int reach = wordReach(matrix, centre, squared); reach >= 0)
            return nearestBeyond(matrix, cell, reach, (int)squared, who, W_STATE(u64, ids), W_STEP_KEY, id);
    return env->nearest(env->searcher, type, Copied(centre).place, squared, self, combine(W_STEP_KEY, id));
}

W_FUNCTION int findNearest(const Environment* env, int type, int ids, const real* centre, real squared, int self,
                           bool among, int cell, bool who, u64 id) {
    if (cell >= 0 && squared >= 0) {
        const int row =
            nearestInCube(env->matrices + type, cell, squared, who, W_STATE(u64, ids), among, self, W_STEP_KEY, id);
        if (row >= 0 || squared < W_BEYOND_CUBE) return row;
    }
    return nearestPastCube(env, type, ids, centre, squared, self, cell, who, id);
}

W_FUNCTION int countNear(const Environment* env, int type, int ids, const real* centre, real squared, int self,
                         bool among, int cell) {
    if (squared < 0) return 0;
    if (cell >= 0 && squared < W_BEYOND_CUBE) return countInCube(env->matrices + type, cell, squared, among);
    if (const Matrix& view = env->matrices[type]; view.gridAxes != 0)
        return countInGrid(view, env->state + ids + 1, Copied(centre).place, squared, self, false);
    return env->count(env->searcher, type, Copied(centre).place, squared, self);
}

W_FUNCTION bool anyNear(const Environment* env, int type, int ids, const real* centre, real squared, int self,
                        bool among, int cell) {
    if (squared < 0) return false;
    if (cell >= 0) {
        if (anyInCube(env->matrices + type, cell, squared, among)) return true;
        if (squared < W_BEYOND_CUBE) return false;
    }
    if (const Matrix& view = env->matrices[type]; view.gridAxes != 0)
        return countInGrid(view, env->state + ids + 1, Copied(centre).place, squared, self, true) != 0;
    return env->nearest(env->searcher, type, Copied(centre).place, squared, self, 0) >= 0;
}
