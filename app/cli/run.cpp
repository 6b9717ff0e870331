// warren-cli run
#include <fmt/core.h>

#include <numeric>

#include "backends/mpi/split_backend.h"
#include "cli/run_files.h"
#include "cli/run_report.h"
#include "cli/terminal.h"

namespace warren::cli {
namespace {

std::size_t agentsOf(const Simulation& simulation) {
    const std::vector<std::size_t> counts = simulation.counts();
    return std::reduce(counts.begin(), counts.end());
}

void showStep(ProgressLine& progress, const Simulation& simulation, std::int32_t last) {
    if (progress.isDue())
        progress.show(fmt::format("step {} of {}, {} agents", simulation.steps(), last, agentsOf(simulation)));
}

void noteAbsentAgents(Simulation& simulation, const Edits& edits) {
    std::vector<AgentKey> named;
    for (const Edit& edit : edits) {
        if (const auto* set = std::get_if<SetField>(&edit)) named.push_back(set->agent);
        if (const auto* change = std::get_if<ChangeAgents>(&edit))
            for (const std::uint64_t id : change->removed) named.push_back({change->type, id});
    }
    if (named.empty()) return;
    const Snapshot now = simulation.snapshot();
    for (const AgentKey& agent : named)
        if (!now.state[agent.type].rowOf(agent.id))
            note(fmt::format("at step {} there is no {} {} to edit", now.steps, now.model->agents[agent.type].name,
                             agent.id));
}

// Brings the run to the plan's first step. Until then no file is touched.
std::unique_ptr<Timeline> begin(RunPlan& plan, const RunOptions& options, Cluster* cluster) {
    Timeline::Options keeping{0, plan.saved || !options.save.empty()};
    if (cluster != nullptr)
        keeping.maker = [cluster](std::shared_ptr<const Model> model, const Settings& settings) {
            return makeSplitBackend(std::move(model), settings.precision, Compiling::Optimised, *cluster);
        };
    auto timeline = plan.saved ? std::make_unique<Timeline>(std::move(plan.saved->capture), plan.settings, keeping)
                               : std::make_unique<Timeline>(plan.model, plan.settings, keeping);
    ProgressLine progress;
    Simulation& simulation = timeline->simulation();
    if (!timeline->seek(plan.first, interrupted(), [&](std::int32_t) { showStep(progress, simulation, plan.first); }))
        throw RunError("interrupted while rewinding; nothing was written");
    for (const Change& change : plan.opening) timeline->apply(simulation.editsFor(change));
    return timeline;
}

void play(Timeline& timeline, const RunPlan& plan, const Questions& questions, RunFiles& files, Effort& effort) {
    Simulation& simulation = timeline.simulation();
    ProgressLine progress;
    for (const double before = timeline.secondsStepping();; ++effort.steps) {
        effort.seconds = timeline.secondsStepping() - before;
        files.sample(timeline);
        if (const auto due = plan.changes.find(simulation.steps()); due != plan.changes.end())
            for (const Change& change : due->second) {
                const Edits edits = simulation.editsFor(change);
                noteAbsentAgents(simulation, edits);
                timeline.apply(edits);
                if (std::ranges::any_of(edits, changesState)) files.sample(timeline);
            }
        files.addStep(timeline);
        if (simulation.steps() == plan.last) return;
        if (simulation.steps() + 1 == plan.last) simulation.watch(questions.inspected);
        const std::size_t agents = agentsOf(simulation);
        showStep(progress, simulation, plan.last);
        if (!timeline.step(interrupted())) throw RunError("interrupted");
        effort.updates += agents;
        effort.bytesExchanged += simulation.report().bytesExchanged;
    }
}

}  // namespace

void run(const RunOptions& options, Cluster* cluster) {
    RunPlan plan(options, cluster);
    const Questions questions(options, *plan.lastModel);
    RunFiles files(options, plan, questions.clusters);
    catchInterrupts();
    const std::unique_ptr<Timeline> timeline = begin(plan, options, cluster);
    Effort effort;
    effort.ranks = cluster != nullptr ? cluster->ranks() : 1;
    std::string failure;
    try {
        play(*timeline, plan, questions, files, effort);
    } catch (const DeviceError& error) {
        failure = error.what();
        timeline->fallBackToCpu();
    } catch (const std::runtime_error& error) {
        failure = error.what();
    }
    if (!failure.empty()) failure += fmt::format("\nThe run stopped after step {}", timeline->simulation().steps());
    try {
        files.finish(*timeline);
    } catch (const RunError& error) {
        throw RunError(failure.empty() ? error.what() : fmt::format("{}.\n{}", failure, error.what()));
    }
    if (!failure.empty()) throw RunError(failure + (files.any() ? ", and its files are written up to there." : "."));
    report(timeline->simulation(), effort, questions, options.json);
}

}  // namespace warren::cli
