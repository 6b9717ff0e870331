// Choosing, cells, changes to others, arrays, loops and draws, against formulas and brute force.
#include <fmt/format.h>

#include <cmath>

#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::AllOf;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

ON_EACH_BACKEND(Choices);

double shareOf(const Values& values, double wanted) {
    return static_cast<double>(std::ranges::count(values, wanted)) / static_cast<double>(values.size());
}

TEST_P(Choices, AreEvenOrFollowTheirWeights) {
    Trial trial(R"(world continuous (10, 10) walls
        agent Prize { var n = 0 }
        agent Seer {
          var even = 0; var weighed = 0; var near = 0; var top = 0; var tied = 0
          act {
            even = (random Prize).n; weighed = (random Prize p: p.n).n; near = (random Prize within 1.5).n
            top = (best Prize p where p.n < 3: p.n).n; tied = (best Prize p: div(p.n, 2)).n
          }
        }
        start { create 4 Prize { n = index; pos = (index, 0) }; create 6000 Seer })",
                on());
    trial.run(1);
    for (const double n : {0, 1, 2, 3}) {
        EXPECT_NEAR(shareOf(trial.field("Seer", "even"), n), 0.25, 0.025);
        EXPECT_NEAR(shareOf(trial.field("Seer", "weighed"), n), n / 6, n > 0 ? 0.025 : 0);
        EXPECT_NEAR(shareOf(trial.field("Seer", "near"), n), n < 2 ? 0.5 : 0, 0.025);
        EXPECT_NEAR(shareOf(trial.field("Seer", "tied"), n), n < 2 ? 0 : 0.5, 0.025);
    }
    EXPECT_THAT(trial.field("Seer", "top"), Each(2));
}

TEST_P(Choices, StatisticsAreThoseOfTheTextbook) {
    Trial trial(R"(world continuous (100, 100) wrap
        agent A { var x = 0.0 }
        start { create 4 A { x = index * index; pos = (97 + 2 * index, 10) } }
        plot median = median A a: a.x; plot sd = sd A a: a.x; plot gini = gini A a: a.x
        plot quartile = quantile(0.25) A a: a.x; plot across = cos(2 * pi * (centre A a).x / 100))",
                on({"precision=double"}));
    EXPECT_THAT(trial.plots(),
                ::testing::Pointwise(::testing::DoubleNear(1e-9), Values{2.5, 3.5, 60.0 / (2 * 4 * 14), 0.75, 1}));
}

TEST_P(Choices, DrawsHaveTheirMeansAndDeviations) {
    const std::vector<std::tuple<std::string, double, double>> known = {{"normal(3, 2)", 3, 2},
                                                                        {"exponential(4)", 4, 4},
                                                                        {"poisson(2.5)", 2.5, std::sqrt(2.5)},
                                                                        {"poisson(900)", 900, 30},
                                                                        {"binomial(10, 0.3)", 3, std::sqrt(2.1)},
                                                                        {"binomial(10000, 0.9)", 9000, 30},
                                                                        {"random(1, 6)", 3.5, std::sqrt(35.0 / 12)},
                                                                        {"random(-1.0, 2.0)", 0.5, std::sqrt(0.75)}};
    std::string fields, plots;
    for (std::size_t i = 0; i < known.size(); ++i) {
        fields += fmt::format("var x{0} = 0.0; act {{ x{0} = {1} }}\n", i, std::get<0>(known[i]));
        plots += fmt::format("plot mean{0} = mean A a: a.x{0}; plot sd{0} = sd A a: a.x{0}\n", i);
    }
    Trial trial("world lattice (2, 2) walls\nagent A {" + fields + "}\nstart { create 40000 A }\n" + plots, on());
    const Values found = trial.run(1).plots();
    for (std::size_t i = 0; i < known.size(); ++i) {
        const auto& [draw, mean, deviation] = known[i];
        EXPECT_NEAR(found[2 * i], mean, 4 * deviation / 200) << draw;
        EXPECT_NEAR(found[2 * i + 1], deviation, 0.03 * deviation) << draw;
    }
}

// Each count is binomial. If agents shared their draws, their counts would be nearly alike.
TEST_P(Choices, AgentsShareNoDrawsInSearchesLoopsOrArrays) {
    Trial trial(R"(world continuous (10, 10) wrap
        agent A {
          var near = 0; var ranged = 0; var looped = 0; var coin[64] = random(2)
          act {
            near = count A within 20 where chance(0.5); ranged = count i in 512 where chance(0.5)
            for i in 512 { looped += random(2) }
          }
        }
        start { create 513 A }
        plot near = sd A a: a.near; plot ranged = sd A a: a.ranged; plot looped = sd A a: a.looped
        plot scaled = sqrt(8) * (sd A a: sum i in 64: a.coin[i]))",
                on());
    EXPECT_THAT(trial.run(1).plots(), Each(::testing::DoubleNear(std::sqrt(512.0) / 2, 1.2)));
}

TEST_P(Choices, CellsAreSearchedLookedUpAndClaimed) {
    Trial trial(R"(world lattice (5, 5) walls
        grid height = pos.x * pos.x + 3 * pos.y
        grid bend = 0.0 { update = laplacian(height) }
        agent A {
          var around = 0; var here = 0; var won = false; var slope = (0.0, 0.0); var curve = 0.0
          see top = best cell c within 1.5: height[c]
          act { around = count cell c within 1.5; here = count A at pos; slope = gradient(height, pos); curve = bend[pos] }
          rule climb when step == 2 claim top { won = true; pos = top.pos }
        }
        start { create 3 A { pos = if index == 0 then (0, 0) else (2, 2) } })",
                on());
    EXPECT_THAT(trial.run(2).field("A", "around"), ElementsAre(4, 9, 9));
    EXPECT_THAT(trial.field("A", "here"), ElementsAre(1, 2, 2));
    EXPECT_THAT(trial.field("A", "curve"), ElementsAre(1 + 3, 2, 2));
    EXPECT_EQ(trial.field("A", "slope", 0)[1], 4);
    EXPECT_EQ(trial.field("A", "slope", 1)[1], 3);
    EXPECT_THAT(trial.run(1).field("A", "pos"), ::testing::UnorderedElementsAre(1, 2, 3));
}

// Each cell is read through an agent that stands on it, and the lengths are found again by relaxation.
TEST_P(Choices, PathLengthsAreTheShortestAndFollowTheWalls) {
    constexpr int side = 14;
    Trial trial(R"(param edge = walls
        world lattice (14, 14) edge
        grid wall = chance(0.3) { update = chance(0.3) }
        grid route = path_length(pos == (2, 3) or pos == (9, 12), not wall)
        agent A { var free = false; var far = 0; act { far = route[pos]; free = not wall[pos] or far == 0 } }
        start { create 14 * 14 A { pos = (index % 14, div(index, 14)) } })",
                on());
    for (const bool wraps : {false, true, false, true}) {
        const Values found = trial.set({wraps ? "edge=wrap" : "edge=walls"}).run(1).field("A", "far");
        const Values free = trial.field("A", "free");
        const auto cell = [](int x, int y) {
            const int number = (x + side) % side + (y + side) % side * side;
            return static_cast<std::size_t>(number);
        };
        const auto isFree = [&](int x, int y) {
            return (wraps || (std::min(x, y) >= 0 && std::max(x, y) < side)) && free[cell(x, y)] == 1;
        };
        Values far(free.size(), 1e9);
        far[cell(2, 3)] = far[cell(9, 12)] = 0;
        for (int round = 0; round < 60 * side * side * 9; ++round) {
            const int x = round / 9 % side, y = round / 9 / side % side, toX = x + round % 3 - 1,
                      toY = y + round / 3 % 3 - 1;
            if (isFree(x, y) && isFree(toX, toY) && isFree(x, toY) && isFree(toX, y))
                far[cell(x, y)] = std::min(far[cell(x, y)], far[cell(toX, toY)] + 1);
        }
        std::ranges::replace(far, 1e9, -1);
        EXPECT_EQ(found, far);
        EXPECT_GT(std::ranges::max(found), 4);
    }
}

TEST_P(Choices, AssignmentsToOthersComeAfterTheirOwnAndBeforeAdditions) {
    Trial trial(R"(world lattice (3, 3) walls
        grid mark = 0
        agent Bank { var sum = 0; act { sum = 5 } }
        agent A {
          var n = 0
          act { let bank = Bank[0]; bank.sum = 1000 * n; bank.sum += n; mark[pos] = 1000 * n; mark[pos] += n }
        }
        start { create 1 Bank; create 3 A { n = index + 1 } }
        plot mark = sum mark)",
                on());
    EXPECT_THAT(trial.run(1).field("Bank", "sum")[0], ::testing::AnyOf(1006, 2006, 3006));
    EXPECT_THAT(trial.plot("mark"), ::testing::AnyOf(1006, 2006, 3006));
}

TEST_P(Choices, NobodyIsInTwoPairs) {
    Trial trial(R"(world lattice (3, 3) walls
        agent A { var met = 0; see other = random A; rule meet pair other { met += 1; other.met += 1 } }
        start { create 500 A })",
                on());
    const Values met = trial.run(1).field("A", "met");
    EXPECT_THAT(met, Each(::testing::Le(1)));
    EXPECT_GT(shareOf(met, 1), 0.4);
}

TEST_P(Choices, EachTurnOfALoopHasItsOwnDrawsChildrenAndDeposits) {
    Trial trial(R"(world lattice (3, 3) walls
        grid heap = 0
        agent Child { var n = 0; var luck = 0.0 }
        agent A { act { for i in 1..100 { if i > 40 { break }; heap[pos] += i; spawn Child { n = i; luck = random(1.0) } } } }
        start { create 1 A }
        plot heap = sum heap; plot numbers = sum Child c: c.n; plot spread = sd Child c: c.luck)",
                on());
    EXPECT_THAT(trial.run(1).plots(), ElementsAre(820, 820, ::testing::DoubleNear(0.29, 0.08)));
}

TEST_P(Choices, ASearchInALoopUsesItsCounterAndPicksAfresh) {
    Trial trial(R"(param parties = 3 in 1..5
        world lattice (3, 3) walls
        var sizes[3] = 0
        agent Voter { var party = 0; var visits = 0 }
        agent Pollster {
          var leader = 0
          act {
            leader = best i in parties: count Voter v within 1 where v.party == i
            for i in 40 { let v = random Voter; v.visits += 1 }
          }
        }
        start { create 7 Voter { party = div(index + 2, 4) }; create 1 Pollster }
        every 1 { for i in 3 { sizes[i] = count Voter v where v.party == i } }
        plot visits = sum Voter v: v.visits; plot most = max Voter v: v.visits; plot digits = sum i in 3: sizes[i] * pow(10, i)
        plot share = most / visits)",
                on());
    EXPECT_THAT(trial.run(2).field("Pollster", "leader"), ElementsAre(1));
    EXPECT_EQ(trial.plot("visits"), 80);
    EXPECT_LT(trial.plot("share"), 0.35);
    EXPECT_NEAR(trial.plot("digits"), 142, 1e-9);
}

TEST_P(Choices, AFaultNamesItsLineAndKeepsTheLastGoodStep) {
    Trial trial(R"(param fault = 0
        world lattice (3, 3) walls
        agent A { var row[3] = 1; var n = 0; act { n += 1
          if fault == 1 { row[n] = 2 }
          if fault == 2 { row[0] = random i in 3: 2 - n }
          if fault == 3 { for i in (if n > 2 then 2000000000 else 1) { row[0] += 1 } }
        } }
        start { create 1 A })",
                on());
    const std::array causes = {"index", "weight", "turns"};
    for (std::size_t fault = 1; fault <= causes.size(); ++fault) {
        const std::uint64_t good = trial.again({"fault=" + std::to_string(fault)}).run(2).hash();
        EXPECT_THAT(failureOf<RunError>([&] { trial.run(1); }),
                    AllOf(HasSubstr(causes.at(fault - 1)), HasSubstr(fmt::format("warren:{}:", fault + 3))));
        EXPECT_EQ(trial.hash(), good);
    }
}

TEST_P(Choices, AChildSwapsTwoNeighbouringRulesOfItsParent) {
    Trial trial(R"(world lattice (3, 3) walls
        agent A { evolve rules 0.5; var chose = 0
          rule a { chose = 1 }; rule b { chose = 2 }; rule c { chose = 3 }
          act { if step == 0 { spawn A; die } } }
        start { create 4000 A })",
                on());
    EXPECT_NEAR(shareOf(trial.run(2).field("A", "rank_a"), 1), 0.25, 0.03);
    EXPECT_NEAR(shareOf(trial.field("A", "rank_c"), 1), 0.25, 0.03);
    EXPECT_EQ(shareOf(trial.field("A", "rank_c"), 0), 0);
    EXPECT_EQ(shareOf(trial.field("A", "chose"), 2), shareOf(trial.field("A", "rank_b"), 0));
}

}  // namespace
}  // namespace warren::test
