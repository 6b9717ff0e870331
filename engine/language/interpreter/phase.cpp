#include "language/interpreter/phase.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "core/portable.h"
#include "language/interpreter/agent_limit.h"
#include "language/ir/storage.h"

namespace warren {
namespace {

using Slot = std::pair<std::size_t, std::size_t>;  // a population and a row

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
        std::map<Slot, std::uint64_t> lowestTickets;
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            if (stop()) return false;
            minds.emplace_back(under_.environment, view_, agents_[i].first, agents_[i].second);
            faults.attempt([&] { decisions[i] = minds[i].choose(phase_); });
            if (!decisions[i].target) continue;
            const std::uint64_t ticket = ticketOf(agents_[i], decisions[i]);
            std::uint64_t& lowest = lowestTickets.emplace(targetOf(agents_[i], decisions[i]), ticket).first->second;
            lowest = std::min(lowest, ticket);
        }
        const Depositor deposit = [&](std::size_t grid, std::size_t cell, double amount) {
            deposits_[{grid, cell}].push_back(amount);
        };
        for (std::size_t i = 0; i < agents_.size(); ++i) {
            if (stop()) return false;
            const Slot agent = agents_[i];
            const Decision& decision = decisions[i];
            const bool lost = decision.target && lowestTickets[targetOf(agent, decision)] != ticketOf(agent, decision);
            faults.attempt([&] {
                const TurnResult outcome = act(minds[i], agent, decision, lost, deposit);
                const auto winner = lowestTickets.find(agent);
                if (winner != lowestTickets.end() && winner->second % 2 == 0) return;
                if (!outcome.dies) append(outcome.self, next_);
                for (const AgentRecord& child : outcome.children) append(child, next_);
            });
        }
        faults.raise();
        return true;
    }

    // Each sees what those before it did. A contest goes to whoever asks first.
    bool runInPlace(const std::function<bool()>& stop) {
        const Depositor deposit = [&](std::size_t grid, std::size_t cell, double amount) {
            const double total = view_.valueOf(grid, cell) + amount;
            state_[model_.agents.size() + grid].columns[1].set(
                cell, model_.grids[grid].type == intType ? view_.numbers.integer(total) : total);
        };
        std::set<Slot> asked;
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
            const bool lost = decision.target && !asked.insert(targetOf(agent, decision)).second;
            const TurnResult outcome = act(mind, agent, decision, lost, deposit);
            view_.store(outcome.self, state_[type], row);
            for (const AgentRecord& child : outcome.children) append(child, state_);
            if (decision.target && !lost && ruleOf(agent, decision).removes)
                view_.remove(targetOf(agent, decision).first, *decision.target);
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
        const StateView view(model_, state_, under_.inputs, under_.precision);
        Interpreter interpreter(under_.environment, view);
        for (std::size_t grid = 0; grid < model_.grids.size(); ++grid)
            next_[model_.agents.size() + grid] = gridOf(under_, grid, [&](std::size_t cell) {
                const auto added = deposits_.find({grid, cell});
                return interpreter.nextValue(grid, cell, added == deposits_.end() ? std::span<double>() : added->second,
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

    Slot targetOf(Slot agent, const Decision& decision) const {
        const Rule& rule = ruleOf(agent, decision);
        return {rule.grid ? model_.agents.size() + *rule.grid : rule.target->type.of, decision.target.value()};
    }

    // It is even if the asker would take its target.
    std::uint64_t ticketOf(Slot agent, const Decision& decision) const {
        return portable::contestTicket(key_ + phase_, under_.inputs.order == Order::TwoPhaseOrdered,
                                       static_cast<int>(agent.first), view_.idOf(agent.first, agent.second),
                                       ruleOf(agent, decision).removes ? 0 : 1);
    }

    // One who loses a contest runs only its acts.
    TurnResult act(Interpreter& mind, Slot agent, const Decision& decision, bool lost, const Depositor& deposit) const {
        observer_({agent.first, view_.idOf(agent.first, agent.second)},
                  decision.rule ? std::optional(Choice{*decision.rule, lost}) : std::nullopt);
        return mind.act(phase_, lost ? std::nullopt : decision.rule, deposit);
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
    std::map<std::pair<std::size_t, std::size_t>, std::vector<double>> deposits_;  // by grid and cell
};

}  // namespace

// The grids are filled first. The agents of one `create` are made all at once, so none of them can read another.
State interpretStart(const Circumstances& under) {
    const Model& model = under.model;
    const std::vector<std::size_t> sizes = sizesAtStart(model, under.inputs);
    State state = emptyState(under);
    StateView view(model, state, under.inputs, under.precision);
    view.toBeMade.resize(model.agents.size());
    for (std::size_t number = 0; number < sizes.size(); ++number)
        view.toBeMade[model.creations[number].type] += sizes[number];

    Interpreter interpreter(under.environment, view);
    for (std::size_t grid = 0; grid < model.grids.size(); ++grid)
        state[model.agents.size() + grid] =
            gridOf(under, grid, [&](std::size_t cell) { return interpreter.firstValue(grid, cell); });
    for (std::size_t number = 0; number < sizes.size(); ++number) {
        Population& agents = state[model.creations[number].type];
        std::vector<AgentRecord> made(sizes[number]);
        for (std::size_t index = 0; index < made.size(); ++index)
            made[index] = interpreter.create(model.creations[number], index, agents.count + index);
        for (const AgentRecord& agent : made) view.store(agent, agents, agents.count);
    }
    return state;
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
