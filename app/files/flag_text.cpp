#include "files/flag_text.h"

#include <algorithm>
#include <filesystem>
#include <set>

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

AgentFile agentFile(const Model& model, std::string_view type, std::string_view path, const std::string& columns) {
    AgentFile file{typeNamed(model, type), path};
    for (const std::string& pair : columns.empty() ? std::vector<std::string>() : split(columns, ',')) {
        const auto [key, column] = cut(pair, '=', "--columns FIELD=COLUMN,FIELD=COLUMN,...");
        const std::size_t dot = key.find('.');
        const std::string field(key.substr(dot + 1));
        const bool isForAll = dot == std::string_view::npos;
        const std::size_t only = isForAll ? 0 : typeNamed(model, key.substr(0, dot));
        std::vector<std::string> known{"id"};
        for (std::size_t other = 0; other < model.agents.size(); ++other)
            for (const Heading& heading : headingsOf(model.agents[other]))
                for (const std::string& name : {heading.name, heading.field})
                    if ((isForAll || other == only) && std::ranges::count(known, name) == 0) known.push_back(name);
        requireName("field in --columns", field, known);
        if (isForAll ? !file.columns.contains(field) : only == file.type) file.columns[field] = column;
    }
    return file;
}

std::vector<AgentFile> agentFiles(const Model& model, const std::vector<std::string>& load,
                                  const std::string& columns) {
    std::vector<AgentFile> files;
    for (const std::string& flag : load) {
        const auto [type, path] = cut(flag, '=', "--load TYPE=FILE");
        files.push_back(agentFile(model, type, path, columns));
    }
    return files;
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
