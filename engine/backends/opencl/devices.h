// The OpenCL devices of this machine. Nothing here fails for want of a platform.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/world.h"

namespace warren {

// A place in DeviceList::devices, or nothing for the best.
using DeviceChoice = std::optional<std::size_t>;

inline std::string nameOf(DeviceChoice device) { return device ? std::to_string(*device) : "auto"; }

struct DeviceInfo {
    std::string name, platform, kind;
    bool hasDoubles = false;
    bool hasOwnMemory = false;
    std::size_t power = 0;  // compute units times their clock rate
};

struct DeviceList {
    std::vector<DeviceInfo> devices;
    std::string whyNone;
    std::vector<std::string> brokenDrivers{};  // why each that is installed cannot be loaded
};

DeviceList listDevices();

// Of those that have the precision: a GPU before a CPU, and a graphics card before a GPU that is part of the processor.
// The order of the list does not matter. It must not be empty.
std::size_t bestDevice(std::span<const DeviceInfo> devices, Precision precision);

}  // namespace warren
