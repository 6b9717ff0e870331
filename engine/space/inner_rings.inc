// The first rings of the offset table, as CPU kernels search them: the 3^n cells around a seer in up to three
// dimensions, and in two the rings beyond, as far as one word of the matrix reaches. In a crowd nearly every search
// ends here, and costs less than a call into the engine would.
//
// `cell` is the bit of the seer's cell, which touches no edge. Where `who` is false, only the place of the one found
// matters, so a tie within one cell is not broken.

typedef warren::MatrixView Matrix;

#define W_CUBE_ROWS (W_DIMENSIONS == 3 ? 9 : W_DIMENSIONS == 2 ? 3 : 1)
#define W_OWN_CELL (1U << (3 * W_CUBE_ROWS / 2))
#define W_BEYOND_CUBE 4  // the least squared distance to a cell outside it
#define W_WORD_REACH 27  // either way from the middle of the bits that one unaligned load is sure to hold

// -1 if the cube cannot be used. All matrices of a world number their cells alike.
W_FUNCTION int cubeCentre(const Matrix* matrix, const real* centre) {
    if (!W_LATTICE || W_DIMENSIONS > 3) return -1;
    int bit = Matrix::margin;
    for (int a = 0; a < W_DIMENSIONS; ++a) {
        const int place = (int)centre[a] - matrix->low[a];
        if ((u32)(place - 1) >= matrix->inner[a]) return -1;
        bit += a == 0 ? place : place * matrix->strides[a];
    }
    return bit;
}

W_FUNCTION const int* startOfCell(const Matrix* matrix, u32 bit) {
    const u64 lower = matrix->words[bit / 64] & (((u64)1 << (bit % 64)) - 1);
    return matrix->starts + matrix->before[bit / 64] + __builtin_popcountl(lower);
}

W_FUNCTION u64 bitsFrom(const Matrix* matrix, u32 bit) {
    u64 bits;
    __builtin_memcpy(&bits, (const char*)matrix->words + bit / 8, 8);
    return bits >> (bit % 8);
}

// From the seer's cell to the middle of a row of the cube.
W_FUNCTION long rowOffset(const Matrix* matrix, int row) {
    return W_DIMENSIONS == 3 ? matrix->offsets[3 * row + 1] : (row - W_CUBE_ROWS / 2) * (long)matrix->strides[1];
}

// The counts of the cube's rows, without the seer, in the three low bytes: summed, and or-ed together.
typedef struct {
    u32 sums, bits;
} CubeCounts;

W_FUNCTION CubeCounts cubeCounts(const Matrix* matrix, int cell, bool among) {
    CubeCounts all = {0, 0};
    for (int row = 0; row < W_CUBE_ROWS; ++row) {
        u32 counts;
        __builtin_memcpy(&counts, matrix->counts + cell + rowOffset(matrix, row) - 1, 4);
        counts -= among && row == W_CUBE_ROWS / 2 ? 0x100 : 0;
        all.sums += counts;
        all.bits |= counts;
    }
    all.bits &= 0xFFFFFF;
    return all;
}

// The occupied cells in reach, other than the seer's own.
W_FUNCTION u32 cellsAround(const Matrix* matrix, int cell, real squared) {
    u32 cells = 0;
    for (int row = 0; row < W_CUBE_ROWS; ++row)
        cells |= ((u32)bitsFrom(matrix, cell + (int)rowOffset(matrix, row) - 1) & 7) << (3 * row);
    if (squared < W_DIMENSIONS) cells &= matrix->within[(int)squared];
    return cells & ~W_OWN_CELL;
}

// These three take a cell that is occupied.
W_FUNCTION int firstOn(const Matrix* matrix, int cell) {
    return matrix->lists != 0 ? matrix->lists[cell].first : *startOfCell(matrix, cell);
}

W_FUNCTION int countOn(const Matrix* matrix, int cell) {
    if (matrix->lists != 0) return matrix->lists[cell].count;
    const int* const span = startOfCell(matrix, cell);
    return span[1] - span[0];
}

W_FUNCTION void breakTie(Tie* tie, const Matrix* matrix, int cell, const u64* ids, int self, u64 seerKey) {
    if (matrix->lists != 0) {
        for (int row = matrix->lists[cell].first; row >= 0; row = matrix->entries[row].after)
            *tie = brokenTie(*tie, row != self, row, seerKey, ids[row]);
        return;
    }
    const int* const span = startOfCell(matrix, cell);
    int row = span[0];
    do {
        *tie = brokenTie(*tie, self < 0 || row != self, row, seerKey, ids[row]);
    } while (++row < span[1]);
}

// Of those on the cells at these offsets from `cell`, which a set bit picks out.
__attribute__((noinline)) static int nearestOn(const Matrix* matrix, int cell, const int* offsets, u64 cells,
                                               const u64* ids, int self, u64 stepKey, u64 id) {
    const u64 seerKey = combine(stepKey, id);
    Tie tie = noTie();
    do {
        breakTie(&tie, matrix, cell + offsets[__builtin_ctzl(cells)], ids, self, seerKey);
        cells &= cells - 1;
    } while (cells != 0);
    return tie.row;
}

W_FUNCTION int pickOn(const Matrix* matrix, int cell, const int* offsets, u64 cells, bool who, const u64* ids, int self,
                      u64 stepKey, u64 id) {
    if (!who && (cells & (cells - 1)) == 0) return firstOn(matrix, cell + offsets[__builtin_ctzl(cells)]);
    return nearestOn(matrix, cell, offsets, cells, ids, self, stepKey, id);
}

W_FUNCTION int nearestInCube(const Matrix* matrix, int cell, real squared, bool who, const u64* ids, bool among,
                             int self, u64 stepKey, u64 id) {
    u32 cells = W_OWN_CELL;
    if (matrix->counts[cell] > (among ? 1 : 0)) {
        if (!who && among) return self;
    } else {
        if (cubeCounts(matrix, cell, among).bits == 0 || (cells = cellsAround(matrix, cell, squared)) == 0) return -1;
        for (int ring = W_DIMENSIONS - 1; ring > 0; --ring) {
            const u32 nearer = cells & matrix->within[ring];
            cells = nearer != 0 ? nearer : cells;
        }
    }
    return pickOn(matrix, cell, matrix->offsets, cells, who, ids, self, stepKey, id);
}

W_FUNCTION bool anyInCube(const Matrix* matrix, int cell, real squared, bool among) {
    if (squared >= W_DIMENSIONS) return cubeCounts(matrix, cell, among).bits != 0;
    return matrix->counts[cell] > (among ? 1 : 0) || cellsAround(matrix, cell, squared) != 0;
}

static int countByCells(const Matrix* matrix, int cell, real squared) {
    int count = 0;
    for (u32 cells = cellsAround(matrix, cell, squared) | (matrix->counts[cell] > 0 ? W_OWN_CELL : 0); cells != 0;
         cells &= cells - 1)
        count += countOn(matrix, cell + matrix->offsets[__builtin_ctz(cells)]);
    return count;
}

W_FUNCTION int countInCube(const Matrix* matrix, int cell, real squared, bool among) {
    if (squared >= W_DIMENSIONS) {
        const CubeCounts all = cubeCounts(matrix, cell, among);
        if ((all.bits & Matrix::crowdedBit * 0x10101) == 0)
            return W_DIMENSIONS < 3 ? all.sums * 0x10101 >> 16 & 0xFF
                                    : (all.sums & 0xFF) + (all.sums >> 8 & 0xFF) + (all.sums >> 16 & 0xFF);
    } else if (squared < 1 && matrix->counts[cell] <= Matrix::mostCounted) {
        return matrix->counts[cell] - (among ? 1 : 0);
    }
    return countByCells(matrix, cell, squared) - (among ? 1 : 0);
}

W_FUNCTION bool isClearOfEdges(const Matrix* matrix, const real* centre, int axis, int reach) {
    const int place = (int)centre[axis] - matrix->low[axis];
    return place >= reach && place + reach <= (int)matrix->inner[axis] + 1;
}

// How far nearestBeyond must look, or -1 if it cannot: it keeps clear of the edges.
W_FUNCTION int wordReach(const Matrix* matrix, const real* centre, real squared) {
    if (W_DIMENSIONS != 2 || !(squared < (W_WORD_REACH + 1) * (W_WORD_REACH + 1) - 1)) return -1;
    const int reach = (int)realRoot(squared);
    for (int a = 0; a < W_DIMENSIONS; ++a)
        if (!isClearOfEdges(matrix, centre, a, reach)) return -1;
    return reach;
}

// With nobody else in the cube. The rows above and below are read in pairs, outwards, until none can be nearer.
__attribute__((noinline)) static int nearestBeyond(const Matrix* matrix, int cell, int reach, int squared, bool who,
                                                   const u64* ids, u64 stepKey, u64 id) {
    const int stride = matrix->strides[1];
    const u64 middle = (u64)1 << reach, window = 2 * middle * middle - 1;
    u32 above = cell - reach, below = above, tied = 0;  // a bit for each pair of rows that holds one of the nearest
    u64 bits = bitsFrom(matrix, above) & window & ~middle;
    int across = 0;
    for (; bits == 0; bits = (bitsFrom(matrix, above += stride) | bitsFrom(matrix, below -= stride)) & window)
        if (++across > reach) return -1;
    for (;; bits = bitsFrom(matrix, above += stride) | bitsFrom(matrix, below -= stride)) {
        const int right = __builtin_ctzl(bits >> reach | 2 * middle), left = __builtin_clzl(bits << (63 - reach) | 1);
        const int gap = left < right ? left : right, found = gap * gap + across * across;
        tied = (found < squared ? 0 : tied) | (u32)(found <= squared) << across;
        squared = found < squared ? found : squared;
        if (++across, across * across > squared) break;
    }
    int offsets[4 * (W_WORD_REACH + 1)], count = 0;
    for (; tied != 0; tied &= tied - 1) {
        const int dy = __builtin_ctz(tied), dx = (int)__builtin_sqrtf((float)(squared - dy * dy));
        for (int corner = 0; corner < 4; ++corner) {
            offsets[count] = ((corner & 1) != 0 ? -dx : dx) + ((corner & 2) != 0 ? -dy : dy) * stride;
            const bool isTwin = ((corner & 1) != 0 && dx == 0) || ((corner & 2) != 0 && dy == 0);
            count += (matrix->counts[cell + offsets[count]] != 0) & !isTwin;
        }
    }
    return count == 0 ? -1 : pickOn(matrix, cell, offsets, ((u64)1 << count) - 1, who, ids, -1, stepKey, id);
}
