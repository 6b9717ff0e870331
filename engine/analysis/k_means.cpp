#include "analysis/k_means.h"

#include <algorithm>
#include <numeric>

#include "core/rng.h"

namespace warren {
namespace {

constexpr int mostRounds = 20;

double squaredGap(const WeightedPoint& a, const WeightedPoint& b) {
    double sum = 0;
    for (std::size_t axis = 0; axis < a.place.size(); ++axis)
        sum += (a.place[axis] - b.place[axis]) * (a.place[axis] - b.place[axis]);
    return sum;
}

// Each is drawn by its weight times its squared distance from those drawn before.
std::vector<WeightedPoint> firstCentroids(const std::vector<WeightedPoint>& points, std::size_t k, Rng rng) {
    std::vector<WeightedPoint> centroids;
    std::vector<double> gaps(points.size(), HUGE_VAL), odds(points.size());
    while (centroids.size() < k && !points.empty()) {
        for (std::size_t i = 0; i < points.size(); ++i) {
            if (!centroids.empty()) gaps[i] = std::min(gaps[i], squaredGap(points[i], centroids.back()));
            odds[i] = points[i].weight * (centroids.empty() ? 1 : gaps[i]);
        }
        std::partial_sum(odds.begin(), odds.end(), odds.begin());
        const auto drawn = std::ranges::upper_bound(odds, rng.uniform() * odds.back());
        if (drawn == odds.end()) break;
        centroids.push_back(points[static_cast<std::size_t>(drawn - odds.begin())]);
    }
    return centroids;
}

std::size_t nearestOf(const std::vector<WeightedPoint>& centroids, const WeightedPoint& point) {
    std::pair<double, std::size_t> best(HUGE_VAL, 0);
    for (std::size_t i = 0; i < centroids.size(); ++i) best = std::min(best, {squaredGap(centroids[i], point), i});
    return best.second;
}

}  // namespace

std::vector<WeightedPoint> kMeans(const std::vector<WeightedPoint>& points, std::size_t k, std::uint64_t seed) {
    std::vector<WeightedPoint> centroids = firstCentroids(points, k, Rng(seed));
    std::vector<std::size_t> labels(points.size(), SIZE_MAX);
    bool moved = !centroids.empty();
    for (int round = 0; moved && round < mostRounds; ++round) {
        moved = false;
        std::vector<WeightedPoint> sums(centroids.size(), {std::vector<double>(points[0].place.size()), 0});
        for (std::size_t i = 0; i < points.size(); ++i) {
            const std::size_t label = nearestOf(centroids, points[i]);
            moved = moved || labels[i] != label;
            WeightedPoint& sum = sums[labels[i] = label];
            sum.weight += points[i].weight;
            for (std::size_t axis = 0; axis < sum.place.size(); ++axis)
                sum.place[axis] += points[i].weight * points[i].place[axis];
        }
        std::erase_if(sums, [](const WeightedPoint& sum) { return sum.weight == 0; });
        for (WeightedPoint& sum : sums)
            for (double& along : sum.place) along /= sum.weight;
        centroids = std::move(sums);
    }
    std::ranges::stable_sort(centroids, std::greater(), &WeightedPoint::weight);
    return centroids;
}

}  // namespace warren
