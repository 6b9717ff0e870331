#include "language/checker/links.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "language/checker/statements.h"
#include "language/ir/rewriting.h"

namespace warren {
namespace {

std::optional<Wiring> checkWiring(const syntax::Expression& written, const Scope& scope) {
    const auto& [name, where] = written.name;
    const auto* const found = std::ranges::find(Wiring::names, name);
    if (found == Wiring::names.end() || written.kind != syntax::Expression::Kind::Call) {
        const auto closest = closestName(name, {Wiring::names.begin(), Wiring::names.end()});
        scope.typing().fail(
            where, "this is no way to connect agents",
            closest && closest != name
                ? fmt::format("did you mean '{}'?", *closest)
                : "use small_world(k, p), preferential(m), chance(p), distance(r) or file \"edges.csv\"");
        return std::nullopt;
    }
    Wiring wiring{static_cast<Wiring::Kind>(found - Wiring::names.begin()), {}, scope.typing().newSite()};
    const std::vector<Type> taken = wiring.kind == Wiring::Kind::SmallWorld     ? std::vector{intType, realType}
                                    : wiring.kind == Wiring::Kind::Preferential ? std::vector{intType}
                                                                                : std::vector{realType};
    if (written.operands.size() != taken.size()) {
        scope.typing().wrongCount(written.name, taken.size(), written.operands.size());
        return std::nullopt;
    }
    for (std::size_t i = 0; i < taken.size(); ++i) {
        const Expression& argument = wiring.arguments.emplace_back(
            scope.checkAs(written.operands[i], taken[i], fmt::format("an argument of '{}'", name)));
        if (argument.type == taken[i] && !argument.uniform)
            scope.typing().fail(argument.where, fmt::format("an argument of '{}' can depend only on parameters", name));
    }
    return wiring;
}

}  // namespace

// The ends are the references that its look draws a line between, or else its first two.
std::optional<std::size_t> checkLinkType(const syntax::Name& name, const Scope& scope) {
    const std::optional<std::size_t> type = scope.findType(name);
    if (!type) return std::nullopt;
    AgentType& link = scope.model().agents[*type];
    std::vector<std::size_t> references;
    for (std::size_t field = 0; field < link.fields.size(); ++field)
        if (link.fields[field].type.is(Type::Kind::Agent) && !link.fields[field].array) references.push_back(field);
    if (references.size() < 2) {
        scope.typing().fail(
            name.where, fmt::format("{} is not a link, as it does not have two references", link.name),
            fmt::format("declare its ends, as in: agent {} {{ var a = no Node; var b = no Node }}", link.name));
        return std::nullopt;
    }
    Look& look = link.look;
    const auto isReference = [&](std::optional<std::size_t> field) {
        return std::ranges::count(references, field) > 0;
    };
    if (isReference(look.from) && isReference(look.to) && look.from != look.to) references = {*look.from, *look.to};
    link.ends = {references[0], references[1]};
    if (!look.from && !look.to) std::tie(look.from, look.to) = std::pair(references[0], references[1]);
    return type;
}

std::optional<std::size_t> checkAdjacency(const syntax::Name& link, std::size_t seen, const Scope& scope) {
    const std::optional<std::size_t> type = checkLinkType(link, scope);
    if (!type) return std::nullopt;
    Model& model = scope.model();
    const Adjacency wanted{*type, scope.seer.value(), seen};
    const std::size_t a = typeAtEnd(model.agents[*type], 0), b = typeAtEnd(model.agents[*type], 1);
    if (std::minmax(a, b) != std::minmax(wanted.seer, wanted.seen)) {
        scope.typing().fail(link.where, fmt::format("{} joins {} to {}, so it does not lead from {} to {}", link.text,
                                                    model.agents[a].name, model.agents[b].name,
                                                    model.agents[wanted.seer].name, model.agents[seen].name));
        return std::nullopt;
    }
    const auto number =
        static_cast<std::size_t>(std::ranges::find(model.adjacencies, wanted) - model.adjacencies.begin());
    if (number == model.adjacencies.size()) model.adjacencies.push_back(wanted);
    return number;
}

void checkConnection(const syntax::Statement& written, const Scope& scope) {
    const std::optional<std::size_t> type = checkLinkType(written.name, scope);
    std::optional<Wiring> wiring = checkWiring(written.value, scope);
    if (!type || !wiring) return;
    Model& model = scope.model();
    const AgentType& link = model.agents[*type];
    const Location where = written.value.name.where;
    const bool needsOneType = wiring->kind == Wiring::Kind::SmallWorld || wiring->kind == Wiring::Kind::Preferential;
    if (needsOneType && typeAtEnd(link, 0) != typeAtEnd(link, 1))
        scope.typing().fail(where, fmt::format("'{}' joins agents of one type, but the ends of {} differ",
                                               written.value.name.text, link.name));
    Block ends;
    for (const std::size_t end : {0U, 1U}) {
        const std::size_t nodes = typeAtEnd(link, end);
        if (std::ranges::count(model.creations, nodes, &Creation::type) == 0)
            scope.typing().fail(written.name.where,
                                fmt::format("there is no {} to connect yet", model.agents[nodes].name),
                                "put its 'create' above this line");
        ends.push_back(
            {ir::SetField{link.ends.value()[end],
                          {},
                          {ir::AgentById{Expression(ir::LinkEnd{end}, intType, where)}, agentType(nodes), where}},
             where});
    }
    checkCreation(written, constant(0, intType, where), scope);
    Creation& creation = model.creations.back();
    creation.wiring = std::move(wiring);
    creation.body.insert(creation.body.begin(), ends.begin(), ends.end());
}

}  // namespace warren
