#include "files/rasters/raster_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include <array>
#include "core/errors.h"
#include "core/text.h"
#include "files/encoding.h"

namespace warren {

Dataset emptyRaster(const std::string& file, double width, double height) {
    if (!(width >= 1 && height >= 1) || width != std::floor(width) || height != std::floor(height))
        throw InputError(fmt::format("{} has {} by {} cells, which is no size for a raster", file, width, height));
    if (width * height > static_cast<double>(mostRasterCells))
        throw InputError(
            fmt::format("{} is too large: it has {} by {} cells, past the limit of {} (8192 by 8192). Crop "
                        "it, or resample it to larger cells",
                        file, formatReal(width), formatReal(height), mostRasterCells));
    return {file, static_cast<std::size_t>(height), {{"value"}}, static_cast<std::size_t>(width)};
}

Dataset readRaster(const std::string& file, std::string bytes) {
    if (bytes.starts_with("\x89PNG")) return readPngRaster(file, bytes);
    const std::string suffix = lowerCase(std::filesystem::path(file).extension().string());
    const bool isNamedAsText = std::ranges::count(std::array{".asc", ".csv", ".tsv", ".txt", ".dat"}, suffix) > 0;
    constexpr std::array otherText = {"DSAA", "GOCAD", "north:"};
    const bool isTiff =
        bytes.starts_with(std::string_view("II*\0", 4)) || bytes.starts_with(std::string_view("MM\0*", 4));
    if (isTiff || suffix == ".xyz" || suffix == ".hgt" ||
        std::ranges::any_of(otherText, [&](const char* mark) { return bytes.starts_with(mark); }))
        return readThroughGdal(file, bytes);
    if (!isNamedAsText) try {
            asTableText(bytes.substr(0, 0x10000), file);
        } catch (const InputError&) {
            return readThroughGdal(file, bytes);
        }
    std::string text = asTableText(std::move(bytes), file);
    if (trim(text).starts_with('<'))
        throw InputError(file +
                         " is XML, which can point to other files and so is not read; save the raster as GeoTIFF");
    return isEsriAscii(text) ? readEsriAscii(file, text) : readMatrix(file, std::move(text));
}

}  // namespace warren
