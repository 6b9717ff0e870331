#include "study/breeder.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace warren {
namespace {

// How often a cut that would part two dependent rules is overruled.
constexpr double keptTogether = 0.75;

// A score that is maximised is its own fitness, and an error has the paper's 1 / error. Where there are costs of both
// signs, fitness is the lead over the worst.
std::vector<double> fitnessOf(const std::vector<double>& costs) {
    const auto judged = std::span(costs.begin(), std::ranges::find(costs, HUGE_VAL));
    std::vector<double> fitness(costs.size());
    for (std::size_t i = 0; i < judged.size(); ++i)
        fitness[i] = judged.back() <= 0 ? -judged[i]
                     : judged[0] > 0    ? judged[0] / judged[i]
                                        : judged.back() - judged[i];
    return fitness;
}

}  // namespace

Genome Breeder::randomGenome(std::size_t genes) {
    Genome genome(genes);
    std::ranges::generate(genome, [this] { return rng_.uniform(); });
    return genome;
}

// By rank, the best fifth is picked 7 times in 10, the rest of the better half 2 times, and the worse half once.
std::size_t Breeder::selected(const std::vector<double>& costs) {
    if (breeding_.selection == Breeding::Selection::Rank) {
        const double draw = rng_.uniform();
        const auto [from, to] = draw < 0.7   ? std::pair(0.0, 0.2)
                                : draw < 0.9 ? std::pair(0.2, 0.5)
                                             : std::pair(0.5, 1.0);
        return std::min(costs.size() - 1, static_cast<std::size_t>(std::lerp(from, to, rng_.uniform()) *
                                                                   static_cast<double>(costs.size())));
    }
    std::vector<double> running = fitnessOf(costs);
    std::partial_sum(running.begin(), running.end(), running.begin());
    if (!(running.back() > 0) || std::isinf(running.back())) return rng_.below(costs.size());
    return static_cast<std::size_t>(std::ranges::upper_bound(running, rng_.uniform() * running.back()) -
                                    running.begin());
}

// True where the father gives the gene. Two to four cuts fall normally about the middle.
std::vector<bool> Breeder::multiPointMask(std::size_t genes) {
    std::vector<bool> mask(genes);
    const auto size = static_cast<double>(genes);
    for (std::size_t cuts = 2 + rng_.below(3); cuts > 0 && genes > 1; --cuts)
        for (auto gene =
                 static_cast<std::size_t>(std::clamp(std::round(size * (0.5 + rng_.normal() / 4)), 1.0, size - 1));
             gene < genes; ++gene)
            mask[gene].flip();
    return mask;
}

// True where the father gives the rule: those between two cuts, and then most of what depends on a rule of its giver.
std::vector<bool> Breeder::ruleMask(const Genome& mother, const Genome& father, std::size_t rules) {
    const std::size_t one = rng_.below(rules + 1), other = rng_.below(rules + 1);
    std::vector<bool> mask(rules);
    for (std::size_t rule = std::min(one, other); rule < std::max(one, other); ++rule) mask[rule] = true;
    const auto& depends = breeding_.rules.depends;
    for (std::size_t rule = 0; rule < rules && depends; ++rule) {
        const Genome& giver = mask[rule] ? father : mother;
        for (std::size_t later = rule + 1; later < rules; ++later)
            if (mask[later] != mask[rule] && (depends(giver, rule, later) || depends(giver, later, rule)) &&
                rng_.uniform() < keptTogether)
                mask[later] = mask[rule];
    }
    return mask;
}

Genome Breeder::crossed(const Genome& mother, const Genome& father) {
    std::vector<bool> mask = multiPointMask(mother.size());
    if (breeding_.crossover == Breeding::Crossover::RulePreserving) {
        const RuleGenes& genes = breeding_.rules;
        const std::size_t used =
            genes.count ? std::min({genes.count(mother), genes.count(father), genes.rules.size()}) : genes.rules.size();
        std::vector<bool> rules = ruleMask(mother, father, used);
        rules.resize(genes.rules.size());
        for (std::size_t gene = 0; gene < mask.size(); ++gene) mask[gene] = rng_.uniform() < 0.5;
        for (std::size_t rule = 0; rule < rules.size(); ++rule)
            for (const std::size_t gene : genes.rules[rule]) mask[gene] = rules[rule];
        if (genes.countGene) mask[*genes.countGene] = father[*genes.countGene] < mother[*genes.countGene];
    }
    Genome child = mother;
    for (std::size_t gene = 0; gene < child.size(); ++gene) child[gene] = mask[gene] ? father[gene] : mother[gene];
    return child;
}

Genome Breeder::mutated(Genome genome) {
    std::vector<bool> ofRule(genome.size());
    for (const std::vector<std::size_t>& rule : breeding_.rules.rules)
        for (const std::size_t gene : rule) ofRule[gene] = true;
    for (std::size_t gene = 0; gene < genome.size(); ++gene) {
        if (rng_.uniform() >= (ofRule[gene] ? breeding_.ruleMutation : breeding_.mutation)) continue;
        const bool anew = ofRule[gene] || breeding_.mutationSize == 0 ||
                          (gene < breeding_.unordered.size() && breeding_.unordered[gene]);
        genome[gene] =
            anew ? rng_.uniform() : std::clamp(genome[gene] + breeding_.mutationSize * rng_.normal(), 0.0, 1.0);
    }
    return genome;
}

void searchAtRandom(const SearchSize& size, const Judge& judge) {
    const Breeding none;
    Breeder breeder(none, size.seed);
    std::vector<Genome> generation(size.population);
    for (std::size_t number = 0; number < size.generations; ++number) {
        std::ranges::generate(generation, [&] { return breeder.randomGenome(size.genes); });
        judge(generation);
    }
}

void searchByBreeding(const SearchSize& size, const Breeding& breeding, const Judge& judge) {
    constexpr int attempts = 8;  // at a child that is not a copy, whose run would tell nothing new
    Breeder breeder(breeding, size.seed);
    std::vector<Genome> children(size.population);
    std::ranges::generate(children, [&] { return breeder.randomGenome(size.genes); });
    std::vector<std::pair<double, Genome>> parents;
    for (std::size_t number = 0; number < size.generations; ++number) {
        std::vector<double> costs = judge(children);
        parents.resize(std::min(parents.size(), breeding.best));
        for (std::size_t i = 0; i < children.size(); ++i) parents.emplace_back(costs[i], children[i]);
        std::ranges::stable_sort(parents, {}, &std::pair<double, Genome>::first);
        costs.resize(parents.size());
        std::ranges::transform(parents, costs.begin(), &std::pair<double, Genome>::first);
        for (std::size_t i = 0; i < children.size(); ++i) {
            const bool hasTwo = static_cast<double>(i) + 0.5 < breeding.crossed * static_cast<double>(children.size());
            for (int attempt = 0; attempt < attempts; ++attempt) {
                const Genome& mother = parents[breeder.selected(costs)].second;
                children[i] = hasTwo && attempt < attempts / 2
                                  ? breeder.crossed(mother, parents[breeder.selected(costs)].second)
                                  : breeder.mutated(mother);
                if (std::ranges::count(parents, children[i], &std::pair<double, Genome>::second) == 0) break;
            }
        }
    }
}

}  // namespace warren
