// Counts neighbours in the structure `grid` without a call into the engine, which would cost more than a short walk.
// The test of distance is that of space/narrow_phase.cpp.

struct GridWalk {
    const GridAxis* axes;
    const real* places[W_DIMENSIONS];
    const real* centre;
    real squared;
    int self;
    CellRange ranges[W_DIMENSIONS];

    // The first vector is tested even if the span is empty, as a branch on that would be a coin toss.
    W_INLINE Ints countInSpan(int row, int end, Ints found) const {
        do {
            Reals total;
            for (int a = 0; a < W_DIMENSIONS; ++a) {
                const Reals offset = offsetAlong(load(places[a] + row) - centre[a], axes[a].period, axes[0].period > 0);
                total = a == 0 ? offset * offset : total + offset * offset;
            }
            const Ints rows = counting() + row;
            found -= asMask(total <= squared) & (rows < end) & (rows != self);
        } while ((row += W_WIDTH) < end);
        return found;
    }

    template <int axis>
    W_INLINE Ints countInRows(const int* starts, Ints found, bool stopsAtFirst) const {
        const int side = axes[axis].side, first = ranges[axis].first, end = first + ranges[axis].length;
        if constexpr (axis == 0) {
            for (int from = first, to = end; to > 0; from = 0, to -= side)
                found = countInSpan(starts[from], starts[to < side ? to : side], found);
        } else {
            for (int cell = first; cell < end; ++cell) {
                found = countInRows<axis - 1>(starts + (long)(cell < side ? cell : cell - side) * axes[axis].stride,
                                              found, stopsAtFirst);
                if (stopsAtFirst && ranges[axis].length > 3 && bitsOfMask(found > 0) != 0) break;
            }
        }
        return found;
    }
};

// With `stopsAtFirst`, it says only whether there are any.
W_APART int countInGrid(const warren::MatrixView& view, void* const* places, const real* centre, real squared, int self,
                        bool stopsAtFirst) {
    GridWalk walk = {(const GridAxis*)view.gridAxes, {}, centre, squared, self};
    for (int a = 0; a < W_DIMENSIONS; ++a) {
        walk.places[a] = (const real*)places[a];
        walk.ranges[a] = cellsAround(walk.axes[a], centre[a], boxReach(squared, walk.axes[a].period));
    }
    const Ints found = walk.countInRows<W_DIMENSIONS - 1>(view.starts, Ints{}, stopsAtFirst);
    if (stopsAtFirst) return bitsOfMask(found > 0) != 0;
    int count = 0;
    for (int i = 0; i < W_WIDTH; ++i) count += found[i];
    return count;
}
