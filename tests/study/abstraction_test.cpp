// Observers beside the exact run.
#include <cmath>

#include "core/text.h"
#include "run/edit_text.h"
#include "study/abstraction/approximate_run.h"
#include "study/abstraction/comparison.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using Method = AbstractionOptions::Method;

// Each ant strolls with a known chance, and searches to find that it need not flee.
constexpr const char* ants = R"(param urge = 0.3; param crowd = 1000
world continuous (20, 20) wrap
agent Ant {
  var strolls = 0; var flights = 0; var divisor = 1
  see near = count Ant a within 5 where a.strolls / divisor >= 0
  rule flee when near > crowd { flights += 1 }
  rule stroll when chance(urge) { strolls += 1 }
}
start { create 200 Ant { pos = random_position() } }
plot strolls = sum Ant a: a.strolls
plot flights = sum Ant a: a.flights
plot ants = count Ant)";

// Four amounts decay alike, until the rate changes.
constexpr const char* vats = R"(param rate = 0.001
world continuous (9) walls
agent Vat { var amount = 0.0; act { amount -= rate * amount } }
start { create 4 Vat { amount = 1 + index } }
plot total = sum Vat v: v.amount
plot vats = count Vat)";

std::unique_ptr<Backend> quickly(const std::shared_ptr<const Model>& model, const Settings& settings) {
    return backendInUse(settings) == BackendKind::Cpu ? makeCpuBackend(model, settings.precision, Compiling::Quick)
                                                      : makeBackend(model, settings);
}

struct Pair {
    Pair(const std::string& model, Method method, const Words& settings = {})
        : exact(model, settings), approximate({.method = method}, quickly) {}

    Pair& runTo(int step) {
        while (exact.steps() < step) {
            approximate.follow(exact);
            const Measures made = approximate.stepAfter(exact.run(1), Abandon(false)).value();
            measures.set(static_cast<std::size_t>(made.step), made.names, made.values);
            plots.set(static_cast<std::size_t>(made.step), namesOf(exact.model()->plots), exact.plots());
        }
        return *this;
    }

    double at(const char* name, std::size_t step) const { return measures.column(name)[step]; }
    double now(const char* name) const { return measures.column(name).back(); }
    double mean(const char* name, std::size_t from, std::size_t steps) const {
        const auto part = measures.column(name).subspan(from, steps);
        return std::reduce(part.begin(), part.end()) / static_cast<double>(steps);
    }
    double largestError() const { return largestOf(compared(measures, plots).column("error")); }
    std::uint64_t hash() { return hashOf(approximate.snapshot().state); }

    Trial exact;
    ApproximateRun approximate;
    Series measures, plots;
};

TEST(Comparison, AnErrorIsAShareOfTheExactRange) {
    EXPECT_EQ(errorsOf(Values{10, 21, 28}, Values{10, 20, 30}), (Values{0, 0.05, 0.1}));
    EXPECT_EQ(errorsOf(Values{5, 4}, Values{4, 4}), (Values{0.25, 0}));
}

TEST(Somo, LearnsTheOddsAndANewParameterDissolvesThem) {
    Pair pair(ants, Method::Somo);
    pair.runTo(99);
    EXPECT_EQ(pair.hash(), pair.exact.hash());
    EXPECT_EQ(pair.now("situations"), 2 * 200);

    const std::vector<Approximation::Node> learned = pair.runTo(400).approximate.approximation().hierarchy;
    ASSERT_EQ(learned.size(), 1U);
    EXPECT_EQ(learned[0].name, "Ant: stroll");
    EXPECT_GT(learned[0].confidence, 0.9);
    EXPECT_EQ(pair.now("situations"), 2 * 32);
    EXPECT_EQ(pair.now("active_agents"), 32 + 1);
    EXPECT_NEAR(pair.now("strolls_approximate"), 0.3 * 200 * 400, 800);

    pair.exact.set({"crowd=0"});
    EXPECT_GE(pair.runTo(420).now("dissolved"), 1);
    pair.runTo(430);
    EXPECT_EQ(pair.now("flights_approximate") - pair.at("flights_approximate", 429), 200);
    EXPECT_EQ(pair.mean("ants_approximate", 1, 430), 200);
}

TEST(Somo, ASubsumedAgentMakesNoSearch) {
    const std::unique_ptr<Observer> observer = makeSomoObserver(*Trial(ants).model(), {});
    Simulation run(observer->variant(), Settings(*observer->variant()), quickly);
    while (run.steps() < 121) observer->step(run, Abandon(false));
    // Its search would now divide by zero.
    const auto poison = [&](bool subsumed) {
        const std::vector<bool> marks = observer->subsumed(run, 0);
        const State state = run.state();
        Edits edits;
        for (std::size_t row = 0; row < marks.size(); ++row)
            if (marks[row] == subsumed)
                edits.emplace_back(parseFieldEdit(*run.model(), {0, state[0].ids()[row]}, 3, "0", Precision::Single));
        run.apply(edits);
        return edits.size();
    };
    EXPECT_EQ(poison(true), 200U - 32);
    observer->step(run, Abandon(false));
    poison(false);
    EXPECT_THAT(failureOf<RunError>([&] { observer->step(run, Abandon(false)); }), ::testing::HasSubstr("Ant"));
}

TEST(Somo, LevelsOffTheWorkOfAGrowingClot) {
    Pair pair("coagulation", Method::Somo);
    pair.runTo(1200);
    const auto growth = [&](const char* name) { return pair.mean(name, 1000, 200) - pair.mean(name, 500, 200); };
    EXPECT_GT(growth("exact_situations"), 500);
    EXPECT_LT(growth("situations"), 0.2 * growth("exact_situations"));
    EXPECT_NEAR(pair.now("clot_approximate") / pair.exact.plot("clot"), 1, 0.1);
}

TEST(Abstraction, IsRepeatableHoweverItIsComputed) {
    for (const auto& [model, method] : {std::pair(ants, Method::Somo), std::pair(vats, Method::Hierarchical)}) {
        Pair plain(model, method, {"threads=1"}), switched(model, method, {"threads=3"});
        switched.runTo(115).exact.set({"backend=opencl", "structure=all-pairs"});
        EXPECT_EQ(switched.runTo(150).hash(), plain.runTo(150).hash());
        EXPECT_NE(plain.hash(), plain.exact.hash());
    }
}

TEST(Abstraction, StartsAgainWhenTheExactRunIsEdited) {
    Pair pair(ants, Method::Somo);
    pair.runTo(130).exact.place("Ant", {{1, 2}, {3, 4}});
    pair.runTo(131);
    EXPECT_EQ(pair.hash(), pair.exact.hash());
    EXPECT_EQ(pair.now("meta_agents"), 0);

    EXPECT_FALSE(pair.approximate.stepAfter(pair.exact.run(1), Abandon(true)));
    pair.runTo(135);
    EXPECT_EQ(pair.hash(), pair.exact.hash());
}

TEST(MetaAgents, FollowAGeometricDecayAndAreDissolvedByAnotherRate) {
    for (const Method method : {Method::Greedy, Method::Hierarchical}) {
        Pair pair(vats, method);
        EXPECT_EQ(pair.runTo(300).now("active_agents"), 1);
        EXPECT_EQ(pair.now("levels"), method == Method::Greedy ? 1 : 2);
        EXPECT_EQ(pair.now("situations"), 0);
        EXPECT_NEAR(pair.now("total_approximate"), 10 * std::pow(0.999, 300), 0.02);

        pair.exact.set({"rate=0.02"});
        EXPECT_EQ(pair.runTo(301).now("meta_agents"), 0);
        EXPECT_EQ(pair.now("active_agents"), 4);
        EXPECT_NEAR(pair.runTo(320).now("total_approximate"), 10 * std::pow(0.999, 300) * std::pow(0.98, 20), 0.02);
        EXPECT_EQ(pair.mean("vats_approximate", 1, 320), 4);
    }
}

TEST(MetaAgents, ShrinkTheSigmoidCascadeAndComeAndGoInTheOscillatingOne) {
    for (const Method method : {Method::Greedy, Method::Hierarchical}) {
        Pair sigmoid("mapk-sigmoid", method);
        EXPECT_LT(sigmoid.runTo(1500).mean("active_agents", 1200, 300), 8);
        EXPECT_EQ(sigmoid.now("exact_active_agents"), 12);
        EXPECT_LT(sigmoid.largestError(), 0.1);

        Pair swinging("mapk-oscillating", method);
        EXPECT_GE(swinging.runTo(700).now("dissolved"), 3);
        EXPECT_LT(swinging.mean("active_agents", 100, 600), 7);
        EXPECT_LT(swinging.largestError(), 0.1);
    }
}

}  // namespace
}  // namespace warren::test
