// warren-cli bench
#include <algorithm>
#include <deque>

#include "bench/report.h"
#include "cli/commands.h"
#include "cli/terminal.h"
#include "files/flag_text.h"
#include "files/output_file.h"

namespace warren::cli {
namespace {

bench::Options benchOptionsOf(const BenchOptions& flags) {
    bench::Options options;
    if (!flags.steps.empty()) options.steps = smallNumber(flags.steps, "--steps", bench::mostSteps, 1);
    if (!flags.repeats.empty()) options.repeats = smallNumber(flags.repeats, "--repeats", bench::mostRepeats, 1);
    if (!flags.points.empty()) options.points = smallNumber(flags.points, "--points", INT32_MAX, 1);
    options.method = {{"structure", flags.structure},
                      {"backend", flags.backend},
                      {"device", flags.device},
                      {"threads", flags.threads}};
    std::erase_if(options.method, [](const auto& assignment) { return assignment.second.empty(); });
    return options;
}

void printRow(const std::vector<std::string>& cells) {
    constexpr std::array widths{17, 12, 13, 8, 11, 8, 13, 18};
    for (std::size_t i = 0; i < cells.size(); ++i)
        std::fputs((i < bench::wordColumns ? fmt::format("{:<{}}", cells[i], widths[i])
                                           : fmt::format("{:>{}}", cells[i], widths[i]))
                       .c_str(),
                   stdout);
    std::fputs("\n", stdout);
    std::fflush(stdout);
}

void measureSuite(bench::Report& report, bench::Meter& meter, bool prints) {
    if (prints) fmt::print("{}\n", report.suite->title);
    if (prints) printRow(bench::tableHeadings());
    const std::vector<const bench::BenchCase*> cases = bench::casesOf(*report.suite, report.options);
    for (const bench::BenchCase* next : cases) {
        std::optional<ProgressLine> progress(std::in_place);
        progress->show(fmt::format("{}: {} of {}, {} at {}", report.suite->name, report.results.size() + 1,
                                   cases.size(), next->line, next->point));
        const std::optional<bench::Result> result = meter.measure(*next, interrupted());
        progress.reset();
        if (!result) break;
        report.results.push_back(*result);
        if (prints) printRow(bench::tableCells(*result));
    }
    if (!prints) return;
    for (const bench::Line& line : bench::linesOf(report))
        if (line.correlation) fmt::print("  {}: {}\n", line.name, bench::describeFit(line));
    fmt::print("\n");
}

}  // namespace

void benchmark(const BenchOptions& flags) {
    if (flags.suites.empty()) {
        fmt::print("Name some of these, or 'all':\n");
        for (const bench::Suite& suite : bench::suites()) fmt::print("  {:<10}{}\n", suite.name, suite.summary);
        if (flags.json || !flags.csv.empty() || !flags.charts.empty()) throw InputError("no benchmark is named");
        return;
    }
    const bench::Options options = benchOptionsOf(flags);
    std::vector<bench::Report> reports;
    for (const std::string& name :
         std::ranges::count(flags.suites, "all") > 0 ? namesOf(bench::suites()) : flags.suites)
        reports.push_back({&bench::suiteNamed(name), options});
    bench::Meter meter(options);
    std::optional<OutputFile> csv;
    std::deque<OutputFile> charts;
    if (!flags.csv.empty()) csv.emplace(flags.csv);
    if (std::error_code ignored; !flags.charts.empty()) {
        std::filesystem::create_directory(flags.charts, ignored);
        for (const bench::Report& report : reports)
            charts.emplace_back(std::filesystem::path(flags.charts) / (report.suite->name + ".svg"));
    }

    catchInterrupts();
    bool measured = false;
    for (std::size_t number = 0; number < reports.size() && !interrupted(); ++number) {
        measureSuite(reports[number], meter, !flags.json);
        if (bench::linesOf(reports[number]).empty()) continue;
        measured = true;
        if (charts.empty()) continue;
        charts[number].write(bench::svgOf(reports[number]));
        charts[number].commit();
    }
    if (flags.json) std::fputs(bench::jsonOf(reports).c_str(), stdout);
    if (csv && measured) {
        csv->write(bench::csvOf(reports));
        csv->commit();
    }
    if (interrupted()) throw RunError("interrupted; the results are those measured until then");
    if (!measured) throw RunError("no case could be measured: " + reports[0].results.at(0).failure);
}

}  // namespace warren::cli
