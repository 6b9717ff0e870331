// Where kernels find the run-time data of a model, in their `integers` and `reals`.
#pragma once

#include <map>
#include <vector>

#include "language/ir/model.h"

namespace warren {

struct BufferLayout {
    static constexpr std::size_t step = 0, edge = 1, inPlace = 2, lastPhase = 3;
    static constexpr std::size_t rowToIndex = 4, rowToId = 5;  // added to the row of an agent that is being created
    static constexpr std::size_t runSeed = 6, seed = 8,
                                 stepKey = 10;  // each takes two; `seed` varies with repeated turns

    static constexpr std::size_t clock = 12;  // what the model reads as `step`; `step` above keys the draws

    explicit BufferLayout(const Model& model);

    // By population.
    static std::size_t count(std::size_t population) { return 13 + 2 * population; }
    static std::size_t base(std::size_t population) { return 14 + 2 * population; }
    std::vector<std::size_t> firstColumn;  // in `state` and `next`

    std::vector<std::size_t> ruleOrder;  // by type: how many rules are on, then their numbers

    // Each of these says where something starts in `links`: see preludes/links.inc.
    std::vector<std::size_t> directory;  // by type; then its mask
    std::vector<std::size_t> chain;      // its heads, then its onward links
    std::vector<std::size_t> grid;       // its heads; then its sides
    std::vector<std::size_t> deposits;   // by type: each agent has as many entries as it could need
    std::vector<std::size_t> mostDeposits;

    std::vector<std::size_t> gridScales;  // in `reals`, which start with the world's extent
    std::vector<std::size_t> global;      // in `reals` if it holds them; a whole number takes two integers

    // By its first parameter. It is in `reals` if it holds them.
    struct TablePlace {
        std::size_t place, entries;
    };
    std::map<std::size_t, TablePlace> tables;

    std::size_t integers = 0, reals = maxDimensions;  // how many there are
};

}  // namespace warren
