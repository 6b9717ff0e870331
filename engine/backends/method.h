// How a run is computed, which never changes its result.
#pragma once

#include <string>

namespace warren {

struct Method {
    std::string structure = "grid";
    int threads = 1;
    double partition = 0;  // as IndexRequirement::size
    int depth = 0;
    bool mayGiveWay = false;  // to `grid`, in a step for which the agents of an open lattice have spread too far
};

}  // namespace warren
