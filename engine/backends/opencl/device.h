// One OpenCL 1.2 device in use: its queue, programs and buffers. Every failure is a DeviceError.
#pragma once

#define CL_HPP_TARGET_OPENCL_VERSION 120
#define CL_HPP_MINIMUM_OPENCL_VERSION 120
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/opencl.hpp>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "backends/opencl/devices.h"

namespace warren {

// Usable devices of all platforms, in the order that numbers them. If there are none, says why in `whyNone`.
std::vector<cl::Device> usableDevices(std::string& whyNone);

DeviceInfo describeDevice(const cl::Device& device);

// Device memory that grows on demand and is never empty.
struct DeviceBuffer {
    cl::Buffer handle;
    std::size_t bytes = 0;
};

class Device {
public:
    // Throws InputError if there is no such device, or it lacks the precision.
    Device(DeviceChoice choice, Precision precision);

    // Makes the program's kernels available to `run`. In it, W_GPU says whether this device is one.
    void build(const std::string& source);

    // The contents are lost if it has to grow. Throws RunError past the device's limit for one allocation.
    void reserve(DeviceBuffer& buffer, std::size_t bytes);

    std::size_t largestBuffer() const { return device_.getInfo<CL_DEVICE_MAX_MEM_ALLOC_SIZE>(); }
    std::size_t computeUnits() const { return device_.getInfo<CL_DEVICE_MAX_COMPUTE_UNITS>(); }

    void write(const DeviceBuffer& to, std::size_t offset, const void* from, std::size_t bytes);
    void read(const DeviceBuffer& from, std::size_t offset, void* to, std::size_t bytes);
    void copy(const DeviceBuffer& from, std::size_t fromOffset, const DeviceBuffer& to, std::size_t toOffset,
              std::size_t bytes);
    void fill(const DeviceBuffer& buffer, std::size_t first, std::size_t count, cl_int value);
    void finish();

    template <class T>
    void upload(DeviceBuffer& to, const std::vector<T>& values) {
        reserve(to, values.size() * sizeof(T));
        write(to, 0, values.data(), values.size() * sizeof(T));
    }

    template <class T>
    std::vector<T> download(const DeviceBuffer& from, std::size_t first, std::size_t count) {
        std::vector<T> values(count);
        read(from, first * sizeof(T), values.data(), count * sizeof(T));
        return values;
    }

    // Starts at least `items` work items, so each kernel checks its bounds. A std::size_t is passed as an int.
    template <class... Arguments>
    void run(const std::string& name, std::size_t items, const Arguments&... arguments) {
        if (items == 0) return;
        Entry& entry = kernels_.at(name);
        cl_uint place = 0;
        (check(setArgument(entry.kernel, place++, arguments), name), ...);
        enqueue(entry, items, name);
    }

    // PoCL compiles a kernel at its first launch, and again at its first of this many work items.
    static constexpr std::size_t largeLaunch = 65'536;

    bool padsLaunches = false;    // to be large; every kernel ignores the items past its own
    bool hadFirstLaunch = false;  // of either size, since this was last cleared

private:
    struct Entry {
        cl::Kernel kernel;
        std::size_t group = 1;
        std::array<bool, 2> launched{};  // small, and large
    };

    template <class T>
    static cl_int setArgument(cl::Kernel& kernel, cl_uint place, const T& value) {
        if constexpr (std::is_same_v<T, DeviceBuffer>)
            return kernel.setArg(place, value.handle);
        else if constexpr (std::is_same_v<T, std::size_t>)
            return kernel.setArg(place, static_cast<cl_int>(value));
        else
            return kernel.setArg(place, value);
    }

    void enqueue(Entry& entry, std::size_t items, const std::string& name);
    void check(cl_int status, std::string_view doing) const;

    cl::Device device_;
    cl::Context context_;
    cl::CommandQueue queue_;
    std::map<std::string, Entry> kernels_;
};

}  // namespace warren
