// What rules, contests, births, moves and faults do.
#include <cmath>
#include <numbers>
#include <set>

#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::AllOf;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;

ON_EACH_BACKEND(Behaviour);

constexpr const char* meadow = R"(
param lifetime = 99
world lattice (20, 20) walls
agent Hare {
  var age = 0
  var mark = 7
  see hawk = nearest Hawk within 10
  act { age += 1 }
  rule breed  when age == 0 { step_towards((19, 19)); spawn Hare { mark = 100 * parent.age + parent.pos.x } }
  rule flee   when hawk     { step_away(hawk) }
  rule wander               { step_randomly() }
  act { if age >= lifetime { die } }
}
agent Hawk {
  var fed = 0
  var idle = 0
  var tried = 0
  rule eat   take nearest Hare within 1.5 { fed += 1 }
  rule duel  take nearest Hawk within 0   { fed += 10 }
  rule rest                               { idle += 1 }
  act { tried += 1 }
}
plot hares = count Hare
)";

TEST_P(Behaviour, AChildStartsWhereItsParentDidAndReadsItsParentAsItIsNow) {
    Trial trial(meadow, on());
    trial.place("Hare", {{5}, {5}}).run(1);
    EXPECT_THAT(trial.field("Hare", "pos"), ElementsAre(6, 5));
    EXPECT_THAT(trial.field("Hare", "age"), ElementsAre(1, 0));
    EXPECT_THAT(trial.field("Hare", "mark"), ElementsAre(7, 106));
}

TEST_P(Behaviour, OnlyTheFirstEnabledRuleThatAppliesRuns) {
    Trial trial(meadow, on({"rules.Hare=flee,breed"}));
    trial.place("Hare", {{5, 8, 19}, {5, 3, 19}}).place("Hawk", {{2}, {4}}).run(1);
    // Away along (3, 1) and (6, -1), rounded; the third sees no hawk and breeds against the wall.
    EXPECT_THAT(trial.field("Hare", "pos", 0), ElementsAre(6, 9, 19, 19));
    EXPECT_THAT(trial.field("Hare", "pos", 1), ElementsAre(5, 3, 19, 19));
    EXPECT_THAT(trial.frame().report.fired[0], ElementsAre(1, 2, 0));
    EXPECT_THAT(trial.set({"rules.Hare="}).run(1).field("Hare", "pos"), ElementsAre(6, 9, 19, 19));
}

TEST_P(Behaviour, AContestHasOneFairWinnerAndTheTakenLeaveNoChild) {
    Trial trial(meadow, on());
    double firstWins = 0;
    constexpr int seeds = 200;
    for (int seed = 0; seed < seeds; ++seed) {
        trial.again({"seed=" + std::to_string(seed)}).place("Hare", {{5}, {5}}).place("Hawk", {{4, 6}, {5, 5}}).run(1);
        ASSERT_EQ(trial.counts()[0], 0U);
        ASSERT_THAT(trial.field("Hawk", "fed"), UnorderedElementsAre(0, 1));
        ASSERT_THAT(trial.field("Hawk", "idle"), Each(0));
        ASSERT_THAT(trial.field("Hawk", "tried"), Each(1));
        firstWins += trial.field("Hawk", "fed")[0];
    }
    EXPECT_NEAR(firstWins, seeds / 2.0, 4 * std::sqrt(seeds / 4.0));
}

TEST_P(Behaviour, TheClaimsOfTheTakenStand) {
    Trial trial(meadow, on());
    EXPECT_EQ(trial.place("Hawk", {{4, 4}, {5, 5}}).run(1).counts()[1], 0U);
}

TEST_P(Behaviour, TiesAndRandomStepsFavourNoDirection) {
    Trial trial(meadow, on({"rules.Hare=flee,wander", "rules.Hawk=rest"}));
    const auto expectEven = [&](std::size_t cells) {
        trial.place("Hare", {Values(4000, 10), Values(4000, 10)}).run(1);
        const Values x = trial.field("Hare", "pos", 0), y = trial.field("Hare", "pos", 1);
        std::map<std::pair<double, double>, double> landed;
        for (std::size_t i = 0; i < x.size(); ++i) landed[{x[i], y[i]}] += 1;
        EXPECT_EQ(landed.size(), cells);
        EXPECT_FALSE(landed.contains({10, 10}));
        for (const auto& [cell, count] : landed) EXPECT_NEAR(count, 4000.0 / static_cast<double>(cells), 120);
    };
    expectEven(8);
    trial.place("Hawk", {{9, 11, 10, 10}, {10, 10, 9, 11}});
    expectEven(4);
    trial.place("Hawk", {{10}, {10}});
    expectEven(8);
}

TEST_P(Behaviour, AnEmptyWorldGoesOn) {
    Trial trial(meadow, on({"lifetime=1", "rules.Hare=wander"}));
    trial.place("Hare", {{1, 2, 3, 4}, {1, 2, 3, 4}}).run(1);
    EXPECT_THAT(trial.frame().report.fired[0], ElementsAre(0, 0, 4));
    EXPECT_EQ(trial.run(3).plot("hares"), 0);
    EXPECT_EQ(trial.frame().layers[0].count, 0U);
}

TEST_P(Behaviour, TheAgentLimitStopsTheRunAtTheLastGoodStep) {
    Trial trial(meadow, on());
    Settings tight = trial.settings();
    tight.agentLimit = 5;
    trial.restart(trial.model(), tight);
    const std::uint64_t before = trial.place("Hare", {{1, 2}, {1, 2}}).run(1).hash();
    EXPECT_THAT(failureOf<RunError>([&] { trial.run(1); }),
                AllOf(HasSubstr("test.warren:9"), HasSubstr("6 of Hare"), HasSubstr("limit of 5")));
    EXPECT_EQ(trial.hash(), before);
}

constexpr const char* sums = R"(
param trouble = 0
param divisor = 0
param big = 16777217
world continuous (10, 10) walls
agent Cell {
  var n = 0
  var value = 0.0
  var wrapped = 2147483647
  var precise = 0
  var curves = (0.0, 0.0, 0.0, 0.0)
  var drawn = (0.0, 0.0)
  see nobody = nearest Cell within -1
  act {
    n += 1
    wrapped += n
    precise = floor(big * 1.0 - 16777216)
    curves = (sin(n) + cos(n), exp(n) + log(n + 1), pow(n + 1, 2.5), atan2(n, -n) + (-7 % 3) + (n - 8) % 3)
    drawn = random_direction()
    pos = (pos.y, pos.x)
    if trouble == 1 { value = (2 - n) / (2 - n) }
    if trouble == 2 { value = 1 / divisor }
    if trouble == 3 { value = n * 1e30 * 1e30 }
    if trouble == 4 { n = nobody.n }
    if trouble == 5 { value = sum Cell c within 20: 1 / (c.n - n) }
    if trouble == 6 { value = sqrt(-n) }
  }
}
start {
  let shared = random(1.0)
  create 50 Cell { pos = (index / 10, 9); value = shared }
}
)";

TEST_P(Behaviour, ArithmeticIsAsDefined) {
    Trial trial(sums, on());
    const Values shared = trial.field("Cell", "value");
    EXPECT_THAT(shared, Each(shared[0]));
    trial.run(1);
    EXPECT_THAT(trial.field("Cell", "wrapped"), Each(INT32_MIN));
    EXPECT_THAT(trial.field("Cell", "precise"), Each(1));  // parameters alone are worked out in double precision
    EXPECT_THAT(trial.field("Cell", "pos"), Each(9));
    EXPECT_EQ(trial.field("Cell", "pos", 1)[25], 2.5);
    const Values expected = {std::sin(1) + std::cos(1), std::exp(1) + std::log(2), std::pow(2, 2.5),
                             0.75 * std::numbers::pi + 4};
    for (std::size_t i = 0; i < 4; ++i) EXPECT_NEAR(trial.field("Cell", "curves", i)[0], expected[i], 2e-6);
    const Values x = trial.field("Cell", "drawn", 0), y = trial.field("Cell", "drawn", 1);
    EXPECT_EQ(std::set(x.begin(), x.end()).size(), x.size());
    for (std::size_t i = 0; i < x.size(); ++i) EXPECT_NEAR(std::hypot(x[i], y[i]), 1, 1e-6);
    EXPECT_EQ(trial.run(20).hash(), Trial(sums).run(21).hash());
}

TEST_P(Behaviour, AFaultStopsTheRunAtTheLastGoodStepAndNamesItsPlace) {
    const Words expected = {":21:39: error: division by zero in Cell.value, in step 2",
                            ":22:33: error: division by zero in Cell.value",
                            ":23:23: error: a value that is not a finite number in Cell.value",
                            ":24:34: error: reading from nobody in Cell.n",
                            ":25:55: error: division by zero in Cell",
                            ":26:31: error: the square root of a negative number in Cell.value"};
    Trial trial(sums, on());
    for (std::size_t i = 0; i < expected.size(); ++i) {
        const std::uint64_t before = trial.again({"trouble=0"}).run(1).set({"trouble=" + std::to_string(i + 1)}).hash();
        EXPECT_THAT(failureOf<RunError>([&] { trial.run(1); }), HasSubstr(expected[i]));
        EXPECT_EQ(trial.hash(), before);
        EXPECT_EQ(trial.set({"trouble=0"}).run(1).steps(), 2);
    }
}

}  // namespace
}  // namespace warren::test
