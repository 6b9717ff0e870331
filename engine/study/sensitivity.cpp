#include "study/sensitivity.h"

#include <algorithm>
#include <boost/random/sobol.hpp>
#include <functional>
#include <numeric>

#include "core/rng.h"

namespace warren {
namespace {

using Design = SensitivityDesign;
using Sample = std::vector<double>;  // the terms that one sample gives to the sums

constexpr int resamples = 500;
constexpr double morrisLeap = 2.0 / 3;  // two of the three gaps between four levels

// The runs of a sample are A, B, A with each factor of B in turn, and A with the seed of B. The sequence is shifted
// digit by digit, which keeps it as even.
Design::Point sobolPoint(const Design& design, std::uint64_t sample, std::size_t run) {
    std::vector<std::uint64_t> digits(2 * design.factors);
    if (sample > 0) {
        boost::random::sobol sequence(digits.size());
        sequence.seed(sample - 1);  // it leaves out the origin
        sequence.generate(digits.begin(), digits.end());
    }
    Design::Point point{{}, design.seed + 2 * sample + (run == 1 || run == design.factors + 2 ? 1 : 0)};
    for (std::size_t factor = 0; factor < design.factors; ++factor) {
        const std::size_t axis = factor + (run == 1 || run == factor + 2 ? design.factors : 0);
        const std::uint64_t shifted = digits[axis] ^ portable::combine(design.seed, axis);
        point.shares.push_back(std::ldexp(static_cast<double>(shifted >> 24U), -40));
    }
    return point;
}

// A walk that moves each factor once, by two levels of four.
struct Trajectory {
    Trajectory(const Design& design, std::uint64_t sample) : levels(design.factors), order(design.factors) {
        Rng rng(portable::combine(design.seed, sample));
        std::iota(order.begin(), order.end(), 0);
        for (std::size_t factor = 0; factor < design.factors; ++factor) {
            levels[factor] = rng.below(4);
            std::swap(order[factor], order[rng.below(factor + 1)]);
        }
    }

    std::vector<std::size_t> levels, order;
};

// The runs of a sample are the points of its trajectory, and then the first again with another seed.
Design::Point morrisPoint(const Design& design, std::uint64_t sample, std::size_t run) {
    Trajectory walk(design, sample);
    const bool repeats = run > design.factors;
    for (std::size_t move = 0; move < run && !repeats; ++move) walk.levels[walk.order[move]] ^= 2U;
    Design::Point point{{}, design.seed + 2 * sample + (repeats ? 1 : 0)};
    for (const std::size_t level : walk.levels) point.shares.push_back(static_cast<double>(level) / 3);
    return point;
}

// Every index is a function of means over the samples. These are the first of them; then come those of each factor.
enum SampleTerm : std::uint8_t { Level, Square, SeedSquare, SeedSize, FirstOfFactors };

std::size_t termsOfFactor(const Design& design) { return design.method == Design::Method::Sobol ? 2 : 3; }

// `results` have had their mean taken off.
Sample termsOf(const Design& design, std::uint64_t sample, std::span<const double> results) {
    const bool isSobol = design.method == Design::Method::Sobol;
    const std::span<const double> spread = results.first(isSobol ? 2 : design.factors + 1);
    const double noise = results.back() - results[0], count = static_cast<double>(spread.size());
    Sample terms{std::accumulate(spread.begin(), spread.end(), 0.0) / count,
                 std::inner_product(spread.begin(), spread.end(), spread.begin(), 0.0) / count, noise * noise / 2,
                 std::abs(noise) / morrisLeap};
    if (isSobol) {
        for (const double mixed : results.subspan(2, design.factors))
            terms.insert(terms.end(),
                         {results[1] * (mixed - results[0]), (mixed - results[0]) * (mixed - results[0]) / 2});
        return terms;
    }
    terms.resize(FirstOfFactors + 3 * design.factors);
    const Trajectory walk(design, sample);
    for (std::size_t move = 0; move < design.factors; ++move) {
        const std::size_t factor = walk.order[move];
        const double effect =
            (results[move + 1] - results[move]) / (walk.levels[factor] < 2 ? morrisLeap : -morrisLeap);
        std::ranges::copy(std::array{std::abs(effect), effect * effect, effect}, &terms[FirstOfFactors + 3 * factor]);
    }
    return terms;
}

// In the places of the terms: the mean, the variance, the seed's share, chance, and the indices of each factor.
Sample indicesOf(const Design& design, const std::vector<Sample>& samples,
                 const std::function<std::size_t(std::size_t)>& pick) {
    const auto count = static_cast<double>(samples.size());
    Sample means(samples[0].size());
    for (std::size_t number = 0; number < samples.size(); ++number)
        std::ranges::transform(means, samples[pick(number)], means.begin(), std::plus());
    for (double& mean : means) mean /= count;
    const double variance = means[Square] -= means[Level] * means[Level];
    means[SeedSquare] /= variance;
    if (design.method == Design::Method::Sobol) {
        means[SeedSize] = means[SeedSquare];
        for (double& index : std::span(means).subspan(FirstOfFactors)) index /= variance;
        return means;
    }
    for (std::size_t first = FirstOfFactors; first < means.size(); first += 3)
        means[first + 1] =
            std::sqrt(std::max(0.0, means[first + 1] - means[first + 2] * means[first + 2]) * count / (count - 1));
    return means;
}

std::vector<Estimate> bootstrapped(const Design& design, const std::vector<Sample>& samples) {
    const Sample found = indicesOf(design, samples, std::identity());
    std::vector<std::vector<double>> draws(found.size());
    Rng rng(design.seed);
    for (int resample = 0; resample < resamples; ++resample) {
        const Sample again = indicesOf(design, samples, [&](std::size_t) { return rng.below(samples.size()); });
        for (std::size_t index = 0; index < again.size(); ++index)
            if (std::isfinite(again[index])) draws[index].push_back(again[index]);
    }
    std::vector<Estimate> estimates;
    for (std::vector<double>& values : draws) {
        std::ranges::sort(values);
        estimates.push_back({found[estimates.size()], quantileOf(values, 0.025), quantileOf(values, 0.975)});
    }
    return estimates;
}

}  // namespace

SensitivityDesign::Point SensitivityDesign::pointAt(std::uint64_t number) const {
    return (method == Method::Sobol ? sobolPoint : morrisPoint)(*this, number / runsOfSample(),
                                                                number % runsOfSample());
}

Sensitivity sensitivityOf(const SensitivityDesign& design, std::span<const double> results) {
    const auto resultsOf = [&](std::uint64_t sample) {
        return results.subspan(sample * design.runsOfSample(), design.runsOfSample());
    };
    std::vector<std::uint64_t> complete;
    std::vector<double> all;
    for (std::uint64_t sample = 0; sample < design.samples; ++sample) {
        if (!std::ranges::all_of(resultsOf(sample), [](double result) { return std::isfinite(result); })) continue;
        complete.push_back(sample);
        std::ranges::copy(resultsOf(sample), std::back_inserter(all));
    }
    Sensitivity found{{}, {}, {}, complete.size(), meanOf(all).value};
    if (complete.size() < 2) return found;
    found.variance = 0;
    if (std::ranges::min(all) == std::ranges::max(all)) return found;
    for (double& result : all) result -= found.mean;
    std::vector<Sample> samples;
    samples.reserve(complete.size());
    for (const std::uint64_t sample : complete)
        samples.push_back(termsOf(
            design, sample, std::span(all).subspan(samples.size() * design.runsOfSample(), design.runsOfSample())));
    const std::vector<Estimate> indices = bootstrapped(design, samples);
    found.variance = indices[Square].value;
    if (!(found.variance > 0)) return found;
    found.seedShare = indices[SeedSquare];
    found.chance = indices[SeedSize];
    for (std::size_t first = FirstOfFactors; first < indices.size(); first += termsOfFactor(design))
        found.factors.emplace_back(&indices[first], &indices[first] + termsOfFactor(design));
    return found;
}

}  // namespace warren
