// Series that runs should follow, and how far a run is from them.
#pragma once

#include <array>
#include <cstdint>

#include "analysis/time_warp.h"

namespace warren {

struct TargetSeries {
    enum class Distance : std::uint8_t { Absolute, Warped };
    static constexpr std::array<const char*, 2> distanceNames = {"absolute", "dtw"};

    // `series` has a list for each column, from step 0; a run that stopped early keeps its last values. Its step
    // `runSteps` stands for the target's last if it is `stretched`, and otherwise the target's later rows are left out.
    // NaN if the run has no value where one is needed.
    double distanceTo(const std::vector<std::vector<double>>& series, std::int32_t runSteps, bool stretched) const;

    std::vector<double> steps;  // rising
    Track values;               // NaN for a gap
    Distance distance = Distance::Absolute;
    double tolerance = 0.02;  // of the segments, as a share of each column's range
};

}  // namespace warren
