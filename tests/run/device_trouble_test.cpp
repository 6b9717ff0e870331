// A device that fails, or lacks double precision. These definitions stand in front of the OpenCL library's.
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <dlfcn.h>

#include <cstring>

#include "support/trial.h"

namespace {

std::atomic<bool> deviceIsLost = false, doublesAreHidden = false;

}  // namespace

extern "C" cl_int clFinish(cl_command_queue command_queue) {
    const cl_int status = reinterpret_cast<decltype(&clFinish)>(dlsym(RTLD_NEXT, "clFinish"))(command_queue);
    return deviceIsLost ? CL_OUT_OF_RESOURCES : status;
}

extern "C" cl_int clGetDeviceInfo(cl_device_id device, cl_device_info param_name, size_t param_value_size,
                                  void* param_value, size_t* param_value_size_ret) {
    const cl_int status = reinterpret_cast<decltype(&clGetDeviceInfo)>(dlsym(RTLD_NEXT, "clGetDeviceInfo"))(
        device, param_name, param_value_size, param_value, param_value_size_ret);
    if (doublesAreHidden && param_name == CL_DEVICE_DOUBLE_FP_CONFIG && param_value != nullptr)
        std::memset(param_value, 0, param_value_size);
    return status;
}

namespace warren::test {
namespace {

using ::testing::HasSubstr;

TEST(DeviceTrouble, AFailureAtStepFiveMovesTheRunToTheCpu) {
    Trial expected("foxes-rabbits", {"size=60", "patch=60", "rabbits=300", "foxes=60"});
    Runner runner;
    runner.start(expected.model(), settingsOf(*expected.model(), {"backend=opencl"}, expected.settings()));
    for (int i = 0; i < 4; ++i) runner.stepOnce();
    ASSERT_EQ(settle(runner).frame->step, 4);

    deviceIsLost = true;
    for (int i = 0; i < 4; ++i) runner.stepOnce();
    const News news = settle(runner);
    deviceIsLost = false;
    ASSERT_EQ(news.failures.size(), 1U);
    EXPECT_THAT(news.failures[0], ::testing::AllOf(HasSubstr("out of resources"), HasSubstr("goes on on the CPU")));
    EXPECT_EQ(news.frame->settings.backend, BackendKind::Cpu);
    EXPECT_EQ(news.frame->step, 8);
    EXPECT_EQ(samplesOf(news).back(), expected.run(8).plots());
}

TEST(DeviceTrouble, NoDoublePrecisionIsRefusedAndTheRunGoesOn) {
    Trial trial("circles", {"width=20", "precision=double"});
    doublesAreHidden = true;
    EXPECT_THAT(failureOf<InputError>([&] { trial.run(1).set({"backend=opencl"}); }),
                HasSubstr("has no double precision"));
    doublesAreHidden = false;
    EXPECT_EQ(trial.run(1).steps(), 2);
}

}  // namespace
}  // namespace warren::test
