#include "backends/reference_backend.h"

#include "language/interpreter/agent_limit.h"
#include "language/interpreter/phase.h"
#include "language/ir/storage.h"

namespace warren {
namespace {

class ReferenceBackend final : public Backend {
public:
    ReferenceBackend(std::shared_ptr<const Model> model, Precision precision) : Backend(std::move(model), precision) {
        for (std::size_t population = 0; population < model_->populations(); ++population)
            state_.emplace_back(storageOf(*model_, population, precision), 0);
    }

    void configure(const Inputs& inputs, const Method& /*method*/) override { inputs_ = inputs; }

    void start(std::int32_t clock) override {
        Globals globals(*model_);
        globals.start(inputs_);
        const auto run = [&](const StartPlan& plan, std::size_t creations) {
            Counts rows(types());
            for (std::size_t number = 0; number < creations; ++number)
                rows[model_->creations[number].type] += plan.sizes[number];
            for (const Grid& grid : model_->grids)
                rows.push_back(cellsOf(evaluateSides(*model_, grid, inputs_.parameters)));
            requireMemoryFor(rows);
            return reportingFaults(*model_, atStart,
                                   [&] { return interpretStart(starting(globals, clock, 0), plan, creations); });
        };
        state_ = run(planStart(*model_, inputs_,
                               [&](const StartPlan& plan, std::size_t creations, std::size_t type) {
                                   return std::move(run(plan, creations)[type]);
                               }),
                     model_->creations.size());
        globals_ = globals;
    }

    Population blank(std::size_t type, std::size_t count, std::uint64_t salt, std::int32_t clock) override {
        return reportingFaults(*model_, atStart,
                               [&] { return interpretDefaults(starting(globals_, clock, salt), type, count); });
    }

    std::optional<StepReport> step(std::int32_t number, const Stop& stop, std::optional<AgentKey> watched) override {
        const auto started = std::chrono::steady_clock::now();
        const Globals globals = globals_;
        State before = clone(state_);
        const auto undo = [&] {
            globals_ = globals;
            state_ = std::move(before);
        };
        StepReport report = emptyReport(watched);
        try {
            if (runPhases(number, stop, report)) {
                report.milliseconds[1] =
                    std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - started).count();
                return report;
            }
        } catch (...) {
            undo();
            throw;
        }
        undo();
        return std::nullopt;
    }

    Population readColumns(std::size_t population, std::span<const std::size_t> columns) override {
        Population copy({}, state_[population].count);
        for (const std::size_t column : columns)
            copy.columns.push_back(state_[population].columns[column].copy(copy.count));
        return copy;
    }

private:
    std::size_t countInAll(std::size_t population) const override { return state_[population].count; }
    void replaceState(State state) override { state_ = std::move(state); }

    std::optional<double> aggregate(std::size_t number, std::int32_t step) override {
        const StateView view(*model_, state_, inputs_, precision_);
        return Interpreter(globals_.environment(inputs_, step), view).measure(model_->aggregates[number]);
    }

    std::vector<double> termsOf(std::size_t aggregate, std::int32_t step) override {
        const StateView view(*model_, state_, inputs_, precision_);
        return Interpreter(globals_.environment(inputs_, step), view).termsOf(model_->aggregates[aggregate]);
    }

    Circumstances starting(const Globals& globals, std::int32_t clock, std::uint64_t salt) const {
        Environment environment = globals.environment(inputs_, clock);
        environment.seed ^= salt;
        environment.isStart = true;
        return {*model_, inputs_, precision_, environment};
    }

    // Events come first, but the agents that they create join at the end of the last phase.
    bool runPhases(std::int32_t number, const Stop& stop, StepReport& report) {
        const Births births = globals_.runEvents(inputs_, number, measurer(number));
        const auto followRoutes = [&] {
            reportingFaults(*model_, inStep(number), [&] {
                interpretRoutes({*model_, inputs_, precision_, globals_.environment(inputs_, number)}, state_);
            });
        };
        for (std::size_t phase = 0; phase < model_->phases.size(); ++phase) {
            followRoutes();
            globals_.refreshSees(inputs_, number, measurer(number));
            std::optional<Choice> ofWatched;
            const auto observe = [&](AgentKey agent, std::optional<Choice> choice) {
                if (choice) ++report.fired[agent.type][choice->rule];
                if (agent == report.watched) ofWatched = choice;
                if (!choice || !report.firedByAgent) return;
                FiredRules& fired = (*report.firedByAgent)[agent.type];
                fired.references.push_back(agent.id + 1);
                fired.rules.push_back(static_cast<int>(choice->rule));
            };
            std::optional<State> next = reportingFaults(*model_, inStep(number), [&] {
                return interpretPhase({*model_, inputs_, precision_, globals_.environment(inputs_, number)}, state_,
                                      phase, phase + 1 == model_->phases.size() ? births : Births(), observe, stop);
            });
            if (!next) return false;
            if (ofWatched) report.choices.push_back(*ofWatched);
            Counts rows;
            for (const Population& population : *next) rows.push_back(population.count);
            requireWithinLimit(rows, inStep(number));
            requireMemoryFor(rows);
            for (std::size_t type = 0; type < types(); ++type)
                report.acted[type] = std::max(report.acted[type], state_[type].count);
            state_ = std::move(*next);
        }
        followRoutes();
        return true;
    }

    State state_;
};

}  // namespace

std::unique_ptr<Backend> makeReferenceBackend(std::shared_ptr<const Model> model, Precision precision) {
    return std::make_unique<ReferenceBackend>(std::move(model), precision);
}

}  // namespace warren
