// Swapping the model of a run.
#include "language/front_end.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;

void swapIn(Trial& trial, const std::string& text) { trial.apply(trial.editsFor(checkModel(text, "new.warren"))); }

constexpr const char* before =
    R"(param kept = 1 in 0..9; param retyped = 2; param rewritten = 3; param narrowed = 4 in 0..9
    enum Mood { calm, cross, gone }
    world lattice (10, 10) walls
    grid soil = 0 { cell = 5 }
    var year = 0
    agent Old { }
    agent Ant {
      var age = 0; var mood = calm; var weight = 2.6; var dropped = 1; var queen = no Ant; var flag = true
      rule a { }; rule b { }
      act { age += 1; soil[pos] += 1; queen = Ant[0] }
    }
    start {
      create 2 Old
      create 3 Ant { pos = (9, index); mood = if index == 0 then cross else gone }
    }
    every 1 { year += 1 }
    plot year = year; plot soil = sum soil)";

constexpr const char* after =
    R"(param narrowed = 4 in 0..5; param rewritten = 7; param retyped = 2.0; param kept = 1 in 0..9
    enum Mood { happy, calm, cross }
    world lattice (8, 10) walls
    grid soil = 0.0 { cell = 5 }
    var fresh = 5; var year = 0
    agent Ant {
      var luck = random(1000000); var flag = 7; var queen = no Ant; var weight = 0; var mood = happy; var age = 0.0
      rule c { }; rule b { }; rule a { }
      act { age += 0.5 }
    }
    agent New { }
    start { create 1 Ant; create 4 New }
    plot year = year; plot fresh = fresh; plot soil = sum soil; plot ruled = count Ant a where a.queen)";

ON_EACH_BACKEND(Swap);

TEST_P(Swap, KeepsWhatMatchesAndDefaultsTheRest) {
    Trial trial(before, on({"kept=8", "retyped=6", "rewritten=5", "narrowed=9", "rules.Ant=a"}));
    swapIn(trial.run(3), after);
    EXPECT_EQ(trial.steps(), 3);
    EXPECT_THAT(trial.counts(), ElementsAre(3, 4));
    EXPECT_THAT(trial.settings().parameters, ElementsAre(4, 7, 6, 8));
    EXPECT_EQ(trial.settings().rules[0], (RuleList{{0, true}, {1, false}, {2, true}}));
    EXPECT_THAT(trial.field("Ant", "pos", 0), Each(7));
    EXPECT_THAT(trial.field("Ant", "pos", 1), ElementsAre(0, 1, 2));
    EXPECT_THAT(trial.field("Ant", "mood"), ElementsAre(2, 0, 0));
    EXPECT_THAT(trial.field("Ant", "weight"), Each(3));
    EXPECT_THAT(trial.field("Ant", "flag"), Each(7));
    EXPECT_NE(trial.field("Ant", "luck")[0], trial.field("Ant", "luck")[1]);
    EXPECT_THAT(trial.plots(), ElementsAre(2, 5, 9, 3));
    EXPECT_THAT(trial.run(1).field("Ant", "age"), Each(3.5));
}

TEST(CarryOver, AnEditedCommentChangesNothingAndNewFieldsIgnoreStorageOrder) {
    Trial plain("foxes-rabbits", {"preset=cycles", "rules.Fox=hunt,eat,wander"}),
        swapped("foxes-rabbits", {"preset=cycles", "rules.Fox=hunt,eat,wander", "structure=kd-tree"});
    std::string text = plain.model()->text;
    swapIn(swapped.run(5), "# a note\n" + text);
    EXPECT_EQ(swapped.run(5).hash(), plain.run(10).hash());

    text.replace(text.find("var hunger"), 0, "var luck = random(1.0); ");
    for (Trial* trial : {&plain, &swapped}) swapIn(*trial, text);
    EXPECT_EQ(swapped.hash(), plain.hash());
}

TEST(CarryOver, AModelThatCannotStartLeavesTheRun) {
    Trial trial(before);
    const std::uint64_t hash = trial.run(2).hash();
    EXPECT_THAT(failureOf<RunError>([&] {
                    swapIn(trial,
                           "world lattice (5) wrap\nagent Ant { var a = 1.0 }\nstart { create 1 Ant { a /= index } }");
                }),
                ::testing::HasSubstr("division by zero"));
    EXPECT_EQ(trial.hash(), hash);
    EXPECT_THAT(trial.run(1).field("Ant", "age"), Each(3));
}

}  // namespace
}  // namespace warren::test
