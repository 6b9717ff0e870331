// A run's global values and events. They are worked out on the host, in double precision, whatever the back end.
#pragma once

#include "core/columns.h"
#include "language/interpreter/interpreter.h"

namespace warren {

class Globals {
public:
    // Gives nothing for a mean, least or greatest of nobody: that is 0 to a model, and a gap in a plot. Throws Fault.
    using Measure = std::function<std::optional<double>(std::size_t aggregate)>;

    explicit Globals(const Model& model) : model_(&model), values_(model.globals.size()) {}

    void start(const Inputs& inputs);
    void refreshSees(const Inputs& inputs, std::int32_t step, const Measure& measure);

    // Gives no list if none is due.
    Births runEvents(const Inputs& inputs, std::int32_t step, const Measure& measure);
    std::vector<double> plots(const Inputs& inputs, std::int32_t step, const Measure& measure);

    // Works out the sees for one who only looks on.
    Environment watching(const Inputs& inputs, std::int32_t step, const Measure& measure);

    // Whether the model's `stop` holds. One that has no value does not.
    bool hasEnded(const Inputs& inputs, std::int32_t step, const Measure& measure);

    std::span<const Value> values() const { return values_; }
    Environment environment(const Inputs& inputs, std::int32_t step) const;

    // The `var`s are the last population of a State, if there are any.
    void addTo(State& state) const;
    void readFrom(const State& state);
    void takeFrom(State& state);

private:
    Environment measuring(const Inputs& inputs, std::int32_t step, const Measure& measure) const;

    const Model* model_;
    std::vector<Value> values_;
};

// Whether a field is not an entry past the length of its array, in a run with this state.
std::vector<bool> fieldsInUse(const Model& model, std::size_t type, const State& state);

}  // namespace warren
