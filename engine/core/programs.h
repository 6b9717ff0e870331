// Starts other programs, never through a shell.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace warren {

// A name without a slash is looked for on the PATH.
std::optional<std::filesystem::path> findProgram(const std::string& name);

// Runs the first word, with all its output going to `log`, and returns whether it succeeded. It is stopped if `goOn`
// returns false. Throws RunError, calling it `what`, if it cannot be started.
bool runProgram(std::string_view what, std::vector<std::string> words, const std::filesystem::path& log,
                const std::function<bool()>& goOn = {});

}  // namespace warren
