// Small models whose right results can be worked out by hand, and that are easy to get wrong.
#include "language/front_end.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

ON_EACH_BACKEND(RightResults);

TEST(VectorKernel, ServesAClaimOnAGridOfReals) {
    Trial trial(R"(world lattice (10, 10) wrap
        grid grass = 1.0
        agent Sheep { var meals = 0; rule graze when pos.x > 1 claim grass[pos] { meals += 1 } }
        start { create 200 Sheep { pos = (index % 10, 0) } }
        plot meals = sum Sheep s: s.meals)",
                {}, Compiling::Optimised);
    EXPECT_EQ(trial.run(1).plot("meals"), 8);
}

TEST(Phases, AnEmptyLineCountsForTheOrderButAPhaseWithNothingInItDoesNotRun) {
    const auto modelOf = [](const std::string& agents) { return checkModel("world lattice (3) wrap\n" + agents, "m"); };
    EXPECT_THAT(modelOf("agent A { phase a; phase b; act { }; phase c }\nagent B { phase a; act { } }")->phases,
                ElementsAre("a", "b"));
    const auto torn = modelOf("agent A { phase a; phase b; act { } }\nagent B { phase b; act { }; phase a; act { } }");
    EXPECT_THAT(torn->phases, ElementsAre("b", "a"));
    EXPECT_THAT(torn->warnings.at(0).message, HasSubstr("an empty 'phase' line"));
}

TEST_P(RightResults, TheStartCanReferToAgentsThatItMakesLater) {
    Trial trial(R"(world continuous (100) walls
        param peek = false
        agent Tie { var to = no P; var tag = -1; act { tag = if to then to.tag else -1 } }
        agent P { var tag = 0; var next = no P; var seen = 0; act { seen = next.tag } }
        start {
          create 3 Tie { to = P[2 * index] }
          create 4 P { tag = 10 + index; next = P[(index + 1) % 4]; if peek { tag = P[0].tag } }
        })",
                on());
    EXPECT_THAT(trial.run(1).field("P", "seen"), ElementsAre(11, 12, 13, 10));
    EXPECT_THAT(trial.field("Tie", "tag"), ElementsAre(10, 12, -1));
    EXPECT_THAT(failureOf<RunError>([&] { trial.again({"peek=true"}); }), HasSubstr("no earlier 'create' has made"));
}

TEST_P(RightResults, GlobalWholeNumbersDoNotWrap) {
    Trial trial(R"(world lattice (10, 10) wrap
        var paid = 0
        see pot = sum Saver s: s.wealth
        agent Saver {
          var wealth = 1000000000; var share = 0.0; var poorer = false; var rest = 0
          act { share = wealth / pot; poorer = wealth < pot; if step == 3 { rest = pot - wealth } }
        }
        start { create 100 Saver }
        every 1 { paid += pot }
        plot paid = paid)",
                on(), Compiling::Optimised);
    EXPECT_THAT(trial.run(3).field("Saver", "share"), Each(::testing::DoubleNear(0.01, 1e-8)));
    EXPECT_THAT(trial.field("Saver", "poorer"), Each(1));
    EXPECT_EQ(trial.plot("paid"), 2e11);
    EXPECT_THAT(failureOf<RunError>([&] { trial.step(); }), HasSubstr("too large for an agent's 32-bit integers"));
}

TEST_P(RightResults, NewcomersReadTheStepAtWhichTheyCome) {
    const std::string first = "world lattice (9) wrap\nagent A { var born = step; var luck = random(1000)";
    Trial trial(first + " }\nstart { create 1 A }", on());
    const Values luck = trial.field("A", "luck");
    trial.run(3).load(0, {1, {}});
    EXPECT_THAT(trial.field("A", "born"), ElementsAre(3));
    EXPECT_EQ(trial.field("A", "luck"), luck);
    trial.run(2).apply(trial.editsFor(
        checkModel(first + "; var since = step }\nagent B { var born = step }\nstart { create 1 B }", "m")));
    EXPECT_THAT(trial.field("A", "born"), ElementsAre(3));
    EXPECT_THAT(trial.field("A", "since"), ElementsAre(5));
    EXPECT_THAT(trial.field("B", "born"), ElementsAre(5));
}

}  // namespace
}  // namespace warren::test
