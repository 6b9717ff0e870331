// warren-cli sweep, sensitivity and calibrate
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
#include "experiments/sensitivity_report.h"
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
    tellWarningsOf(*model, tell);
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
    requireDistinctPaths({options.out, options.figure, options.save, options.indices});
    std::vector<std::string> inputs = {options.flags.model, spec.model, spec.value("target")};
    for (const std::string& entry : spec.values("load")) inputs.push_back(nameAndValues(entry).second);
    requireUnread({options.out, options.figure, options.indices}, inputs);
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

nlohmann::ordered_json sensitivityJson(const SensitivityReport& report) {
    const auto put = [](nlohmann::ordered_json& into, const std::string& name, const Estimate& estimate) {
        into[name] = estimate.value;
        into[name + "_low"] = estimate.low;
        into[name + "_high"] = estimate.high;
    };
    const Sensitivity& found = report.found;
    nlohmann::ordered_json all{
        {"method", SensitivityDesign::methodNames[static_cast<std::size_t>(report.design.method)]},
        {"result", report.result},
        {"runs", report.design.runs()},
        {"samples", found.samples},
        {"mean", found.mean},
        {"variance", found.variance}};
    put(all, "seed_share", found.seedShare);
    for (std::size_t factor = 0; factor < report.names.size(); ++factor)
        for (std::size_t index = 0; index < report.indices().size(); ++index)
            put(all["parameters"][report.names[factor]], report.indices()[index].name, found.factors[factor][index]);
    return all;
}

void printSensitivity(const SensitivityReport& report) {
    const std::size_t width = std::max<std::size_t>(9, std::ranges::max(report.names, {}, &std::string::size).size());
    fmt::print("{} over {} runs, with 95% intervals\n{:{}}", report.result, report.design.runs(), "parameter", width);
    std::string line;
    for (const SensitivityReport::Index& index : report.indices()) line += fmt::format("  {:30}", index.name);
    fmt::print("  {}\n", trim(line));
    for (std::size_t factor = 0; factor < report.names.size(); ++factor) {
        line.clear();
        for (const auto& [value, low, high] : report.found.factors[factor])
            line += fmt::format("  {:30}", fmt::format("{:.3g} ({:.3g} to {:.3g})", value, low, high));
        fmt::print("{:{}}  {}\n", report.names[factor], width, trim(line));
    }
    for (const std::string& remark : report.remarks()) fmt::print("{}\n", remark);
}

// Makes the runs of a table, and tells of its progress.
struct SweepEffort {
    // Without a file, or with one that cannot be read again, the rows are kept here if they are wanted.
    SweepEffort(const SweepTable& table, SweepFile* file, bool wantsRows, Cluster* cluster)
        : runs(table.sweep().runs()), isKept(file != nullptr && file->canBeRead()) {
        warn(inexactnessOf(table.sweep().protocol.settings));
        catchInterrupts();
        const EtaEstimator eta;
        ProgressLine progress;
        const auto take = [&](std::uint64_t now, const Row* row) {
            done = now;
            if (row == nullptr) return;
            ++made;
            if (!table.failureOf(*row).empty() && failed++ == 0) failure = table.failureOf(*row);
            if (wantsRows && !isKept) rows.push_back(*row);
            if ((isKept || file == nullptr) && progress.isDue()) progress.show(eta.text(done, runs, made));
        };
        const ExecutionContext execution{&interrupted(), cluster};
        finished = file != nullptr ? file->perform(execution, take) : table.perform({}, execution, take);
        if (wantsRows && isKept) rows = file->rows();
    }

    void requireSuccess() const {
        if (!finished)
            throw RunError(fmt::format("interrupted after {} of {} runs{}", done, runs,
                                       isKept ? "; their rows are kept, and the same command goes on from them" : ""));
        if (failed == runs) throw RunError(fmt::format("every run failed. The first: {}", failure));
        if (failed > 0)
            note(fmt::format("{} of the runs failed, and their rows say why. The first: {}", failed, failure));
    }

    std::uint64_t runs, done = 0, made = 0, failed = 0;
    bool isKept, finished = false;
    std::string failure;
    std::vector<Row> rows;
};

}  // namespace

void sweep(const ExperimentOptions& options, Cluster* cluster) {
    const ExperimentSpec spec = specOf(options, cluster);
    const SweepTable table(planned(sweepOf, spec, options.flags.model), spec);
    std::vector<HeatMap> maps = options.figure.empty() ? std::vector<HeatMap>() : heatMapsOf(table, spec);
    requireSafePaths(options, spec);
    std::optional<OutputFile> figure;
    openSvg(figure, options.figure, "--heat-map");
    SweepFile file(options.out.empty() ? "/dev/stdout" : options.out, table, options.fresh);

    const SweepEffort effort(table, &file, figure.has_value(), cluster);
    finishFile(figure, [&] {
        for (HeatMap& map : maps) map.update(effort.rows);
        return svgOf(maps, spec.title.empty() ? table.sweep().protocol.model->title : spec.title);
    });
    effort.requireSuccess();
    if (effort.isKept)
        fmt::print("{} run{} of this sweep in {}{}\n", effort.runs, effort.runs == 1 ? "" : "s", options.out,
                   effort.made < effort.runs
                       ? fmt::format(", of which {} were there already", effort.runs - effort.made)
                       : "");
}

void sensitivity(const ExperimentOptions& options, Cluster* cluster) {
    const ExperimentSpec spec = specOf(options, cluster);
    const SweepTable table(planned(sweepOf, spec, options.flags.model), spec);
    const std::string result = spec.has("show") ? spec.value("show") : table.results()[0];
    requireName("result", result, table.results());
    requireSafePaths(options, spec);
    std::optional<OutputFile> figure, indices;
    openSvg(figure, options.figure, "--chart");
    if (!options.indices.empty()) indices.emplace(options.indices);
    std::optional<SweepFile> file;
    if (!options.out.empty()) file.emplace(options.out, table, options.fresh);

    const SweepEffort effort(table, file ? &*file : nullptr, true, cluster);
    effort.requireSuccess();
    const SensitivityReport report(table, result, effort.rows);
    if (!report.excuse().empty()) throw RunError(report.excuse());
    if (options.json)
        fmt::print("{}\n", sensitivityJson(report).dump());
    else
        printSensitivity(report);
    if (options.json && report.spoilt > 0) warn(report.remarks().back());
    finishFile(figure, [&] { return report.svg(); });
    finishFile(indices, [&] {
        std::string text = csvLine(report.headings());
        for (const Row& row : report.rows()) text += csvLine(row);
        return text;
    });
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
