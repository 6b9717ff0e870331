// Where kernels find the run-time data of a model, in their `integers` and `reals`.
#pragma once

#include <map>
#include <vector>

#include "language/ir/model.h"

namespace warren {

// The ints of an entry in a list of deposits, and in one of changes.
constexpr std::size_t depositSize = 3, changeSize = 7;

// The see that gives a rule its target, if that takes a search. It is kept in `links` while the contest is settled,
// with two ints for each component, so that the winner need not search again.
std::optional<std::size_t> seeToKeep(const AgentType& agent, const Rule& rule);

struct BufferLayout {
    static constexpr std::size_t step = 0, edge = 1, lastPhase = 3;
    static constexpr std::size_t inPlace = 2;  // 0 in two phases; 2 if the subsets are kept up, and otherwise 1
    static constexpr std::size_t rowToIndex = 4, rowToId = 5;  // added to the row of an agent that is being created
    static constexpr std::size_t runSeed = 6, seed = 8,
                                 stepKey = 10;  // each takes two; `seed` varies with repeated turns

    static constexpr std::size_t clock = 12;  // what the model reads as `step`; `step` above keys the draws

    static constexpr std::size_t ordered = 13;  // whether contests go to the lowest id
    static constexpr std::size_t slots = 14;    // how many there are
    static constexpr std::size_t pool = 15;     // where it starts in `links`; then its size

    static constexpr std::size_t linkEnds = 17;  // where those of the `connect` at hand start in `integers`

    // Whether a lattice's cells are numbered in order, so that each has a list of its own in an occupancy.
    static constexpr std::size_t denseCells = 18;

    explicit BufferLayout(const Model& model);

    // By population.
    static std::size_t count(std::size_t population) { return 19 + 6 * population; }
    static std::size_t base(std::size_t population) { return count(population) + 1; }
    static std::size_t rows(std::size_t population) {
        return count(population) + 2;
    }  // with those born in place so far
    static std::size_t room(std::size_t population) { return count(population) + 3; }
    // Where the heads of its lists of changes start in `links`, and then its roster.
    static std::size_t changes(std::size_t population) { return count(population) + 4; }
    static std::size_t roster(std::size_t population) { return count(population) + 5; }
    std::vector<std::size_t> firstColumn;  // in `state` and `next`
    // On the CPU, `state` then has these columns for each subset: ids, positions, the row that each has in its type,
    // and for each row of the type its row here or -1.
    std::vector<std::size_t> subsetColumn;

    std::vector<std::size_t> ruleOrder;  // by type: how many rules are on, then their numbers
    std::vector<std::size_t> ranks;      // by type, and then by rule

    // Each of these says where something starts in `links`: see preludes/links.inc.
    std::vector<std::size_t> directory;  // by type; then its mask
    std::vector<std::size_t> chain;      // its heads, then its onward links
    std::vector<std::size_t> occupancy;  // its heads; then their mask, its onward links, and each row's head and key
    std::vector<std::size_t> grid;       // its heads; then its sides
    std::vector<std::size_t> deposits;   // by type: each agent has as many entries as it could need
    std::vector<std::size_t> mostDeposits;
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> keptSees;  // by type and see
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> sums;  // by type and summed field: what is added, less 1

    std::vector<std::size_t> adjacency;   // where its list starts in `integers`: see backends/adjacency.h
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
