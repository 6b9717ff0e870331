// The part of Interpreter that reduces candidates to one value.
#include <numeric>
#include <utility>

#include "core/portable.h"
#include "language/interpreter/interpreter.h"

namespace warren {

// A draw inside a reduction differs for each candidate.
void Interpreter::forEachAdmitted(const Reducing& what, const Candidates& candidates,
                                  const std::function<void(const Candidate&, const Value& term)>& visit) {
    const std::uint64_t key = context_.drawKey;
    for (std::size_t number = 0; number < candidates.size; ++number) {
        const std::optional<Candidate> each = candidates.at(number);
        if (!each) continue;
        what.enter(*each);
        context_.drawKey = portable::innerKey(key, each->id);
        if (!what.filter || holds(*what.filter))
            visit(*each, what.term ? finite(evaluate(*what.term), what.where) : Value{});
    }
    context_.drawKey = key;
}

// The greatest score wins, and of equal ones the lowest hash. For `random`, all score alike, or a draw turns each
// weight into a score.
Value Interpreter::best(const Reducing& what, const Candidates& candidates) {
    const std::uint64_t key = draw(what.site);
    Value found = scalar(what.type.is(Type::Kind::Cell) ? noCell : nobody);
    std::optional<std::pair<double, std::uint64_t>> least;
    forEachAdmitted(what, candidates, [&](const Candidate& each, const Value& term) {
        const std::uint64_t hash = portable::tieRank(key, each.id);
        double score = term[0];
        if (what.reduction == Reduction::Random && what.term) {
            if (score < 0) fail(what.where, negativeWeight);
            if (score == 0) return;
            score = numbers_.weightedScore(hash, score);
        }
        if (least && std::pair(-score, hash) >= *least) return;
        least = {-score, hash};
        found = each.value;
    });
    return found;
}

// The first that is admitted of some that are drawn is as likely to be any, and costs the same however many there are.
std::optional<Value> Interpreter::tryAtRandom(const Reducing& what, const Candidates& candidates) {
    if (what.reduction != Reduction::Random || what.term) return std::nullopt;
    const std::uint64_t key = draw(what.site, 1);
    const auto size = static_cast<int>(candidates.size);
    std::optional<Value> found;
    for (int attempt = 0; attempt < std::min(size, mostTries) && !found; ++attempt) {
        const auto drawn = static_cast<std::size_t>(
            portable::drawBelow(portable::combine(key, static_cast<std::uint64_t>(attempt)), size));
        forEachAdmitted(what, {1, [&](std::size_t) { return candidates.at(drawn); }},
                        [&](const Candidate& each, const Value&) { found = each.value; });
    }
    return found;
}

// Nothing for a mean, least or greatest of none.
std::optional<Value> Interpreter::reduce(const Reducing& what, const Candidates& candidates) {
    const Numbers result = what.isWide ? Numbers() : numbers_;
    const Type type = what.type;
    std::size_t count = 0;
    const auto eachComponent = [&](const auto& combine) {
        std::vector<std::vector<double>> terms(type.size);
        forEachAdmitted(what, candidates, [&](const Candidate&, const Value& term) {
            ++count;
            for (std::size_t axis = 0; axis < type.size; ++axis) terms[axis].push_back(term[axis]);
        });
        Value all{};
        for (std::size_t axis = 0; axis < type.size && count > 0; ++axis) all[axis] = combine(terms[axis]);
        return std::optional(type.size == 1 ? scalar(all[0]) : all);
    };
    const auto ofSome = [&](const auto& combine) {
        const std::optional<Value> all = eachComponent(combine);
        return count > 0 ? all : std::nullopt;
    };
    const auto sum = [&](std::span<const double> terms) {
        if (type.holdsReals()) return numbers_.sum(terms, what.isWide);
        if (numbers_.areGlobal()) return std::accumulate(terms.begin(), terms.end(), 0.0);
        std::int64_t total = 0;
        for (const double term : terms) total += static_cast<std::int64_t>(term);
        return what.isWide ? static_cast<double>(total) : static_cast<std::int32_t>(total);
    };
    const auto mean = [&](std::span<const double> terms) {
        return result.real(sum(terms) / result.real(static_cast<double>(count)));
    };
    using enum Reduction;
    return match(
        what.reduction, [&](Case<Count>) { return eachComponent([&](auto&) { return static_cast<double>(count); }); },
        [&](Case<Any>) { return eachComponent([](auto&) { return 1.0; }); },
        [&](Case<Sum>) { return eachComponent(sum); }, [&](Case<Mean>) { return ofSome(mean); },
        // Adding 0 turns -0 into 0, so that the order of the terms cannot choose between them.
        [&](Case<Min>) { return ofSome([](auto& terms) { return std::ranges::min(terms) + 0; }); },
        [&](Case<Max>) { return ofSome([](auto& terms) { return std::ranges::max(terms) + 0; }); },
        [&](Case<Best, Random>) { return std::optional(best(what, candidates)); },
        [](Case<Nearest, Median, Deviation, Gini, Quantile>) -> std::optional<Value> {
            throw std::logic_error("this reduction is worked out by its own function");
        });
}

}  // namespace warren
