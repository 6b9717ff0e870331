// The error of an approximate run, beside the exact one.
#pragma once

#include "run/marker.h"
#include "run/series.h"

namespace warren {

// The measures of an approximate run, with each plot NAME as NAME_approximate, and NAME_exact from the exact run's
// series. `error` is the largest difference in any plot, as a share of the range that it has in the exact run.
// `edits` are the exact run's: one of agents or of the model made the two runs one again.
Series compared(Series measures, const Series& exact, std::span<const Marker> edits = {});

// For one plot, by step; NaN where either has no value.
std::vector<double> errorsOf(std::span<const double> approximate, std::span<const double> exact);

// Both pass over gaps. The largest of none is NaN.
double totalOf(std::span<const double> values);
double largestOf(std::span<const double> values);

}  // namespace warren
