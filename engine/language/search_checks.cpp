// The part of Scope that checks searches. A radius for each axis, and agents with extent, become a plain search that is
// wide enough, and a filter: so no structure or back end needs to know of them to be exact.
#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "language/scope.h"
#include "language/warnings.h"

namespace warren {
namespace {

Reduction reductionOf(const syntax::Expression& written) {
    return static_cast<Reduction>(std::ranges::find(reductionNames, written.name.text) - reductionNames.begin());
}

Expression combined(Op op, Expression a, Expression b) {
    const Type type = op == Op::LessOrEqual ? boolType : a.type;
    const Location where = a.where;
    return node(op, type, where, {std::move(a), std::move(b)});
}

Expression applied(Op op, Type type, Expression value, std::size_t index = 0) {
    const Location where = value.where;
    return node(op, type, where, {std::move(value)}, index);
}

Expression allAtMost(const Expression& values, const Expression& limits) {
    Expression all = constant(1, boolType, values.where);
    for (std::size_t axis = 0; axis < values.type.size; ++axis)
        all = combined(Op::And, std::move(all),
                       combined(Op::LessOrEqual, applied(Op::Component, realType, values, axis),
                                applied(Op::Component, realType, limits, axis)));
    return all;
}

Expression filled(const Expression& number, std::size_t size) {
    return node(Op::MakeVector, vectorType(size), number.where, std::vector<Expression>(size, number));
}

// Zero for a point.
Expression halfSides(const Model& model, Expression agent) {
    const std::optional<std::size_t>& field = model.agents[agent.type.of].extent;
    const Type vector = vectorType(model.dimensions());
    if (!field) return filled(constant(0, realType, agent.where), vector.size);
    return combined(Op::Multiply, applied(Op::Abs, vector, applied(Op::Member, vector, std::move(agent), *field)),
                    constant(0.5, realType));
}

}  // namespace

// Along each axis, the space between the seer's box and the other's.
Expression Scope::gapTo(Expression other) const {
    const Type vector = vectorType(model().dimensions());
    const Location where = other.where;
    checking->spend(16 * sizeOf(other) * sizeof other, where);  // it stands twice, and each node around it copies it
    Expression sides = combined(Op::Add, halfSides(model(), node(Op::Self, agentType(seer.value()), where)),
                                halfSides(model(), other));
    Expression apart = applied(Op::Abs, vector, applied(Op::Offset, vector, std::move(other)));
    return combined(Op::Max, combined(Op::Subtract, std::move(apart), std::move(sides)),
                    filled(constant(0, realType), vector.size));
}

Scope Scope::insideSearch() const {
    Scope inner(*checking, place);
    inner.seer = inner.subject = seer;
    inner.inSearch = true;
    inner.outOfReach = namesOf(bindings);
    inner.later = later;
    inner.owner = owner;
    return inner;
}

// The space keeps the name from being found, until a see that is nothing but this search takes it over.
Expression Scope::addSee(See see) const {
    std::vector<See>& sees = model().agents[seer.value()].sees;
    see.name = " " + owner;
    sees.push_back(std::move(see));
    return node(Op::See, sees.back().type, sees.back().where, {}, sees.size() - 1);
}

Expression Scope::search(const syntax::Expression& written) const {
    const Location where = written.name.where;
    if (calls > 0) return typing().fail(where, "a function cannot search", "pass it the result of a 'see'");
    if (inSearch)
        return typing().fail(where, "searches do not nest",
                             "put the first in brackets, or give the second a name with 'see'");
    if (onHost()) return aggregate(written);
    if (!seer) return typing().fail(where, "only agents, plots, events and global sees can search");
    const auto seen = findType(written.seenType);
    if (!seen) return {};
    if (written.operands[0].present() == !written.via.text.empty())
        return typing().fail(
            where,
            written.operands[0].present() ? "a search has 'within' or 'via', not both" : "this search has no radius",
            fmt::format("write: {0} {1} within 5; or to take in every {1}, make it a 'see' outside the agent",
                        written.name.text, written.seenType.text));

    Search result{reductionOf(written), *seen};
    Scope inner = insideSearch();
    if (written.operands[0].present())
        inner.checkReach(result, written.operands[0]);
    else
        checkChain(result, written.via);
    const Type type = inner.checkBody(result, written, node(Op::Seen, agentType(*seen), where));
    return addSee({"", type, where, std::move(result), {}});
}

void Scope::checkReach(Search& search, const syntax::Expression& written) const {
    const Type vector = vectorType(model().dimensions());
    Expression reach = check(written);
    const bool perAxis = reach.type.is(Type::Kind::Vector);
    reach = typing().convert(std::move(reach), perAxis ? vector : realType, "a radius");
    const AgentType& seen = model().agents[search.seen];
    const bool boxes = seen.extent || model().agents[seer.value()].extent;
    if (reach.type.is(Type::Kind::Unknown) || (!perAxis && !boxes)) {
        search.radius = std::move(reach);
        return;
    }

    const Location where = reach.where;
    if (!reach.uniform) reach = addSee({"", reach.type, where, std::nullopt, reach});
    const Expression other = node(Op::Seen, agentType(search.seen), where);
    const Expression apart = applied(Op::Abs, vector, applied(Op::Offset, vector, other));
    const Expression allowance = constant(1.00001, realType);  // for rounding
    Expression box = perAxis ? reach : filled(reach, vector.size);
    if (boxes) {
        const Expression gap = gapTo(other);
        box = combined(Op::Add, std::move(box), halfSides(model(), node(Op::Self, agentType(*seer), where)));
        if (seen.extent)
            box = combined(Op::Add, std::move(box),
                           combined(Op::Multiply, node(Op::Global, vector, where, {}, seen.largestExtent),
                                    constant(0.5, realType)));
        box = addSee({"", vector, where, std::nullopt, combined(Op::Multiply, std::move(box), allowance)});
        search.filter = combined(
            Op::And, allAtMost(apart, box),
            perAxis ? allAtMost(gap, reach) : combined(Op::LessOrEqual, applied(Op::Length, realType, gap), reach));
        search.rank = node(Op::Dot, realType, where, {gap, gap});
    } else {
        search.filter = allAtMost(apart, box);
    }
    search.radius = combined(Op::Multiply, applied(Op::Length, realType, box), allowance);
    search.box = std::move(box);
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

// Checks the filter and the term, and returns the type of the whole search.
Type Scope::checkBody(Search& search, const syntax::Expression& written, Expression seen) {
    const syntax::Expression& term = written.operands[2];
    const std::string& word = written.name.text;
    bindings.push_back({written.seenName.text, std::move(seen)});
    if (written.operands[1].present()) {
        Expression filter = checkAs(written.operands[1], boolType, "a filter");
        if (std::optional<Diagnostic> doubt = doubtAboutFilter(model(), filter, written))
            model().warnings.push_back(std::move(*doubt));
        search.filter =
            search.filter ? combined(Op::And, std::move(*search.filter), std::move(filter)) : std::move(filter);
    }
    if (search.reduction < Reduction::Sum) {
        if (term.present())
            typing().fail(term.name.where, fmt::format("'{}' takes no value", word), "filter with 'where'");
        if (search.reduction == Reduction::Nearest) return agentType(search.seen);
        return search.reduction == Reduction::Count ? intType : boolType;
    }
    if (!term.present() && search.seen < model().agents.size())
        return typing()
            .fail(
                written.name.where, fmt::format("'{}' needs a value for each agent", word),
                fmt::format("write: {} {} other{}: other.pos.x", word, written.seenType.text, seer ? " within 5" : ""))
            .type;
    Expression value = term.present() ? check(term) : bindings.back().value;
    const bool adds = search.reduction == Reduction::Sum || search.reduction == Reduction::Mean;
    if (!(adds && value.type.is(Type::Kind::Vector)))
        value = typing().requireNumber(std::move(value), fmt::format("the value of '{}'", word));
    if (search.reduction == Reduction::Mean && value.type == intType)
        value = typing().convert(std::move(value), realType, "");
    search.term = std::move(value);
    return search.term->type;
}

// A vector is measured one component at a time.
Expression Scope::aggregate(const syntax::Expression& written) const {
    const Location where = written.name.where;
    const auto cells = findNamed(model().grids, written.seenType.text);
    const auto seen = cells ? model().agents.size() + *cells : findType(written.seenType);
    if (!seen) return {};
    Search result{reductionOf(written), *seen};
    if (written.operands[0].present() || !written.via.text.empty() || result.reduction == Reduction::Nearest)
        return typing().fail(where,
                             place == Place::Plot && owner.empty() ? "a plot has no position to search from"
                                                                   : "there is no position here to search from",
                             "outside an agent, a search looks at every agent of the type");
    const Type type = insideSearch().checkBody(result, written,
                                               cells ? node(Op::Cell, model().grids[*cells].type, where, {}, *cells)
                                                     : node(Op::Seen, agentType(*seen), where));

    std::vector<Expression> components;
    for (std::size_t axis = 0; axis < type.size; ++axis) {
        Search& part = model().aggregates.emplace_back(result);
        if (type.is(Type::Kind::Vector)) part.term = applied(Op::Component, realType, result.term.value(), axis);
        components.push_back(node(Op::Aggregate, type.is(Type::Kind::Vector) ? realType : type, where, {},
                                  model().aggregates.size() - 1));
    }
    return type.is(Type::Kind::Vector) ? node(Op::MakeVector, type, where, std::move(components)) : components[0];
}

}  // namespace warren
