#include "analysis/time_warp.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

namespace warren::test {
namespace {

// Tries every pairing.
double cheapestFrom(const Track& a, const Track& b, std::size_t i, std::size_t j) {
    if (i == a.size() || j == b.size()) return INFINITY;
    const double here = std::abs(a[i][0] - b[j][0]) + std::abs(a[i][1] - b[j][1]);
    if (i + 1 == a.size() && j + 1 == b.size()) return here;
    return here +
           std::min({cheapestFrom(a, b, i + 1, j), cheapestFrom(a, b, i, j + 1), cheapestFrom(a, b, i + 1, j + 1)});
}

TEST(TimeWarp, FindsTheCheapestOfAllPairings) {
    std::mt19937 source(1);
    const auto track = [&] {
        Track rows(1 + source() % 7);
        for (std::vector<double>& row : rows)
            row = {static_cast<double>(source() % 9), static_cast<double>(source() % 9)};
        return rows;
    };
    for (int i = 0; i < 50; ++i) {
        const Track a = track(), b = track();
        EXPECT_EQ(warpedDistance(a, b), cheapestFrom(a, b, 0, 0));
    }
    EXPECT_EQ(warpedDistance({{1}, {5}, {2}}, {{1}, {1}, {5}, {5}, {5}, {2}}), 0);
}

TEST(TimeWarp, EachSegmentGrowsUntilItWouldStray) {
    std::vector<double> times;
    Track track;
    for (int step = 0; step < 200; ++step) {
        times.push_back(step + step % 3 * 0.2);
        track.push_back({std::sin(times.back() / 15), 40 * std::cos(times.back() / 9)});
    }
    const std::vector tolerances{0.05, 3.0};
    const auto fits = [&](std::size_t first, std::size_t last) {
        bool all = true;
        for (std::size_t row = first; row <= last; ++row)
            for (const std::size_t column : {0U, 1U}) {
                const double line = std::lerp(track[first][column], track[last][column],
                                              (times[row] - times[first]) / (times[last] - times[first]));
                all = all && std::abs(line - track[row][column]) <= tolerances[column];
            }
        return all;
    };
    const std::vector<std::size_t> rows = corners(times, track, tolerances);
    EXPECT_EQ(std::pair(rows.front(), rows.back()), std::pair(0UL, 199UL));
    for (std::size_t i = 1; i < rows.size(); ++i) {
        EXPECT_TRUE(fits(rows[i - 1], rows[i]));
        EXPECT_TRUE(rows[i] == 199 || !fits(rows[i - 1], rows[i] + 1));
    }
}

}  // namespace
}  // namespace warren::test
