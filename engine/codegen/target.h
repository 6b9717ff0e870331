// The little that differs between generated C++ and generated OpenCL: the prelude, and the loop over neighbours.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "codegen/kernels.h"
#include "codegen/writer.h"

namespace warren {

// One C expression for each component of a value.
using Code = std::vector<std::string>;

// A search's arguments, as C expressions.
struct SearchCode {
    std::string type, idColumn, centre, squared, self;
    std::size_t dimensions = 0;
    std::string box = "0";
    std::size_t neighbourhood = 0;  // see neighbourhoodOf
    bool isSameForAll = false;      // its reach, for all seers
    std::size_t seerIdColumn = 0;
    bool suitsLines = false;         // whether it is on a lattice, and a visit costs less than to gather a neighbour
    std::string rowOfFound = "row";  // in its type, from the `row` in the structure that is searched
};

// The neighbour that a loop has reached.
struct NeighbourCode {
    std::string row;
    Code offset;
    std::string live;  // false for one that is left out, or only fills a vector
    Code value{};      // these two are for those of a fold
    std::string id{};
    std::string link{};      // the row of the link that led to it
    std::string lane = "0";  // under forTotals, which of several totals it may add to, so that they stay in one vector
};

using LoopBody = std::function<void(const NeighbourCode&)>;

// What a neighbour gives to a search.
struct Visit {
    std::string counts;
    Code term;
};

// An exact sum of reals, which has `size` components.
struct Addends {
    std::size_t size;
    std::function<Visit(const NeighbourCode&)> visit;  // the term is zero for those who do not count
};

// The two ways to go through some agents. A sum is not finite if a term was not, and declares `found`, how many
// counted.
struct Loop {
    std::function<void(const LoopBody&)> forEach;
    std::function<Code(const Addends&)> sum;

    // Where they have numbers that do not depend on how they are stored: how many there are, and one of them.
    std::string size{};
    std::function<NeighbourCode(const std::string& number)> at{};

    // If set, it is quicker than forEach for a body that only keeps totals.
    std::function<void(const LoopBody&)> forTotals{};
};

// For a loop that has nowhere to keep terms: a sum goes through it twice.
Loop walkingTwice(Writer& out, const std::function<void(const LoopBody&)>& forEach);

class Target {
public:
    Target() = default;
    Target(const Target&) = delete;
    Target& operator=(const Target&) = delete;
    virtual ~Target() = default;

    // Preludes, by file name: the one that core/portable rests on, and those that reach the state.
    virtual std::string_view primitives() const = 0;
    virtual std::vector<std::string_view> access() const = 0;

    // Whether its kernels must be written for the vector unit, rather than for one agent each.
    virtual bool hasLanes() const = 0;

    virtual Loop loopOver(Writer& out, const SearchCode& search) const = 0;
};

std::unique_ptr<Target> makeTarget(Dialect dialect);

}  // namespace warren
