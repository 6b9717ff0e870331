// What is benchmarked. A suite is one chart: some lines, each with a case at every point along it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "run/settings.h"

namespace warren::bench {

// As --at takes them. Later ones win.
using Assignments = std::vector<std::pair<std::string, std::string>>;

struct BenchCase {
    std::string line, model;
    std::string point;        // what sets it apart on its line, such as "width=50"
    std::optional<double> x;  // along the chart; without one, the number of agents
    Assignments settings;
    Precision precision = Precision::Single;
    int settling = 0;  // steps before it is measured
};

struct Suite {
    std::string name, title, summary;
    std::string across;  // what x is
    bool logarithmic;    // both axes, and then an exponent is fitted
    bool correlates;     // whether time is expected to follow x at all
    std::vector<BenchCase> cases;
    std::vector<std::pair<std::string, double>> published{};  // exponents, by line
};

const std::vector<Suite>& suites();

// Throws InputError for an unknown name.
const Suite& suiteNamed(std::string_view name);

}  // namespace warren::bench
