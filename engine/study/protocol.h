// What all the runs of an experiment share, what sets one apart, and what comes of it.
#pragma once

#include <cmath>

#include "language/front_end.h"
#include "run/simulation.h"

namespace warren {

// The condition that some type which had agents has none.
constexpr std::string_view extinction = "extinction";

struct Protocol {
    std::shared_ptr<const Model> model;
    Settings settings;                // before anything is varied
    std::vector<NewAgents> agents{};  // that replace those of the start
    std::int32_t steps = 100;

    std::vector<Question> questions{};  // what is measured
    std::string stop{};                 // a condition that ends a run early, if there is one
    std::int32_t from = 0;              // the first step that summaries take in
    bool summarises = true;             // otherwise only the last step is measured
    bool keepsSeries = false;
    std::vector<std::string> notes{};  // for the user, on how its files were read

    // The model whose plots are the questions, and then the condition. Throws ModelError.
    std::shared_ptr<const Model> askedModel() const;

    // Equal for protocols that give the same results from the same settings. `code` stands for the model's text.
    std::uint64_t digest(const std::string& code) const;
};

struct Run {
    Settings settings;
    std::int32_t steps = 0;
};

// Of the steps at which a question has a value; NaN if there are none.
struct Summary {
    static constexpr std::array<const char*, 6> names = {"final", "mean", "min", "max", "sd", "sum"};
    enum Kind : std::uint8_t { Final, Mean, Min, Max, Deviation, Sum };

    std::array<double, names.size()> values{NAN, NAN, NAN, NAN, NAN, NAN};
};

struct Outcome {
    std::string failure;  // one line; empty if the run did not fail
    bool stopped = false;
    std::int32_t steps = 0;
    std::uint64_t hash = 0;
    std::vector<Summary> summaries;           // by question
    std::vector<std::vector<double>> series;  // by question, from step 0
};

// A failure that every run would meet, such as having no compiler.
struct StudyError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Makes one run after another on one back end, so that nothing is compiled or loaded again.
class RunExecutor {
public:
    // `asked` is the protocol's askedModel(). Both outlive it.
    RunExecutor(const Protocol& protocol, std::shared_ptr<const Model> asked, BackendMaker maker);

    // Nothing if it was abandoned. Throws only StudyError.
    std::optional<Outcome> perform(const Run& run, const Abandon& abandon);

private:
    void start(const Settings& settings);
    bool play(const Run& run, const Abandon& abandon, Outcome& outcome);

    const Protocol& protocol_;
    std::shared_ptr<const Model> asked_;
    BackendMaker maker_;
    std::unique_ptr<Simulation> simulation_;
};

}  // namespace warren
