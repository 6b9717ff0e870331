// The part of Backend that measures whole populations, for plots, global sees and events.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "backends/backend.h"
#include "language/traversal.h"

namespace warren {
namespace {

template <class Real>
double realOf(Reduction reduction, std::int64_t extreme, std::int64_t high, std::int64_t low, std::int64_t largest,
              int terms) {
    using Maths = portable::Arithmetic<Real>;
    using Word = typename Maths::word;
    if (reduction == Reduction::Min || reduction == Reduction::Max)
        return Maths::fromOrdered(static_cast<Word>(extreme));
    const auto scale = Maths::sumScale(static_cast<Word>(largest), terms);
    const double sum = std::ldexp(static_cast<double>(high) + static_cast<double>(low) / scale.lowScale, -scale.shift);
    return reduction == Reduction::Mean ? sum / terms : sum;
}

bool followsReferences(const Search& search) {
    bool follows = false;
    forEachExpression(search, [&](const Expression& whole) {
        forEachNode(whole, [&](const Expression& node) {
            follows = follows || (node.type.is(Type::Kind::Agent) && node.op != Op::Seen);
        });
    });
    return follows;
}

}  // namespace

void Backend::Totals::add(const Totals& other) {
    count += other.count;
    least = std::min(least, other.least);
    greatest = std::max(greatest, other.greatest);
    high = static_cast<std::int64_t>(static_cast<std::uint64_t>(high) + static_cast<std::uint64_t>(other.high));
    low += other.low;
}

Globals::Measure Backend::measurer(std::int32_t step) {
    return [this, step](std::size_t number, bool strict) { return aggregate(number, step, strict); };
}

std::vector<double> Backend::plots(std::int32_t number) { return globals_.plots(inputs_, number, measurer(number)); }

double Backend::aggregate(std::size_t number, std::int32_t step, bool strict) {
    constexpr double noValue = std::numeric_limits<double>::quiet_NaN();
    const Search& search = model_->aggregates[number];
    const std::size_t rows = counts_[search.seen];
    Totals totals{static_cast<std::int64_t>(countInAll(search.seen))};
    if (search.filter || search.term) {
        makeRoom(counts_, counts_, step);
        if (followsReferences(search)) link();
        launch({Job::Measure, number}, 0, rows, {});
        const std::uint32_t site = fault();
        if (site != noFault && !strict) return noValue;
        requireNoFault(site, fmt::format("in step {}", step + 1));
        totals = tally(rows, {});
    }
    if (!search.term)
        return static_cast<double>(search.reduction == Reduction::Any ? std::min<std::int64_t>(totals.count, 1)
                                                                      : totals.count);
    if (totals.count == 0) return strict || search.reduction == Reduction::Sum ? 0 : noValue;
    const std::int64_t extreme = search.reduction == Reduction::Min ? totals.least : totals.greatest;
    if (search.term->type == intType)
        return static_cast<double>(search.reduction == Reduction::Sum ? totals.high : extreme);

    const Scaling scaling{std::max(-totals.least, totals.greatest), static_cast<std::int32_t>(totals.count)};
    if (search.reduction == Reduction::Sum || search.reduction == Reduction::Mean) totals = tally(rows, scaling);
    const auto value = precision_ == Precision::Double ? realOf<double> : realOf<float>;
    return value(search.reduction, extreme, totals.high, totals.low, scaling.largest, scaling.terms);
}

}  // namespace warren
