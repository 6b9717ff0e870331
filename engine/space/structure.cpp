#include "space/structure.h"

#include <algorithm>

#include "core/portable.h"
#include "space/narrow_phase.h"

namespace warren {

template <class Real>
void Structure<Real>::build(const Points<Real>& points, const IndexRequirement& requirement,
                            std::vector<std::int32_t>& order) {
    points_ = points;
    requirement_ = requirement;
    narrowPhase_ = &NarrowPhase<Real>::of(requirement.world.dimensions, requirement.world.edge == Edge::Wrap);
    for (std::size_t axis = 0; axis < maxDimensions; ++axis)
        periods_[axis] = static_cast<Real>(requirement.world.edge == Edge::Wrap ? requirement.world.extent[axis] : 0);
    order.clear();
    arrange(order);
}

template <class Real>
void Structure<Real>::gather(const Probe<Real>& probe, Found<Real>& found) const {
    found.count = 0;
    proposeOnly(probe, found);
    narrowPhase_->keepInReach(points_, requirement_.world, probe, found);
}

template <class Real>
std::int32_t Structure<Real>::count(const Probe<Real>& probe, Found<Real>& found) const {
    gather(probe, found);
    return found.count;
}

template <class Real>
std::int32_t Structure<Real>::nearest(const Probe<Real>& probe, std::uint64_t seerKey, Found<Real>& found) const {
    if (points_.count <= (probe.self >= 0 ? 1 : 0)) return -1;
    Probe<Real> part = probe;
    const Real first = firstRadius_ * firstRadius_;
    if (first > 0) part.squared = std::min(probe.squared, first);
    for (gather(part, found); found.count == 0 && part.squared < probe.squared; gather(part, found))
        part.squared = std::min(probe.squared, part.squared * 4);

    const auto* const rows = found.rows.data();
    portable::Tie best = portable::noTie();
    Real least = probe.squared;
    for (std::int32_t k = 0; k < found.count; ++k) {
        Real squared = 0;
        for (std::size_t axis = 0; axis < requirement_.world.dimensions; ++axis) {
            const Real offset = found.offsets[axis].data()[k];
            squared += offset * offset;
        }
        const auto row = static_cast<std::int32_t>(rows[k]);
        if (squared > least) continue;
        best = portable::brokenTie(squared == least ? best : portable::noTie(), true, row, seerKey, points_.ids[row]);
        least = squared;
    }
    return best.row;
}

template class Structure<float>;
template class Structure<double>;

}  // namespace warren
