// A checked model as kernel text, and what a back end must know to run it.
//
// Kernels read `state` and write `next`, a row for each agent. A child is appended to `next` after the rows of the
// living. A slot is a row of `next` plus its type's base, and indexes the arrays that all types share:
//   fates    the slot whose being taken drops this one (itself, or its parent), or -1 if it died
//   rules    the rule that the agent chose, or -1
//   targets  twice the slot that it asks for, plus 1 for a claim; or -1. A pair is a claim on its partner's slot and
//            on its own, each with the number of slots added. The back end turns a winner's into wonContest.
//   terms    what it gives to the aggregate being measured
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "codegen/buffer_layout.h"
#include "codegen/whole_ranges.h"
#include "core/columns.h"
#include "language/interpreter/value.h"

namespace warren {

enum class Dialect : std::uint8_t { Cpp, OpenCl };

constexpr std::uint32_t noFault = 0xFFFFFFFF;
constexpr std::uint32_t outOfRoom = 0;  // the fault of a loop that needs more rows or entries than there are
constexpr std::int32_t wonContest = -2;

// Where a kernel can stop the run. Of several in one step the lowest number is reported, on every back end.
struct FaultSite {
    Fault fault;
    const Expression* formula = nullptr;  // if set, evaluating it tells the place and the problem
};

// A value of parameters alone, which the host works out and kernels read from their `integers` or `reals`.
struct Uniform {
    enum class Use : std::uint8_t { Integer, Real, SquaredReach, Faulted };

    const Expression* formula = nullptr;
    std::size_t component = 0;
    Use use = Use::Real;
    std::size_t place = 0;
};

// A column of data that kernels read. It follows all else in `integers` or `reals`. The integer at `place` says where,
// and the next how many rows it has, so that other data need no other kernels.
struct KernelData {
    const ir::DataValues* column = nullptr;
    bool holdsReals = false;
    std::size_t place = 0;
};

// The counts that a search across links is answered from: see isTallied. It has these integers from `place` on.
struct LinkTally {
    // Three say where a list starts. One has two bits for each of the seen: whether it passes the filter, and whether
    // it did. One has each seer's count. One is the adjacency list that leads back from the seen, unless they are the
    // seers.
    static constexpr std::size_t passed = 0, counts = 1, back = 2;
    static constexpr std::size_t changes = 3, size = 4;  // how many have begun or ceased to pass
    const Search* search = nullptr;
    std::size_t place = 0;
};

// A kernel is named by its kind, a number, and for the first two a phase.
enum class KernelKind : std::uint8_t {
    Update,   // by type: chooses a rule and acts, unless the rule must first win a contest
    Finish,   // acts for those who were in a contest
    Blank,    // gives new agents their defaults
    Enrol,    // enters agents in their directory
    Join,     // by chain
    Locate,   // by occupancy
    Collect,  // by type: adds what others have given to its summed fields
    Receive,  // makes their other changes, or in place all of them
    Create,   // by creation
    Fill,     // by grid: the first values
    Spread,   // diffusion, deposits and the update
    Stencil,  // by group of grids, on the CPU: Spread for all of them, but sooner
    Measure,  // by aggregate: fills `terms`
    Select,   // by subset, on the CPU: likewise
    Sift,     // by tally, on the CPU: notes who passes its filter
    Tally,    // and then brings its counts up to date
};

struct KernelId {
    KernelKind kind;
    std::size_t number = 0, phase = 0;

    std::string name() const;
    auto operator<=>(const KernelId&) const = default;
};

// It points into the model, which must outlive it.
struct Kernels {
    bool isNarrow(std::size_t grid) const { return cellRanges[grid].fits<std::int8_t>(); }
    std::string source;
    BufferLayout layout;
    std::vector<Uniform> uniforms{};
    std::vector<KernelData> data{};
    std::vector<LinkTally> tallies{};
    std::vector<WholeRange> cellRanges{};  // which the CPU relies on, unless the source is compiled with W_WIDE_CELLS
    std::vector<std::vector<std::size_t>> stencils{};  // the grids of each

    // By Update kernel: the columns that cannot change, and that it may leave unwritten in `next` but for the newborn.
    std::map<KernelId, std::set<std::size_t>> keptColumns{};
    std::vector<FaultSite> faults = std::vector<FaultSite>(outOfRoom + 1);
};

Kernels generateKernels(const Model& model, Dialect dialect, Precision precision);

// The arithmetic that every OpenCL program starts with.
std::string openClPrelude(Precision precision);

// A program with the one kernel selfTest(count, inputs, outputs).
std::string selfTestSource(Dialect dialect, Precision precision);

// Whether any rule of the phase has a take or a claim.
inline bool contests(const AgentType& agent, std::size_t phase) { return agent.effects[phase].has(Effect::Contests); }

// Whether any type has this effect in the phase.
inline bool anyHas(const Model& model, std::size_t phase, Effect effect) {
    return std::ranges::any_of(model.agents, [&](const AgentType& agent) { return agent.effects[phase].has(effect); });
}

}  // namespace warren
