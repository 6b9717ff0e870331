#include "files/flag_text.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "files/agent_import.h"
#include "run/edit_text.h"

namespace warren {

Precision precisionNamed(std::string_view name) {
    return static_cast<Precision>(requireName("precision", name, {precisionNames.begin(), precisionNames.end()}));
}

std::size_t typeNamed(const Model& model, std::string_view name) {
    return requireName("agent type", name, namesOf(model.agents));
}

Edits startingEdits(const Model& model, const std::string& preset, const std::vector<std::string>& set,
                    const std::vector<std::string>& rules) {
    Edits edits;
    if (!preset.empty())
        for (const double value : model.presets[requireName("preset", preset, namesOf(model.presets))].values)
            edits.emplace_back(SetParameter{edits.size(), value});
    for (const std::string& flag : set) {
        const auto [name, value] = cut(flag, '=', "--set PARAM=VALUE");
        edits.push_back(parseParameterEdit(model, name, value));
    }
    for (const std::string& flag : rules) {
        const auto [type, order] = cut(flag, '=', "--rules TYPE=RULE,RULE,...");
        edits.push_back(parseRulesEdit(model, type, order));
    }
    return edits;
}

std::vector<NewAgents> loadedAgents(const Model& model, const std::vector<std::string>& load,
                                    const Settings& settings) {
    std::vector<NewAgents> loaded;
    for (const std::string& flag : load) {
        const auto [name, file] = cut(flag, '=', "--load TYPE=FILE");
        const std::size_t type = typeNamed(model, name);
        if (std::ranges::count(loaded, type, &NewAgents::type) > 0)
            throw InputError(fmt::format("--load names {} twice; put its agents in one file", name));
        loaded.push_back({type, readAgents(file, model, type, settings), true});
    }
    return loaded;
}

void requireUnread(const std::vector<std::string>& results, const std::vector<std::string>& inputs) {
    std::error_code ignored;
    for (const std::string& input : inputs)
        for (const std::string& result : results)
            if (std::filesystem::is_regular_file(input, ignored) && std::filesystem::equivalent(input, result, ignored))
                throw InputError(fmt::format("{} is read by this command, so it cannot take its results", result));
}

void requireDistinctPaths(const std::vector<std::string>& paths) {
    std::set<std::filesystem::path> seen;
    for (const std::string& path : paths) {
        std::error_code ignored;
        if (!path.empty() && !std::filesystem::is_other(path, ignored) &&
            !seen.insert(std::filesystem::absolute(path).lexically_normal()).second)
            throw InputError(fmt::format("{} is named for two results, so one would be lost", path));
    }
}

}  // namespace warren
