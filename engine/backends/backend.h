// A back end holds the state of one run and steps it. This class is the order of a step, which all back ends share;
// a subclass supplies the stages. A step that fails or is abandoned leaves the state as it was.
// aggregates.cpp holds the part that measures.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "backends/demands.h"
#include "backends/globals.h"
#include "backends/step_report.h"
#include "backends/uniform_values.h"

namespace warren {

class Backend {
public:
    Backend(const Backend&) = delete;
    Backend& operator=(const Backend&) = delete;
    virtual ~Backend() = default;

    // If a grid's sides change, the caller then writes a state that fits.
    virtual void configure(const Inputs& inputs, const Method& method);

    // Replaces the state by that of the start. Here and in `blank`, `clock` is what the model reads as `step`; the
    // draws are those of step 0 whatever it is.
    virtual void start(std::int32_t clock);

    // New agents that have only their defaults. The state is untouched. Another salt gives other random defaults.
    virtual Population blank(std::size_t type, std::size_t count, std::uint64_t salt, std::int32_t clock);

    // From the state after `number` steps to the next. Nothing if it was stopped.
    virtual std::optional<StepReport> step(std::int32_t number, const Stop& stop, std::optional<AgentKey> watched);

    // Whether a step heeds its Stop once it has begun.
    virtual bool canAbandon() const { return true; }

    // Makes a step with a handful of agents and takes it back. Some OpenCL drivers finish compiling a kernel only when
    // it is first run, which would otherwise be counted as a very slow step.
    void rehearse(std::int32_t number);

    // After `number` steps; NaN for one that has no value.
    virtual std::vector<double> plots(std::int32_t number);

    virtual void write(State state);
    State read();
    std::vector<std::size_t> agentCounts() const;

    // As hashOf(read()), and its part for one population.
    std::uint64_t hash();
    virtual std::uint64_t sumOfRows(std::size_t population);

    // Some columns of a population.
    virtual Population readColumns(std::size_t population, std::span<const std::size_t> columns) = 0;

    // Those of the last step, of every type.
    virtual std::vector<Bounds> partitions() = 0;

protected:
    using Counts = std::vector<std::size_t>;

    struct Review {
        std::uint32_t fault = noFault;
        Counts survivors;                        // by type
        std::vector<Counts> fired;               // by type and rule
        std::optional<Counts> survivorsInAll{};  // where other ranks have some too
    };

    // A Tally of core/portable/exact_sum.inc, in either precision.
    struct Totals {
        void add(const Totals& other);

        std::int64_t count = 0, least = INT64_MAX, greatest = INT64_MIN, high = 0, low = 0;
    };

    // The arguments of sumScale; with no terms, the tally is not scaled.
    struct Scaling {
        std::int64_t largest = 0;
        std::int32_t terms = 0;
    };

    // Some of the agents of one `create`, by their index.
    struct Share {
        std::size_t first = 0, count = 0;
    };

    Backend(std::shared_ptr<const Model> model, Dialect dialect, Precision precision);

    // These three matter where a run is split among ranks. counts_ is then of the rows held here.
    virtual std::size_t countInAll(std::size_t population) const { return counts_[population]; }
    virtual Share shareOf(std::size_t count) const { return {0, count}; }
    virtual void meetNeighbours(const Demands& /*demands*/) {}

    virtual void methodChanged() = 0;
    virtual void store(State state) = 0;
    virtual Population readNext(std::size_t type, std::size_t count) = 0;

    // Keeps a copy of the state where it lives, and brings that back. counts_ is as it was when the copy was made.
    virtual void backUp() = 0;
    virtual void restore() = 0;

    // Makes room for rooms_, sends the uniforms, and clears the fault, the births and the links.
    virtual void prepare() = 0;
    virtual void index(const Demands& demands) = 0;

    // While starting_ is set, a kernel's `state` is `next`, where the agents made so far are.
    virtual void launch(KernelId kernel, std::size_t begin, std::size_t end, const Stop& stop) = 0;
    virtual void settleContests(std::size_t phase, std::uint64_t key) = 0;

    // In place of Update, the contests and Finish. It leaves what they would, and adds to report.fired itself.
    virtual void actInPlace(std::size_t phase, std::int32_t number, const Stop& stop, StepReport& report);
    virtual std::uint32_t fault() = 0;
    virtual std::pair<int, int> ruleAndTargetOf(std::size_t slot) = 0;
    virtual Review review(bool contested) = 0;

    // `commit` moves the survivors of the last review into the state, and `commitGrid` a grid's new cells.
    // `adoptNext` takes all of `next` as it is.
    virtual void commit() = 0;
    virtual void commitGrid(std::size_t population) = 0;
    virtual void adoptNext() = 0;
    virtual Totals tally(std::size_t rows, Scaling scaling) = 0;

    // Fills in what only this back end can measure of the step that has just ended.
    virtual void finishReport(StepReport& /*report*/) {}

    std::size_t types() const { return model_->agents.size(); }
    void requireWithinLimit(const Counts& counts, std::string_view when) const;

    std::shared_ptr<const Model> model_;
    Precision precision_;
    Kernels kernels_;
    UniformValues uniforms_;
    Inputs inputs_;
    Method method_;
    std::vector<Demands> demands_;  // by phase
    Counts counts_, rooms_;         // by population
    Counts bases_;                  // one more: the last is the number of slots
    bool starting_ = false;
    std::size_t memory_;           // the bytes that it may use
    std::size_t spareBirths_ = 0;  // rows that may be taken for births and left empty, for each type that has any

private:
    void makeRoom(Counts rooms, const Counts& counts, std::int32_t number);
    void makeRoom(Counts rooms, const Counts& counts, std::int32_t number, std::int32_t clock, std::uint64_t salt);
    Counts roomsFor(std::size_t phase, const Globals::Births& births) const;
    Population readWhole(std::size_t population);
    void link();
    void startAgents(Counts& totals, std::int32_t clock);
    bool runPhases(std::int32_t number, const Stop& stop, StepReport& report);
    bool runPhase(std::size_t phase, std::int32_t number, const Globals::Births& births, const Stop& stop,
                  StepReport& report);
    bool act(std::size_t phase, std::int32_t number, const Stop& stop);
    Counts spreadGrids(std::size_t phase);
    void noteChoice(StepReport& report);

    void requireMemoryFor(const Counts& rows) const;
    void requireNoFault(std::uint32_t site, std::string_view when) const;

    Globals::Measure measurer(std::int32_t step);
    double aggregate(std::size_t number, std::int32_t step, bool strict);

    Globals globals_;
    std::vector<Sides> sides_;  // by grid
    Counts rowBytes_;           // by population
};

}  // namespace warren
