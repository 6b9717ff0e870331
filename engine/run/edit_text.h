// Edits as KEY=VALUE: what --set, --rules and --at take, and what the window shows.
#pragma once

#include <string>
#include <string_view>

#include "run/edits.h"

namespace warren {

// Each throws InputError naming what is wrong.
Edit parseParameterEdit(const Model& model, std::string_view name, std::string_view value);
Edit parseRulesEdit(const Model& model, std::string_view type, std::string_view rules);

// KEY is a parameter, rules.TYPE, order, structure, partition, depth, backend, device or threads. A parameter of one of
// those names comes first, so that a new key never changes what an old script means.
Edit parseEdit(const Model& model, std::string_view key, std::string_view value);

// The same without parameters, for the flags that are named after keys.
Edit parseMethodEdit(std::string_view key, std::string_view value);

// The value is a number, a choice's name, or for a vector as many numbers as it has, with commas between them.
Edit parseFieldEdit(const Model& model, AgentKey agent, std::size_t field, std::string_view value, Precision precision);

std::string describe(const Model& model, const Edit& edit);
std::string describe(const Model& model, const Edits& edits);

// The back end, the threads, the structure, the partitions and the depth, each in words that fit a sentence.
std::vector<std::string> choicesOfMethod(const Settings& settings);

}  // namespace warren
