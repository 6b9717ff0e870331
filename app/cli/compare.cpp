// warren-cli compare: twins that draw the same random numbers, of which only the second is edited.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/run_files.h"
#include "cli/seeds.h"
#include "experiments/band_table.h"
#include "files/flag_text.h"
#include "files/tables.h"
#include "picture/look.h"
#include "picture/movie.h"
#include "picture/picture_file.h"
#include "run/divergence.h"
#include "run/marker.h"

namespace warren::cli {
namespace {

using Twins = std::array<OpenRun, 2>;

Series pairedSeries(const Twins& twins, const std::vector<std::string>& plots) {
    Series paired{static_cast<std::size_t>(twins[0].simulation().steps()) + 1, {}, {}};
    for (const std::string& plot : plots) {
        for (const OpenRun& twin : twins) {
            const std::span<const double> column = twin.timeline().record().series.column(plot);
            paired.columns.emplace_back(column.begin(), column.end()).resize(paired.samples, NAN);
        }
        std::vector<double> difference(paired.samples);
        std::ranges::transform(paired.columns.end()[-1], paired.columns.end()[-2], difference.begin(), std::minus());
        paired.columns.push_back(std::move(difference));
        paired.names.insert(paired.names.end(), {plot + ".a", plot + ".b", plot + ".difference"});
    }
    return paired;
}

// The files are tried before the first step.
class TwinFiles {
public:
    TwinFiles(const CompareOptions& options, const RunOptions& edited, const RunPlan& plan)
        : style_(styleOfFiles(edited)),
          format_(pictureFormatOf(edited.image)),
          colouring_(colouringOf(edited, *plan.lastModel)),
          every_(smallNumber(edited.every, "--every", INT32_MAX, 1)) {
        colouring_.marksDifferences = options.marksDifferences;
        const std::vector<std::string> paths{edited.series, edited.image, edited.movie};
        requireUnread(paths, filesLoadedBy(edited));
        requireUnread(paths, {edited.model});
        requireDistinctPaths(paths);
        if (!edited.series.empty()) series_.emplace(edited.series);
        if (!edited.image.empty()) image_.emplace(edited.image);
        if (!edited.movie.empty()) movie_.emplace(edited.movie, style_, frameRateOf(edited));
        if (plan.saved && plan.saved->view) figure_[0].scene.camera.setView(*plan.saved->view);
    }

    bool showsRules() const { return colouring_.showsRules(); }

    void addStep(const Twins& twins, std::int32_t made) {
        const bool trails = std::ranges::any_of(twins[0].simulation().model()->agents,
                                                [](const AgentType& agent) { return agent.look.trail > 0; });
        const bool filmed = movie_ && made % every_ == 0;
        if (filmed || (trails && (movie_ || image_))) look(twins);
        if (filmed) movie_->add(figure_);
    }

    void finish(const Twins& twins, const Series& paired) {
        if (series_) writeSeries(*series_, paired), series_->commit();
        if (image_) look(twins), writePicture(*image_, format_, figure_, style_), image_->commit();
        if (movie_) movie_->finish();
    }

private:
    void look(const Twins& twins) {
        lookAt(figure_, {&twins[0].simulation(), &twins[1].simulation()}, colouring_);
        for (std::size_t side = 0; side < 2; ++side) {
            const std::string edits = ownEditsOf(markersOf(twins[side].timeline().record().log),
                                                 markersOf(twins[1 - side].timeline().record().log));
            figure_[side].caption = (side == 0 ? "A" : "B") + (edits.empty() ? "" : ": " + edits);
        }
    }

    PictureStyle style_;
    PictureFormat format_;
    FrameOptions colouring_;
    std::int32_t every_;
    std::optional<OutputFile> series_, image_;
    std::optional<Movie> movie_;
    Figure figure_{2};
};

// Both stop when the model's `stop` holds for either.
void playTwins(Twins& twins, const RunPlan& plan, TwinFiles& files) {
    Simulation& first = twins[0].simulation();
    for (ProgressLine progress;; showStep(progress, first, plan.last)) {
        for (OpenRun& twin : twins) twin.makeDueChanges();
        files.addStep(twins, first.steps() - plan.first);
        if (first.steps() == plan.last || first.hasEnded() || twins[1].simulation().hasEnded()) return;
        if (interrupted()) throw RunError("interrupted");
        for (std::size_t side = 0; side < 2; ++side) {
            try {
                twins[side].step();
            } catch (const RunError& error) {
                throw RunError(fmt::format("in twin {}: {}", "AB"[side], error.what()));
            }
        }
    }
}

void reportTwins(const Twins& twins, const Series& paired, std::int32_t steps, bool asJson) {
    const Divergence found = divergenceOf({&twins[0].simulation(), &twins[1].simulation()});
    const auto millisecondsOf = [&](std::size_t side) {
        return 1000 * twins[side].timeline().secondsStepping() / std::max(steps, 1);
    };
    if (asJson) {
        nlohmann::ordered_json all{{"steps", found.step},
                                   {"identical", found.isIdentical()},
                                   {"hashes", {formatHash(found.hashes[0]), formatHash(found.hashes[1])}},
                                   {"ms_per_step", {millisecondsOf(0), millisecondsOf(1)}},
                                   {"agents", found.agents},
                                   {"differing_agents", found.differingAgents},
                                   {"cells", found.cells},
                                   {"differing_cells", found.differingCells}};
        for (std::size_t number = 0; number < paired.names.size(); ++number)
            all["plots"][paired.names[number]] = paired.columns[number].back();
        fmt::print("{}\n", all.dump());
        return;
    }
    fmt::print("step {}: {}\n", found.step, describe(found));
    for (std::size_t side = 0; side < 2; ++side)
        fmt::print("{}: hash {}, {:.3g} ms a step\n", "AB"[side], formatHash(found.hashes[side]), millisecondsOf(side));
    for (std::size_t first = 0; first < paired.names.size(); first += 3)
        fmt::print("{}: A {}, B {}, B - A {}\n", cut(paired.names[first], '.', "").first,
                   briefText(paired.columns[first].back()), briefText(paired.columns[first + 1].back()),
                   briefText(paired.columns[first + 2].back(), true));
}

}  // namespace

void compare(const CompareOptions& options) {
    RunOptions edited = options.run;
    edited.at.insert(edited.at.end(), options.edits.begin(), options.edits.end());
    RunPlan a(options.run, tell), b(edited, tell);
    if (!edited.seeds.empty()) return runSeeds({&a, &b}, edited);
    TwinFiles files(options, edited, b);
    catchInterrupts();
    Twins twins{begin(a, true), begin(b, true)};
    for (const OpenRun& twin : twins) twin.simulation().noteRules(files.showsRules());
    std::string failure;
    try {
        playTwins(twins, a, files);
    } catch (const RunError& error) {
        failure = fmt::format("{}\nThe twins stopped after step {}.", error.what(), twins[1].simulation().steps());
        twins[0].timeline().seek(twins[1].simulation().steps());
    }
    const Series paired = pairedSeries(twins, b.plots);
    files.finish(twins, paired);
    if (!failure.empty()) throw RunError(failure);
    reportTwins(twins, paired, twins[0].simulation().steps() - a.first, edited.json);
}

}  // namespace warren::cli
