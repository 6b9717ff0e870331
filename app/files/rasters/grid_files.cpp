#include "files/rasters/grid_files.h"

#include <fmt/format.h>
#include <png.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "files/data_folder.h"
#include "language/ir/storage.h"
#include "language/raster_values.h"

namespace warren {
namespace {

// The same ground, cut into other cells.
MapPlace recut(MapPlace place, std::size_t width, std::size_t height, const Sides& sides) {
    if (width != sides[0]) place.cellWidth *= static_cast<double>(width) / static_cast<double>(sides[0]);
    if (height != sides[1]) place.cellHeight *= static_cast<double>(height) / static_cast<double>(sides[1]);
    return place;
}

MapPlace placeOfGrid(const Capture& run, const Grid& grid, const Sides& sides) {
    const Snapshot& now = *run.now.snapshot;
    std::optional<MapPlace> own, other;
    const auto note = [&](const Grid& of, const std::optional<MapPlace>& place, std::size_t width, std::size_t height) {
        if (place) (of.name == grid.name ? own : other) = recut(*place, width, height, sides);
    };
    for (const Grid& each : now.model->grids)
        if (each.raster) note(each, each.raster->place, each.raster->width, each.raster->rows);
    const Model* model = run.record.model.get();
    for (const LogEntry& entry : std::span(run.record.log).first(run.now.applied))
        for (const Edit& edit : entry.edits) {
            if (const auto* const swap = std::get_if<SetModel>(&edit)) model = swap->model.get();
            if (const auto* const set = std::get_if<SetCells>(&edit))
                note(model->grids[set->grid], set->place, set->sides[0], set->sides[1]);
        }
    const World world = evaluateWorld(*now.model, now.settings.parameters);
    const double corner = world.lattice ? -0.5 : 0, width = world.extent[0] / static_cast<double>(sides[0]);
    return own.value_or(other.value_or(MapPlace{
        corner, corner, width, world.dimensions > 1 ? world.extent[1] / static_cast<double>(sides[1]) : width}));
}

// It names a no-data value that no cell has, as without one -9999 would be taken for it.
std::string esriHeader(const MapPlace& place, const Sides& sides, const Column& cells) {
    std::string header = fmt::format("ncols {}\nnrows {}\nxllcorner {}\nyllcorner {}\n", sides[0], sides[1],
                                     formatReal(place.west), formatReal(place.south));
    header += std::abs(place.cellWidth - place.cellHeight) <= 1e-12 * place.cellWidth
                  ? fmt::format("cellsize {}\n", formatReal(place.cellWidth))
                  : fmt::format("dx {}\ndy {}\n", formatReal(place.cellWidth), formatReal(place.cellHeight));
    double noData = -9999;
    for (std::size_t cell = 0; cell < cellsOf(sides);) {
        const bool isTaken = cells.get(cell) == noData;
        noData -= isTaken ? 1 : 0;
        cell = isTaken ? 0 : cell + 1;
    }
    return header + fmt::format("NODATA_value {}\n", formatReal(noData));
}

void writeRows(OutputFile& file, const Column& cells, const Sides& sides, char separator, const Progress& progress) {
    for (std::size_t row = sides[1]; row-- > 0;) {
        progress(1 - static_cast<double>(row) / static_cast<double>(sides[1]));
        std::string line;
        for (std::size_t cell = row * sides[0]; cell < (row + 1) * sides[0]; ++cell)
            (line += cells.storage() == Storage::Float ? fmt::format("{}", cells.data<float>()[cell])
                                                       : formatReal(cells.get(cell))) += separator;
        line.back() = '\n';
        file.write(line);
    }
}

// Choices are written in their colours, and whole numbers as they are, in 8 or 16 bits of grey.
std::string writeGridPng(OutputFile& file, const Column& cells, const Sides& sides, const Model& model,
                         const Grid& grid) {
    double least = HUGE_VAL, greatest = -HUGE_VAL;
    bool areWhole = true;
    for (std::size_t cell = 0; cell < cellsOf(sides); ++cell) {
        const double value = cells.get(cell);
        least = std::min(least, value);
        greatest = std::max(greatest, value);
        areWhole = areWhole && value == std::floor(value);
    }
    const std::size_t choices = model.choicesOf(grid.type).size();
    const bool inColour = choices > 0 && grid.look.colours.size() >= choices,
               fits = areWhole && least >= 0 && greatest <= 0xFFFF;
    const bool isDeep = !inColour && (!fits || greatest > 0xFF);
    std::vector<std::uint8_t> bytes;
    std::vector<std::uint16_t> words;
    for (std::size_t row = sides[1]; row-- > 0;)
        for (std::size_t cell = row * sides[0]; cell < (row + 1) * sides[0]; ++cell) {
            const double value = cells.get(cell);
            if (isDeep)
                words.push_back(static_cast<std::uint16_t>(
                    fits               ? value
                    : greatest > least ? std::round(0xFFFF * ((value / 2 - least / 2) / (greatest / 2 - least / 2)))
                                       : 0));
            else if (!inColour)
                bytes.push_back(static_cast<std::uint8_t>(grid.type == boolType ? 0xFF * value : value));
            else
                for (const unsigned shift : {16U, 8U, 0U})
                    bytes.push_back(
                        static_cast<std::uint8_t>(grid.look.colours[static_cast<std::size_t>(value)] >> shift));
        }
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = static_cast<png_uint_32>(sides[0]);
    image.height = static_cast<png_uint_32>(sides[1]);
    image.format = inColour ? PNG_FORMAT_RGB : isDeep ? PNG_FORMAT_LINEAR_Y : PNG_FORMAT_GRAY;
    std::string png(PNG_IMAGE_PNG_SIZE_MAX(image), '\0');
    png_alloc_size_t size = png.size();
    if (png_image_write_to_memory(&image, png.data(), &size, 0,
                                  isDeep ? static_cast<const void*>(words.data()) : bytes.data(), 0, nullptr) == 0)
        throw RunError(fmt::format("'{}' could not be written as PNG: {}", grid.name, image.message));
    file.write(std::string_view(png).substr(0, size));
    return fits ? ""
                : fmt::format(
                      "a PNG holds only whole numbers from 0 to 65535, so '{}' is scaled: 0 stands for {:.9g} and "
                      "65535 for {:.9g}. A .asc or .csv file keeps the values",
                      grid.name, least, greatest);
}

}  // namespace

std::size_t gridNamed(const Model& model, std::string_view name) {
    std::vector<std::string> names = namesOf(model.grids);
    if (!names.empty() && model.grids.back().isHidden()) names.pop_back();
    if (names.empty())
        throw InputError(fmt::format("{} has no grid; declare one, as in: grid {} = 0.0", model.file, name));
    return requireName("grid", name, names);
}

SetCells importGrid(const std::filesystem::path& path, const Model& model, std::size_t grid, const Settings& settings,
                    std::vector<std::string>& notes) {
    const Grid& into = model.grids[grid];
    const auto raster = valuesForGrid(readRasterFile(path), model, into);
    notes.insert(notes.end(), raster->notes.begin(), raster->notes.end());
    SetCells edit{grid, evaluateSides(model, into, settings.parameters)};
    const Column cells = fittedRaster(*raster, model, into, settings.parameters,
                                      storageOf(model, model.agents.size() + grid, settings.precision)[1]);
    std::vector<double> values(cellsOf(edit.sides));
    for (std::size_t cell = 0; cell < values.size(); ++cell) values[cell] = cells.get(cell);
    edit.values = std::make_shared<const std::vector<double>>(std::move(values));
    if (raster->place) edit.place = recut(*raster->place, raster->width, raster->rows, edit.sides);
    return edit;
}

void requireWritableGrid(const std::filesystem::path& path, const Model& model) {
    if (std::ranges::count(std::array{".asc", ".png", ".csv"}, lowerCase(path.extension().string())) == 0)
        throw InputError(
            fmt::format("a grid is written as .asc, .png or .csv, and {} is none of those", path.string()));
    if (model.dimensions() > 2)
        throw InputError(fmt::format("a raster is flat, and this world has {} dimensions", model.dimensions()));
}

std::string writeGrid(OutputFile& file, const std::filesystem::path& path, const Capture& run, std::size_t grid,
                      const Progress& progress) {
    const Snapshot& now = *run.now.snapshot;
    const Model& model = *now.model;
    requireWritableGrid(path, model);
    const Sides sides = evaluateSides(model, model.grids[grid], now.settings.parameters);
    const Column& cells = now.state[model.agents.size() + grid].columns[1];
    const std::string suffix = lowerCase(path.extension().string());
    if (suffix == ".png") return writeGridPng(file, cells, sides, model, model.grids[grid]);
    if (suffix == ".asc") file.write(esriHeader(placeOfGrid(run, model.grids[grid], sides), sides, cells));
    writeRows(file, cells, sides, suffix == ".asc" ? ' ' : ',', progress);
    return "";
}

}  // namespace warren
