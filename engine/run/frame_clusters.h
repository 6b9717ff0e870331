// Finds the clusters of a run's agents for a frame.
#pragma once

#include "run/frame.h"

namespace warren {

// The frame has its layers already. Throws InputError if the reach cannot serve.
void addClusters(Frame& frame, Backend& backend, const ClusterQuery& query);

}  // namespace warren
