// What lanes go through in a fold: see codegen/lane_folds.cpp. The lanes of a vector take their turns together, and in
// each `live` says which of them have a member. `unsure` are those that must run alone.
#if W_HAS_LANES

#define W_LONGEST_WALK 65536  // far below W_MOST_TURNS, so that only a lane that is alone can reach that

W_FUNCTION int greatestOf(Ints values) {
    int most = values[0];
    for (int i = 1; i < W_WIDTH; ++i) most = values[i] > most ? values[i] : most;
    return most;
}

// A walk has the `member` that each lane has come to, as whole numbers, and `show` makes its `value` of that.
struct RangeLanes {
    static constexpr int parts = 1;
    W_INLINE RangeLanes(Ints active, Ints from, Ints last) : first(from) {
        const Words span = (Words)intSubtract(last, first);
        unsure = active & (last >= first) & (span >= W_LONGEST_WALK);
        size = active & (last >= first) & ~unsure & (Ints)(span + 1);
        turns = greatestOf(size);
    }

    W_INLINE bool next() {
        live = turn < size;
        value[0] = member[0] = intAdd(first, broadcast(turn));
        return turn++ < turns;
    }

    W_INLINE void show() { value[0] = member[0]; }
    static W_INLINE u64 idOf(const u64*, const int* number) { return (u64)(i64)*number; }

    Ints first, size, unsure, live, member[1], value[1];
    int turn = 0, turns;
};

struct LaneSpans {
    Ints first, size;
};

W_APART LaneSpans cellsInReach(Reals centre, Reals radius, real scale, int side, bool hasWalls, bool wraps) {
    real radii[W_WIDTH], centres[W_WIDTH];
    int firsts[W_WIDTH], sizes[W_WIDTH];
    store(radii, radius), store(centres, centre);
#pragma GCC unroll 1
    for (int i = 0; i < W_WIDTH; ++i) {
        const CellSpan span = cellsInReach(centres[i], radii[i], scale, side, W_LATTICE, hasWalls, wraps);
        firsts[i] = span.first, sizes[i] = span.size;
    }
    return {load(firsts), load(sizes)};
}

// As findBoxOfCells. The walk covers the largest box of any lane, or goes through a list of offsets.
struct CellLanes {
    static constexpr int parts = W_DIMENSIONS;
    W_INLINE CellLanes(const Environment* env, Ints active, int place, int scalesPlace, const Reals* centre,
                       Reals radius) {
        wraps = W_WRAP;
        Reals cells = broadcast(W_REAL(1));
        unsure = Ints{};
        for (int a = 0; a < W_DIMENSIONS; ++a) {
            const int side = sides[a] = W_LATTICE ? (int)env->reals[a] : env->integers[place + 1 + a];
            scales[a] = W_LATTICE ? 1 : env->reals[scalesPlace + a];
            const LaneSpans spans = cellsInReach(centre[a], radius, scales[a], side, W_WALLS, wraps);
            first[a] = spans.first, size[a] = spans.size, start[a] = Ints{};
            cells *= W_CONVERT(size[a], Reals);
            if (wraps) unsure |= (first[a] < -side) | (first[a] + size[a] > 2 * side);
        }
        unsure = active & (unsure | asMask(cells > W_LONGEST_WALK));
        walking = active & ~unsure & asMask(cells > 0);
        i64 all = 1;
        for (int a = 0; a < W_DIMENSIONS; ++a) {
            all *= longest[a] = greatestOf(size[a] &= walking);
            all = all > W_LONGEST_WALK ? 2 * W_LONGEST_WALK : all;
        }
        if (all > W_LONGEST_WALK) unsure = active;
        turns = all > W_LONGEST_WALK ? 0 : (int)all;
    }

    // As listedInReach.
    W_INLINE void tryList(const Reals* centre, Reals squared, const signed char* listed, const short* counts,
                          int farthest) {
        Ints fits = asMask(squared < (real)(farthest + 1));
        for (int a = 0; a < W_DIMENSIONS; ++a)
            fits &= asMask(realAbs(centre[a]) < 0x1p22f) & ~(asMask(wraps) & (size[a] == sides[a]));
        if (turns == 0 || bitsOfMask(walking & ~fits) != 0) return;
        offsets = listed;
        turns = counts[greatestOf(wholeFloor(squared) & walking)];
        for (int a = 0; a < W_DIMENSIONS; ++a) start[a] = intSubtract(wholeFloor(centre[a]), first[a]) & walking;
    }

    W_INLINE bool next() {
        if (turn == turns) return false;
        live = walking;
        bool carries = true;
        for (int a = 0; a < W_DIMENSIONS; ++a) {
            const Ints number = start[a] + (offsets != 0 ? offsets[W_DIMENSIONS * turn + a] : digits[a]);
            const Ints place = first[a] + number;
            const int period = wraps ? sides[a] : 0;
            live &= (number > -1) & (number < size[a]);
            member[a] = place + ((place < 0) & period) - ((place > sides[a] - 1) & period);
            if (carries && (carries = ++digits[a] == longest[a])) digits[a] = 0;
        }
        show();
        ++turn;
        return true;
    }

    W_INLINE void show() {
        for (int a = 0; a < W_DIMENSIONS; ++a) {
            value[a] = W_CONVERT(member[a], Reals);
            if (!W_LATTICE) value[a] = (value[a] + W_REAL(0.5)) / scales[a];
        }
    }

    // As cellsAt, for a grid that has these cells.
    W_INLINE Ints cells() const {
        Ints numbers = {}, inside = live;
        for (int a = W_DIMENSIONS - 1; a >= 0; --a) {
            inside &= (member[a] > -1) & (member[a] < sides[a]);
            numbers = intAdd(intMultiply(numbers, broadcast(sides[a])), member[a]);
        }
        return numbers | ~inside;
    }

    static W_INLINE u64 idOf(const u64*, const int* along) {
        u64 id = 0;
        for (int a = 0; a < W_DIMENSIONS; ++a) id = combine(id, (u64)(i64)along[a]);
        return id;
    }

    Ints first[W_DIMENSIONS], size[W_DIMENSIONS], start[W_DIMENSIONS], member[W_DIMENSIONS], walking, unsure, live;
    Reals value[W_DIMENSIONS];
    real scales[W_DIMENSIONS];
    int sides[W_DIMENSIONS], longest[W_DIMENSIONS], digits[W_DIMENSIONS] = {}, turn = 0, turns;
    const signed char* offsets = 0;
    bool wraps;
};

// As keyOfPlace, less 1, for the places that are cells of a lattice. The others get -1.
W_FUNCTION Ints cellsOfLattice(const Environment* env, const Reals* point) {
    Ints cells = {}, isPlain = asMask(W_LATTICE);
    for (int a = W_DIMENSIONS - 1; a >= 0 && W_LATTICE; --a) {
        const Ints inside = asMask((point[a] >= 0) & (point[a] < env->reals[a]));
        const Ints along = W_CONVERT(choose(inside, point[a], Reals{}), Ints);
        isPlain &= asMask(W_CONVERT(along, Reals) == point[a]);
        cells = intAdd(intMultiply(cells, broadcast((int)env->reals[a])), along);
    }
    return cells | ~isPlain;
}

// Gives the heads of the lanes' lists in an occupancy, and the two halves of their keys.
W_APART Ints headsOfPlaces(const Environment* env, Ints active, int occupancy, int place, int scales,
                           const real (*points)[W_WIDTH], int (*halves)[W_WIDTH]) {
    return eachActiveLane<int>(active, [&](int i) W_INLINE {
        real point[W_DIMENSIONS];
        for (int a = 0; a < W_DIMENSIONS; ++a) point[a] = points[a][i];
        const u64 key = keyOfPlace(env, place, scales, point);
        halves[0][i] = (int)key, halves[1][i] = (int)(key >> 32);
        return headOfPlace(env, occupancy, key);
    });
}

// The agents at a place. `cells` are the numbers of those on a lattice, or -1 where they are not known.
struct PlaceLanes {
    static constexpr int parts = 1;
    W_INLINE PlaceLanes(const Environment* env, Ints active, int occupancy, int place, int scales, const Reals* point,
                        Ints cells)
        : onward(env->links + env->integers[occupancy + 2]) {
        const Ints isPlain = asMask(W_DENSE_CELLS) & (cells > -1);
        Ints heads = intAdd(cells, broadcast(env->integers[occupancy] + 1));
        if (__builtin_expect(bitsOfMask(active & ~isPlain) != 0, !W_LATTICE)) {
            real points[W_DIMENSIONS][W_WIDTH];
            int halves[2][W_WIDTH] = {};
            for (int a = 0; a < W_DIMENSIONS; ++a) store(points[a], point[a]);
            heads = headsOfPlaces(env, active, occupancy, place, scales, points, halves);
            keys = env->links + env->integers[occupancy + 4];
            low = load(halves[0]), high = load(halves[1]);
        }
        value[0] = follow(env->links, heads, active);
    }

    static W_INLINE Ints follow(const int* links, Ints places, Ints active) {
        return gather(links, places & active) | ~active;
    }

    W_INLINE bool next() {
        if (turns++ > 0) value[0] = follow(onward, value[0], value[0] >= 0);
        member[0] = value[0];
        live = value[0] >= 0;
        if (turns > 1 && bitsOfMask(live) == 0) return false;  // whether there is a first would be a coin toss
        if (keys != 0)
            live &= (follow(keys, 2 * value[0], live) == low) & (follow(keys + 1, 2 * value[0], live) == high);
        return true;
    }

    W_INLINE void show() { value[0] = member[0]; }
    static W_INLINE u64 idOf(const u64* ids, const int* row) { return ids[*row]; }

    Ints low = {}, high = {}, unsure = {}, live, member[1], value[1];
    const int *onward, *keys = 0;  // the keys only where several places may share a list
    int turns = 0;
};

// As considerBest. Ranks cost more than the rest of a turn, so the members are only noted, and the ties among the best
// are broken at the end, or when there is no room for more.
template <class Walk>
struct LaneMembers {
    static constexpr int room = 31;
    // They are not kept as ints, since a store to those might, for all the compiler knows, change the run's settings.
    typedef i64 Kept __attribute__((vector_size(sizeof(Ints))));

    W_INLINE LaneMembers(const Lanes& of, int firstLane, int drawSite, const u64* agentIds)
        : lanes(of), ids(agentIds), lane(firstLane), site(drawSite) {}

    // `best` has a bit for each member that has the best score. The winners are left as the first members.
    __attribute__((noinline)) void breakTies(Ints best) {
        typedef int __attribute__((may_alias)) Part;
        const auto part = [this](int member, int a, int i) W_INLINE { return ((Part*)&kept[member][a])[i]; };
        const VectorDraw drawn = drawWhere(lanes, lane, site, (best & (best - 1)) != 0);
        for (int i = 0; i < W_WIDTH; ++i) {
            Tie tie = {best[i] == 0 ? 0 : __builtin_ctz(best[i]), ~(u64)0};
            for (u32 rest = (best[i] & (best[i] - 1)) != 0 ? best[i] : 0; rest != 0; rest &= rest - 1) {
                int member[Walk::parts];
                for (int a = 0; a < Walk::parts; ++a) member[a] = part(__builtin_ctz(rest), a, i);
                tie = brokenTie(tie, true, __builtin_ctz(rest), drawn.bitsOf(i), Walk::idOf(ids, member));
            }
            for (int a = 0; a < Walk::parts; ++a) ((Part*)&kept[0][a])[i] = part(tie.row, a, i);
        }
    }

    const Lanes& lanes;
    const u64* ids;
    int lane, site;
    Kept kept[room][Walk::parts];
};

template <class Walk, class Scores>
struct LaneBest {
    W_INLINE void consider(const Walk& walk, Ints counts, Scores offered) {
        if (__builtin_expect(used == members.room, false)) breakTies();
        const Ints better = counts & ((best == 0) | asMask(offered > scores));
        scores = choose(better, offered, scores);
        best = (best & ~better) | (counts & asMask(offered == scores) & 1 << used);
        for (int a = 0; a < Walk::parts; ++a) members.kept[used][a] = (typename LaneMembers<Walk>::Kept)walk.member[a];
        ++used;
    }

    W_INLINE void breakTies() {
        members.breakTies(best);
        best = (best != 0) & 1;
        used = 1;
    }

    // Has the walk show the best, and returns the lanes that have one.
    W_INLINE Ints finish(Walk& walk) {
        breakTies();
        for (int a = 0; a < Walk::parts; ++a) walk.member[a] = (Ints)members.kept[0][a];
        walk.show();
        return best != 0;
    }

    LaneMembers<Walk>& members;
    Scores scores = {};
    Ints best = {};
    int used = 0;
};

#if !W_DOUBLE
// As NarrowSum.
struct LaneSum {
    typedef VectorOf<double, W_WIDTH>::Type Doubles;

    W_INLINE void add(Reals terms) {
        const Words sizes = (Words)realAbs(terms);
        total += W_CONVERT(terms, Doubles);
        largest = sizes > largest ? sizes : largest;
        belowLeast = sizes - 1 < belowLeast ? sizes - 1 : belowLeast;
    }
    W_INLINE Ints isExact(int terms) const {
        const Ints limit = (Ints)largest - (53 - 24 - sumHeadroom(terms)) * (1 << 23);
        return belowLeast >= (Words)(limit > 0 ? limit : 0);
    }

    Doubles total = {};
    Words largest = {}, belowLeast = ~Words{};
};
#endif

W_APART Reals squaredReach(Reals radius) {
    const Reals plain = radius * radius;
    Reals squared = plain;
    for (int i = 0; i < 2; ++i) {
        const Reals above = (Reals)((RealMask)squared + 1);
        squared = realRoot(above) <= radius ? above : squared;
    }
    return radius >= 0 ? (plain < W_LARGEST ? squared : W_LARGEST) : -1;
}

#endif
