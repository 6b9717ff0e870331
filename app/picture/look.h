// Moves a figure on to where its runs are now.
#pragma once

#include "picture/scene.h"
#include "run/timeline.h"

namespace warren {

// There is a run for each panel. Twins share the first camera.
void lookAt(Figure& figure, std::span<const std::unique_ptr<Timeline>> runs, const FrameOptions& options);

}  // namespace warren
