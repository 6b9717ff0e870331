// A uniform grid whose cells are numbered along a Z-order curve, so that points that are near along any axis are mostly
// near in memory too.
#include <algorithm>
#include <bit>

#include "space/catalogue.h"
#include "space/counting_sort.h"
#include "space/grid_shape.h"

namespace warren {
namespace {

template <class Real, std::size_t dimensions>
class ZGrid final : public Structure<Real> {
public:
    void outline(std::vector<Bounds>& partitions) const override {
        for (std::size_t cell = 0; cell < shape_.cells; ++cell) {
            std::int32_t code = 0;
            for (std::size_t axis = 0; axis < dimensions; ++axis) code |= spread_[axis][shape_.along(cell, axis)];
            if (starts_.data()[code + 1] > starts_.data()[code]) partitions.push_back(shape_.boxOf(cell));
        }
    }

private:
    using Cells = GridCells<Real>;
    using Ranges = std::array<typename Cells::CellRange, dimensions>;

    // The axes take turns to give a bit to the code, until each has none left. Returns the number of codes.
    std::size_t interleave() {
        for (std::size_t axis = 0; axis < dimensions; ++axis)
            spread_[axis].assign(static_cast<std::size_t>(shape_.axes[axis].side), 0);
        std::int32_t next = 1;
        for (std::size_t bit = 1; bit < shape_.cells; bit *= 2) {
            for (std::vector<std::int32_t>& codes : spread_) {
                if (bit >= codes.size()) continue;
                for (std::size_t cell = bit; cell < codes.size(); ++cell) codes[cell] |= (cell & bit) != 0 ? next : 0;
                next *= 2;
            }
        }
        return static_cast<std::size_t>(next);
    }

    void arrange(std::vector<std::int32_t>& order) override {
        const Points<Real>& points = this->points_;
        codeOfRow_.assign(static_cast<std::size_t>(points.count), 0);
        shape_ = GridShape<Real>(this->requirement_, boundsOf(points, this->requirement_.world), codeOfRow_.size(), 1);
        this->firstRadius_ = shape_.width;
        const std::size_t codes = interleave();
        for (std::size_t axis = 0; axis < dimensions; ++axis)
            for (std::size_t row = 0; row < codeOfRow_.size(); ++row)
                codeOfRow_[row] |= spread_[axis].data()[Cells::cellOf(shape_.axes[axis], points.axes[axis][row])];
        sortByCell(codeOfRow_, codes, starts_, order);
    }

    void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const override {
        Ranges ranges;
        for (std::size_t axis = 0; axis < dimensions; ++axis)
            ranges[axis] = Cells::cellsAround(shape_.axes[axis], probe.centre[axis], this->reachAlong(probe, axis));
        addCells<dimensions>(ranges, 0, candidates);
    }

    template <std::size_t axes>
    void addCells(const Ranges& ranges, std::int32_t code, std::vector<Span>& candidates) const {
        if constexpr (axes == 0) {
            addSpan(candidates, {starts_.data()[code], starts_.data()[code + 1]});
        } else {
            const int side = shape_.axes[axes - 1].side;
            const auto [first, length] = ranges[axes - 1];
            for (int cell = first; cell < first + length; ++cell)
                addCells<axes - 1>(ranges, code | spread_[axes - 1].data()[cell < side ? cell : cell - side],
                                   candidates);
        }
    }

    GridShape<Real> shape_;
    std::array<std::vector<std::int32_t>, dimensions> spread_;  // each cell's bits of the code
    std::vector<std::int32_t> codeOfRow_, starts_;
};

}  // namespace

StructureKind zGridKind() { return {"z-grid", "A uniform grid stored along a Z-order curve.", makersOf<ZGrid>()}; }

}  // namespace warren
