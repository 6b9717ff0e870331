// How long work tells of its progress, and is cancelled.
#pragma once

#include <functional>
#include <stdexcept>

namespace warren {

struct Cancelled : std::runtime_error {
    Cancelled() : std::runtime_error("cancelled") {}
};

// Is told the share that is done, or a negative number if that is unknown. It throws Cancelled to end the work.
using Progress = std::function<void(double share)>;

inline void unwatched(double /*share*/) {}

}  // namespace warren
