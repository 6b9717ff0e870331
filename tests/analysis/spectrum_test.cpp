#include "analysis/spectrum.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <random>

namespace warren::test {
namespace {

std::vector<double> wave(int samples, double period, double delay, double amplitude, double noise = 0) {
    std::mt19937 random(static_cast<unsigned>(delay + 100));
    std::uniform_real_distribution jitter(-1.0, 1.0);
    std::vector<double> values(static_cast<std::size_t>(samples));
    for (double step = 0; double& value : values) {
        value = 5000 + 3 * step + amplitude * std::sin(2 * std::numbers::pi * (step - delay) / period) +
                noise * jitter(random);
        ++step;
    }
    return values;
}

TEST(Spectrum, FindsThePeriodAndAmplitudeOfASineOnATrend) {
    for (const double period : {2.7, 17.3, 120.0, 310.0}) {
        const Spectrum::Peak peak = spectrumOf(wave(1500, period, 5, 100, 30)).dominant.value();
        EXPECT_NEAR(peak.period, period, 0.01 * period);
        EXPECT_NEAR(peak.amplitude, 100, 4);
        EXPECT_GT(peak.share, 0.9);
    }
}

TEST(Spectrum, NoiseHasOnlyAWeakPeakAndALineHasNone) {
    EXPECT_LT(spectrumOf(wave(4000, 50, 0, 0, 30)).dominant.value().share, 0.3);
    EXPECT_FALSE(spectrumOf(wave(500, 50, 0, 0)).dominant);
    EXPECT_FALSE(spectrumOf(std::vector<double>(100, std::nan(""))).dominant);
    EXPECT_TRUE(spectrumOf(std::vector<double>(7, 1)).periods.empty());
}

TEST(Spectrum, TheLagIsTheDelayOfTheFollower) {
    for (const double delay : {0.0, 12.5, 39.0, -20.0})
        EXPECT_NEAR(lagBehind(wave(900, 80, 0, 100, 20), wave(900, 80, delay, 10, 2), 80).value(), delay, 0.5);
    EXPECT_FALSE(lagBehind(wave(900, 80, 0, 100), std::vector<double>(900, 7), 80));
}

// Small Lotka-Volterra cycles have the period 2 pi / sqrt(alpha delta), and the predator is a quarter behind.
TEST(Spectrum, MeasuresLotkaVolterra) {
    constexpr double alpha = 0.1, delta = 0.05, tick = 0.001;
    std::vector<double> prey, predators;
    for (double p = 1.05, q = 1; prey.size() < 1000;) {
        prey.push_back(p);
        predators.push_back(q);
        for (int i = 0; i < 1000; ++i) {
            p += tick * alpha * p * (1 - q);
            q += tick * delta * q * (p - 1);
        }
    }
    const double period = 2 * std::numbers::pi / std::sqrt(alpha * delta);
    const double found = spectrumOf(prey).dominant.value().period;
    EXPECT_NEAR(found, period, 0.3);
    EXPECT_NEAR(lagBehind(prey, predators, found).value(), period / 4, 0.3);
}

}  // namespace
}  // namespace warren::test
