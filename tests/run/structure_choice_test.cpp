// `auto`, given made-up times.
#include "files/model_library.h"
#include "support/trial.h"

namespace warren::test {
namespace {

// Returns the mean time of a step.
double play(StructureChooser& chooser, int steps, const std::map<std::string, double>& times) {
    const auto timeOf = [&](const std::string& name) { return times.contains(name) ? times.at(name) : 1000; };
    double total = 0;
    for (int step = 0; step < steps; ++step) {
        if (const auto trial = chooser.dueTrial()) {
            const double spent = std::min(timeOf(trial->structure), trial->milliseconds);
            const bool finished = spent < trial->milliseconds;
            total += spent;
            chooser.noteTrial(spent, finished);
            if (finished) continue;
        }
        total += timeOf(chooser.structureFor(step));
        chooser.noteStep(timeOf(chooser.structureFor(step)));
    }
    return total / steps;
}

TEST(Auto, MovesToTheFastestAndPaysLittleForLooking) {
    const auto model = openModel("circles");
    StructureChooser chooser;
    chooser.configure(*model, Settings(*model), 10'000);
    EXPECT_LT(play(chooser, 1000, {{"grid", 10}}), 10.4);
    EXPECT_EQ(chooser.structureFor(0), "grid");
    play(chooser, 300, {{"grid", 10}, {"aabb-tree", 7}, {"kd-tree", 8.5}});
    EXPECT_EQ(chooser.structureFor(0), "aabb-tree");
}

TEST(Cycle, UsesEveryStructureThatCanServe) {
    Trial trial("foxes-rabbits", {"size=50", "patch=50", "rabbits=50", "foxes=5", "structure=cycle"});
    Words used;
    while (used.size() < 8) used.push_back(trial.run(1).structure());
    EXPECT_THAT(used, ::testing::UnorderedElementsAre("all-pairs", "hash-grid", "matrix", "offset-table", "grid",
                                                      "z-grid", "kd-tree", "aabb-tree"));
}

TEST(Partitions, FollowTheSizeAndTheDepthAndHoldEveryAgent) {
    Trial trial("circles-2d", {"k_att=0", "k_rep=0"});
    const Values x = trial.field("Circle", "pos", 0), y = trial.field("Circle", "pos", 1);
    for (const std::string method :
         {"hash-grid cpu", "grid cpu", "z-grid cpu", "kd-tree cpu", "aabb-tree cpu", "grid opencl", "kd-tree opencl"}) {
        const auto partitions = [&](const Words& words) { return trial.set(words).run(1).frame({true}).partitions; };
        const std::size_t space = method.find(' ');
        const std::vector<Bounds> usual =
            partitions({"structure=" + method.substr(0, space), "backend=" + method.substr(space + 1), "depth=0",
                        "partition=auto"});
        for (std::size_t i = 0; i < x.size(); i += 40)
            ASSERT_TRUE(std::ranges::any_of(usual, [&](const Bounds& box) {
                return x[i] >= box.low[0] - 1e-3 && x[i] <= box.high[0] + 1e-3 && y[i] >= box.low[1] - 1e-3 &&
                       y[i] <= box.high[1] + 1e-3;
            })) << method;
        EXPECT_GT(partitions({"depth=2"}).size(), usual.size()) << method;
        EXPECT_LT(partitions({"depth=0", "partition=70"}).size(), usual.size()) << method;
    }
}

// With 4,000 points in a square of 199 and a radius of 10, all-pairs keeps about pi 10^2 / 199^2 of its candidates.
TEST(Reports, GiveTheShareOfCandidatesRejected) {
    Trial trial("circles-2d", {"structure=all-pairs", "threads=1"});
    EXPECT_NEAR(trial.run(1).report().rejected.value(), 1 - 314.16 / (199 * 199), 0.001);
    EXPECT_EQ(trial.report().balance, 1);
}

}  // namespace
}  // namespace warren::test
