// Reads other rasters with GDAL's programs, where they are installed. They get a copy of the file in an empty folder,
// and only the drivers of formats that lie in one file, so that a raster cannot lead them anywhere else.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/errors.h"
#include "core/programs.h"
#include "core/system.h"
#include "core/text.h"
#include "files/output_file.h"
#include "files/rasters/raster_reader.h"

namespace warren {
namespace {

constexpr std::array gdalDrivers = {
    "GTiff", "HFA", "netCDF",   "GPKG", "GSAG", "GSBG", "GS7BG", "GRASSASCIIGrid", "USGSDEM", "SRTMHGT",
    "DTED",  "XYZ", "PCRaster", "BT",   "BMP",  "GIF",  "JPEG"};

class GdalReader {
public:
    GdalReader(const std::string& file, std::string_view bytes)
        : file_(file), copy_(folder_ / "in" / std::filesystem::path(file).filename()) {
        std::filesystem::create_directory(folder_ / "in");
        writeWhole(copy_, bytes);
    }

    Dataset read() {
        const std::string said = run("gdalinfo", {"-json", "-nomd", "-norat", copy_});
        const auto info = nlohmann::json::parse(said.substr(std::min(said.find("{\n"), said.size())), nullptr, false);
        if (info.is_discarded() || info.value("bands", nlohmann::json()).empty())
            throw InputError(
                file_ + " holds no raster, or several; write the one that is meant to a GeoTIFF with gdal_translate");
        Dataset raster = emptyRaster(file_, info.at("size").at(0), info.at("size").at(1));
        const nlohmann::json& bands = info["bands"];
        raster.isColour = bands.size() >= 3 && bands[0].value("colorInterpretation", "") == "Red" &&
                          bands[0].value("type", "") == "Byte";
        if (!raster.isColour && bands.size() > 1 && bands[1].value("colorInterpretation", "") != "Alpha")
            raster.notes.push_back(fmt::format("{} has {} bands, and only the first is read", file_, bands.size()));
        readCells(raster);
        if (info.contains("geoTransform")) place(raster, info["geoTransform"]);
        return raster;
    }

private:
    std::string run(const std::string& name, const std::vector<std::string>& arguments) const {
        const std::optional<std::filesystem::path> program = findProgram(name);
        if (!program)
            throw InputError(
                fmt::format("{} is not an ESRI ASCII grid, a PNG or a table. Other rasters, such as GeoTIFF, are "
                            "read by GDAL, which is not installed; on Debian it is the package gdal-bin",
                            file_));
        std::vector<std::string> words{*program,   "--config", "GDAL_PAM_ENABLED",  "NO",
                                       "--config", "CPL_LOG",  folder_ / "problems"};
        for (const char* driver : gdalDrivers) words.insert(words.end(), {"-if", driver});
        words.insert(words.end(), arguments.begin(), arguments.end());
        if (runProgram(name, words, folder_ / "log")) return readFile(folder_ / "log");
        const std::string problems =
            std::filesystem::exists(folder_ / "problems") ? readFile(folder_ / "problems") : readFile(folder_ / "log");
        std::string reason = split(problems.substr(std::min(problems.find("ERROR"), problems.size())) + '\n', '\n')[0];
        for (std::size_t at = 0; (at = reason.find(copy_.string())) != std::string::npos;)
            reason.replace(at, copy_.string().size(), "the file");
        throw InputError(fmt::format("GDAL cannot read {} as a raster: {:.300}", file_, reason));
    }

    // The last band that is asked for is the mask, which is 0 where there are no data.
    void readCells(Dataset& raster) const {
        std::vector<std::string> arguments = {"-q",  "-of",     "ENVI",     "-co", "INTERLEAVE=BSQ",
                                              "-ot", "Float64", "-unscale", "-b",  "1"};
        if (raster.isColour) arguments.insert(arguments.end(), {"-b", "2", "-b", "3"});
        arguments.insert(arguments.end(), {"-b", "mask", copy_, folder_ / "cells.raw"});
        run("gdal_translate", arguments);
        std::ifstream raw(folder_ / "cells.raw", std::ios::binary);
        std::vector<double>& values = raster.columns[0].values;
        values.resize(raster.rows * raster.width);
        std::vector<double> row(raster.width);
        const int bands = raster.isColour ? 3 : 1;
        for (int band = 0; band <= bands; ++band)
            for (std::size_t first = 0; first < values.size(); first += row.size()) {
                if (!raw.read(reinterpret_cast<char*>(row.data()),
                              static_cast<std::streamsize>(row.size() * sizeof(double))))
                    throw InputError(fmt::format("GDAL gave only a part of {}; the disk may be full", file_));
                for (std::size_t x = 0; x < row.size(); ++x) {
                    double& value = values[first + x];
                    value = band < bands ? 256 * value + row[x] : row[x] == 0 || std::isinf(value) ? NAN : value;
                }
            }
    }

    // GDAL gives the corner of the first cell, and the steps from there along a row and down a column.
    void place(Dataset& raster, const std::array<double, 6>& transform) const {
        const auto [x, width, rowSkew, y, columnSkew, height] = transform;
        if (rowSkew != 0 || columnSkew != 0 || width <= 0)
            throw InputError(file_ + " is turned or mirrored on the map; set it upright with gdalwarp");
        if (transform == std::array{0.0, 1.0, 0.0, 0.0, 0.0, 1.0}) return;
        std::vector<double>& values = raster.columns[0].values;
        for (std::size_t row = 0; height > 0 && row < raster.rows / 2; ++row)
            std::swap_ranges(values.data() + row * raster.width, values.data() + (row + 1) * raster.width,
                             values.data() + (raster.rows - 1 - row) * raster.width);
        raster.place = {x, std::min(y, y + height * static_cast<double>(raster.rows)), width, std::abs(height)};
    }

    const std::string& file_;
    ScratchFolder folder_;
    std::filesystem::path copy_;
};

}  // namespace

Dataset readThroughGdal(const std::string& file, std::string_view bytes) {
    try {
        return GdalReader(file, bytes).read();
    } catch (const nlohmann::json::exception&) {
        throw InputError(fmt::format("GDAL cannot make out the size and place of {}", file));
    } catch (const RunError& error) {
        throw InputError(fmt::format("cannot read {}: {}", file, error.what()));
    }
}

}  // namespace warren
