// A uniform grid. Points are sorted by cell in row-major order, so each row of cells in a search is one span.
#include "space/catalogue.h"
#include "space/counting_sort.h"
#include "space/grid_shape.h"

namespace warren {
namespace {

template <class Real, std::size_t dimensions>
class Grid final : public Structure<Real> {
public:
    void outline(std::vector<Bounds>& partitions) const override {
        for (std::size_t cell = 0; cell < shape_.cells; ++cell)
            if (starts_[cell + 1] > starts_[cell]) partitions.push_back(shape_.boxOf(cell));
    }

    MatrixView view() const override { return {.starts = starts_.data(), .gridAxes = shape_.axes.data()}; }

private:
    using Cells = GridCells<Real>;
    using Ranges = std::array<typename Cells::CellRange, dimensions>;

    void arrange(std::vector<std::int32_t>& order) override {
        const Points<Real>& points = this->points_;
        cellOfRow_.assign(static_cast<std::size_t>(points.count), 0);
        shape_ = GridShape<Real>(this->requirement_, boundsOf(points, this->requirement_.world), cellOfRow_.size());
        this->firstRadius_ = shape_.width;
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            const auto cells = shape_.axes[axis];
            for (std::size_t row = 0; row < cellOfRow_.size(); ++row)
                cellOfRow_[row] += Cells::cellOf(cells, points.axes[axis][row]) * cells.stride;
        }
        sortByCell(cellOfRow_, shape_.cells, starts_, order);
    }

    void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const override {
        Ranges ranges;
        for (std::size_t axis = 0; axis < dimensions; ++axis)
            ranges[axis] = Cells::cellsAround(shape_.axes[axis], probe.centre[axis], this->reachAlong(probe, axis));
        addRows<dimensions - 1>(ranges, starts_.data(), candidates);
    }

    template <std::size_t axis>
    void addRows(const Ranges& ranges, const std::int32_t* starts, std::vector<Span>& candidates) const {
        const int side = shape_.axes[axis].side;
        const int end = ranges[axis].first + ranges[axis].length;
        if constexpr (axis == 0) {
            candidates.push_back({starts[ranges[0].first], starts[std::min(end, side)]});
            if (end > side) candidates.push_back({starts[0], starts[end - side]});
        } else {
            const std::ptrdiff_t stride = shape_.axes[axis].stride;
            for (int cell = ranges[axis].first; cell < end; ++cell)
                addRows<axis - 1>(ranges, starts + (cell < side ? cell : cell - side) * stride, candidates);
        }
    }

    GridShape<Real> shape_;
    std::vector<std::int32_t> cellOfRow_, starts_;
};

}  // namespace

StructureKind gridKind() {
    return {"grid", "Sorts agents into uniform cells about one radius wide.", makersOf<Grid>()};
}

}  // namespace warren
