// The error of an approximate run, beside the exact one.
#pragma once

#include "run/series.h"

namespace warren {

// The measures of an approximate run, with each plot NAME as NAME_approximate, and NAME_exact from the exact run's
// series. `error` is the largest difference in any plot, as a share of the range that it has in the exact run.
Series compared(Series measures, const Series& exact);

// For one plot, by step; NaN where either has no value.
std::vector<double> errorsOf(std::span<const double> approximate, std::span<const double> exact);

}  // namespace warren
