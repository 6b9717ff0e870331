// The plan of a sweep, and its rows.
#include <atomic>
#include <set>

#include "core/text.h"
#include "experiments/heat_map.h"
#include "experiments/plans.h"
#include "support/colony.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

SweepTable sweepTable(const std::vector<std::pair<std::string, std::string>>& entries) {
    const ExperimentSpec spec{ExperimentKind::Sweep, "", "", entries};
    return {sweepOf(spec, checkModel(colony, "colony.warren")), spec};
}

std::vector<Row> sweptRows(const SweepTable& table, const ExecutionContext& execution = {}) {
    std::vector<Row> rows;
    table.perform({}, execution, [&](std::uint64_t, const Row* row) { rows.push_back(*row); });
    return table.sorted(rows);
}

Words sweptColumn(const SweepTable& table, const std::vector<Row>& rows, const std::string& heading) {
    Words cells;
    for (const Row& row : rows) cells.push_back(row.at(requireName("heading", heading, table.headings())));
    return cells;
}

Words valuesOfFactor(const std::string& name, const std::string& values) {
    const Factor factor(checkModel(colony, "colony.warren"), name, values);
    Words all;
    while (all.size() < factor.count()) all.push_back(factor.valueAt(all.size()));
    return all;
}

TEST(Sweep, RangesHoldExactlyTheNumbersThatOneWouldType) {
    EXPECT_THAT(valuesOfFactor("p", "0.1:0.3:0.1"), ElementsAre("0.1", "0.2", "0.3"));
    EXPECT_THAT(valuesOfFactor("p", "1:0.25:-0.35"), ElementsAre("1", "0.65", "0.3"));
    EXPECT_THAT(valuesOfFactor("p", "0:2e-9:1e-9"), ElementsAre("0", "1e-09", "2e-09"));
    EXPECT_THAT(valuesOfFactor("p", " 0.50, 1e-1"), ElementsAre("0.5", "0.1"));
    EXPECT_THAT(valuesOfFactor("life", "100:300:100"), ElementsAre("100", "200", "300"));
    EXPECT_THAT(valuesOfFactor("divisor", ""), ElementsAre("-1", "0", "1"));
    EXPECT_THAT(valuesOfFactor("fed", ""), ElementsAre("false", "true"));
    EXPECT_THAT(valuesOfFactor("rules.Cell", ""), ElementsAre("grow,roam", "roam,grow"));
    EXPECT_THAT(valuesOfFactor("rules.Cell", "roam/grow,roam"), ElementsAre("roam", "grow,roam"));
    EXPECT_EQ(valuesOfFactor("p", "0:1:0.001")[287], "0.287");
}

TEST(Sweep, EachRowIsTheRunThatItsLabelsDescribe) {
    const SweepTable table = sweepTable({{"vary", "fate=0.1:0.3:0.1"},
                                         {"vary", "order=two-phase,shuffle"},
                                         {"vary", "rules.Cell"},
                                         {"set", "cells=30"},
                                         {"seeds", "2"},
                                         {"steps", "4"},
                                         {"threads", "3"}});
    std::atomic<int> made = 0;
    const BackendMaker counting = [&](const auto& model, const Settings& settings) {
        ++made;
        return makeBackend(model, settings);
    };
    const std::vector<Row> rows = sweptRows(table, {nullptr, nullptr, counting});
    ASSERT_EQ(rows.size(), 24U);
    EXPECT_LE(made, 3);
    Trial alone(colony);
    for (const Row& row : rows) {
        alone.again({"fate=" + row[0], "order=" + row[1], "rules.Cell=" + row[2], "cells=" + row[3], "seed=" + row[4]});
        EXPECT_EQ(formatHash(alone.run(4).hash()), row[5]);
    }
}

TEST(Sweep, SummarisesFromAStepUntilItStops) {
    const SweepTable table =
        sweepTable({{"vary", "growth=1,2"}, {"steps", "9"}, {"from", "1"}, {"stop", "mass >= 80"}});
    const std::vector<Row> rows = sweptRows(table);
    EXPECT_THAT(sweptColumn(table, rows, "status"), ElementsAre("done", "stopped"));
    EXPECT_THAT(sweptColumn(table, rows, "steps"), ElementsAre("9", "3"));
    const std::map<std::string, double> of20To80 = {
        {"final", 80}, {"min", 20}, {"max", 80}, {"mean", 140 / 3.0}, {"sd", std::sqrt(8400 / 3.0 - 140 * 140 / 9.0)}};
    for (const auto& [kind, value] : of20To80) EXPECT_NEAR(table.reader("mass." + kind)(rows[1]), value, 1e-9) << kind;

    const SweepTable dying = sweepTable({{"vary", "life=3,20"}, {"steps", "9"}, {"stop", "extinction"}});
    EXPECT_THAT(sweptColumn(dying, sweptRows(dying), "steps"), ElementsAre("3", "9"));
    EXPECT_THAT(sweptColumn(dying, sweptRows(dying), "mass.final"), ElementsAre("", "10"));
}

TEST(Sweep, ARunThatFailsIsRecordedAndTheRestGoOn) {
    const SweepTable table = sweepTable({{"vary", "divisor"}, {"steps", "2"}, {"threads", "1"}});
    const std::vector<Row> rows = sweptRows(table);
    EXPECT_THAT(sweptColumn(table, rows, "status"), ElementsAre("done", "failed", "done"));
    EXPECT_THAT(table.failureOf(rows[1]), HasSubstr("colony.warren:13:"));
    EXPECT_EQ(sweptColumn(table, rows, "hash")[2], formatHash(Trial(colony).run(2).hash()));
}

TEST(Sweep, TenMillionRunsBeginAtOnceAndGiveEachPointARunBeforeAnyHasTwo) {
    const SweepTable table =
        sweepTable({{"vary", "growth=0.5,1,1.5"}, {"seeds", "3333334"}, {"steps", "2"}, {"threads", "1"}});
    Abandon abandon{false};
    std::vector<Row> rows;
    EXPECT_FALSE(table.perform({}, {&abandon}, [&](std::uint64_t done, const Row* row) {
        if (done <= 3) rows.push_back(*row);
        abandon = done >= 3;
    }));
    EXPECT_THAT(sweptColumn(table, rows, "growth"), ElementsAre("0.5", "1", "1.5"));
    EXPECT_THAT(sweptColumn(table, rows, "seed"), ElementsAre("1", "1", "1"));
}

TEST(Sweep, ALatinHypercubeUsesEachStratumOnce) {
    const Sweep sweep =
        sweepTable({{"vary", "growth=1:2"}, {"vary", "p"}, {"vary", "cells=1:4"}, {"latin", "40"}}).sweep();
    ASSERT_EQ(sweep.runs(), 40U);
    std::set<int> growths, chances;
    std::multiset<std::string> cells;
    int alike = 0;
    for (std::uint64_t number = 0; number < 40; ++number) {
        const Words values = sweep.pointAt(number).values;
        const auto growth = static_cast<int>(40 * (std::stod(values[0]) - 1)),
                   chance = static_cast<int>(40 * std::stod(values[1]));
        growths.insert(growth);
        chances.insert(chance);
        cells.insert(values[2]);
        alike += growth == chance ? 1 : 0;
    }
    EXPECT_EQ(std::tuple(growths.size(), chances.size(), *growths.rbegin(), cells.count("3")),
              std::tuple(40U, 40U, 39, 10U));
    EXPECT_LT(alike, 6);
}

TEST(Sweep, AHeatMapAveragesOverWhatItDoesNotShow) {
    const SweepTable table =
        sweepTable({{"vary", "growth=1,2"}, {"vary", "start_mass=1:3:1"}, {"vary", "fed"}, {"steps", "2"}});
    HeatMap map(table, "start_mass", "growth", "mass.final");
    map.update(sweptRows(table));
    EXPECT_THAT(map.across.labels, ElementsAre("1", "2", "3"));
    EXPECT_EQ(map.at(2, 1).mean(), (3 + 3 * 2 * 2) / 2.0);
    EXPECT_EQ(map.range().value().low, 1);
    EXPECT_EQ(heatMapsOf(table, {}).size(), 3U);
}

}  // namespace
}  // namespace warren::test
