// The run-time data of kernels: everything that can change without a recompilation.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codegen/kernels.h"
#include "language/interpreter/formulas.h"
#include "language/interpreter/inputs.h"

namespace warren {

class UniformValues {
public:
    using Counts = std::span<const std::size_t>;

    UniformValues(const Model& model, const Kernels& kernels, Precision precision);

    void setInputs(const Inputs& inputs, std::span<const Sides> grids);
    void setStep(std::int32_t step, std::int32_t clock, Counts counts, Counts bases, std::span<const Value> globals);

    // The agent that is created in `row` has this index in its `create`, and this id. Those in later rows count on.
    void setCreation(std::size_t row, std::size_t index, std::size_t id);

    // After setStep.
    void setDraws(std::uint64_t seed);

    // Shares out `links` among directories, chains, occupancies, deposits and changes. At the start there are none.
    // `spare` of each type's rows are not for kernels to count on, and the pool has `pool` ints.
    void placeLinks(Counts counts, Counts rooms, bool starting, const std::vector<bool>& rowsAreIds, std::size_t pool,
                    std::size_t spare);

    // Replaces the lists at the end of `integers`. Each comes with the place that is to say where it starts.
    void setLists(const std::map<std::size_t, std::span<const std::int32_t>>& lists);

    // Past the layout's own, these hold the model's data and then the lists, which change only with `revision`.
    std::vector<std::int32_t> integers;
    Column reals;
    std::size_t realsInAll = 0, revision = 1;
    std::size_t links = 0;
    std::size_t clearedLinks = 0;  // those at the front, which must start as -1

private:
    void setWords(std::size_t place, std::uint64_t value);
    void set(std::size_t place, std::size_t value) { integers[place] = static_cast<std::int32_t>(value); }

    const Model& model_;
    const Kernels& kernels_;
    double boundedVolume_ = 0;       // infinite for an open world
    std::set<std::size_t> sampled_;  // the types that need a roster
    std::size_t firstList_ = 0;
    bool isInPlace_ = false;
};

}  // namespace warren
