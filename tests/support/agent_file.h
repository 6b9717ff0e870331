// The agents of one file, for tests that do not look at the notes.
#pragma once

#include "files/agent_import.h"

namespace warren::test {

inline AgentTable readAgents(const std::filesystem::path& path, const Model& model, std::size_t type,
                             const Settings& settings) {
    std::vector<std::string> notes;
    return importAgents(std::array{AgentFile{type, path}}, model, settings, Arrival::Replace, notes).at(0).table;
}

}  // namespace warren::test
