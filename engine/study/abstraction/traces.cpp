#include "study/abstraction/traces.h"

#include <fmt/format.h>

#include <algorithm>

namespace warren {
namespace {

bool isTraced(const Model& model, const Field& field) {
    return field.type.holdsReals() && !(model.lattice && field.column == Population::firstAxis);
}

}  // namespace

bool hasReals(const Model& model, const AgentType& agent) {
    return std::ranges::any_of(agent.fields, [&](const Field& field) { return isTraced(model, field); });
}

Traces::Traces(const Model& model, const std::vector<std::size_t>& types, std::size_t length) : length_(length) {
    for (const std::size_t type : types) {
        Layout& layout = layouts_[type];
        layout.name = model.agents[type].name;
        for (const Field& field : model.agents[type].fields) {
            for (std::size_t part = 0; part < field.type.size; ++part)
                (isTraced(model, field) ? layout.reals : layout.others).push_back(field.column + part);
            if (!field.type.is(Type::Kind::Enum) || !layout.kinds.empty()) continue;
            layout.kindColumn = field.column;
            layout.kinds = model.choicesOf(field.type);
        }
    }
}

void Traces::recruit(const State& state) {
    std::size_t typesLeft = layouts_.size();
    for (const auto& [type, layout] : layouts_) {
        const Population& agents = state[type];
        std::size_t places = (mostWatched - traces_.size()) / typesLeft--;
        for (const std::int32_t number : places > 0 ? agents.rowsById() : std::vector<std::int32_t>()) {
            const auto row = static_cast<std::size_t>(number);
            const std::uint64_t id = agents.ids()[row];
            std::string name = fmt::format("{} {}", layout.name, id);
            if (!layout.kinds.empty())
                name += ": " + layout.kinds[static_cast<std::size_t>(agents.columns[layout.kindColumn].get(row))];
            if (traces_.try_emplace({type, id}, Trace{name, row}).second && --places == 0) break;
        }
    }
}

void Traces::locate(const State& state) {
    for (auto& [agent, trace] : traces_) trace.row = SIZE_MAX;
    for (const auto& [type, layout] : layouts_)
        for (std::size_t row = 0; row < state[type].count; ++row)
            if (const auto found = traces_.find({type, state[type].ids()[row]}); found != traces_.end())
                found->second.row = row;
    std::erase_if(traces_, [](const auto& entry) { return entry.second.row == SIZE_MAX; });
}

template <class Part>
Eigen::RowVectorXd Traces::joined(const Agents& agents, const Part& part) const {
    std::vector<double> all;
    for (const AgentKey agent : agents) {
        const Trace& trace = traces_.at(agent);
        for (Eigen::Index place = 0; const std::size_t column : layouts_.at(agent.type).reals)
            all.push_back(part(trace, agent.type, column, place++));
    }
    return Eigen::RowVectorXd::Map(all.data(), std::ssize(all));
}

Eigen::RowVectorXd Traces::read(const State& state, const Agents& agents) const {
    return joined(agents, [&](const Trace& trace, std::size_t type, std::size_t column, Eigen::Index) {
        return state[type].columns[column].get(trace.row);
    });
}

void Traces::write(State& state, const Agents& agents, const Eigen::RowVectorXd& values) const {
    for (Eigen::Index place = 0; const AgentKey agent : agents)
        for (const std::size_t column : layouts_.at(agent.type).reals)
            state[agent.type].columns[column].set(rowOf(agent), values[place++]);
}

void Traces::record(const State& state) {
    for (auto& [agent, trace] : traces_) {
        std::vector<double> others;
        for (const std::size_t column : layouts_.at(agent.type).others)
            others.push_back(state[agent.type].columns[column].get(trace.row));
        if (others != trace.others) trace.samples.clear();
        trace.others = std::move(others);
        const Eigen::RowVectorXd& now = trace.samples.emplace_back(read(state, {agent}));
        if (trace.low.size() == 0) trace.low = trace.high = now;
        trace.low = trace.low.cwiseMin(now);
        trace.high = trace.high.cwiseMax(now);
        if (trace.samples.size() > length_) trace.samples.pop_front();
    }
}

void Traces::restart() {
    for (auto& [agent, trace] : traces_)
        while (trace.samples.size() > 1) trace.samples.pop_front();
}

Traces::Agents Traces::watched() const {
    Agents agents;
    for (const auto& [agent, trace] : traces_) agents.push_back(agent);
    return agents;
}

Eigen::MatrixXd Traces::course(const Agents& agents) const {
    Eigen::MatrixXd rows(static_cast<Eigen::Index>(length_), last(agents).size());
    for (std::size_t sample = 0; sample < length_; ++sample)
        rows.row(static_cast<Eigen::Index>(sample)) = last(agents, length_ - 1 - sample);
    return rows;
}

Eigen::RowVectorXd Traces::last(const Agents& agents, std::size_t stepsAgo) const {
    return joined(agents, [&](const Trace& trace, auto, auto, Eigen::Index place) {
        return trace.samples[trace.samples.size() - 1 - stepsAgo][place];
    });
}

Eigen::RowVectorXd Traces::scales(const Agents& agents) const {
    return joined(agents, [](const Trace& trace, auto, auto, Eigen::Index place) {
        return std::max({std::abs(trace.samples.back()[place]), (trace.high[place] - trace.low[place]) / 20, 1e-100});
    });
}

}  // namespace warren
