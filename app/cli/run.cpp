// warren-cli run
#include <fmt/format.h>

#include "backends/mpi/cluster.h"
#include "cli/run_files.h"
#include "cli/run_report.h"
#include "cli/seeds.h"
#include "cli/terminal.h"

namespace warren::cli {
namespace {

void play(OpenRun& opened, const RunPlan& plan, const Questions& questions, RunFiles& files, Effort& effort) {
    Timeline& timeline = opened.timeline();
    Simulation& simulation = opened.simulation();
    ProgressLine progress;
    for (const double before = timeline.secondsStepping();; ++effort.steps) {
        effort.seconds = timeline.secondsStepping() - before;
        files.sample(timeline);
        opened.makeDueChanges([&] { files.sample(timeline); });
        files.addStep(opened);
        effort.stopped = simulation.hasEnded();
        if (simulation.steps() == plan.last || effort.stopped) return;
        if (simulation.steps() + 1 == plan.last || simulation.model()->stop) simulation.watch(questions.inspected);
        const std::size_t agents = agentsOf(simulation);
        showStep(progress, simulation, plan.last);
        if (!opened.step(interrupted())) throw RunError("interrupted");
        effort.updates += agents;
        effort.bytesExchanged += simulation.report().bytesExchanged;
    }
}

// A hundred bytes take about as long to send as an agent takes to update.
void noteIfSendingWeighs(const Model& model, const Effort& effort) {
    const std::size_t worthwhile = 100 * effort.updates + 100'000 * static_cast<std::size_t>(effort.steps);
    if (!model.grids.empty() && effort.bytesExchanged > worthwhile)
        note(
            "the ranks send each other every changed grid in each step, and this run has few agents for its cells, so "
            "it is likely to be faster on one rank");
}

}  // namespace

void run(const RunOptions& options, Cluster* cluster) {
    RunPlan plan(options, tell, cluster);
    if (!options.seeds.empty()) return runSeeds({&plan}, options);
    const Questions questions(options, *plan.lastModel);
    RunFiles files(options, plan, questions.clusters);
    if (cluster != nullptr && files.showsRules())
        throw InputError(
            "a run that is split among ranks cannot be coloured by rule; save it, and draw it on one rank");
    catchInterrupts();
    OpenRun opened = begin(plan, plan.saved || !options.save.empty());
    opened.simulation().noteRules(files.showsRules());
    Effort effort;
    effort.ranks = cluster != nullptr ? cluster->ranks() : 1;
    std::string failure;
    try {
        play(opened, plan, questions, files, effort);
    } catch (const DeviceError& error) {
        failure = error.what();
        opened.timeline().fallBackToCpu();
    } catch (const std::runtime_error& error) {
        failure = error.what();
    }
    if (!failure.empty()) failure += fmt::format("\nThe run stopped after step {}", opened.simulation().steps());
    try {
        files.finish(opened);
    } catch (const RunError& error) {
        throw RunError(failure.empty() ? error.what() : fmt::format("{}.\n{}", failure, error.what()));
    }
    if (!failure.empty()) throw RunError(failure + (files.any() ? ", and its files are written up to there." : "."));
    noteIfSendingWeighs(*opened.simulation().model(), effort);
    report(opened.simulation(), effort, questions, options.json);
}

}  // namespace warren::cli
