// The runs of a sweep, by number. All points are run with the first seed, then all with the second, so a sweep that is
// cut short has covered as much as it could.
#pragma once

#include "study/factor.h"
#include "study/protocol.h"
#include "study/sensitivity.h"

namespace warren {

struct Sweep {
    // What sets a run apart.
    struct Point {
        std::vector<std::string> values;  // by factor
        std::uint64_t seed = 0;
    };

    // Throws InputError if the factors do not suit the design, or there are too many runs to count.
    std::uint64_t runs() const;

    Point pointAt(std::uint64_t number) const;
    Run runAt(const Point& point) const;

    // As the protocol's, whatever it has for what is varied.
    std::uint64_t digest(const std::string& code) const;

    Protocol protocol;  // its seed is the first
    std::vector<Factor> factors{};
    std::uint64_t seeds = 1;
    std::int32_t latin = 0;                     // the points of a Latin hypercube, or 0 for the cross product
    std::optional<SensitivityDesign> design{};  // if set, it chooses the points and their seeds
    std::vector<Point> listed{};                // if there are any, these are the runs
};

}  // namespace warren
