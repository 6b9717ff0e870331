// The back end that runs the whole step on an OpenCL device. The state stays there: a step brings back only counts.
#pragma once

#include <array>
#include <string_view>

#include "backends/backend.h"
#include "backends/opencl/devices.h"

namespace warren {

constexpr std::array<std::string_view, 3> openClStructures = {"all-pairs", "grid", "kd-tree"};

std::unique_ptr<Backend> makeOpenClBackend(std::shared_ptr<const Model> model, Precision precision,
                                           DeviceChoice device);

}  // namespace warren
