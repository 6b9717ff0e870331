// What is kept in `links`, which is cleared to -1 before each phase: a directory from id to row for each type that is
// referred to, the lists that `via` follows, and each grid cell's list of deposits. Lists are in no order, and nothing
// that reads them depends on one. `place` is where `integers` says where they are.

#define W_ALIVE(type, row) (!W_IN_PLACE || env->fates[W_BASE(type) + (row)] >= 0)

#define W_HALVES(at) ((u64)(u32)env->links[at] | (u64)(u32)env->links[(at) + 1] << 32)

W_FUNCTION void setHalves(const Environment* env, int at, i64 value) {
    env->links[at] = (int)(u32)value;
    env->links[at + 1] = (int)(u32)((u64)value >> 32);
}

W_FUNCTION void enrol(const Environment* env, int ids, int place, int row) {
    const u32 mask = (u32)env->integers[place + 1];
    u32 entry = (u32)mixBits(W_STATE(u64, ids)[row]) & mask;
    while (!fillIfEmpty(env, env->integers[place] + (int)entry, row)) entry = (entry + 1) & mask;
}

// A reference is an id plus one, or 0 for nobody. While rows are ids, in place of a directory there is their number.
// At the start that is how many it makes in all, and those from W_COUNT on can be referred to, but not yet read.
W_FUNCTION int findAgent(const Environment* env, int type, int ids, int place, u64 reference) {
    const u32 mask = (u32)env->integers[place + 1];
    const u64 id = reference - 1;
    if (reference == 0 || mask == 0) return id < (u64)env->integers[place] ? (int)id : -1;
    for (u32 entry = (u32)mixBits(id) & mask;; entry = (entry + 1) & mask) {
        const int row = env->links[env->integers[place] + (int)entry];
        if (row < 0) return -1;
        if (W_STATE(u64, ids)[row] == id) return W_ALIVE(type, row) ? row : -1;
    }
}

W_FUNCTION void joinChain(const Environment* env, int place, int row, int target) {
    if (target >= 0) env->links[env->integers[place + 1] + row] = exchangeLink(env, env->integers[place] + target, row);
}

// Of a place that is past an edge, in cells. It is -1 past an open one.
W_RARE int cellPastEdge(const Environment* env, real place, int side) {
    const real along = realFloor(place);
    return W_WRAP ? intModulo(wrapToInt(along), side) : !W_WALLS ? -1 : along > 0 ? side - 1 : 0;
}

// A grid's `place` holds where its lists start, then its sides. Its cells per unit are at `scales` in `reals`, which is
// -1 if they are 1.
W_FUNCTION int cellAt(const Environment* env, int place, int scales, const real* point) {
    int cell = 0;
    W_UNROLL
    for (int a = W_DIMENSIONS - 1; a >= 0; --a) {
        const int side = env->integers[place + 1 + a];
        const real from = W_LATTICE ? point[a] + W_REAL(0.5) : point[a];
        const real cells = scales < 0 ? from : from * env->reals[scales + a];
        const int along = cells >= 0 && cells < (real)side ? (int)cells : cellPastEdge(env, cells, side);
        if (along < 0) return -1;
        cell = cell * side + along;
    }
    return cell;
}

// For a kernel that seldom runs, and is the sooner compiled.
W_RARE int rareCellAt(const Environment* env, int place, int scales, const real* point) {
    return cellAt(env, place, scales, point);
}

W_FUNCTION real centreOfCell(const Environment* env, int place, int scales, int cell, int axis) {
    for (int a = 0; a < axis; ++a) cell /= env->integers[place + 1 + a];
    return ((real)(cell % env->integers[place + 1 + axis]) + W_REAL(0.5)) / env->reals[scales + axis] -
           (W_LATTICE ? W_REAL(0.5) : 0);
}

// Moves a share of the way to the mean of the cells that share a face. Walls let nothing through; an open edge loses
// it.
W_FUNCTION real diffused(const Environment* env, int column, int place, int cell, real share) {
    const real own = W_STATE(real, column)[cell], beyond = W_WALLS ? own : 0;
    real around = 0;
    u32 rest = (u32)cell;
    for (int a = 0, stride = 1; a < W_DIMENSIONS; ++a) {
        const int side = env->integers[place + 1 + a], last = (side - 1) * stride;
        const int along = (int)(a == W_DIMENSIONS - 1 ? rest : rest % (u32)side);
        const real below = along > 0 ? W_STATE(real, column)[cell - stride]
                           : W_WRAP  ? W_STATE(real, column)[cell + last]
                                     : beyond;
        const real above = along < side - 1 ? W_STATE(real, column)[cell + stride]
                           : W_WRAP         ? W_STATE(real, column)[cell - last]
                                            : beyond;
        around += below + above;
        rest /= (u32)side;
        stride *= side;
    }
    return own + share * (around / (2 * W_DIMENSIONS) - own);
}

// What others have added to a whole number is kept less 1, as `links` starts at -1.
W_FUNCTION void addSums(const Environment* env, int column, int place, int begin, int end) {
    const int first = env->integers[place];
    for (int row = begin; row < end; ++row)
        W_NEXT(int, column)[row] = intAdd(W_NEXT(int, column)[row], intAdd(env->links[first + row], 1));
}

// An entry starts with three ints: the next entry, and the two halves of the amount.
W_FUNCTION void addEntry(const Environment* env, int head, int entry, i64 amount) {
    setHalves(env, entry + 1, amount);
    env->links[entry] = exchangeLink(env, head, entry);
}

// Those of a list that starts at `first`. With a `tag` of 0 or more, only those whose fourth int it is.
#define W_EACH_DEPOSIT                                             \
    for (int entry = first; entry >= 0; entry = env->links[entry]) \
        if (tag < 0 || env->links[entry + 3] == tag)
#define W_AMOUNT fromBits((word)((u64)(u32)env->links[entry + 1] | (u64)(u32)env->links[entry + 2] << 32))

W_FUNCTION int withIntSum(const Environment* env, int first, int tag, int value) {
    W_EACH_DEPOSIT value = intAdd(value, env->links[entry + 1]);
    return value;
}

W_FUNCTION real withRealSum(const Environment* env, int first, int tag, real value) {
    // The exact sum of one term is that term, but for the sign of a zero.
    if (first >= 0 && tag < 0 && env->links[first] < 0) return value + (fromBits((word)W_HALVES(first + 1)) + 0);
    word largest = 0;
    int terms = 0;
    W_EACH_DEPOSIT {
        largest = largerSize(largest, W_AMOUNT);
        terms += 1;
    }
    if (terms == 0) return value;
    const SumScale scale = sumScale(largest, terms);
    i64 high = 0, low = 0;
    W_EACH_DEPOSIT {
        high += sumHigh(W_AMOUNT, scale);
        low += sumLow(W_AMOUNT, scale);
    }
    return value + sumValue(high, low, scale);
}
