// What `see` gives, against sums written out here.
#include <cmath>
#include <random>

#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;

ON_EACH_BACKEND(Searches);

constexpr const char* watchers = R"(
param width = 100.0
param height = 100.0
param radius = 5.0
param drift = 0.0
param unit = 1.0
world continuous (width, height) wrap
agent Dot {
  var weight = random(10)
  var near = 0
  var heavier = 0
  var weights = 0
  var pull = (0.0, 0.0)
  var away = 0.0
  var least = 0.0
  var most = 0
  var gap = -1.0
  var heavy_gap = -1.0
  var company = false
  see closest = nearest Dot within radius
  see heavy = nearest Dot d within radius where d.weight >= 5
  act {
    near = count Dot within radius
    heavier = count Dot d within radius where d.weight > weight
    weights = sum Dot d within radius: d.weight
    pull = sum Dot d within radius: unit * d.offset
    away = mean Dot d within radius: if d.distance > 0 then 1 / d.distance else d.direction.x
    least = min Dot d within radius: d.offset.y
    most = max Dot d within radius: d.weight
    company = any Dot within radius * weight / 10
    if closest { gap = closest.distance }
    if heavy { heavy_gap = length(heavy.offset) }
    pos += (drift, 0)
  }
}
plot heavy = count Dot d where d.weight >= 5
plot weight = sum Dot d: d.weight
plot middle = mean Dot d: d.pos.x
plot lowest = min Dot d: -d.pos.y
plot ratio = count Dot / count Dot d where d.weight > 99
)";

struct Sight {
    double near = 0, heavier = 0, weights = 0, pull = 0, away = 0, least = INFINITY, most = 0, gap = INFINITY,
           heavyGap = INFINITY;
};

Sight sightOf(std::size_t me, const Values& x, const Values& y, const Values& weight, double radius) {
    Sight sight;
    for (std::size_t other = 0; other < x.size(); ++other) {
        const double dx = std::remainder(x[other] - x[me], 100), dy = std::remainder(y[other] - y[me], 100);
        const double distance = std::hypot(dx, dy);
        if (other == me || distance > radius) continue;
        sight.near += 1;
        sight.heavier += weight[other] > weight[me] ? 1 : 0;
        sight.weights += weight[other];
        sight.pull += dx;
        sight.away += distance > 0 ? 1 / distance : 0;
        sight.least = std::min(sight.least, dy);
        sight.most = std::max(sight.most, weight[other]);
        sight.gap = std::min(sight.gap, distance);
        if (weight[other] >= 5) sight.heavyGap = std::min(sight.heavyGap, distance);
    }
    return sight;
}

TEST_P(Searches, MatchBruteForce) {
    std::mt19937 source(3);
    Values x(300), y(300);
    for (Values* axis : {&x, &y})
        for (double& value : *axis) value = static_cast<double>(source() % 400) / 4;  // exact in any precision
    x[1] = x[0];
    y[1] = y[0];
    Trial trial(watchers, on({"radius=7"}), Compiling::Optimised);
    for (const char* structure : {"structure=grid", "structure=all-pairs", "structure=kd-tree"}) {
        trial.set({structure}).place("Dot", {x, y}).run(1);
        std::map<std::string, Values> found;
        for (const Field& field : trial.model()->agents[0].fields) found[field.name] = trial.field("Dot", field.name);
        for (std::size_t me = 0; me < x.size(); ++me) {
            const Sight sight = sightOf(me, x, y, found["weight"], 7);
            const std::map<std::string, double> expected = {
                {"near", sight.near},
                {"heavier", sight.heavier},
                {"weights", sight.weights},
                {"pull", sight.pull},
                {"away", sight.near > 0 ? sight.away / sight.near : 0},
                {"least", sight.near > 0 ? sight.least : 0},
                {"most", sight.most},
                {"gap", std::isinf(sight.gap) ? -1 : sight.gap},
                {"heavy_gap", std::isinf(sight.heavyGap) ? -1 : sight.heavyGap},
                {"company", sight.gap <= static_cast<float>(7 * found["weight"][me] / 10) ? 1 : 0}};
            for (const auto& [name, value] : expected)
                ASSERT_NEAR(found[name][me], value, 1e-5) << name << " of " << me;
        }
        EXPECT_EQ(trial.plot("heavy"),
                  static_cast<double>(std::ranges::count_if(found["weight"], [](double w) { return w >= 5; })));
        EXPECT_EQ(trial.plot("weight"), std::reduce(found["weight"].begin(), found["weight"].end()));
        EXPECT_DOUBLE_EQ(trial.plot("middle"), std::reduce(x.begin(), x.end()) / 300);
        EXPECT_EQ(trial.plot("lowest"), -std::ranges::max(y));
        EXPECT_TRUE(std::isnan(trial.plot("ratio")));
    }
}

void expectSeamsHold(Trial& trial) {
    trial.again({"width=100", "height=100", "radius=5", "drift=0"});
    EXPECT_THAT(trial.place("Dot", {{52, 48, 98, 1}, {5, 5, 50, 50}}).run(1).field("Dot", "pull"),
                ElementsAre(-4, 4, 3, -3));
    for (const char* radius : {"radius=8", "radius=100"})
        EXPECT_THAT(trial.again({"width=10", "height=10", radius})
                        .place("Dot", {{1, 4, 9}, {1, 2, 9}})
                        .run(1)
                        .field("Dot", "near"),
                    Each(2));
    EXPECT_THAT(trial.again({"width=105", "radius=10"}).place("Dot", {{99, 2}, {5, 5}}).run(1).field("Dot", "near"),
                Each(1));

    trial.again({"width=8", "radius=1", "drift=1"}).place("Dot", {{7, 0}, {5, 5}}).run(1);
    EXPECT_THAT(trial.field("Dot", "pos"), ElementsAre(0, 1));
    EXPECT_THAT(trial.run(1).field("Dot", "near"), Each(1));
    const double x = trial.again({"width=1", "drift=-1e-17"}).place("Dot", {{0}, {0.5}}).run(1).field("Dot", "pos")[0];
    EXPECT_TRUE(x >= 0 && x < 1) << x;
}

TEST_P(Searches, HoldAtTheSeamsOfATorus) {
    Trial trial(watchers, on());
    EXPECT_GE(trial.onEachStructure([&] { expectSeamsHold(trial); }), 5);
}

TEST_P(Searches, WorkInFourDimensionsWithARadiusForEach) {
    Trial trial(R"(param edge = wrap
        world continuous (8, 8, 8, 8) edge
        agent Dot { var near = 0; act { near = count Dot within (1, 3, 0.5, 2) } }
        start { create 400 Dot { pos = random_position() } })",
                on({"precision=double"}));
    for (const bool wrap : {true, false}) {
        std::array<Values, 4> axes;
        for (std::size_t axis = 0; axis < 4; ++axis) axes[axis] = trial.field("Dot", "pos", axis);
        Values expected(400, -1);
        for (std::size_t pair = 0; pair < 160'000; ++pair) {
            bool near = true;
            for (std::size_t axis = 0; axis < 4; ++axis) {
                const double offset = axes[axis][pair / 400] - axes[axis][pair % 400];
                near =
                    near && std::abs(wrap ? std::remainder(offset, 8) : offset) <= std::array{1.0, 3.0, 0.5, 2.0}[axis];
            }
            expected[pair / 400] += near ? 1 : 0;
        }
        trial.set({wrap ? "edge=wrap" : "edge=walls"}).onEachStructure([&] {
            EXPECT_EQ(trial.run(1).field("Dot", "near"), expected);
        });
    }
}

TEST_P(Searches, SumsKeepTinyAndHugeTerms) {
    Trial trial(watchers, on());
    for (const char* unit : {"1e-20", "1e20"}) {
        trial.again({std::string("unit=") + unit}).place("Dot", {{10, 11, 13}, {5, 5, 5}}).run(1);
        EXPECT_NEAR(trial.field("Dot", "pull")[0] / std::stod(unit), 4, 1e-6);
    }
}

TEST_P(Searches, MemoryFollowsTheAgentsInAnOpenWorld) {
    Trial trial(R"(world continuous (1, 1, 1) open
        agent Dot { var near = 0; act { near = count Dot within 2 } })",
                on());
    trial.onEachStructure([&] {
        trial.place("Dot", {{0, 1, 1e9, 1e9}, {0, 0, -1e9, -1e9}, {0, 1, 0, 3}}).run(1);
        EXPECT_THAT(trial.field("Dot", "near"), ElementsAre(1, 1, 0, 0));
    });
}

// The innermost rings of a lattice are searched by the kernel itself.
TEST(LatticeSearches, AreTheSameWithAndWithoutTheMatrix) {
    for (const std::string sides : {"(60) wrap", "(5, 6, 7) walls"}) {
        Trial trial("param r = 1.0\nworld lattice " + sides + R"(
            agent A {
              var tally = 0
              see other = nearest A within r
              act { tally = 3 * tally + (count A within r) + (if any A within r then 100 else 0); step_towards(other); step_randomly() }
            }
            start { create 40 A { pos = random_position() } })");
        for (const char* radius : {"r=0", "r=1", "r=1.5", "r=1.8", "r=2", "r=4"}) {
            const std::uint64_t expected = trial.again({radius, "structure=all-pairs"}).run(20).hash();
            EXPECT_EQ(trial.again({"structure=offset-table"}).run(20).hash(), expected) << sides << radius;
        }
    }
}

}  // namespace
}  // namespace warren::test
