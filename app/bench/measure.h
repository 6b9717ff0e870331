// Times the cases of a suite.
#pragma once

#include "bench/suites.h"
#include "run/simulation.h"

namespace warren::bench {

constexpr int mostSteps = 100'000, mostRepeats = 1000;

struct Options {
    int steps = 10, repeats = 3;
    int points = INT32_MAX;  // of each line, from its start
    Assignments method{};    // for what a case leaves open: threads, backend, device or structure
};

struct Result {
    const BenchCase* of;
    std::string failure{};  // if it could not be measured

    double agents = 0;                             // the mean over the steps
    double milliseconds = 0, least = 0, most = 0;  // a step: the median, least and greatest of the repeats' means
    StepTimes stages{};                            // the means over all repeats
    std::string structure{};                       // that made the last step
    std::uint64_t hash = 0;                        // after the last step

    double x() const { return of->x.value_or(agents); }
};

std::vector<const BenchCase*> casesOf(const Suite& suite, const Options& options);

// Throws InputError if the case cannot run with the method of these options.
Settings settingsOf(const BenchCase& wanted, const Model& model, const Options& options);

// Cases that differ only in how they are computed start from one state, so their hashes must agree.
class Meter {
public:
    // Throws InputError for a wrong method.
    explicit Meter(Options options);

    // Nothing if it was abandoned.
    std::optional<Result> measure(const BenchCase& wanted, const Abandon& abandon);

private:
    bool settle(const BenchCase& wanted, const Settings& settings, const Abandon& abandon);
    bool time(Result& result, const Settings& settings, const Abandon& abandon);

    Options options_;
    std::string modelName_;
    std::shared_ptr<const Model> model_;
    std::optional<Simulation> simulation_;
    Snapshot start_;
};

}  // namespace warren::bench
