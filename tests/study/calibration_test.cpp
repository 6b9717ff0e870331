// The optimisers, their operators, and calibrations with known answers.
#include <set>

#include "core/text.h"
#include "experiments/calibration_result.h"
#include "experiments/plans.h"
#include "study/breeder.h"
#include "support/colony.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;

Values sharesSelected(Breeding::Selection selection, const Values& costs) {
    const Breeding breeding{selection};
    Breeder breeder(breeding, 1);
    Values shares(costs.size());
    for (int i = 0; i < 20'000; ++i) shares.at(breeder.selected(costs)) += 1 / 20'000.0;
    return shares;
}

TEST(Breeding, SelectsAsThePaperSays) {
    const auto near = [](const Values& expected) { return ::testing::Pointwise(DoubleNear(0.012), expected); };
    EXPECT_THAT(sharesSelected(Breeding::Selection::Rank, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}),
                near({0.35, 0.35, 0.2 / 3, 0.2 / 3, 0.2 / 3, 0.02, 0.02, 0.02, 0.02, 0.02}));
    EXPECT_THAT(sharesSelected(Breeding::Selection::Proportionate, {-6, -3, -1, INFINITY}), near({0.6, 0.3, 0.1, 0}));
    EXPECT_THAT(sharesSelected(Breeding::Selection::Proportionate, {1, 2, 4}), near({4 / 7.0, 2 / 7.0, 1 / 7.0}));
}

TEST(Breeding, MutatesEachGeneAtItsRateAndCrossesAtAFewPoints) {
    Breeding breeding;
    breeding.rules.rules = {{1}};
    Breeder breeder(breeding, 1);
    Values changed(2);
    std::set<int> cuts;
    for (int i = 0; i < 10'000; ++i) {
        const Genome mutant = breeder.mutated({0.5, 0.5});
        for (const std::size_t gene : {0U, 1U}) changed[gene] += mutant[gene] != 0.5 ? 1e-4 : 0;
        const Genome child = breeder.crossed(Genome(12, 0), Genome(12, 1));
        cuts.insert(
            std::inner_product(child.begin() + 1, child.end(), child.begin(), 0, std::plus(), std::not_equal_to()));
    }
    EXPECT_THAT(changed, ElementsAre(DoubleNear(0.2, 0.015), DoubleNear(0.1, 0.015)));
    EXPECT_THAT(cuts, ElementsAre(0, 1, 2, 3, 4));
}

TEST(Breeding, RulePreservingCrossoverKeepsRulesWholeAndDependentOnesTogether) {
    Breeding breeding;
    breeding.crossover = Breeding::Crossover::RulePreserving;
    breeding.rules = {{{0, 4}, {1, 5}, {2, 6}, {3, 7}}, 8, [](const Genome&) { return 4; }};
    const auto timesParted = [&] {
        Breeder breeder(breeding, 1);
        int parted = 0;
        for (int i = 0; i < 5000; ++i) {
            const Genome child = breeder.crossed(Genome(9, 1), Genome(9, 0));
            EXPECT_TRUE(std::equal(child.begin(), child.begin() + 4, child.begin() + 4) && child[8] == 0);
            parted += child[0] != child[2] ? 1 : 0;
        }
        return parted;
    };
    // One cut is among the two places between the rules, and the other among the three that are not.
    EXPECT_NEAR(timesParted(), 5000 * 2 * 0.4 * 0.6, 120);
    breeding.rules.depends = [](const Genome&, std::size_t rule, std::size_t other) { return rule == 2 && other == 0; };
    EXPECT_NEAR(timesParted(), 5000 * 2 * 0.4 * 0.6 / 4, 80);
}

class Calibrating : public ::testing::TestWithParam<std::string> {
protected:
    CalibrationResult search(std::vector<std::pair<std::string, std::string>> entries) {
        entries.insert(entries.begin(), {{"method", GetParam()}, {"repeats", "1"}});
        const Calibration plan =
            calibrationOf({ExperimentKind::Calibrate, "", "", entries}, checkModel(colony, "colony.warren"));
        CalibrationResult calibrationResult;
        Calibration::Observer observer;
        observer.improved = [&](const Calibration::Trial& trial, const Outcome&) { calibrationResult.best = trial; };
        observer.generationFinished = [&](const std::vector<Calibration::Trial>& generation) {
            calibrationResult.add(generation);
            trials_.insert(trials_.end(), generation.begin(), generation.end());
        };
        EXPECT_TRUE(plan.search({}, observer));
        EXPECT_EQ(calibrationResult.trials * plan.repeats, plan.runs());
        return calibrationResult;
    }

    // 25 × 1.1^step, at every other step.
    std::string growthTable(double stepsPerRow) {
        std::string text = "step;mass\n";
        for (int row = 0; row <= 10; ++row)
            text += std::to_string(2 * row) + ';' + std::to_string(25 * std::pow(1.1, stepsPerRow * row)) + '\n';
        return writeText(folder_ / "growth.csv", text);
    }

    std::vector<Calibration::Trial> trials_;
    ScratchFolder folder_;
};

TEST_P(Calibrating, StaysInRangeWhereTheBestIsAtItsEnd) {
    const CalibrationResult calibrationResult =
        search({{"vary", "p=0.5:1"}, {"vary", "divisor"}, {"maximise", "p"}, {"steps", "1"}});
    for (const Calibration::Trial& trial : trials_) {
        EXPECT_TRUE(trial.values[0] >= 0.5 && trial.values[0] <= 1) << trial.values[0];
        EXPECT_EQ(trial.failure.empty(), trial.values[1] != 0);
    }
    EXPECT_GT(calibrationResult.failed, 0U);
    EXPECT_GT(calibrationResult.best.value().score, 0.995);
}

TEST_P(Calibrating, RecoversTheParametersThatMadeASeries) {
    const CalibrationResult calibrationResult = search(
        {{"vary", "growth=0.8:1.3"}, {"vary", "start_mass=5:60"}, {"target", growthTable(2)}, {"generations", "60"}});
    EXPECT_THAT(calibrationResult.best.value().values, ElementsAre(DoubleNear(1.1, 0.01), DoubleNear(25, 2.5)));
}

TEST_P(Calibrating, FindsTheNumberOfStepsThatASeriesSpans) {
    for (const char* distance : {"absolute", "dtw"}) {
        const CalibrationResult calibrationResult = search({{"set", "growth=1.1"},
                                                            {"set", "start_mass=25"},
                                                            {"vary", "steps=5:50"},
                                                            {"target", growthTable(3)},
                                                            {"distance", distance},
                                                            {"generations", "8"}});
        EXPECT_EQ(calibrationResult.best.value().values[0], 30) << distance;
        EXPECT_LT(calibrationResult.best.value().score, 1e-3) << distance;
    }
}

TEST_P(Calibrating, AveragesItsRepeats) {
    search({{"vary", "fate"},
            {"set", "cells=50"},
            {"minimise", "cells"},
            {"summary", "sum"},
            {"from", "1"},
            {"steps", "2"},
            {"repeats", "3"},
            {"seed", "7"},
            {"generations", "1"}});
    Trial trial(colony, {"cells=50", "fate=" + std::to_string(trials_[0].values[0])});
    double sum = 0;
    for (const char* seed : {"seed=7", "seed=8", "seed=9"}) {
        sum += trial.again({seed}).run(1).plot("cells");
        sum += trial.run(1).plot("cells");
    }
    EXPECT_EQ(trials_[0].score, sum / 3);
}

INSTANTIATE_TEST_SUITE_P(By, Calibrating, ::testing::Values("pso", "ga"), [](const auto& info) { return info.param; });

}  // namespace
}  // namespace warren::test
