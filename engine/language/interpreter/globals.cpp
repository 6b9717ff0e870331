#include "language/interpreter/globals.h"

#include <algorithm>
#include <cmath>

namespace warren {
namespace {

bool isDue(const Event& event, const Model& model, const Inputs& inputs, std::int32_t step) {
    const double when = evaluateNumber(model, event.step, inputs.parameters);
    return event.repeats ? when >= 1 && step > 0 && std::fmod(step, when) == 0 : step == when;
}

}  // namespace

Environment Globals::environment(const Inputs& inputs, std::int32_t step) const {
    return {inputs.parameters, values_, {}, step, inputs.seed};
}

Environment Globals::measuring(const Inputs& inputs, std::int32_t step, const Measure& measure) const {
    Environment result = environment(inputs, step);
    result.measure = [&measure](std::size_t aggregate) { return measure(aggregate).value_or(0); };
    return result;
}

void Globals::start(const Inputs& inputs) {
    reportingFaults(*model_, atStart, [&] {
        for (std::size_t i = 0; i < values_.size(); ++i) {
            const Global& global = model_->globals[i];
            values_[i] =
                global.stored ? Interpreter(environment(inputs, 0)).evaluateGlobal(global.value, global.name) : Value{};
        }
    });
}

void Globals::refreshSees(const Inputs& inputs, std::int32_t step, const Measure& measure) {
    if (values_.empty()) return;
    const Environment now = measuring(inputs, step, measure);
    reportingFaults(*model_, inStep(step), [&] {
        for (std::size_t i = 0; i < values_.size(); ++i)
            if (const Global& global = model_->globals[i]; !global.stored)
                values_[i] = Interpreter(now).evaluateGlobal(global.value, global.name);
    });
}

Births Globals::runEvents(const Inputs& inputs, std::int32_t step, const Measure& measure) {
    const auto due = [&](const Event& event) { return isDue(event, *model_, inputs, step); };
    if (std::ranges::none_of(model_->events, due)) return {};
    refreshSees(inputs, step, measure);
    Births births(model_->creations.size());
    const Environment now = measuring(inputs, step, measure);
    reportingFaults(*model_, inStep(step), [&] {
        for (const Event& event : model_->events)
            if (due(event)) Interpreter(now).runEvent(*model_, event.body, values_, births, inputs.agentLimit);
    });
    return births;
}

// In it, whatever has no value is NaN.
Environment Globals::watching(const Inputs& inputs, std::int32_t step, const Measure& measure) {
    Environment now = measuring(inputs, step, measure);
    for (std::size_t i = 0; i < values_.size(); ++i) {
        if (model_->globals[i].stored) continue;
        try {
            values_[i] = Interpreter(now).evaluateGlobal(model_->globals[i].value, "");
        } catch (const Fault&) {
            values_[i].fill(NAN);  // the next step will report it
        }
    }
    now.measure = [&measure](std::size_t aggregate) -> double {
        try {
            return measure(aggregate).value_or(NAN);
        } catch (const Fault&) {
            return NAN;
        }
    };
    return now;
}

bool Globals::hasEnded(const Inputs& inputs, std::int32_t step, const Measure& measure) {
    return model_->stop && evaluate(*model_->stop, watching(inputs, step, measure)).value[0] != 0;
}

std::vector<double> Globals::plots(const Inputs& inputs, std::int32_t step, const Measure& measure) {
    const Environment now = watching(inputs, step, measure);
    std::vector<double> samples;
    samples.reserve(model_->plots.size());
    for (const Plot& plot : model_->plots) {
        const auto [value, fault] = evaluate(plot.value, now);
        samples.push_back(!fault && isFinite(value) ? value[0] : NAN);
    }
    return samples;
}

void Globals::addTo(State& state) const {
    Population stored({}, 1);
    for (std::size_t i = 0; i < values_.size(); ++i)
        for (std::size_t component = 0; model_->globals[i].stored && component < maxDimensions; ++component)
            stored.columns.emplace_back(Storage::Double, 1).set(0, values_[i][component]);
    if (!stored.columns.empty()) state.push_back(std::move(stored));
}

void Globals::readFrom(const State& state) {
    if (state.size() == model_->populations()) return;
    auto column = state.back().columns.begin();
    for (std::size_t i = 0; i < values_.size(); ++i)
        for (std::size_t component = 0; model_->globals[i].stored && component < maxDimensions; ++component)
            values_[i][component] = (column++)->get(0);
}

void Globals::takeFrom(State& state) {
    readFrom(state);
    if (state.size() > model_->populations()) state.pop_back();
}

std::vector<bool> fieldsInUse(const Model& model, std::size_t type, const State& state) {
    const AgentType& agent = model.agents[type];
    std::vector<bool> used(agent.fields.size(), true);
    Globals globals(model);
    globals.readFrom(state);
    for (const Array& array : agent.arrays)
        for (auto entry =
                 static_cast<std::size_t>(std::max(0.0, evaluate(array.length, {{}, globals.values()}).value[0]));
             entry < array.capacity; ++entry)
            used[array.first + entry] = false;
    return used;
}

}  // namespace warren
