#include <thread>

#include "backends/backend.h"
#include "core/text.h"
#include "files/model_library.h"
#include "language/front_end.h"
#include "run/runner.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

Words small() { return {"size=70", "patch=70", "rabbits=300", "foxes=60"}; }

TEST(Simulation, SwitchingAtEveryStepChangesNothing) {
    const std::vector<Words> methods = {{"structure=all-pairs"},
                                        {"backend=opencl"},
                                        {"structure=kd-tree", "depth=1"},
                                        {"backend=cpu", "threads=3"},
                                        {"structure=offset-table", "threads=1"}};
    Trial plain("foxes-rabbits", small());
    Trial switched("foxes-rabbits", small());
    for (std::size_t step = 0; step < 15; ++step) {
        if (step == 6)
            for (Trial* trial : {&plain, &switched}) trial->set({"size=50", "rules.Fox=hunt,eat,wander"});
        ASSERT_EQ(switched.set(methods[step % methods.size()]).run(1).hash(), plain.run(1).hash()) << step;
    }
    EXPECT_LE(std::ranges::max(plain.field("Rabbit", "pos")), 49);
}

TEST(Simulation, ARestartRepeatsTheRunAndASeedChangesIt) {
    Trial trial("foxes-rabbits", small());
    const std::uint64_t first = trial.run(10).hash();
    EXPECT_EQ(trial.again().run(10).hash(), first);
    EXPECT_NE(trial.again({"seed=2"}).run(10).hash(), first);
}

TEST(Simulation, ARefusalLosesNothing) {
    Trial trial("circles", {"width=30"});
    trial.run(2);
    EXPECT_THAT(failureOf<InputError>([&] { trial.set({"r=2", "structure=offset-table"}); }),
                HasSubstr("it needs a lattice"));
    EXPECT_THAT(failureOf<InputError>([&] { trial.set({"backend=opencl", "device=99"}); }),
                HasSubstr("no OpenCL device 99"));
    EXPECT_THAT(failureOf<InputError>([&] { trial.again({"width=1000", "density=0.1"}); }),
                HasSubstr("cannot create 100000000"));
    EXPECT_FALSE(trial.step(Abandon(true)));
    EXPECT_EQ(trial.run(2).hash(), Trial("circles", {"width=30"}).run(4).hash());
}

TEST(Runner, DeliversEverySampleAndTheLastFrame) {
    Trial expected("foxes-rabbits", small());
    Runner runner;
    runner.start(expected.model(), expected.settings());
    for (int i = 0; i < 5; ++i) runner.stepOnce();
    const RunUpdate update = settle(runner);
    ASSERT_EQ(samplesOf(update).size(), 6U);
    EXPECT_EQ(update.frame->step, 5);
    EXPECT_EQ(samplesOf(update).back(), expected.run(5).plots());
}

using SlowStep = OnEachBackend;
INSTANTIATE_TEST_SUITE_P(On, SlowStep, ::testing::Values("cpu", "opencl"), [](const auto& info) { return info.param; });

// All-pairs on 200,000 agents would take minutes.
TEST_P(SlowStep, IsAbandonedByPauseOrAnotherStructure) {
    const auto model = openModel("circles");
    Runner runner;
    runner.start(model, settingsOf(*model, on({"width=272", "structure=all-pairs"}), Settings(*model)));
    settle(runner);
    runner.setPlaying(true);
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    runner.setPlaying(false);
    EXPECT_TRUE(samplesOf(settle(runner)).empty());

    runner.stepOnce();
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    runner.change(model, Edits{SetStructure{"grid"}});
    const RunUpdate update = settle(runner);
    EXPECT_EQ(update.frame->step, 1);
    EXPECT_EQ(update.timings.at(0).method.substr(0, 4), "grid");
}

TEST(Runner, StepsOnWhileAModelCompilesAndThenSwapsWithoutCompilingAgain) {
    const auto model = openModel("foxes-rabbits"), next = checkModel(model->text + "plot more = 1", "next.warren");
    std::promise<void> release;
    std::atomic<int> made = 0;
    Runner runner([&, released = release.get_future().share()](const std::shared_ptr<const Model>& wanted,
                                                               const Settings& settings) {
        if (wanted == next && ++made > 0) released.wait();
        return makeBackend(wanted, settings);
    });
    const Settings settings = settingsOf(*model, small(), Settings(*model));
    runner.start(model, settings);
    runner.prepare(next, settings);
    for (int i = 0; i < 3; ++i) runner.stepOnce();
    for (RunUpdate update; !update.frame || update.frame->step < 3; update = runner.poll()) std::this_thread::yield();
    EXPECT_TRUE(runner.poll().preparing);
    release.set_value();
    settle(runner);
    runner.change(model, next);
    runner.change(model, Edits{SetParameter{0, 1}});
    const RunUpdate update = settle(runner);
    EXPECT_EQ(update.frame->model, next);
    EXPECT_EQ(made, 1);
    EXPECT_THAT(update.failures, ::testing::ElementsAre(HasSubstr("the model changed just before that edit")));
}

TEST(Runner, GoesOnWhenADeviceCannotBeUsed) {
    const auto model = openModel("foxes-rabbits");
    Runner runner([](std::shared_ptr<const Model> wanted, const Settings& settings) {
        if (settings.backend == BackendKind::OpenCl) throw DeviceError("the device is gone");
        return makeBackend(std::move(wanted), settings);
    });
    runner.start(model, settingsOf(*model, small(), Settings(*model)));
    runner.change(model, Edits{SetBackend{BackendKind::OpenCl}});
    runner.stepOnce();
    const RunUpdate update = settle(runner);
    EXPECT_EQ(update.failures, Words{"the device is gone"});
    EXPECT_EQ(update.settled.value().backend, BackendKind::Cpu);
    EXPECT_EQ(update.frame->step, 1);
}

}  // namespace
}  // namespace warren::test
