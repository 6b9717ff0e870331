#include "study/calibration.h"

#include <algorithm>

namespace warren {
namespace {

struct SearchAbandoned {};

// Turns each generation of genomes into runs, and their outcomes into costs.
class Examiner {
public:
    Examiner(const Calibration& plan, const ExecutionContext& execution, const Calibration::Observer& observer)
        : plan_(plan), observer_(observer), pool_(plan.protocol, plan.size.population * plan.repeats, execution) {}

    std::vector<double> costsOf(const std::vector<Genome>& generation) {
        ++generations_;
        std::vector<Calibration::Trial> trials;
        for (const Genome& genome : generation) {
            Calibration::Trial& trial = trials.emplace_back(Calibration::Trial{generations_, genome});
            std::ranges::transform(plan_.genes, genome, trial.values.begin(), &Gene::valueAt);
        }
        const std::vector<Mark> marks = marksOf(trials);
        std::vector<double> costs;
        for (Calibration::Trial& trial : trials) {
            const std::span own(&marks[costs.size() * plan_.repeats], plan_.repeats);
            double sum = 0;
            for (const Mark& mark : own) {
                sum += mark.score;
                if (trial.failure.empty()) trial.failure = mark.outcome.failure;
            }
            if (trial.failure.empty() && !std::isfinite(sum)) trial.failure = "the objective has no value";
            if (trial.failure.empty()) trial.score = sum / static_cast<double>(plan_.repeats);
            costs.push_back(!trial.failure.empty() ? HUGE_VAL : plan_.maximises ? -trial.score : trial.score);
            if (costs.back() < least_) observer_.improved(trial, own[0].outcome);
            least_ = std::min(least_, costs.back());
        }
        observer_.generationFinished(trials);
        return costs;
    }

private:
    struct Mark {
        double score = NAN;
        Outcome outcome;
    };

    std::vector<Mark> marksOf(const std::vector<Calibration::Trial>& trials) {
        std::vector<Mark> marks(trials.size() * plan_.repeats);
        const auto runOf = [&](std::uint64_t number) {
            return plan_.runOf(trials[number / plan_.repeats].values, number % plan_.repeats);
        };
        std::uint64_t given = 0;
        const auto next = [&]() -> std::optional<WorkerPool::Task> {
            if (given == marks.size()) return std::nullopt;
            const std::uint64_t number = given++;
            return WorkerPool::Task(number, runOf(number));
        };
        const auto done = [&](WorkerPool::Result result) {
            auto& [number, outcome] = result;
            if (outcome.failure.empty())
                marks[number].score =
                    plan_.target ? plan_.target->distanceTo(outcome.series, runOf(number).steps, plan_.variesSteps())
                                 : outcome.summaries[0].values[plan_.summary];
            if (number % plan_.repeats > 0) outcome.series.clear();
            marks[number].outcome = std::move(outcome);
            observer_.runFinished(++runs_);
        };
        if (!pool_.perform(next, done)) throw SearchAbandoned();
        return marks;
    }

    const Calibration& plan_;
    const Calibration::Observer& observer_;
    RunPool pool_;
    std::size_t generations_ = 0;
    std::uint64_t runs_ = 0;
    double least_ = HUGE_VAL;
};

}  // namespace

Run Calibration::runOf(const std::vector<double>& values, std::uint64_t repeat) const {
    Run run{protocol.settings, protocol.steps};
    run.settings.seed += repeat;
    for (std::size_t gene = 0; gene < genes.size(); ++gene) {
        if (const std::optional<std::size_t> parameter = genes[gene].parameter)
            run.settings.parameters[*parameter] = values[gene];
        else
            run.steps = static_cast<std::int32_t>(values[gene]);
    }
    return run;
}

bool Calibration::variesSteps() const {
    return std::ranges::any_of(genes, [](const Gene& gene) { return !gene.parameter; });
}

bool Calibration::search(const ExecutionContext& execution, const Observer& observer) const {
    Examiner examiner(*this, execution, observer);
    const Judge judge = [&](const std::vector<Genome>& generation) { return examiner.costsOf(generation); };
    try {
        switch (method) {
        case Method::Swarm: searchBySwarm(size, judge); break;
        case Method::Genetic: searchByBreeding(size, breeding, judge); break;
        case Method::Random: searchAtRandom(size, judge); break;
        }
    } catch (const SearchAbandoned&) {
        return false;
    }
    return true;
}

}  // namespace warren
