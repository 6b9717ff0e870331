#include "space/occupancy.h"

#include <fmt/core.h>

#include <utility>

#include "space/counting_sort.h"

namespace warren {

std::string Occupancy::refusalOf(const World& world) {
    constexpr double mostCells = 0x1p30;  // 192 MB for each type that is seen
    if (!world.lattice) return "it needs a lattice, and this world is continuous";
    if (world.edge == Edge::Open) return "it needs a lattice with edges, and this world is open";
    if (world.volume() > mostCells)
        return fmt::format("it holds at most {:.0f} cells, and this world has {:.0f}", mostCells, world.volume());
    return "";
}

template <class Real>
void Occupancy::build(const Points<Real>& points, const World& world, std::vector<std::int32_t>& order) {
    cellOfRow_.assign(static_cast<std::size_t>(points.count), 0);
    std::int32_t stride = 1;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        for (std::size_t row = 0; row < cellOfRow_.size(); ++row)
            cellOfRow_[row] += static_cast<std::int32_t>(points.axes[axis][row]) * stride;
        stride *= static_cast<std::int32_t>(world.extent[axis]);
    }

    words_.assign(static_cast<std::size_t>(stride + 3 * margin) / 64 + 1, 0);
    for (const std::int32_t cell : cellOfRow_) {
        const auto place = static_cast<std::uint32_t>(cell + margin);
        words_[place / 64] |= std::uint64_t{1} << (place % 64);
    }
    before_.resize(words_.size());
    std::uint32_t occupied = 0;
    for (std::size_t word = 0; word < words_.size(); ++word) {
        before_[word] = occupied;
        occupied += static_cast<std::uint32_t>(std::popcount(words_[word]));
    }
    for (std::int32_t& cell : cellOfRow_) cell = static_cast<std::int32_t>(rank(cell));
    sortByCell(cellOfRow_, occupied, starts_, order);
}

void Occupancy::countCells(const World& world) {
    constexpr double mostCells = 0x1p28;
    const std::size_t words = world.dimensions > 3 || world.volume() > mostCells ? 0 : words_.size();
    if (counted_.size() != words) {
        counted_.assign(words, 0);
        counts_.assign(64 * words, 0);
    }
    const std::int32_t* start = starts_.data();
    for (std::size_t word = 0; word < words; ++word) {
        std::uint8_t* const counts = counts_.data() + 64 * word;
        if (std::exchange(counted_[word], words_[word]) != 0) std::memset(counts, 0, 64);
        for (std::uint64_t bits = words_[word]; bits != 0; bits &= bits - 1, ++start) {
            const auto count = static_cast<unsigned>(start[1] - start[0]);
            counts[std::countr_zero(bits)] =
                static_cast<std::uint8_t>(count > MatrixView::mostCounted ? MatrixView::crowded : count);
        }
    }
}

void Occupancy::outline(const World& world, std::vector<Bounds>& partitions) const {
    for (std::size_t word = 0; word < words_.size(); ++word) {
        for (std::uint64_t bits = words_[word]; bits != 0; bits &= bits - 1) {
            std::size_t cell = word * 64 + static_cast<std::size_t>(std::countr_zero(bits)) - margin;
            Bounds& box = partitions.emplace_back();
            for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
                const auto side = static_cast<std::size_t>(world.extent[axis]);
                box.low[axis] = static_cast<double>(cell % side) - 0.5;
                box.high[axis] = box.low[axis] + 1;
                cell /= side;
            }
        }
    }
}

MatrixView Occupancy::view(const World& world) const {
    if (counts_.empty()) return {};
    MatrixView view{counts_.data(), words_.data(), before_.data(), starts_.data()};
    view.origin = margin;
    std::size_t cube = 1;
    int stride = 1;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        view.inner[axis] = static_cast<unsigned>(std::max(0.0, world.extent[axis] - 2));
        view.strides[axis] = stride;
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

template void Occupancy::build(const Points<float>&, const World&, std::vector<std::int32_t>&);
template void Occupancy::build(const Points<double>&, const World&, std::vector<std::int32_t>&);

}  // namespace warren
