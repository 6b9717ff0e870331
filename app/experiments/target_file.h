// Reads the series that a calibration should follow.
#pragma once

#include "language/checker.h"
#include "study/target_series.h"

namespace warren {

// `compare` is PLOT or PLOT=COLUMN with commas between them, or empty for every plot that has a column. The plots are
// added to `questions`. Without a column `step`, rows are steps from 0. Throws InputError.
TargetSeries readTargetSeries(const std::string& path, const std::string& compare, const Model& model,
                              std::vector<Question>& questions);

}  // namespace warren
