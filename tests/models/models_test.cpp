// The bundled models against answers worked out elsewhere.
#include <cmath>

#include "files/model_library.h"
#include "support/trial.h"

namespace warren::test {
namespace {

// Means and standard deviations over 40 seeds of tests/bench/animats.cpp.
TEST(FoxesRabbits, PopulationsAgreeWithTheHandWrittenProgram) {
    const std::map<int, std::array<double, 4>> known = {
        {10, {18028, 258, 1409, 37}}, {25, {56821, 762, 3034, 103}}, {50, {67849, 1259, 10819, 387}}};
    Trial trial("foxes-rabbits");
    for (const auto& [step, expected] : known) {
        trial.run(step - trial.steps());
        EXPECT_NEAR(trial.plot("rabbits"), expected[0], 4 * expected[1]) << step;
        EXPECT_NEAR(trial.plot("foxes"), expected[2], 4 * expected[3]) << step;
    }
}

// The published equations, solved by SciPy at a relative tolerance of 1e-9. The bound is 0.5% of the range.
TEST(Mapk, FollowsThePublishedEquations) {
    const auto expectCourse = [](const char* model, const char* plot, double range,
                                 const std::map<int, double>& known) {
        Trial trial(model);
        for (const auto& [step, value] : known)
            EXPECT_NEAR(trial.run(step - trial.steps()).plot(plot), value, 0.005 * range) << model << ' ' << step;
    };
    expectCourse("mapk-oscillating", "MAPK_PP", 290, {{500, 298.72}, {1000, 286.37}, {2000, 296.57}, {4000, 122.13}});
    expectCourse("mapk-sigmoid", "PP_K", 0.98,
                 {{100, 0.0008}, {200, 0.3178}, {300, 0.8921}, {500, 0.9736}, {1500, 0.9812}});
}

TEST(Coagulation, AccountsForAllThatEntersAndClotsOnlyAtTheWound) {
    Trial trial("coagulation");
    EXPECT_EQ(trial.run(101).plot("flowing") + trial.plot("clot"), 4 * 100);
    EXPECT_GT(trial.run(400).plot("clot"), 100);
    const Values bound = trial.field("Platelet", "bound"), x = trial.field("Platelet", "pos", 0);
    for (std::size_t i = 0; i < x.size(); ++i) EXPECT_TRUE(bound[i] == 0 || (x[i] > 100 && x[i] < 200)) << x[i];
    EXPECT_EQ(trial.again({"stickiness=0"}).run(300).plot("clot"), 0);
}

TEST(Circles, FollowsAlgorithmOne) {
    for (const auto& [precision, tolerance] :
         {std::pair("precision=single", 1e-5), std::pair("precision=double", 1e-12)}) {
        Trial trial("circles", {"width=50", precision});
        ASSERT_EQ(trial.counts()[0], 1250U);
        const auto positions = [&] {
            return std::array{trial.field("Circle", "pos", 0), trial.field("Circle", "pos", 1),
                              trial.field("Circle", "pos", 2)};
        };
        const auto before = positions();
        trial.run(1);
        const auto after = positions();
        for (std::size_t me = 0; me < 1250; me += 5) {
            std::array<double, 3> force{};
            for (std::size_t other = 0; other < 1250; ++other) {
                const auto offset = [&](std::size_t axis) { return before[axis][other] - before[axis][me]; };
                const double d = std::hypot(offset(0), offset(1), offset(2));
                for (std::size_t axis = 0; axis < 3 && d <= 10; ++axis)
                    force[axis] += (d < 5 ? -1e-3 : 1e-3 * (10 - d) / d) * offset(axis);
            }
            for (std::size_t axis = 0; axis < 3; ++axis)
                ASSERT_NEAR(after[axis][me], std::clamp(before[axis][me] + force[axis], 0.0, 49.0), tolerance);
        }
    }
}

// At this radius, some agents have fewer neighbours than OpenCL holds at once, and some several times as many.
TEST(Circles, HasOneHashOnBothBackEndsInBothPrecisions) {
    for (const char* precision : {"precision=single", "precision=double"}) {
        Trial trial("circles", {"preset=clumps", "width=40", "r=10", precision});
        const std::uint64_t expected = trial.run(20).hash();
        const Values plots = trial.plots();
        EXPECT_EQ(trial.again({"backend=opencl"}).run(20).hash(), expected);
        EXPECT_EQ(trial.plots(), plots);
    }
}

TEST(FoxesRabbitsContinuous, FoxesBreedOnlyAsThePreyAllows) {
    Trial trial("foxes-rabbits-continuous", {"fox_birth=1", "rules.Rabbit=", "rules.Fox=breed", "plenty=0.01"});
    const auto births = [&](const Words& words, std::size_t rabbits) {
        trial.again(words).place("Rabbit", {Values(rabbits, 90), Values(rabbits, 90)});
        trial.load(1, {1000, {{1, Values(1000, 10)}, {2, Values(1000, 10)}}});
        return trial.run(1).plot("foxes") - 1000;
    };
    EXPECT_EQ(births({}, 0), 0);
    EXPECT_NEAR(births({}, 72), 500, 64);        // half of the 144 that would be plenty
    EXPECT_EQ(births({"supply=local"}, 72), 0);  // they are out of sight
}

TEST(Eden, IsADiamondInTwoPhasesAndRacesAheadOfASweep) {
    Trial trial("eden", {"p=1"});
    for (int t = 1; t <= 20; ++t) ASSERT_EQ(trial.run(1).plot("infected"), 2 * t * t + 2 * t + 1);
    EXPECT_EQ(trial.plot("live"), 4 * 20 + 4 * 19);  // a site lives for two steps
    EXPECT_EQ(trial.again({"order=sweep"}).run(1).plot("infected"), 4224);
}

// Calls `visit` with each ordered pair and the offset between them, the shortest way round a torus of this side.
template <class Visit>
void forEachPair(Trial& trial, const std::string& type, double side, const Visit& visit) {
    const Values x = trial.field(type, "pos", 0), y = trial.field(type, "pos", 1);
    for (std::size_t me = 0; me < x.size(); ++me)
        for (std::size_t other = 0; other < x.size(); ++other)
            if (other != me)
                visit(me, other, std::remainder(x[other] - x[me], side), std::remainder(y[other] - y[me], side));
}

TEST(Boids, CountThoseInTheirConeAndKeepToTheirSpeed) {
    Trial trial("boids", {"boids=300", "size=80", "alpha=1"});
    const Values vx = trial.run(10).field("Boid", "velocity", 0), vy = trial.field("Boid", "velocity", 1);
    Values degree(300);
    forEachPair(trial, "Boid", 80, [&](std::size_t me, std::size_t, double dx, double dy) {
        const double angle = std::remainder(std::atan2(dy, dx) - std::atan2(vy[me], vx[me]), 2 * std::acos(-1));
        degree[me] += std::hypot(dx, dy) <= 8 && std::abs(angle) <= 1 ? 1 : 0;
    });
    EXPECT_EQ(trial.run(1).field("Boid", "degree"), degree);
    for (std::size_t i = 0; i < vx.size(); ++i) EXPECT_NEAR(std::hypot(vx[i], vy[i]), 0.9, 0.3001);

    trial.set({"alpha=3.1416"}).place("Boid", {{3, 3}, {3, 3}}).run(1);
    EXPECT_EQ(trial.field("Boid", "degree"), (Values{1, 1}));
    EXPECT_TRUE(std::isfinite(trial.run(5).field("Boid", "pos")[0]));
}

TEST(Boxes, TouchWhenTheyOverlap) {
    Trial trial("boxes", {"largest=120"});
    trial.onEachStructure([&] {
        const Values width = trial.field("Box", "size", 0), height = trial.field("Box", "size", 1);
        Values touching(width.size());
        forEachPair(trial, "Box", 300, [&](std::size_t me, std::size_t other, double dx, double dy) {
            if (2 * std::abs(dx) <= width[me] + width[other] && 2 * std::abs(dy) <= height[me] + height[other])
                touching[me] = 1;
        });
        EXPECT_EQ(trial.run(1).field("Box", "touching"), touching);
    });
}

TEST(Clump, KeepsAFifthInItsRegion) {
    Trial trial("clump", {"particles=2000"});
    const Values x = trial.run(200).field("Particle", "pos", 0), y = trial.field("Particle", "pos", 1);
    double inside = 0;
    for (std::size_t i = 0; i < x.size(); ++i) inside += std::hypot(x[i] - 500, y[i] - 500) < 23 ? 1 : 0;
    EXPECT_NEAR(inside, 405, 10);
}

TEST(Springs, AChainAtRestStretchesByHookesLaw) {
    Trial trial("springs", {"side=4", "pin_every=1", "wind=0", "damping=0.2", "gravity=0.01", "moths=0"});
    const Values y = trial.run(600).field("Knot", "pos", 1);
    for (std::size_t row = 0; row < 3; ++row)
        EXPECT_NEAR(y[4 * row] - y[4 * row + 4], 1 + static_cast<double>(3 - row) * 0.01 / 0.35, 1e-3);
}

TEST(Fluid, PressureComesFromTheKernelSum) {
    Trial trial("fluid", {"particles=300"});
    Values cubes(300);
    forEachPair(trial.run(20), "Drop", 1e9, [&](std::size_t me, std::size_t, double dx, double dy) {
        cubes[me] += std::pow(std::max(0.0, 1 - std::hypot(dx, dy) / 2.5), 3);
    });
    const Values found = trial.run(1).field("Drop", "near_pressure");
    for (std::size_t i = 0; i < found.size(); ++i) EXPECT_NEAR(found[i], 0.06 * cubes[i], 1e-6);
}

TEST(Slime, TheScentIsAGeometricSeries) {
    Trial trial("slime", {"size=60", "cells=500", "saturation=100"});
    const State state = trial.run(15).state();
    double total = 0;
    for (std::size_t cell = 0; cell < state[1].count; ++cell) total += state[1].columns[1].get(cell);
    EXPECT_NEAR(total, 500 * 0.9 * (1 - std::pow(0.9, 15)) / 0.1, 0.01);
}

TEST(WolfSheep, EnergyIsConservedButForMovesAndMeals) {
    Trial trial("wolf-sheep", {"wolves=0", "regrowth=100", "grass_gain=50"});
    const auto energy = [&] {
        const Values each = trial.field("Sheep", "energy");
        return std::reduce(each.begin(), each.end());
    };
    trial.load(0, {1000, {{1, Values(1000, 5)}, {2, Values(1000, 5)}, {3, Values(1000, 40)}}});
    trial.run(1);
    // They land on eight cells, and each with grass feeds one.
    EXPECT_NEAR(std::remainder(energy() - 39'000, 50), 0, 1e-3);
    EXPECT_NEAR(energy(), 39'000 + 225, 175.1);
    EXPECT_NEAR(trial.plot("sheep"), 1400, 62);
}

TEST(Schelling, KeepsOneToACellAndJudgesByChebyshevDistance) {
    Trial trial("schelling", {"size=30"});
    const Values group = trial.run(5).field("Person", "group");
    ASSERT_EQ(group.size(), 720U);
    Values alike(720);
    forEachPair(trial, "Person", 1e9, [&](std::size_t me, std::size_t other, double dx, double dy) {
        EXPECT_TRUE(dx != 0 || dy != 0);
        alike[me] += std::max(std::abs(dx), std::abs(dy)) <= 2 && group[me] == group[other] ? 1 : 0;
    });
    for (double& count : alike) count = count >= 8 ? 1 : 0;
    EXPECT_EQ(trial.run(1).field("Person", "happy"), alike);
}

}  // namespace
}  // namespace warren::test
