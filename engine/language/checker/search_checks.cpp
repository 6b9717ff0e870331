// The part of Scope that checks searches.
#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "language/checker/scope.h"
#include "language/checker/warnings.h"

namespace warren {

Scope Scope::insideSearch() const {
    Scope inner(*checking, place);
    inner.seer = inner.subject = seer;
    inner.inSearch = true;
    inner.outOfReach = namesOf(bindings);
    inner.later = later;
    inner.owner = owner;
    return inner;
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

    Search result{reductionNamed(written.name.text).value(), *seen};
    Scope inner = insideSearch();
    if (written.operands[0].present()) {
        Expression reach = inner.check(written.operands[0]);
        const Type wanted = reach.type.is(Type::Kind::Vector) ? vectorType(model().dimensions()) : realType;
        result.radius = typing().convert(std::move(reach), wanted, "a radius");
    } else {
        checkChain(result, written.via);
    }
    const Type type = inner.checkBody(result, written, {ir::Seen{}, agentType(*seen), where});

    // It is hidden until a see that is nothing but this search takes it over.
    std::vector<See>& sees = model().agents[*seer].sees;
    sees.push_back({" " + owner, type, where, std::move(result), {}});
    return {ir::See{sees.size() - 1}, type, where};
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
        search.filter = std::move(filter);
    }
    const ReductionInfo& info = infoOf(search.reduction);
    if (info.takes == ReductionInfo::Takes::Nothing) {
        if (term.present())
            typing().fail(term.name.where, fmt::format("'{}' takes no value", word), "filter with 'where'");
        return typeOf(search);
    }
    if (!term.present() && search.seen < model().agents.size())
        return typing()
            .fail(
                written.name.where, fmt::format("'{}' needs a value for each agent", word),
                fmt::format("write: {} {} other{}: other.pos.x", word, written.seenType.text, seer ? " within 5" : ""))
            .type;
    Expression value = term.present() ? check(term) : bindings.back().value;
    if (info.takes != ReductionInfo::Takes::NumberOrVector || !value.type.is(Type::Kind::Vector))
        value = typing().requireNumber(std::move(value), fmt::format("the value of '{}'", word));
    if (info.gives == ReductionInfo::Gives::RealTerm && value.type == intType)
        value = typing().convert(std::move(value), realType, "");
    search.term = std::move(value);
    return typeOf(search);
}

// A vector is measured one component at a time.
Expression Scope::aggregate(const syntax::Expression& written) const {
    const Location where = written.name.where;
    const auto cells = findNamed(model().grids, written.seenType.text);
    const auto seen = cells ? model().agents.size() + *cells : findType(written.seenType);
    if (!seen) return {};
    Search result{reductionNamed(written.name.text).value(), *seen};
    if (written.operands[0].present() || !written.via.text.empty() || infoOf(result.reduction).needsSeer)
        return typing().fail(where,
                             place == Place::Plot && owner.empty() ? "a plot has no position to search from"
                                                                   : "there is no position here to search from",
                             "outside an agent, a search looks at every agent of the type");
    const Type type =
        insideSearch().checkBody(result, written,
                                 cells ? Expression(ir::CellValue{*cells}, model().grids[*cells].type, where)
                                       : Expression(ir::Seen{}, agentType(*seen), where));

    std::vector<Expression> components;
    for (std::size_t axis = 0; axis < type.size; ++axis) {
        Search& part = model().aggregates.emplace_back(result);
        if (type.is(Type::Kind::Vector)) part.term = componentOf(result.term.value(), axis);
        components.emplace_back(ir::Aggregate{model().aggregates.size() - 1},
                                type.is(Type::Kind::Vector) ? realType : type, where);
    }
    return type.is(Type::Kind::Vector) ? Expression(ir::MakeVector{std::move(components)}, type, where) : components[0];
}

}  // namespace warren
