#include "bench/measure.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/errors.h"
#include "files/model_library.h"
#include "run/edit_text.h"

namespace warren::bench {

std::vector<const BenchCase*> casesOf(const Suite& suite, const Options& options) {
    std::vector<const BenchCase*> cases;
    std::map<std::string, int> points;
    for (const BenchCase& next : suite.cases)
        if (points[next.line]++ < options.points) cases.push_back(&next);
    return cases;
}

Settings settingsOf(const BenchCase& wanted, const Model& model, const Options& options) {
    Edits edits;
    for (const Assignments& assignments : {options.method, wanted.settings})
        for (const auto& [key, value] : assignments) edits.push_back(parseEdit(model, key, value));
    Settings settings = edited(Settings(model), edits);
    settings.precision = wanted.precision;
    validate(model, settings);
    return settings;
}

Meter::Meter(Options options) : options_(std::move(options)) {
    const std::shared_ptr<const Model> model = openModel(defaultModel);
    Edits edits;
    for (const auto& [key, value] : options_.method) edits.push_back(parseMethodEdit(key, value));
    validate(*model, edited(Settings(*model), edits));
}

std::optional<Result> Meter::measure(const BenchCase& wanted, const Abandon& abandon) {
    Result result{&wanted};
    try {
        if (modelName_ != wanted.model) model_ = openModel(wanted.model);
        modelName_ = wanted.model;
        const Settings settings = settingsOf(wanted, *model_, options_);
        if (!settle(wanted, settings, abandon) || !time(result, settings, abandon)) return std::nullopt;
    } catch (const std::runtime_error& error) {
        result.failure = error.what();
    } catch (const std::bad_alloc&) {
        result.failure = "there is not enough memory";
    }
    simulation_.reset();
    return result;
}

// The way to the start is not timed, so it takes the default method, and goes on from the last start if it can.
bool Meter::settle(const BenchCase& wanted, const Settings& settings, const Abandon& abandon) {
    const Settings plain = computedAs(Settings(*model_), *model_, settings);
    if (start_.model == model_ && start_.settings == plain && start_.steps <= wanted.settling)
        simulation_.emplace(start_, plain);
    else
        simulation_.emplace(model_, plain);
    while (simulation_->steps() < wanted.settling)
        if (!simulation_->step(abandon)) return false;
    start_ = simulation_->snapshot();
    return true;
}

// Each repeat makes the same steps, after one that is not timed, which sorts the agents and allocates.
bool Meter::time(Result& result, const Settings& settings, const Abandon& abandon) {
    using Clock = std::chrono::steady_clock;
    Simulation& simulation = simulation_.value();
    const double steps = options_.steps, allSteps = steps * options_.repeats;
    std::vector<double> means;
    while (std::ssize(means) < options_.repeats) {
        simulation.restore(start_, settings);
        if (!simulation.step(abandon)) return false;
        const Clock::time_point started = Clock::now();
        for (int step = 0; step < options_.steps; ++step) {
            const std::vector<std::size_t> counts = simulation.counts();
            if (!simulation.step(abandon)) return false;
            result.agents += static_cast<double>(std::reduce(counts.begin(), counts.end()));
            for (std::size_t stage = 0; stage < result.stages.milliseconds.size(); ++stage)
                result.stages.milliseconds[stage] += simulation.report().milliseconds[stage] / allSteps;
        }
        means.push_back(std::chrono::duration<double, std::milli>(Clock::now() - started).count() / steps);
    }
    std::ranges::sort(means);
    result.agents /= allSteps;
    result.milliseconds = std::midpoint(means[(means.size() - 1) / 2], means[means.size() / 2]);
    result.least = means.front();
    result.most = means.back();
    result.structure = simulation.structure();
    result.hash = simulation.hash();
    return true;
}

}  // namespace warren::bench
