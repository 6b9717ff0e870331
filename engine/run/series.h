// Named columns of numbers with one sample for each step from 0. A missing sample is NaN.
// They go by name because a run's plots can change with its model.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace warren {

struct Series {
    // Drops the samples from `step` on, and gives it this one. A new name gets a column.
    void set(std::size_t step, const std::vector<std::string>& ofNames, std::span<const double> values);

    // The samples from `first` on, and the way to put them back. Names that came in between are dropped.
    Series tail(std::size_t first) const;
    void splice(std::size_t first, const Series& tail);

    // Empty if there is no such column.
    std::span<const double> column(std::string_view name) const;

    std::size_t samples = 0;
    std::vector<std::string> names;
    std::vector<std::vector<double>> columns;
};

}  // namespace warren
