// The cells around a point, and the agents in a cell. `place` and `scales` are a grid's, as in links.inc; for the cells
// of a lattice they are -1.

typedef struct {
    CellSpan spans[W_DIMENSIONS];
    int sides[W_DIMENSIONS];
    real scales[W_DIMENSIONS];
    int count;  // at most twice W_MOST_TURNS
} CellBox;

W_FUNCTION CellBox boxOfCells(const Environment* env, int place, int scales, bool all, const real* centre,
                              real radius) {
    CellBox box;
    i64 count = 1;
    W_UNROLL
    for (int a = 0; a < W_DIMENSIONS; ++a) {
        box.sides[a] = W_LATTICE ? (int)env->reals[a] : env->integers[place + 1 + a];
        box.scales[a] = W_LATTICE ? 1 : env->reals[scales + a];
        const CellSpan whole = {0, box.sides[a]};
        box.spans[a] =
            all ? whole : cellsInReach(centre[a], radius, box.scales[a], box.sides[a], W_LATTICE, W_WALLS, W_WRAP);
        count *= box.spans[a].size;
        count = count < 2 * W_MOST_TURNS ? count : 2 * W_MOST_TURNS;
    }
    box.count = (int)count;
    return box;
}

// Gives its centre, and returns its id.
W_FUNCTION u64 cellOfBox(const Environment* env, const CellBox* box, u32 number, real* centre) {
    u64 id = 0;
    W_UNROLL
    for (int a = 0; a < W_DIMENSIONS; ++a) {
        const u32 size = (u32)box->spans[a].size;
        int along = box->spans[a].first + (int)(a == W_DIMENSIONS - 1 ? number : number % size);
        if (a < W_DIMENSIONS - 1) number /= size;
        if (W_WRAP && (u32)along >= (u32)box->sides[a]) along = intModulo(along, box->sides[a]);
        id = combine(id, (u64)(i64)along);
        centre[a] = W_LATTICE ? (real)along : ((real)along + W_REAL(0.5)) / box->scales[a];
    }
    return id;
}

// A hash that tells the cells apart, or 0 where there is none.
W_FUNCTION u64 keyOfPlace(const Environment* env, int place, int scales, const real* point) {
    if (!W_LATTICE) {
        const int cell = cellAt(env, place, scales, point);
        return cell < 0 ? 0 : mixBits((u64)cell + 1);
    }
    u64 key = 0;
    W_UNROLL
    for (int a = 0; a < W_DIMENSIONS; ++a)
        key = combine(key, (u64)bitsOf(confine(point[a], env->reals[a], true, false, W_WRAP)));
    return key;
}

W_FUNCTION u64 keyOfAgent(const Environment* env, int place, int scales, int ids, int row) {
    real point[W_DIMENSIONS];
    W_UNROLL
    for (int a = 0; a < W_DIMENSIONS; ++a) point[a] = W_STATE(real, ids + 1 + a)[row];
    return keyOfPlace(env, place, scales, point);
}

// An occupancy is a hash table of lists, and those of several cells can share one.
W_FUNCTION int headOfPlace(const Environment* env, int occupancy, u64 key) {
    return env->integers[occupancy] + (int)((u32)key & (u32)env->integers[occupancy + 1]);
}

// In place this is called again whenever the agent may have moved or died, and it first leaves its old list.
W_FUNCTION void locate(const Environment* env, int occupancy, int row, u64 key, bool alive) {
    const int onward = env->integers[occupancy + 2], own = env->integers[occupancy + 3] + row;
    if (env->links[own] >= 0) {
        int link = env->links[own];
        while (env->links[link] != row) link = onward + env->links[link];
        env->links[link] = env->links[onward + row];
    }
    env->links[own] = alive && key != 0 ? headOfPlace(env, occupancy, key) : -1;
    if (env->links[own] >= 0) env->links[onward + row] = exchangeLink(env, env->links[own], row);
}
