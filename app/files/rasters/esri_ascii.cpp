// Reads an ESRI ASCII grid: a header of keys and numbers, and then the cells from the north-west corner.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include <array>
#include "core/errors.h"
#include "core/text.h"
#include "files/cell_text.h"
#include "files/rasters/raster_reader.h"

namespace warren {
namespace {

constexpr std::array esriKeys = {"ncols",     "nrows",        "xllcorner", "yllcorner", "xllcenter",
                                 "yllcenter", "xllcentre",    "yllcentre", "cellsize",  "dx",
                                 "dy",        "nodata_value", "nodata"};

class EsriWords {
public:
    explicit EsriWords(std::string_view text) : next_(text.data()), end_(next_ + text.size()) {}

    // Empty at the end.
    std::string_view take() {
        const auto isBlank = [](char byte) { return static_cast<unsigned char>(byte) <= ' '; };
        for (; next_ < end_ && isBlank(*next_); ++next_) line += *next_ == '\n' ? 1 : 0;
        const char* const first = next_;
        while (next_ < end_ && !isBlank(*next_)) ++next_;
        return {first, next_};
    }
    std::string_view peek() const { return EsriWords(*this).take(); }
    std::size_t left() const { return static_cast<std::size_t>(end_ - next_); }

    std::size_t line = 1;

private:
    const char *next_, *end_;
};

bool isEsriKey(std::string_view word) { return word.size() < 16 && std::ranges::count(esriKeys, lowerCase(word)) > 0; }

double esriNumber(std::string_view word, const std::string& file, std::size_t line) {
    double value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (error == std::errc() && end == word.end() && !std::isinf(value)) return value;
    if (const std::optional<double> other = numberWithEitherMark(word)) return *other;
    if (!word.empty() && isMissing(word)) return NAN;
    throw InputError(fmt::format("{}, line {}: '{:.40}' is not a finite number", file, line, word));
}

std::optional<MapPlace> placeIn(const std::map<std::string, double>& header) {
    const auto first = [&](std::initializer_list<const char*> keys) {
        for (const char* key : keys)
            if (header.contains(key)) return header.at(key);
        return std::nan("");
    };
    const double width = first({"dx", "cellsize"}), height = first({"dy", "cellsize"});
    const MapPlace place{
        header.contains("xllcorner") ? first({"xllcorner"}) : first({"xllcenter", "xllcentre"}) - width / 2,
        header.contains("yllcorner") ? first({"yllcorner"}) : first({"yllcenter", "yllcentre"}) - height / 2, width,
        height};
    return std::isfinite(place.west + place.south + width + height) && width > 0 && height > 0 ? std::optional(place)
                                                                                               : std::nullopt;
}

}  // namespace

bool isEsriAscii(std::string_view text) { return isEsriKey(EsriWords(text).take()); }

// A row may run over several lines, as some programs write it, but no line may run over two rows unless all lines do.
Dataset readEsriAscii(const std::string& file, std::string_view text) {
    EsriWords words(text);
    std::map<std::string, double> header;
    while (isEsriKey(words.peek())) {
        const std::string key = lowerCase(words.take());
        const std::string_view value = words.take();
        if (!header.emplace(key, esriNumber(value, file, words.line)).second)
            throw InputError(fmt::format("{}, line {}: the header has '{}' twice", file, words.line, key));
    }
    for (const char* key : {"ncols", "nrows"})
        if (!header.contains(key)) throw InputError(fmt::format("{} has no '{}' in its header", file, key));
    Dataset raster = emptyRaster(file, header["ncols"], header["nrows"]);
    raster.place = placeIn(header);
    const double noData = header.contains("nodata_value") ? header["nodata_value"]
                          : header.contains("nodata")     ? header["nodata"]
                                                          : NAN;
    // A float's greatest value is written with more digits in the header than in the cells, or with fewer.
    const double slack = std::abs(noData) > 1e30 ? 1e-5 * std::abs(noData) : 0;
    const std::size_t cells = raster.rows * raster.width;
    std::vector<double>& values = raster.columns[0].values;
    values.reserve(std::min(cells, words.left() / 2));
    std::vector<std::pair<std::size_t, std::size_t>> lines;  // each with the values on it
    std::size_t count = 0;
    for (std::string_view word; !(word = words.take()).empty(); ++count) {
        const double value = esriNumber(word, file, words.line);
        if (count < cells) values.push_back(std::abs(value - noData) <= slack ? NAN : value);
        if (lines.empty() || lines.back().first != words.line) lines.emplace_back(words.line, 0);
        ++lines.back().second;
    }
    const bool hasLineForEachRow = lines.size() == raster.rows || (!lines.empty() && lines[0].second == raster.width);
    for (const auto& [line, size] : lines)
        if (hasLineForEachRow && size != raster.width)
            throw InputError(fmt::format("{}, line {}: the raster is ragged. This row has {} values, but ncols is {}",
                                         file, line, size, raster.width));
    if (count != cells)
        throw InputError(fmt::format("{} has {} values, but its header promises {} rows of {}", file, count,
                                     raster.rows, raster.width));
    if (!header.contains("nodata_value") && !header.contains("nodata") && std::ranges::count(values, -9999) > 0)
        std::ranges::replace(values, -9999, NAN);  // the format's default
    return raster;
}

}  // namespace warren
