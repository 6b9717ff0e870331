// warren-cli on a user's own tables, experiment files and older saved runs.
#include <cmath>
#include <numbers>

#include "core/programs.h"
#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

class OwnData : public Cli {
protected:
    void SetUp() override {
        writeText(folder_ / "ramp.warren",
                  "param k = 1.0 in 0..5\nworld lattice (9) wrap\nagent A { }\nplot level = k * step");
        // A bead dies, others are born, and each tie holds the tag of the bead that it is to.
        writeText(folder_ / "beads.warren", R"(world continuous (99) walls
            agent Bead {
              var tag = 0; var mother = no Bead; var her_tag = -1
              act {
                if step == 0 and tag == 10 { die } else if tag < 1000 and step < 2 { spawn Bead { tag = 10 * parent.tag + step; mother = parent } }
                her_tag = if mother then mother.tag else -1
              }
            }
            agent Tie { var to = no Bead; var tag = 0; act { tag = if to then to.tag else -1 } }
            start { create 3 Bead { tag = 10 + index }; create 3 Tie { to = Bead[index] } })");
    }

    Words column(const std::string& file, std::size_t number) const {
        Words cells;
        for (const std::string& line : linesOf(file)) cells.push_back(split(line, ',').at(number));
        return cells;
    }
};

TEST_F(OwnData, ADumpLoadsWithItsReferencesWhole) {
    ASSERT_EQ(run("run beads.warren --steps 3 --dump Bead=beads.csv --dump Tie=ties.csv"), 0) << err_;
    ASSERT_EQ(run("run beads.warren --steps 3 --dump Bead=short-beads.csv --dump Tie=short-ties.csv --compact-ids"), 0);
    EXPECT_THAT(column("short-beads.csv", 0), ElementsAre("id", "0", "1", "2", "3", "4", "5", "6", "7"));
    for (const char* files : {"--at 2:load.Tie=ties.csv --at 2:load.Bead=beads.csv",
                              "--at 2:load.Bead=short-beads.csv --at 2:load.Tie=short-ties.csv"}) {
        ASSERT_EQ(run(fmt::format("run beads.warren --steps 3 {} --dump Bead=b.csv --dump Tie=t.csv", files)), 0)
            << err_;
        EXPECT_EQ(err_, "");
        EXPECT_EQ(column("b.csv", 4), column("beads.csv", 4));
        EXPECT_THAT(column("t.csv", 3), ElementsAre("tag", "-1", "11", "12"));
    }
    EXPECT_EQ(run("run beads.warren --steps 0 --load Bead=beads.csv"), 0);
    EXPECT_THAT(err_, HasSubstr("a Tie may now refer to another Bead"));
}

TEST_F(OwnData, IdsCanBeNamesOrRealsButNotRoundedOnes) {
    writeText(folder_ / "named.csv", "id,x,tag,mother\nann,1,1001,bea\nbea,2,1002,NA\n7,3,1003,7.0\ndot,4,1004,eve\n");
    ASSERT_EQ(run("run beads.warren --steps 1 --load Bead=named.csv --dump Bead=b.csv"), 0) << err_;
    EXPECT_THAT(column("b.csv", 4), ElementsAre("her_tag", "1002", "-1", "1003", "-1"));
    EXPECT_THAT(err_, HasSubstr("'mother' refers once to a Bead that is not in named.csv"));

    writeText(folder_ / "pair.csv", "id,x,tag,mother\n0,1,1001,1\n1,2,1002,0\n");
    ASSERT_EQ(run("run beads.warren --steps 3 --at 2:add.Bead=pair.csv --dump Bead=b.csv"), 0) << err_;
    EXPECT_THAT(column("b.csv", 4), ::testing::IsSupersetOf({"1001", "1002"}));

    writeText(folder_ / "rounded.csv", "id,x,mother\n0,1,6.041477087251155e+18\n");
    writeText(folder_ / "twice.csv", "id,x,mother\n4,1,4\n4,2,\n");
    expectRefused("run beads.warren --load", {{"Bead=rounded.csv", "--compact-ids"},
                                              {"Bead=twice.csv", "an earlier row has the id 4"},
                                              {"Bead=pair.csv --columns tga=x", "did you mean 'tag'"},
                                              {"Bead=pair.csv --columns x=east", "has no column 'east'"}});
}

TEST_F(OwnData, ACalibrationFollowsTheTablesOwnClock) {
    writeText(folder_ / "days.csv", "Day,level\n0,0\n10,20\n20,NA\n30,60\n");
    writeText(folder_ / "fit #1.wexp",
              "format = 1 # the first\nexperiment\u00A0=\u00A0calibrate\nmodel = ramp.warren  # ours\n"
              "target = days.csv #1\ntime = day # not rows\nvary = k=0:5\t# wide\nrepeats = 1\u00A0\n");
    const auto found = json("calibrate 'fit #1.wexp'");
    EXPECT_EQ(found["steps"], 30);
    EXPECT_NEAR(found["best"]["k"].get<double>(), 2, 0.02);
}

TEST_F(OwnData, ASpectrumSaysWhyItGivesNoPeriod) {
    const auto periodOf = [&](int steps) {
        std::string table = "v\n";
        for (int step = 0; step < steps; ++step)
            table += formatReal(std::sin(2 * std::numbers::pi * step / 100)) + '\n';
        writeText(folder_ / "sine.csv", table);
        return json("spectrum sine.csv --column v")["period"];
    };
    for (const int steps : {60, 120, 180, 250, 280}) {
        EXPECT_TRUE(periodOf(steps).is_null()) << steps;
        EXPECT_THAT(err_, HasSubstr("a period needs three"));
    }
    EXPECT_NEAR(periodOf(300).get<double>(), 100, 2);
}

TEST_F(OwnData, ATableOnStandardOutputSurvivesInALog) {
    writeText(folder_ / "job",
              "echo before; \"$@\" sweep ramp.warren --vary k=1,2 --steps 1 --threads 1; echo between\n"
              "\"$@\" run ramp.warren --steps 0 --series /dev/stdout --json; echo after");
    ASSERT_EQ(run("", "sh job"), 0);
    EXPECT_THAT(column("out", 0), ElementsAre("before", "k", "1", "2", "between", "step", "0", "{\"step\":0", "after"));
}

TEST_F(OwnData, WarningsDoNotStopARun) {
    writeText(folder_ / "m.warren", "param idle = 1\nworld lattice (9) wrap\nagent A { }");
    for (const char* command : {"check m.warren", "run m.warren", "sweep m.warren"}) {
        EXPECT_EQ(run(command), 0);
        EXPECT_THAT(err_, HasSubstr("m.warren:1:7: warning: the parameter 'idle' is never used"));
    }
}

// Its Reader was given its Writer's count one step late. By the saved step both ways have reached the same state.
TEST_F(OwnData, ARunFromBeforeACorrectionOpensWholeAndShowsNoOtherPast) {
    const std::string old = "run '" WARREN_SOURCE "/tests/files/fixtures/relay-v1-before-correction.wrun'";
    ASSERT_EQ(run(old + " --steps 1 --series s.csv --save again.wrun"), 0) << err_;
    EXPECT_THAT(column("s.csv", 1), ElementsAre("got", "0", "0", "1", "2", "2", "2", "2"));
    for (const std::string& command : {old, std::string("run again.wrun")})
        expectRefused(command, {{"--from 1", "cannot be rebuilt"}});
}

TEST_F(OwnData, AMovieThatCannotBeMadeIsRefusedBeforeTheRun) {
    if (!findProgram("ffmpeg")) GTEST_SKIP() << "ffmpeg is not installed";
    EXPECT_EQ(run("run ramp.warren --steps 2 --movie a.mp4 --size 64x48", "mkdir 100%d && TMPDIR=$PWD/100%d"), 0)
        << err_;
    expectRefused("run ramp.warren --steps 2000000000", {{"--movie a.mp4 --size 32000x16", "Choose a smaller size"}});

    std::filesystem::create_directory(folder_ / "bin");
    std::filesystem::permissions(
        writeText(folder_ / "bin/ffmpeg",
                  "#!/bin/bash\nexec " + findProgram("ffmpeg")->string() + " \"${@/libx264/absent}\""),
        std::filesystem::perms::owner_all);
    EXPECT_EQ(run("run ramp.warren --steps 2 --movie b.mp4", "PATH=$PWD/bin:$PATH"), 1);
    EXPECT_THAT(err_, HasSubstr("libx264"));
    EXPECT_THAT(err_, Not(HasSubstr("stopped after")));
}

}  // namespace
}  // namespace warren::test
