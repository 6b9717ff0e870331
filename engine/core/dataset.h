// The numbers of a data file, once it has been read. A model holds those that it names, so a saved run and the other
// ranks of a cluster need neither the files nor the programs that read them.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace warren {

constexpr std::size_t mostRasterCells = std::size_t{1} << 26U;

// Where a raster lies on a map, in the map's own units.
struct MapPlace {
    double west = 0, south = 0, cellWidth = 1, cellHeight = 1;
};

struct DataColumn {
    std::string name;
    std::vector<double> values{};         // NaN where one is missing
    std::vector<std::string> words{};     // if there are any, each value is a place among them
    bool isWhole = false;                 // whether all were written as integers
    std::string firstGap{}, firstWord{};  // for messages: where the first missing value is, and the first word
};

// A table, or a raster, whose one column holds its rows from north to south.
struct Dataset {
    std::string file;
    std::size_t rows = 0;
    std::vector<DataColumn> columns{};
    std::size_t width = 0;  // of a raster
    double white = 0;       // of a grey picture, the value of white
    bool isColour = false;  // whether the values are 0xRRGGBB
    std::optional<MapPlace> place{};
    std::vector<std::string> notes{};  // what the user should know of how it was read
};

// One use of a file. The same file can be read in several ways.
struct DataKey {
    enum class Kind : std::uint8_t {
        Raster,
        Table,
        Agents,       // `subject` is their type. A column is named FIELD.COMPONENT, or `id`; references are words.
        Links,        // likewise, with the two ends as references
        FirstValues,  // a raster that replaces those of the grid `subject`. It has no path.
    };

    Kind kind = Kind::Raster;
    std::string path{}, subject{};

    auto operator<=>(const DataKey&) const = default;
};

using Datasets = std::map<DataKey, std::shared_ptr<const Dataset>>;

std::string columnOfField(std::string_view field, std::size_t component);

// Of everything in it that can change a result.
std::uint64_t digestOf(const Dataset& data);
bool haveSameValues(const Datasets& a, const Datasets& b);

// docs/run-format.md has the layout. Unpacking trusts nothing, and throws InputError.
std::string packed(const Dataset& data);
Dataset unpackedDataset(std::string_view bytes);

// For other ranks.
std::vector<std::string> packed(const Datasets& all);
Datasets unpackedDatasets(const std::vector<std::string>& parts);

}  // namespace warren
