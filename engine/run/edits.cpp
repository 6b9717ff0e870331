#include "run/edits.h"

namespace warren {
namespace {

struct Apply {
    Settings& settings;

    void operator()(const SetParameter& edit) { settings.parameters.at(edit.parameter) = edit.value; }
    void operator()(const SetRules& edit) { settings.rules.at(edit.type) = edit.rules; }
    void operator()(const SetStructure& edit) { settings.structure = edit.structure; }
    void operator()(const SetOrder& edit) { settings.order = edit.order; }
    void operator()(const SetPartition& edit) { settings.partition = edit.size; }
    void operator()(const SetDepth& edit) { settings.depth = edit.depth; }
    void operator()(const SetBackend& edit) { settings.backend = edit.backend; }
    void operator()(const SetDevice& edit) { settings.device = edit.device; }
    void operator()(const SetThreads& edit) { settings.threads = edit.threads; }
    void operator()(const SetModel& edit) {
        settings.parameters = edit.parameters;
        settings.rules = edit.rules;
    }
    void operator()(const ChangeAgents& /*edit*/) {}
    void operator()(const SetField& /*edit*/) {}
    void operator()(const SetCells& /*edit*/) {}
};

}  // namespace

Settings edited(Settings settings, std::span<const Edit> edits) {
    for (const Edit& edit : edits) std::visit(Apply{settings}, edit);
    return settings;
}

Edits difference(const Settings& from, const Settings& to) {
    Edits edits;
    for (std::size_t i = 0; i < to.parameters.size(); ++i)
        if (from.parameters[i] != to.parameters[i]) edits.emplace_back(SetParameter{i, to.parameters[i]});
    for (std::size_t type = 0; type < to.rules.size(); ++type)
        if (from.rules[type] != to.rules[type]) edits.emplace_back(SetRules{type, to.rules[type]});
    if (from.structure != to.structure) edits.emplace_back(SetStructure{to.structure});
    if (from.order != to.order) edits.emplace_back(SetOrder{to.order});
    if (from.partition != to.partition) edits.emplace_back(SetPartition{to.partition});
    if (from.depth != to.depth) edits.emplace_back(SetDepth{to.depth});
    if (from.backend != to.backend) edits.emplace_back(SetBackend{to.backend});
    if (from.device != to.device) edits.emplace_back(SetDevice{to.device});
    if (from.threads != to.threads) edits.emplace_back(SetThreads{to.threads});
    return edits;
}

bool changesResult(const Edit& edit) {
    return std::holds_alternative<SetParameter>(edit) || std::holds_alternative<SetRules>(edit) ||
           std::holds_alternative<SetOrder>(edit) || std::holds_alternative<SetModel>(edit) ||
           changesAgentsOrCells(edit);
}

bool changesState(const Edit& edit) { return changesAgentsOrCells(edit) || std::holds_alternative<SetModel>(edit); }

bool changesAgentsOrCells(const Edit& edit) {
    return std::holds_alternative<ChangeAgents>(edit) || std::holds_alternative<SetField>(edit) ||
           std::holds_alternative<SetCells>(edit);
}

}  // namespace warren
