// warren-cli abstract
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/terminal.h"
#include "files/flag_text.h"
#include "files/tables.h"
#include "study/abstraction/approximate_run.h"
#include "study/abstraction/comparison.h"

namespace warren::cli {
namespace {

double shareOf(const std::string& text, const char* flag, bool mayBeZero) {
    const std::optional<double> share = parseReal(text);
    if (!share || *share < 0 || *share > 1 || (*share == 0 && !mayBeZero))
        throw InputError(
            fmt::format("{} must be a number {} 0 and at most 1, not '{}'", flag, mayBeZero ? "from" : "above", text));
    return *share;
}

AbstractionOptions abstractionOf(const AbstractOptions& flags) {
    using Options = AbstractionOptions;
    Options options;
    options.method = static_cast<Options::Method>(
        requireName("method", flags.method, {Options::methodNames.begin(), Options::methodNames.end()}));
    const bool somo = options.method == Options::Method::Somo;
    const auto given = [&](const std::string& text, const char* flag, bool serves) {
        if (!text.empty() && !serves) throw InputError(fmt::format("{} is not for --method {}", flag, flags.method));
        return !text.empty();
    };
    if (!flags.start.empty()) options.start = smallNumber(flags.start, "--start");
    if (!flags.interval.empty())
        options.interval = smallNumber(flags.interval, "--interval", Options::longestInterval, 2);
    if (given(flags.clusters, "--clusters", somo))
        options.clusters = smallNumber(flags.clusters, "--clusters", Options::mostClusters, 1);
    if (given(flags.threshold, "--threshold", somo)) options.threshold = shareOf(flags.threshold, "--threshold", true);
    if (given(flags.correlation, "--correlation", !somo))
        options.correlation = shareOf(flags.correlation, "--correlation", false);
    if (given(flags.tolerance, "--tolerance", !somo))
        options.tolerance = shareOf(flags.tolerance, "--tolerance", false);
    return options;
}

void requireOnlySettings(const RunPlan& plan) {
    for (const LogEntry& entry : plan.saved ? std::span(plan.saved->capture.record.log) : std::span<const LogEntry>())
        if (entry.step > plan.first && entry.step <= plan.last && std::ranges::any_of(entry.edits, changesResult))
            throw InputError(fmt::format(
                "only the exact run can repeat the saved edit at step {}, so it cannot go with --alone", entry.step));
    for (const auto& [step, changes] : plan.changes)
        for (const Change& change : changes)
            if (const auto* edits = std::get_if<Edits>(&change);
                edits == nullptr || std::ranges::any_of(*edits, changesState))
                throw InputError(fmt::format(
                    "the edit at step {} changes agents or the model, which starts the approximate run again from the "
                    "exact one, so it cannot go with --alone",
                    step));
}

// The two runs, side by side.
class Pairing {
public:
    Pairing(RunPlan& plan, const AbstractionOptions& options, bool alone)
        : plan_(plan),
          exact_(begin(plan, true)),
          approximate_(options),
          alone_(alone),
          before_(exact_.timeline().secondsStepping()) {
        approximate_.follow(exact_.simulation());
    }

    void play() {
        Simulation& simulation = exact_.simulation();
        ProgressLine progress;
        for (std::int32_t step = plan_.first;; ++step) {
            edit(step);
            if (step == plan_.last) return;
            if (progress.isDue()) progress.show(fmt::format("step {} of {}", step, plan_.last));
            if (!alone_ && !exact_.step(interrupted())) throw RunError("interrupted");
            const std::optional<Measures> made =
                alone_ ? approximate_.step(interrupted()) : approximate_.stepAfter(simulation, interrupted());
            if (!made) throw RunError("interrupted");
            measures_.set(static_cast<std::size_t>(made->step), made->names, made->values);
        }
    }

    void writeRows(const std::function<void(const std::string&)>& write) const {
        const Series table = alone_ ? measures_ : comparison();
        std::vector<std::string> headings = table.names;
        headings.insert(headings.begin(), "step");
        write(headingRow(headings));
        for (auto step = static_cast<std::size_t>(plan_.first) + 1; step < table.samples; ++step) {
            std::vector<double> row;
            row.reserve(table.columns.size());
            for (const std::vector<double>& column : table.columns) row.push_back(column[step]);
            write(seriesRow(static_cast<double>(step), row));
        }
    }

    nlohmann::ordered_json summary() {
        const Approximation learned = approximate_.approximation();
        const Snapshot end = approximate_.snapshot();
        nlohmann::ordered_json json = {{"method", learned.method},
                                       {"step", end.steps},
                                       {"status", learned.status},
                                       {"formed", approximate_.progress().formed},
                                       {"dissolved", approximate_.progress().dissolved},
                                       {"hash", formatHash(hashOf(end.state))},
                                       {"situations", total("situations")},
                                       {"seconds", approximate_.secondsStepping()}};
        if (!alone_) {
            json.update({{"exact_hash", formatHash(exact_.simulation().hash())},
                         {"exact_situations", total("exact_situations")},
                         {"exact_seconds", exact_.timeline().secondsStepping() - before_},
                         {"errors", largestErrors()}});
        }
        json["hierarchy"] = treeOf(learned.hierarchy);
        return json;
    }

private:
    void edit(std::int32_t step) {
        if (!alone_) {
            exact_.makeDueChanges();
            approximate_.follow(exact_.simulation());
        } else if (const auto due = plan_.changes.find(step); due != plan_.changes.end()) {
            for (const Change& change : due->second) approximate_.apply(std::get<Edits>(change));
        }
    }

    std::uint64_t total(std::string_view name) const {
        return static_cast<std::uint64_t>(totalOf(measures_.column(name)));
    }

    Series comparison() const {
        return compared(measures_, exact_.timeline().record().series, markersOf(exact_.timeline().record().log));
    }

    nlohmann::ordered_json largestErrors() const {
        auto errors = nlohmann::ordered_json::object();
        const Series table = comparison(), &exact = exact_.timeline().record().series;
        for (const std::string& plot : exact.names)
            errors[plot] = std::fmax(0, largestOf(errorsOf(table.column(plot + "_approximate"), exact.column(plot))));
        return errors;
    }

    static nlohmann::ordered_json treeOf(const std::vector<Approximation::Node>& nodes) {
        auto list = nlohmann::ordered_json::array();
        for (const Approximation::Node& node : nodes) {
            list.push_back({{"name", node.name}});
            if (!node.confidence) continue;
            list.back().update({{"description", node.description},
                                {"agents", node.agents},
                                {"confidence", *node.confidence},
                                {"parts", treeOf(node.parts)}});
        }
        return list;
    }

    const RunPlan& plan_;
    OpenRun exact_;
    ApproximateRun approximate_;
    Series measures_;
    bool alone_;
    double before_;  // the seconds that it took to reach the first step
};

std::string treeText(const nlohmann::ordered_json& nodes, std::size_t depth = 1) {
    std::string text;
    for (const auto& node : nodes) {
        text += std::string(2 * depth, ' ') + node["name"].get<std::string>();
        if (node.contains("parts"))
            text += fmt::format(" ({} agents, confidence {:.0f}%). {}\n{}", node["agents"].get<std::size_t>(),
                                100 * node["confidence"].get<double>(), node["description"].get<std::string>(),
                                treeText(node["parts"], depth + 1));
        else
            text += '\n';
    }
    return text;
}

std::string summaryText(const nlohmann::ordered_json& json) {
    const auto word = [&](const char* key) { return json[key].get<std::string>(); };
    const auto effort = [&](const char* title, const std::string& prefix) {
        return fmt::format("{} {} situations in {:.3f} s\n", title, json[prefix + "situations"].get<std::uint64_t>(),
                           json[prefix + "seconds"].get<double>());
    };
    std::string text = fmt::format("Approximate run by {}, to step {}. {}\n{}", word("method"), json["step"].get<int>(),
                                   word("status"), treeText(json["hierarchy"]));
    text += effort("With the observers:", "");
    if (!json.contains("errors")) return text;
    text += effort("The exact run:     ", "exact_");
    if (json["formed"] == 0 && word("hash") == word("exact_hash"))
        return text + fmt::format("Both runs have the hash {}.\n", word("hash"));
    for (const auto& [plot, error] : json["errors"].items())
        text += fmt::format("Largest error in {}: {:.2g}% of its range\n", plot, 100 * error.get<double>());
    return text;
}

}  // namespace

void abstract(const AbstractOptions& flags) {
    const AbstractionOptions options = abstractionOf(flags);
    RunPlan plan(flags.run, tell);
    if (flags.alone) requireOnlySettings(plan);
    requireUnread({flags.out}, {flags.run.model});
    requireUnread({flags.out}, filesLoadedBy(flags.run));
    std::optional<OutputFile> file;
    if (!flags.out.empty()) file.emplace(flags.out);
    catchInterrupts();
    Pairing runs(plan, options, flags.alone);
    std::string failure;
    try {
        runs.play();
    } catch (const std::runtime_error& error) {
        failure = error.what();
    }
    const bool printsRows = !file && !flags.run.json;
    if (printsRows) runs.writeRows([](const std::string& row) { fmt::print("{}", row); });
    if (file) {
        runs.writeRows([&](const std::string& row) { file->write(row); });
        file->commit();
    }
    if (!failure.empty()) throw RunError(failure + (file || printsRows ? "\nThe rows are written up to there." : ""));
    const nlohmann::ordered_json summary = runs.summary();
    fmt::print(printsRows ? stderr : stdout, "{}", flags.run.json ? summary.dump() + '\n' : summaryText(summary));
}

}  // namespace warren::cli
