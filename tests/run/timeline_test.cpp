#include "run/edit_text.h"
#include "support/garden.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using Hashes = std::vector<std::uint64_t>;

TEST(Timeline, PlayingThreeStepsAndRewindingGivesTheSameEachTime) {
    Trial fresh("foxes-rabbits", {"preset=cycles"});
    Timeline timeline(fresh.model(), fresh.settings(), {});
    const std::uint64_t start = fresh.hash(), third = fresh.run(3).hash();
    for (int round = 0; round < 3; ++round) {
        for (int i = 0; i < 3; ++i) timeline.step();
        EXPECT_EQ(timeline.simulation().hash(), third);
        timeline.seek(0);
        EXPECT_EQ(timeline.simulation().steps(), 0);
        EXPECT_EQ(timeline.simulation().hash(), start);
    }
    EXPECT_EQ(timeline.record().series.samples, 4U);
}

TEST(Timeline, EveryStepIsRebuiltExactlyWhateverTheBudget) {
    for (const std::size_t budget : {std::size_t{0}, std::size_t{15'000}, defaultRewindBudget}) {
        Hashes hashes;
        const auto timeline = tendedGarden(everyStep(budget), hashes);
        for (const int step : {11, 0, 7, 6, 5, 12, 2, 9, 1, 4, 10, 3, 8}) {
            timeline->seek(step);
            EXPECT_EQ(timeline->simulation().hash(), hashes[static_cast<std::size_t>(step)]) << budget << " " << step;
            EXPECT_LE(timeline->keyframes().bytes(), budget);
        }
        EXPECT_EQ(timeline->keyframes().bytes() > 0, budget > 0);
    }
}

TEST(Timeline, ReplayFollowsTheLogOnAnotherBackEndAndThenGoesOn) {
    Hashes hashes;
    const auto unbroken = tendedGarden(everyStep(), hashes), rewound = tendedGarden(everyStep(0), hashes);
    rewound->seek(1);
    rewound->apply({SetBackend{BackendKind::OpenCl}, SetStructure{"grid"}});
    EXPECT_EQ(rewound->record().end, 12);
    for (std::size_t step = 2; step <= 12; ++step) {
        rewound->step();
        EXPECT_EQ(rewound->simulation().hash(), hashes[step]) << step;
    }
    EXPECT_EQ(rewound->simulation().settings().structure, "grid");
    for (Timeline* timeline : {unbroken.get(), rewound.get()}) timeline->step();
    EXPECT_EQ(rewound->simulation().hash(), unbroken->simulation().hash());
    EXPECT_EQ(rewound->record().series.column("swarm").size(), 14U);
}

TEST(Timeline, AnEditInThePastGoesOnFromThereAndItsUndoBringsTheFutureBack) {
    Hashes hashes;
    const auto timeline = tendedGarden(everyStep(), hashes);
    const std::size_t entries = timeline->record().log.size();
    const Edits edit{parseEdit(*garden(), "size", "6")};
    timeline->seek(5);
    Reversal reversal;
    timeline->apply(edit, &reversal);
    EXPECT_EQ(timeline->record().end, 5);
    EXPECT_EQ(timeline->record().series.samples, 6U);

    timeline->undo(reversal);
    EXPECT_EQ(timeline->simulation().hash(), hashes[5]);
    EXPECT_EQ(timeline->record().log.size(), entries);
    EXPECT_EQ(timeline->record().series.samples, 13U);
    timeline->seek(12);
    EXPECT_EQ(timeline->simulation().hash(), hashes[12]);

    Timeline direct(garden(), timeline->record().settings, {});
    for (std::int32_t step = 0; step < 5; ++step, direct.step()) tend(direct, step);
    timeline->seek(5);
    for (Timeline* each : {timeline.get(), &direct}) {
        each->apply(edit);
        for (int i = 0; i < 4; ++i) each->step();
    }
    timeline->seek(7);
    timeline->seek(99);
    EXPECT_EQ(timeline->simulation().steps(), 9);
    EXPECT_EQ(timeline->simulation().hash(), direct.simulation().hash());
}

TEST(Timeline, UndoAfterFurtherStepsTakesBackOnlyTheEdit) {
    Timeline timeline(garden(), Settings(*garden()), {});
    Simulation& simulation = timeline.simulation();
    timeline.apply({parseEdit(*garden(), "rules.Bee", "rest")});
    Reversal painted, erased;
    for (int dab = 0; dab < 3; ++dab, timeline.step())
        timeline.apply(simulation.editsFor(NewAgents{0, {5, {}}, false}), &painted);
    timeline.apply({ChangeAgents{0, false, {4, 9}}}, &erased);
    timeline.step();
    EXPECT_EQ(simulation.counts()[0], 43U);
    timeline.undo(erased);
    EXPECT_TRUE(simulation.state()[0].rowOf(9));
    timeline.undo(painted);
    EXPECT_EQ(simulation.counts()[0], 30U);
    EXPECT_EQ(simulation.steps(), 4);

    const std::uint64_t hash = simulation.hash();
    timeline.seek(0);
    timeline.seek(4);
    EXPECT_EQ(simulation.hash(), hash);
}

TEST(Timeline, AStructureThatCannotServeThePastGivesWay) {
    const Trial open("foxes-rabbits", {"preset=cycles", "edge=open", "order=shuffle"});
    Timeline timeline(open.model(), open.settings(), {});
    timeline.step();
    timeline.apply({parseEdit(*open.model(), "edge", "wrap"), SetStructure{"matrix"}});
    timeline.seek(0);
    EXPECT_EQ(timeline.simulation().settings().structure, "auto");
}

TEST(Timeline, ARunOnADeviceCanBeRebuiltOnTheCpu) {
    Trial plain("foxes-rabbits", {"size=70", "patch=70", "rabbits=300", "foxes=60"});
    Timeline timeline(plain.model(), plain.settings(), {0, false});
    for (const char* edit : {"threads=1", "backend=opencl", "fox_birth=0.9"}) {
        timeline.apply(difference(timeline.simulation().settings(),
                                  settingsOf(*plain.model(), {edit}, timeline.simulation().settings())));
        timeline.step();
    }
    timeline.fallBackToCpu();
    EXPECT_EQ(timeline.simulation().settings().backend, BackendKind::Cpu);
    EXPECT_EQ(timeline.simulation().hash(), plain.run(2).set({"fox_birth=0.9"}).run(1).hash());
}

TEST(Keyframes, ThinningKeepsThemDensestNearTheStepAndLeavesNoLongGap) {
    Keyframes keyframes;
    for (std::int32_t step = 1; step <= 2000; ++step) {
        keyframes.add({std::make_shared<const Snapshot>(Snapshot{nullptr, {}, step, {}}), 0});
        keyframes.thin(std::size_t{50} * 1024, step, false);
    }
    const auto replayed = [&](std::int32_t step) {
        return step - (keyframes.latest(step) != nullptr ? keyframes.latest(step)->snapshot->steps : 0);
    };
    for (std::int32_t step = 0; step <= 2000; ++step) ASSERT_LE(replayed(step), step > 1950 ? 25 : 160) << step;
}

}  // namespace
}  // namespace warren::test
