// The part of Scope that checks searches.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/text.h"
#include "language/checker/links.h"
#include "language/checker/scope.h"
#include "language/checker/warnings.h"
#include "language/ir/rewriting.h"
#include "language/vocabulary.h"

namespace warren {

Scope Scope::insideSearch() const {
    Scope inner(*checking, place);
    inner.seer = inner.subject = seer;
    inner.inSearch = true;
    for (const Binding& binding : bindings) {
        std::erase_if(inner.bindings, [&](const Binding& hidden) { return hidden.name == binding.name; });
        if (binding.isSpeltOut) inner.bindings.push_back(binding);
    }
    inner.outOfReach = namesOf(bindings);
    inner.later = later;
    inner.owner = owner;
    inner.isShared = isShared;
    return inner;
}

Expression Scope::search(const syntax::Expression& written) const {
    const Location where = written.name.where;
    const bool overCells = isOverCells(written), isLocal = written.operands[0].present() || written.followsReferences();
    const std::optional<Reduction> reduction = reductionNamed(written.name.text);
    const bool isStatistic = reduction && infoOf(*reduction).needsAllTerms;
    const bool ofAllCells = overCells && !isLocal && !inSearch && (onHost() || isStatistic);
    if (!written.range.empty() || !written.place.empty() || (overCells && !ofAllCells)) return fold(written);
    if (calls > 0) return typing().fail(where, "a function cannot search", "pass it the result of a 'see'");
    if (inSearch)
        return typing().fail(where, "searches do not nest",
                             "if these are two searches, put the first in brackets. If one is inside the other, let "
                             "each agent keep the inner answer in a 'var', and read that");
    for (std::size_t counter = bindings.size(); counter-- > 0;)
        if (!bindings[counter].range.empty()) return searchInEachTurn(written, counter);
    if (onHost()) return aggregate(written);
    if (isStatistic && isLocal)
        return typing().fail(
            where, fmt::format("'{}' is taken over a whole type or grid, so it has no radius", written.name.text));
    const bool ofGrid = findNamed(model().grids, written.seenType.text).has_value();
    if (ofGrid && isLocal)
        return typing().fail(
            where, "a grid is searched through its cells",
            fmt::format("write: {} cell c within 2 ... {}[c]", written.name.text, written.seenType.text));
    if (seer && !isStatistic && !ofGrid) return searchByAgent(written);
    if ((seer || grid) && !isLocal) return shared(written);
    if (place == Place::Formula)
        return typing().fail(where, "only numbers and parameters can be used here, so there can be no search");
    return typing().fail(
        where,
        fmt::format("only agents, plots, events and global sees can search {}", ofGrid ? "a whole grid" : "for agents"),
        grid ? "a cell looks up those who stand on it, as in: count Fox at pos"
        : place == Place::Creation && !ofGrid
            ? fmt::format("pick one by its number, as in {}[random(10)], or search in the first step",
                          written.seenType.text)
            : "");
}

Expression Scope::searchByAgent(const syntax::Expression& written) const {
    const Location where = written.name.where;
    if (written.name.text == "random" && !findNamed(model().agents, written.seenType.text) &&
        !closestName(written.seenType.text, namesOf(model().agents)))
        return typing().fail(written.seenType.where, fmt::format("unknown agent type '{}'", written.seenType.text),
                             fmt::format("for a random number, write random({})", written.seenType.text));
    const auto seen = findType(written.seenType);
    if (!seen) return {};
    if (written.operands[0].present() && !written.via.text.empty())
        return typing().fail(where, "a search has 'within' or 'via', not both");

    if (!written.across.text.empty() && (written.operands[0].present() || !written.via.text.empty()))
        return typing().fail(where, "a search across links has no 'within' or 'via'",
                             "to keep the near ones, write: where other.distance <= 5");
    // The centre's own term is filled in later.
    const bool isCentre = isCentreWord(written.name.text);
    Search result{isCentre ? Reduction::Count : reductionNamed(written.name.text).value(), *seen};
    Scope inner = insideSearch();
    if (written.operands[0].present()) {
        Expression reach = inner.check(written.operands[0]);
        const Type wanted = reach.type.is(Type::Kind::Vector) ? vectorType(model().dimensions()) : realType;
        result.radius = typing().convert(std::move(reach), wanted, "a radius");
    } else if (!written.via.text.empty()) {
        checkChain(result, written.via);
    } else if (!written.across.text.empty()) {
        result.adjacency = checkAdjacency(written.across, *seen, *this);
        if (!result.adjacency) return {};
        inner.bindings.push_back(
            {written.linkName.text, {ir::SeenLink{}, agentType(model().adjacencies[*result.adjacency].link), where}});
    }
    inner.bindings.push_back({written.seenName.text, {ir::Seen{}, agentType(*seen), where}});
    if (!inner.checkBody(result.reduction, written, result.filter, result.term)) return {};
    if (result.reduction == Reduction::Best || result.reduction == Reduction::Random) result.site = typing().newSite();
    return isCentre ? centreOf(std::move(result), where) : measured(std::move(result), where);
}

// In an agent it is a see, hidden until one that is nothing but this search takes it over. Elsewhere it is an
// aggregate, and a vector is measured one component at a time.
Expression Scope::measured(Search search, Location where) const {
    const Type type = typeOf(search);
    if (seer) {
        std::vector<See>& sees = model().agents[*seer].sees;
        sees.push_back({" " + owner, type, where, std::move(search), {}});
        return {ir::See{sees.size() - 1}, type, where};
    }
    std::vector<Expression> components;
    for (std::size_t axis = 0; axis < type.size; ++axis) {
        Search& part = model().aggregates.emplace_back(search);
        if (type.is(Type::Kind::Vector)) part.term = componentOf(search.term.value(), axis);
        components.emplace_back(ir::Aggregate{model().aggregates.size() - 1},
                                type.is(Type::Kind::Vector) ? realType : type, where);
    }
    return type.is(Type::Kind::Vector) ? Expression(ir::MakeVector{std::move(components)}, type, where) : components[0];
}

// Of those nearby it is the mean offset from the seer. Of a whole type on a torus, each axis is taken as a circle, and
// it is the direction of the mean point on that.
Expression Scope::centreOf(Search search, Location where) const {
    const Type vector = vectorType(model().dimensions());
    const Expression seen(ir::Seen{}, agentType(search.seen), where);
    const auto mean = [&](Expression term) {
        search.reduction = Reduction::Mean;
        search.term = std::move(term);
        return measured(search, where);
    };
    std::vector<Expression> sides;
    for (const Expression& side : model().extent) sides.push_back(typing().convert(side, realType, ""));
    const Expression extent(ir::MakeVector{sides}, vector, where);
    checking->spend(32 * (sizeOf(extent) + (search.filter ? sizeOf(*search.filter) : 0)) * sizeof extent, where);
    const Expression wraps =
        operation(Op::Equal, boolType, where, model().edge, constant(static_cast<double>(Edge::Wrap), enumType(0)));
    const auto onTorus = [&](Expression wrapped, Expression plain) {
        return Expression(
            ir::Conditional{wraps, operation(Op::Modulo, vector, where, std::move(wrapped), extent), std::move(plain)},
            vector, where);
    };
    if (!search.isOfEveryone()) {
        const Expression near = operation(Op::Add, vector, where, origin(where).value(),
                                          mean({ir::Relative{seen, ir::Relation::Offset}, vector, where}));
        return onTorus(near, near);
    }
    const Expression position(ir::Member{seen, 0}, vector, where);
    std::vector<Expression> round;
    for (std::size_t axis = 0; axis < vector.size; ++axis) {
        const Expression perUnit =
            operation(Op::Divide, realType, where, constant(2 * std::numbers::pi, realType), sides[axis]);
        const Expression angle = operation(Op::Multiply, realType, where, componentOf(position, axis), perUnit);
        Expression sine = mean(operation(Op::Sin, realType, where, angle));
        Expression cosine = mean(operation(Op::Cos, realType, where, angle));
        round.push_back(operation(Op::Divide, realType, where,
                                  operation(Op::Atan2, realType, where, std::move(sine), std::move(cosine)), perUnit));
    }
    Expression plain =
        mean(operation(Op::Add, vector, where, position, zeroOf(vector)));  // the sum spares it a warning
    return onTorus({ir::MakeVector{std::move(round)}, vector, where}, std::move(plain));
}

// It is measured once for each phase, as a global see is.
Expression Scope::shared(const syntax::Expression& written) const {
    Scope outside(*checking, Place::Plot);
    outside.owner = owner.empty() ? "update" : owner;
    outside.isShared = true;
    outside.bindings = insideSearch().bindings;
    Expression value = outside.aggregate(written);
    const Type type = value.type;
    model().globals.push_back({" " + outside.owner, false, std::move(value)});
    return {ir::Global{model().globals.size() - 1}, type, written.name.where};
}

void Scope::checkChain(Search& search, const syntax::Name& field) const {
    const AgentType& seen = model().agents[search.seen];
    const auto found = findNamed(seen.fields, field.text);
    if (!found || seen.fields[*found].type != agentType(seer.value())) {
        typing().fail(
            field.where,
            fmt::format("{} has no field '{}' that refers to a {}", seen.name, field.text, model().agents[*seer].name),
            fmt::format("declare it there: var {} = no {}", field.text, model().agents[*seer].name));
        return;
    }
    std::vector<Chain>& chains = model().chains;
    search.chain = static_cast<std::size_t>(std::ranges::find(chains, Chain{search.seen, *found}) - chains.begin());
    if (search.chain == chains.size()) chains.push_back({search.seen, *found});
}

// The last binding is each of those that are searched. The filter is added to any that is there. False after a mistake.
bool Scope::checkBody(Reduction reduction, const syntax::Expression& written, std::optional<Expression>& filter,
                      std::optional<Expression>& term) const {
    using Takes = ReductionInfo::Takes;
    const syntax::Expression& value = written.operands[2];
    const Expression& each = bindings.back().value;
    const std::string& word = written.name.text;
    if (written.operands[1].present()) {
        Expression own = checkAs(written.operands[1], boolType, "a filter");
        if (std::optional<Diagnostic> doubt = doubtAboutFilter(model(), own, each, written))
            model().warnings.push_back(std::move(*doubt));
        filter = filter ? both(std::move(*filter), std::move(own)) : std::move(own);
    }
    const ReductionInfo& info = infoOf(reduction);
    if (info.takes == Takes::Nothing && value.present())
        typing().fail(value.name.where, fmt::format("'{}' takes no value", word),
                      "filter with 'where'. If the value belongs to an outer search, put this one in brackets");
    if (info.takes == Takes::Nothing && !filter && each.is<ir::CellValue>() && each.type.isNumber() && word == "count")
        checking->warn(written.name.where, "this counts every cell of the grid, whatever it holds",
                       fmt::format("write: count {0} v where v > 0. For the number of cells, write: count cell c",
                                   written.seenType.text));
    if (info.takes == Takes::Nothing || (info.takes == Takes::WeightOrNothing && !value.present())) return true;
    if (!value.present() && !each.is<ir::CellValue>()) {
        const bool ofAgents = each.type.is(Type::Kind::Agent);
        typing().fail(written.name.where, fmt::format("'{}' needs a value for each{}", word, ofAgents ? " agent" : ""),
                      ofAgents ? fmt::format("write: {} {} other{}: other.pos.x", word, written.seenType.text,
                                             seer ? " within 5" : "")
                               : "give it after a colon");
        return false;
    }
    Expression given = Typing::asPosition(value.present() ? check(value) : each);
    if (word == "histogram" && !model().choicesOf(given.type).empty())
        given = operation(Op::Ordinal, intType, given.where, given);
    if (info.takes != Takes::NumberOrVector || !given.type.is(Type::Kind::Vector))
        given = typing().requireNumber(std::move(given), fmt::format("the value of '{}'", word));
    if (given.type == intType &&
        (info.gives == ReductionInfo::Gives::RealTerm || info.takes == Takes::WeightOrNothing) && !info.needsAllTerms)
        given = typing().convert(std::move(given), realType, "");
    term = std::move(given);
    return true;
}

std::optional<Search> Scope::checkAggregate(const syntax::Expression& written, Reduction reduction) const {
    const Location where = written.name.where;
    const bool overCells = isOverCells(written);
    std::optional<std::size_t> cells = findNamed(model().grids, written.seenType.text);
    const auto type = cells || overCells ? std::optional<std::size_t>(0) : findType(written.seenType);
    if (!type) return std::nullopt;
    if (written.operands[0].present() || written.followsReferences() || !written.place.empty() ||
        !written.range.empty() || reduction == Reduction::Nearest) {
        typing().fail(where,
                      place == Place::Plot && owner.empty() ? "a plot has no position to search from"
                                                            : "there is no position here to search from",
                      "outside an agent, a search looks at every agent of the type");
        return std::nullopt;
    }
    if (infoOf(reduction).needsSeer) {
        typing().fail(where, fmt::format("only an agent can pick another with '{}'", written.name.text),
                      "the greatest value itself is given by 'max'");
        return std::nullopt;
    }
    Search result{reduction, *type};
    Scope inner = insideSearch();
    inner.bindings.push_back(
        {written.seenName.text, overCells ? Expression(ir::CellCentre{}, cellType(model().dimensions()), where)
                                : cells   ? Expression(ir::CellValue{*cells}, model().grids[*cells].type, where)
                                          : Expression(ir::Seen{}, agentType(*type), where)});
    if (!inner.checkBody(reduction, written, result.filter, result.term)) return std::nullopt;
    // Of a grid of true and false, it is the true cells that are counted.
    if (cells && model().grids[*cells].type == boolType && !result.filter && !result.term)
        result.filter = inner.bindings.back().value;
    if (overCells) cells = model().lattice ? latticeGrid(model(), where) : gridRead(result.filter, result.term, where);
    if (overCells && !cells) return std::nullopt;
    if (cells) result.seen = model().agents.size() + *cells;
    return result;
}

Expression Scope::aggregate(const syntax::Expression& written) const {
    const Location where = written.name.where;
    const bool isCentre = isCentreWord(written.name.text);
    std::optional<Search> result =
        checkAggregate(written, isCentre ? Reduction::Count : reductionNamed(written.name.text).value());
    if (!result) return {};
    if (isCentre && result->seen >= model().agents.size())
        return typing().fail(where, "'centre' takes a type of agent");
    if (isCentre) return centreOf(std::move(*result), where);
    if (result->reduction == Reduction::Quantile) {
        if (written.level.size() != 1) return typing().wrongCount(written.name, 1, written.level.size());
        result->level = Scope(*checking, Place::Formula).checkAs(written.level[0], realType, "the level of a quantile");
    }
    return measured(std::move(*result), where);
}

Histogram Scope::checkHistogram(const syntax::Definition& written) const {
    std::optional<Search> sample = checkAggregate(written.value, Reduction::Median);
    if (!sample) return {};
    const auto* const choice = sample->term->operandsIf(Op::Ordinal);
    const Type type = choice != nullptr ? choice->front().type : sample->term->type;
    model().aggregates.push_back(std::move(*sample));
    return {written.name.text, model().aggregates.size() - 1, type};
}

}  // namespace warren
