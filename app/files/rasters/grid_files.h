// Loads a grid of a run from a file, and writes one.
#pragma once

#include "files/output_file.h"
#include "files/progress.h"
#include "run/timeline.h"

namespace warren {

// Throws InputError, with the names to choose from.
std::size_t gridNamed(const Model& model, std::string_view name);

// Throws InputError. What the user should know of how it was read is added to `notes`.
SetCells importGrid(const std::filesystem::path& path, const Model& model, std::size_t grid, const Settings& settings,
                    std::vector<std::string>& notes);

// Throws InputError unless the path ends in .asc, .png or .csv, and the world is flat.
void requireWritableGrid(const std::filesystem::path& path, const Model& model);

// In the format that the path names. The place on the map is that of the raster that the grid came from, or else that
// of another of the model. Returns what the user should know, if anything.
std::string writeGrid(OutputFile& file, const std::filesystem::path& path, const Capture& run, std::size_t grid,
                      const Progress& progress = unwatched);

}  // namespace warren
