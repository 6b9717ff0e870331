// Offsets, reach and edges along one axis. A squared distance is always summed from the first axis to the last.

// The shortest way round a torus. Exactly half way, the plain difference stands.
W_FUNCTION real shortestOffset(real offset, real extent) {
    const real middle = extent * W_REAL(0.5);
    return offset > middle ? offset - extent : offset < -middle ? offset + extent : offset;
}

// The greatest squared distance whose rounded root is at most `radius`, so that `within r` agrees with
// `distance <= r`. Negative when nothing is in reach.
W_FUNCTION real squaredReach(real radius) {
    if (!(radius >= 0)) return -1;
    real squared = radius * radius;
    if (!(squared < W_LARGEST)) return W_LARGEST;
    for (int i = 0; i < 2; ++i) {
        const real above = fromBits(bitsOf(squared) + 1);
        squared = realRoot(above) <= radius ? above : squared;
    }
    return squared;
}

// Half the side of a box that holds everyone in reach, however the offsets were rounded. `period` is the extent of a
// wrapping axis, and otherwise 0.
W_FUNCTION real boxReach(real squared, real period) {
    return realRoot(squared) * (1 + 8 * W_EPSILON) + period * (4 * W_EPSILON) + W_PICK(0x1p-62f, 0x1p-510);
}

W_FUNCTION real confine(real x, real extent, bool lattice, bool walls, bool wrap) {
    if (lattice) x = realRound(x);
    if (walls) {
        const real last = lattice ? extent - 1 : extent;
        x = x > 0 ? (x < last ? x : last) : 0;
    }
    if (wrap && !(x >= 0 && x < extent)) x = realModulo(x, extent);
    return x + 0;  // turns -0 into 0
}

// Along one axis, some cells in a row that hold all whose centres are in reach. On a torus they can run past an end,
// and none is there twice.
typedef struct {
    int first, size;
} CellSpan;

W_FUNCTION CellSpan cellsInReach(real centre, real radius, real cellsPerUnit, int side, bool lattice, bool walls,
                                 bool wrap) {
    const real middle = lattice ? centre : centre * cellsPerUnit - W_REAL(0.5), far = W_REAL(0x1p26);
    const real reach = lattice ? radius : radius * cellsPerUnit + 1;
    const real below = -realFloor(reach - middle), above = realFloor(middle + reach);
    int first = (int)(below > -far ? (below < far ? below : far) : -far);
    int last = (int)(above > -far ? (above < far ? above : far) : -far);
    if (wrap ? last - first >= side - 1 : walls || !lattice) {
        first = wrap || first < 0 ? 0 : first;
        last = wrap || last >= side ? side - 1 : last;
    }
    const CellSpan span = {first, radius >= 0 && last >= first ? last - first + 1 : 0};
    return span;
}
