// Experiment files, whose names end in .wexp: see docs/experiments.md.
#pragma once

#include "experiments/experiment_spec.h"

namespace warren {

bool isExperiment(const std::string& path);

// Their file names.
std::vector<std::string> bundledExperiments();

// A file, or else a bundled experiment. Its paths become ones that can be opened from here. Throws InputError.
ExperimentSpec readSpec(const std::string& path);
ExperimentSpec bundledSpec(const std::string& name);

// With paths that lead from the folder of `path`.
std::string specText(const ExperimentSpec& spec, const std::filesystem::path& path);

// The text of a spec's `target`, which can be a bundled table.
std::string readTarget(const std::string& path);

}  // namespace warren
