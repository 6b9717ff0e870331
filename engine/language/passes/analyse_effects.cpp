#include <algorithm>

#include "language/ir/traversal.h"
#include "language/passes/passes.h"

namespace warren {
namespace {

template <class Combine>
Amounts combined(Amounts a, const Amounts& b, const Combine& combine) {
    for (const auto& [type, count] : b.children) a.children[type] = combine(a.children[type], count);
    a.deposits = combine(a.deposits, b.deposits);
    a.changes = combine(a.changes, b.changes);
    a.draws = combine(a.draws, b.draws);
    return a;
}

Amounts inSequence(Amounts a, const Amounts& b) { return combined(std::move(a), b, std::plus()); }

Amounts eitherOf(Amounts a, const Amounts& b) {
    return combined(std::move(a), b, [](std::size_t x, std::size_t y) { return std::max(x, y); });
}

// Each `add` notes the effects of a part, and returns the most that it does.
class EffectsOfTurn {
public:
    EffectsOfTurn(const Model& model, Effects& effects) : model_(model), effects_(effects) {}

    void addPhase(const AgentType& agent, std::size_t phase) {
        const Acts& acts = agent.acts[phase];
        effects_.isActive = !acts.before.empty() || !acts.after.empty();
        effects_.sees.resize(agent.sees.size());
        Amounts most = inSequence(add(acts.before), add(acts.after)), ofBody;
        for (const Rule& rule : agent.rules) {
            if (rule.phase != phase) continue;
            effects_.isActive = true;
            most = inSequence(std::move(most), add(rule.condition));
            if (rule.target) {
                note(Effect::Contests, rule.target->where);
                if (rule.pairs) note(Effect::Pairs, rule.target->where);
                most = inSequence(std::move(most), add(*rule.target));
            }
            ofBody = eitherOf(std::move(ofBody), add(rule.body));
        }
        for (std::size_t number = agent.sees.size(); number-- > 0;) {
            const See& see = agent.sees[number];
            if (!effects_.sees[number]) continue;
            if (see.search && see.search->isOfEveryone()) {
                note(Effect::SearchesEveryone, see.where);
                if (see.search->reduction == Reduction::Random && !see.search->term)
                    effects_.sampledTypes.insert(see.search->seen);
            }
            most = inSequence(std::move(most), see.search ? add(*see.search, see.where) : add(see.value));
        }
        effects_.most = inSequence(std::move(most), ofBody);
    }

    Amounts add(const Search& search, Location where) {
        if (search.reduction == Reduction::Random) note(Effect::Draws, where);
        if (search.chain) note(Effect::FollowsReferences, where);
        if (search.adjacency) {
            note(Effect::SearchesAcrossLinks, where);
            effects_.adjacencies.insert(*search.adjacency);
        }
        if (search.radius) note(search.radius->uniform ? Effect::SearchesNearby : Effect::SearchesAnyDistance, where);
        Amounts most;
        forEachExpression(search, [&](const Expression& part) { most = inSequence(std::move(most), add(part)); });
        return most;
    }

private:
    void note(Effect effect, Location where) { effects_.kinds.emplace(effect, where); }

    Amounts add(const Expression& whole) {
        Amounts most;
        forEachNode(whole, [&](const Expression& e) {
            match(
                e.node, [&](const ir::See& node) { effects_.sees[node.see] = true; },
                [&](AnyOf<ir::Field, ir::ParentField, ir::Member, ir::AgentById>) {
                    if (e.type.is(Type::Kind::Agent)) note(Effect::FollowsReferences, e.where);
                },
                [&](AnyOf<ir::Sample, ir::CellValue>) { note(Effect::ReadsGrid, e.where); },
                [&](const ir::Reduce& node) {
                    if (node.fold->domain == ir::Domain::AgentsAt) note(Effect::LooksUpPlaces, e.where);
                    if (node.fold->reduction == Reduction::Random) note(Effect::Draws, e.where);
                },
                [&](const ir::Draw&) {
                    note(Effect::Draws, e.where);
                    ++most.draws;
                },
                [](AnyOf<ir::Constant, ir::Parameter, ir::Global, ir::Aggregate, ir::Step, ir::Nobody, ir::TableEntry,
                         ir::Self, ir::Local, ir::Index, ir::Seen, ir::CellCentre, ir::IsSomebody, ir::Relative,
                         ir::Operation, ir::MakeVector, ir::Component, ir::Logical, ir::Conditional, ir::Bind,
                         ir::TypeRank, ir::CellPosition, ir::Element, ir::Datum, ir::SeenLink, ir::LinkEnd>) {});
        });
        return most;
    }

    Amounts add(const Block& block) {
        Amounts most;
        for (const Statement& statement : block) {
            forEachPart(
                statement, [&](const Expression& part) { most = inSequence(std::move(most), add(part)); },
                [](const Block&) {});
            most = inSequence(std::move(most), addBeyondValues(statement));
        }
        return most;
    }

    Amounts addBeyondValues(const Statement& statement) {
        const auto having = [&](Effect effect, Amounts most = {}) {
            note(effect, statement.where);
            return most;
        };
        return match(
            statement.node,
            [](AnyOf<ir::Let, ir::SetLocal, ir::SetGlobal, ir::Create, ir::LetArray, ir::Break>) { return Amounts(); },
            [&](const ir::For& node) {
                Amounts most = add(node.body);
                const bool grows = !most.children.empty() || most.deposits > 0 || most.changes > 0;
                return grows ? having(Effect::GrowsInLoop, std::move(most)) : most;
            },
            [&](const ir::SetCell& node) {
                effects_.grids.insert(node.grid);
                return having(Effect::ChangesOthers, {.changes = 1});
            },
            [&](const ir::ChangeOther& node) {
                effects_.changedTypes.insert(node.agent.type.of);
                return having(Effect::ChangesOthers, {.changes = node.value.type.size});
            },
            [&](const ir::SetField&) { return having(Effect::ChangesItself); },
            [&](const ir::If& node) { return eitherOf(add(node.then), add(node.otherwise)); },
            [&](const ir::Move&) { return having(Effect::ChangesItself, having(Effect::Draws, {.draws = 1})); },
            [&](const ir::Die&) { return having(Effect::Dies); },
            [&](const ir::Deposit& node) {
                effects_.grids.insert(node.grid);
                return having(Effect::Deposits, {.deposits = 1});
            },
            [&](const ir::Spawn& node) {
                Amounts most = add(node.body);
                for (const Field& field : model_.agents[node.type].fields)
                    most = inSequence(std::move(most), add(field.initial));
                ++most.children[node.type];
                return having(Effect::Spawns, std::move(most));
            });
    }

    const Model& model_;
    Effects& effects_;
};

// A see is needed for who it finds, unless every use asks only whether it found anybody, or where.
void analyseUsage(AgentType& agent) {
    std::vector<int> uses(agent.sees.size()), ofPlace(agent.sees.size());
    const auto count = [](std::vector<int>& counts, const Expression& e, int change) {
        if (const auto* const use = e.as<ir::See>()) counts[use->see] += change;
    };
    forEachNodeIn(agent, [&](const Expression& e) {
        count(uses, e, 1);
        if (const auto* const test = e.as<ir::IsSomebody>()) count(uses, *test->agent, -1);
        if (const auto* const relative = e.as<ir::Relative>()) count(ofPlace, *relative->agent, 1);
        if (const auto* const member = e.as<ir::Member>(); member != nullptr && member->field == 0)
            count(ofPlace, *member->agent, 1);
    });
    forEachStatement(agent, [&](const Statement& statement) {
        if (const auto* const move = statement.as<ir::Move>(); move != nullptr && move->goal)
            count(ofPlace, *move->goal, 1);
    });
    for (std::size_t see = 0; see < uses.size(); ++see)
        agent.sees[see].usage = uses[see] == 0              ? ResultUsage::Whether
                                : uses[see] == ofPlace[see] ? ResultUsage::Where
                                                            : ResultUsage::Who;
}

void findSummedFields(Model& model) {
    for (AgentType& agent : model.agents) {
        agent.summedFields.clear();
        for (const auto& [field, where] : agent.changedFields)
            if (agent.fields[field].type == intType && !agent.fields[field].array) agent.summedFields.insert(field);
    }
    for (const AgentType& agent : model.agents)
        forEachStatement(agent, [&](const Statement& statement) {
            if (const auto* const change = statement.as<ir::ChangeOther>(); change != nullptr && !change->adds)
                model.agents[change->agent.type.of].summedFields.erase(change->field);
        });
}

}  // namespace

void analyseEffects(Model& model) {
    for (AgentType& agent : model.agents) {
        agent.effects.assign(model.phases.size(), {});
        for (std::size_t phase = 0; phase < model.phases.size(); ++phase)
            EffectsOfTurn(model, agent.effects[phase]).addPhase(agent, phase);
        analyseUsage(agent);
        forEachStatement(agent, [&](const Statement& statement) {
            if (const auto* const set = statement.as<ir::SetCell>()) model.grids[set->grid].isAssigned = true;
            if (const auto* const deposit = statement.as<ir::Deposit>()) model.grids[deposit->grid].isAddedTo = true;
            if (const auto* const change = statement.as<ir::ChangeOther>())
                model.agents[change->agent.type.of].changedFields.emplace(change->field, statement.where);
        });
        for (const Field& field : agent.fields)
            if (field.type.is(Type::Kind::Agent)) model.agents[field.type.of].referredTo = true;
    }
    findSummedFields(model);
    model.aggregateEffects.assign(model.aggregates.size(), {});
    for (std::size_t number = 0; number < model.aggregates.size(); ++number)
        EffectsOfTurn(model, model.aggregateEffects[number]).add(model.aggregates[number], {});
    forEachNodeIn(model, [&](const Expression& e) {
        if (e.is<ir::AgentById>()) model.agents[e.type.of].referredTo = true;
    });
}

}  // namespace warren
