// The part of Timeline that finds out whether the steps of a saved run can be rebuilt.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "backends/backend.h"
#include "run/timeline.h"

namespace warren {
namespace {

bool agreeAt(const Series& replayed, const Series& recorded, std::size_t step) {
    return std::ranges::all_of(replayed.names, [&](const std::string& name) {
        const std::span<const double> then = recorded.column(name);
        const double now = replayed.column(name)[step];
        return step >= then.size() || then[step] == now || (std::isnan(then[step]) && std::isnan(now));
    });
}

}  // namespace

// Returns false if it was abandoned.
bool Timeline::settleDoubt(const Abandon& abandon, const OnStep& progress) {
    if (!record_.doubt->isConfirmed) {
        const std::optional<bool> replays = replaysAsRecorded(abandon, progress);
        if (!replays) return false;
        record_.doubt->isConfirmed = !*replays;
    }
    if (record_.doubt->isConfirmed) {
        const std::int32_t saved = keyframes_.origin()->snapshot->steps;
        throw InputError(fmt::format(
            "the other steps of this saved run cannot be rebuilt, because its model now gives another result. It was "
            "saved by a release with a fault that has since been corrected, or where arithmetic was not exact. Its "
            "charts and step {} are as they were saved, and it can go on from there{}",
            saved, record_.doubt->end > saved ? " after any edit that changes the result" : ""));
    }
    record_.doubt.reset();
    keyframes_.setOrigin(std::nullopt);
    return true;
}

// Makes the run again on the side. It must give every plot of every step, and the saved state. Nothing if abandoned.
std::optional<bool> Timeline::replaysAsRecorded(const Abandon& abandon, const OnStep& progress) {
    const Keyframe& origin = keyframes_.origin().value();
    Settings method = simulation_.settings();
    method.structure = "auto";
    method.agentLimit = std::max(method.agentLimit, defaultAgentLimit);
    const BackendMaker maker = options_.maker ? options_.maker : makeBackend;
    bool compiling = false;
    const auto make = [&](std::shared_ptr<const Model> model, const Settings& settings) {
        compiling = true;
        std::unique_ptr<Backend> backend = maker(std::move(model), settings);
        compiling = false;
        return backend;
    };
    try {
        Timeline trial(record_.model, computedAs(method, *record_.model, record_.settings), {0, true, make});
        for (std::size_t applied = 0;;) {
            const std::int32_t step = trial.simulation_.steps();
            if (step == origin.snapshot->steps && applied == origin.applied &&
                trial.simulation_.hash() != hashOf(origin.snapshot->state))
                return false;
            if (applied < record_.log.size() && record_.log[applied].step == step) {
                Edits edits;
                std::ranges::copy_if(record_.log[applied++].edits, std::back_inserter(edits), changesResult);
                trial.apply(edits);
                continue;
            }
            if (!agreeAt(trial.record_.series, record_.series, static_cast<std::size_t>(step))) return false;
            if (step >= record_.doubt->end) return true;
            if (progress) progress(step);
            if (abandon || !trial.step(abandon)) return std::nullopt;
        }
    } catch (const DeviceError&) {
        throw;
    } catch (const RunError&) {
        if (compiling) throw;
        return false;  // the model now stops where it once went on
    }
}

}  // namespace warren
