#include "language/checker/agents.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/columns.h"
#include "core/text.h"
#include "language/checker/evolution.h"
#include "language/checker/look.h"
#include "language/checker/statements.h"
#include "language/ir/rewriting.h"

namespace warren {
namespace {

// The grid of the search that has found a cell, looking through the sees that it came by.
std::optional<std::size_t> gridSearchedFor(const AgentType& agent, const Expression& cell) {
    std::optional<std::size_t> grid;
    forEachNode(cell, [&](const Expression& node) {
        if (grid || !node.type.is(Type::Kind::Cell)) return;
        if (const auto* const search = node.as<ir::Reduce>()) grid = search->fold->grid;
        if (const auto* const see = node.as<ir::See>()) grid = gridSearchedFor(agent, agent.sees[see->see].value);
    });
    return grid;
}

// A rule that would claim no cell does not apply.
void claimCell(Rule& rule, const Scope& scope) {
    Model& model = scope.model();
    Expression& cell = rule.target.value();
    if (model.lattice) model.claimsCells = cell.where;
    rule.grid =
        model.lattice ? latticeGrid(model, cell.where) : gridSearchedFor(model.agents[scope.seer.value()], cell);
    rule.condition = both(std::move(rule.condition), {ir::IsSomebody{cell}, boolType, cell.where});
    cell = Typing::asPosition(std::move(cell));
}

void addArray(AgentType& agent, const syntax::Definition& written, Expression initial, Namespace& members,
              Checking& checking) {
    std::size_t entries = 0;
    for (const Array& array : agent.arrays) entries += array.capacity;
    const auto [length, capacity] = Scope(checking, Scope::Place::Initial).checkLength(written.length, entries);
    const Expression zero = zeroOf(initial.type);
    agent.arrays.push_back({written.name.text, agent.fields.size(), capacity, length, std::move(initial)});
    for (std::size_t entry = 0; entry < capacity; ++entry) {
        addField(agent, zero);
        agent.fields.back().name = fmt::format("{}_{}", written.name.text, entry);
        agent.fields.back().array = agent.arrays.size() - 1;
        checking.claim(members, {agent.fields.back().name, written.name.where});
    }
}

Rule checkRule(const syntax::Behaviour& written, std::size_t phase, const Scope& scope) {
    Rule rule{written.name.text, written.header,  phase,        constant(1, boolType),
              std::nullopt,      written.removes, written.pairs};
    if (written.condition.present()) rule.condition = scope.checkAs(written.condition, boolType, "a condition");
    if (written.target.present()) {
        Expression& target = rule.target.emplace(scope.check(written.target));
        const bool claims = !rule.removes && !written.pairs;
        if (const auto* const cell = target.as<ir::Sample>(); cell != nullptr && claims) {
            rule.grid = cell->grid;
            target = *cell->place;
        } else if (target.type.is(Type::Kind::Cell) && claims) {
            claimCell(rule, scope);
        } else if (!target.type.is(Type::Kind::Agent) && !target.type.is(Type::Kind::Unknown)) {
            scope.typing().fail(target.where,
                                fmt::format("only an agent {}, but this is {}",
                                            rule.removes ? "can be taken"
                                            : claims     ? "or a cell can be claimed"
                                                         : "can be paired with",
                                            scope.typing().describe(target.type)),
                                claims
                                    ? "claim the result of a search, or a grid's cell as grass[pos]"
                                    : fmt::format("{} the result of a 'nearest'", rule.removes ? "take" : "pair with"));
        }
    }
    rule.body = checkBlock(written.body, scope);
    return rule;
}

// The phase of the first act or rule that stands below one of a later phase.
const syntax::Name* firstOutOfOrder(const std::vector<syntax::Agent>& agents, const std::vector<std::string>& phases) {
    const auto placeOf = [&](const syntax::Behaviour& some) { return std::ranges::find(phases, some.phase.text); };
    for (const syntax::Agent& agent : agents)
        if (const auto late = std::ranges::is_sorted_until(agent.behaviours, {}, placeOf);
            late != agent.behaviours.end())
            return &late->phase;
    return nullptr;
}

}  // namespace

void checkFields(const syntax::Agent& written, std::size_t type, Checking& checking) {
    Model& model = checking.model;
    AgentType& agent = model.agents[type];
    const Type position = vectorType(model.dimensions());
    agent.fields.push_back(
        {"pos", position, filled(constant(0, realType, written.name.where), position.size), Population::firstAxis});

    Namespace members{{"pos", 0}};
    for (std::size_t number = 0; number < written.fields.size(); ++number) {
        const auto& [name, value, length] = written.fields[number];
        checking.claim(members, name);
        Expression initial = Scope(checking, Scope::Place::Initial).check(value);
        if (length.present()) {
            addArray(agent, written.fields[number], std::move(initial), members, checking);
            continue;
        }
        if (written.extent == number) {
            initial = checking.typing.convert(std::move(initial), position, "an extent");
            agent.extent = agent.fields.size();
        }
        const std::size_t column = agent.fields.back().column + agent.fields.back().type.size;
        agent.fields.push_back({name.text, initial.type, std::move(initial), column});
    }
    addRanks(written, type, members, checking);
    for (const syntax::Definition& see : written.sees) checking.claim(members, see.name);
    agent.look = checkLook(written.look, type, checking);
}

std::vector<std::string> phasesOf(const std::vector<syntax::Agent>& agents, Checking& checking) {
    std::vector<std::string> used;  // in the order in which they first have an act or a rule
    for (const syntax::Agent& agent : agents)
        for (const syntax::Behaviour& behaviour : agent.behaviours)
            if (const std::string& name = behaviour.phase.text; std::ranges::count(used, name) == 0)
                used.insert(name.empty() ? used.begin() : used.end(), name);
    if (used.empty()) return {""};

    // A phase in which nobody does anything is left out.
    std::vector<std::string> named(used[0].empty() ? 1 : 0);
    for (const syntax::Agent& agent : agents)
        for (const syntax::Name& phase : agent.phases)
            if (std::ranges::count(used, phase.text) > 0 && std::ranges::count(named, phase.text) == 0)
                named.push_back(phase.text);
    const syntax::Name* const late = firstOutOfOrder(agents, named);
    if (late == nullptr || firstOutOfOrder(agents, used) != nullptr) return named;
    checking.warn(late->where,
                  fmt::format("an empty 'phase' line elsewhere puts '{}' earlier than this agent does", late->text),
                  fmt::format("the phases run in the order {}; name them in that order everywhere", join(used, ", ")));
    return used;
}

void checkBehaviour(const syntax::Agent& written, std::size_t type, Checking& checking) {
    const std::vector<std::string>& phases = checking.model.phases;
    AgentType& agent = checking.model.agents[type];
    Scope scope(checking, Scope::Place::Behaviour);
    scope.seer = scope.subject = type;
    for (const syntax::Definition& see : written.sees) scope.later.push_back(see.name.text);
    for (const auto& [name, value, none] : written.sees) {
        scope.owner = name.text;
        Expression checked = scope.check(value);
        if (value.kind == syntax::Expression::Kind::Search && checked.is<ir::See>() && agent.sees.back().isHidden())
            agent.sees.back().name = name.text;
        else
            agent.sees.push_back({name.text, checked.type, name.where, std::nullopt, std::move(checked)});
    }
    scope.later.clear();
    scope.owner = "evolve rules";
    addMutationRate(written, scope);

    Namespace rules;
    agent.acts.resize(phases.size());
    std::size_t last = 0;
    for (const syntax::Behaviour& behaviour : written.behaviours) {
        const auto phase = static_cast<std::size_t>(std::ranges::find(phases, behaviour.phase.text) - phases.begin());
        if (phase < last)
            checking.typing.fail(behaviour.phase.where,
                                 fmt::format("phase '{}' runs before '{}'", phases[phase], phases[last]),
                                 "phases run in the order in which the file first names them; name them all, in order, "
                                 "in the first type");
        last = phase;
        Acts& acts = agent.acts[phase];
        scope.owner = behaviour.name.text.empty() ? "act" : behaviour.name.text;
        if (behaviour.name.text.empty()) {
            // An `if true` keeps each act's lets to itself.
            Block& block = agent.rules.empty() || agent.rules.back().phase != phase ? acts.before : acts.after;
            block.push_back({ir::If{constant(1, boolType), checkBlock(behaviour.body, scope), {}}});
            continue;
        }
        checking.claim(rules, behaviour.name);
        if (!acts.after.empty())
            checking.typing.fail(behaviour.name.where, "an agent's rules stand together",
                                 "move the act above or below all of them, or start a new phase");
        agent.rules.push_back(checkRule(behaviour, phase, scope));
    }
}

}  // namespace warren
