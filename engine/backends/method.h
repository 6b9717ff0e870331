// How a run is computed, which never changes its result.
#pragma once

#include <string>

namespace warren {

struct Method {
    std::string structure = "grid";
    int threads = 1;
    double partition = 0;  // as IndexRequirement::size
    int depth = 0;
};

}  // namespace warren
