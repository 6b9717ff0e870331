// These definitions stand in front of the OpenCL library's.
#include "support/faulty_device.h"

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <dlfcn.h>

#include <cstring>

extern "C" cl_int clFinish(cl_command_queue command_queue) {
    const cl_int status = reinterpret_cast<decltype(&clFinish)>(dlsym(RTLD_NEXT, "clFinish"))(command_queue);
    return warren::test::deviceIsLost ? CL_OUT_OF_RESOURCES : status;
}

extern "C" cl_int clGetDeviceInfo(cl_device_id device, cl_device_info param_name, size_t param_value_size,
                                  void* param_value, size_t* param_value_size_ret) {
    const cl_int status = reinterpret_cast<decltype(&clGetDeviceInfo)>(dlsym(RTLD_NEXT, "clGetDeviceInfo"))(
        device, param_name, param_value_size, param_value, param_value_size_ret);
    if (warren::test::doublesAreHidden && param_name == CL_DEVICE_DOUBLE_FP_CONFIG && param_value != nullptr)
        std::memset(param_value, 0, param_value_size);
    return status;
}
