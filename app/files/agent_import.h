// Turns files into new agents, whose references lead to the agents that they led to in the files.
#pragma once

#include "files/agent_sheet.h"
#include "files/progress.h"

namespace warren {

enum class Arrival : std::uint8_t { Replace, Join };

// The files are of different types, and references between them go by their columns of ids. Files that join others
// come one at a time. The settings give the precision, the world and the limit of agents. What the user should know of
// how they were read is added to `notes`. Throws InputError.
std::vector<NewAgents> importAgents(std::span<const AgentFile> files, const Model& model, const Settings& settings,
                                    Arrival arrival, std::vector<std::string>& notes,
                                    const Progress& progress = unwatched);

// Sentences on the agents of a table that do not stand at a place in the world, and so will be moved. `source` names
// the table.
std::vector<std::string> notesOnMoves(const AgentTable& table, const World& world, std::string_view source);

}  // namespace warren
