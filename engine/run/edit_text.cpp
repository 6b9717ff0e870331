#include "run/edit_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "language/interpreter/formulas.h"
#include "run/structure_choice.h"
#include "run/value_text.h"

namespace warren {
namespace {

std::vector<std::string> methodKeys() {
    return {"order", "structure", "partition", "depth", "backend", "device", "threads"};
}

struct Describe {
    const Model& model;

    std::string operator()(const SetParameter& edit) const {
        return fmt::format("{}={}", model.parameters[edit.parameter].name,
                           formatValue(model.parameters[edit.parameter], edit.value));
    }
    std::string operator()(const SetRules& edit) const {
        std::vector<std::string> names;
        for (const RuleChoice& choice : edit.rules)
            if (choice.enabled) names.push_back(model.agents[edit.type].rules[choice.rule].name);
        return fmt::format("rules.{}={}", model.agents[edit.type].name, join(names, ","));
    }
    std::string operator()(const SetStructure& edit) const { return "structure=" + edit.structure; }
    std::string operator()(const SetOrder& edit) const {
        return fmt::format("order={}", orderNames[static_cast<std::size_t>(edit.order)]);
    }
    std::string operator()(const SetPartition& edit) const {
        return "partition=" + (edit.size > 0 ? formatReal(edit.size) : "auto");
    }
    std::string operator()(const SetDepth& edit) const { return fmt::format("depth={}", edit.depth); }
    std::string operator()(const SetBackend& edit) const { return std::string("backend=") + nameOf(edit.backend); }
    std::string operator()(const SetDevice& edit) const { return "device=" + nameOf(edit.device); }
    std::string operator()(const SetThreads& edit) const { return fmt::format("threads={}", edit.threads); }
    std::string operator()(const SetModel& edit) const { return "model=" + edit.model->file; }
    std::string operator()(const ChangeAgents& edit) const {
        const std::size_t added = edit.added ? edit.added->count : 0;
        const char* const verb = edit.removesAll ? "load" : added > 0 ? "add" : "erase";
        return fmt::format("{} {} {}", verb, added > 0 ? added : edit.removed.size(), model.agents[edit.type].name);
    }
    std::string operator()(const SetCells& edit) const {
        const std::string& name = model.grids[edit.grid].name;
        return edit.cells.empty() ? "load " + name : fmt::format("paint {} of {}", edit.cells.size(), name);
    }
    std::string operator()(const SetField& edit) const {
        const AgentType& agent = model.agents[edit.agent.type];
        const Field& field = agent.fields[edit.field];
        return fmt::format("{}.{}={}", agent.name, field.name,
                           formatValue(model, field.type, edit.value, Precision::Double));
    }
};

}  // namespace

Edit parseParameterEdit(const Model& model, std::string_view name, std::string_view value) {
    const std::size_t parameter = requireName("parameter", name, namesOf(model.parameters));
    if (const std::vector<std::string>& choices = model.parameters[parameter].choices; !choices.empty())
        return SetParameter{parameter,
                            static_cast<double>(requireName(fmt::format("choice of {}", name), value, choices))};
    const std::optional<double> number = parseReal(value);
    if (!number)
        throw InputError(fmt::format("'{}' is not a number, which '{}' must be{}", value, name,
                                     value.find(',') != std::string_view::npos ? "; write a point, not a comma" : ""));
    if (const std::string refusal = refusalOf(model.parameters[parameter], *number); !refusal.empty())
        throw InputError(refusal);
    return SetParameter{parameter, *number};
}

Edit parseRulesEdit(const Model& model, std::string_view type, std::string_view rules) {
    SetRules edit{requireName("agent type", type, namesOf(model.agents)), {}};
    const std::vector<std::string> names = namesOf(model.agents[edit.type].rules);
    const auto isListed = [&](std::size_t rule) {
        return std::ranges::find(edit.rules, rule, &RuleChoice::rule) != edit.rules.end();
    };
    for (const std::string& name : split(rules, ',')) {
        if (trim(name).empty()) continue;
        const std::size_t rule = requireName(fmt::format("{} rule", type), trim(name), names);
        if (isListed(rule)) throw InputError(fmt::format("the {} rule '{}' is listed twice", type, names[rule]));
        edit.rules.push_back({rule, true});
    }
    for (std::size_t rule = 0; rule < names.size(); ++rule)
        if (!isListed(rule)) edit.rules.push_back({rule, false});
    return edit;
}

Edit parseMethodEdit(std::string_view key, std::string_view value) {
    if (key == "structure") {
        requireName("structure", value, namesOf(structureOptions()));
        return SetStructure{std::string(value)};
    }
    if (key == "backend")
        return SetBackend{
            static_cast<BackendKind>(requireName("back end", value, {backendNames.begin(), backendNames.end()}))};
    if (key == "order")
        return SetOrder{static_cast<Order>(requireName("order", value, {orderNames.begin(), orderNames.end()}))};
    if (key == "partition") {
        const std::optional<double> size = parseReal(value);
        if (value != "auto" && !(size > 0))
            throw InputError(fmt::format("a partition size is a positive number or auto, not '{}'", value));
        return SetPartition{size.value_or(0)};
    }
    if (key == "depth") {
        const double depth = parseReal(value).value_or(0.5);
        if (depth != std::floor(depth) || std::abs(depth) > maxDepth)
            throw InputError(
                fmt::format("the depth correction must be a whole number in -{0}..{0}, not '{1}'", maxDepth, value));
        return SetDepth{static_cast<int>(depth)};
    }
    const std::optional<std::uint64_t> number = parseUnsigned(value);
    if (key == "device") {
        if (!number && value != "auto")
            throw InputError(fmt::format(
                "a device is auto or a number from 0, as 'warren-cli devices' lists them, not '{}'", value));
        return SetDevice{number};
    }
    if (!number || *number < 1 || *number > maxThreads)
        throw InputError(fmt::format("the number of threads must be in 1..{}, not '{}'", maxThreads, value));
    return SetThreads{static_cast<int>(*number)};
}

Edit parseEdit(const Model& model, std::string_view key, std::string_view value) {
    constexpr std::string_view rulesPrefix = "rules.";
    if (key.starts_with(rulesPrefix)) return parseRulesEdit(model, key.substr(rulesPrefix.size()), value);
    std::vector<std::string> keys = namesOf(model.parameters);
    std::ranges::move(methodKeys(), std::back_inserter(keys));
    const bool isParameter = requireName("parameter or setting", key, keys) < model.parameters.size();
    return isParameter ? parseParameterEdit(model, key, value) : parseMethodEdit(key, value);
}

Edit parseFieldEdit(const Model& model, AgentKey agent, std::size_t field, std::string_view value,
                    Precision precision) {
    const Field& changed = model.agents[agent.type].fields[field];
    return SetField{agent, field, parseValue(model, changed.type, changed.name, value, precision)};
}

std::string describe(const Model& model, const Edit& edit) { return std::visit(Describe{model}, edit); }

std::string describe(const Model& model, const Edits& edits) {
    constexpr std::size_t most = 4;
    std::vector<std::string> parts;
    for (const Edit& edit : std::span(edits).first(std::min(most, edits.size())))
        parts.push_back(describe(model, edit));
    if (edits.size() > most) parts.push_back(fmt::format("and {} more", edits.size() - most));
    return join(parts, ", ");
}

std::vector<std::string> choicesOfMethod(const Settings& settings) {
    const BackendKind backend = backendInUse(settings);
    const std::string device = settings.device ? fmt::format("OpenCL device {}", *settings.device) : "OpenCL";
    return {backend == BackendKind::OpenCl ? device
            : backend == BackendKind::Cpu  ? "the CPU"
                                           : "the interpreter",
            fmt::format("{} thread{}", settings.threads, settings.threads == 1 ? "" : "s"), settings.structure,
            "partition size " + (settings.partition > 0 ? formatReal(settings.partition) : "auto"),
            fmt::format("depth {}", settings.depth)};
}

}  // namespace warren
