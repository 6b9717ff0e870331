// What the lanes of a CPU kernel build on: see codegen/lane_printer.h.
#if W_HAS_LANES

#define W_LANES 64
#define W_EACH_VECTOR _Pragma("GCC unroll 1") for (int lane = 0; lane < W_LANES; lane += W_WIDTH)

// What a lane wants before it can go on: the number of a see, nothing, or to be run on its own.
#define W_NOTHING (-1)
#define W_ALONE (-2)
// A lane's first want is the one that counts, as all that it works out after that may be nonsense.
struct Wants {
    W_INLINE void want(Ints condition, Ints what) { first = choose(areContent() & condition, what, value()); }
    W_INLINE Ints areContent() const { return (first == W_NOTHING) & ~alone; }
    W_INLINE Ints value() const { return first + ((first == W_NOTHING) & alone); }

    Ints alone = {}, first = broadcast(W_NOTHING);
};

struct alignas(64) Lanes {
    int cell[W_LANES], rule[W_LANES], target[W_LANES], wants[W_LANES];
    PhiloxKeys keys;
    const Environment* env;
    int first, ids;  // the first row, and the column of the seers' ids
};

// What each lane makes of a plain search. A value below -1 is not known yet: it is -2 less the nearest cells of the
// cube, if anybody is there. `place` is that of the nearest.
struct alignas(64) LaneSee {
    int value[W_LANES];
    real place[W_DIMENSIONS][W_LANES];
    int type, ids;
    real squared;
    bool among, who;
};

// Any other see. `wants` is as a lane's own would become, if it needed the value.
template <class T, int size>
struct alignas(64) LaneValues {
    explicit LaneValues(int see) {
        for (int& each : wants) each = see;
    }
    int wants[W_LANES];
    T value[size][W_LANES] = {};
};

struct alignas(64) LaneDeposits {
    W_INLINE void note(int lane, Ints cells, Reals amounts) { store(cell + lane, cells), store(bits + lane, amounts); }
    W_INLINE void note(int lane, Ints cells, Ints amounts) { note(lane, cells, (Reals)W_CONVERT(amounts, RealMask)); }
    int cell[W_LANES];
    word bits[W_LANES];
};

// One draw for each lane of a vector.
struct VectorDraw {
    W_INLINE Reals unit() const { return drawUnit(high, low); }
    W_INLINE u64 bitsOf(int i) const { return (u64)high[i] << 32 | low[i]; }
    __attribute__((noinline)) Reals normal() const {
        return eachLane<real>([&](int i) { return drawNormal(bitsOf(i)); });
    }
    Words high, low;
};

struct alignas(64) LaneDraws {
    W_INLINE VectorDraw at(int lane) const { return {load(high + lane), load(low + lane)}; }
    u32 high[W_LANES], low[W_LANES];
    real direction[W_DIMENSIONS][W_LANES];  // once drawDirections has made them
};

// The cells around each lane, without the seer: a word of counts for each row, and a bit for each occupied cell.
struct alignas(64) Cube {
    u32 counts[W_CUBE_ROWS][W_LANES], cells[W_LANES];
};

template <class Test>
W_FUNCTION u64 lanesWhere(const int* values, Test test) {
    u64 some = 0;
    for (int lane = 0; lane < W_LANES; lane += W_WIDTH) some |= (u64)bitsOfMask(test(load(values + lane))) << lane;
    return some;
}

W_FUNCTION const real* axisOf(const Lanes& lanes, int axis) {
    return (const real*)lanes.env->state[lanes.ids + 1 + axis] + lanes.first;
}

// As cubeCentre.
W_APART void startLanes(Lanes& lanes) {
    const Matrix* const matrix = lanes.env->anyMatrix;
    W_EACH_VECTOR {
        Words cell = broadcast((u32)Matrix::margin);
        Ints outer = {};
        for (int a = 0; a < W_DIMENSIONS && W_LATTICE && W_DIMENSIONS <= 3; ++a) {
            const Words place = (Words)(W_CONVERT(load(axisOf(lanes, a) + lane), Ints) - matrix->low[a]);
            outer |= place - 1 >= matrix->inner[a];
            cell += a == 0 ? place : place * (u32)matrix->strides[a];
        }
        store(lanes.cell + lane, (Ints)cell | outer);
        store(lanes.rule + lane, broadcast(-1));
        store(lanes.target + lane, broadcast(-1));
    }
}

W_APART void readCube(const Lanes& lanes, int type, bool among, Cube& cube) {
    const Matrix* const matrix = lanes.env->matrices + type;
    const u64 inner = lanesWhere(lanes.cell, [](Ints cell) { return cell >= 0; });
    if (inner == 0) {
        cube = {};
        return;
    }
    const int anyInner = lanes.cell[__builtin_ctzl(inner)];
    W_EACH_VECTOR {
        const Ints cell = load(lanes.cell + lane);
        Words cells = {};
        for (int row = 0; row < W_CUBE_ROWS; ++row) {
            const Words counts = wordsAt(matrix->counts + rowOffset(matrix, row) - 1, cell < 0 ? anyInner : cell) -
                                 (among && row == W_CUBE_ROWS / 2 ? 0x100 : 0);
            const Words occupied = (counts + 0x7F7F7F) & 0x808080;
            store(cube.counts[row] + lane, counts);
            cells |= ((occupied >> 7 | occupied >> 14 | occupied >> 21) & 7) << 3 * row;
        }
        store(cube.cells + lane, cells);
    }
}

W_FUNCTION u32 cubeInReach(const Lanes& lanes, const LaneSee& laneSee) {
    const real squared = laneSee.squared;
    return squared < 0 ? 0 : lanes.env->matrices[laneSee.type].within[squared < 3 ? (int)squared : 3];
}

// The value is 0 if anybody is in reach, and otherwise -1.
W_APART void glanceWhether(const Lanes& lanes, const Cube& cube, LaneSee& laneSee) {
    const u32 reach = cubeInReach(lanes, laneSee);
    const Ints empty = broadcast(laneSee.squared < W_BEYOND_CUBE ? -1 : -2);
    W_EACH_VECTOR {
        const Ints seen = (load(cube.cells + lane) & reach) != 0 ? 0 : empty;
        store(laneSee.value + lane, load(lanes.cell + lane) < 0 ? -2 : seen);
    }
}

W_APART void glanceCount(const Lanes& lanes, const Cube& cube, LaneSee& laneSee) {
    const u32 reach = cubeInReach(lanes, laneSee);
    const Words beyond = broadcast(laneSee.squared < W_BEYOND_CUBE ? 0 : Matrix::crowdedBit);
    W_EACH_VECTOR {
        Words sums = {}, bits = beyond;
        for (int row = 0; row < W_CUBE_ROWS; ++row) {
            const Words counts = load(cube.counts[row] + lane) & ((reach >> 3 * row & 7) * 0x4081 & 0x10101) * 0xFF;
            sums += counts;
            bits |= counts;
        }
        const Ints count = (Ints)((sums & 0xFF) + (sums >> 8 & 0xFF) + (sums >> 16));
        const Ints exact = (bits & Matrix::crowdedBit * 0x10101) != 0 ? -2 : count;
        store(laneSee.value + lane, load(lanes.cell + lane) < 0 ? -2 : exact);
    }
}

// For each axis, the cube's cells on its lower face and on its upper.
static constexpr struct CubeFaces {
    constexpr CubeFaces() {
        for (int cell = 0; cell < 3 * W_CUBE_ROWS; ++cell)
            for (int axis = 0, digits = cell; axis < W_DIMENSIONS; ++axis, digits /= 3) {
                lower[axis] |= (u32)(digits % 3 == 0) << cell;
                upper[axis] |= (u32)(digits % 3 == 2) << cell;
            }
    }
    u32 lower[W_DIMENSIONS] = {}, upper[W_DIMENSIONS] = {};
} cubeFaces;

// One axis of the offset to a cell of the cube, which is given as its bit.
W_FUNCTION Reals offsetInCube(Words cell, int axis) {
    return W_CONVERT(((cell & cubeFaces.lower[axis]) != 0) - ((cell & cubeFaces.upper[axis]) != 0), Reals);
}

W_APART void glanceNearest(const Lanes& lanes, const Cube& cube, LaneSee& laneSee) {
    const unsigned* const within = lanes.env->matrices[laneSee.type].within;
    const u32 reach = cubeInReach(lanes, laneSee), who = laneSee.who ? ~0U : 0;
    const int empty = laneSee.squared < W_BEYOND_CUBE ? -1 : -2;
    W_EACH_VECTOR {
        Words cells = load(cube.cells + lane) & reach;
        for (int ring = W_DIMENSIONS - 1; ring >= 0; --ring)
            cells = (cells & within[ring]) != 0 ? cells & within[ring] : cells;
        const Ints found = (cells & ((cells - 1) | who)) != 0 ? -2 - (Ints)cells : 0, seen = cells == 0 ? empty : found;
        store(laneSee.value + lane, load(lanes.cell + lane) < 0 ? -2 : seen);
        for (int a = 0; a < W_DIMENSIONS; ++a)
            store(laneSee.place[a] + lane, load(axisOf(lanes, a) + lane) + offsetInCube(cells, a));
    }
}

// Hands `look` the place, the own row and the id of each of some lanes.
template <class Look>
W_FUNCTION void lookAlone(const Lanes& lanes, const LaneSee& laneSee, u64 some, Look look) {
    for (; some != 0; some &= some - 1) {
        const int lane = __builtin_ctzl(some), row = lanes.first + lane;
        real centre[W_DIMENSIONS];
        for (int a = 0; a < W_DIMENSIONS; ++a) centre[a] = axisOf(lanes, a)[lane];
        look(lane, centre, laneSee.among ? row : -1, ((const u64*)lanes.env->state[lanes.ids])[row]);
    }
}

W_APART void lookWhether(const Lanes& lanes, LaneSee& s, u64 some) {
    lookAlone(lanes, s, some, [&](int lane, const real* centre, int self, u64) {
        s.value[lane] = anyNear(lanes.env, s.type, s.ids, centre, s.squared, self, s.among, lanes.cell[lane]) ? 0 : -1;
    });
}

W_APART void lookCount(const Lanes& lanes, LaneSee& s, u64 some) {
    lookAlone(lanes, s, some, [&](int lane, const real* centre, int self, u64) {
        s.value[lane] = countNear(lanes.env, s.type, s.ids, centre, s.squared, self, s.among, lanes.cell[lane]);
    });
}

// As nearestOn, for lanes whose values name cells of the cube. How many cells and agents each has is a coin toss, so
// there is no loop for each lane: a lane with more to do rejoins a queue.
W_FUNCTION void breakTies(const Lanes& lanes, LaneSee& s, u64 some) {
    struct Task {
        int lane;
        u32 cells;
    } tasks[W_LANES];
    struct Run {
        int lane, row, end;
    };
    constexpr u32 mostRuns = W_LANES * (W_DIMENSIONS < 3 ? 4 : 16);  // a power of two that holds a ring for each
    Run runs[mostRuns];
    u64 keys[W_LANES], ranks[W_LANES];
    const Environment* const env = lanes.env;
    const Matrix* const matrix = env->matrices + s.type;
    const u64 *const ids = W_STATE(u64, s.ids), *const ownIds = W_STATE(u64, lanes.ids) + lanes.first;
    const int firstSelf = s.among ? lanes.first : -W_LANES;
    u32 waiting = 0, queued = 0;
    for (; some != 0; some &= some - 1) {
        const int lane = __builtin_ctzl(some);
        tasks[waiting++] = {lane, (u32)(-2 - s.value[lane])};
        keys[lane] = combine(W_STEP_KEY, ownIds[lane]);
        ranks[lane] = ~(u64)0;
    }
    for (; queued < waiting; ++queued) {
        const auto [lane, cells] = tasks[queued % W_LANES];
        const int* const span = startOfCell(matrix, lanes.cell[lane] + matrix->offsets[__builtin_ctz(cells)]);
        runs[queued] = {lane, span[0], span[1]};
        tasks[waiting % W_LANES] = {lane, cells & (cells - 1)};
        waiting += (cells & (cells - 1)) != 0;
    }
    for (u64 done = 0, end = queued; done < end; ++done) {
        const auto [lane, row, last] = runs[done % mostRuns];
        const Tie tie = brokenTie({s.value[lane], ranks[lane]}, row != firstSelf + lane, row, keys[lane], ids[row]);
        ranks[lane] = tie.rank;
        s.value[lane] = tie.row;
        runs[end % mostRuns] = {lane, row + 1, last};
        end += row + 1 < last;
    }
}

W_APART void lookNearest(const Lanes& lanes, LaneSee& s, u64 some) {
    const Environment* const env = lanes.env;
    const u64 inCube = some & lanesWhere(s.value, [](Ints value) { return value < -2; });
    breakTies(lanes, s, inCube);
    lookAlone(lanes, s, some & ~inCube, [&](int lane, const real* centre, int self, u64 id) {
        s.value[lane] = nearestPastCube(env, s.type, s.ids, centre, s.squared, self, lanes.cell[lane], s.who, id);
    });
    for (; some != 0; some &= some - 1) {
        const int lane = __builtin_ctzl(some), row = s.value[lane] < 0 ? 0 : s.value[lane];
        for (int a = 0; a < W_DIMENSIONS; ++a) s.place[a][lane] = W_STATE(real, s.ids + 1 + a)[row];
    }
}

// Whether any lane wanted the see.
template <class Look>
W_FUNCTION bool lookCloser(const Lanes& lanes, int see, const Look& look) {
    const u64 some = lanesWhere(lanes.wants, [see](Ints wants) { return wants == see; });
    if (some != 0) look(some);
    return some != 0;
}

W_APART void drawLanes(const Lanes& lanes, const int* sites, LaneDraws& drawn) {
    const Environment* const env = lanes.env;
    drawWords<W_LANES>(lanes.keys, W_STATE(u64, lanes.ids) + lanes.first, (u32)W_STEP, sites, drawn.high, drawn.low);
}

W_APART void drawVector(const Lanes& lanes, const u64* ids, int site, VectorDraw& drawn) {
    const Environment* const env = lanes.env;
    int sites[2 * W_PAIRS];
    u32 high[2 * W_PAIRS], low[2 * W_PAIRS];
    store(sites, Pairs{} + (u32)site * 0x100000001UL);
    drawWords<2 * W_PAIRS>(lanes.keys, ids, (u32)W_STEP, sites, high, low);
    drawn = {load(high), load(low)};
}

W_FUNCTION VectorDraw drawWhere(const Lanes& lanes, int lane, int site, Ints active) {
    VectorDraw drawn = {};
    if (bitsOfMask(active) != 0)
        drawVector(lanes, (const u64*)lanes.env->state[lanes.ids] + lanes.first + lane, site, drawn);
    return drawn;
}

W_APART VectorDraw drawForChildren(const Lanes& lanes, int lane, int birthSite, int site, Ints active) {
    const Environment* const env = lanes.env;
    VectorDraw drawn = {};
    if (bitsOfMask(active) == 0) return drawn;
    u64 ids[2 * W_PAIRS] = {};
    for (int i = 0; i < W_WIDTH; ++i)
        ids[i] = childId(W_STEP_KEY, birthSite, W_STATE(u64, lanes.ids)[lanes.first + lane + i]);
    drawVector(lanes, ids, site, drawn);
    return drawn;
}

// Fewer than these, of all lanes or of a vector, are answered sooner one by one.
#define W_FEW_LANES (W_LANES / 8)
#define W_FEW_OF_VECTOR (W_WIDTH / 4 + 1)

template <class T, int size>
W_FUNCTION u64 unanswered(const LaneValues<T, size>& see, int number) {
    return lanesWhere(see.wants, [number](Ints wants) { return wants == number; });
}
W_FUNCTION u64 unanswered(const LaneSee& see, int) {
    return lanesWhere(see.value, [](Ints value) { return value < -1; });
}

// It answers for all lanes, if enough want it, and returns those of `some` that must still ask alone.

W_APART u64 pickAtRandom(const Lanes& lanes, int site, int size, const int* roster, bool among, u64 some,
                         LaneValues<int, 1>& see) {
    if (size == 0 || __builtin_popcountl(some) < W_FEW_LANES) return some;
    alignas(64) int sites[W_LANES];
    LaneDraws drawn;
    W_EACH_VECTOR store(sites + lane, broadcast(site));
    drawLanes(lanes, sites, drawn);
    const int first = among ? lanes.first : -W_LANES, number = see.wants[__builtin_ctzl(some)];
    const bool isInOrder = roster[0] < 0;

    alignas(64) int rows[W_LANES];
    for (int lane = 0; lane < W_LANES; ++lane) {
        u64 bits = (u64)drawn.high[lane] << 32 | drawn.low[lane];
        if (W_BYTES < 64)
            asm("" : "+r"(bits));  // such a vector unit is slower to multiply 64 bits than the ordinary one
        rows[lane] = drawBelow(combine(bits, 0), size);
    }
    for (int lane = 0; lane < W_LANES && !isInOrder; ++lane) rows[lane] = roster[rows[lane]];
    W_EACH_VECTOR {
        const Ints row = load(rows + lane), wants = load(see.wants + lane);
        const Ints isPicked = (wants == number) & (row != first + lane + counting());
        store(see.value[0] + lane, isPicked ? row : load(see.value[0] + lane));
        store(see.wants + lane, isPicked ? W_NOTHING : wants);
    }
    return some & unanswered(see, number);
}

// As drawDirection.
W_APART void drawDirections(LaneDraws& drawn) {
    for (int lane = 0; lane < W_LANES; ++lane) {
        const u32 high = drawn.high[lane];
        const u64 bits = (u64)high << 32 | drawn.low[lane];
        const real angle = (W_DOUBLE ? drawUnit(bits) : (real)(int)(high >> 8) * 0x1p-24f) * (4 * W_HALF_PI);
        real direction[4] = {realCos(angle), realSin(angle)};
        if (W_DIMENSIONS != 2) drawDirection(bits, direction);
        for (int a = 0; a < W_DIMENSIONS; ++a) drawn.direction[a][lane] = direction[a];
    }
}

// As cellAt, but also -1 for a place that is a whole side past an edge, or is not finite.
W_FUNCTION Ints cellsAt(const Environment* env, int place, int scales, const Reals* point) {
    Ints cells = {}, lost = {};
    for (int a = W_DIMENSIONS - 1; a >= 0; --a) {
        const int side = env->integers[place + 1 + a];
        const Reals from = W_LATTICE ? point[a] + W_REAL(0.5) : point[a],
                    scaled = scales < 0 ? from : from * env->reals[scales + a];
        Ints along = wholeFloor(scaled);
        if (W_WRAP) along += ((along < 0) & side) - ((along >= side) & side);
        if (W_WALLS) along = along < 0 ? 0 : along >= side ? side - 1 : along;
        lost |= ~asMask(fitsInt(scaled)) | ((Words)along >= (u32)side);
        cells = intAdd(intMultiply(cells, broadcast(side)), along);
    }
    return cells | lost;
}

// As drawStep, from 24 bits.
#define W_AROUND (3U * W_CUBE_ROWS - 1)
W_FUNCTION Ints stepIsUnsure(Words high) {
    return W_DIMENSIONS < 3 ? Ints{} : ((high >> 8) * W_AROUND & 0xFFFFFF) > 0x1000000 - W_AROUND;
}

W_FUNCTION Reals drawStep(Words high, int axis) {
    const Words cell = 1U << ((high >> 8) * W_AROUND >> 24);
    return offsetInCube(cell >= W_OWN_CELL ? 2 * cell : cell, axis);
}

// Whether a coordinate cannot stand as it is, once -0 is 0.
W_FUNCTION Ints isOutside(const Environment* env, Reals x, int axis, bool isWhole) {
    const bool isBounded = W_WALLS || W_WRAP;
    if (!W_LATTICE) return ~asMask(isBounded ? (x >= 0) & (x < env->reals[axis]) : isFinite(x));
    const real low = isBounded ? -1 : -0x1p24f, high = isBounded ? env->reals[axis] : 0x1p24f;
    const RealMask inside = (x > low) & (x < high);
    return asMask(isWhole ? ~inside : ~inside | (x != W_CONVERT(wholeFloor(x), Reals)));
}

// Whole groups of rows go in lanes, and the rest alone.
#define W_LANE_KERNEL(name, together, alone)                                                                         \
    extern "C" u32 name(const Environment* env, int begin, int end) {                                                \
        u32 fault = W_NO_FAULT;                                                                                      \
        const auto run = [&](int row, int rule) {                                                                    \
            const u32 site = alone(env, row, rule);                                                                  \
            fault = site < fault ? site : fault;                                                                     \
        };                                                                                                           \
        Lanes lanes;                                                                                                 \
        lanes.env = env;                                                                                             \
        if (end - begin >= W_LANES) lanes.keys.make(W_SEED);                                                         \
        for (; end - begin >= W_LANES; begin += W_LANES) {                                                           \
            lanes.first = begin;                                                                                     \
            together(env, lanes);                                                                                    \
            u64 some = lanesWhere(lanes.wants, [](Ints wants) { return wants == W_ALONE; });                         \
            for (; some != 0; some &= some - 1) run(begin + __builtin_ctzl(some), lanes.rule[__builtin_ctzl(some)]); \
        }                                                                                                            \
        for (; begin < end; ++begin) run(begin, W_UNDECIDED);                                                        \
        return fault;                                                                                                \
    }

#endif
