// All that the window has been told of one run, which may be a twin.
#pragma once

#include "desktop/history.h"
#include "desktop/speed_log.h"

namespace warren {

struct RunHistory {
    void take(const RunProgress& progress);

    // Those who hold on to the histories of either find that they have been rewritten.
    void swapWith(RunHistory& other);

    // The value that a parameter had at the start, if the model had it then.
    std::optional<double> startingValue(const std::string& parameter) const;

    // Whether they began alike, in all that changes the result.
    bool startsAs(const RunHistory& twin) const;

    // What sets it apart from its twin, in words; empty if nothing does.
    std::string apartFrom(const RunHistory& twin) const;

    std::shared_ptr<const Frame> frame;
    History plots;
    History speed;   // milliseconds by stage, and changes of method
    History orders;  // the shares of the commonest orders of rules
    SpeedLog speedLog;

private:
    void begin(const Frame& first);

    std::shared_ptr<const Model> firstModel_;
    Settings firstSettings_;
    std::string method_;
};

}  // namespace warren
