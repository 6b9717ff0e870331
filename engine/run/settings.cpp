#include "run/settings.h"

#include <fmt/format.h>

#include "backends/cpu/compiler.h"
#include "backends/cpu/workers.h"
#include "language/interpreter/formulas.h"
#include "run/checks.h"
#include "run/structure_choice.h"

namespace warren {

int coreCount() { return Workers::available(); }

std::string whyNoCompiler() {
    try {
        const Compiler compiler;
    } catch (const RunError& error) {
        return error.what();
    }
    return "";
}

Settings::Settings(const Model& model)
    : precision(model.precision), parameters(defaultParameters(model)), order(model.order), threads(coreCount()) {
    for (const AgentType& agent : model.agents) {
        RuleList& list = rules.emplace_back();
        for (std::size_t rule = 0; rule < agent.rules.size(); ++rule) list.push_back({rule, true});
    }
}

Settings computedAs(const Settings& method, const Model& model, Settings settings) {
    settings.agentLimit = method.agentLimit;
    settings.partition = method.partition;
    settings.depth = method.depth;
    settings.backend = method.backend;
    settings.device = method.device;
    settings.threads = method.threads;
    settings.structure = structureRefusal(model, settings, method.structure).empty() ? method.structure : "auto";
    return settings;
}

void validate(const Model& model, const Settings& settings) {
    if (settings.parameters.size() != model.parameters.size() || settings.rules.size() != model.agents.size())
        throw InputError("these settings are those of another model");
    for (std::size_t type = 0; type < model.agents.size(); ++type)
        requireValid(model.agents[type], settings.rules[type]);
    if (settings.depth < -maxDepth || settings.depth > maxDepth || !(settings.partition >= 0))
        throw InputError(
            fmt::format("a partition size cannot be negative, and a depth must be in -{0}..{0}", maxDepth));
    for (std::size_t i = 0; i < model.parameters.size(); ++i)
        if (const std::string refusal = refusalOf(model.parameters[i], settings.parameters[i]); !refusal.empty())
            throw InputError(refusal);
    if (settings.threads < 1 || settings.threads > maxThreads)
        throw InputError(fmt::format("the number of threads must be in 1..{}, not {}", maxThreads, settings.threads));
    if (const std::string refusal = structureRefusal(model, settings, settings.structure); !refusal.empty())
        throw InputError(fmt::format("the structure {} cannot serve this run: {}", settings.structure, refusal));
}

Inputs inputsOf(const Model& model, const Settings& settings) {
    Inputs inputs{settings.seed,       settings.parameters, evaluateWorld(model, settings.parameters), {},
                  settings.agentLimit, settings.order};
    for (const RuleList& list : settings.rules) {
        std::vector<std::size_t>& order = inputs.ruleOrder.emplace_back();
        for (const RuleChoice& choice : list)
            if (choice.enabled) order.push_back(choice.rule);
        std::vector<std::size_t>& ranks = inputs.ranks.emplace_back(list.size());
        for (std::size_t place = 0; place < list.size(); ++place) ranks[list[place].rule] = place;
    }
    return inputs;
}

}  // namespace warren
