// The candidates of a few seers that lie close together, copied side by side. Seers are stored in spatial order, so
// a run of rows can share one search of the structure, and each then tests one short unbroken list.
#pragma once

#include "space/narrow_phase.h"

namespace warren {

// A thread has one for each search whose reach is the same for all seers.
template <class Real>
class Tile {
public:
    // Who will search next: the rows of their positions from `row` up to `end`.
    struct Seers {
        const Real* const* axes;
        std::int32_t row, end;
    };

    // Before it is used for other seers, or after the structure has changed.
    void forget() { end_ = 0; }

    // As Structure::gather. The probe's centre is that of the first of the seers, whose rows mostly rise from call to
    // call.
    void gather(const Structure<Real>& structure, const Probe<Real>& probe, const Seers& seers, Found<Real>& found) {
        if (seers.row >= end_ || seers.row < begin_) regroup(structure, probe, seers, found);
        if (phase_ != nullptr)
            gather(probe.centre, probe.squared, probe.self, found);
        else
            structure.gather(probe, found);
    }

    // The short way, for a seer that it already serves. Returns how many were found.
    bool serves(std::int32_t row) const { return row < end_ && row >= begin_ && phase_ != nullptr; }
    std::int32_t gather(const Real* centre, Real squared, std::int32_t self, Found<Real>& found) {
        ++uses_;
        return phase_->keepOfTile(candidates_, *world_, found, centre, self, squared);
    }

private:
    void regroup(const Structure<Real>& structure, const Probe<Real>& probe, const Seers& seers, Found<Real>& found);

    Found<Real> candidates_;
    std::size_t room_ = 0;
    const NarrowPhase<Real>* phase_ = nullptr;  // null while these seers search one by one
    const World* world_ = nullptr;
    std::int32_t begin_ = 0, end_ = 0, uses_ = 0;
    Real stretch_ = 1;  // the longest side of a group, in reaches
};

}  // namespace warren
