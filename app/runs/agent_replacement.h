// Replaces the agents of a type by a table in memory, which may name agents that are in the run already.
#pragma once

#include "run/simulation.h"

namespace warren {

// Columns go by the names of headingsOf. An id of -1 is a new agent, and a reference of -1 is to nobody.
struct GivenAgents {
    std::size_t count = 0;
    std::optional<std::vector<std::int64_t>> ids;  // without them, all are new, and are numbered from 0
    std::map<std::string, std::vector<double>> values;
    std::map<std::string, std::vector<std::int64_t>> references;
    bool joins = false;  // whether the agents of the run stay. All the ids must then be -1.
};

// Where a column is left out, an agent of the run keeps its value, and a new one gets the default, as it does for a
// NaN. So the agents as they were read change nothing. What the user should know is added to `notes`. Throws
// InputError.
Edit replacementOf(Simulation& simulation, std::size_t type, const GivenAgents& given, std::vector<std::string>& notes);

// A snapshot of only a type, and of those that its fields refer to.
Snapshot typeWithTargets(Simulation& simulation, std::size_t type);

}  // namespace warren
