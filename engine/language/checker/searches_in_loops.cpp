// The part of Scope that checks a search for agents inside a loop, or inside a reduction over a range. Such a search is
// a see, with one value for the whole step. So one that uses the counter, or draws, is spelt out for each of its
// values.
#include <fmt/format.h>

#include <algorithm>

#include "language/checker/scope.h"
#include "language/ir/rewriting.h"
#include "language/ir/traversal.h"

namespace warren {
namespace {

constexpr int mostCopies = 128;
constexpr std::size_t bytesOfCopy = 1U << 18U;  // it leaves room for about a thousand in a model

struct Interval {
    double low = -HUGE_VAL, high = HUGE_VAL;
};

Interval intervalOf(const Expression& value, const Scope& scope) {
    const auto ofParameter = [&](std::size_t number) {
        const Parameter& parameter = scope.model().parameters[number];
        return parameter.bounded ? Interval{parameter.least, parameter.greatest} : Interval{};
    };
    if (const auto* const known = value.as<ir::Constant>()) return {known->value, known->value};
    if (const auto* const named = value.as<ir::Parameter>()) return ofParameter(named->parameter);
    if (const auto* const global = value.as<ir::Global>())
        for (const auto& [parameter, kept] : scope.checking->lengths)
            if (kept == global->global) return ofParameter(parameter);
    if (const auto* const local = value.as<ir::Local>())
        for (const Scope::Binding& outer : scope.bindings)
            if (!outer.range.empty() && outer.value.as<ir::Local>()->local == local->local)
                return {intervalOf(outer.range[0], scope).low, intervalOf(outer.range[1], scope).high};
    const auto* const applied = value.as<ir::Operation>();
    if (applied == nullptr) return {};
    const Interval a = intervalOf(applied->operands.front(), scope);
    if (applied->op == Op::Negate) return {-a.high, -a.low};
    if (applied->operands.size() != 2) return {};
    const Interval b = intervalOf(applied->operands.back(), scope);
    if (applied->op == Op::Min) return {std::min(a.low, b.low), std::min(a.high, b.high)};
    if (applied->op == Op::Max) return {std::max(a.low, b.low), std::max(a.high, b.high)};
    if (applied->op == Op::Add) return {a.low + b.low, a.high + b.high};
    return applied->op == Op::Subtract ? Interval{a.low - b.high, a.high - b.low} : Interval{};
}

bool mentions(const syntax::Expression& written, const std::string& name) {
    if (written.kind == syntax::Expression::Kind::Name) return written.name.text == name;
    for (const auto* parts : {&written.operands, &written.range, &written.place, &written.level})
        if (std::ranges::any_of(*parts, [&](const syntax::Expression& part) { return mentions(part, name); }))
            return true;
    return false;
}

bool isRandom(const See& see) {
    if (!see.search) return false;
    bool draws = see.search->reduction == Reduction::Random;
    forEachNodeIn(*see.search, [&](const Expression& node) {
        const auto* const inner = node.as<ir::Reduce>();
        draws = draws || node.is<ir::Draw>() || (inner != nullptr && inner->fold->reduction == Reduction::Random);
    });
    return draws;
}

}  // namespace

Expression Scope::searchInEachTurn(const syntax::Expression& written, std::size_t counter) const {
    const Binding& turn = bindings[counter];
    const Location where = written.name.where;
    const Interval values = intervalOf(turn.value, *this);
    const bool isFew = values.high - values.low < mostCopies && std::abs(values.low) < 1e9;
    const auto inTurn = [&](double value) {
        checking->spend(bytesOfCopy, where);
        Scope spelt = *this;
        spelt.bindings[counter] = {turn.name, constant(value, intType, where), {}, false, {}, true};
        return spelt.search(written);
    };
    const std::size_t seesBefore = seer ? model().agents[*seer].sees.size() : 0;
    Expression result = inTurn(isFew ? values.low : 0);
    const Type type = result.type;
    const bool draws = seer && std::ranges::any_of(std::span(model().agents[*seer].sees).subspan(seesBefore), isRandom);
    if (type.is(Type::Kind::Unknown) || (!draws && !mentions(written, turn.name))) return result;
    if (!isFew)
        return typing().fail(
            where,
            fmt::format("this search differs for each '{}', which must then be known to have at most {} values",
                        turn.name, mostCopies),
            fmt::format("count to a constant, or to a parameter with a range, as in: for {} in min(n, 20)", turn.name));
    for (int later = 1; values.low + later <= values.high; ++later) {
        const double value = values.low + later;
        Expression isNow = operation(Op::Equal, boolType, where, turn.value, constant(value, intType));
        result = {ir::Conditional{std::move(isNow), inTurn(value), std::move(result)}, type, where};
    }
    return result;
}

}  // namespace warren
