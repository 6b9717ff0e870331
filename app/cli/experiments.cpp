// warren-cli sweep and calibrate
#include <fstream>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/terminal.h"
#include "experiments/calibration_result.h"
#include "experiments/eta_estimator.h"
#include "experiments/experiment_file.h"
#include "experiments/heat_map.h"
#include "experiments/plans.h"
#include "experiments/presets.h"
#include "experiments/sweep_file.h"
#include "files/data_folder.h"
#include "files/flag_text.h"
#include "files/model_library.h"
#include "files/output_file.h"

namespace warren::cli {
namespace {

// The experiment file, if MODEL is one, under the flags.
ExperimentSpec specOf(const ExperimentOptions& options, const Cluster* cluster) {
    ExperimentSpec spec{options.flags.kind, options.flags.model};
    if (isExperiment(spec.model)) spec = readSpec(options.flags.model);
    if (spec.kind != options.flags.kind)
        throw InputError(fmt::format("{} is for 'warren-cli {}'", options.flags.model, nameOf(spec.kind)));
    if (lowerCase(spec.model).ends_with(".wrun"))
        throw InputError(fmt::format("an experiment starts from a model, and {} is a saved run", spec.model));
    spec.overrideWith(options.flags);
    if (cluster != nullptr && !spec.has("threads")) spec.add("threads", std::to_string(cluster->cores()));
    return spec;
}

// A mistake in the spec may be in its file, so the message names that.
template <class Plan>
Plan planned(Plan (*planOf)(const ExperimentSpec&, const std::shared_ptr<const Model>&), const ExperimentSpec& spec,
             const std::string& given) {
    const std::shared_ptr<const Model> model = openModel(spec.model);
    warnAbout(*model);
    try {
        Plan plan = planOf(spec, model);
        std::ranges::for_each(plan.protocol.notes, note);
        return plan;
    } catch (const InputError& error) {
        if (!isExperiment(given)) throw;
        throw InputError(fmt::format("in {} or its flags: {}", given, error.what()));
    }
}

void requireSafePaths(const ExperimentOptions& options, const ExperimentSpec& spec) {
    requireDistinctPaths({options.out, options.figure, options.save});
    std::vector<std::string> inputs = {options.flags.model, spec.model, spec.value("target")};
    for (const std::string& entry : spec.values("load")) inputs.push_back(nameAndValues(entry).second);
    requireUnread({options.out, options.figure}, inputs);
}

void openSvg(std::optional<OutputFile>& file, const std::string& path, const char* flag) {
    if (path.empty()) return;
    if (const std::string suffix = lowerCase(std::filesystem::path(path).extension().string());
        !suffix.empty() && suffix != ".svg")
        throw InputError(fmt::format("{} writes SVG, so its name cannot end in {}", flag, suffix));
    file.emplace(path);
}

void finishFile(std::optional<OutputFile>& file, const std::function<std::string()>& text) {
    if (!file) return;
    file->write(text());
    file->commit();
}

nlohmann::ordered_json calibrationJson(const Calibration& plan, const CalibrationResult& calibrationResult) {
    const Calibration::Trial& best = calibrationResult.best.value();
    const Row cells = trialRow(plan, best);
    nlohmann::ordered_json genes;
    for (std::size_t gene = 0; gene < plan.genes.size(); ++gene) {
        const std::string& text = cells[2 + gene];
        genes[plan.genes[gene].name] =
            parseReal(text) ? nlohmann::ordered_json::parse(text) : nlohmann::ordered_json(text);
    }
    return {{"score", best.score},
            {"best", genes},
            {"steps", plan.runOf(best.values).steps},
            {"generation", best.generation},
            {"trials", calibrationResult.trials},
            {"failed", calibrationResult.failed},
            {"curve", calibrationResult.bestSoFar}};
}

}  // namespace

void sweep(const ExperimentOptions& options, Cluster* cluster) {
    const ExperimentSpec spec = specOf(options, cluster);
    const SweepTable table(planned(sweepOf, spec, options.flags.model), spec);
    std::vector<HeatMap> maps = options.figure.empty() ? std::vector<HeatMap>() : heatMapsOf(table, spec);
    requireSafePaths(options, spec);
    std::optional<OutputFile> figure;
    openSvg(figure, options.figure, "--heat-map");
    SweepFile file(options.out.empty() ? "/dev/stdout" : options.out, table, options.fresh);

    warn(inexactnessOf(table.sweep().protocol.settings));
    catchInterrupts();
    const std::uint64_t runs = table.sweep().runs();
    std::uint64_t done = 0, made = 0, failed = 0;
    std::string failure;
    std::vector<Row> piped;
    const EtaEstimator eta;
    std::optional<ProgressLine> progress(std::in_place);
    const bool finished = file.perform({&interrupted(), cluster}, [&](std::uint64_t now, const Row* row) {
        done = now;
        if (row == nullptr) return;
        ++made;
        if (!table.failureOf(*row).empty() && failed++ == 0) failure = table.failureOf(*row);
        if (figure && !file.canBeRead()) piped.push_back(*row);
        if (file.canBeRead() && progress->isDue()) progress->show(eta.text(done, runs, made));
    });
    progress.reset();

    finishFile(figure, [&] {
        const std::vector<Row> rows = file.canBeRead() ? file.rows() : piped;
        for (HeatMap& map : maps) map.update(rows);
        return svgOf(maps, spec.title.empty() ? table.sweep().protocol.model->title : spec.title);
    });
    if (!finished)
        throw RunError(
            fmt::format("interrupted after {} of {} runs{}", done, runs,
                        file.canBeRead() ? "; their rows are kept, and the same command goes on from them" : ""));
    if (failed == runs) throw RunError(fmt::format("every run failed. The first: {}", failure));
    if (failed > 0) note(fmt::format("{} of the runs failed, and their rows say why. The first: {}", failed, failure));
    if (file.canBeRead())
        fmt::print("{} run{} of this sweep in {}{}\n", runs, runs == 1 ? "" : "s", options.out,
                   made < runs ? fmt::format(", of which {} were there already", runs - made) : "");
}

void calibrate(const ExperimentOptions& options, Cluster* cluster) {
    const ExperimentSpec spec = specOf(options, cluster);
    const Calibration plan = planned(calibrationOf, spec, options.flags.model);
    const Model& model = *plan.protocol.model;
    const std::string name = presetName(model, options.saveAs);
    requireSafePaths(options, spec);
    std::optional<OutputFile> log, figure, saved;
    if (std::string line; std::filesystem::is_regular_file(options.out) &&
                          std::getline(std::ifstream(options.out), line) && isSweepTable(line))
        throw InputError(fmt::format("{} holds the rows of a sweep; name another file", options.out));
    if (!options.out.empty()) log.emplace(options.out).write(csvLine(trialHeadings(plan)));
    openSvg(figure, options.figure, "--curve");
    // The file may be the model's own, and be edited while the search runs.
    const auto codeToSave = [&] {
        return std::filesystem::is_regular_file(options.save) ? readModel(std::filesystem::absolute(options.save)).text
                                                              : model.text;
    };
    const auto checkedToSave = [&](const std::string& code) {
        DataFolder folder(options.save);
        return checkModel(code, options.save, heldData(model.data, folder.source()));
    };
    if (!options.save.empty()) {
        const auto into = checkedToSave(codeToSave());
        if (namesOf(into->parameters) != namesOf(model.parameters))
            throw InputError(
                fmt::format("{} is a model with other parameters; name a new file, or the model's own", options.save));
        presetName(*into, options.saveAs);
        saved.emplace(options.save);
    }

    warn(inexactnessOf(plan.protocol.settings));
    catchInterrupts();
    CalibrationResult calibrationResult;
    const EtaEstimator eta;
    std::optional<ProgressLine> progress(std::in_place);
    Calibration::Observer observer;
    observer.runFinished = [&](std::uint64_t done) {
        if (progress->isDue())
            progress->show(eta.text(done, plan.runs(), done) +
                           (calibrationResult.best ? fmt::format(", best {:.4g}", calibrationResult.best->score) : ""));
    };
    observer.improved = [&](const Calibration::Trial& trial, const Outcome&) { calibrationResult.best = trial; };
    observer.generationFinished = [&](const std::vector<Calibration::Trial>& trials) {
        calibrationResult.add(trials);
        for (std::size_t i = 0; i < trials.size() && log; ++i) log->write(csvLine(trialRow(plan, trials[i])));
    };
    const bool finished = plan.search({&interrupted(), cluster}, observer);
    progress.reset();

    // The result is printed first, so that a file that cannot be written does not lose it.
    if (calibrationResult.best && options.json) fmt::print("{}\n", calibrationJson(plan, calibrationResult).dump());
    if (calibrationResult.best && !options.json)
        fmt::print("best {}: {}, in generation {} of {}\n{}", scoreName(plan),
                   formatReal(calibrationResult.best->score), calibrationResult.best->generation,
                   calibrationResult.bestSoFar.size(), presetText(plan, *calibrationResult.best, name));
    if (log && calibrationResult.trials > 0) log->commit();
    if (!calibrationResult.best)
        throw RunError(finished ? "every trial failed. The first: " + calibrationResult.firstFailure
                                : "interrupted before any trial had a score");
    finishFile(figure, [&] { return curveSvg(plan, calibrationResult); });
    finishFile(saved, [&] {
        const std::string code = codeToSave();
        return withPreset(
            code, presetText(plan, calibrationResult.best.value(), presetName(*checkedToSave(code), options.saveAs)));
    });
    if (calibrationResult.failed > 0)
        note(fmt::format("{} of {} trials failed. The first: {}", calibrationResult.failed, calibrationResult.trials,
                         calibrationResult.firstFailure));
    if (!finished) throw RunError("interrupted; the results are those of the generations until then");
}

}  // namespace warren::cli
