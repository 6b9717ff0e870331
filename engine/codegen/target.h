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
    int tile = -1;  // see KernelEnvironment::gather
    std::size_t seerIdColumn = 0;
};

// The neighbour that a loop has reached.
struct NeighbourCode {
    std::string row;
    Code offset;
    std::string live;  // false for the entries that only fill a vector
};

using LoopBody = std::function<void(const NeighbourCode&)>;

// The two passes of an exact sum.
struct SumPasses {
    std::function<Code(const NeighbourCode&)> terms;  // zero for those who do not count
    std::function<void(const Code&)> first;
    std::function<void()> between;
    std::function<void(const Code&)> second;
};

// The two ways to go through some agents.
struct Loop {
    std::function<void(const LoopBody&)> forEach;
    std::function<void(const SumPasses&)> sum;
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
