#include "backends/opencl/devices.h"

#include "support/trial.h"

namespace warren::test {
namespace {

TEST(BestDevice, DoesNotDependOnTheOrderOfTheList) {
    std::vector<DeviceInfo> devices = {{"card", "", "GPU", false, true, 40'000},
                                       {"emulator", "", "accelerator", true, true, 900'000},
                                       {"integrated", "", "GPU", true, false, 90'000},
                                       {"processor", "", "CPU", true, false, 200'000}};
    do {
        EXPECT_EQ(devices[bestDevice(devices, Precision::Single)].name, "card");
        EXPECT_EQ(devices[bestDevice(devices, Precision::Double)].name, "integrated");
    } while (std::ranges::next_permutation(devices, {}, &DeviceInfo::name).found);
}

}  // namespace
}  // namespace warren::test
