#include "files/netlogo_plot.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/errors.h"
#include "core/text.h"
#include "files/cell_text.h"
#include "files/csv_rows.h"
#include "files/tables.h"

namespace warren {
namespace {

constexpr std::size_t cellsOfPen = 4;  // x, y, color and "pen down?"

struct Pen {
    std::string name;
    std::map<double, double> points;
    bool isSeries = true;  // a phase plot is not
};

std::string withoutQuotes(std::string name) {
    std::erase(name, '"');
    return name;
}

// From the row after the headings of the points, to the next empty one.
void readPoints(const std::string& file, CsvRows& rows, std::span<Pen> pens) {
    for (CsvRow row; rows.read(row) && row.width() > 0;) {
        row.cells.resize(pens.size() * cellsOfPen);
        for (std::size_t number = 0; number < pens.size(); ++number) {
            const std::string &x = row.cells[number * cellsOfPen], &y = row.cells[number * cellsOfPen + 1];
            if (x.empty() && y.empty()) continue;
            const std::optional<double> step = numberWithEitherMark(x), value = numberWithEitherMark(y);
            if (!step || !value)
                throw InputError(
                    fmt::format("{}, line {}: '{:.40}' and '{:.40}' are not a point", file, row.line, x, y));
            std::map<double, double>& points = pens[number].points;
            pens[number].isSeries = pens[number].isSeries && (points.empty() || points.rbegin()->first < *step);
            points[*step] = *value;
        }
    }
}

}  // namespace

bool isNetLogoPlot(std::string_view text) { return text.substr(0, 20).find("export-plot") < 2; }

std::string netLogoPlotAsCsv(const std::string& file, std::string_view text) {
    std::vector<Pen> pens;
    std::string plot;
    const std::size_t mark = text.find("pen down?");
    CsvRows rows(text, text.substr(std::min(mark, text.size()), 11).find(';') != std::string_view::npos ? ';' : ',');
    for (CsvRow above, row; rows.read(row); above = row) {
        if (row.cells[0] == "x min" && !above.cells.empty()) plot = withoutQuotes(above.cells[0]);
        if (row.width() < cellsOfPen || row.cells[0] != "x" || row.cells[3] != "pen down?") continue;
        const std::size_t first = pens.size();
        for (std::size_t cell = 0; cell < std::min(row.width(), above.cells.size()); cell += cellsOfPen)
            pens.push_back(
                {withoutQuotes(above.cells[cell]) == "default" ? plot : withoutQuotes(above.cells[cell]), {}});
        readPoints(file, rows, std::span(pens).subspan(first));
    }
    std::erase_if(pens, [](const Pen& pen) { return !pen.isSeries; });
    if (pens.empty()) throw InputError(file + " is a NetLogo plot, but has no pen whose x rises from point to point");
    if (pens.size() > 200) throw InputError(file + " has more than 200 pens; export one plot at a time");

    std::map<double, std::vector<double>> table;
    for (std::size_t number = 0; number < pens.size(); ++number)
        for (const auto& [step, value] : pens[number].points)
            table.try_emplace(step, pens.size(), std::nan("")).first->second[number] = value;
    std::string csv = "step," + headingRow(namesOf(pens));
    for (const auto& [step, values] : table) csv += seriesRow(step, values);
    return csv;
}

}  // namespace warren
