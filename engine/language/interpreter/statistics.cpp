#include "language/interpreter/statistics.h"

#include <numeric>

#include "language/interpreter/formulas.h"

namespace warren {
namespace {

// Between two terms it is interpolated, as in R and NumPy.
double quantileOf(std::span<const double> sorted, double level) {
    const double place = level * static_cast<double>(sorted.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    const double share = place - static_cast<double>(below);
    return share == 0 ? sorted[below] : sorted[below] + share * (sorted[below + 1] - sorted[below]);
}

double deviationOf(std::span<const double> terms, double total) {
    const double mean = total / static_cast<double>(terms.size());
    double squares = 0;
    for (const double term : terms) squares += (term - mean) * (term - mean);
    return terms.front() == terms.back() ? 0 : std::sqrt(squares / static_cast<double>(terms.size()));
}

// Half the mean difference of all pairs, over the mean. It is 0 if all are equal.
double giniOf(std::span<const double> sorted, double total) {
    const auto count = static_cast<double>(sorted.size());
    double weighted = 0;
    for (std::size_t i = 0; i < sorted.size(); ++i) weighted += (2 * static_cast<double>(i) + 1 - count) * sorted[i];
    return sorted.front() == sorted.back() ? 0 : weighted / (count * total);
}

}  // namespace

std::optional<double> statisticOf(const Search& aggregate, std::vector<double> terms,
                                  std::span<const double> parameters) {
    const auto level = [&] {
        const auto [value, fault] = evaluate(aggregate.level.value(), {parameters});
        if (fault || !(value[0] >= 0 && value[0] <= 1))
            throw Fault{aggregate.level->where, "a level outside 0..1", "a quantile"};
        return value[0];
    };
    if (terms.empty()) return std::nullopt;
    for (double& term : terms) term += 0;  // turns -0 into 0
    std::ranges::sort(terms);
    const double total = std::accumulate(terms.begin(), terms.end(), 0.0);
    using enum Reduction;
    return match(
        aggregate.reduction, [&](Case<Median>) { return quantileOf(terms, 0.5); },
        [&](Case<Quantile>) { return quantileOf(terms, level()); },
        [&](Case<Deviation>) { return deviationOf(terms, total); }, [&](Case<Gini>) { return giniOf(terms, total); },
        [](Case<Nearest, Count, Any, Sum, Mean, Min, Max, Best, Random>) -> double {
            throw std::logic_error("this reduction takes one term at a time");
        });
}

std::vector<Bin> binsOf(std::span<const double> values, bool areWhole, std::size_t choices) {
    constexpr double mostBins = 40;
    if (values.empty() && choices == 0) return {};
    const auto [least, greatest] = choices > 0
                                       ? std::ranges::min_max_result<double>{0, static_cast<double>(choices - 1)}
                                       : std::ranges::minmax(values);
    // A border is a whole number of widths, and the width is 1, 2 or 5 times a power of ten.
    const double size = std::max(std::abs(least), std::abs(greatest));
    const double spread = greatest > least ? std::max(greatest / mostBins - least / mostBins, size * 1e-12)
                          : size > 0       ? size / mostBins
                                           : 1;
    int power = choices > 0 ? 0 : static_cast<int>(std::floor(std::log10(std::max(spread, areWhole ? 1 : 1e-300))));
    double digit = 1;
    const auto border = [&](double number) {
        return power < 0 ? number * digit / std::pow(10.0, -power) : number * digit * std::pow(10.0, power);
    };
    const auto binOf = [&](double value) {
        const double guess = std::floor(value / border(1));
        return value < border(guess) ? guess - 1 : value >= border(guess + 1) ? guess + 1 : guess;
    };
    while (choices == 0 && binOf(greatest) - binOf(least) >= mostBins) {
        power += digit == 5 ? 1 : 0;
        digit = digit == 1 ? 2 : digit == 2 ? 5 : 1;
    }
    const double first = binOf(least);
    std::vector<Bin> bins(static_cast<std::size_t>(binOf(greatest) - first) + 1);
    for (std::size_t bin = 0; bin < bins.size(); ++bin)
        bins[bin] = {border(first + static_cast<double>(bin)), border(first + static_cast<double>(bin) + 1)};
    for (const double value : values) ++bins[static_cast<std::size_t>(binOf(value) - first)].count;
    return bins;
}

}  // namespace warren
