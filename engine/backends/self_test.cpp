#include "backends/self_test.h"

#include <array>

#include "backends/cpu/kernel_library.h"
#include "backends/opencl/device.h"
#include "codegen/kernels.h"
#include "core/portable.h"
#include "core/text.h"

namespace warren {
namespace {

constexpr std::size_t selfTestCases = 1024;
constexpr std::array<const char*, W_TRIALS> trialNames = {"multiply then add",  "division",     "square root",
                                                          "fused multiply-add", "tiny numbers", "sin and pow",
                                                          "the order of terms", "infinities",   "the sign of zero"};

// `compute` takes two inputs for each case, and gives the result of each trial for each case.
template <class Real, class Compute>
std::string failedTrials(const Compute& compute) {
    using Maths = portable::Arithmetic<Real>;
    std::vector<Real> inputs(2 * selfTestCases), expected(selfTestCases * W_TRIALS);
    for (std::size_t i = 0; i < inputs.size(); ++i)
        inputs[i] = Real(0.01) + 100 * Maths::drawUnit(portable::combine(0, i));
    for (std::size_t i = 0; i < selfTestCases; ++i)
        Maths::runTrials(inputs[2 * i], inputs[2 * i + 1], &expected[i * W_TRIALS]);
    const std::vector<Real> found = compute(inputs);

    std::vector<std::string> failed;
    for (std::size_t trial = 0; trial < W_TRIALS; ++trial) {
        bool same = true;
        for (std::size_t i = trial; i < expected.size(); i += W_TRIALS)
            same = same && Maths::bitsOf(found[i]) == Maths::bitsOf(expected[i]);
        if (!same) failed.emplace_back(trialNames[trial]);
    }
    return join(failed, ", ");
}

template <class Real>
std::string failedOnCpu(const KernelLibrary& library) {
    const auto kernel = reinterpret_cast<void (*)(int, const Real*, Real*)>(library.symbol("selfTest"));
    return failedTrials<Real>([&](const std::vector<Real>& inputs) {
        std::vector<Real> outputs(selfTestCases * W_TRIALS);
        kernel(selfTestCases, inputs.data(), outputs.data());
        return outputs;
    });
}

template <class Real>
std::string failedOnDevice(Device& device) {
    return failedTrials<Real>([&](const std::vector<Real>& inputs) {
        DeviceBuffer in, out;
        device.upload(in, inputs);
        device.reserve(out, selfTestCases * W_TRIALS * sizeof(Real));
        device.run("selfTest", selfTestCases, selfTestCases, in, out);
        return device.download<Real>(out, 0, selfTestCases * W_TRIALS);
    });
}

}  // namespace

std::string inexactnessOfCpu(Precision precision) {
    const KernelLibrary library(selfTestSource(Dialect::Cpp, precision));
    return precision == Precision::Double ? failedOnCpu<double>(library) : failedOnCpu<float>(library);
}

std::string inexactnessOfDevice(DeviceChoice device, Precision precision) {
    Device tested(device, precision);
    tested.build(selfTestSource(Dialect::OpenCl, precision));
    return precision == Precision::Double ? failedOnDevice<double>(tested) : failedOnDevice<float>(tested);
}

}  // namespace warren
