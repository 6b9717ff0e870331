// What is worked out from all the terms of an aggregate at once. It is in double precision, from the sorted terms, so
// it does not depend on their order.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "language/ir/model.h"

namespace warren {

// Nothing for no terms. Throws Fault.
std::optional<double> statisticOf(const Search& aggregate, std::vector<double> terms,
                                  std::span<const double> parameters);

// It holds the values from `low` up to `high`, but not `high` itself.
struct Bin {
    double low = 0, high = 0;
    std::size_t count = 0;
};

// One bin for each choice, if the values are choices. Otherwise there are at most 40, of a round width, which for
// integers is whole.
std::vector<Bin> binsOf(std::span<const double> values, bool areWhole, std::size_t choices);

}  // namespace warren
