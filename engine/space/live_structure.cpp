#include "space/live_structure.h"

#include <algorithm>
#include <utility>

#include "space/narrow_phase.h"

namespace warren {

template <class Real>
LiveStructure<Real>::LiveStructure(Structure<Real>& settled, const Points<Real>& points,
                                   const IndexRequirement& requirement, std::size_t room)
    : settled_(settled),
      settledRows_(points.count),
      shape_(requirement, boundsOf(points, requirement.world), static_cast<std::size_t>(points.count), 1),
      heads_(shape_.cells, -1),
      entries_(room) {
    std::vector<std::int32_t> unused;
    this->build(points, requirement, unused);
    this->firstRadius_ = shape_.width;
    Points<Real> frozen = points;
    for (std::size_t axis = 0; axis < requirement.world.dimensions; ++axis) {
        copy_[axis].reserve(static_cast<std::size_t>(points.count));
        std::copy_n(points.axes[axis], points.count, copy_[axis].template data<Real>());
        frozen.axes[axis] = copy_[axis].template data<Real>();
    }
    settled.attach(frozen);
}

template <class Real>
void LiveStructure<Real>::remove(std::int32_t row) {
    if (row < settledRows_) copy_[0].template data<Real>()[row] = std::numeric_limits<Real>::quiet_NaN();
    Entry* const entries = entries_.data();
    const Entry entry = std::exchange(entries[row], {});
    if (entry.cell < 0) return;
    (entry.before >= 0 ? entries[entry.before].after : heads_.data()[entry.cell]) = entry.after;
    if (entry.after >= 0) entries[entry.after].before = entry.before;
}

template <class Real>
void LiveStructure<Real>::update(std::int32_t row) {
    bool unmoved = row < settledRows_;
    std::int32_t cell = 0;
    for (std::size_t axis = 0; axis < this->requirement_.world.dimensions; ++axis) {
        const Real x = this->points_.axes[axis][row];
        unmoved = unmoved && copy_[axis].template data<Real>()[row] == x;
        cell += GridCells<Real>::cellOf(shape_.axes[axis], x) * shape_.axes[axis].stride;
    }
    if (unmoved) return;
    remove(row);
    this->points_.count = std::max(this->points_.count, row + 1);
    const std::int32_t after = std::exchange(heads_.data()[cell], row);
    entries_.data()[row] = {cell, -1, after};
    if (after >= 0) entries_.data()[after].before = row;
}

template <class Real>
void LiveStructure<Real>::gather(const Probe<Real>& probe, Found<Real>& found) const {
    settled_.gather(probe, found);
    this->proposeOnly(probe, found);
    this->narrowPhase().keepInReach(this->points_, this->requirement_.world, probe, found);
}

template <class Real>
void LiveStructure<Real>::propose(const Probe<Real>& probe, std::vector<Span>& candidates) const {
    addCells(probe, this->requirement_.world.dimensions, 0, candidates);
}

template <class Real>
void LiveStructure<Real>::addCells(const Probe<Real>& probe, std::size_t axes, std::int32_t cell,
                                   std::vector<Span>& candidates) const {
    const auto& axis = shape_.axes[axes - 1];
    const auto [first, length] =
        GridCells<Real>::cellsAround(axis, probe.centre[axes - 1], this->reachAlong(probe, axes - 1));
    for (int along = first; along < first + length; ++along) {
        const std::int32_t here = cell + (along < axis.side ? along : along - axis.side) * axis.stride;
        if (axes > 1) addCells(probe, axes - 1, here, candidates);
        for (std::int32_t row = axes > 1 ? -1 : heads_.data()[here]; row >= 0; row = entries_.data()[row].after)
            candidates.push_back({row, row + 1});
    }
}

template class LiveStructure<float>;
template class LiveStructure<double>;

}  // namespace warren
