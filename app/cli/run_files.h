// The files that `run` writes. Each is tried before the first step, so that a wrong path costs no time.
#pragma once

#include <deque>

#include "cli/commands.h"
#include "cli/terminal.h"
#include "picture/movie.h"
#include "picture/picture_file.h"

namespace warren::cli {

PictureStyle styleOfFiles(const RunOptions& options);
int frameRateOf(const RunOptions& options);

class RunFiles {
public:
    RunFiles(const RunOptions& options, const RunPlan& plan, const std::optional<ClusterQuery>& clusters);

    // At each step: before its changes and after each that changes the agents or the model; then once after all.
    void sample(Timeline& timeline);
    void addStep(OpenRun& opened);

    // Writes all that it can, and then throws the failures as one RunError.
    void finish(OpenRun& opened);

    bool showsRules() const { return colouring_.showsRules(); }
    bool any() const {
        return series_ || image_ || movie_ || !dumps_.empty() || !grids_.empty() || !histograms_.empty() ||
               !savePath_.empty();
    }

private:
    using Clock = std::chrono::steady_clock;

    struct Dump {
        Dump(std::string_view of, std::string_view to) : name(of), path(to), file(path) {}

        std::string name;  // of the type, the grid or the histogram
        std::filesystem::path path;
        OutputFile file;
    };

    void addRows(const Timeline& timeline, std::int32_t step);
    void look(Simulation& simulation);

    const RunPlan& plan_;
    std::optional<OutputFile> series_, image_;
    std::deque<Dump> dumps_, grids_, histograms_;
    Series now_;  // the row to write, where the timeline keeps none
    std::optional<Movie> movie_;
    PictureStyle style_;
    PictureFormat format_;
    FrameOptions colouring_;
    Scene scene_;
    std::int32_t every_, rows_ = 0;
    std::string savePath_;
    bool compactsIds_;
    std::chrono::duration<double> checkpoints_{};
    Clock::time_point saved_ = Clock::now();
};

}  // namespace warren::cli
