#include "cli/seeds.h"

#include <nlohmann/json.hpp>

#include "experiments/band_table.h"
#include "experiments/eta_estimator.h"
#include "files/flag_text.h"
#include "files/tables.h"

namespace warren::cli {
namespace {

// What belongs to one run.
void refuseOtherOutputs(const RunOptions& options) {
    const std::initializer_list<std::pair<const char*, bool>> others = {
        {"--dump", options.dump.empty()},           {"--dump-grid", options.dumpGrid.empty()},
        {"--histogram", options.histogram.empty()}, {"--save", options.save.empty()},
        {"--clusters", options.clusters.empty()},   {"--inspect", options.inspect.empty()},
        {"--image", options.image.empty()},         {"--movie", options.movie.empty()}};
    for (const auto& [flag, isAbsent] : others)
        if (!isAbsent) throw InputError(fmt::format("{} is for a single run, so it cannot go with --seeds", flag));
}

Replication replicationOf(const std::vector<const RunPlan*>& plans, const RunOptions& options) {
    const RunPlan& first = *plans[0];
    Replication replication{{}, wholeNumber(options.seeds, "--seeds", INT32_MAX, 1), 1, first.maker()};
    // Ranks share each run, and runs on one device would only take turns.
    if (!first.isSplit() && first.settings.backend != BackendKind::OpenCl)
        replication.workers = static_cast<int>(std::min<std::uint64_t>(
            replication.seeds, static_cast<std::uint64_t>(std::min(first.settings.threads, coreCount()))));
    for (const RunPlan* plan : plans) {
        if (plan->plots.empty()) throw InputError("--seeds gives the bands of a model's plots, and this one has none");
        replication.scenarios.push_back(plan->scenario());
        replication.scenarios.back().settings.threads = first.settings.threads / replication.workers;
    }
    return replication;
}

void printLastStep(const BandTable& table, const Bands& bands, std::int32_t step, bool asJson) {
    if (!asJson) {
        fmt::print("step {}, {} seeds: {}\n", step, bands.seeds() - bands.failed(), table.heading());
        for (const std::string& line : table.sentences()) fmt::print("{}\n", line);
        return;
    }
    nlohmann::ordered_json all{{"steps", step}, {"seeds", bands.seeds()}, {"failed", bands.failed()}};
    const Series columns = table.columns();
    for (std::size_t number = 0; number < columns.names.size(); ++number)
        all["plots"][columns.names[number]] = columns.columns[number].back();
    fmt::print("{}\n", all.dump());
}

}  // namespace

void runSeeds(const std::vector<const RunPlan*>& plans, const RunOptions& options) {
    refuseOtherOutputs(options);
    const Replication replication = replicationOf(plans, options);
    requireUnread({options.series}, filesLoadedBy(options));
    requireUnread({options.series}, {options.model});
    std::optional<OutputFile> file;
    if (!options.series.empty()) file.emplace(options.series);
    if (std::ranges::any_of(replication.scenarios, &Scenario::namesAgents)) note(namedAgentsWarning);
    warn(inexactnessOf(replication.scenarios[0].settings));

    catchInterrupts();
    Bands bands;
    const EtaEstimator eta;
    std::optional<ProgressLine> progress(std::in_place);
    const bool finished = replication.perform(interrupted(), [&](Replicate replicate) {
        bands.add(std::move(replicate));
        if (progress->isDue()) progress->show(eta.text(bands.seeds(), replication.seeds, bands.seeds()));
    });
    progress.reset();
    if (bands.seeds() == bands.failed())
        throw RunError(bands.failed() > 0 ? bands.warnings()[0] : "interrupted before any seed had finished");

    const BandTable table(bands, plans.size());
    if (file) {
        writeSeries(*file, table.columns());
        file->commit();
    }
    std::ranges::for_each(bands.warnings(), warn);
    printLastStep(table, bands, plans[0]->last, options.json);
    if (!finished) throw RunError(fmt::format("interrupted; the bands are those of {} seeds", bands.seeds()));
}

}  // namespace warren::cli
