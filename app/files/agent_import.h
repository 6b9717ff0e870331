// Reads agents from CSV, from a count followed by rows of positions, or from FLAME GPU's states XML. The content says
// which it is, not the name.
#pragma once

#include <filesystem>

#include "files/progress.h"
#include "run/simulation.h"

namespace warren {

// The position's columns are required. Columns named after fields are used, and others are ignored. The settings
// give the precision and the limit of agents.
AgentTable readAgents(const std::filesystem::path& path, const Model& model, std::size_t type, const Settings& settings,
                      const Progress& progress = unwatched);

}  // namespace warren
