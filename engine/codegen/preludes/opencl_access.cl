// How generated OpenCL reaches the state, and the searches of the device's structures.

typedef struct {
    __global const uchar* state;
    __global uchar* next;
    __global const u64* columns;  // where each column starts in `state` and `next`
    __global const int* integers;
    __global const real* reals;
    __global int* births;
    __global int* fates;
    __global int* rules;
    __global int* targets;
    __global i64* terms;
    __global int* links;
    __global const TypeIndex* indices;
    __global const int* cells;
} Environment;

#define W_PART static
#define W_STATE(type, column) ((__global const type*)(env->state + env->columns[column]))
#define W_NEXT(type, column) ((__global type*)(env->next + env->columns[column]))
#define W_LIVE W_NEXT
#define W_IN_PLACE false  // such orders run on the CPU

#define W_KERNEL(name, function)                                                                              \
    __kernel void name(int begin, int end, __global const uchar* state, __global uchar* next,                 \
                       __global const u64* columns, __global const int* integers, __global const real* reals, \
                       __global int* status, __global int* fates, __global int* rules, __global int* targets, \
                       __global i64* terms, __global int* links, __global const TypeIndex* indices,           \
                       __global const int* cells) {                                                           \
        const Environment own = {state, next,    columns, integers, reals,   status + 1, fates,               \
                                 rules, targets, terms,   links,    indices, cells};                          \
        const int row = begin + (int)get_global_id(0);                                                        \
        const u32 site = row < end ? function(&own, row) : W_NO_FAULT;                                        \
        if (site != W_NO_FAULT) atomic_min((volatile __global u32*)status, site);                             \
    }

W_FUNCTION int nextBirth(const Environment* env, int type) { return atomic_inc(env->births + type); }

W_FUNCTION int exchangeLink(const Environment* env, int place, int value) {
    return atomic_xchg(env->links + place, value);
}

W_FUNCTION bool fillIfEmpty(const Environment* env, int place, int value) {
    return atomic_cmpxchg(env->links + place, -1, value) == -1;
}

// A walk over the neighbours of a point. After nextNeighbour, `row` and `offset` describe one of them.
typedef struct {
    __global const TypeIndex* index;
    __global const real* axes[W_DIMENSIONS];
    real centre[W_DIMENSIONS], offset[W_DIMENSIONS], sides[W_DIMENSIONS];
    real reach, squared;
    CellRange ranges[W_DIMENSIONS];
    int turns[W_DIMENSIONS];  // which row of cells comes next; the first is 1 for the part past the seam
    int node;                 // of a tree: the next to test, or 0
    int self, row, end;
    bool spent;
} Walk;

W_FUNCTION void startWalk(const Environment* env, Walk* walk, int type, int ids, const real* centre, real squared,
                          int self, const real* box) {
    const bool everyone = env->indices[type].structure == W_ALL_PAIRS;
    walk->index = env->indices + type;
    walk->reach = squared;
    walk->self = self;
    walk->row = -1;
    walk->node = 1;
    walk->end = everyone && squared >= 0 ? W_COUNT(type) : 0;
    walk->spent = everyone || squared < 0;
    for (int a = 0; a < W_DIMENSIONS; ++a) {
        walk->axes[a] = W_STATE(real, ids + 1 + a);
        walk->centre[a] = centre[a];
        walk->turns[a] = 0;
        const GridAxis axis = walk->index->axes[a];
        walk->sides[a] = boxReach(box != 0 && box[a] * box[a] < squared ? box[a] * box[a] : squared, axis.period);
        if (!walk->spent) walk->ranges[a] = cellsAround(axis, centre[a], walk->sides[a]);
    }
}

// Depth first, with no stack: after a node come its sibling, or else the sibling of its nearest ancestor that has one.
W_FUNCTION void nextLeaf(const Environment* env, Walk* walk) {
    const int leaves = walk->index->leaves;
    __global const int* starts = env->cells + walk->index->firstCell;
    walk->row = walk->end = 0;
    while (walk->node != 0 && walk->row == walk->end) {
        __global const int* box = starts + leaves + 1 + 2 * W_DIMENSIONS * walk->node;
        bool meets = true;
        for (int a = 0; a < W_DIMENSIONS; ++a)
            meets = meets && overlaps(fromBound(box[2 * a]), -fromBound(box[2 * a + 1]), walk->centre[a],
                                      walk->sides[a], walk->index->axes[a].period);
        if (meets && walk->node < leaves) {
            walk->node *= 2;
            continue;
        }
        if (meets) {
            walk->row = starts[walk->node - leaves];
            walk->end = starts[walk->node - leaves + 1];
        }
        while ((walk->node & 1) != 0) walk->node /= 2;
        walk->node += walk->node != 0 ? 1 : 0;
    }
    walk->spent = walk->node == 0;
}

W_FUNCTION void nextSpan(const Environment* env, Walk* walk) {
    if (walk->index->structure == W_KD_TREE) {
        nextLeaf(env, walk);
        return;
    }
    __global const int* starts = env->cells + walk->index->firstCell;
    for (int a = 1; a < W_DIMENSIONS; ++a) {
        const int cell = walk->ranges[a].first + walk->turns[a], side = walk->index->axes[a].side;
        starts += (cell < side ? cell : cell - side) * walk->index->axes[a].stride;
    }
    const int side = walk->index->axes[0].side, end = walk->ranges[0].first + walk->ranges[0].length;
    const bool pastSeam = walk->turns[0] == 1;
    walk->row = starts[pastSeam ? 0 : walk->ranges[0].first];
    walk->end = starts[pastSeam ? end - side : min(end, side)];

    bool carry = true;
    for (int a = 0; a < W_DIMENSIONS; ++a) {
        const int limit = a > 0 ? walk->ranges[a].length : end > side ? 2 : 1;
        if (carry) walk->turns[a] += 1;
        carry = walk->turns[a] == limit;
        if (carry) walk->turns[a] = 0;
    }
    walk->spent = carry;
}

W_FUNCTION bool nextNeighbour(const Environment* env, Walk* walk) {
    const bool wrap = W_WRAP;
    for (walk->row += 1;; nextSpan(env, walk)) {
        for (; walk->row < walk->end; walk->row += 1) {
            walk->squared = 0;
            for (int a = 0; a < W_DIMENSIONS; ++a) {
                const real offset = walk->axes[a][walk->row] - walk->centre[a];
                walk->offset[a] = wrap ? shortestOffset(offset, env->reals[a]) : offset;
                walk->squared += walk->offset[a] * walk->offset[a];
            }
            if (walk->squared <= walk->reach && walk->row != walk->self) return true;
        }
        if (walk->spent) return false;
    }
}

W_FUNCTION int cellOfSeer(const Environment* env, int ids, int row) { return -1; }

W_PART int countNear(const Environment* env, int type, int ids, const real* centre, real squared, int self, bool among,
                     int cell) {
    Walk walk;
    startWalk(env, &walk, type, ids, centre, squared, self, 0);
    int count = 0;
    while (nextNeighbour(env, &walk)) count += 1;
    return count;
}

W_PART bool anyNear(const Environment* env, int type, int ids, const real* centre, real squared, int self, bool among,
                    int cell) {
    Walk walk;
    startWalk(env, &walk, type, ids, centre, squared, self, 0);
    return nextNeighbour(env, &walk);
}

// Doubles the radius until somebody is found.
W_PART int findNearest(const Environment* env, int type, int ids, const real* centre, real squared, int self,
                       bool among, int cell, bool who, u64 id) {
    const u64 key = combine(W_STEP_KEY, id);
    if (W_COUNT(type) <= (self >= 0 ? 1 : 0)) return -1;
    const real first = env->indices[type].firstRadius * env->indices[type].firstRadius;
    Nearest best = noNearest();
    for (real part = first > 0 ? first : squared;; part *= 4) {
        Walk walk;
        startWalk(env, &walk, type, ids, centre, part < squared ? part : squared, self, 0);
        while (nextNeighbour(env, &walk))
            considerNearest(&best, walk.row, walk.squared, key, W_STATE(u64, ids)[walk.row]);
        if (best.row >= 0 || !(part < squared)) return best.row;
    }
}
