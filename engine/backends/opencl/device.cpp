#include "backends/opencl/device.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "backends/opencl/drivers.h"
#include "core/errors.h"
#include "core/text.h"

namespace warren {
namespace {

std::string describe(cl_int status) {
    switch (status) {
    case CL_MEM_OBJECT_ALLOCATION_FAILURE:
    case CL_OUT_OF_HOST_MEMORY: return "out of memory";
    case CL_OUT_OF_RESOURCES: return "out of resources";
    case CL_DEVICE_NOT_AVAILABLE: return "the device is not available";
    default: return fmt::format("OpenCL error {}", status);
    }
}

// Some bindings leave the terminator in.
std::string withoutNull(const std::string& text) { return text.substr(0, text.find('\0')); }

bool isGpu(const cl::Device& device) { return (device.getInfo<CL_DEVICE_TYPE>() & CL_DEVICE_TYPE_GPU) != 0; }

bool isUsable(const cl::Device& device) {
    const std::string version = device.getInfo<CL_DEVICE_VERSION>();
    // The embedded profile may lack the 64-bit integers that ids and sums need.
    const bool hasLongs = device.getInfo<CL_DEVICE_PROFILE>().starts_with("FULL_PROFILE") ||
                          device.getInfo<CL_DEVICE_EXTENSIONS>().find("cles_khr_int64") != std::string::npos;
    return hasLongs && device.getInfo<CL_DEVICE_AVAILABLE>() == CL_TRUE &&
           device.getInfo<CL_DEVICE_COMPILER_AVAILABLE>() == CL_TRUE &&
           device.getInfo<CL_DEVICE_ENDIAN_LITTLE>() == CL_TRUE && !version.starts_with("OpenCL 1.0") &&
           !version.starts_with("OpenCL 1.1");
}

}  // namespace

std::vector<cl::Device> usableDevices(std::string& whyNone) {
    std::vector<cl::Platform> platforms;
    cl::Platform::get(&platforms);
    std::vector<cl::Device> usable;
    for (const cl::Platform& platform : platforms) {
        std::vector<cl::Device> devices;
        platform.getDevices(CL_DEVICE_TYPE_ALL, &devices);
        std::ranges::copy_if(devices, std::back_inserter(usable), isUsable);
    }
    if (!usable.empty()) return usable;
    std::vector<std::string> reasons = brokenDrivers();
    if (!platforms.empty()) reasons.emplace_back("no OpenCL platform has a device that can compile OpenCL 1.2");
    whyNone = reasons.empty() ? "no OpenCL platform is installed; install your GPU's driver, or pocl-opencl-icd"
                              : join(reasons, "; ");
    return usable;
}

DeviceInfo describeDevice(const cl::Device& device) {
    const bool isCpu = (device.getInfo<CL_DEVICE_TYPE>() & CL_DEVICE_TYPE_CPU) != 0;
    const char* const other = isCpu ? "CPU" : "accelerator";
    cl_bool sharesMemory = CL_TRUE;
    device.getInfo(CL_DEVICE_HOST_UNIFIED_MEMORY, &sharesMemory);
    return {
        withoutNull(device.getInfo<CL_DEVICE_NAME>()),
        withoutNull(cl::Platform(device.getInfo<CL_DEVICE_PLATFORM>()).getInfo<CL_PLATFORM_NAME>()),
        isGpu(device) ? "GPU" : other,
        device.getInfo<CL_DEVICE_DOUBLE_FP_CONFIG>() != 0,
        sharesMemory == CL_FALSE,
        std::size_t{device.getInfo<CL_DEVICE_MAX_COMPUTE_UNITS>()} * device.getInfo<CL_DEVICE_MAX_CLOCK_FREQUENCY>()};
}

Device::Device(DeviceChoice choice, Precision precision) {
    std::string whyNone;
    const std::vector<cl::Device> devices = usableDevices(whyNone);
    if (devices.empty()) throw DeviceError(whyNone);
    std::vector<DeviceInfo> infos(devices.size());
    std::ranges::transform(devices, infos.begin(), describeDevice);
    const std::size_t number = choice.value_or(bestDevice(infos, precision));
    if (number >= devices.size())
        throw InputError(
            fmt::format("there is no OpenCL device {}; they are numbered 0..{}", number, devices.size() - 1));
    device_ = devices[number];
    if (precision == Precision::Double && !infos[number].hasDoubles)
        throw InputError(fmt::format("OpenCL device {} has no double precision", number));
    cl_int status = CL_SUCCESS;
    context_ = cl::Context(device_, nullptr, nullptr, nullptr, &status);
    check(status, "starting");
    queue_ = cl::CommandQueue(context_, device_, 0, &status);
    check(status, "starting");
}

void Device::check(cl_int status, std::string_view doing) const {
    if (status == CL_SUCCESS) return;
    throw DeviceError(fmt::format("the OpenCL device {} failed ({}): {}",
                                  withoutNull(device_.getInfo<CL_DEVICE_NAME>()), doing, describe(status)));
}

void Device::build(const std::string& source) {
    // A device that cannot round division correctly would refuse the flag. The self-test then finds it inexact.
    const bool rounds = (device_.getInfo<CL_DEVICE_SINGLE_FP_CONFIG>() & CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0;
    const std::string flags = fmt::format("-cl-std=CL1.2 -w -DW_GPU={}{}", isGpu(device_) ? 1 : 0,
                                          rounds ? " -cl-fp32-correctly-rounded-divide-sqrt" : "");
    cl::Program program(context_, source);
    if (program.build({device_}, flags.c_str()) != CL_SUCCESS)
        throw DeviceError("the OpenCL compiler failed on the model's generated code:\n" +
                          program.getBuildInfo<CL_PROGRAM_BUILD_LOG>(device_).substr(0, 2000));
    std::vector<cl::Kernel> kernels;
    check(program.createKernels(&kernels), "loading kernels");
    // One size of group for all launches: PoCL compiles a kernel again for each size it meets.
    const std::size_t wanted = std::min<std::size_t>(64, device_.getInfo<CL_DEVICE_MAX_WORK_ITEM_SIZES>()[0]);
    for (const cl::Kernel& kernel : kernels)
        kernels_[withoutNull(kernel.getInfo<CL_KERNEL_FUNCTION_NAME>())] = {
            kernel, std::min(wanted, kernel.getWorkGroupInfo<CL_KERNEL_WORK_GROUP_SIZE>(device_))};
}

void Device::reserve(DeviceBuffer& buffer, std::size_t bytes) {
    if (buffer.bytes > 0 && bytes <= buffer.bytes) return;
    const std::size_t limit = largestBuffer();
    if (bytes > limit)
        throw RunError(fmt::format("the run needs {} MB in one piece, and the OpenCL device allows {} MB", bytes >> 20U,
                                   limit >> 20U));
    const std::size_t size = std::min(limit, bytes + bytes / 4 + 64);
    cl_int status = CL_SUCCESS;
    const cl::Buffer handle(context_, CL_MEM_READ_WRITE, size, nullptr, &status);
    check(status, "allocating");
    buffer = {handle, size};
}

void Device::write(const DeviceBuffer& to, std::size_t offset, const void* from, std::size_t bytes) {
    if (bytes > 0) check(queue_.enqueueWriteBuffer(to.handle, CL_TRUE, offset, bytes, from), "writing");
}

void Device::read(const DeviceBuffer& from, std::size_t offset, void* to, std::size_t bytes) {
    if (bytes > 0) check(queue_.enqueueReadBuffer(from.handle, CL_TRUE, offset, bytes, to), "reading");
}

void Device::copy(const DeviceBuffer& from, std::size_t fromOffset, const DeviceBuffer& to, std::size_t toOffset,
                  std::size_t bytes) {
    if (bytes > 0) check(queue_.enqueueCopyBuffer(from.handle, to.handle, fromOffset, toOffset, bytes), "copying");
}

void Device::fill(const DeviceBuffer& buffer, std::size_t first, std::size_t count, cl_int value) {
    if (count > 0)
        check(queue_.enqueueFillBuffer(buffer.handle, value, first * sizeof value, count * sizeof value), "clearing");
}

void Device::finish() { check(queue_.finish(), "running"); }

void Device::enqueue(Entry& entry, std::size_t items, const std::string& name) {
    if (padsLaunches) items = std::max(items, largeLaunch);
    const std::size_t rounded = (items + entry.group - 1) / entry.group * entry.group;
    if (!std::exchange(entry.launched[rounded >= largeLaunch ? 1 : 0], true)) hadFirstLaunch = true;
    check(queue_.enqueueNDRangeKernel(entry.kernel, cl::NullRange, cl::NDRange(rounded), cl::NDRange(entry.group)),
          name);
}

}  // namespace warren
