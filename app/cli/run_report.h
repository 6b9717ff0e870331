// What `run` prints at its end.
#pragma once

#include "cli/commands.h"
#include "cli/terminal.h"

namespace warren::cli {

struct Effort {
    std::int32_t steps = 0;
    std::size_t updates = 0;
    double seconds = 0;
    std::size_t ranks = 1, bytesExchanged = 0;
    bool stopped = false;  // by the model's `stop`
};

// What --clusters and --inspect ask of the last step.
struct Questions {
    Questions(const RunOptions& options, const Model& model);

    std::optional<ClusterQuery> clusters;
    std::optional<AgentKey> inspected;
};

void report(Simulation& simulation, const Effort& effort, const Questions& questions, bool asJson);

}  // namespace warren::cli
