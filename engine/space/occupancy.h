// The matrix of a lattice: who stands on each cell. It keeps a bit for each cell and a span for each occupied
// one, so that it fits the cache.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "space/structure.h"

namespace warren {

// A view that has only the shape of a matrix yet. `low` is the position of its first cell.
MatrixView viewOfCells(const World& world, const std::array<std::int32_t, maxDimensions>& low);

class Occupancy {
public:
    static constexpr std::int32_t window = 56;  // bits that one unaligned load is sure to hold

    // Why a world has no matrix; empty if it has one.
    static std::string refusalOf(const IndexRequirement& requirement);

    // Cells are numbered in row-major order.
    template <class Real>
    void build(const Points<Real>& points, const IndexRequirement& requirement, std::vector<std::int32_t>& order);

    // Bit k says whether cell + k is occupied, for k up to `window`. Up to 64 cells before the first may be read.
    std::uint64_t bitsFrom(std::int32_t cell) const {
        static_assert(std::endian::native == std::endian::little);
        const auto place = static_cast<std::uint32_t>(cell + margin);
        std::uint64_t bits = 0;
        std::memcpy(&bits, reinterpret_cast<const std::byte*>(words_.data()) + place / 8, sizeof bits);
        return bits >> (place % 8);
    }

    // The rows of those on the cells from `first` up to `end`.
    Span rowsOn(std::int32_t first, std::int32_t end) const { return {starts_[rank(first)], starts_[rank(end)]}; }
    std::int32_t countOn(std::int32_t first, std::int32_t end) const {
        return starts_[rank(end)] - starts_[rank(first)];
    }
    template <class Visit>
    void forEachOn(std::int32_t first, std::int32_t end, const Visit& visit) const {
        visit(rowsOn(first, end));
    }
    template <class Visit>
    void forEachOnOccupied(std::int32_t cell, const Visit& visit) const {
        const std::size_t number = rank(cell);
        visit(Span{starts_[number], starts_[number + 1]});
    }

    // The rows of those in the box of cells that a search of `structure` reaches.
    template <std::size_t axis, class Real>
    void addBox(const Structure<Real>& structure, const Probe<Real>& probe, std::vector<Span>& candidates,
                std::int32_t slice = 0) const {
        const World& world = world_;
        const auto side = static_cast<std::int32_t>(world.extent[axis]);
        const auto reach =
            static_cast<std::int32_t>(std::min(structure.reachAlong(probe, axis), static_cast<Real>(side)));
        const auto place = static_cast<std::int32_t>(probe.centre[axis]) - low_[axis];
        const bool wrap = world.edge == Edge::Wrap;
        const std::int32_t first = wrap ? (place - reach + side) % side : std::max(0, place - reach);
        const std::int32_t end = wrap ? first + std::min(side, 2 * reach + 1) : std::min(side, place + reach + 1);
        const std::int32_t start = slice * side;
        if constexpr (axis == 0) {
            addSpan(candidates, rowsOn(start + first, start + std::min(end, side)));
            if (end > side) addSpan(candidates, rowsOn(start, start + end - side));
        } else {
            for (std::int32_t cell = first; cell < end; ++cell)
                addBox<axis - 1>(structure, probe, candidates, start + (cell < side ? cell : cell - side));
        }
    }

    // After a build, fills in the byte for each cell that a view has. A world too large for that has no view.
    void countCells();
    MatrixView view() const;

    void outline(std::vector<Bounds>& partitions) const;

private:
    static constexpr std::int32_t margin = MatrixView::margin;

    void noteSorted();

    // How many occupied cells come before this one.
    std::size_t rank(std::int32_t cell) const {
        const auto place = static_cast<std::uint32_t>(cell + margin);
        const std::uint64_t lower = words_[place / 64] & ((std::uint64_t{1} << (place % 64)) - 1);
        return before_[place / 64] + static_cast<std::size_t>(std::popcount(lower));
    }

    World world_;  // which has edges
    std::array<std::int32_t, maxDimensions> low_{};
    std::vector<std::uint64_t> words_;
    std::vector<std::uint8_t> counts_;
    std::vector<std::int32_t> occupied_, counted_;  // the cells of the last build, until they are those of counts_
    std::vector<std::uint32_t> before_;             // occupied cells before each word
    std::vector<std::int32_t> starts_, cellOfRow_;
};

}  // namespace warren
