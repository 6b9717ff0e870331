// Copies of a run at some of its steps, within a budget of memory.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "run/simulation.h"

namespace warren {

constexpr std::size_t defaultRewindBudget = std::size_t{512} << 20U;

struct Keyframe {
    std::shared_ptr<const Snapshot> snapshot;
    std::size_t applied = 0;  // how many entries of the log it has had
};

class Keyframes {
public:
    // It replaces any other of its step.
    void add(Keyframe keyframe);

    // Drops keyframes until the rest fit, leaving them densest near `step`. With `keepsOne`, the latest that is not
    // past that step stays whatever it costs.
    void thin(std::size_t budget, std::int32_t step, bool keepsOne);

    // Drops those past a step or an entry of the log.
    void truncate(std::int32_t step, std::size_t applied);

    // The last that is not past the step, or null.
    const Keyframe* latest(std::int32_t step) const;

    // Where a run was opened whose start may not lead there. It is outside the budget, and is never thinned.
    void setOrigin(std::optional<Keyframe> origin) { origin_ = std::move(origin); }
    const std::optional<Keyframe>& origin() const { return origin_; }

    std::size_t bytes() const { return bytes_; }

private:
    void drop(std::size_t number);

    std::vector<Keyframe> all_;  // by step
    std::optional<Keyframe> origin_;
    std::size_t bytes_ = 0;
};

}  // namespace warren
