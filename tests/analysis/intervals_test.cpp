// Quantiles, confidence intervals, the end of a transient, and the filter's response.
#include "analysis/intervals.h"

#include <gtest/gtest.h>

#include <numbers>

#include "analysis/low_pass.h"
#include "analysis/transient.h"
#include "core/rng.h"

namespace warren {
namespace {

TEST(Intervals, QuantilesInterpolateBetweenTheOrderStatistics) {
    const std::vector<double> values{1, 2, 4, 8, 16};
    EXPECT_DOUBLE_EQ(quantileOf(values, 0.5), 4);
    EXPECT_DOUBLE_EQ(quantileOf(values, 0.05), 1.2);
    EXPECT_DOUBLE_EQ(quantileOf(values, 0.95), 14.4);
    EXPECT_DOUBLE_EQ(quantileOf(values, 1), 16);
}

// The extra hours of sleep in Student's "The Probable Error of a Mean", and the interval that textbooks give for them.
TEST(Intervals, TheMeanHasStudentsInterval) {
    const Estimate found = meanOf(std::vector{1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4});
    EXPECT_NEAR(found.value, 1.58, 1e-12);
    EXPECT_NEAR(found.low, 0.7001, 1e-4);
    EXPECT_NEAR(found.high, 2.4599, 1e-4);
    EXPECT_TRUE(std::isnan(meanOf(std::vector{3.0}).low));
}

TEST(Transient, EndsWhereADecayHasSunkIntoTheCycle) {
    Rng rng(1);
    std::vector<double> decaying, steady;
    for (int step = 0; step < 2000; ++step) {
        steady.push_back(std::sin(step * 2 * std::numbers::pi / 40) + 0.3 * rng.normal());
        decaying.push_back(steady.back() + 100 * std::exp(-step / 50.0));
    }
    // It is as large as the cycle at step 230.
    EXPECT_NEAR(static_cast<double>(transientOf(decaying)), 260, 70);
    EXPECT_LT(transientOf(steady), 40U);
}

TEST(LowPassGain, IsWhatTheFilterDoesToASine) {
    for (const double cutOff : {6.0, 40.0, 300.0}) {
        for (const double ratio : {0.5, 0.8, 1.0, 1.3, 3.0}) {
            std::vector<double> wave;
            for (int step = -4000; step <= 4000; ++step)
                wave.push_back(std::cos(step * 2 * std::numbers::pi / (ratio * cutOff)));
            EXPECT_NEAR(lowPassGain(ratio * cutOff, cutOff), lowPass(wave, cutOff)[4000], 1e-3)
                << cutOff << ' ' << ratio;
        }
    }
}

}  // namespace
}  // namespace warren
