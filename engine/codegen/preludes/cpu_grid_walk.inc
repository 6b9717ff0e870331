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
    template <bool wraps>
    W_INLINE Ints countInSpan(int row, int end, Ints found) const {
        do {
            Reals total;
            for (int a = 0; a < W_DIMENSIONS; ++a) {
                const Reals offset = offsetAlong(load(places[a] + row) - centre[a], axes[a].period, wraps);
                total = a == 0 ? offset * offset : total + offset * offset;
            }
            const Ints rows = counting() + row;
            found -= asMask(total <= squared) & (rows < end) & (rows != self);
        } while ((row += W_WIDTH) < end);
        return found;
    }

    template <int axis, bool wraps>
    W_INLINE Ints countInRows(const int* starts, Ints found, bool stopsAtFirst) const {
        const int side = axes[axis].side, first = ranges[axis].first, end = first + ranges[axis].length;
        if constexpr (axis == 0 && !wraps) {
            found = countInSpan<wraps>(starts[first], starts[end], found);
        } else if constexpr (axis == 0) {
            for (int from = first, to = end; to > 0; from = 0, to -= side)
                found = countInSpan<wraps>(starts[from], starts[to < side ? to : side], found);
        } else {
            for (int cell = first; cell < end; ++cell) {
                found = countInRows<axis - 1, wraps>(
                    starts + (long)(!wraps || cell < side ? cell : cell - side) * axes[axis].stride, found,
                    stopsAtFirst);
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
    bool wraps = false;
    for (int a = 0; a < W_DIMENSIONS; ++a) {
        const GridAxis& axis = walk.axes[a];
        const CellRange range = walk.ranges[a] = cellsAround(axis, centre[a], boxReach(squared, axis.period));
        walk.places[a] = (const real*)places[a];
        // In a box that is short of half the way round, no offset is shorter the other way.
        wraps |= (axis.period > 0) & ((range.first + range.length > axis.side) | (2 * range.length + 2 > axis.side));
    }
    const Ints found = wraps ? walk.countInRows<W_DIMENSIONS - 1, true>(view.starts, Ints{}, stopsAtFirst)
                             : walk.countInRows<W_DIMENSIONS - 1, false>(view.starts, Ints{}, stopsAtFirst);
    if (stopsAtFirst) return bitsOfMask(found > 0) != 0;
    int count = 0;
    for (int i = 0; i < W_WIDTH; ++i) count += found[i];
    return count;
}
