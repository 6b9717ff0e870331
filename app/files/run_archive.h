// A saved run, the .wrun file. docs/run-format.md describes the format, and archive_format.h holds what its reader and
// its writer share. It has model text and numbers only: kernels are always compiled afresh.
#pragma once

#include <array>
#include <filesystem>
#include <optional>

#include "files/progress.h"
#include "run/timeline.h"

namespace warren {

// Where a camera looks.
struct View {
    std::array<double, 3> low{}, high{}, shift{};
    double zoom = 1, yaw = 0, pitch = 0;

    bool operator==(const View&) const = default;
};

struct SavedRun {
    Capture capture;
    std::optional<View> view{};
    std::string thumbnail{};             // a PNG
    std::optional<std::string> draft{};  // the editor's text, if it differs from the running model's
};

// By its suffix, or else by its first bytes.
bool isSavedRun(const std::filesystem::path& path);

// The file appears whole or not at all. Throws InputError or RunError with the path and the cause.
void saveRun(const std::filesystem::path& path, const SavedRun& run, const Progress& progress = unwatched);

// Throws InputError with the path and the cause. Sizes are checked before any memory is taken.
SavedRun openRun(const std::filesystem::path& path, std::size_t agentLimit = defaultAgentLimit,
                 const Progress& progress = unwatched);

}  // namespace warren
