// The part of KernelBackend that measures whole populations, for plots, global sees and events.
#include <algorithm>
#include <cmath>

#include "backends/kernel_backend.h"
#include "core/portable.h"

namespace warren {
namespace {

template <class Real>
double fromOrdered(std::int64_t ordered) {
    using Maths = portable::Arithmetic<Real>;
    return Maths::fromOrdered(static_cast<typename Maths::word>(ordered));
}

template <class Real>
double fromScaled(std::int64_t high, std::int64_t low, std::int64_t largest, int terms) {
    using Maths = portable::Arithmetic<Real>;
    const auto scale = Maths::sumScale(static_cast<typename Maths::word>(largest), terms);
    return std::ldexp(static_cast<double>(high) + static_cast<double>(low) / scale.lowScale, -scale.shift);
}

}  // namespace

void KernelBackend::Totals::add(const Totals& other) {
    count += other.count;
    least = std::min(least, other.least);
    greatest = std::max(greatest, other.greatest);
    high = static_cast<std::int64_t>(static_cast<std::uint64_t>(high) + static_cast<std::uint64_t>(other.high));
    low += other.low;
}

void KernelBackend::measure(std::size_t aggregate, std::int32_t step) {
    makeRoom(counts_, counts_, step);
    if (model_->aggregateEffects[aggregate].beyond({Effect::ReadsGrid})) link();
    launch({KernelKind::Measure, aggregate}, 0, counts_[model_->aggregates[aggregate].seen], {});
    requireNoFault(fault());
}

double KernelBackend::valueOfTerm(const Search& aggregate, std::int64_t term) const {
    if (!aggregate.term.value().type.holdsReals()) return static_cast<double>(term);
    return precision_ == Precision::Double ? fromOrdered<double>(term) : fromOrdered<float>(term);
}

std::vector<double> KernelBackend::termsOf(std::size_t aggregate, std::int32_t step) {
    const Search& search = model_->aggregates[aggregate];
    measure(aggregate, step);
    std::vector<double> values;
    for (const std::int64_t term : readTerms(counts_[search.seen]))
        if (term != W_NO_TERM) values.push_back(valueOfTerm(search, term));
    return values;
}

std::optional<double> KernelBackend::aggregate(std::size_t number, std::int32_t step) {
    const Search& search = model_->aggregates[number];
    if (infoOf(search.reduction).needsAllTerms) return statisticOf(search, termsOf(number, step), inputs_.parameters);
    const std::size_t rows = counts_[search.seen];
    Totals totals{static_cast<std::int64_t>(countInAll(search.seen))};
    if (search.filter || search.term) {
        measure(number, step);
        totals = tally(rows, {});
    }
    const bool isDouble = precision_ == Precision::Double, isReal = typeOf(search) == realType;
    const auto count = static_cast<double>(totals.count);
    const auto sum = [&] {
        if (!isReal || totals.count == 0) return static_cast<double>(totals.high);
        const Scaling scaling{std::max(-totals.least, totals.greatest), static_cast<std::int32_t>(totals.count)};
        const Totals scaled = tally(rows, scaling);
        return (isDouble ? fromScaled<double> : fromScaled<float>)(scaled.high, scaled.low, scaling.largest,
                                                                   scaling.terms);
    };
    using Result = std::optional<double>;
    const auto extreme = [&](std::int64_t term) {
        return count > 0 ? Result(valueOfTerm(search, term)) : std::nullopt;
    };
    const auto never = []() -> Result { throw std::logic_error("this reduction is not tallied"); };
    return match(
        search.reduction, [&](Case<Reduction::Nearest, Reduction::Best, Reduction::Random>) { return never(); },
        [&](Statistic) { return never(); }, [&](Case<Reduction::Count>) { return Result(count); },
        [&](Case<Reduction::Any>) { return Result(std::min(count, 1.0)); },
        [&](Case<Reduction::Sum>) { return Result(sum()); },
        [&](Case<Reduction::Mean>) { return count > 0 ? Result(sum() / count) : std::nullopt; },
        [&](Case<Reduction::Min>) { return extreme(totals.least); },
        [&](Case<Reduction::Max>) { return extreme(totals.greatest); });
}

}  // namespace warren
