// A low-pass Fourier filter for series sampled once a step. It shifts nothing in time, passes a straight line
// unchanged, and never lets the start of a series leak into its end.
#pragma once

#include <span>
#include <vector>

namespace warren {

// Oscillations of `period` samples are halved, those twice as slow are kept, and those twice as fast are removed.
// A period of 2 or less changes nothing. Gaps (NaN) are bridged by straight lines and stay gaps in the result.
std::vector<double> lowPass(std::span<const double> samples, double period);

// The share of an oscillation that the filter of this cut-off keeps.
double lowPassGain(double period, double cutOff);

// Brings `filtered`, the result for an earlier and shorter `samples`, up to date. The cost follows the period and the
// number of new samples, not the length of the series.
void extendLowPass(std::vector<double>& filtered, std::span<const double> samples, double period);

}  // namespace warren
