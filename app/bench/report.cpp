#include "bench/report.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/text.h"
#include "files/tables.h"
#include "picture/svg_chart.h"

namespace warren::bench {
namespace {

using Json = nlohmann::ordered_json;

// Okabe and Ito's, which stay apart for the colour-blind.
constexpr std::array<std::uint32_t, 6> lineColours = {0x56B4E9, 0xE69F00, 0x009E73, 0xCC79A7, 0x0072B2, 0xD55E00};

double nanosecondsEach(const Result& result) { return 1e6 * result.milliseconds / result.agents; }

// Three digits at least, and never an exponent.
std::string figure(double value) {
    return fmt::format("{:.{}f}", value,
                       value > 0 ? std::clamp(2 - static_cast<int>(std::floor(std::log10(value))), 0, 6) : 0);
}

// The columns of the CSV too.
Json recordOf(const Suite& suite, const Result& result) {
    const auto measured = [&](const Json& value) { return result.failure.empty() ? value : Json(); };
    return {{"suite", suite.name},
            {"line", result.of->line},
            {"point", result.of->point},
            {"model", result.of->model},
            {"structure", measured(result.structure)},
            {"x", measured(result.x())},
            {"agents", measured(result.agents)},
            {"ms_per_step", measured(result.milliseconds)},
            {"least_ms", measured(result.least)},
            {"greatest_ms", measured(result.most)},
            {"ns_per_agent", measured(nanosecondsEach(result))},
            {"index_ms", measured(result.stages.milliseconds[0])},
            {"behave_ms", measured(result.stages.milliseconds[1])},
            {"births_ms", measured(result.stages.milliseconds[2])},
            {"hash", measured(formatHash(result.hash))},
            {"failure", result.failure.empty() ? Json() : Json(result.failure)}};
}

Json fitOf(const Line& line) {
    Json fit = {{"line", line.name}, {"correlation", line.correlation.value_or(std::nan(""))}};
    if (line.power) fit.update({{"exponent", line.power->slope}, {"exponent_error", line.power->slopeError}});
    if (line.published) fit["published_exponent"] = *line.published;
    return fit;
}

}  // namespace

std::vector<Line> linesOf(const Report& report) {
    std::vector<Line> lines;
    for (const Result& result : report.results) {
        if (!result.failure.empty()) continue;
        if (lines.empty() || lines.back().name != result.of->line)
            lines.push_back({result.of->line, lineColours[lines.size() % lineColours.size()]});
        lines.back().x.push_back(result.x());
        lines.back().milliseconds.push_back(result.milliseconds);
    }
    for (Line& line : lines) {
        const std::optional<LineFit> straight = fitLine(line.x, line.milliseconds);
        if (!report.suite->correlates || line.x.size() < 3 || !straight) continue;
        line.correlation = straight->correlation;
        if (report.suite->logarithmic) line.power = fitPower(line.x, line.milliseconds);
        for (const auto& [name, exponent] : report.suite->published)
            if (name == line.name) line.published = exponent;
    }
    return lines;
}

std::string describeFit(const Line& line) {
    std::vector<std::string> parts;
    if (line.correlation) parts.push_back(fmt::format("correlation {:.3f}", *line.correlation));
    if (line.power) parts.push_back(fmt::format("exponent {:.2f} ± {:.2f}", line.power->slope, line.power->slopeError));
    if (line.published) parts.push_back(fmt::format("the paper's {:.2f}", *line.published));
    return join(parts, ", ");
}

const std::vector<std::string>& tableHeadings() {
    static const std::vector<std::string> headings{"Line",      "Point",  "Structure",   "Agents",
                                                   "ms a step", "Spread", "ns an agent", "Hash"};
    return headings;
}

std::vector<std::string> tableCells(const Result& result) {
    if (!result.failure.empty()) return {result.of->line, result.of->point, "", result.failure};
    return {result.of->line,
            result.of->point,
            result.structure,
            fmt::format("{:.0f}", result.agents),
            figure(result.milliseconds),
            fmt::format("{:.0f}%", 100 * (result.most - result.least) / result.milliseconds),
            figure(nanosecondsEach(result)),
            formatHash(result.hash)};
}

std::string csvOf(std::span<const Report> reports) {
    const Suite& any = suites().front();
    const Json columns = recordOf(any, {any.cases.data()});
    std::vector<std::string> headings;
    for (const auto& column : columns.items()) headings.push_back(column.key());
    std::string text = headingRow(headings);
    for (const Report& report : reports)
        for (const Result& result : report.results) {
            std::vector<std::string> cells;
            for (const Json& value : recordOf(*report.suite, result))
                cells.push_back(value.is_string() ? textCell(value.get<std::string>())
                                : value.is_null() ? ""
                                                  : formatReal(value.get<double>()));
            text += join(cells, ",") + '\n';
        }
    return text;
}

std::string jsonOf(std::span<const Report> reports) {
    Json all = {{"warren", WARREN_VERSION}, {"cores", coreCount()}, {"suites", Json::array()}};
    for (const Report& report : reports) {
        Json suite = {{"name", report.suite->name},    {"x", report.suite->across},
                      {"steps", report.options.steps}, {"repeats", report.options.repeats},
                      {"method", Json::object()},      {"results", Json::array()},
                      {"fits", Json::array()}};
        for (const auto& [key, value] : report.options.method) suite["method"][key] = value;
        for (const Result& result : report.results) suite["results"].push_back(recordOf(*report.suite, result));
        for (const Line& line : linesOf(report))
            if (line.correlation) suite["fits"].push_back(fitOf(line));
        all["suites"].push_back(std::move(suite));
    }
    return all.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string svgOf(const Report& report) {
    const Suite& suite = *report.suite;
    SvgChart chart{suite.title, suite.across, "ms a step", suite.logarithmic, !suite.logarithmic};
    for (const Line& line : linesOf(report))
        chart.lines.push_back({line.name, describeFit(line), line.colour, line.x, line.milliseconds});
    return chart.text();
}

}  // namespace warren::bench
