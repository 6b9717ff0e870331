// The cells around a point, and the agents in a cell. `place` and `scales` are a grid's, as in links.inc; for the cells
// of a lattice they are -1.

// Two cells of a lattice in two dimensions never share a key, and in more only by a chance of about 2^-40.
#define W_CELL_FACTOR 0x9e3779b97f4a7c15UL

// In a world that is not sparse, the cells are simply numbered, and no two share a list.
#define W_DENSE_CELLS (W_LATTICE && env->integers[W_DENSE_CELLS_PLACE] != 0)
#define W_FACTOR_OF(axis) (W_DENSE_CELLS ? (u64)(int)env->reals[axis] : W_CELL_FACTOR)

typedef struct {
    CellSpan spans[W_DIMENSIONS];
    int sides[W_DIMENSIONS];
    real scales[W_DIMENSIONS];
    int count;  // at most twice W_MOST_TURNS
} CellBox;

// It does not return the box, as Oclgrind cannot run what Clang makes of that.
W_FUNCTION void findBoxOfCells(const Environment* env, int place, int scales, bool all, const real* centre, real radius,
                               CellBox* box) {
    i64 count = 1;
    W_UNROLL
    for (int a = 0; a < W_DIMENSIONS; ++a) {
        const int side = box->sides[a] = W_LATTICE ? (int)env->reals[a] : env->integers[place + 1 + a];
        const real scale = box->scales[a] = W_LATTICE ? 1 : env->reals[scales + a];
        const CellSpan span = cellsInReach(all ? 0 : centre[a], radius, scale, side, W_LATTICE, W_WALLS, W_WRAP);
        box->spans[a].first = all ? 0 : span.first;
        box->spans[a].size = all ? side : span.size;
        count *= box->spans[a].size;
        count = count < 2 * W_MOST_TURNS ? count : 2 * W_MOST_TURNS;
    }
    box->count = (int)count;
}

// Along one axis, the cell that has this number in the box, and then its centre.
W_FUNCTION int placeInBox(const Environment* env, const CellBox* box, int axis, int number) {
    const int along = box->spans[axis].first + number, side = box->sides[axis];
    return (u32)along < (u32)side || !W_WRAP ? along : intModulo(along, side);
}
W_FUNCTION real centreInBox(const CellBox* box, int axis, int along) {
    return W_LATTICE ? (real)along : ((real)along + W_REAL(0.5)) / box->scales[axis];
}

// A search on a lattice can go through a list of offsets in place of its box: see codegen/offset_list.h. This gives
// how many of them are in reach, or -1 if the box must serve.
#if W_ON_CPU
W_FUNCTION int listedInReach(const Environment* env, const CellBox* box, const real* centre, real squared,
                             const short* counts, int farthest) {
    bool fits = squared >= 0 && squared < farthest + 1;
    for (int a = 0; a < W_DIMENSIONS; ++a)
        fits &= realAbs(centre[a]) < 0x1p22f && !(W_WRAP && box->spans[a].size == box->sides[a]);
    return fits ? counts[(int)squared] : -1;
}

// The numbers in the box of the cell that such a search comes to in some turn. False for one past a wall.
W_FUNCTION bool numbersInBox(const CellBox* box, const real* centre, const signed char* offsets, int turn,
                             int* numbers) {
    bool inside = true;
    for (int a = 0; a < W_DIMENSIONS; ++a) {
        const u32 size = box->spans[a].size;
        numbers[a] =
            offsets != 0 ? (int)centre[a] - box->spans[a].first + offsets[W_DIMENSIONS * turn + a] : turn % size;
        if (offsets == 0) turn /= size;
        inside &= (u32)numbers[a] < size;
    }
    return inside;
}
#endif

W_RARE u64 keyOfOtherPlace(const Environment* env, real x, real y, real z, real w) {
    const real point[] = {x, y, z, w};
    u64 hash = 0, cell = 0;
    bool inside = true;
    for (int a = W_DIMENSIONS - 1; a >= 0; --a) {
        const real along = confine(point[a], env->reals[a], true, false, W_WRAP);
        inside = inside && along >= 0 && along < env->reals[a];
        cell = cell * W_FACTOR_OF(a) + (inside ? (u64)(int)along : 0);
        hash = combine(hash, (u64)bitsOf(along));
    }
    return inside ? cell + 1 : hash;
}

// It tells the cells apart, and is 0 where there is none. Those next to each other along x have keys that are too.
W_FUNCTION u64 keyOfPlace(const Environment* env, int place, int scales, const real* point) {
    if (!W_LATTICE) return (u64)(cellAt(env, place, scales, point) + 1);
    u64 cell = 0;
    bool isPlain = true;
    W_UNROLL
    for (int a = W_DIMENSIONS - 1; a >= 0; --a) {
        const int along = point[a] >= 0 && point[a] < env->reals[a] ? (int)point[a] : 0;
        isPlain &= (real)along == point[a];
        cell = cell * W_FACTOR_OF(a) + (u64)along;
    }
    if (isPlain) return cell + 1;
    return keyOfOtherPlace(env, point[0], point[1 % W_DIMENSIONS], point[2 % W_DIMENSIONS], point[3 % W_DIMENSIONS]);
}

W_FUNCTION u64 keyOfAgent(const Environment* env, int place, int scales, int ids, int row) {
    real point[W_DIMENSIONS];
    W_UNROLL
    for (int a = 0; a < W_DIMENSIONS; ++a) point[a] = W_STATE(real, ids + 1 + a)[row];
    return keyOfPlace(env, place, scales, point);
}

// An occupancy is a hash table of lists, and those of several places can share one.
W_FUNCTION int headOfPlace(const Environment* env, int occupancy, u64 key) {
    return env->integers[occupancy] + (int)((u32)(key + (W_LATTICE ? key >> 40 : (key >> 8) * W_CELL_FACTOR >> 40)) &
                                            (u32)env->integers[occupancy + 1]);
}

// In place this is called again whenever the agent may have moved or died, and it first leaves its old list.
W_FUNCTION void locate(const Environment* env, int occupancy, int row, u64 key, bool alive) {
    const int onward = env->integers[occupancy + 2], own = env->integers[occupancy + 3] + row;
    if (env->links[own] >= 0) {
        int link = env->links[own];
        while (env->links[link] != row) link = onward + env->links[link];
        env->links[link] = env->links[onward + row];
    }
    setHalves(env, env->integers[occupancy + 4] + 2 * row, (i64)key);
    env->links[own] = alive && key != 0 ? headOfPlace(env, occupancy, key) : -1;
    if (env->links[own] >= 0) env->links[onward + row] = exchangeLink(env, env->links[own], row);
}
