// What the charts know of a run: some series with a value at every step, and what was changed on the way.
#pragma once

#include "run/marker.h"
#include "run/series.h"

namespace warren {

struct History {
    Series series;
    std::vector<Marker> markers;
    int rewrites = 0;  // rises whenever a sample changes, rather than being added
};

}  // namespace warren
