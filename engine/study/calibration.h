// Searches for the parameters that score best. Every trial has the same seeds, so trials differ only by their genes.
#pragma once

#include "study/genes.h"
#include "study/run_pool.h"
#include "study/target_series.h"

namespace warren {

struct Calibration {
    enum class Method : std::uint8_t { Swarm, Genetic, Random };
    static constexpr std::array<const char*, 3> methodNames = {"pso", "ga", "random"};

    // One set of genes, and its mean score over the repeats.
    struct Trial {
        std::size_t generation = 0;  // from 1
        std::vector<double> values;  // by gene
        double score = NAN;
        std::string failure{};  // of its first run that failed; it then has no score
    };

    // All are called on the searching thread.
    struct Observer {
        std::function<void(std::uint64_t done)> runFinished = [](std::uint64_t) {};
        std::function<void(const std::vector<Trial>&)> generationFinished = [](const std::vector<Trial>&) {};

        // Before generationFinished. The outcome is that of its first repeat.
        std::function<void(const Trial&, const Outcome&)> improved = [](const Trial&, const Outcome&) {};
    };

    std::uint64_t runs() const { return size.population * size.generations * repeats; }
    Run runOf(const std::vector<double>& values, std::uint64_t repeat = 0) const;
    bool isBetter(double score, double than) const { return maximises ? score > than : score < than; }
    bool variesSteps() const;

    // Returns false if it was abandoned. Throws StudyError.
    bool search(const ExecutionContext& execution, const Observer& observer) const;

    Protocol protocol;  // it asks one question, or one for each column of the target
    std::vector<Gene> genes{};
    bool maximises = false;
    Summary::Kind summary = Summary::Final;
    std::optional<TargetSeries> target{};
    Method method = Method::Swarm;
    SearchSize size{};
    Breeding breeding{};
    std::uint64_t repeats = 1;
};

}  // namespace warren
