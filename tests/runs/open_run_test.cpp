// What a program can do to a run, and what it is refused.
#include "runs/open_run.h"

#include "language/front_end.h"
#include "support/trial.h"

namespace warren::test {
namespace {

OpenRun pond(std::vector<std::string> at = {}) {
    RunRequest request{"", checkModel(R"(
param speed = 1
world lattice (4, 2) wrap
grid depth = 0
grid way = path_length(depth > 0, true)
agent Frog { var mate = no Frog; var hops = 0; rule hop { hops += speed } }
start { create 2 Frog }
plot hops = sum Frog f: f.hops
)",
                                      "pond.warren")};
    request.backend = "reference";
    request.at = std::move(at);
    RunPlan plan(request, [](Remark, const std::string& text) { ADD_FAILURE() << text; });
    return {plan, {}};
}

TEST(OpenRun, MakesItsPlannedChangesAndSoDoesItsFork) {
    OpenRun run = pond({"1:speed=10"}), twin = run.fork();
    for (OpenRun* each : {&run, &twin}) {
        for (int step = 0; step < 3; ++step) each->makeDueChanges(), each->step();
        EXPECT_THAT(each->timeline().record().series.columns[0], ::testing::ElementsAre(0, 2, 22, 42));
    }
    EXPECT_THROW(run.rewind(4), InputError);
    EXPECT_TRUE(run.rewind(1));
    EXPECT_EQ(run.agents("Frog").agents.columns.back().get(0), 1);
}

TEST(OpenRun, RefusesEveryChangeThatDoesNotFitAndStaysAsItWas) {
    OpenRun run = pond();
    const std::uint64_t before = run.simulation().hash();
    const auto values = [](Values some) { return std::make_shared<const Values>(std::move(some)); };
    const Sides sides{4, 2, 1, 1};
    const std::vector<Change> changes = {
        Edits{SetParameter{1, 0}},
        Edits{SetRules{1, {}}},
        Edits{SetRules{0, {}}},
        Edits{SetRules{0, {{7, true}}}},
        Edits{SetDepth{99}},
        Edits{SetModel{}},
        Edits{ChangeAgents{3}},
        Edits{ChangeAgents{0, false, {}, std::make_shared<const Population>(std::array{Storage::Bits64}, 1)}},
        Edits{SetField{{1, 0}, 0}},
        Edits{SetField{{0, 0}, 3}},
        Edits{SetField{{0, 0}, 1}},
        Edits{SetField{{0, 0}, 2, {0.5}}},
        Edits{SetCells{2, sides, {0}, values({1})}},
        Edits{SetCells{1, sides, {0}, values({1})}},
        Edits{SetCells{0, sides, {8}, values({1})}},
        Edits{SetCells{0, sides, {}, values({1})}},
        Edits{SetCells{0, sides, {0}}},
        Edits{SetCells{0, {9, 9, 1, 1}, {80}, values({1})}},
        NewAgents{1, {}},
        NewAgents{0, {2, {{1, {0}}}}},
        NewAgents{0, {1, {{0, {0}}}}},
        NewAgents{0, {1, {{3, {0}}}}},
        NewAgents{0, {1, {{9, {0}}}}},
        NewAgents{0, {1, {}, {{3, {AgentTable::rowMark + 1}}}}},
        std::shared_ptr<const Model>(),
    };
    for (const Change& change : changes) EXPECT_THROW(run.change(change), InputError) << &change - changes.data();
    EXPECT_THROW(run.simulation().columns(3, {}), InputError);
    EXPECT_THROW(run.simulation().columns(0, std::array{std::size_t{5}}), InputError);
    EXPECT_THROW(run.simulation().watch(AgentKey{1, 0}), InputError);
    EXPECT_THROW(run.simulation().restart(run.simulation().model(), Settings()), InputError);
    EXPECT_EQ(run.simulation().hash(), before);
    EXPECT_TRUE(run.timeline().record().log.empty());
}

}  // namespace
}  // namespace warren::test
