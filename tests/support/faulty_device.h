// Makes the OpenCL device fail, or lack double precision, while a flag is set.
#pragma once

#include <atomic>

namespace warren::test {

inline std::atomic<bool> deviceIsLost = false, doublesAreHidden = false;

}  // namespace warren::test
