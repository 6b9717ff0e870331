// The OpenCL loader passes over a driver that it cannot load, without a word. This finds out why.
#pragma once

#include <string>
#include <vector>

namespace warren {

// A sentence for each such driver, with the cause and, where one is known, the remedy.
std::vector<std::string> brokenDrivers();

}  // namespace warren
