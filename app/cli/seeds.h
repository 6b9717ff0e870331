// --seeds: a run, or twins, made again with each of several seeds.
#pragma once

#include "cli/commands.h"
#include "cli/terminal.h"

namespace warren::cli {

// Writes the bands to --series, and prints those of the last step.
void runSeeds(const std::vector<const RunPlan*>& plans, const RunOptions& options);

}  // namespace warren::cli
