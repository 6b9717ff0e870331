// The part of Scope that checks reductions over a range, over cells, and over the agents at a place. They are worked
// out where they stand, so they can nest and can use a `let`.
#include <fmt/format.h>

#include "core/text.h"
#include "language/checker/scope.h"
#include "language/ir/rewriting.h"

namespace warren {

bool Scope::isOverCells(const syntax::Expression& written) const {
    return written.range.empty() && written.seenType.text == "cell" && !findNamed(model().agents, "cell") &&
           !findNamed(model().grids, "cell");
}

std::vector<Expression> Scope::checkRange(std::span<const syntax::Expression> written) const {
    Expression last =
        checkAs(written.back(), intType, written.size() == 1 ? "a number of turns" : "the end of a range");
    if (written.size() == 2) return {checkAs(written[0], intType, "the start of a range"), std::move(last)};
    const Location where = last.where;
    const Expression zero = constant(0, intType, where);
    return {zero, operation(Op::Subtract, intType, where, operation(Op::Max, intType, where, std::move(last), zero),
                            constant(1, intType))};
}

std::optional<std::size_t> Scope::commonGrid(Location where) const {
    if (grid) return grid;
    std::optional<std::size_t> first;
    for (std::size_t number = 0; number < model().grids.size(); ++number)
        if (first)
            model().agreements.push_back({number, *first, where});
        else
            first = number;
    if (!first)
        typing().fail(where, "a continuous world has cells only where it has a grid",
                      "declare one, as in: grid ground = 0 { cell = 2 }");
    return first;
}

// The first grid that these read. The others must agree with it.
std::optional<std::size_t> Scope::gridRead(const std::optional<Expression>& filter,
                                           const std::optional<Expression>& term, Location where) const {
    std::set<std::size_t> read;
    for (const std::optional<Expression>* part : {&filter, &term})
        if (*part)
            forEachNode(**part, [&](const Expression& node) {
                if (const auto* const sample = node.as<ir::Sample>()) read.insert(sample->grid);
            });
    if (read.empty()) return commonGrid(where);
    for (const std::size_t other : read) model().agreements.push_back({other, *read.begin(), where});
    return *read.begin();
}

bool Scope::checkPlace(ir::Fold& fold, const syntax::Expression& written) const {
    const Location where = written.name.where;
    const auto type = findType(written.seenType);
    if (!type) return false;
    if (!seer && !grid && !inSearch) {
        typing().fail(where, "'at' cannot be used here", "agents, a grid's 'update' and searches can look up a place");
        return false;
    }
    const Occupancy wanted{*type, model().lattice ? std::nullopt : commonGrid(where)};
    std::vector<Occupancy>& all = model().occupancies;
    fold.domain = ir::Domain::AgentsAt;
    fold.member = agentType(*type);
    fold.bounds = {checkAs(written.place[0], vectorType(model().dimensions()), "what follows 'at'")};
    fold.occupancy = static_cast<std::size_t>(std::ranges::find(all, wanted) - all.begin());
    if (fold.occupancy == all.size()) all.push_back(wanted);
    return true;
}

// What the search itself asks of a cell goes into the filter, before the model's own is added.
bool Scope::checkCells(ir::Fold& fold, const syntax::Expression& written) const {
    const Location where = written.name.where;
    const Type vector = vectorType(model().dimensions());
    const bool hasRadius = written.operands[0].present();
    const std::optional<Expression> from = origin(where);
    if (!readsState() || (!from && (hasRadius || fold.reduction == Reduction::Nearest))) {
        typing().fail(where, "there is no position here to search from");
        return false;
    }
    fold.domain = ir::Domain::Cells;
    fold.member = cellType(vector.size);
    if (!from) return true;
    const Expression offset = cellMember({ir::Local{fold.local}, fold.member, where}, {"offset", where});
    if (place == Place::Cell) fold.filter = operation(Op::NotEqual, boolType, where, offset, zeroOf(vector));
    if (fold.reduction == Reduction::Nearest)
        fold.term = operation(Op::Negate, realType, where, operation(Op::Dot, realType, where, offset, offset));
    if (!hasRadius) return true;
    Expression reach = check(written.operands[0]);
    if (!reach.type.is(Type::Kind::Vector)) {
        fold.bounds = {*from, typing().convert(std::move(reach), realType, "a radius")};
        return true;
    }
    reach = typing().convert(std::move(reach), vector, "a radius");
    if (reach.type != vector) return false;
    if (contains<ir::Draw>(reach))
        typing().fail(reach.where, "a radius for each axis cannot draw here",
                      "give it a name with 'let' or 'see' first");
    checking->spend(8 * sizeOf(reach) * sizeof reach, where);
    Expression inBox = allAtMost(operation(Op::Abs, vector, where, offset), reach);
    fold.filter = fold.filter ? both(std::move(*fold.filter), std::move(inBox)) : std::move(inBox);
    fold.bounds = {*from, operation(Op::Multiply, realType, where, operation(Op::Length, realType, where, reach),
                                    constant(roundingAllowance, realType))};
    return true;
}

Expression Scope::fold(const syntax::Expression& written) const {
    const auto& [word, where] = written.name;
    const bool isRange = !written.range.empty(), overCells = isOverCells(written);
    const std::optional<Reduction> reduction = reductionNamed(word);
    if (!reduction || infoOf(*reduction).needsAllTerms || (reduction == Reduction::Nearest && !overCells))
        return typing().fail(where, fmt::format("'{}' cannot be taken over {}", word,
                                                isRange     ? "a range"
                                                : overCells ? "the cells nearby"
                                                            : "the agents at a place"));
    if (written.followsReferences() || (overCells ? !written.place.empty() : written.operands[0].present()))
        return typing().fail(where, "a search has only one of 'within', 'via', 'across', 'at' and 'in'",
                             overCells ? "cells are searched 'within' a radius" : "");
    if (reduction == Reduction::Random && (place == Place::Formula || place == Place::Plot || (onHost() && inSearch)))
        return typing().fail(where, "'random' cannot be used here",
                             "agents, grids, events and 'create' draw random numbers");
    if (overCells && calls > 0)
        return typing().fail(where, "a function cannot search", "pass it the result of a 'see'");

    ir::Fold result{*reduction, ir::Domain::Range, checking->locals++, intType};
    if (isRange) result.bounds = checkRange(written.range);
    if (!isRange && !(overCells ? checkCells(result, written) : checkPlace(result, written))) return {};
    Scope inner = *this;
    inner.bindings.push_back(
        {(isRange ? written.seenType : written.seenName).text, {ir::Local{result.local}, result.member, where}});
    if (isRange) inner.bindings.back().range = result.bounds;
    if (!inner.checkBody(*reduction, written, result.filter, result.term)) return {};
    if (reduction == Reduction::Nearest) result.reduction = Reduction::Best;
    if (infoOf(result.reduction).gives == ReductionInfo::Gives::Member) result.site = typing().newSite();
    if (overCells && !model().lattice) result.grid = gridRead(result.filter, result.term, where);
    const Type type = typeOf(result.reduction, result.member, result.term);
    return {ir::Reduce{std::move(result)}, type, where};
}

}  // namespace warren
