// Short tests of whether kernels compute what the engine does, bit for bit. Each gives the kinds of arithmetic that
// differ, and is empty if none does.
#pragma once

#include <string>

#include "backends/opencl/devices.h"
#include "core/world.h"

namespace warren {

// Of the code that the C++ compiler makes.
std::string inexactnessOfCpu(Precision precision);

std::string inexactnessOfDevice(DeviceChoice device, Precision precision);

}  // namespace warren
