#include "analysis/regression.h"

#include <gtest/gtest.h>

#include <vector>

namespace warren::test {
namespace {

// Anscombe, "Graphs in Statistical Analysis", the first of the four sets.
TEST(Regression, GivesAnscombesFigures) {
    const std::vector<double> x{10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5},
        y{8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68};
    const LineFit fit = fitLine(x, y).value();
    EXPECT_NEAR(fit.slope, 0.5, 5e-4);
    EXPECT_NEAR(fit.intercept, 3, 5e-3);
    EXPECT_NEAR(fit.slopeError, 0.118, 5e-4);
    EXPECT_NEAR(fit.correlation, 0.816, 5e-4);
}

TEST(Regression, FindsAPowerAndRefusesWhatHasNone) {
    const std::vector<double> x{1, 4, 9, 100};
    EXPECT_NEAR(fitPower(x, std::vector<double>{2, 16, 54, 2000}).value().slope, 1.5, 1e-12);
    EXPECT_FALSE(fitPower(x, std::vector<double>{2, 16, 0, 2000}));
    EXPECT_FALSE(fitLine(std::vector<double>{3, 3, 3, 3}, x));
    EXPECT_FALSE(fitLine({}, {}));
}

}  // namespace
}  // namespace warren::test
