// A back end holds the state of one run and steps it. A step that fails or is abandoned leaves the state as it was.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "backends/method.h"
#include "backends/step_report.h"
#include "language/interpreter/globals.h"
#include "language/interpreter/statistics.h"

namespace warren {

class Backend {
public:
    Backend(const Backend&) = delete;
    Backend& operator=(const Backend&) = delete;
    virtual ~Backend() = default;

    // If a grid's sides change, the caller then writes a state that fits.
    virtual void configure(const Inputs& inputs, const Method& method) = 0;

    // Replaces the state by that of the start. Here and in `blank`, `clock` is what the model reads as `step`; the
    // draws are those of step 0 whatever it is.
    virtual void start(std::int32_t clock) = 0;

    // New agents that have only their defaults. The state is untouched. Another salt gives other random defaults.
    virtual Population blank(std::size_t type, std::size_t count, std::uint64_t salt, std::int32_t clock) = 0;

    // From the state after `number` steps to the next. Nothing if it was stopped.
    virtual std::optional<StepReport> step(std::int32_t number, const Stop& stop, std::optional<AgentKey> watched) = 0;

    // Whether later reports say which rule each agent fired.
    void noteRules(bool notes) { notesRules_ = notes; }

    // Whether a step heeds its Stop once it has begun.
    virtual bool canAbandon() const { return true; }

    // Does now whatever would make the first step slow.
    virtual void rehearse(std::int32_t /*number*/) {}

    // While this is on, it works as it would with very many agents, for which a driver may compile anew.
    virtual void pretendLarge(bool /*pretends*/) {}

    // After `number` steps; NaN for one that has no value.
    virtual std::vector<double> plots(std::int32_t number);

    // Whether the model's `stop` holds.
    virtual bool hasEnded(std::int32_t number);

    // Of each of the model's histograms. One that has no value has no bins.
    virtual std::vector<std::vector<Bin>> histograms(std::int32_t number);

    virtual void write(State state);
    State read(const std::function<bool(std::size_t population)>& isWanted = {});  // the others are left empty
    std::vector<std::size_t> agentCounts() const;

    // As hashOf(read()), and its part for one population.
    std::uint64_t hash();
    virtual std::uint64_t sumOfRows(std::size_t population);

    // Some columns of a population.
    virtual Population readColumns(std::size_t population, std::span<const std::size_t> columns) = 0;

    // Those of the last step, of every type.
    virtual std::vector<Bounds> partitions() { return {}; }

protected:
    using Counts = std::vector<std::size_t>;

    Backend(std::shared_ptr<const Model> model, Precision precision);

    // On all ranks, where a run is split among them.
    virtual std::size_t countInAll(std::size_t population) const = 0;

    // Takes a state that has no population for the globals.
    virtual void replaceState(State state) = 0;

    // Nothing for a mean, least or greatest of nobody. Throws Fault.
    virtual std::optional<double> aggregate(std::size_t number, std::int32_t step) = 0;
    virtual std::vector<double> termsOf(std::size_t aggregate, std::int32_t step) = 0;

    std::size_t types() const { return model_->agents.size(); }
    Globals::Measure measurer(std::int32_t step);
    StepReport emptyReport(std::optional<AgentKey> watched) const;
    void requireWithinLimit(const Counts& counts, std::string_view when) const;

    // The system would promise the memory, and kill the process when it came to be used.
    void requireMemoryFor(const Counts& rows) const;

    std::shared_ptr<const Model> model_;
    Precision precision_;
    Inputs inputs_;
    Globals globals_;
    std::size_t memory_;  // the bytes that it may use

private:
    Population readWhole(std::size_t population);

    Counts rowBytes_;  // by population
    bool notesRules_ = false;
};

}  // namespace warren
