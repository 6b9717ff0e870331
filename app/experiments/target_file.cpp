#include "experiments/target_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ranges>

#include "core/text.h"
#include "experiments/experiment_file.h"
#include "experiments/plans.h"
#include "files/series_reader.h"

namespace warren {
namespace {

// The headings to compare.
std::vector<std::string> matchPlots(const std::string& path, const std::string& text, const std::string& compare,
                                    const Model& model, std::vector<Question>& questions) {
    if (model.plots.empty()) throw InputError(fmt::format("the model has no plot to compare with {}", path));
    const std::vector<std::string> plots = namesOf(model.plots);
    const std::string remedy = fmt::format(
        "It has no column named after a plot ({:.300}); pair them with --compare PLOT=COLUMN", join(plots, ", "));
    std::vector<std::string> headings;
    for (const std::string& pair : compare.empty() ? headingsAmong(path, text, plots, remedy) : split(compare, ',')) {
        const auto [plot, column] = nameAndValues(pair);
        requireName("plot", plot, plots);
        headings.push_back(column.empty() ? plot : column);
        questions.push_back({model.file, plot});
    }
    return headings;
}

}  // namespace

TargetSeries readTargetSeries(const ExperimentSpec& spec, Protocol& protocol) {
    const std::string path = spec.value("target"), text = readTarget(path);
    const std::vector<std::string> headings =
        matchPlots(path, text, spec.value("compare"), *protocol.model, protocol.questions);
    SeriesTable table = readSeries(path, text, headings, spec.value("time"));
    if (std::ranges::all_of(table.rows | std::views::join, [](double value) { return std::isnan(value); }))
        throw InputError(fmt::format("{} has no numbers under '{}'", path, headings[0]));
    if (table.steps.front() < 0 || table.steps.back() > INT32_MAX)
        throw InputError(fmt::format("the steps of {} must be within 0..{}, but run from {} to {}", path, INT32_MAX,
                                     formatReal(table.steps.front()), formatReal(table.steps.back())));
    std::ranges::move(table.notes, std::back_inserter(protocol.notes));
    return {std::move(table.steps), std::move(table.rows)};
}

}  // namespace warren
