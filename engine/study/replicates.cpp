#include "study/replicates.h"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <mutex>

#include "backends/backend.h"
#include "core/text.h"

namespace warren {
namespace {

// Nothing if it was abandoned.
std::optional<Series> playScenario(const Scenario& scenario, Simulation& simulation, const Abandon& abandon,
                                   bool& stopped) {
    Series series;
    const auto sample = [&] {
        series.set(static_cast<std::size_t>(simulation.steps()), namesOf(simulation.model()->plots),
                   simulation.plots());
    };
    for (;;) {
        if (const auto due = scenario.changes.find(simulation.steps()); due != scenario.changes.end()) {
            // As in a Timeline, the plots of a step are measured again only after an edit of the state.
            sample();
            for (const Change& change : due->second) {
                const Edits* const given = std::get_if<Edits>(&change);
                const Edits edits = given != nullptr ? *given : simulation.editsFor(change);
                simulation.apply(edits);
                if (std::ranges::any_of(edits, changesState)) sample();
            }
        } else {
            sample();
        }
        if (simulation.steps() >= scenario.last || simulation.hasEnded()) break;
        if (abandon || !simulation.step(abandon)) return std::nullopt;
    }
    stopped = stopped || simulation.steps() < scenario.last;
    series.samples = static_cast<std::size_t>(scenario.last) + 1;
    for (std::vector<double>& column : series.columns) column.resize(series.samples, double{column.back()});
    return series;
}

double valueAt(std::span<const double> column, std::size_t step) { return step < column.size() ? column[step] : NAN; }

}  // namespace

Scenario Scenario::of(const Record& record, const Settings& method) {
    Settings plain(*record.model);
    plain.threads = 1;
    plain.agentLimit = method.agentLimit;
    if (method.backend == BackendKind::Reference) plain.backend = method.backend;
    Scenario scenario{record.model, computedAs(plain, *record.model, record.settings), {}, record.end};
    for (const LogEntry& entry : record.log) {
        Edits edits;
        std::ranges::copy_if(entry.edits, std::back_inserter(edits), changesResult);
        if (!edits.empty()) scenario.changes[entry.step].emplace_back(std::move(edits));
    }
    return scenario;
}

bool Scenario::namesAgents() const {
    const auto names = [](const Edit& edit) {
        const auto* const change = std::get_if<ChangeAgents>(&edit);
        return std::holds_alternative<SetField>(edit) || (change != nullptr && !change->removed.empty());
    };
    for (const auto& [step, due] : changes)
        for (const Change& change : due)
            if (const Edits* edits = std::get_if<Edits>(&change);
                edits != nullptr && std::ranges::any_of(*edits, names))
                return true;
    return false;
}

bool Replication::perform(const Abandon& abandon, const std::function<void(Replicate)>& take) const {
    std::mutex making, taking;
    std::atomic<std::uint64_t> next = 0;
    // One thread compiles, and the others then find that in the cache.
    const BackendMaker inTurn = [&](std::shared_ptr<const Model> model, const Settings& settings) {
        const std::scoped_lock turn(making);
        return (maker ? maker : makeBackend)(std::move(model), settings);
    };
    const auto work = [&] {
        std::optional<Simulation> simulation;
        for (std::uint64_t number = next++; number < seeds && !abandon; number = next++) {
            Replicate replicate{scenarios[0].settings.seed + number};
            try {
                for (const Scenario& scenario : scenarios) {
                    Settings settings = scenario.settings;
                    settings.seed = replicate.seed;
                    if (simulation)
                        simulation->restart(scenario.model, settings);
                    else
                        simulation.emplace(scenario.model, settings, inTurn);
                    std::optional<Series> series = playScenario(scenario, *simulation, abandon, replicate.stopped);
                    if (!series) return;
                    replicate.series.push_back(std::move(*series));
                }
            } catch (const std::bad_alloc&) {
                replicate.failure = "there is not enough memory for this run";
            } catch (const std::runtime_error& error) {
                replicate.failure = split(error.what(), '\n')[0];
            }
            if (!replicate.failure.empty()) simulation.reset();
            const std::scoped_lock turn(taking);
            take(std::move(replicate));
        }
    };
    std::vector<std::future<void>> others;
    while (others.size() + 1 < std::min(seeds, static_cast<std::uint64_t>(workers)))
        others.push_back(std::async(std::launch::async, work));
    work();
    for (std::future<void>& other : others) other.get();
    return !abandon;
}

void Bands::add(Replicate replicate) {
    const std::uint64_t seed = replicate.seed;
    if (replicate.failure.empty())
        replicates_[seed] = std::move(replicate);
    else
        failures_[seed] = replicate.failure;
}

std::vector<std::string> Bands::plots() const {
    std::vector<std::string> names;
    for (const auto& [seed, replicate] : replicates_)
        for (const Series& series : replicate.series)
            for (const std::string& name : series.names)
                if (std::ranges::count(names, name) == 0) names.push_back(name);
    return names;
}

std::size_t Bands::samples() const { return replicates_.empty() ? 0 : replicates_.begin()->second.series[0].samples; }

std::vector<std::span<const double>> Bands::columns(std::size_t scenario, const std::string& plot) const {
    std::vector<std::span<const double>> all;
    all.reserve(replicates_.size());
    for (const auto& [seed, replicate] : replicates_) all.push_back(replicate.series[scenario].column(plot));
    return all;
}

Bands::Band Bands::band(std::size_t scenario, const std::string& plot) const {
    const std::vector<std::span<const double>> all = columns(scenario, plot);
    Band band;
    std::vector<double> values;
    for (std::size_t step = 0; step < samples(); ++step) {
        values.clear();
        for (const std::span<const double> column : all)
            if (!std::isnan(valueAt(column, step))) values.push_back(column[step]);
        band.mean.push_back(meanOf(values).value);
        std::ranges::sort(values);
        band.median.push_back(quantileOf(values, 0.5));
        band.low.push_back(quantileOf(values, 0.05));
        band.high.push_back(quantileOf(values, 0.95));
    }
    return band;
}

Bands::Difference Bands::difference(const std::string& plot) const {
    const std::vector<std::span<const double>> first = columns(0, plot), second = columns(1, plot);
    Difference difference;
    std::vector<double> gaps;
    for (std::size_t step = 0; step < samples(); ++step) {
        gaps.clear();
        for (std::size_t seed = 0; seed < first.size(); ++seed)
            if (const double gap = valueAt(second[seed], step) - valueAt(first[seed], step); !std::isnan(gap))
                gaps.push_back(gap);
        difference.push_back(meanOf(gaps));
    }
    return difference;
}

std::vector<std::string> Bands::warnings() const {
    std::vector<std::string> sentences;
    if (!failures_.empty())
        sentences.push_back(fmt::format("{} of {} seeds failed, and are left out. With seed {}: {}", failed(), seeds(),
                                        failures_.begin()->first, failures_.begin()->second));
    if (const auto stopped = std::ranges::count_if(replicates_, [](const auto& entry) { return entry.second.stopped; });
        stopped > 0)
        sentences.push_back(fmt::format(
            "the model's 'stop when' ended {} of {} seeds early, and those keep their last values", stopped, seeds()));
    return sentences;
}

}  // namespace warren
