#include "space/tile.h"

#include <cmath>
#include <limits>
#include <utility>

namespace warren {
namespace {

constexpr std::int32_t largestGroup = 48;

// Where few are in reach, a group may spread until its tile is about this long: any shorter costs as much to test.
constexpr std::int32_t shortTile = 56;

// After a tile that served fewer than this, so many seers search on their own.
constexpr std::int32_t fewestUses = 2, rest = 6;

}  // namespace

template <class Real>
void Tile<Real>::regroup(const Structure<Real>& structure, const Probe<Real>& probe, const Seers& seers,
                         Found<Real>& found) {
    const bool wasted = phase_ != nullptr && uses_ < fewestUses && end_ > 0;
    phase_ = nullptr;
    uses_ = 0;
    begin_ = seers.row;
    end_ = seers.row + rest;
    if (wasted) return;

    const World& world = structure.world();
    std::array<Real, maxDimensions> reach{}, low{}, high{};
    std::int32_t end = std::min(seers.end, seers.row + largestGroup);
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        reach[axis] = structure.reachAlong(probe, axis);
        const Real* const places = seers.axes[axis];
        const Real longest = (axis == 0 ? stretch_ : Real(1.1)) * reach[axis];
        Real least = places[seers.row], greatest = least;
        std::int32_t row = seers.row + 1;
        for (; row < end; ++row) {
            const Real lower = std::min(least, places[row]), higher = std::max(greatest, places[row]);
            if (higher - lower > longest) break;
            least = lower;
            greatest = higher;
        }
        // The box may stay wider than the group along the earlier axes.
        end = row;
        low[axis] = least;
        high[axis] = greatest;
    }
    if (end - seers.row < fewestUses) {
        stretch_ = std::min<Real>(stretch_ * Real(1.25), 16);
        end_ = seers.row + 1;
        return;
    }

    // Every length has an allowance for rounding, which can only add candidates.
    constexpr Real slack = 16 * std::numeric_limits<Real>::epsilon();
    std::array<Real, maxDimensions> middle{}, half{}, box{};
    Real squared = 0;
    bool crossesSeam = false;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        const auto period = static_cast<Real>(world.edge == Edge::Wrap ? world.extent[axis] : 0);
        middle[axis] = world.lattice ? std::floor((low[axis] + high[axis]) / 2) : (low[axis] + high[axis]) / 2;
        half[axis] = std::max(high[axis] - middle[axis], middle[axis] - low[axis]);
        half[axis] += slack * (half[axis] + reach[axis] + std::abs(middle[axis]) + period);
        box[axis] = (half[axis] + reach[axis]) * (1 + slack);
        squared += box[axis] * box[axis];
        crossesSeam =
            crossesSeam ||
            (period > 0 && (box[axis] >= std::min(middle[axis], period - middle[axis]) || 4 * box[axis] >= period));
    }
    if (!std::isfinite(squared)) return;
    structure.proposeOnly({middle.data(), squared, -1, box.data()}, found);
    std::size_t proposed = 0;
    for (const Span span : found.candidates) proposed += static_cast<std::size_t>(span.end - span.begin);
    if (std::cmp_equal(proposed, structure.points().count)) return;  // so that all-pairs stays what its name says
    if (proposed >= room_) {
        room_ = proposed + 1;
        candidates_.reserve(room_, world.dimensions, PagePlace::Tile);
    }
    structure.narrowPhase().fillTile(structure.points(), world, {middle.data(), probe.squared * (1 + slack)},
                                     half.data(), found, candidates_);

    end_ = end;
    world_ = &world;
    phase_ = crossesSeam || world.edge != Edge::Wrap ? &structure.narrowPhase()
                                                     : &NarrowPhase<Real>::of(world.dimensions, false);
    stretch_ = std::clamp<Real>(stretch_ * (candidates_.count < shortTile ? Real(1.1) : Real(0.9)), 1, 16);
}

template class Tile<float>;
template class Tile<double>;

}  // namespace warren
