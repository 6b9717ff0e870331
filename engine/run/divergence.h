// How far two twins have grown apart. An agent is alike if the other twin has one with its id and every bit of its
// fields.
#pragma once

#include "run/simulation.h"

namespace warren {

struct Divergence {
    bool isIdentical() const { return hashes[0] == hashes[1]; }

    std::int32_t step = 0;
    std::array<std::uint64_t, 2> hashes{};
    std::size_t agents = 0, differingAgents = 0;  // of both twins together
    std::size_t cells = 0, differingCells = 0;    // the same
};

// With frames, which are of the twins as they are now, it marks in each what is alike.
Divergence divergenceOf(std::array<Simulation*, 2> twins, std::array<Frame*, 2> frames = {});

// As "12% of the agents differ".
std::string describe(const Divergence& divergence);

}  // namespace warren
