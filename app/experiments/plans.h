// Checks a spec against its model, so that every mistake shows before any time is spent. Each throws InputError.
#pragma once

#include "experiments/experiment_spec.h"
#include "study/calibration.h"
#include "study/sweep.h"

namespace warren {

// With no questions yet.
Protocol protocolOf(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model);

// The runs of a sensitivity analysis are a sweep too.
Sweep sweepOf(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model);
Calibration calibrationOf(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model);

// The other way: the keys that start each run with these settings, where they are not the model's own and are not
// varied, and those that compute it as they do.
void addStart(ExperimentSpec& spec, const Model& model, const Settings& settings);
void addMethod(ExperimentSpec& spec, const Settings& settings);

// As if they were dumped and loaded.
std::vector<NewAgents> agentsAsTheyAre(const Snapshot& snapshot, const std::vector<std::size_t>& types);

// What a `vary` or a `set` names, and the rest.
std::pair<std::string, std::string> nameAndValues(std::string_view entry);

}  // namespace warren
