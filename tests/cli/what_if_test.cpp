// compare, run --seeds, sensitivity, and pictures for print.
#include <algorithm>

#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

constexpr const char* seedBank = R"(
param growth = 0.1 in 0..1
param loss = 0.05 in 0..1
param idle = 1.0 in 0..2
param ceiling = 1000000
world lattice (20, 20) wrap
agent Plant {
  look { colour = sky }
  var age = 0
  act { age += 1 }
  rule wither when chance(loss) { die }
  rule sow when chance(growth) { spawn Plant { pos = random_position() } }
}
start { create 100 Plant { pos = random_position() } }
plot plants = count Plant
stop when (count Plant) > ceiling
)";

class WhatIf : public Cli {
protected:
    void SetUp() override { writeText(folder_ / "bank.warren", seedBank); }

    Values columnOf(const std::string& file, const std::string& heading) const {
        const Words lines = linesOf(file), headings = split(lines[0], ',');
        const auto column = static_cast<std::size_t>(std::ranges::find(headings, heading) - headings.begin());
        Values values;
        for (const std::string& line : std::span(lines).subspan(1))
            values.push_back(parseReal(split(line, ',').at(column)).value_or(NAN));
        return values;
    }
};

// With 21 seeds, the quantiles are the second, the eleventh and the twentieth.
TEST_F(WhatIf, ABandAgreesWithASweepOverTheSameSeeds) {
    for (const std::string flags : {"--seed 4 --steps 20", "--seed 4 --steps 20 --set ceiling=220"}) {
        ASSERT_EQ(run("sweep bank.warren --seeds 21 --fresh --out s.csv " + flags), 0) << err_;
        ASSERT_EQ(run("run bank.warren --seeds 21 --series b.csv " + flags), 0) << err_;
        EXPECT_EQ(err_.find("keep their last values") != std::string::npos, flags.ends_with("220"));
        Values finals = columnOf("s.csv", "plants.final");
        std::ranges::sort(finals);
        EXPECT_EQ(linesOf("b.csv")[0], "step,plants.median,plants.mean,plants.low,plants.high");
        EXPECT_EQ(linesOf("b.csv").size(), 22U);
        EXPECT_EQ(columnOf("b.csv", "plants.median").back(), finals[10]);
        EXPECT_DOUBLE_EQ(columnOf("b.csv", "plants.low").back(), finals[1]);
        EXPECT_DOUBLE_EQ(columnOf("b.csv", "plants.high").back(), finals[19]);
        EXPECT_DOUBLE_EQ(columnOf("b.csv", "plants.mean").back(), std::reduce(finals.begin(), finals.end()) / 21);
    }
}

TEST_F(WhatIf, SeedsRepeatTheEditsOfFlagsAndOfASavedRun) {
    ASSERT_EQ(run("run bank.warren --steps 10 --at 4:growth=0.3 --save a.wrun"), 0) << err_;
    Values sums(16);
    for (const char* seed : {"1", "2", "3"}) {
        ASSERT_EQ(
            run(std::string("run bank.warren --steps 15 --at 4:growth=0.3 --at 12:loss=0.5 --series one.csv --seed ") +
                seed),
            0);
        std::ranges::transform(sums, columnOf("one.csv", "plants"), sums.begin(), std::plus());
    }
    for (double& sum : sums) sum /= 3;
    for (const std::string start : {"bank.warren --steps 15 --at 4:growth=0.3 --threads 1", "a.wrun --steps 5"}) {
        ASSERT_EQ(run("run " + start + " --at 12:loss=0.5 --seeds 3 --series b.csv"), 0) << err_;
        EXPECT_EQ(columnOf("b.csv", "plants.mean"), sums);
    }
    ASSERT_EQ(run("run bank.warren --steps 20 --seeds 10 --max-agents 230"), 0) << err_;
    EXPECT_THAT(err_, HasSubstr("of 10 seeds failed, and are left out"));
    expectRefused("run bank.warren", {{"--seeds 0", "--seeds"},
                                      {"--seeds 2 --image a.png", "--image is for a single run"},
                                      {"--seeds 2 --series bank.warren", "bank.warren"}});
}

TEST_F(WhatIf, TwinsAreTheRunWithAndWithoutTheEdit) {
    const std::string flags = "bank.warren --steps 12 --at 2:loss=0.1 ";
    const nlohmann::json twins =
        json("compare " + flags + "--edit 6:growth=0.2 --series t.csv --image t.svg --mark-differences");
    EXPECT_EQ(twins["hashes"][0], json("run " + flags)["hash"]);
    EXPECT_EQ(twins["hashes"][1], json("run " + flags + "--at 6:growth=0.2")["hash"]);
    const Values gaps = columnOf("t.csv", "plants.difference");
    EXPECT_EQ(Values(gaps.begin(), gaps.begin() + 7), Values(7));
    EXPECT_EQ(gaps.back(), columnOf("t.csv", "plants.b").back() - columnOf("t.csv", "plants.a").back());
    EXPECT_THAT(readFile(folder_ / "t.svg"), HasSubstr("Twins: A | B: growth=0.2 at step 6"));
    EXPECT_EQ(json("compare " + flags + "--edit 3:backend=reference")["identical"], true);

    // In one step, each of 100 plants that does not wither is 0.1 likelier to sow.
    const nlohmann::json paired = json("compare bank.warren --steps 1 --edit 0:growth=0.2 --seeds 400")["plots"];
    EXPECT_LT(paired["plants.difference.low"], 9.5);
    EXPECT_GT(paired["plants.difference.high"], 9.5);
    EXPECT_NEAR(paired["plants.difference.high"].get<double>() - paired["plants.difference"].get<double>(),
                1.966 * std::sqrt(100 * 0.095 * 0.905 / 400), 0.03);
}

TEST_F(WhatIf, AnAnalysisGoesOnFromItsRowsAndFindsTheIdleParameter) {
    const std::string command = "sensitivity bank.warren --vary growth=0:0.2 --vary loss=0:0.1 --vary idle --steps 5 ";
    const nlohmann::json whole = json(command + "--samples 128 --threads 1");
    ASSERT_EQ(run(command + "--samples 32 --out rows.csv"), 0) << err_;
    EXPECT_THAT(out_, HasSubstr("is the seed's"));
    EXPECT_EQ(json(command + "--samples 128 --out rows.csv --chart c.svg --indices i.csv"), whole);
    EXPECT_EQ(linesOf("rows.csv").size(), 1U + 128 * 6);
    EXPECT_EQ(whole["parameters"]["idle"]["total"], 0);
    EXPECT_GT(whole["parameters"]["growth"]["first_low"], whole["parameters"]["loss"]["total_high"]);
    EXPECT_GT(whole["seed_share_low"], 0);
    EXPECT_EQ(linesOf("i.csv")[0], "parameter,first,first_low,first_high,total,total_low,total_high");
    EXPECT_THAT(readFile(folder_ / "c.svg"), HasSubstr("What plants.final depends on"));
    const nlohmann::json morris = json(command + "--method morris --samples 20")["parameters"];
    EXPECT_LT(morris["loss"]["mu_high"], 0);
    EXPECT_GT(morris["growth"]["mu_low"], 0);
    expectRefused("sensitivity bank.warren", {{"", "needs something to vary"},
                                              {"--vary growth=0.1", "only one value"},
                                              {"--vary growth --show plant.final", "plants.final"},
                                              {"--vary growth --method pso", "sobol"},
                                              {"--vary growth --samples 1", "--samples"}});
    EXPECT_EQ(run("sensitivity bank.warren --vary growth --steps 0 --samples 4"), 1);
    EXPECT_THAT(err_, HasSubstr("plants.final is 100 in every sample"));
}

// The fixture was written by the release 77e9632, when the model had one preset fewer.
TEST_F(WhatIf, AReleasedSweepGoesOnThoughItsModelHasGainedAPreset) {
    std::filesystem::copy(WARREN_SOURCE "/tests/experiments/fixtures/foxes-rabbits-v1.csv", folder_ / "old.csv");
    ASSERT_EQ(run("sweep foxes-rabbits --preset cycles --vary fox_birth=0.2,0.3,0.4 --steps 5 --out old.csv"), 0)
        << err_;
    EXPECT_THAT(out_, HasSubstr("2 were there already"));
}

TEST_F(WhatIf, BoomBustCyclesOnceItHasSettled) {
    ASSERT_EQ(run("run foxes-rabbits --preset boom-bust --steps 1500 --series s.csv"), 0) << err_;
    const nlohmann::json peak = json("spectrum s.csv --column rabbits --from 300");
    EXPECT_NEAR(peak["period"], 110, 10);
    EXPECT_GT(peak["share"], 0.45);  // within a tenth of the peak's frequency
    EXPECT_NEAR(json("spectrum s.csv --column rabbits --from auto")["period"], 110, 10);
}

TEST_F(WhatIf, PicturesForPrintHaveAShapeForEachAgent) {
    const std::string command = "run bank.warren --steps 0 --size 400x400 ";
    ASSERT_EQ(run(command + "--image a.svg --background clear"), 0) << err_;
    const Words lines = linesOf("a.svg");
    EXPECT_EQ(std::ranges::count_if(lines,
                                    [](const std::string& line) {
                                        return line.starts_with("<path") && line.find(" C ") != std::string::npos;
                                    }),
              100);
    ASSERT_EQ(run(command + "--image a.pdf --background white --legend --crop --colour-by Plant=age"), 0) << err_;
    EXPECT_THAT(readFile(folder_ / "a.pdf"), ::testing::StartsWith("%PDF"));
    expectRefused(command, {{"--image a.jpg", "PNG, SVG or PDF"},
                            {"--image a.png --background pink", "white"},
                            {"--image a.png --colour-by Plant=agee", "age"},
                            {"--movie a.gif --background clear", "cannot have a clear background"},
                            {"--movie a.png --crop", "--crop is for --image"}});
}

}  // namespace
}  // namespace warren::test
