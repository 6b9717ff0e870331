// A device that fails, or lacks double precision.
#include "run/edit_text.h"
#include "support/faulty_device.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

TEST(DeviceTrouble, AFailureAtStepFiveMovesTheRunToTheCpu) {
    Trial expected("foxes-rabbits", {"size=60", "patch=60", "rabbits=300", "foxes=60"});
    Runner runner;
    runner.start(expected.model(), settingsOf(*expected.model(), {"backend=opencl"}, expected.settings()));
    for (int i = 0; i < 4; ++i) runner.stepOnce();
    ASSERT_EQ(settle(runner).frame->step, 4);

    deviceIsLost = true;
    for (int i = 0; i < 4; ++i) runner.stepOnce();
    const RunUpdate update = settle(runner);
    deviceIsLost = false;
    ASSERT_EQ(update.failures.size(), 1U);
    EXPECT_THAT(update.failures[0], ::testing::AllOf(HasSubstr("out of resources"), HasSubstr("goes on on the CPU")));
    EXPECT_EQ(update.frame->settings.backend, BackendKind::Cpu);
    EXPECT_EQ(update.frame->step, 8);
    EXPECT_EQ(samplesOf(update).back(), expected.run(8).plots());
}

TEST(DeviceTrouble, AReplayThatLeavesAnInPlaceOrderGoesOnOnTheCpu) {
    Trial expected("foxes-rabbits", {"size=60", "patch=60", "rabbits=300", "foxes=60", "order=shuffle"});
    Runner runner;
    const auto set = [&](const char* key, const char* value) {
        runner.change(expected.model(), Edits{parseEdit(*expected.model(), key, value)});
    };
    const auto run = [&](int steps) {
        for (int i = 0; i < steps; ++i) runner.stepOnce();
        return settle(runner);
    };
    runner.start(expected.model(), expected.settings());
    run(2);
    set("order", "two-phase");
    run(2);
    runner.seek(0);
    set("backend", "opencl");
    ASSERT_EQ(settle(runner).frame->step, 0);

    deviceIsLost = true;
    const RunUpdate update = run(3);
    const Capture saved = runner.capture(false).get();
    deviceIsLost = false;
    EXPECT_THAT(update.failures, ::testing::ElementsAre(HasSubstr("goes on on the CPU")));
    EXPECT_EQ(update.frame->settings.backend, BackendKind::Cpu);
    EXPECT_EQ(saved.record.end, 4);
    EXPECT_EQ(hashOf(saved.now.snapshot->state), expected.run(2).set({"order=two-phase"}).run(1).hash());
}

TEST(DeviceTrouble, NoDoublePrecisionIsRefusedAndTheRunGoesOn) {
    Trial trial("circles", {"width=20", "precision=double"});
    doublesAreHidden = true;
    EXPECT_THAT(failureOf<InputError>([&] { trial.run(1).set({"backend=opencl"}); }),
                HasSubstr("has no double precision"));
    doublesAreHidden = false;
    EXPECT_EQ(trial.run(1).steps(), 2);
}

}  // namespace
}  // namespace warren::test
