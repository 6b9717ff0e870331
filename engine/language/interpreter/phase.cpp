#include "language/interpreter/phase.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "core/portable.h"
#include "language/interpreter/agent_limit.h"
#include "language/interpreter/changes.h"
#include "language/interpreter/routes.h"
#include "language/ir/storage.h"
#include "language/raster_values.h"

namespace warren {
namespace {

using Slot = std::pair<std::size_t, std::size_t>;  // a population and a row
using Prize = std::pair<Slot, bool>;  // and whether it is asked for as one of a pair, which is a contest of its own

State emptyState(const Circumstances& under) {
    State state;
    for (std::size_t population = 0; population < under.model.populations(); ++population)
        state.emplace_back(storageOf(under.model, population, under.precision), 0);
    return state;
}

template <class ValueOf>
Population gridOf(const Circumstances& under, std::size_t grid, const ValueOf& valueOf) {
    Population cells(storageOf(under.model, under.model.agents.size() + grid, under.precision),
                     cellsOf(evaluateSides(under.model, under.model.grids[grid], under.inputs.parameters)));
    for (std::size_t cell = 0; cell < cells.count; ++cell) {
        cells.columns[0].data<std::uint64_t>()[cell] = cell;
        cells.columns[1].set(cell, valueOf(cell));
    }
    return cells;
}

Population filledGrid(const Circumstances& under, Interpreter& interpreter, std::size_t grid) {
    const Grid& filled = under.model.grids[grid];
    Population cells =
        gridOf(under, grid, [&](std::size_t cell) { return filled.raster ? 0 : interpreter.firstValue(grid, cell); });
    if (filled.raster)
        cells.columns[1] =
            fittedRaster(*filled.raster, under.model, filled, under.inputs.parameters, cells.columns[1].storage());
    if (filled.isRoute)
        measureRoutes({cells.columns[1].data<std::int32_t>(), cells.count},
                      evaluateSides(under.model, filled, under.inputs.parameters), under.inputs.world);
    return cells;
}

// Of the faults of several agents, the one that stands first in the text is reported, whatever the order of the rows.
class FirstFault {
public:
    template <class Work>
    void attempt(const Work& work) {
        try {
            work();
        } catch (const Fault& fault) {
            if (!first_ || fault.where < first_->where) first_ = fault;
        }
    }
    void raise() const {
        if (first_) throw Fault(*first_);
    }

private:
    std::optional<Fault> first_;
};

class Phase {
public:
    Phase(const Circumstances& under, const State& before, std::size_t phase, const TurnObserver& observer)
        : under_(under),
          model_(under.model),
          phase_(phase),
          observer_(observer),
          state_(clone(before)),
          view_(model_, state_, under.inputs, under.precision),
          next_(emptyState(under)),
          key_(Interpreter(under.environment).stepKey()) {
        for (std::size_t type = 0; type < model_.agents.size(); ++type)
            for (std::size_t row = 0; row < view_.count(type); ++row) agents_.emplace_back(type, row);
    }

    // Everybody chooses, and then acts, on the state as it was. Those who are taken act too, but leave no children.
    bool runTogether(const std::function<bool()>& stop) {
        FirstFault faults;
        std::vector<Interpreter> minds;
        minds.reserve(agents_.size());
        std::vector<Decision> decisions(agents_.size());
        std::map<Prize, std::uint64_t> lowestTickets;
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            if (stop()) return false;
            minds.emplace_back(under_.environment, view_, agents_[i].first, agents_[i].second);
            faults.attempt([&] { decisions[i] = minds[i].choose(phase_); });
            const std::uint64_t ticket = ticketOf(agents_[i], takes(agents_[i], decisions[i]));
            for (const Prize& prize : prizesOf(agents_[i], decisions[i])) {
                std::uint64_t& lowest = lowestTickets.emplace(prize, ticket).first->second;
                lowest = std::min(lowest, ticket);
            }
        }
        std::vector<TurnResult> turns(agents_.size());
        ChangesToAgents changes(view_);
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            if (stop()) return false;
            const Slot agent = agents_[i];
            const bool lost = std::ranges::any_of(prizesOf(agent, decisions[i]), [&](const Prize& prize) {
                return lowestTickets[prize] != ticketOf(agent, takes(agent, decisions[i]));
            });
            const CellWriter write = [&](std::size_t grid, std::size_t cell, double value, bool adds) {
                cells_[{grid, cell}].note(value, adds, ticketOf(agent, true));
            };
            faults.attempt([&] { turns[i] = act(minds[i], agent, decisions[i], lost, write); });
            changes.note(turns[i], ticketOf(agent, true));
        }
        faults.raise();
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            const auto [type, row] = agents_[i];
            const auto winner = lowestTickets.find({agents_[i], false});
            if (winner != lowestTickets.end() && winner->second % 2 == 0) continue;
            if (!turns[i].dies) {
                append(turns[i].self, next_);
                changes.apply(type, row, next_[type], next_[type].count - 1);
            }
            for (const AgentRecord& child : turns[i].children) append(child, next_);
        }
        return true;
    }

    // Each sees what those before it did. A contest goes to whoever asks first.
    bool runInPlace(const std::function<bool()>& stop) {
        const CellWriter write = [&](std::size_t grid, std::size_t cell, double value, bool adds) {
            const double total = adds ? view_.valueOf(grid, cell) + value : value;
            state_[model_.agents.size() + grid].columns[1].set(
                cell, model_.grids[grid].type == intType ? view_.numbers.integer(total) : total);
        };
        std::set<Prize> won;
        std::map<Slot, std::uint32_t> turnsHad;
        for (const Slot& agent : activationOrder()) {
            if (stop()) return false;
            const auto [type, row] = agent;
            if (!view_.isAlive(type, row) || !model_.agents[type].effects[phase_].isActive) continue;
            // A second turn must not repeat the draws, or the children's ids, of the first.
            Environment environment = under_.environment;
            if (const std::uint32_t repeat = turnsHad[agent]++)
                environment.seed = portable::combine(environment.seed, repeat);

            Interpreter mind(environment, view_, type, row);
            const Decision decision = mind.choose(phase_);
            const std::vector<Prize> prizes = prizesOf(agent, decision);
            const bool lost = std::ranges::any_of(prizes, [&](const Prize& prize) { return won.contains(prize); });
            if (!lost) won.insert(prizes.begin(), prizes.end());
            const TurnResult outcome = act(mind, agent, decision, lost, write);
            view_.store(outcome.self, state_[type], row);
            for (const AgentRecord& child : outcome.children) append(child, state_);
            changeAtOnce(outcome);
            if (!lost && takes(agent, decision)) view_.remove(prizes[0].first.first, prizes[0].first.second);
            if (outcome.dies) view_.remove(type, row);
        }
        for (std::size_t type = 0; type < model_.agents.size(); ++type) {
            std::vector<std::int32_t> living;
            for (std::size_t row = 0; row < view_.count(type); ++row)
                if (view_.isAlive(type, row)) living.push_back(static_cast<std::int32_t>(row));
            next_[type] = state_[type].picked(living);
        }
        return true;
    }

    // Grids and the agents of events read the state that the agents read, with those who died in this phase.
    State finish(const Births& births) {
        view_.findsTheDead = true;
        Interpreter interpreter(under_.environment, view_);
        const PendingChanges none;
        for (std::size_t grid = 0; grid < model_.grids.size(); ++grid)
            next_[model_.agents.size() + grid] = gridOf(under_, grid, [&](std::size_t cell) {
                const auto found = cells_.find({grid, cell});
                const PendingChanges& pending = found == cells_.end() ? none : found->second;
                return interpreter.nextValue(grid, cell, pending.assigned, pending.added,
                                             phase_ + 1 == model_.phases.size());
            });
        for (std::size_t number = 0; number < births.size(); ++number) {
            const Creation& creation = model_.creations[number];
            for (std::size_t index = 0; index < births[number]; ++index)
                append(interpreter.create(creation, index,
                                          portable::childId(key_, static_cast<std::uint32_t>(*creation.site), index)),
                       next_);
        }
        return std::move(next_);
    }

private:
    const Rule& ruleOf(Slot agent, const Decision& decision) const {
        return model_.agents[agent.first].rules[decision.rule.value()];
    }

    bool takes(Slot agent, const Decision& decision) const {
        return decision.target && ruleOf(agent, decision).removes;
    }

    // What it must win for its rule to run.
    std::vector<Prize> prizesOf(Slot agent, const Decision& decision) const {
        if (!decision.target) return {};
        const Rule& rule = ruleOf(agent, decision);
        const Slot target{rule.grid ? model_.agents.size() + *rule.grid : rule.target->type.of, *decision.target};
        if (rule.pairs) return {{target, true}, {agent, true}};
        return {{target, false}};
    }

    // It is even if the asker would take its target.
    std::uint64_t ticketOf(Slot agent, bool isEven) const {
        return portable::contestTicket(key_ + phase_, under_.inputs.order == Order::TwoPhaseOrdered,
                                       static_cast<int>(agent.first), view_.idOf(agent.first, agent.second),
                                       isEven ? 0 : 1);
    }

    void changeAtOnce(const TurnResult& turn) {
        ChangesToAgents changes(view_);
        changes.note(turn, 0);
        std::set<Slot> targets;
        for (const OtherChange& change : turn.changes) targets.emplace(change.type, change.row);
        for (const auto& [type, row] : targets) changes.apply(type, row, state_[type], row);
    }

    // One who loses a contest runs only its acts.
    TurnResult act(Interpreter& mind, Slot agent, const Decision& decision, bool lost, const CellWriter& write) const {
        observer_({agent.first, view_.idOf(agent.first, agent.second)},
                  decision.rule ? std::optional(Choice{*decision.rule, lost}) : std::nullopt);
        return mind.act(phase_, lost ? std::nullopt : decision.rule, write);
    }

    void append(const AgentRecord& agent, State& to) const { view_.store(agent, to[agent.type], to[agent.type].count); }

    // As many turns as there are agents: by type and id, or shuffled, or each drawn from the shuffled list.
    std::vector<Slot> activationOrder() const {
        const std::uint64_t key = key_ + 2 + phase_;
        const Order order = under_.inputs.order;
        std::vector<Slot> sorted = agents_;
        std::ranges::sort(sorted, {}, [&](Slot agent) -> std::pair<std::uint64_t, std::uint64_t> {
            const std::uint64_t type = agent.first, id = view_.idOf(agent.first, agent.second);
            if (order == Order::Sweep) return {type, id};
            return {portable::combine(portable::combine(key, type), id), type};
        });
        if (order != Order::MonteCarlo) return sorted;
        std::vector<Slot> drawn(sorted.size());
        for (std::size_t turn = 0; turn < drawn.size(); ++turn)
            drawn[turn] = sorted[static_cast<std::size_t>(
                portable::drawBelow(portable::combine(~key, turn), static_cast<int>(sorted.size())))];
        return drawn;
    }

    const Circumstances& under_;
    const Model& model_;
    std::size_t phase_;
    const TurnObserver& observer_;
    State state_;
    StateView view_;
    State next_;
    std::uint64_t key_;
    std::vector<Slot> agents_;
    std::map<std::pair<std::size_t, std::size_t>, PendingChanges> cells_;  // by grid and cell
};

}  // namespace

// The grids are filled first. The agents of one `create` are made all at once, so none of them can read another.
State interpretStart(const Circumstances& under, const StartPlan& plan, std::size_t creations) {
    const Model& model = under.model;
    const std::vector<std::size_t>& sizes = plan.sizes;
    State state = emptyState(under);
    StateView view(model, state, under.inputs, under.precision);
    view.toBeMade.resize(model.agents.size());
    for (std::size_t number = 0; number < sizes.size(); ++number)
        view.toBeMade[model.creations[number].type] += sizes[number];

    Interpreter interpreter(under.environment, view);
    for (std::size_t grid = 0; grid < model.grids.size(); ++grid)
        state[model.agents.size() + grid] = filledGrid(under, interpreter, grid);
    for (std::size_t number = 0; number < creations; ++number) {
        interpreter.linkEnds = plan.ends[number];
        Population& agents = state[model.creations[number].type];
        std::vector<AgentRecord> made(sizes[number]);
        for (std::size_t index = 0; index < made.size(); ++index)
            made[index] = interpreter.create(model.creations[number], index, agents.count + index);
        for (const AgentRecord& agent : made) view.store(agent, agents, agents.count);
    }
    return state;
}

void interpretRoutes(const Circumstances& under, State& state) {
    for (std::size_t grid = 0; grid < under.model.grids.size(); ++grid) {
        if (!under.model.grids[grid].isRoute) continue;
        const StateView view(under.model, state, under.inputs, under.precision);
        Interpreter interpreter(under.environment, view);
        state[under.model.agents.size() + grid] = filledGrid(under, interpreter, grid);
    }
}

Population interpretDefaults(const Circumstances& under, std::size_t type, std::size_t count) {
    State state = emptyState(under);
    const StateView view(under.model, state, under.inputs, under.precision);
    for (std::size_t row = 0; row < count; ++row)
        view.store(Interpreter(under.environment, view).create({type, {}}, row, row), state[type], row);
    return std::move(state[type]);
}

std::optional<State> interpretPhase(const Circumstances& under, const State& before, std::size_t phase,
                                    const Births& births, const TurnObserver& observer,
                                    const std::function<bool()>& stop) {
    Phase running(under, before, phase, observer);
    if (!(isInPlace(under.inputs.order) ? running.runInPlace(stop) : running.runTogether(stop))) return std::nullopt;
    return running.finish(births);
}

}  // namespace warren
