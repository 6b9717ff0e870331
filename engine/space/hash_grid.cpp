// Method B of Scogings, Hawick and James: a grid over the infinite plain. A cell exists only while somebody stands in
// it, and is found through a hash table, so cells keep their size however far the agents spread.
#include <algorithm>
#include <bit>
#include <cmath>

#include "space/catalogue.h"
#include "space/counting_sort.h"
#include "space/grid_shape.h"

namespace warren {
namespace {

template <class Real, std::size_t dimensions>
class HashGrid final : public Structure<Real> {
public:
    void outline(std::vector<Bounds>& partitions) const override {
        for (const Cell& cell : cells_) {
            Bounds& box = partitions.emplace_back();
            for (std::size_t axis = 0; axis < dimensions; ++axis) {
                box.low[axis] = static_cast<double>(cell[axis]) / inverse_[axis];
                box.high[axis] = static_cast<double>(cell[axis] + 1) / inverse_[axis];
            }
        }
    }

private:
    using Cell = std::array<std::int64_t, dimensions>;
    using Ranges = std::array<std::pair<std::int64_t, std::int64_t>, dimensions>;  // first and length

    // On a torus, cells are counted on past the seam.
    std::int64_t cellOf(std::size_t axis, double x) const {
        return static_cast<std::int64_t>(std::clamp(std::floor(x * inverse_[axis]), -0x1p60, 0x1p60));
    }
    std::int64_t folded(std::size_t axis, std::int64_t cell) const {
        const std::int64_t side = sides_[axis];
        return side == 0 || (cell >= 0 && cell < side) ? cell : (cell % side + side) % side;
    }

    // The place in the table that holds the cell's number, or would.
    std::size_t placeOf(const Cell& cell) const {
        std::uint64_t hash = 0;
        for (const std::int64_t along : cell)
            hash = (std::rotl(hash, 32) + static_cast<std::uint64_t>(along)) * 0x9E3779B97F4A7C15U;
        std::size_t place = hash >> 32U & (table_.size() - 1);
        while (table_[place] >= 0 && !std::ranges::equal(cells_.data()[table_[place]], cell, std::equal_to()))
            place = (place + 1) & (table_.size() - 1);
        return place;
    }

    void arrange(std::vector<std::int32_t>& order) override {
        const Points<Real>& points = this->points_;
        const World& world = this->requirement_.world;
        cellOfRow_.resize(static_cast<std::size_t>(points.count));
        const double size = partitionSize(this->requirement_, cellOfRow_.size());
        this->firstRadius_ = static_cast<Real>(size);
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            const double extent = static_cast<Real>(world.extent[axis]);
            sides_[axis] =
                world.edge == Edge::Wrap ? static_cast<std::int64_t>(std::clamp(extent / size, 1.0, 0x1p40)) : 0;
            inverse_[axis] = sides_[axis] > 0 ? static_cast<double>(sides_[axis]) / extent : 1 / size;
        }
        table_.assign(std::bit_ceil(3 * cellOfRow_.size() + 1), -1);
        cells_.clear();
        for (std::size_t row = 0; row < cellOfRow_.size(); ++row) {
            Cell cell;
            for (std::size_t axis = 0; axis < dimensions; ++axis)
                cell[axis] = folded(axis, cellOf(axis, points.axes[axis][row]));
            std::int32_t& number = table_[placeOf(cell)];
            if (number < 0) {
                number = static_cast<std::int32_t>(cells_.size());
                cells_.push_back(cell);
            }
            cellOfRow_[row] = number;
        }
        sortByCell(cellOfRow_, cells_.size(), starts_, order);
    }

    void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const override {
        Ranges ranges;
        double covered = 1;
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            const double reach = this->reachAlong(probe, axis);
            const std::int64_t first = cellOf(axis, probe.centre[axis] - reach);
            const std::int64_t length = cellOf(axis, probe.centre[axis] + reach) - first + 1;
            ranges[axis] = {first, sides_[axis] > 0 ? std::min(length, sides_[axis]) : length};
            covered *= static_cast<double>(ranges[axis].second);
        }
        if (covered <= static_cast<double>(cells_.size())) {
            addCells<dimensions>(ranges, {}, candidates);
            return;
        }
        // Fewer cells exist than the search covers.
        for (std::size_t number = 0; number < cells_.size(); ++number) {
            bool inside = true;
            for (std::size_t axis = 0; axis < dimensions; ++axis) {
                const std::int64_t along = folded(axis, cells_[number][axis] - ranges[axis].first);
                inside = inside && along >= 0 && along < ranges[axis].second;
            }
            if (inside) addSpan(candidates, {starts_[number], starts_[number + 1]});
        }
    }

    template <std::size_t axes>
    void addCells(const Ranges& ranges, Cell cell, std::vector<Span>& candidates) const {
        if constexpr (axes == 0) {
            if (const std::int32_t number = table_[placeOf(cell)]; number >= 0)
                addSpan(candidates, {starts_.data()[number], starts_.data()[number + 1]});
        } else {
            for (std::int64_t along = 0; along < ranges[axes - 1].second; ++along) {
                cell[axes - 1] = folded(axes - 1, ranges[axes - 1].first + along);
                addCells<axes - 1>(ranges, cell, candidates);
            }
        }
    }

    std::array<double, dimensions> inverse_{};
    Cell sides_{};  // 0 unless the axis wraps
    std::vector<Cell> cells_;
    std::vector<std::int32_t> table_, cellOfRow_, starts_;
};

}  // namespace

StructureKind hashGridKind() {
    return {"hash-grid", "Cells that exist only where agents are, found by a hash: for an open plain (Method B).",
            makersOf<HashGrid>()};
}

}  // namespace warren
