// Reads columns of a table as series in time, for `filter`, `spectrum` and the target of a calibration.
#pragma once

#include <string>
#include <vector>

namespace warren {

struct SeriesTable {
    std::vector<double> steps;              // rising
    std::vector<std::vector<double>> rows;  // a value for each heading that was asked for; NaN for a gap
    std::vector<std::string> notes;         // what the user should know of how it was read
};

// Those of `headings` that the table has. Throws InputError with the ones to choose from, and `remedy`, if it has none.
std::vector<std::string> headingsAmong(const std::string& file, const std::string& text,
                                       const std::vector<std::string>& headings, std::string_view remedy);

// `time` names the column of the steps, or is "rows" to count the rows from 0. If it is empty, a column with a usual
// name for that is taken, and otherwise the rows are counted. Throws InputError.
SeriesTable readSeries(const std::string& file, const std::string& text, const std::vector<std::string>& headings,
                       const std::string& time);

}  // namespace warren
