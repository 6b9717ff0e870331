// How alike two series are in shape, whatever their pace.
#pragma once

#include <span>
#include <vector>

namespace warren {

// Some quantities at each of some moments, a row for each moment.
using Track = std::vector<std::vector<double>>;

// The rows at which a track turns: the straight lines between them stay within each column's tolerance of it. It is the
// sliding window of Keogh, Chu, Hart and Pazzani, "An Online Algorithm for Segmenting Time Series", in one pass.
std::vector<std::size_t> corners(std::span<const double> times, const Track& track, std::span<const double> tolerances);

// Dynamic time warping: the least sum of absolute differences over the pairings of rows that keep their order and leave
// none out. Neither track is empty.
double warpedDistance(const Track& first, const Track& second);

}  // namespace warren
