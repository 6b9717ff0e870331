// What the flags of pictures ask for. Each throws InputError.
#pragma once

#include "cli/commands.h"
#include "picture/scene.h"

namespace warren::cli {

PictureStyle styleOf(const RunOptions& options);

// All but the clusters.
FrameOptions colouringOf(const RunOptions& options, const Model& model);

int frameRateOf(const RunOptions& options);

}  // namespace warren::cli
