// Method D of Scogings, Hawick and James, "Tools and Techniques for Optimisation of Microscopic Artificial Life
// Simulation Models": a matrix of cells, and a table of offsets that is searched outwards and stops at the first
// occupied ring. No distance is computed. Runs of empty rings are skipped by reading whole rows of the matrix's bits.
// Kernels search the innermost rings themselves: see inner_rings.inc.
#include <algorithm>

#include "core/portable.h"
#include "space/catalogue.h"
#include "space/live_occupancy.h"
#include "space/occupancy.h"
#include "space/offset_rings.h"

namespace warren {
namespace {

using Offset = OffsetRings::Offset;

constexpr std::int32_t outside = -1;
constexpr std::int32_t noGap = 0x4000;  // longer than any offset, and its square still fits

// The search, over either kind of matrix.
template <class Real, std::size_t dimensions, class Cells>
class RingSearch : public Structure<Real> {
public:
    std::int32_t count(const Probe<Real>& probe, Found<Real>& /*found*/) const override {
        std::int32_t total = probe.self >= 0 ? -1 : 0;
        forEachRun(seerOf(probe), [&](std::int32_t first, std::int32_t end) { total += matrix_.countOn(first, end); });
        return total;
    }

    std::int32_t nearest(const Probe<Real>& probe, std::uint64_t seerKey, Found<Real>& /*found*/) const override {
        const Seer seer = seerOf(probe);
        Choice choice{this->points_.ids, seerKey, probe.self};
        if ((matrix_.bitsFrom(seer.cell) & 1U) != 0) {
            matrix_.forEachOnOccupied(seer.cell, [&](Span rows) { choice.consider(rows); });
            if (choice.tie.row >= 0) return choice.tie.row;
        }
        const std::int32_t ring = firstOccupiedRing(seer);
        if (ring <= seer.lastRing) searchRing(seer, ring, isClear(seer, rings_.roots.data()[ring]), choice);
        return choice.tie.row;
    }

protected:
    struct Seer {
        std::array<std::int32_t, dimensions> place;
        std::int32_t cell, lastRing;
    };

    // The best so far among the equally near.
    struct Choice {
        const std::uint64_t* ids;
        std::uint64_t seerKey;
        std::int32_t self;
        portable::Tie tie = portable::noTie();

        void consider(Span rows) {
            if (rows.begin == self && rows.end == self + 1) return;
            for (std::int32_t other = rows.begin; other < rows.end; ++other)
                tie = portable::brokenTie(tie, other != self, other, seerKey, ids[other]);
        }
    };

    void fitRings() {
        IndexRequirement wanted = this->requirement_;
        wanted.world = wanted.matrixWorld();
        wanted.low = {};
        if (rings_.offsets.empty() || tabled_ != wanted) rings_ = OffsetRings(tabled_ = wanted);
        wrap_ = tabled_.world.edge == Edge::Wrap;
    }

    void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const override {
        forEachRun(seerOf(probe), [&](std::int32_t first, std::int32_t end) {
            matrix_.forEachOn(first, end, [&](Span rows) { addSpan(candidates, rows); });
        });
    }

    Seer seerOf(const Probe<Real>& probe) const {
        Seer seer{{}, 0, static_cast<std::int32_t>(std::min(probe.squared, static_cast<Real>(rings_.lastRing)))};
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            seer.place[axis] = static_cast<std::int32_t>(probe.centre[axis]) - this->requirement_.low[axis];
            seer.cell += seer.place[axis] * rings_.strides[axis];
        }
        return seer;
    }

    // Whether no edge lies within `reach` cells.
    bool isClear(const Seer& seer, std::int32_t reach) const {
        bool clear = true;
        for (std::size_t axis = 0; axis < dimensions; ++axis)
            clear &= (seer.place[axis] >= reach) & (seer.place[axis] + reach < rings_.sides[axis]);
        return clear;
    }

    std::int32_t cellAt(const Seer& seer, const Offset& offset, bool clear) const {
        if (clear) return seer.cell + offset.cells;
        std::int32_t cell = 0;
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            const std::int32_t side = rings_.sides[axis];
            const std::int32_t place = seer.place[axis] + offset.along[axis];
            if (!wrap_ && (place < 0 || place >= side)) return outside;
            cell += (place < 0 ? place + side : place >= side ? place - side : place) * rings_.strides[axis];
        }
        return cell;
    }

    // The bits are collected first, because a branch on each cell would be a coin toss.
    void searchRing(const Seer& seer, std::int32_t squared, bool clear, Choice& choice) const {
        const std::span<const Offset> ring = rings_.ring(squared);
        for (std::size_t first = 0; first < ring.size(); first += 64) {
            std::uint64_t occupied = 0;
            for (std::size_t k = std::min(ring.size(), first + 64); k-- > first;)
                occupied = occupied * 2 + (matrix_.bitsFrom(cellAt(seer, ring[k], clear)) & 1U);
            for (; occupied != 0; occupied &= occupied - 1) {
                const Offset& offset = ring[first + static_cast<std::size_t>(std::countr_zero(occupied))];
                matrix_.forEachOnOccupied(cellAt(seer, offset, clear), [&](Span rows) { choice.consider(rows); });
            }
        }
    }

    // Hands `visit` the first and the end of each run of cells in reach.
    template <class Visit>
    void forEachRun(const Seer& seer, const Visit& visit) const {
        const std::int32_t side = rings_.sides[0];
        const std::int32_t x = seer.place[0];
        const bool clear = isClear(seer, rings_.roots.data()[seer.lastRing]);
        for (const Offset& row : rings_.rows) {
            if (row.squared > seer.lastRing) break;
            const std::int32_t middle = cellAt(seer, row, clear);
            const std::int32_t reach = rings_.roots.data()[seer.lastRing - row.squared];
            if (clear) visit(middle - reach, middle + reach + 1);
            if (clear || middle == outside) continue;
            const std::int32_t start = middle - x;
            const std::int32_t first = x - (wrap_ ? std::min(reach, (side - 1) / 2) : reach);
            const std::int32_t end = x + 1 + (wrap_ ? std::min(reach, side / 2) : reach);
            visit(start + std::max(first, 0), start + std::min(end, side));
            if (wrap_ && first < 0) visit(start + side + first, start + side);
            if (wrap_ && end > side) visit(start, start + end - side);
        }
    }

    // How far from `cell` the first occupied cell lies, upwards or downwards, if that is at most `limit`.
    template <bool upwards>
    std::int32_t gapFrom(std::int32_t cell, std::int32_t limit) const {
        constexpr std::int32_t window = Occupancy::window;
        for (std::int32_t done = 0;; done += window) {
            const int gap = upwards ? std::countr_zero(matrix_.bitsFrom(cell + done) | std::uint64_t{1} << window)
                                    : std::countl_zero(matrix_.bitsFrom(cell - done - window + 1) << (64 - window) |
                                                       std::uint64_t{1} << (63 - window));
            if (done + window > limit || gap < window) return done + gap <= limit ? done + gap : noGap;
        }
    }

    // The least distance along a row from `middle` to an occupied cell, leaving out the first `skipped` either way.
    std::int32_t gapInRow(std::int32_t middle, std::int32_t x, std::int32_t reach, std::int32_t skipped) const {
        const std::int32_t side = rings_.sides[0];
        const std::int32_t right = side - 1 - x;
        std::int32_t gap = skipped + std::min(gapFrom<true>(middle + skipped, std::min(reach, right) - skipped),
                                              gapFrom<false>(middle - skipped, std::min(reach, x) - skipped));
        if (!wrap_) return gap;
        reach = std::min(reach, side / 2);
        if (reach > right) gap = std::min(gap, right + 1 + gapFrom<true>(middle - x, reach - right - 1));
        if (reach > x) gap = std::min(gap, x + 1 + gapFrom<false>(middle + right, reach - x - 1));
        return gap;
    }

    // The same from a single load, where no edge is in reach. With nobody in reach it gives some greater distance.
    std::int32_t gapInWord(std::int32_t middle, std::int32_t reach, bool ownRow) const {
        const auto shift = static_cast<unsigned>(reach);
        const std::uint64_t bits = matrix_.bitsFrom(middle - reach) & ~(std::uint64_t{ownRow} << shift);
        return std::min(std::countr_zero(bits >> shift | std::uint64_t{2} << shift),
                        std::countl_zero(bits << (63 - shift) | 1U));
    }

    // Past the last ring if no cell but the seer's own is occupied.
    std::int32_t firstOccupiedRing(const Seer& seer) const {
        const std::int32_t reach = rings_.roots.data()[seer.lastRing];
        const bool clear = isClear(seer, reach);
        std::int32_t best = seer.lastRing + 1;
        const bool inOneWord = clear && reach < Occupancy::window / 2;
        for (const Offset& row : rings_.rows) {
            if (row.squared >= best) break;
            if (inOneWord) {
                const std::int32_t gap = gapInWord(seer.cell + row.cells, reach, row.squared == 0);
                best = std::min(best, row.squared + gap * gap);
                continue;
            }
            const std::int32_t middle = cellAt(seer, row, clear);
            if (middle == outside) continue;
            const std::int32_t gap = gapInRow(middle, seer.place[0], reach, row.squared == 0 ? 1 : 0);
            best = std::min(best, row.squared + gap * gap);
        }
        return best;
    }

    IndexRequirement tabled_;
    bool wrap_ = false;
    OffsetRings rings_;
    Cells matrix_;
};

template <class Real, std::size_t dimensions>
class LiveOffsetTable final : public RingSearch<Real, dimensions, LiveOccupancy> {
public:
    void follow(const Structure<Real>& built, std::size_t room) {
        std::vector<std::int32_t> unused;
        this->build(built.points(), built.requirement(), unused);
        this->matrix_.reset(static_cast<std::size_t>(built.world().volume()), room);
        for (std::int32_t row = 0; row < built.points().count; ++row) update(row);
    }

    void update(std::int32_t row) override {
        std::int32_t cell = 0;
        for (std::size_t axis = 0; axis < dimensions; ++axis)
            cell += static_cast<std::int32_t>(this->points_.axes[axis][row]) * this->rings_.strides[axis];
        this->matrix_.move(row, cell);
        this->points_.count = std::max(this->points_.count, row + 1);
    }
    MatrixView view() const override {
        return dimensions > 3 ? MatrixView() : this->matrix_.view(viewOfCells(this->world(), {}));
    }
    void remove(std::int32_t row) override { this->matrix_.move(row, -1); }
    void expect(std::int32_t later, std::int32_t soon) const override {
        this->matrix_.expect(later, soon, this->rings_.strides[1]);
    }

private:
    void arrange(std::vector<std::int32_t>& /*order*/) override { this->fitRings(); }
};

template <class Real, std::size_t dimensions>
class OffsetTable final : public RingSearch<Real, dimensions, Occupancy> {
public:
    MatrixView view() const override { return this->matrix_.view(); }
    void outline(std::vector<Bounds>& partitions) const override { this->matrix_.outline(partitions); }

    Structure<Real>* followingMoves(const Structure<Real>& built, std::size_t room) override {
        if (built.world().volume() > LiveOccupancy::mostCells) return nullptr;
        live_.follow(built, room);
        return &live_;
    }

private:
    void arrange(std::vector<std::int32_t>& order) override {
        this->fitRings();
        this->matrix_.build(this->points_, this->requirement_, order);
        this->matrix_.countCells();
    }

    // A box can reach past the table, where it is that of a tile.
    void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const override {
        if (probe.box != nullptr)
            this->matrix_.template addBox<dimensions - 1>(*this, probe, candidates);
        else
            RingSearch<Real, dimensions, Occupancy>::propose(probe, candidates);
    }

    LiveOffsetTable<Real, dimensions> live_;
};

std::string refusal(const IndexRequirement& requirement) {
    const std::string noMatrix = Occupancy::refusalOf(requirement);
    IndexRequirement widest = requirement;
    if (widest.world.edge == Edge::Open) widest.world.extent.fill(maxLatticeSide);
    return noMatrix.empty() ? OffsetRings::refusalOf(widest) : noMatrix;
}

}  // namespace

StructureKind offsetTableKind() {
    return {"offset-table", "On a lattice, looks outwards through a table of offsets sorted by distance (Method D).",
            makersOf<OffsetTable>(), refusal, true};
}

}  // namespace warren
