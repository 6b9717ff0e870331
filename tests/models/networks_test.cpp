// Generators of networks against their formulas, searches across links against brute force, and the models of maps.
#include <fmt/format.h>

#include <cmath>
#include <set>

#include "core/text.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using Pairs = std::set<std::pair<std::uint64_t, std::uint64_t>>;

// It fails if there is a loop or a double link.
Pairs linksOf(Trial& trial, std::size_t type) {
    const Population links = std::move(trial.state()[type]);
    const AgentType& link = trial.model()->agents[type];
    Pairs pairs;
    for (std::size_t row = 0; row < links.count; ++row) {
        const std::uint64_t a = links.columns[link.fields[1].column].data<std::uint64_t>()[row] - 1;
        const std::uint64_t b = links.columns[link.fields[2].column].data<std::uint64_t>()[row] - 1;
        if (a == b || !pairs.emplace(std::minmax(a, b)).second) ADD_FAILURE() << a << " and " << b;
    }
    return pairs;
}

std::string wired(int nodes, const std::string& wiring, const std::string& world = "continuous (10, 10) wrap") {
    return fmt::format(
        "world {}\nagent Tie {{ var a = no Node; var b = no Node }}\n"
        "agent Node {{ var degree = 0; var near = 0; act {{ degree = count Node across Tie; near = count Node within "
        "1.5 }} }}\n"
        "start {{ create {} Node {{ pos = random_position() }}; connect Tie by {} }}",
        world, nodes, wiring);
}

void expectShares(const Values& degrees, int from, int to, const std::function<double(double)>& share) {
    const auto all = static_cast<double>(degrees.size());
    for (int degree = from; degree <= to; ++degree)
        EXPECT_NEAR(static_cast<double>(std::ranges::count(degrees, degree)), all * share(degree),
                    4 * std::sqrt(all * share(degree)) + 2)
            << degree;
}

double poissonShare(double mean, double k) {
    return k < 0 ? 0 : std::exp(-mean) * std::pow(mean, k) / std::tgamma(k + 1);
}

TEST(Networks, DegreesFollowTheirFormulas) {
    Trial trial("network-epidemic", {"people=30000", "contacts=2", "rewired=0.3"});
    // Barrat and Weigt: a node keeps its own two links, keeps each of the others' with chance 0.7, and gains some.
    expectShares(trial.run(1).field("Person", "degree"), 1, 9, [](double k) {
        return 0.09 * poissonShare(0.6, k - 2) + 0.42 * poissonShare(0.6, k - 3) + 0.49 * poissonShare(0.6, k - 4);
    });
    EXPECT_EQ(linksOf(trial, 1).size(), 60000U);
    expectShares(trial.again({"hubs=true"}).run(1).field("Person", "degree"), 1, 30,
                 [](double k) { return k < 2 ? 0 : 12 / (k * (k + 1) * (k + 2)); });
    EXPECT_EQ(linksOf(trial, 1).size(), 2 * 30000U - 3);
    Trial random(wired(20000, "chance(0.0002)", "continuous (1000, 1000) wrap"));
    expectShares(random.run(1).field("Node", "degree"), 0, 12, [](double k) { return poissonShare(4, k); });
    linksOf(random, 0);
}

// A saved run replays its start, so these must never change.
TEST(Networks, ASeedAlwaysGivesTheSameLinks) {
    Words hashes;
    for (const char* wiring : {"small_world(4, 0.5)", "preferential(3)", "chance(0.1)", "distance(2)"})
        hashes.push_back(formatHash(Trial(wired(40, wiring), {"backend=reference"}).hash()));
    EXPECT_THAT(hashes,
                ::testing::ElementsAre("d05276db16c45149", "ff8393b9c5141598", "f40d9f9bc7c470aa", "01a2ad018a94a981"));
}

TEST(Networks, TheDensestAreCompleteAndWrongArgumentsAreRefused) {
    for (const char* wiring : {"small_world(8, 1.0)", "preferential(8)", "chance(1)", "distance(99)"}) {
        Trial trial(wired(9, wiring), {"backend=reference"});
        EXPECT_EQ(linksOf(trial, 0).size(), 36U) << wiring;
    }
    for (const auto& [wiring, message] :
         std::map<std::string, std::string>{{"small_world(3, 0.1)", "an even number"},
                                            {"small_world(10, 0.1)", "fewer than the 9 agents"},
                                            {"chance(2)", "a chance is in 0..1"},
                                            {"preferential(9)", "fewer than the 9"},
                                            {"distance(-1)", "cannot be negative"},
                                            {"smallworld(2, 0)", "did you mean 'small_world'"},
                                            {"chance(random(1.0))", "only on parameters"}})
        EXPECT_THAT(failureOf<ModelError>([&wiring = wiring] { Trial(wired(9, wiring), {"backend=reference"}); }),
                    ::testing::HasSubstr(message));
}

ON_EACH_BACKEND(Links);

TEST_P(Links, ByDistanceTheyJoinThoseWithinIt) {
    for (const char* world : {"continuous (10, 3) wrap", "lattice (9, 5, 4) walls", "continuous (60) open"}) {
        Trial trial(wired(200, "distance(1.5)", world), on());
        linksOf(trial, 0);
        const Values degrees = trial.run(1).field("Node", "degree");
        EXPECT_EQ(degrees, trial.field("Node", "near")) << world;
        EXPECT_GT(std::ranges::max(degrees), 5);
    }
}

TEST_P(Links, ASearchFollowsDeathsAndRewiring) {
    for (const std::string change : {"", "if chance(0.1) { b = Node[random(60)] }",
                                     "if chance(0.1) { spawn Tie { a = parent.b; b = Node[7] } }"}) {
        Trial trial(R"(world continuous (9, 9) walls
            agent Tie { var a = no Node; var b = no Node; act { if chance(0.05) { die }; )" +
                        change + R"( } }
            agent Node {
              var name = 0; var across = 0; var via = 0
              act {
                across = sum Node n across Tie: n.name
                via = (sum Tie t via a where t.b: t.b.name) + (sum Tie t via b where t.a and t.a != t.b: t.a.name)
                if chance(0.03) { die }
              }
            }
            start { create 60 Node { name = index + 1 }; connect Tie by preferential(3) })",
                    on());
        for (int step = 0; step < 8; ++step) {
            const Values across = trial.run(1).field("Node", "across");
            ASSERT_EQ(across, trial.field("Node", "via")) << change << step;
            ASSERT_GT(std::ranges::max(across), 100);
        }
    }
}

TEST(Networks, ALayoutUnfoldsARingAndLeavesTheRunAlone) {
    Trial trial(wired(300, "small_world(4, 0)"), {"backend=reference"});
    const std::uint64_t before = trial.hash();
    const auto meanLength = [&](bool laidOut) {
        const Frame frame = trial.frame({.forceLayout = laidOut});
        const Frame::Layer& links = frame.layers[0];
        double total = 0;
        for (std::size_t row = 0; row < links.count; ++row)
            total += std::hypot(links.from[0].get(row) - links.to[0].get(row),
                                links.from[1].get(row) - links.to[1].get(row));
        return total / static_cast<double>(links.count) / frame.world.extent[0];
    };
    EXPECT_NEAR(meanLength(false), 0.52, 0.05);  // between random points of a square
    EXPECT_LT(meanLength(true), 0.035);          // on a circle it would be 0.015
    EXPECT_EQ(trial.hash(), before);
}

TEST(Maps, NobodyCrossesAWallAndEverybodyGetsOut) {
    Trial trial("evacuation", {"haste=0.8"});
    const Population plan = std::move(trial.state()[1]);
    const auto isWall = [&](double x, double y) {
        return plan.columns[1].get(static_cast<std::size_t>(x + 96 * y)) == 1;
    };
    std::map<std::uint64_t, std::pair<double, double>> places;
    for (; !trial.hasEnded() && trial.steps() < 1000; trial.run(1)) {
        const Population people = std::move(trial.state()[0]);
        for (std::size_t row = 0; row < people.count; ++row) {
            const double x = people.columns[1].get(row), y = people.columns[2].get(row);
            const auto [oldX, oldY] = std::exchange(places.try_emplace(people.ids()[row], x, y).first->second, {x, y});
            ASSERT_LE(std::max(std::abs(x - oldX), std::abs(y - oldY)), 1);
            ASSERT_FALSE(isWall(x, y) || isWall(oldX, y) || isWall(x, oldY));
        }
    }
    EXPECT_EQ(places.size(), 900U);
    EXPECT_EQ(trial.plot("inside"), 0);
}

TEST(Maps, WaterIsConserved) {
    Trial trial("watershed", {}, Compiling::Optimised);
    double fallen = 0, drained = 0, stored = 0;
    for (int step = 0; step < 600; ++step, trial.run(1)) {
        fallen += trial.plot("rainfall");
        drained += trial.plot("discharge");
    }
    const Population water = std::move(trial.state()[1]);
    for (std::size_t cell = 0; cell < water.count; ++cell)
        stored += water.columns[1].get(cell) / static_cast<double>(water.count);
    EXPECT_NEAR(stored + drained, fallen, 1e-10 * fallen);
    EXPECT_GT(drained, 0.8 * fallen);
    EXPECT_GT(fallen, 5);
}

}  // namespace
}  // namespace warren::test
