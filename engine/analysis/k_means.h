// Lloyd's k-means on weighted points, started as in Arthur and Vassilvitskii, "k-means++".
#pragma once

#include <cstdint>
#include <vector>

namespace warren {

struct WeightedPoint {
    std::vector<double> place;
    double weight = 1;  // positive
};

// At most k centroids, each with the weight of its cluster, the heaviest first.
std::vector<WeightedPoint> kMeans(const std::vector<WeightedPoint>& points, std::size_t k, std::uint64_t seed);

}  // namespace warren
