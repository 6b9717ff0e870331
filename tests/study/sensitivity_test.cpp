// The designs and their estimators, on formulas whose indices are known.
#include "study/sensitivity.h"

#include <gtest/gtest.h>

#include <functional>
#include <numbers>

#include "core/rng.h"

namespace warren {
namespace {

using Formula = std::function<double(const std::vector<double>& shares, double noise)>;

std::vector<double> resultsAt(const SensitivityDesign& design, const Formula& formula) {
    std::vector<double> results;
    for (std::uint64_t run = 0; run < design.runs(); ++run) {
        const auto [shares, seed] = design.pointAt(run);
        results.push_back(formula(shares, Rng(seed).normal()));
    }
    return results;
}

void expectAbout(const Estimate& found, double truth, double tolerance) {
    EXPECT_NEAR(found.value, truth, tolerance);
    EXPECT_LE(found.low, truth + 1e-9);
    EXPECT_GE(found.high, truth - 1e-9);
}

// Ishigami's function with a = 7 and b = 0.1, and noise of variance 4, far from zero.
TEST(Sensitivity, SobolsIndicesAndTheSeedsShareAreThoseOfTheFormula) {
    constexpr double pi = std::numbers::pi;
    const SensitivityDesign design{SensitivityDesign::Method::Sobol, 3, 8192, 5};
    const Sensitivity found = sensitivityOf(
        design, resultsAt(design, [](const std::vector<double>& shares, double noise) {
            const auto x = [&](std::size_t number) { return pi * (2 * shares[number] - 1); };
            return 1e6 + std::sin(x(0)) * (1 + 0.1 * std::pow(x(2), 4)) + 7 * std::pow(std::sin(x(1)), 2) + 2 * noise;
        }));
    const double first = std::pow(1 + 0.1 * std::pow(pi, 4) / 5, 2) / 2, second = 49.0 / 8,
                 joint = 0.01 * std::pow(pi, 8) * 8 / 225, all = first + second + joint + 4;
    const std::array<std::array<double, 2>, 3> truth{{{first, first + joint}, {second, second}, {0, joint}}};
    for (std::size_t factor = 0; factor < 3; ++factor)
        for (std::size_t index = 0; index < 2; ++index)
            expectAbout(found.factors[factor][index], truth[factor][index] / all, 0.02);
    expectAbout(found.seedShare, 4 / all, 0.02);
    EXPECT_NEAR(found.variance / all, 1, 0.03);
}

TEST(Sensitivity, MorrisFindsSlopesInteractionsAndIdleFactors) {
    const SensitivityDesign design{SensitivityDesign::Method::Morris, 4, 2000, 1};
    const Sensitivity found = sensitivityOf(design, resultsAt(design, [](const std::vector<double>& x, double noise) {
                                                return -3 * x[0] + 6 * x[1] * x[2] + noise;
                                            }));
    for (std::size_t index = 0; index < 3; ++index) {
        EXPECT_NEAR(found.factors[0][index].value, (std::array{3, 0, -3}[index]), 1e-6);
        EXPECT_EQ(found.factors[3][index].value, 0);
    }
    // The effect of one is six times the level of the other, whose mean is 1/2 and whose variance is 5/36.
    expectAbout(found.factors[1][0], 3, 0.15);
    expectAbout(found.factors[2][1], std::sqrt(5), 0.1);
    const double product = 36 * (std::pow(7.0 / 18, 2) - 1.0 / 16);
    EXPECT_NEAR(found.seedShare.value, 1 / (1 + 9 * 5.0 / 36 + product), 0.02);
}

TEST(Sensitivity, ASampleWithAMissingResultIsLeftOutAndAConstantHasNoIndices) {
    const SensitivityDesign design{SensitivityDesign::Method::Sobol, 2, 64, 1};
    std::vector<double> results = resultsAt(design, [](const std::vector<double>& x, double) { return x[0]; });
    results[7] = results[8] = results[100] = NAN;
    const Sensitivity found = sensitivityOf(design, results);
    EXPECT_EQ(found.samples, 62U);
    EXPECT_NEAR(found.factors[0][1].value, 1, 0.1);
    EXPECT_EQ(found.seedShare.value, 0);
    EXPECT_TRUE(sensitivityOf(design, std::vector(design.runs(), 0.1)).factors.empty());
}

}  // namespace
}  // namespace warren
