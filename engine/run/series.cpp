#include "run/series.h"

#include <algorithm>
#include <cmath>

namespace warren {

void Series::set(std::size_t step, const std::vector<std::string>& ofNames, std::span<const double> values) {
    for (const std::string& name : ofNames)
        if (std::ranges::find(names, name) == names.end()) names.push_back(name);
    columns.resize(names.size());
    for (std::size_t number = 0; number < names.size(); ++number) {
        const auto given = static_cast<std::size_t>(std::ranges::find(ofNames, names[number]) - ofNames.begin());
        columns[number].resize(step, std::nan(""));
        columns[number].push_back(given < values.size() ? values[given] : std::nan(""));
    }
    samples = step + 1;
}

Series Series::tail(std::size_t first) const {
    Series rest{samples - first, names, {}};
    for (const std::vector<double>& all : columns)
        rest.columns.emplace_back(all.begin() + static_cast<std::ptrdiff_t>(first), all.end());
    return rest;
}

void Series::splice(std::size_t first, const Series& tail) {
    names = tail.names;
    columns.resize(names.size());
    for (std::size_t number = 0; number < names.size(); ++number) {
        columns[number].resize(first, std::nan(""));
        columns[number].insert(columns[number].end(), tail.columns[number].begin(), tail.columns[number].end());
    }
    samples = first + tail.samples;
}

std::span<const double> Series::column(std::string_view name) const {
    const auto number = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
    return number < names.size() ? std::span(columns[number]) : std::span<const double>();
}

}  // namespace warren
