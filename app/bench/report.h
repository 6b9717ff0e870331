// A suite's results as lines with their fits, and as text, CSV and JSON.
#pragma once

#include <span>

#include "analysis/regression.h"
#include "bench/measure.h"

namespace warren::bench {

struct Report {
    const Suite* suite;
    Options options;
    std::vector<Result> results{};
};

struct Line {
    std::string name;
    std::uint32_t colour;
    std::vector<double> x{}, milliseconds{};  // of the cases that were measured
    std::optional<double> correlation{};      // of the time with x
    std::optional<LineFit> power{};
    std::optional<double> published{};  // the paper's exponent
};

std::vector<Line> linesOf(const Report& report);

// Empty if nothing is fitted.
std::string describeFit(const Line& line);

// The table that people read. The first three columns are words. A failed case has its reason in the fourth, and ends.
constexpr std::size_t wordColumns = 3;
const std::vector<std::string>& tableHeadings();
std::vector<std::string> tableCells(const Result& result);

std::string csvOf(std::span<const Report> reports);
std::string jsonOf(std::span<const Report> reports);

std::string svgOf(const Report& report);

}  // namespace warren::bench
