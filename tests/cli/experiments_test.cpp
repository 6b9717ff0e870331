// warren-cli sweep and calibrate: their files, and what they refuse.
#include "language/front_end.h"
#include "support/cli.h"
#include "support/colony.h"

namespace warren::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

class Experiments : public Cli {
protected:
    void SetUp() override { writeText(folder_ / "colony.warren", colony); }
};

TEST_F(Experiments, AKilledSweepLosesNoRowAndGoesOnToTheSameFile) {
    const std::string sweep = "sweep colony.warren --vary fate=0:0.00009:0.00001 --seeds 4 --steps 3000 --out ";
    ASSERT_EQ(run(sweep + "whole.csv --threads 2"), 0) << err_;
    const Words whole = linesOf("whole.csv");
    ASSERT_EQ(whole.size(), 41U);
    EXPECT_THAT(whole[0],
                StartsWith("fate,seed,hash,status,steps,cells.final,cells.mean,cells.min,cells.max,cells.sd,"));

    writeText(folder_ / "part.csv", "");
    run(sweep + "part.csv --threads 1 & until [ $(wc -l < part.csv) -gt 3 ]; do :; done; kill -9 $!; wait",
        "exec 2>/dev/null;");
    const Words part = linesOf("part.csv");
    ASSERT_GT(part.size(), 3U);
    EXPECT_TRUE(std::equal(part.begin(), part.end(), whole.begin()));
    writeText(folder_ / "part.csv", join({whole[0], whole[7], whole[2], whole[9].substr(0, 30)}, "\n"));
    ASSERT_EQ(run(sweep + "part.csv"), 0) << err_;
    EXPECT_THAT(out_, HasSubstr("40 runs of this sweep in part.csv, of which 2 were there already"));
    EXPECT_EQ(linesOf("part.csv"), whole);
}

TEST_F(Experiments, ASweepIsExtendedButNeverMixedWithAnotherOrWrittenOverIt) {
    ASSERT_EQ(run("sweep colony.warren --vary growth=1,2 --steps 2 --out s.csv"), 0) << err_;
    const Words before = linesOf("s.csv");
    expectRefused("sweep colony.warren --out s.csv", {{"--vary growth=1,2 --steps 3", "other settings or steps"},
                                                      {"--vary p=1 --steps 2", "other columns"}});
    expectRefused("calibrate colony.warren --vary p --maximise p", {{"--out s.csv", "holds the rows of a sweep"}});
    EXPECT_EQ(linesOf("s.csv"), before);
    writeText(folder_ / "s.csv", "\xEF\xBB\xBF" + join(before, "\r\n") + "\r\n");
    ASSERT_EQ(run("sweep colony.warren --vary growth=0.5,1 --steps 2 --out s.csv --heat-map h.svg --show mass.final"),
              0)
        << err_;
    EXPECT_THAT(linesOf("s.csv"), ::testing::ElementsAre(before[0], StartsWith("0.5,1,"), before[1], before[2]));
    EXPECT_THAT(readFile(folder_ / "h.svg"), AllOf(HasSubstr(">growth<"), HasSubstr(">mass.final<")));
    ASSERT_EQ(run("sweep colony.warren --steps 3 --out s.csv --fresh"), 0) << err_;
    EXPECT_EQ(linesOf("s.csv").size(), 2U);
    EXPECT_EQ(run("sweep colony.warren --set divisor=0"), 1);
    EXPECT_THAT(out_, HasSubstr(",failed,"));
}

TEST_F(Experiments, AFileOfFormatOneRunsFromAnotherFolderUnderFlags) {
    std::filesystem::create_directories(folder_ / "study/models");
    std::filesystem::copy(WARREN_SOURCE "/tests/experiments/fixtures/colony-v1.wexp", folder_ / "study/a.wexp");
    std::filesystem::rename(folder_ / "colony.warren", folder_ / "study/models/colony.warren");
    writeText(folder_ / "study/models/cells.csv", "x,y\n1,1\n2,2\n");
    ASSERT_EQ(run("sweep study/a.wexp --seeds 1 --out s.csv"), 0) << err_;
    const Words lines = linesOf("s.csv");
    ASSERT_EQ(lines.size(), 4U);
    EXPECT_THAT(lines[2], AllOf(StartsWith("1.5,2,1,"), HasSubstr(",done,3,2,2,2,2,0,6.75,")));
    EXPECT_THAT(lines[3], HasSubstr(",stopped,2,"));
}

TEST_F(Experiments, TheBestIsSavedAsAPresetThatGivesItsScore) {
    const std::string calibrate =
        "calibrate colony.warren --vary fate --vary fed --vary cells=1:50 --maximize 'mass * cells' --steps 2 --set "
        "growth=2 --repeats 1 --generations 3";
    const auto found = json(calibrate + " --save colony.warren --out trials.csv --curve c.svg");
    const auto again = json(calibrate + " --save colony.warren --threads 1");
    EXPECT_EQ(found, again);
    EXPECT_EQ(linesOf("trials.csv").size(), 61U);
    ASSERT_EQ(run("calibrate colony.warren --vary p=0.7:0.7 --maximise p --order shuffle --steps 1"), 0) << err_;
    EXPECT_THAT(out_, HasSubstr("it scores 0.7 over 1 steps with order=shuffle\" {\n  p = 0.7\n}"));
    EXPECT_THAT(readFile(folder_ / "c.svg"), HasSubstr(">final mass * cells<"));
    Trial trial(readFile(folder_ / "colony.warren"), {"preset=calibrated_2"});
    EXPECT_EQ(trial.run(2).plot("mass") * trial.plot("cells"), found["score"].get<double>());
    EXPECT_EQ(trial.settings().parameters[2], found["best"]["cells"].get<double>());
}

TEST_F(Experiments, MistakesAreNamedBeforeAnythingIsWritten) {
    writeText(folder_ / "t.csv", "step,mass\n0,1\n0,2\n");
    writeText(folder_ / "u.csv", "time,weight\n0,1\n");
    writeText(folder_ / "new.wexp", "format = 2\n");
    writeText(folder_ / "typo.wexp", "format = 1\nexperiment = sweep\nmodel = eden\nsteeps = 3\n");
    expectRefused("sweep colony.warren --out s.csv", {{"--vary grwth=1,2", "did you mean 'growth'?"},
                                                      {"--vary growth=1:3:1", "3 is out of range"},
                                                      {"--vary growth=1:2", "needs a step"},
                                                      {"--vary growth=2:1:0.5", "leads away"},
                                                      {"--vary growth=0,5:1:0,1", "a point, not a comma"},
                                                      {"--vary cells=1:3:0.5", "is an integer"},
                                                      {"--vary growth=1,1.0", "listed twice"},
                                                      {"--vary p=1 --set p=1", "both set and varied"},
                                                      {"--stop 'cels == 0'", "--stop:1:1"},
                                                      {"--stop mass", "a condition"},
                                                      {"--seeds 0", "--seeds must be"},
                                                      {"--steps 3 --from 4", "after the last step"},
                                                      {"--heat-map h.svg --show mass", "unknown result"}});
    expectRefused("calibrate colony.warren --out s.csv",
                  {{"--maximise p", "something to vary"},
                   {"--vary p", "one objective"},
                   {"--vary p=1:0 --maximise p", "LOW:HIGH"},
                   {"--vary p --maximise 'p +'", "--maximise:1"},
                   {"--vary p --target t.csv", "line 3, column 1"},
                   {"--vary p --target u.csv", "--compare"},
                   {"--vary p --target u.csv --compare mass=weight --curve ./u.csv", "is read by this command"},
                   {"--vary p --maximise p --population 3", "4..10000"},
                   {"--vary p --maximise p --method ga --crossover rule-preserving", "--rule-tables"},
                   {"--vary p --maximise p --save-as 2nd", "cannot name a preset"}});
    expectRefused("sweep", {{"new.wexp", "newer Warren"},
                            {"typo.wexp", "line 4: unknown key 'steeps'"},
                            {"builders.wexp", "warren-cli calibrate"},
                            {"stabilty.wexp", "did you mean 'stability.wexp'?"}});
    EXPECT_FALSE(std::filesystem::exists(folder_ / "s.csv"));
}

}  // namespace
}  // namespace warren::test
