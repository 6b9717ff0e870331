#include "experiments/target_file.h"

#include <fmt/format.h>

#include <cmath>

#include "core/text.h"
#include "experiments/plans.h"
#include "experiments/recipe_file.h"
#include "files/csv_reader.h"

namespace warren {
namespace {

// The headings to compare.
std::vector<std::string> matchPlots(const std::string& path, const std::string& text, const std::string& compare,
                                    const Model& model, std::vector<Question>& questions) {
    std::vector<std::string> headings;
    for (const std::string& pair : compare.empty() ? namesOf(model.plots) : split(compare, ',')) {
        const auto [plot, column] = nameAndValues(pair);
        requireName("plot", plot, namesOf(model.plots));
        try {
            const CsvReader trial(path, text, column.empty() ? plot : column);
        } catch (const InputError&) {
            if (compare.empty()) continue;
            throw;
        }
        headings.push_back(column.empty() ? plot : column);
        questions.push_back({model.file, plot});
    }
    if (headings.empty())
        throw InputError(fmt::format("{} has no column named after a plot ({}); pair them with --compare PLOT=COLUMN",
                                     path,
                                     model.plots.empty() ? "the model has none" : join(namesOf(model.plots), ", ")));
    return headings;
}

}  // namespace

TargetSeries readTargetSeries(const std::string& path, const std::string& compare, const Model& model,
                              std::vector<Question>& questions) {
    const std::string text = readTarget(path);
    if (trim(text).empty()) throw InputError(path + " is empty");
    const std::vector<std::string> headings = matchPlots(path, text, compare, model, questions);
    CsvReader table(path, text, headings[0]);
    std::vector<std::size_t> columns;
    for (const std::string& heading : headings) {
        const std::optional<std::size_t> column = table.column(heading);
        if (!column)
            throw InputError(fmt::format("{} has '{}' and '{}' on different rows", path, headings[0], heading));
        columns.push_back(*column);
    }
    const std::optional<std::size_t> stepColumn = table.column("step");
    TargetSeries target;
    bool anyValue = false;
    while (table.next()) {
        const double step = stepColumn ? table.number(*stepColumn) : static_cast<double>(target.steps.size());
        if (stepColumn && (step < 0 || step > INT32_MAX || (!target.steps.empty() && step <= target.steps.back())))
            table.refuse(*stepColumn, fmt::format("steps must rise from row to row, within 0..{}", INT32_MAX));
        target.steps.push_back(step);
        std::vector<double>& row = target.values.emplace_back();
        for (const std::size_t column : columns) {
            const std::string cell = lowerCase(table.text(column));
            row.push_back(cell.empty() || cell == "na" || cell == "n/a" || cell == "nan" ? NAN : table.number(column));
            anyValue = anyValue || !std::isnan(row.back());
        }
    }
    if (!anyValue) throw InputError(fmt::format("{} has no numbers under '{}'", path, headings[0]));
    return target;
}

}  // namespace warren
