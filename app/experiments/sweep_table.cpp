#include "experiments/sweep_table.h"

#include <algorithm>
#include <utility>

#include "core/text.h"
#include "experiments/plans.h"
#include "experiments/presets.h"
#include "files/tables.h"

namespace warren {
namespace {

// After the seed.
constexpr std::size_t statusAfter = 2, stepsAfter = 3, plotsAfter = 4;
constexpr std::size_t summariesShown = Summary::Sum;

}  // namespace

SweepTable::SweepTable(Sweep sweep, const ExperimentSpec& spec) : sweep_(std::move(sweep)) {
    constexpr std::size_t mostDigests = 16;
    for (std::optional code = sweep_.protocol.model->text; code && digests_.size() < mostDigests;
         code = withoutLastPreset(*code))
        digests_.push_back(formatHash(sweep_.digest(*code)));
    const Row own = {"seed", "hash", "status", "steps", "failure", "setup"};
    const auto addName = [&](const std::string& name) {
        headings_.push_back(std::ranges::count(own, name) > 0 ? "param." + name : name);
    };
    for (const Factor& factor : sweep_.factors) addName(factor.name());
    const std::vector<std::string> set = spec.values("set");
    const Model& model = *sweep_.protocol.model;
    for (std::size_t number = 0; number < model.parameters.size(); ++number) {
        const Parameter& parameter = model.parameters[number];
        if (std::ranges::none_of(
                set, [&](const std::string& entry) { return nameAndValues(entry).first == parameter.name; }))
            continue;
        addName(parameter.name);
        fixed_.push_back(formatValue(parameter, sweep_.protocol.settings.parameters[number]));
    }
    headings_.insert(headings_.end(), own.begin(), own.begin() + plotsAfter);
    for (const Plot& plot : model.plots)
        for (std::size_t kind = 0; kind < summariesShown; ++kind)
            headings_.push_back(plot.name + '.' + Summary::names[kind]);
    headings_.insert(headings_.end(), own.begin() + plotsAfter, own.end());
}

bool SweepTable::owns(const Row& row) const { return std::ranges::count(digests_, row.back()) > 0; }

Row SweepTable::keyOf(const Sweep::Point& point) const {
    Row key = point.values;
    key.insert(key.end(), fixed_.begin(), fixed_.end());
    key.push_back(std::to_string(point.seed));
    return key;
}

Row SweepTable::rowOf(const Sweep::Point& point, const Outcome& outcome) const {
    const bool failed = !outcome.failure.empty();
    Row row = keyOf(point);
    row.insert(row.end(), {failed ? "" : formatHash(outcome.hash),
                           failed            ? "failed"
                           : outcome.stopped ? "stopped"
                                             : "done",
                           std::to_string(outcome.steps)});
    for (const Summary& summary : outcome.summaries)
        for (const double value : std::span(summary.values).first(summariesShown))
            row.push_back(std::isfinite(value) ? formatReal(value) : "");
    row.resize(headings_.size() - 2);
    row.insert(row.end(), {outcome.failure, digest()});
    return row;
}

std::vector<std::string> SweepTable::results() const {
    Row names(&headings_[seedColumn() + plotsAfter], &headings_[headings_.size() - 2]);
    names.insert(sweep_.protocol.stop.empty() ? names.end() : names.begin(), {"steps", "stopped"});
    names.emplace_back("failed");
    return names;
}

std::function<double(const Row&)> SweepTable::reader(const std::string& result) const {
    requireName("result", result, results());
    const std::size_t status = seedColumn() + statusAfter;
    if (result == "stopped" || result == "failed") return [=](const Row& row) { return row[status] == result ? 1 : 0; };
    const auto column = static_cast<std::size_t>(std::ranges::find(headings_, result) - headings_.begin());
    return [=](const Row& row) { return row[status] == "failed" ? NAN : parseReal(row[column]).value_or(NAN); };
}

Run SweepTable::runOf(const Row& row) const {
    const std::optional<std::uint64_t> seed = parseUnsigned(row[seedColumn()]);
    if (!seed) throw InputError("'" + row[seedColumn()] + "' is not a seed");
    Run run = sweep_.runAt({{row.data(), &row[sweep_.factors.size()]}, *seed});
    run.steps = static_cast<std::int32_t>(parseUnsigned(row[seedColumn() + stepsAfter]).value_or(0));
    return run;
}

std::multimap<Row, std::size_t> SweepTable::byKey(const std::vector<Row>& rows) const {
    std::multimap<Row, std::size_t> places;
    for (const Row& row : rows) places.emplace(Row(row.data(), &row[seedColumn() + 1]), places.size());
    return places;
}

bool SweepTable::perform(const std::vector<Row>& earlier, const ExecutionContext& execution,
                         const std::function<void(std::uint64_t, const Row*)>& progress) const {
    std::multimap<Row, std::size_t> known = byKey(earlier);
    const std::uint64_t runs = sweep_.runs();
    std::uint64_t number = 0, done = 0;
    const auto next = [&]() -> std::optional<WorkerPool::Task> {
        for (; number < runs; ++number) {
            const Sweep::Point point = sweep_.pointAt(number);
            const auto found = known.find(keyOf(point));
            if (found == known.end()) return WorkerPool::Task(number++, sweep_.runAt(point));
            known.erase(found);
            progress(++done, nullptr);
        }
        return std::nullopt;
    };
    return RunPool(sweep_.protocol, runs, execution).perform(next, [&](const WorkerPool::Result& result) {
        const Row row = rowOf(sweep_.pointAt(result.first), result.second);
        progress(++done, &row);
    });
}

std::vector<std::optional<std::size_t>> SweepTable::placesOfRuns(const std::vector<Row>& rows) const {
    std::multimap<Row, std::size_t> left = byKey(rows);
    std::vector<std::optional<std::size_t>> places(sweep_.runs());
    for (std::size_t number = 0; number < places.size() && !left.empty(); ++number) {
        const auto found = left.find(keyOf(sweep_.pointAt(number)));
        if (found == left.end()) continue;
        places[number] = found->second;
        left.erase(found);
    }
    return places;
}

std::vector<double> SweepTable::valuesOf(const std::string& result, const std::vector<Row>& rows) const {
    const std::function<double(const Row&)> read = reader(result);
    std::vector<double> values;
    for (const std::optional<std::size_t> place : placesOfRuns(rows))
        values.push_back(place ? read(rows[*place]) : NAN);
    return values;
}

std::vector<Row> SweepTable::sorted(std::vector<Row> rows) const {
    std::vector<Row> ordered;
    for (const std::optional<std::size_t> place : placesOfRuns(rows))
        if (place) ordered.push_back(std::exchange(rows[*place], {}));
    for (Row& row : rows)
        if (!row.empty()) ordered.push_back(std::move(row));
    return ordered;
}

std::string csvLine(const Row& row) {
    Row cells;
    for (const std::string& cell : row) cells.push_back(parseReal(cell) ? cell : textCell(cell));
    return join(cells, ",") + '\n';
}

}  // namespace warren
