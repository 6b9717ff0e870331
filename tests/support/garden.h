// A small model with one of everything that a run can hold, and a run of it with every kind of edit.
#pragma once

#include "run/timeline.h"

namespace warren::test {

// The second version has other parameters, fields, rules and plots.
std::shared_ptr<const Model> garden(int version = 1);

// Each step is a keyframe, as far as the budget goes.
Timeline::Options everyStep(std::size_t budget = defaultRewindBudget);

// What is done to the run after this many steps, of twelve.
void tend(Timeline& timeline, std::int32_t step);

// Twelve steps. `hashes` gets that of each step from 0.
std::unique_ptr<Timeline> tendedGarden(Timeline::Options options, std::vector<std::uint64_t>& hashes);

}  // namespace warren::test
