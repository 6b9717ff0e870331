// What a run keeps when its model is swapped for another: whatever has the same name in both, and a type that fits.
#pragma once

#include "run/edits.h"

namespace warren {

class Backend;

// A parameter keeps its value unless the text gives it a new default, or the value no longer suits it. Rules keep
// their ticks, and their priorities too while the text lists the same rules in the same order.
SetModel swapTo(std::shared_ptr<const Model> model, const Model& old, const Settings& settings);

// `fresh` has the new model, and has just started. Agents of an old type keep their ids, and new fields get their
// defaults. New types, grids and globals stay as the start made them, and so does a grid whose file has changed.
State carriedOver(const State& state, const Model& old, std::span<const double> oldParameters, const SetModel& edit,
                  Backend& fresh, std::int32_t step);

}  // namespace warren
