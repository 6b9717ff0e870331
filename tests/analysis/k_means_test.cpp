#include "analysis/k_means.h"

#include "support/trial.h"

namespace warren::test {
namespace {

TEST(KMeans, FindsTheWeightedMeansOfSeparateHeapsHeaviestFirst) {
    const std::vector<WeightedPoint> points = {{{0, 0}, 1},   {{2, 0}, 3},   {{100, 50}, 5}, {{100, 52}, 5},
                                               {{-70, 9}, 1}, {{-71, 9}, 1}, {{-72, 9}, 1}};
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
        std::vector<Values> found;
        for (const auto& [place, weight] : kMeans(points, 3, seed)) found.push_back({place[0], place[1], weight});
        EXPECT_EQ(found, (std::vector<Values>{{100, 51, 10}, {1.5, 0, 4}, {-71, 9, 3}})) << seed;
    }
    EXPECT_EQ(kMeans(points, 30, 1).size(), points.size());
    EXPECT_TRUE(kMeans({}, 30, 1).empty());
}

}  // namespace
}  // namespace warren::test
