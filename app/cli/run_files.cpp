#include "cli/run_files.h"

#include <algorithm>
#include <cmath>

#include <utility>

#include "files/flag_text.h"
#include "files/rasters/grid_files.h"
#include "files/tables.h"

namespace warren::cli {
namespace {

std::string suffixOf(const std::filesystem::path& path) { return lowerCase(path.extension().string()); }

// A run may be saved over itself, and agents dumped over the file that they came from.
void requireSafeResults(const RunOptions& options, const Model& model, bool resumes) {
    std::vector<std::string> paths{options.series, options.image, options.movie};
    const std::vector<std::string> loaded = filesLoadedBy(options);
    requireUnread(paths, loaded);
    requireUnread({options.save}, loaded);
    for (const std::string& flag : options.dump) paths.emplace_back(cut(flag, '=', "--dump TYPE=FILE").second);
    for (const std::string& flag : options.histogram) {
        paths.emplace_back(cut(flag, '=', "--histogram NAME=FILE").second);
        requireUnread({paths.back()}, loaded);
    }
    for (const std::string& flag : options.dumpGrid) paths.emplace_back(cut(flag, '=', "--dump-grid NAME=FILE").second);
    requireUnread(paths, {options.model});
    for (const auto& [key, data] : model.data)
        if (!resumes && !key.path.empty())
            requireUnread(paths, {std::filesystem::path(options.model).parent_path() / key.path});
    if (!resumes) requireUnread({options.save}, {options.model});
    paths.push_back(options.save);
    requireDistinctPaths(paths);
}

}  // namespace

PictureStyle styleOfFiles(const RunOptions& options) {
    if (options.crop && options.image.empty())
        throw InputError("--crop is for --image; a movie is never cropped, as it would not stand still");
    return styleOf(options);
}

int frameRateOf(const RunOptions& options) {
    return options.fps.empty() ? defaultFrameRate : smallNumber(options.fps, "--fps", greatestFrameRate, 1);
}

RunFiles::RunFiles(const RunOptions& options, const RunPlan& plan, const std::optional<ClusterQuery>& clusters)
    : plan_(plan),
      style_(styleOfFiles(options)),
      format_(pictureFormatOf(options.image)),
      colouring_(colouringOf(options, *plan.lastModel)),
      every_(smallNumber(options.every, "--every", INT32_MAX, 1)),
      savePath_(options.save),
      compactsIds_(options.compactIds) {
    requireSafeResults(options, *plan.model, plan.saved.has_value());
    if (options.colourByCluster) colouring_.clusters = clusters;
    for (const std::string& flag : options.dumpGrid) {
        const auto [name, path] = cut(flag, '=', "--dump-grid NAME=FILE");
        gridNamed(*plan.lastModel, name);
        requireWritableGrid(path, *plan.lastModel);
        grids_.emplace_back(name, path);
    }
    if (!options.series.empty()) {
        std::vector<std::string> headings = plan.plots;
        headings.insert(headings.begin(), "step");
        series_.emplace(options.series).write(headingRow(headings));
    }
    for (const std::string& flag : options.dump) {
        const auto [type, path] = cut(flag, '=', "--dump TYPE=FILE");
        typeNamed(*plan.lastModel, type);
        dumps_.emplace_back(type, path);
    }
    for (const std::string& flag : options.histogram) {
        const auto [name, path] = cut(flag, '=', "--histogram NAME=FILE");
        if (plan.lastModel->histograms.empty())
            throw InputError("this model has no histogram; declare one, as in: histogram ages = Fox f: f.age");
        requireName("histogram", name, namesOf(plan.lastModel->histograms));
        histograms_.emplace_back(name, path);
    }

    if (!options.image.empty()) image_.emplace(options.image);
    if (!options.movie.empty()) movie_.emplace(options.movie, style_, frameRateOf(options));
    if (plan.saved && plan.saved->view) scene_.camera.setView(*plan.saved->view);

    const std::optional<double> seconds = parseReal(options.checkpoint);
    if (!(seconds >= 0))
        throw InputError(fmt::format("--checkpoint must be a number of seconds, not '{}'", options.checkpoint));
    checkpoints_ = std::chrono::duration<double>(*seconds > 0 ? *seconds : HUGE_VAL);
    requireRunsName(savePath_);
    if (!savePath_.empty()) const OutputFile trial(savePath_);
}

void RunFiles::sample(Timeline& timeline) {
    Simulation& simulation = timeline.simulation();
    if (series_ && timeline.record().series.samples == 0)
        now_.set(0, namesOf(simulation.model()->plots), simulation.plots());
}

// A saved run's earlier rows come first.
void RunFiles::addRows(const Timeline& timeline, std::int32_t step) {
    const Series& kept = timeline.record().series;
    const Series now = std::exchange(now_, {});
    for (; series_ && kept.samples + now.samples > 0 && rows_ <= step; ++rows_) {
        std::vector<double> row;
        for (const std::string& plot : plan_.plots) {
            const std::span<const double> column = (kept.samples > 0 ? kept : now).column(plot);
            row.push_back(column.empty() ? std::nan("")
                                         : column[kept.samples > 0 ? static_cast<std::size_t>(rows_) : 0]);
        }
        series_->write(seriesRow(rows_, row));
    }
}

void RunFiles::look(Simulation& simulation) {
    scene_.show(std::make_shared<const Frame>(simulation.frame(
        simulation.model() == plan_.lastModel ? colouring_ : FrameOptions{.colouredBy = colouring_.colouredBy})));
}

void RunFiles::addStep(OpenRun& opened) {
    Simulation& simulation = opened.simulation();
    addRows(opened.timeline(), simulation.steps());
    const bool filmed = movie_ && (simulation.steps() - plan_.first) % every_ == 0;
    const bool trails = std::ranges::any_of(simulation.model()->agents, [&](const AgentType& agent) {
        return agent.look.trail > 0 && (movie_ || (image_ && plan_.last - simulation.steps() <= agent.look.trail));
    });
    if (filmed || trails) look(simulation);
    if (filmed) movie_->add({{scene_}});
    if (savePath_.empty() || Clock::now() - saved_ < checkpoints_) return;
    try {
        opened.save(savePath_);
    } catch (const DeviceError&) {
        throw;
    } catch (const std::runtime_error& error) {
        warn(fmt::format("no checkpoint at step {}: {}", simulation.steps(), error.what()));
    }
    saved_ = Clock::now();
}

void RunFiles::finish(OpenRun& opened) {
    Timeline& timeline = opened.timeline();
    Simulation& simulation = timeline.simulation();
    std::vector<std::string> failures;
    const auto attempt = [&](bool wanted, const std::function<void()>& write) {
        try {
            if (wanted) write();
        } catch (const std::runtime_error& error) {
            failures.emplace_back(error.what());
        }
    };
    attempt(!savePath_.empty(), [&] { opened.save(savePath_); });
    attempt(series_.has_value(), [&] {
        addRows(timeline, simulation.steps());
        series_->commit();
    });
    for (Dump& dump : dumps_)
        attempt(true, [&] {
            const Snapshot now = simulation.snapshot();
            const std::size_t type = typeNamed(*now.model, dump.name);
            (suffixOf(dump.path) == ".vtk" ? writeVtk : writeAgents)(dump.file, now, type,
                                                                     allTypesIf(compactsIds_, *now.model), unwatched);
            dump.file.commit();
        });
    for (Dump& grid : grids_)
        attempt(true, [&] {
            const std::string remark =
                writeGrid(grid.file, grid.path, timeline.capture(), gridNamed(*simulation.model(), grid.name));
            grid.file.commit();
            if (!remark.empty()) note(remark);
        });
    for (Dump& histogram : histograms_)
        attempt(true, [&] {
            writeHistogram(histogram.file, simulation.histograms()[requireName(
                                               "histogram", histogram.name, namesOf(simulation.model()->histograms))]);
            histogram.file.commit();
        });
    attempt(image_.has_value(), [&] {
        if (showsRules() && !simulation.report().firedByAgent) timeline.repeatLastStep();
        look(simulation);
        writePicture(*image_, format_, {{scene_}}, style_);
        image_->commit();
    });
    attempt(movie_.has_value(), [&] { movie_->finish(); });
    if (!failures.empty()) throw RunError(join(failures, "\n"));
}

}  // namespace warren::cli
