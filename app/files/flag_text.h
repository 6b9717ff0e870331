// The forms that flags' values take. Each throws InputError naming the form.
#pragma once

#include <fmt/format.h>

#include "core/errors.h"
#include "core/text.h"
#include "files/agent_import.h"

namespace warren {

inline std::uint64_t wholeNumber(std::string_view text, std::string_view what, std::uint64_t greatest,
                                 std::uint64_t least = 0) {
    const std::optional<std::uint64_t> number = parseUnsigned(text);
    if (!number || *number > greatest || *number < least)
        throw InputError(fmt::format("{} must be a whole number in {}..{}, not '{}'", what, least, greatest, text));
    return *number;
}

inline std::int32_t smallNumber(std::string_view text, std::string_view what, int greatest = INT32_MAX, int least = 0) {
    return static_cast<std::int32_t>(
        wholeNumber(text, what, static_cast<std::uint64_t>(greatest), static_cast<std::uint64_t>(least)));
}

inline std::pair<std::string_view, std::string_view> cut(std::string_view text, char mark, std::string_view form) {
    const std::size_t place = text.find(mark);
    if (place == std::string_view::npos) throw InputError(fmt::format("'{}' is not of the form {}", text, form));
    return {trim(text.substr(0, place)), trim(text.substr(place + 1))};
}

Precision precisionNamed(std::string_view name);
std::size_t typeNamed(const Model& model, std::string_view name);

// Of --preset, --set and --rules.
Edits startingEdits(const Model& model, const std::string& preset, const std::vector<std::string>& set,
                    const std::vector<std::string>& rules);

// Of --load, and of --columns, in which FIELD serves every type and TYPE.FIELD one.
AgentFile agentFile(const Model& model, std::string_view type, std::string_view path, const std::string& columns);
std::vector<AgentFile> agentFiles(const Model& model, const std::vector<std::string>& load, const std::string& columns);

// Of files to be written. An empty path is none.
void requireDistinctPaths(const std::vector<std::string>& paths);

// Throws InputError if a result would replace an input.
void requireUnread(const std::vector<std::string>& results, const std::vector<std::string>& inputs);

}  // namespace warren
