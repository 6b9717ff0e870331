// Moves a figure on to where its runs are now.
#pragma once

#include "picture/scene.h"
#include "run/simulation.h"

namespace warren {

// There is a run for each panel. Twins share the first camera.
void lookAt(Figure& figure, const std::vector<Simulation*>& runs, const FrameOptions& options);

}  // namespace warren
