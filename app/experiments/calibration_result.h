// What a calibration has found so far, and the ways to write it down.
#pragma once

#include "experiments/sweep_table.h"
#include "study/calibration.h"

namespace warren {

struct CalibrationResult {
    void add(const std::vector<Calibration::Trial>& generation);

    std::optional<Calibration::Trial> best;
    Outcome ofBest;
    std::vector<double> bestSoFar, medians;  // by generation; NaN where no trial has a score
    std::size_t trials = 0, failed = 0;
    std::string firstFailure;
};

// Such as "mean cover" or "mean error of prey".
std::string scoreName(const Calibration& plan);

// Of the table of trials.
Row trialHeadings(const Calibration& plan);
Row trialRow(const Calibration& plan, const Calibration::Trial& trial);

std::string curveSvg(const Calibration& plan, const CalibrationResult& calibrationResult);

}  // namespace warren
