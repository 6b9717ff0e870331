// Searches for the point of the unit cube that costs least. Each tries `generations` batches of `population` points,
// and its course depends only on its options and the costs.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace warren {

using Genome = std::vector<double>;

// A point that could not be judged costs infinity. It can throw, to end the search.
using Judge = std::function<std::vector<double>(const std::vector<Genome>& generation)>;

struct SearchSize {
    std::size_t genes = 0, population = 20, generations = 20;
    std::uint64_t seed = 1;
};

constexpr std::size_t leastPopulation = 4;

// Genes that together are a list of if-then rules.
struct RuleGenes {
    std::vector<std::vector<std::size_t>> rules;  // the genes of each; all have as many

    // How many of the rules a genome uses, and the gene that says so. Without one, all are used.
    std::optional<std::size_t> countGene{};
    std::function<std::size_t(const Genome&)> count{};

    // Whether a rule's condition tests what another does.
    std::function<bool(const Genome&, std::size_t rule, std::size_t other)> depends{};
};

// The operators of von Mammen and colleagues, "Optimization of Swarm-Based Simulations", sections 3.1 to 3.3.
struct Breeding {
    enum class Selection : std::uint8_t { Rank, Proportionate };
    enum class Crossover : std::uint8_t { MultiPoint, RulePreserving };
    static constexpr std::array<const char*, 2> selectionNames = {"rank", "proportionate"};
    static constexpr std::array<const char*, 2> crossoverNames = {"multi-point", "rule-preserving"};

    Selection selection = Selection::Rank;
    std::size_t best = 2;  // so many of the best so far can always be parents
    Crossover crossover = Crossover::MultiPoint;
    double crossed = 0.5;                       // the share of children that have two parents; the rest are mutants
    double mutation = 0.2, ruleMutation = 0.1;  // chances for each gene
    double mutationSize = 0.15;                 // the deviation of a change, or 0 to draw the gene anew
    std::vector<bool> unordered{};              // genes that are always drawn anew, as those of rules are
    RuleGenes rules{};
};

void searchAtRandom(const SearchSize& size, const Judge& judge);
void searchBySwarm(const SearchSize& size, const Judge& judge);
void searchByBreeding(const SearchSize& size, const Breeding& breeding, const Judge& judge);

}  // namespace warren
