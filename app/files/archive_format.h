// The names, limits and version of the .wrun format. A change that an older reader would misread needs a new version,
// a migration in archive_reader.cpp, and a fixture in tests/files/fixtures.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <string>

namespace warren::archive {

static_assert(std::endian::native == std::endian::little, "columns are stored as they lie in memory");

// Version 2 adds data files and edits of cells. A run that has neither is written as version 1.
constexpr int version = 2;

// Rises whenever a wrong result is corrected. A run that was saved under another may not replay as it went.
constexpr int results = 2;

constexpr const char* format = "warren-run";

constexpr const char *manifest = "run.json", *state = "state.bin", *series = "series.bin", *log = "edits.jsonl",
                     *logData = "edits.bin", *thumbnail = "thumbnail.png", *draft = "draft.warren";

// The model of the saved step is number 0.
inline std::string modelPart(std::size_t number) {
    return number == 0 ? "model.warren" : "other-models/" + std::to_string(number) + ".warren";
}

inline std::string dataPart(std::size_t number) { return "data/" + std::to_string(number) + ".bin"; }

// In the order of DataKey::Kind.
constexpr std::array<std::string_view, 5> dataKinds = {"raster", "table", "agents", "links", "first values"};

constexpr std::size_t mostJsonBytes = std::size_t{16} << 20U;  // of the manifest, and of one line of the log
constexpr std::size_t mostLogBytes = std::size_t{256} << 20U;
constexpr std::size_t mostSeriesBytes = std::size_t{2} << 30U;
constexpr std::size_t mostDataBytes = std::size_t{16} << 30U;  // of the state, and of the agents in the log
constexpr std::size_t mostThumbnailBytes = std::size_t{16} << 20U;

}  // namespace warren::archive
