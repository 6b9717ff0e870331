#include "backends/opencl/devices.h"

#include <algorithm>
#include <tuple>

#include "backends/opencl/device.h"
#include "backends/opencl/drivers.h"

namespace warren {

DeviceList listDevices() {
    DeviceList list;
    for (const cl::Device& device : usableDevices(list.whyNone)) list.devices.push_back(describeDevice(device));
    if (!list.devices.empty()) list.brokenDrivers = brokenDrivers();
    return list;
}

std::size_t bestDevice(std::span<const DeviceInfo> devices, Precision precision) {
    // An accelerator comes last, as it is usually an FPGA or its emulator, which takes hours to compile for.
    const auto merit = [&](const DeviceInfo& device) {
        return std::tuple(precision == Precision::Single || device.hasDoubles, device.kind == "GPU",
                          device.kind == "CPU", device.hasOwnMemory, device.power, device.name, device.platform);
    };
    return static_cast<std::size_t>(std::ranges::max_element(devices, {}, merit) - devices.begin());
}

}  // namespace warren
