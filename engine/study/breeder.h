// The operators of the genetic algorithm.
#pragma once

#include "core/rng.h"
#include "study/optimisers.h"

namespace warren {

class Breeder {
public:
    // The options outlive it.
    Breeder(const Breeding& breeding, std::uint64_t seed) : breeding_(breeding), rng_(seed) {}

    Genome randomGenome(std::size_t genes);

    // The costs are those of the possible parents, the lowest first.
    std::size_t selected(const std::vector<double>& costs);

    Genome crossed(const Genome& mother, const Genome& father);
    Genome mutated(Genome genome);

private:
    std::vector<bool> multiPointMask(std::size_t genes);
    std::vector<bool> ruleMask(const Genome& mother, const Genome& father, std::size_t rules);

    const Breeding& breeding_;
    Rng rng_;
};

}  // namespace warren
