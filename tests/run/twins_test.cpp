// A Runner's twins, its change of back end beside the run, and agents coloured by their rules.
#include <semaphore>

#include "backends/backend.h"
#include "language/front_end.h"
#include "run/edit_text.h"
#include "support/trial.h"

namespace warren::test {
namespace {

constexpr const char* hikers = R"(
param stride = 1.0
param divisor = 1
world continuous (50, 50) wrap
grid path = 0.0
agent Hiker {
  var leads = false
  var last = 0
  see company = any Hiker within 2
  act { last = 0 }
  rule lead when leads { pos.x += stride / divisor; path[pos] += 1; last = 1 }
  rule chat when company and chance(0.5) { last = 2 }
  rule stroll when chance(0.7) { pos.y += random(1.0); last = 3 }
}
start { create 200 Hiker { pos = random_position(); leads = index < 3 } }
plot strolling = count Hiker h where h.last == 3
)";

class Twins : public ::testing::Test {
protected:
    void SetUp() override {
        settings_.backend = BackendKind::Reference;
        runner_.start(model_, settings_);
        step(5);
        runner_.fork();
    }

    RunUpdate step(int steps) {
        for (int made = 0; made < steps; ++made) runner_.stepOnce();
        return settle(runner_);
    }
    void set(const char* key, const char* value) { runner_.change(model_, Edits{parseEdit(*model_, key, value)}); }
    std::pair<std::int32_t, std::uint64_t> reached(bool ofTwin) {
        const Capture capture = runner_.capture(false, ofTwin).get();
        return {capture.now.snapshot->steps, hashOf(capture.now.snapshot->state)};
    }

    std::shared_ptr<const Model> model_ = checkModel(hikers, "hikers.warren");
    Settings settings_{*model_};
    Runner runner_;
    Trial plain_{model_, {"backend=reference"}}, edited_{model_, {"backend=reference"}};
};

TEST_F(Twins, AnEditChangesOnlyTheOneThatItGoesTo) {
    step(3);
    EXPECT_EQ(reached(false), reached(true));
    set("stride", "2");
    step(4);
    EXPECT_EQ(reached(true), std::pair(12, plain_.run(12).hash()));
    EXPECT_EQ(reached(false), std::pair(12, edited_.run(8).set({"stride=2"}).run(4).hash()));

    runner_.swapTwins();
    set("stride", "3");
    step(2);
    EXPECT_EQ(reached(false).second, plain_.set({"stride=3"}).run(2).hash());
    EXPECT_EQ(reached(true).second, edited_.run(2).hash());

    runner_.seek(7);
    settle(runner_);
    EXPECT_EQ(reached(true), std::pair(7, Trial(model_, {"backend=reference"}).run(7).hash()));
    EXPECT_EQ(reached(false), reached(true));
    step(7);
    runner_.dropTwin();
    EXPECT_EQ(reached(false), std::pair(14, plain_.hash()));
    EXPECT_THROW(reached(true), InputError);
}

TEST_F(Twins, RestartWithOneSeedAndTheirOwnParameters) {
    settings_.seed = 9;
    settings_.parameters[0] = 2;
    runner_.restart(model_, settings_);
    step(3);
    EXPECT_EQ(reached(true), std::pair(3, plain_.again({"seed=9"}).run(3).hash()));
    EXPECT_EQ(reached(false), std::pair(3, edited_.again({"seed=9", "stride=2"}).run(3).hash()));
}

TEST_F(Twins, BothStayAtTheLastGoodStepIfEitherFails) {
    set("divisor", "0");
    for (int turn = 0; turn < 2; ++turn, runner_.swapTwins()) {
        const RunUpdate update = step(1);
        ASSERT_EQ(update.failures.size(), 1U);
        EXPECT_EQ(update.failures[0].starts_with("the other twin"), turn == 1);
        EXPECT_EQ(reached(false).first, 5);
        EXPECT_EQ(reached(true), reached(false));
    }
}

TEST(Divergence, MarksJustTheAgentsAndCellsThatDiffer) {
    Trial a(hikers, {"backend=reference"}), b(hikers, {"structure=kd-tree"});
    EXPECT_TRUE(divergenceOf({&a.run(3), &b.run(3)}).isIdentical());
    std::array frames{a.run(1).frame(), b.set({"stride=4"}).run(1).frame()};
    const Divergence found = divergenceOf({&a, &b}, {frames.data(), &frames[1]});
    EXPECT_EQ(found.hashes, (std::array{a.hash(), b.hash()}));
    EXPECT_EQ(std::pair(found.differingAgents, found.agents), std::pair(6UL, 400UL));
    std::size_t cells = 0;
    for (std::size_t cell = 0; cell < frames[0].heatMaps[0].differs.size(); ++cell)
        cells += frames[0].heatMaps[0].values->get(cell) != frames[1].heatMaps[0].values->get(cell) ? 2 : 0;
    EXPECT_EQ(found.differingCells, cells);
    for (const Frame& frame : frames)
        for (std::size_t row = 0; row < 200; ++row)
            EXPECT_EQ(frame.layers[0].tints.at(row) != Frame::Layer::markedTint, frame.layers[0].ids[row] < 3);
}

ON_EACH_BACKEND(Colouring);

// Each rule writes its own number into a field.
TEST_P(Colouring, ByRuleShowsTheRuleThatEachAgentFired) {
    for (const std::string order : {"two-phase", "shuffle"}) {
        Trial trial(hikers, on({"order=" + order}));
        trial.noteRules(true);
        const Frame frame = trial.run(3).frame({.colouredBy = {{"Hiker", firedRule}}});
        const Values last = trial.field("Hiker", "last");
        EXPECT_THAT(frame.layers[0].key->choices, ::testing::ElementsAre("none", "lead", "chat", "stroll"));
        for (std::size_t row = 0; row < 200; ++row)
            EXPECT_EQ(frame.layers[0].tints.at(row), last[frame.layers[0].ids[row]]);
        const Frame::Tints byField = trial.frame({.colouredBy = {{"Hiker", "last"}}}).layers[0].tints;
        for (std::size_t row = 0; row < 200; ++row) EXPECT_EQ(byField.at(row), 85 * frame.layers[0].tints.at(row));
    }
}

// The second back end is not made until the test lets it be.
class Switching : public ::testing::Test {
protected:
    void SetUp() override {
        settings_.backend = BackendKind::Reference;
        runner_.start(model_, settings_);
        runner_.change(model_, Edits{SetBackend{BackendKind::Cpu}}, ticket_);
    }

    RunUpdate stepTo(std::int32_t step) {
        RunUpdate update;
        for (std::int32_t made = 0; made < step; ++made) runner_.stepOnce();
        while (!update.frame || update.frame->step < step) update = runner_.poll();
        return update;
    }

    std::shared_ptr<const Model> model_ = checkModel(hikers, "hikers.warren");
    Settings settings_{*model_};
    std::binary_semaphore gate_{0};
    bool fails_ = false;
    Runner::Ticket ticket_ = std::make_shared<Reversal>();
    Runner runner_{[this](std::shared_ptr<const Model> model, Settings settings) {
        if (std::exchange(settings.backend, BackendKind::Reference) == BackendKind::Cpu && (gate_.acquire(), fails_))
            throw RunError("no compiler today");
        return makeBackend(std::move(model), settings);
    }};
};

TEST_F(Switching, StepsAndEditsGoOnUntilTheNewBackEndIsReady) {
    runner_.change(model_, Edits{SetParameter{0, 2}});
    runner_.change(model_, Edits{SetThreads{3}});
    const RunUpdate meanwhile = stepTo(6);
    EXPECT_EQ(meanwhile.frame->settings.backend, BackendKind::Reference);
    EXPECT_EQ(meanwhile.activity, "Getting the CPU back end ready");
    gate_.release();
    const RunUpdate after = settle(runner_);
    EXPECT_EQ(std::pair(after.frame->settings.backend, after.frame->settings.threads), std::pair(BackendKind::Cpu, 3));
    runner_.stepOnce();
    EXPECT_FALSE(settle(runner_).timings.at(0).isDisturbed);
    EXPECT_EQ(hashOf(runner_.capture(false).get().now.snapshot->state),
              Trial(model_, {"backend=reference", "stride=2"}).run(7).hash());
}

TEST_F(Switching, CanBeUndoneBeforeItHappens) {
    runner_.undo(ticket_);
    stepTo(2);
    gate_.release();
    settle(runner_);
    EXPECT_EQ(runner_.capture(false).get().now.snapshot->settings.backend, BackendKind::Reference);
}

TEST_F(Switching, ThatFailsLeavesTheRunWhereItWas) {
    stepTo(2);
    fails_ = true;
    gate_.release();
    const RunUpdate update = settle(runner_);
    EXPECT_THAT(update.failures, ::testing::ElementsAre("no compiler today"));
    EXPECT_EQ(update.settled.value().backend, BackendKind::Reference);
}

}  // namespace
}  // namespace warren::test
