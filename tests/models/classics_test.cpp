// The field's classic models against published figures, formulas and brute force.
#include <cmath>
#include <set>

#include "support/trial.h"

namespace warren::test {
namespace {

std::string caseFile(const std::string& name) { return WARREN_SOURCE "/tests/models/cases/" + name + ".warren"; }

Values courseOf(Trial& trial, const std::string& plot, int steps) {
    Values course;
    course.reserve(static_cast<std::size_t>(steps));
    for (int step = 0; step < steps; ++step) course.push_back(trial.run(1).plot(plot));
    return course;
}

double totalOf(const Values& values) { return std::accumulate(values.begin(), values.end(), 0.0); }
double averageOf(const Values& values) { return totalOf(values) / static_cast<double>(values.size()); }

TEST(Classics, WithoutMutationEvolvingAnimalsAreThePlainOnes) {
    const Words small = {"size=120", "patch=60", "rabbits=400", "foxes=100"};
    Trial plain("foxes-rabbits", small), evolving("foxes-rabbits-evolving", small);
    evolving.again({"mutation=0"});
    for (int step = 0; step < 150; ++step) ASSERT_EQ(evolving.run(1).plots(), plain.run(1).plots()) << step;
    EXPECT_EQ(evolving.field("Fox", "pos"), plain.field("Fox", "pos"));
    EXPECT_NE(evolving.again({"mutation=0.1"}).run(150).plots(), plain.plots());
}

TEST(Classics, TheRPentominoSettlesWith116Cells) {
    Trial trial("life", {"seeded=true", "size=640"}, Compiling::Optimised);
    EXPECT_EQ(trial.plot("cells"), 5);
    EXPECT_NE(trial.run(1102).plot("cells"), 116);
    EXPECT_EQ(trial.run(1).plot("cells"), 116);
}

TEST(Classics, AFireCrossesAboveThePercolationThreshold) {
    Trial trial("fire", {"size=100"});
    const auto crossings = [&](const std::string& density) {
        int crossed = 0;
        for (int seed = 1; seed <= 30; ++seed) {
            for (trial.again({density, "seed=" + std::to_string(seed)}); !trial.hasEnded();) trial.run(1);
            crossed += trial.plot("reach") == 1 ? 1 : 0;
        }
        return crossed;
    };
    EXPECT_LE(crossings("density=0.56"), 2);
    EXPECT_NEAR(crossings("density=0.593"), 15, 8);
    EXPECT_GE(crossings("density=0.63"), 28);
}

TEST(Classics, TheMagnetHasOnsagersMagnetisation) {
    Trial trial("ising", {"size=100", "temperature=2", "up=1"});
    EXPECT_NEAR(averageOf(courseOf(trial.run(300), "magnetisation", 1000)),
                std::pow(1 - std::pow(std::sinh(1.0), -4), 0.125), 0.003);
}

TEST(Classics, GrayScottConservesMassWithoutFeedOrKill) {
    Trial trial("gray-scott", {"size=60", "feed=0", "kill=0", "drops=0.2", "precision=double"});
    const double u = trial.plot("u"), v = trial.plot("v");
    EXPECT_NEAR(trial.run(200).plot("u") + trial.plot("v"), u + v, 1e-12);
    EXPECT_GT(trial.plot("v"), v + 0.1);
}

TEST(Classics, SugarscapeFavoursTheFrugalAndNobodySharesACell) {
    Trial trial("sugarscape");
    const double metabolism = trial.plot("metabolism");
    EXPECT_LT(trial.run(150).plot("metabolism"), metabolism - 0.3);
    const Values x = trial.field("Forager", "pos", 0), y = trial.field("Forager", "pos", 1);
    std::set<std::pair<double, double>> cells;
    for (std::size_t i = 0; i < x.size(); ++i) cells.emplace(x[i], y[i]);
    EXPECT_EQ(cells.size(), x.size());
    EXPECT_GT(x.size(), 100U);
}

// An exponential distribution has a Gini coefficient of a half, and one of whole coins a little more.
TEST(Classics, WealthIsConservedAndBecomesExponential) {
    Trial trial("wealth");
    EXPECT_NEAR(averageOf(courseOf(trial.run(1000), "inequality", 300)), 0.51, 0.025);
    EXPECT_EQ(totalOf(trial.field("Person", "wealth")), 2000 * 5);
}

TEST(Classics, OpinionsKeepTheirMeanAndAgreeIfTolerant) {
    Trial trial("opinions", {"precision=double"});
    const double middle = trial.plot("middle");
    EXPECT_NEAR(trial.run(1500).plot("middle"), middle, 1e-12);
    EXPECT_GT(trial.plot("spread"), 0.2);
    EXPECT_LT(trial.again({"tolerance=0.6"}).run(1500).plot("spread"), 0.01);
}

// Axelrod's table 2: on 10 by 10 with 5 features, 5 traits leave one region and 15 leave about 20.
TEST(Classics, CulturesFreezeIntoMoreRegionsWithMoreTraits) {
    Trial trial("culture", {"size=10"});
    const auto cultures = [&](const std::string& traits) {
        Values found;
        for (int seed = 1; seed <= 5; ++seed) {
            const Values shades =
                trial.again({traits, "seed=" + std::to_string(seed)}).run(4000).field("Village", "shade");
            found.push_back(static_cast<double>(std::set(shades.begin(), shades.end()).size()));
        }
        return averageOf(found);
    };
    EXPECT_LE(cultures("traits=5"), 1.4);
    EXPECT_NEAR(cultures("traits=15"), 20, 10);
}

TEST(Classics, CivilViolenceComesInOutbursts) {
    Trial trial("civil-violence", {}, Compiling::Optimised);
    const Values active = courseOf(trial.run(20), "active", 400);
    int outbursts = 0;
    bool isCalm = true;
    for (const double now : active) {
        if (isCalm && now > 100) ++outbursts;
        isCalm = isCalm ? now <= 100 : now < 10;
    }
    EXPECT_GE(outbursts, 3);
    EXPECT_GT(std::ranges::count_if(active, [](double now) { return now < 10; }), 200);
}

TEST(Classics, TheDilemmaKeepsNowakAndMaysShareOfCooperators) {
    Trial trial("dilemma");
    EXPECT_NEAR(averageOf(courseOf(trial.run(200), "cooperators", 200)), 12 * std::numbers::ln2 - 8, 0.008);
}

TEST(Classics, AntsLoseNoFood) {
    Trial trial("ants");
    const double food = trial.plot("lying");
    for (int step = 0; step < 600; ++step) ASSERT_EQ(totalOf(trial.run(1).plots()), food) << step;
    EXPECT_GT(trial.plot("delivered"), food / 10);
}

TEST(Classics, TheFlocksOrderFallsWithNoise) {
    Trial trial("vicsek", {"particles=400", "size=10", "speed=0.03"});
    Values orders;
    for (const char* noise : {"noise=0.3", "noise=2", "noise=3.5", "noise=6"})
        orders.push_back(averageOf(courseOf(trial.again({noise}).run(600), "order", 200)));
    EXPECT_TRUE(std::ranges::is_sorted(orders, std::greater()));
    EXPECT_GT(orders.front(), 0.95);
    EXPECT_LT(orders.back(), 0.1);
}

TEST(Classics, ParticlesFeelTheForcesOfBruteForce) {
    constexpr std::array pull = {0.8, 0.4, -0.3, 0.0, -0.4, 0.6, 0.5, -0.2, 0.2, -0.5, 0.7, 0.4, 0.5, 0.1, -0.6, 0.3};
    Trial trial("particle-life", {"particles=800", "precision=double"});
    const Values x = trial.field("Particle", "pos", 0), y = trial.field("Particle", "pos", 1);
    const Values velocity = trial.run(1).field("Particle", "velocity", 0);
    for (std::size_t me = 0; me < x.size(); ++me) {
        double force = 0;
        for (std::size_t other = 0; other < x.size(); ++other) {
            const double dx = std::remainder(x[other] - x[me], 160);
            const double r = std::hypot(dx, std::remainder(y[other] - y[me], 120)) / 8;
            if (other == me || r > 1) continue;
            const double a = pull.at(me % 4 * 4 + other % 4);
            force += (r < 0.3 ? r / 0.3 - 1 : a * (1 - std::abs(2 * r - 1.3) / 0.7)) * dx / (8 * r);
        }
        EXPECT_NEAR(velocity[me], 0.06 * force, 1e-12) << me;
    }
}

TEST(Classics, TradeConservesGoodsHelpsEverybodyAndFindsAPriceOfOne) {
    Trial trial(caseFile("trade"), {"traders=2500", "living=false", "precision=double"});
    const auto welfare = [&] {
        Values all = trial.field("Trader", "have", 0);
        const Values spice = trial.field("Trader", "have", 1);
        const Values a = trial.field("Trader", "need", 0), b = trial.field("Trader", "need", 1);
        for (std::size_t i = 0; i < all.size(); ++i) all[i] = a[i] * std::log(all[i]) + b[i] * std::log(spice[i]);
        return all;
    };
    const Values before = welfare(), first = trial.plots();
    EXPECT_NEAR(trial.run(10).plot("sugar"), first[0], 1e-6);
    EXPECT_NEAR(trial.plot("spice"), first[1], 1e-6);
    EXPECT_THAT(welfare(), ::testing::Pointwise(::testing::Ge(), before));
    EXPECT_LT(trial.plot("disagreement"), first[4] / 3);
    EXPECT_NEAR(trial.again({"traders=400", "living=true"}).run(100).plot("log_price"), 0, 0.1);
    EXPECT_GT(trial.plot("deals"), 1000);
}

// Where both kinds live, they are 5 degrees either side of the best, and bare ground is the death rate over growth.
TEST(Classics, DaisiesHoldTheTemperature) {
    Trial trial(caseFile("daisyworld"));
    for (const char* luminosity : {"luminosity=0.85", "luminosity=1", "luminosity=1.15"}) {
        EXPECT_NEAR(averageOf(courseOf(trial.again({luminosity}).run(300), "bare", 200)), 0.3 / (1 - 0.003265 * 25),
                    0.01);
        EXPECT_NEAR(trial.plot("temperature"), 22.5, 3) << luminosity;
    }
}

// Savit, Manuca and Riolo: worse than coin tossing with a short memory, best in between, and like it with a long one.
TEST(Classics, TheMinorityGameIsMostEfficientWithAMiddlingMemory) {
    const auto volatility = [](const std::string& histories) {
        Trial trial(caseFile("minority"), {histories});
        Values squares = courseOf(trial.run(3000), "attendance", 3000);
        for (double& each : squares) each *= each;
        return averageOf(squares) / 101;
    };
    EXPECT_GT(volatility("histories=4"), 2);
    EXPECT_LT(volatility("histories=64"), 0.5);
    EXPECT_NEAR(volatility("histories=256"), 0.75, 0.25);
}

}  // namespace
}  // namespace warren::test
