// Reads a table as a raster, with or without a header and names for its rows.
#include <fmt/format.h>

#include <cmath>

#include <algorithm>
#include <span>
#include "core/errors.h"
#include "core/text.h"
#include "files/cell_text.h"
#include "files/csv_reader.h"
#include "files/rasters/raster_reader.h"

namespace warren {
namespace {

// A first row of cells in which one is damaged or empty would pass for a header. Returns a note if that is in doubt.
std::string doubtAboutHeader(const std::string& file, std::span<const std::string> headings) {
    if (std::ranges::none_of(headings, [](const std::string& cell) { return isNumeric(cell); })) return "";
    bool counts = true;
    for (std::size_t column = 0; column < headings.size(); ++column) {
        const std::string& cell = headings[column];
        if (!isNumeric(cell))
            throw InputError(
                fmt::format("the first row of {} has numbers, but also '{:.40}', which is not one", file, cell));
        counts = counts && (cell == std::to_string(column) || cell == std::to_string(column + 1));
    }
    return counts ? ""
                  : fmt::format(
                        "{} starts with an empty cell, so its first row and column are taken for names and left out. "
                        "If they are cells, write NA in it",
                        file);
}

}  // namespace

Dataset readMatrix(const std::string& file, std::string text) {
    CsvReader table(file, std::move(text), {});
    table.readAsMatrix();
    const std::vector<std::string>& headings = table.headings();
    const std::size_t first = table.hasHeader() && headings.size() > 1 && headings[0].empty() ? 1 : 0;
    const std::string doubt = table.hasHeader() ? doubtAboutHeader(file, std::span(headings).subspan(first)) : "";
    std::vector<double> values;
    std::size_t rows = 0, width = 0;
    for (; table.next(); ++rows) {
        width = headings.size() - first;
        if (values.size() + width > mostRasterCells)
            emptyRaster(file, static_cast<double>(width), static_cast<double>(rows + 1));
        for (std::size_t column = first; column < headings.size(); ++column) {
            const std::string& cell = table.text(column);
            const bool hasDigitLast = !cell.empty() && cell.back() >= '0' && cell.back() <= '9';
            values.push_back(!hasDigitLast && isMissing(cell) ? std::nan("") : table.number(column));
        }
    }
    if (rows == 0) throw InputError(file + " has no rows of numbers, so it is not a raster");
    Dataset raster = emptyRaster(file, static_cast<double>(width), static_cast<double>(rows));
    bool counts = !table.hasHeader() && width > 3 && rows > 1;
    for (std::size_t column = 0; column < width && counts; ++column)
        counts = values[column] == static_cast<double>(column) &&
                 (column == 0 || values[width + column] != values[width + column - 1] + 1);
    if (counts)
        raster.notes.push_back(
            fmt::format("the first row of {} counts from 0, and is read as cells. If it is the "
                        "header that pandas writes, save the file with header=False",
                        file));
    if (!doubt.empty()) raster.notes.push_back(doubt);
    raster.columns[0].values = std::move(values);
    return raster;
}

}  // namespace warren
