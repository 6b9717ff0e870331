// Reads the series that a calibration should follow.
#pragma once

#include "experiments/experiment_spec.h"
#include "study/protocol.h"
#include "study/target_series.h"

namespace warren {

// From the spec's `target`, `time` and `compare`. The last is PLOT or PLOT=COLUMN with commas between them, or empty
// for every plot that has a column. The plots become the protocol's questions. Throws InputError.
TargetSeries readTargetSeries(const ExperimentSpec& spec, Protocol& protocol);

}  // namespace warren
