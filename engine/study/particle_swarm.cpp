// Particle swarm optimisation, by pagmo's generational variant with its default coefficients.
#include <algorithm>
#include <limits>
#include <pagmo/algorithms/pso_gen.hpp>
#include <pagmo/batch_evaluators/member_bfe.hpp>
#include <pagmo/bfe.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include "core/portable.h"
#include "study/optimisers.h"

namespace warren {
namespace {

// NOLINTBEGIN(readability-identifier-naming): the names are pagmo's
struct UnitCube {
    std::pair<Genome, Genome> get_bounds() const { return {Genome(genes, 0), Genome(genes, 1)}; }
    std::vector<double> fitness(const Genome& genome) const { return batch_fitness(genome); }

    std::vector<double> batch_fitness(const std::vector<double>& joined) const {
        std::vector<Genome> generation;
        for (const double* first = joined.data(); first != joined.data() + joined.size(); first += genes)
            generation.emplace_back(first, first + genes);
        std::vector<double> costs = (*judge)(generation);
        for (double& cost : costs) cost = std::min(cost, std::numeric_limits<double>::max());
        return costs;
    }

    std::size_t genes = 1;
    const Judge* judge = nullptr;
};
// NOLINTEND(readability-identifier-naming)

}  // namespace

void searchBySwarm(const SearchSize& size, const Judge& judge) {
    const auto seed = [&](std::uint64_t use) { return static_cast<unsigned>(portable::combine(size.seed, use)); };
    const pagmo::bfe batches{pagmo::member_bfe()};
    const pagmo::population first(pagmo::problem(UnitCube{size.genes, &judge}), batches, size.population, seed(0));
    pagmo::pso_gen swarm(static_cast<unsigned>(size.generations - 1));
    swarm.set_seed(seed(1));
    swarm.set_bfe(batches);
    swarm.evolve(first);
}

}  // namespace warren
