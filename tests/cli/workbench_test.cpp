// Saving, rewinding, inspecting and publishing from the command line.
#include <fmt/format.h>

#include <cmath>

#include "core/text.h"
#include "files/run_archive.h"
#include "support/cli.h"
#include "support/garden.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST_F(Cli, AResumedOrRewoundRunIsTheUnbrokenOne) {
    const std::string start = "run foxes-rabbits --preset cycles --seed 3 --at 4:fox_birth=0.8 ";
    const auto whole = json(start + "--steps 20 --at 15:edge=wrap --series whole.csv");
    json(start + "--steps 10 --save half.wrun");
    const auto resumed =
        json("run half.wrun --steps 10 --at 15:edge=wrap --structure kd-tree --series resumed.csv --save half.wrun");
    EXPECT_EQ(resumed["step"], 20);
    EXPECT_EQ(resumed["hash"], whole["hash"]);
    EXPECT_EQ(readFile(folder_ / "resumed.csv"), readFile(folder_ / "whole.csv"));
    EXPECT_EQ(json("run half.wrun --from 2 --steps 18")["hash"], whole["hash"]);
    const auto branched = json("run half.wrun --from 7 --steps 13 --set fox_starve=5");
    EXPECT_EQ(branched["hash"], json(start + "--steps 20 --at 7:fox_starve=5")["hash"]);

    writeText(folder_ / "fox.csv", "x,y\n1,2\n");
    const std::map<std::string, std::string> refused = {
        {"--seed 4", "keeps its seed (3)"},
        {"--precision double", "its precision (single)"},
        {"--at 3:fox_birth=1", "is in the past"},
        {"--from 21", "--from must be a whole number in 0..20"},
        {"--save nowhere/a.wrun", "cannot write nowhere/a.wrun"},
        {"--image a.jpg", "written as PNG, SVG or PDF"},
        {"--series a.csv --dump Fox=./a.csv", "named for two results"},
        {"--at 21:add.Fox=fox.csv --series fox.csv", "is read by this command"},
        {"--dump Fox=./half.wrun", "is read by this command"},
        {"--image a.png --size 0x5", "width must be a whole number in 1..32767"},
        {"--clusters Fox=0", "a positive distance"}};
    expectRefused("run half.wrun", refused);
}

TEST_F(Cli, EveryKindOfEditCanBeMadeAtAStep) {
    writeText(folder_ / "garden.warren", garden(1)->text);
    writeText(folder_ / "next.warren", garden(2)->text);
    writeText(folder_ / "two.csv", "x,y\n3.5,7\n4.5,7\n");
    std::vector<std::uint64_t> hashes;
    tendedGarden({}, hashes);
    const std::string flags =
        "run garden.warren --seed 18446744073709551609 --steps 12 --at 0:add.Bee=two.csv --at 2:thirst=0.5 "
        "--at 2:size=12 --at 4:erase.Bee=1,2,3 --at 4:field.Bee.5.course=0.5,-0.25 --at 6:model=next.warren "
        "--at 7:order=shuffle --at 9:load.Bee=two.csv --at 10:rules.Bee=rest --series s.csv --inspect Bee=1 --at "
        "5:erase.Bee=2";
    const auto result = json(flags);
    EXPECT_THAT(err_, HasSubstr("at step 5 there is no Bee 2"));
    EXPECT_EQ(std::stoull(result["hash"].get<std::string>(), nullptr, 16), hashes[12]);
    EXPECT_THAT(readFile(folder_ / "s.csv"), StartsWith("step,bees,swarm\n0,32,\n1,"));
    EXPECT_EQ(result["agent"]["rule"], "rest");
    EXPECT_EQ(result["agent"]["fields"]["mood"], "calm");
    EXPECT_EQ(result["agent"]["radii"]["near"], "3");
    const std::string live = readFile(folder_ / "s.csv");
    json(flags + " --save g.wrun");
    json("run g.wrun --from 0 --steps 12 --series replayed.csv");
    EXPECT_EQ(readFile(folder_ / "replayed.csv"), live);
}

// The signal is sent once a checkpoint has appeared, so the run is under way.
TEST_F(Cli, ASignalOrACheckpointLeavesARunThatGoesOnExactly) {
    const std::string model = "run circles --set width=20 ";
    for (const std::string signal : {"INT", "TERM", "KILL"}) {
        const std::string file = signal + ".wrun";
        writeText(folder_ / "stop.sh", fmt::format("(until [ -e {0} ]; do sleep 0.02; done; kill -{1} $$; sleep 0.002; "
                                                   "kill -{1} $$) 2>/dev/null &\nexec \"$@\"\n",
                                                   file, signal));
        const int status =
            run(fmt::format("{} --steps 2000000000 --checkpoint 0.05 --save {}", model, file), "sh stop.sh");
        const std::int32_t step = openRun(folder_ / file).capture.now.snapshot->steps;
        if (signal != "KILL") {
            EXPECT_EQ(status, 1);
            EXPECT_THAT(err_, HasSubstr("interrupted\nThe run stopped after step " + std::to_string(step) +
                                        ", and its files are written"));
        }
        const auto resumed = json("run " + file + " --steps 5");
        EXPECT_EQ(resumed["hash"], json(model + "--steps " + std::to_string(step + 5))["hash"]);
    }
}

TEST_F(Cli, ASaveThatDoesNotFitKeepsTheOldFileAndTheOtherResults) {
    json("run foxes-rabbits --steps 0 --save a.wrun");
    const std::string old = readFile(folder_ / "a.wrun");
    EXPECT_EQ(run("run a.wrun --steps 2 --save a.wrun --series s.csv", "ulimit -f 8;"), 1);
    EXPECT_THAT(err_, HasSubstr("cannot write a.wrun: File too large"));
    EXPECT_TRUE(readFile(folder_ / "a.wrun") == old);
    EXPECT_THAT(readFile(folder_ / "s.csv"), HasSubstr("\n2,"));
    EXPECT_THAT(old, ::testing::Not(HasSubstr(".so")));
}

TEST_F(Cli, DrawsWithoutADisplayAndSaysWhenFfmpegIsMissing) {
    const auto result = json(
        "run eden --set p=1 --steps 4 --image a.png --size 300x200 --legend --scale-bar --movie f.png --every 2 "
        "--dump Site=a.vtk --clusters 1",
        "env -u DISPLAY -u WAYLAND_DISPLAY");
    EXPECT_THAT(readFile(folder_ / "a.png"), HasSubstr("seed 1, step 4"));
    EXPECT_TRUE(readFile(folder_ / "f-00002.png") == readFile(folder_ / "a.png"));
    EXPECT_THAT(readFile(folder_ / "a.vtk"), HasSubstr("POINTS 16384 float"));
    EXPECT_EQ(result["clusters"]["sizes"], nlohmann::json::array({128 * 128}));
    EXPECT_EQ(run("run eden --movie a.mp4", "PATH=/nowhere"), 1);
    EXPECT_THAT(err_, HasSubstr("need ffmpeg"));
}

TEST_F(Cli, MeasuresThePeriodAndTheLagInSteps) {
    std::string table = "step,prey,hunters\n";
    for (int step = 0; step < 4000; step += 2)
        table += std::to_string(step) + "," + formatReal(step < 500 ? 900 : std::sin(step / 20.0)) + "," +
                 formatReal(std::sin((step - 25) / 20.0)) + "\n";
    writeText(folder_ / "s.csv", table);
    const auto found = json("spectrum s.csv --column prey --follower hunters --from 500");
    EXPECT_NEAR(found["period"].get<double>(), 40 * M_PI, 0.1);
    EXPECT_NEAR(found["lag"].get<double>(), 25, 0.1);
    ASSERT_EQ(run("spectrum s.csv --column hunters"), 0);
    EXPECT_THAT(out_, StartsWith("period,hunters\n"));
}

TEST_F(Cli, UsesAPointInEveryLocaleAndReadsADecimalComma) {
    writeText(folder_ / "in.csv", "x;y\n1,5;2,5\n");
    writeText(folder_ / "m.warren",
              "param a = 0.25\nworld continuous (9.5, 9.5) walls\nagent A { act { pos.x += a + 0.5 } }\nplot x = sum A "
              "a: a.pos.x");
    for (const std::string locale : {"de_DE", "fr_FR"}) {
        ASSERT_TRUE(std::filesystem::exists(WARREN_LOCALES "/" + locale)) << "the package locales is not installed";
        json("run m.warren --steps 1 --set a=0.125 --load A=in.csv --dump A=out.csv --series s.csv --save a.wrun",
             "LOCPATH='" WARREN_LOCALES "' LC_ALL=" + locale);
        EXPECT_EQ(readFile(folder_ / "out.csv"), "id,x,y\n0,2.125,2.5\n");
        EXPECT_EQ(readFile(folder_ / "s.csv"), "step,x\n0,1.5\n1,2.125\n");
        EXPECT_EQ(openRun(folder_ / "a.wrun").capture.record.settings.parameters[0], 0.125);
    }
}

}  // namespace
}  // namespace warren::test
