#include "space/occupancy.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "space/counting_sort.h"

namespace warren {

std::string Occupancy::refusalOf(const IndexRequirement& requirement) {
    const World world = requirement.matrixWorld();
    constexpr double mostCells = 0x1p30;  // 192 MB for each type that is seen
    if (!world.lattice) return "it needs a lattice, and this world is continuous";
    if (requirement.world.edge == Edge::Open && requirement.isLive)
        return "under an in-place order it needs a lattice with edges, and this world is open";
    if (world.volume() > mostCells)
        return fmt::format("it holds at most {:.0f} cells, and {} {:.0f}", mostCells,
                           requirement.world.edge == Edge::Open ? "the agents have spread over" : "this world has",
                           world.volume());
    return "";
}

template <class Real>
void Occupancy::build(const Points<Real>& points, const IndexRequirement& requirement,
                      std::vector<std::int32_t>& order) {
    const World& world = world_ = requirement.matrixWorld();
    low_ = requirement.low;

    // Plain pointers, so that the compiler need not fear that a store moves a vector.
    const auto rows = static_cast<std::size_t>(points.count);
    cellOfRow_.resize(rows);
    std::int32_t* const cells = cellOfRow_.data();
    std::int32_t stride = 1;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        const Real* const places = points.axes[axis];
        const std::int32_t low = low_[axis];
        for (std::size_t row = 0; row < rows; ++row)
            cells[row] = (axis == 0 ? 0 : cells[row]) + (static_cast<std::int32_t>(places[row]) - low) * stride;
        stride *= static_cast<std::int32_t>(world.extent[axis]);
    }

    // Neighbouring rows share a word, and each would wait for the last to be stored. So four runs go side by side.
    words_.assign(static_cast<std::size_t>(stride + 3 * margin) / 64 + 1, 0);
    const auto mark = [cells, words = words_.data()](std::size_t row) {
        const auto place = static_cast<std::uint32_t>(cells[row] + margin);
        words[place / 64] |= std::uint64_t{1} << (place % 64);
    };
    for (std::size_t row = 0; row < rows / 4; ++row)
        for (std::size_t run = 0; run < 4; ++run) mark(row + run * (rows / 4));
    for (std::size_t row = rows / 4 * 4; row < rows; ++row) mark(row);
    before_.resize(words_.size());
    std::uint32_t occupied = 0;
    for (std::size_t word = 0; word < words_.size(); ++word) {
        before_[word] = occupied;
        occupied += static_cast<std::uint32_t>(std::popcount(words_[word]));
    }
    occupied_.resize(occupied);
    if (std::ranges::is_sorted(cellOfRow_)) return noteSorted();
    for (std::int32_t& cell : cellOfRow_) {
        const std::size_t number = rank(cell);
        occupied_[number] = std::exchange(cell, static_cast<std::int32_t>(number));
    }
    sortByCell(cellOfRow_, occupied, starts_, order);
}

// Nobody has changed places since the last build, as in a phase that moves no agent of the type. Rows stay as they are.
void Occupancy::noteSorted() {
    starts_.resize(occupied_.size() + 1);
    starts_.back() = static_cast<std::int32_t>(cellOfRow_.size());
    std::size_t number = occupied_.size();
    std::int32_t later = -1;
    for (std::size_t row = cellOfRow_.size(); row-- > 0;) {
        number -= std::exchange(later, cellOfRow_[row]) != cellOfRow_[row] ? 1U : 0U;
        occupied_[number] = later;
        starts_[number] = static_cast<std::int32_t>(row);
    }
}

void Occupancy::countCells() {
    const World& world = world_;
    constexpr double mostCells = 0x1p28;
    const std::size_t bytes = world.dimensions > 3 || world.volume() > mostCells ? 0 : 64 * words_.size();
    if (counts_.size() != bytes) {
        counted_.clear();
        counts_.assign(bytes, 0);
    }
    if (bytes == 0) return;
    std::uint8_t* const counts = counts_.data() + margin;
    for (const std::int32_t cell : counted_) counts[cell] = 0;
    counted_.swap(occupied_);
    const std::int32_t* start = starts_.data();
    for (const std::int32_t cell : counted_) {
        counts[cell] = MatrixView::byteOf(start[1] - start[0]);
        ++start;
    }
}

void Occupancy::outline(std::vector<Bounds>& partitions) const {
    const World& world = world_;
    for (std::size_t word = 0; word < words_.size(); ++word) {
        for (std::uint64_t bits = words_[word]; bits != 0; bits &= bits - 1) {
            std::size_t cell = word * 64 + static_cast<std::size_t>(std::countr_zero(bits)) - margin;
            Bounds& box = partitions.emplace_back();
            for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
                const auto side = static_cast<std::size_t>(world.extent[axis]);
                box.low[axis] = static_cast<double>(cell % side) + low_[axis] - 0.5;
                box.high[axis] = box.low[axis] + 1;
                cell /= side;
            }
        }
    }
}

MatrixView Occupancy::view() const {
    if (counts_.empty()) return {};
    MatrixView view = viewOfCells(world_, low_);
    view.counts = counts_.data();
    view.words = words_.data();
    view.before = before_.data();
    view.starts = starts_.data();
    return view;
}

MatrixView viewOfCells(const World& world, const std::array<std::int32_t, maxDimensions>& low) {
    MatrixView view;
    std::size_t cube = 1;
    int stride = 1;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        view.inner[axis] = static_cast<unsigned>(std::max(0.0, world.extent[axis] - 2));
        view.strides[axis] = stride;
        view.low[axis] = low[axis];
        stride *= static_cast<int>(world.extent[axis]);
        cube *= 3;
    }
    for (std::size_t cell = 0; cell < cube; ++cell) {
        std::size_t squared = 0;
        for (std::size_t axis = 0, digits = cell; axis < world.dimensions; ++axis, digits /= 3) {
            squared += digits % 3 != 1 ? 1 : 0;
            view.offsets[cell] += (static_cast<int>(digits % 3) - 1) * view.strides[axis];
        }
        for (; squared < std::size(view.within); ++squared) view.within[squared] |= 1U << cell;
    }
    return view;
}

template void Occupancy::build(const Points<float>&, const IndexRequirement&, std::vector<std::int32_t>&);
template void Occupancy::build(const Points<double>&, const IndexRequirement&, std::vector<std::int32_t>&);

}  // namespace warren
