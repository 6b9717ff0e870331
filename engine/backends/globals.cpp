#include "backends/globals.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/text.h"

namespace warren {
namespace {

bool isDue(const Event& event, const Model& model, const Inputs& inputs, std::int32_t step) {
    const double when = evaluateNumber(model, event.step, inputs.parameters);
    return event.repeats ? when >= 1 && step > 0 && std::fmod(step, when) == 0 : step == when;
}

Value valueOrGap(const Expression& expression, const Environment& environment) {
    const Evaluation result = evaluate(expression, environment);
    const bool valid =
        result.fault == nullptr && std::ranges::all_of(result.value, [](double x) { return std::isfinite(x); });
    return valid ? result.value : Value{NAN, NAN, NAN, NAN};
}

}  // namespace

Environment Globals::environment(const Inputs& inputs, std::int32_t step, const Measure& measure, bool strict) const {
    return {inputs.parameters, values_,
            [&measure, strict](std::size_t aggregate) { return measure(aggregate, strict); }, step, inputs.seed};
}

Value Globals::require(const Expression& expression, const Environment& environment, const std::string& subject) const {
    const auto stop = [&](const Expression& culprit, std::string_view problem) {
        throw RunError(
            render({culprit.where, fmt::format("{} in {}, in step {}", problem, subject, environment.step + 1), ""},
                   model_->file, model_->text));
    };
    Evaluation result = evaluate(expression, environment);
    if (result.fault != nullptr) stop(*result.fault, faultOf(result.fault->op));
    if (!std::ranges::all_of(result.value, [](double x) { return std::isfinite(x); }))
        stop(expression, faultOf(Op::Floor));
    if (expression.type != intType) return result.value;
    if (std::abs(result.value[0]) > largestGlobalInteger) stop(expression, "a whole number past 2^62");
    result.value.fill(result.value[0] + 0);  // turns -0 into 0
    return result.value;
}

void Globals::start(const Inputs& inputs) {
    for (std::size_t i = 0; i < values_.size(); ++i) {
        const Global& global = model_->globals[i];
        values_[i] = global.stored ? require(global.value, {inputs.parameters}, global.name) : Value{};
    }
}

void Globals::refreshSees(const Inputs& inputs, std::int32_t step, const Measure& measure) {
    for (std::size_t i = 0; i < values_.size(); ++i)
        if (const Global& global = model_->globals[i]; !global.stored)
            values_[i] = require(global.value, environment(inputs, step, measure, true), global.name);
}

bool Globals::hasEventAt(const Inputs& inputs, std::int32_t step) const {
    return std::ranges::any_of(model_->events, [&](const Event& event) { return isDue(event, *model_, inputs, step); });
}

Globals::Births Globals::runEvents(const Inputs& inputs, std::int32_t step, const Measure& measure) {
    Births births(model_->creations.size());
    for (const Event& event : model_->events)
        if (isDue(event, *model_, inputs, step))
            run(event.body, environment(inputs, step, measure, true), inputs.agentLimit, births);
    return births;
}

void Globals::run(const Block& block, const Environment& environment, std::size_t limit, Births& births) {
    for (const Statement& statement : block) {
        if (statement.kind == Statement::Kind::If) {
            run(require(statement.value, environment, "an event")[0] != 0 ? statement.body : statement.otherwise,
                environment, limit, births);
        } else if (statement.kind == Statement::Kind::SetGlobal) {
            const Value value = require(statement.value, environment, model_->globals[statement.index].name);
            if (statement.component && model_->globals[statement.index].value.type.size > 1)
                values_[statement.index][*statement.component] = value[0];
            else
                values_[statement.index] = value;
        } else {
            const double count =
                std::max(0.0, require(model_->creations[statement.index].count, environment, "an event")[0]);
            const double inAll = count + static_cast<double>(std::reduce(births.begin(), births.end()));
            if (inAll > static_cast<double>(limit))
                throw RunError(fmt::format("{}:{}: events would create {} agents, past the limit of {}", model_->file,
                                           statement.where.line, formatReal(inAll), limit));
            births[statement.index] = static_cast<std::size_t>(count);
        }
    }
}

std::vector<double> Globals::plots(const Inputs& inputs, std::int32_t step, const Measure& measure) {
    for (std::size_t i = 0; i < values_.size(); ++i) {
        if (model_->globals[i].stored) continue;
        try {
            values_[i] = require(model_->globals[i].value, environment(inputs, step, measure, true), "");
        } catch (const DeviceError&) {
            throw;
        } catch (const RunError&) {
            values_[i].fill(NAN);  // the next step will report it
        }
    }
    std::vector<double> samples;
    samples.reserve(model_->plots.size());
    for (const Plot& plot : model_->plots)
        samples.push_back(valueOrGap(plot.value, environment(inputs, step, measure, false))[0]);
    return samples;
}

void Globals::addTo(State& state) const {
    Population stored({}, 1);
    for (std::size_t i = 0; i < values_.size(); ++i)
        for (std::size_t component = 0; model_->globals[i].stored && component < maxDimensions; ++component)
            stored.columns.emplace_back(Storage::Double, 1).set(0, values_[i][component]);
    if (!stored.columns.empty()) state.push_back(std::move(stored));
}

void Globals::takeFrom(State& state) {
    if (state.size() == model_->populations()) return;
    auto column = state.back().columns.begin();
    for (std::size_t i = 0; i < values_.size(); ++i)
        for (std::size_t component = 0; model_->globals[i].stored && component < maxDimensions; ++component)
            values_[i][component] = (column++)->get(0);
    state.pop_back();
}

}  // namespace warren
