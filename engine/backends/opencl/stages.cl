// The stages of a step that are the same for every model. None uses local memory, a barrier or a 64-bit atomic, so
// they run on any OpenCL 1.2 device with any size of work group.

#define ITEM ((int)get_global_id(0))
#define COLUMN(type, arena, column) ((__global type*)(arena + columns[column]))

// Declares `first` and `end`: this work item's piece of `count` things.
#define PIECE(count, size)                         \
    if (ITEM >= (count + size - 1) / size) return; \
    const int first = ITEM * size, end = min(first + size, count)

// An exclusive prefix sum: sumPieces, the same sum over the totals, then spreadSums.
__kernel void sumPieces(int count, int size, __global const int* values, __global int* totals) {
    PIECE(count, size);
    int total = 0;
    for (int i = first; i < end; ++i) total += values[i];
    totals[ITEM] = total;
}

__kernel void spreadSums(int count, int size, __global int* values, __global const int* totals) {
    PIECE(count, size);
    int total = ITEM > 0 ? totals[ITEM] : 0;
    for (int i = first; i < end; ++i) {
        const int value = values[i];
        values[i] = total;
        total += value;
    }
}

__kernel void columnAsTerms(int count, __global const uchar* state, __global const u64* columns, int column,
                            __global i64* terms) {
    if (ITEM < count) terms[ITEM] = orderedOf(COLUMN(const real, state, column)[ITEM]);
}

__kernel void tallyPieces(int count, int size, __global const i64* terms, i64 largest, int scaledTerms,
                          __global Tally* tallies) {
    PIECE(count, size);
    const SumScale scale = sumScale((word)largest, scaledTerms);
    Tally tally = emptyTally();
    for (int i = first; i < end; ++i) addToTally(&tally, terms[i], scaledTerms > 0, scale);
    tallies[ITEM] = tally;
}

// Takes each row down to the level of a k-d tree that has `width` nodes. A node is cut in half across its longest side,
// unless that is at most `size`: then all its rows go the same way.
__kernel void descendTree(int count, __global const uchar* state, __global const u64* columns, int firstAxis,
                          int dimensions, int width, real size, __global int* cells, int firstBound,
                          __global int* nodes) {
    if (ITEM >= count) return;
    int node = 1;
    if (width > 1) {
        __global const int* box = cells + firstBound + 2 * dimensions * nodes[ITEM];
        real longest = size;
        bool upper = false;
        for (int a = 0; a < dimensions; ++a) {
            const real low = fromBound(box[2 * a]), high = -fromBound(box[2 * a + 1]);
            if (!(high - low > longest)) continue;
            longest = high - low;
            upper = COLUMN(const real, state, firstAxis + a)[ITEM] > low / 2 + high / 2;
        }
        node = 2 * nodes[ITEM] + (upper ? 1 : 0);
    }
    nodes[ITEM] = node;
    for (int a = 0; a < dimensions; ++a) {
        const real x = COLUMN(const real, state, firstAxis + a)[ITEM];
        atomic_min(cells + firstBound + 2 * (dimensions * node + a), boundOf(x));
        atomic_min(cells + firstBound + 2 * (dimensions * node + a) + 1, boundOf(-x));
    }
}

// Counts each row into its cell. `ranks` says which of the cell's rows it is.
__kernel void countCells(int count, __global const uchar* state, __global const u64* columns, int firstAxis,
                         int dimensions, __global const TypeIndex* indices, int type, __global int* cells,
                         __global int* places, __global int* ranks) {
    if (ITEM >= count) return;
    const bool tree = indices[type].structure == W_KD_TREE;
    int cell = tree ? places[ITEM] - indices[type].leaves : 0;
    for (int a = 0; a < dimensions && !tree; ++a) {
        const GridAxis axis = indices[type].axes[a];
        cell += cellOf(axis, COLUMN(const real, state, firstAxis + a)[ITEM]) * axis.stride;
    }
    places[ITEM] = cell;
    ranks[ITEM] = atomic_inc(cells + cell);
}

// Counts each row into the byte of its cell of a lattice.
__kernel void countOnLattice(int count, __global const uchar* state, __global const u64* columns, int firstAxis,
                             int dimensions, int width, int height, __global int* cells, int firstCount) {
    if (ITEM >= count) return;
    int cell = 0;
    for (int a = 0; a < dimensions; ++a)
        cell += (int)COLUMN(const real, state, firstAxis + a)[ITEM] * (a == 0 ? 1 : a == 1 ? width : width * height);
    volatile __global u32* const bytes = (__global u32*)cells + firstCount + cell / 4;
#ifdef __ENDIAN_LITTLE__
    const int shift = 8 * (cell % 4);
#else
    const int shift = 24 - 8 * (cell % 4);
#endif
    for (u32 old = 0, met; (old >> shift & 0xFF) < W_CROWDED; old = met)
        if ((met = atomic_cmpxchg(bytes, old, old + (1U << shift))) == old) return;
}

// After the prefix sum over `cells`, turns each row's cell into its new row.
__kernel void placeByCell(int count, __global const int* cells, __global int* places, __global const int* ranks) {
    if (ITEM < count) places[ITEM] = cells[places[ITEM]] + ranks[ITEM];
}

// After the prefix sum over `kept`, gives each survivor its new row.
__kernel void placeSurvivors(int count, int base, __global const int* kept, __global int* places) {
    if (ITEM < count) places[ITEM] = kept[base + ITEM + 1] > kept[base + ITEM] ? kept[base + ITEM] - kept[base] : -1;
}

__kernel void moveRows(int count, __global const uchar* from, __global uchar* to, __global const u64* columns,
                       __global const int* widths, int firstColumn, int endColumn, __global const int* places) {
    if (ITEM >= count || places[ITEM] < 0) return;
    const int place = places[ITEM];
    for (int column = firstColumn; column < endColumn; ++column) {
        if (widths[column] == 8)
            COLUMN(u64, to, column)[place] = COLUMN(const u64, from, column)[ITEM];
        else
            COLUMN(u32, to, column)[place] = COLUMN(const u32, from, column)[ITEM];
    }
}

// The lowest 64-bit ticket wins, found with 32-bit atomics in three rounds: high halves, low halves, then the award.
__kernel void contest(int count, int turn, __global const uchar* state, __global const u64* columns, int idColumn,
                      int type, int base, i64 stepKey, int ordered, __global int* targets, int won,
                      __global u32* claims, int slots) {
    if (ITEM >= count || targets[base + ITEM] < 0) return;
    const u64 ticket = contestTicket((u64)stepKey, ordered != 0, type, COLUMN(const u64, state, idColumn)[ITEM],
                                     targets[base + ITEM] % 2);
    // One who asks for a pair must also win itself.
    const int wanted = targets[base + ITEM] / 2, prizes = wanted < slots ? 1 : 2;
    bool winsAll = true;
    for (int prize = 0; prize < prizes; ++prize) {
        __global u32* claim = claims + 2 * (size_t)(prize == 0 ? wanted : slots + base + ITEM);
        if (turn == 0) atomic_min(claim, (u32)(ticket >> 32));
        if (turn == 1 && claim[0] == (u32)(ticket >> 32)) atomic_min(claim + 1, (u32)ticket);
        winsAll = winsAll && turn == 2 && claim[0] == (u32)(ticket >> 32) && claim[1] == (u32)ticket;
    }
    if (winsAll) targets[base + ITEM] = won;
}

__kernel void markSurvivors(int room, int living, int type, int base, __global const int* status,
                            __global const int* fates, int hasContests, __global const u32* claims,
                            __global int* kept) {
    if (ITEM >= room) return;
    const int fate = ITEM < living + status[1 + type] ? fates[base + ITEM] : -1;
    kept[base + ITEM] = fate >= 0 && (hasContests == 0 || (claims[2 * (size_t)fate + 1] & 1) != 0) ? 1 : 0;
}

__kernel void countRules(int count, int size, int base, __global const int* rules, int ruleCount, __global int* status,
                         int place) {
    PIECE(count, size);
    for (int rule = 0; rule < ruleCount; ++rule) {
        int fired = 0;
        for (int i = first; i < end; ++i) fired += rules[base + i] == rule ? 1 : 0;
        atomic_add(status + place + rule, fired);
    }
}
