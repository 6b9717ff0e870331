// Which parameters a result depends on: where the runs go, and what their results say.
//
// Sobol's indices use the estimators of Saltelli and others, "Variance Based Sensitivity Analysis of Model Output". The
// elementary effects are those of Morris, "Factorial Sampling Plans for Preliminary Computational Experiments", with
// the mean size of Campolongo, Cariboni and Saltelli, "An Effective Screening Design for Sensitivity Analysis of Large
// Models". Both treat the seed as one more factor, so that its share of the variance is known.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "analysis/intervals.h"

namespace warren {

// The runs come in samples, each of which is complete in itself.
struct SensitivityDesign {
    enum class Method : std::uint8_t { Sobol, Morris };
    static constexpr std::array<const char*, 2> methodNames = {"sobol", "morris"};
    static constexpr std::size_t mostFactors = 1000;

    struct Point {
        std::vector<double> shares;  // by factor, of the way through its values
        std::uint64_t seed = 0;
    };

    std::size_t runsOfSample() const { return factors + (method == Method::Sobol ? 3 : 2); }
    std::uint64_t runs() const { return samples * runsOfSample(); }
    Point pointAt(std::uint64_t number) const;

    Method method = Method::Sobol;
    std::size_t factors = 0;
    std::uint64_t samples = 0;
    std::uint64_t seed = 1;  // the first, which also chooses the points
};

struct Sensitivity {
    // Sobol: the first-order index and the total one. Morris: the mean size of the effects, their deviation, and their
    // mean, each for a change across the whole range.
    using Indices = std::vector<Estimate>;

    std::vector<Indices> factors;  // empty if too few samples are complete, or the result does not vary
    Estimate seedShare;            // of the variance: what remains when every factor is held still
    Estimate chance;               // the total index, or the mean size, of a factor that only stirs the random numbers
    std::size_t samples = 0;       // that are complete
    double mean = NAN, variance = NAN;
};

// `results` are by run. A sample is left out if one of its results is NaN. The intervals are bootstrap percentiles.
Sensitivity sensitivityOf(const SensitivityDesign& design, std::span<const double> results);

}  // namespace warren
