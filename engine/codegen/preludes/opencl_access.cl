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
#define W_EACH_AXIS(a, first) W_UNROLL for (int a = first; a < W_DIMENSIONS; ++a)
#define W_WALK static inline __attribute__((always_inline))  // so that a Walk stays in registers
#define W_RARE W_FUNCTION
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

#define W_CONTEST_KERNEL(name, function, type) W_KERNEL(name, function)

W_FUNCTION int nextBirth(const Environment* env, int type) { return atomic_inc(env->births + type); }

W_FUNCTION int exchangeLink(const Environment* env, int place, int value) {
    return atomic_xchg(env->links + place, value);
}

W_FUNCTION int addToLink(const Environment* env, int place, int amount) {
    return atomic_add(env->links + place, amount);
}

W_FUNCTION bool fillIfEmpty(const Environment* env, int place, int value) {
    return atomic_cmpxchg(env->links + place, -1, value) == -1;
}

// A CPU tests a round of candidates with one vector. A GPU has no vectors within a work item, so there a round costs
// a register for each candidate and axis, or two in double precision. Spans on a lattice are short.
#if W_GPU && W_DOUBLE
#define W_ROUND 2
#define W_WIDE(name) name##2
#elif W_GPU
#define W_ROUND 4
#define W_WIDE(name) name##4
#elif W_LATTICE
#define W_ROUND 8
#define W_WIDE(name) name##8
#else
#define W_ROUND 16
#define W_WIDE(name) name##16
#endif
#if W_DOUBLE
typedef W_WIDE(double) Reals;
#else
typedef W_WIDE(float) Reals;
#endif
__constant int laneNumbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

W_FUNCTION int joinBits2(int2 bits) { return bits.x | bits.y; }
W_FUNCTION int joinBits4(int4 bits) { return joinBits2(bits.lo | bits.hi); }
W_FUNCTION int joinBits8(int8 bits) { return joinBits4(bits.lo | bits.hi); }
W_FUNCTION int joinBits16(int16 bits) { return joinBits8(bits.lo | bits.hi); }

// A walk over the neighbours of a point, in rounds of candidates. Bit k of `hits` is set if `row` + k is one.
typedef struct {
    __global const TypeIndex* index;
    __global const real* axes[W_DIMENSIONS];
    real centre[W_DIMENSIONS], sides[W_DIMENSIONS], periods[W_DIMENSIONS];
    real reach;
    CellRange ranges[W_DIMENSIONS];
    int turns[W_DIMENSIONS];  // which row of cells comes next; the first is 1 for the part past the seam
    int node;                 // of a tree: the next to test, or 0
    int self, row, end;
    u32 hits;
    bool wraps, spent;
} Walk;

W_WALK void startWalk(const Environment* env, Walk* walk, int type, int ids, const real* centre, real squared, int self,
                      const real* box) {
    const bool everyone = env->indices[type].structure == W_ALL_PAIRS;
    walk->index = env->indices + type;
    walk->reach = squared;
    walk->self = self;
    walk->wraps = W_WRAP;
    walk->row = -W_ROUND;
    walk->hits = 0;
    walk->node = 1;
    walk->end = everyone && squared >= 0 ? W_COUNT(type) : 0;
    walk->spent = everyone || squared < 0;
    W_EACH_AXIS (a, 0) {
        walk->axes[a] = W_STATE(real, ids + 1 + a);
        walk->centre[a] = centre[a];
        walk->periods[a] = env->reals[a];
        walk->turns[a] = 0;
        const GridAxis axis = walk->index->axes[a];
        walk->sides[a] = boxReach(box != 0 && box[a] * box[a] < squared ? box[a] * box[a] : squared, axis.period);
        if (W_LATTICE) walk->sides[a] = (real)(int)min(walk->sides[a], W_REAL(0x1p26));
        if (!walk->spent) walk->ranges[a] = cellsAround(axis, centre[a], walk->sides[a]);
    }
}

// Depth first, with no stack: after a node come its sibling, or else the sibling of its nearest ancestor that has one.
W_WALK void nextLeaf(const Environment* env, Walk* walk) {
    const int leaves = walk->index->leaves;
    __global const int* starts = env->cells + walk->index->firstCell;
    walk->row = walk->end = 0;
    while (walk->node != 0 && walk->row == walk->end) {
        __global const int* box = starts + leaves + 1 + 2 * W_DIMENSIONS * walk->node;
        bool meets = true;
        W_EACH_AXIS (a, 0)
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

W_WALK void nextSpan(const Environment* env, Walk* walk) {
    if (walk->index->structure == W_KD_TREE) {
        nextLeaf(env, walk);
        return;
    }
    __global const int* starts = env->cells + walk->index->firstCell;
    W_EACH_AXIS (a, 1) {
        const int cell = walk->ranges[a].first + walk->turns[a], side = walk->index->axes[a].side;
        starts += (cell < side ? cell : cell - side) * walk->index->axes[a].stride;
    }
    const int side = walk->index->axes[0].side, end = walk->ranges[0].first + walk->ranges[0].length;
    const bool pastSeam = walk->turns[0] == 1;
    walk->row = starts[pastSeam ? 0 : walk->ranges[0].first];
    walk->end = starts[pastSeam ? end - side : min(end, side)];

    bool carry = true;
    W_EACH_AXIS (a, 0) {
        const int limit = a > 0 ? walk->ranges[a].length : end > side ? 2 : 1;
        if (carry) walk->turns[a] += 1;
        carry = walk->turns[a] == limit;
        if (carry) walk->turns[a] = 0;
    }
    walk->spent = carry;
}

// It reads up to a round past the last row, which the state's padding allows.
W_WALK bool nextRound(const Environment* env, Walk* walk) {
    for (walk->row += W_ROUND; walk->row >= walk->end; nextSpan(env, walk))
        if (walk->spent) return false;
    Reals offsets[W_DIMENSIONS];
    W_EACH_AXIS (a, 0) offsets[a] = W_WIDE(vload)(0, walk->axes[a] + walk->row) - walk->centre[a];
    if (walk->wraps) {
        W_EACH_AXIS (a, 0) {
            const real period = walk->periods[a], middle = period * W_REAL(0.5);  // as shortestOffset
            offsets[a] = offsets[a] > middle    ? offsets[a] - period
                         : offsets[a] < -middle ? offsets[a] + period
                                                : offsets[a];
        }
    }
    Reals squared = offsets[0] * offsets[0];
    W_EACH_AXIS (a, 1) squared += offsets[a] * offsets[a];
    const W_WIDE(int) ones = 1, lanes = ones << W_WIDE(vload)(0, laneNumbers);
    const W_WIDE(int) bits = W_WIDE(convert_int)(squared <= walk->reach) & lanes;
    const u32 inSpan = (1U << min(walk->end - walk->row, W_ROUND)) - 1,
              self = 1U << min((u32)(walk->self - walk->row), 31U);
    walk->hits = (u32)W_WIDE(joinBits)(bits) & inSpan & ~self;
    return true;
}

W_WALK int takeHit(Walk* walk) {
    const u32 hits = walk->hits;
    walk->hits = hits & (hits - 1);
    return walk->row + (int)popcount(~hits & (hits - 1));
}

W_WALK real offsetOf(const Walk* walk, int row, int axis, bool wraps) {
    const real offset = walk->axes[axis][row] - walk->centre[axis];
    return wraps ? shortestOffset(offset, walk->periods[axis]) : offset;
}

// Some of a walk's neighbours, side by side, so that the loop over them has no branch. A sum keeps its terms in place
// of the offsets, and so walks only once if all its neighbours fit. A GPU keeps the batch in slow memory of which each
// work item needs its own, so there it is short.
#define W_BATCH (W_GPU ? 32 : 96)

typedef struct {
    int rows[W_BATCH + W_ROUND];
    real values[4][W_BATCH + W_ROUND];
} Batch;

// Returns how many it holds. If that is W_BATCH or more, the walk has not ended.
W_WALK int fillBatch(const Environment* env, Walk* walk, Batch* batch) {
    int count = 0;
    while (count < W_BATCH && nextRound(env, walk)) {
        // Four at a time, so that most rounds take one turn.
        const int end = count + (int)popcount(walk->hits);
        do {
            W_UNROLL for (int k = 0; k < (W_ROUND < 4 ? W_ROUND : 4); ++k) batch->rows[count++] = takeHit(walk);
        } while (count < end);
        count = end;
    }
    for (int k = 0; k < count; ++k)
        W_EACH_AXIS (a, 0) batch->values[a][k] = offsetOf(walk, batch->rows[k], a, false);
    W_EACH_AXIS (a, 0)
        for (int k = 0; k < count && walk->wraps; ++k)
            batch->values[a][k] = shortestOffset(batch->values[a][k], walk->periods[a]);
    return count;
}

W_FUNCTION int cellOfSeer(const Environment* env, int ids, int row) { return -1; }

W_PART int countByWalk(const Environment* env, int type, int ids, const real* centre, real squared, int self) {
    Walk walk;
    startWalk(env, &walk, type, ids, centre, squared, self, 0);
    int count = 0;
    while (nextRound(env, &walk)) count += (int)popcount(walk.hits);
    return count;
}

W_PART bool anyByWalk(const Environment* env, int type, int ids, const real* centre, real squared, int self) {
    Walk walk;
    startWalk(env, &walk, type, ids, centre, squared, self, 0);
    while (nextRound(env, &walk))
        if (walk.hits != 0) return true;
    return false;
}

// Doubles the radius until somebody is found. `first` is the square of the first.
W_PART int nearestByWalk(const Environment* env, int type, int ids, const real* centre, real squared, int self,
                         real first, u64 id) {
    const u64 key = combine(W_STEP_KEY, id);
    if (W_COUNT(type) <= (self >= 0 ? 1 : 0)) return -1;

    Nearest best = noNearest();
    for (real part = first > 0 ? first : squared;; part *= 4) {
        Walk walk;
        startWalk(env, &walk, type, ids, centre, part < squared ? part : squared, self, 0);
        while (nextRound(env, &walk)) {
            while (walk.hits != 0) {
                const int row = takeHit(&walk);
                real found = 0;
                W_EACH_AXIS (a, 0) found += offsetOf(&walk, row, a, walk.wraps) * offsetOf(&walk, row, a, walk.wraps);
                considerNearest(&best, row, found, key, W_STATE(u64, ids)[row]);
            }
        }
        if (best.tie.row >= 0 || !(part < squared)) return best.tie.row;
    }
}

// Those in reach on the 3^n cells around a seer, and on its own. In a crowd this settles most searches.
typedef struct {
    int count, own;
    bool seen, whole;  // whether the cells were read, and whether the count is all there is
} Glance;

W_WALK Glance glance(const Environment* env, int type, const real* centre, real squared, bool among) {
    Glance found = {0, 0, false, false};
    if (!W_LATTICE || W_DIMENSIONS > 3 || env->indices[type].firstCount < 0 || squared < 0) return found;
    __global const uchar* counts = (__global const uchar*)(env->cells + env->indices[type].firstCount);
    int strides[W_DIMENSIONS], stride = 1, all = 0;
    W_EACH_AXIS (a, 0) {
        if (centre[a] < 1 || centre[a] > env->reals[a] - 2) return found;
        counts += (int)centre[a] * (strides[a] = stride);
        stride *= (int)env->reals[a];
    }
    W_UNROLL for (int cell = 0; cell < (W_DIMENSIONS == 1 ? 3 : W_DIMENSIONS == 2 ? 9 : 27); ++cell) {
        int offset = 0, distance = 0, digits = cell;
        W_EACH_AXIS (a, 0) {
            offset += (digits % 3 - 1) * strides[a];
            distance += digits % 3 != 1 ? 1 : 0;
            digits /= 3;
        }
        const int count = counts[offset];
        found.count += (real)distance <= squared ? count : 0;
        all |= count;
    }
    found.count -= among ? 1 : 0;
    found.own = counts[0] - (among ? 1 : 0);
    found.seen = true;
    found.whole = squared < 4 && all < W_CROWDED;
    return found;
}

W_WALK int countNear(const Environment* env, int type, int ids, const real* centre, real squared, int self, bool among,
                     int cell) {
    const Glance near = glance(env, type, centre, squared, among);
    return near.whole ? near.count : countByWalk(env, type, ids, centre, squared, self);
}

W_WALK bool anyNear(const Environment* env, int type, int ids, const real* centre, real squared, int self, bool among,
                    int cell) {
    const Glance near = glance(env, type, centre, squared, among);
    return near.count > 0 || (!near.whole && anyByWalk(env, type, ids, centre, squared, self));
}

// Where `who` is false, only the place of the one found matters.
W_WALK int findNearest(const Environment* env, int type, int ids, const real* centre, real squared, int self,
                       bool among, int cell, bool who, u64 id) {
    const Glance near = glance(env, type, centre, squared, among);
    if (near.whole && near.count == 0) return -1;
    if (near.own > 0 && among && !who) return self;
    const real usual = env->indices[type].firstRadius * env->indices[type].firstRadius;
    const real first = !near.seen ? usual : near.own > 0 ? W_REAL(0.5) : near.count > 0 ? W_DIMENSIONS : 24;
    return nearestByWalk(env, type, ids, centre, squared, self, first, id);
}
