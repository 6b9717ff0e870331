// warren-cli under mpiexec. backends/split_test.cpp tries the split on more models.
#include "support/cli.h"
#include "support/colony.h"

namespace warren::test {
namespace {

#ifdef WARREN_MPIEXEC
constexpr std::string_view launcher = WARREN_MPIEXEC;
#else
constexpr std::string_view launcher;
#endif

class Ranks : public Cli {
protected:
    void SetUp() override {
        if (launcher.empty()) GTEST_SKIP() << "built without MPI";
    }

    static std::string on(int ranks) { return std::string(launcher) + " -n " + std::to_string(ranks); }
};

TEST_F(Ranks, ExperimentsDoNotDependOnThem) {
    writeText(folder_ / "colony.warren", colony);
    writeText(folder_ / "cells.csv", "x,y,mass\n1,1,3\n2,2,4\n");
    const auto results = [&](const std::string& prefix, const std::string& threads) {
        EXPECT_EQ(run("sweep colony.warren --vary divisor --vary fate=0:0.2:0.1 --seeds 3 --steps 5 --load "
                      "Cell=cells.csv --stop extinction --out s.csv --fresh" +
                          threads,
                      prefix),
                  0)
            << err_;
        EXPECT_EQ(run("calibrate lotka-volterra.wexp --generations 2 --population 6 --out c.csv" + threads, prefix), 0)
            << err_;
        const std::string best = out_;
        EXPECT_EQ(run("sensitivity colony.warren --vary fate=0:0.2 --samples 8 --steps 5" + threads, prefix), 0)
            << err_;
        return std::tuple(linesOf("s.csv"), linesOf("c.csv"), best, out_);
    };
    const auto alone = results("", " --threads 1");
    EXPECT_EQ(std::get<0>(alone).size(), 28U);
    EXPECT_EQ(results(on(1), " --threads 3"), alone);
    EXPECT_EQ(results(on(2), ""), alone);
    EXPECT_EQ(results(on(4), " --threads 2"), alone);
}

TEST_F(Ranks, ASplitRunWritesTheSameFilesAndHoldsOnlyItsPart) {
    const std::string command =
        "run foxes-rabbits --steps 12 --at 6:fox_vision=30 --series s.csv --dump Fox=f.csv --save r.wrun";
    const auto alone = json(command);
    const std::pair files(linesOf("s.csv"), linesOf("f.csv"));
    for (const int ranks : {2, 4}) {
        const auto split = json(command + " --threads " + std::to_string(ranks / 2), on(ranks));
        EXPECT_EQ(split["hash"], alone["hash"]);
        EXPECT_EQ(std::pair(linesOf("s.csv"), linesOf("f.csv")), files);
        // The crowd is about 300 rows tall, and a halo has up to 30 on either side.
        EXPECT_LT(split["most_held"].get<double>(), alone["counts"]["Rabbit"].get<double>() * (1.0 / ranks + 0.25));
    }
    EXPECT_EQ(json("run r.wrun --steps 3", on(3))["hash"], json("run r.wrun --steps 3")["hash"]);
}

TEST_F(Ranks, AGridFromAFileIsSplitAndOneWithFewAgentsGetsANote) {
    const auto alone = json("run watershed --steps 5");
    EXPECT_EQ(json("run watershed --steps 5", on(3))["hash"], alone["hash"]);
    EXPECT_THAT(err_, ::testing::HasSubstr("faster on one rank"));
}

TEST_F(Ranks, WhatCannotBeSplitIsRefusedWithTheReason) {
    expectRefused("run",
                  {{"sugarscape", "looks up the agents"},
                   {"springs", "references"},
                   {"boxes", "no halo is wide enough"},
                   {"circles --at 2:order=shuffle", "one agent after another"},
                   {"circles --backend opencl", "CPU back end"}},
                  on(2));
    EXPECT_EQ(run("sweep eden --seeds 4", "WARREN_CXX=none " + on(2)), 1);
    EXPECT_THAT(err_, ::testing::HasSubstr("compiler"));
}

TEST_F(Ranks, LaunchersThatHideTheSizeAreJoinedOrRefused) {
    const std::string command = "run eden --set size=16 --steps 0";
    if (launcher.ends_with("mpich") || std::filesystem::canonical(launcher).filename() == "mpiexec.hydra") {
        EXPECT_EQ(json(command, std::string(launcher) + " -pmi-port -n 2")["ranks"], 2);
        EXPECT_FALSE(json(command, std::string(launcher) + " -pmi-port -n 1").contains("ranks"));
    }
    const std::string srun = "SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0";
    EXPECT_EQ(run(command, srun), 1);
    EXPECT_THAT(err_, ::testing::HasSubstr("--mpi=pmi2"));
    EXPECT_EQ(run(command, srun + " WARREN_MPI=off"), 0);
    EXPECT_EQ(run(command, "SLURM_NTASKS=4 SLURM_STEP_NUM_TASKS=1"), 0);
}

// An agent takes 2 * 4,016 bytes, so 120,000 need 919 MB.
TEST_F(Ranks, EachNeedsRoomOnlyForItsShareAndSaysIfItHasNone) {
    if (isSanitized) GTEST_SKIP() << "the sanitizers need much address space";
    std::string fields;
    for (int i = 0; i < 250; ++i) fields += fmt::format("var f{} = (0.0, 0.0, 0.0, 0.0)\n", i);
    writeText(folder_ / "m.warren",
              "world continuous (9, 9) wrap\nagent A {\n" + fields + "}\nstart { create 120000 A }");
    const auto capped = [](const std::string& megabytes) {
        return fmt::format(R"( sh -c 'ulimit -d $(({} * 1024)); exec "$0" "$@"')", megabytes);
    };
    const std::string command = "run m.warren --steps 0 --threads 1";
    EXPECT_EQ(run(command, capped("800")), 1);
    EXPECT_THAT(err_, ::testing::HasSubstr("need at least 919 MB"));
    EXPECT_EQ(json(command, on(3) + capped("800"))["hash"], json(command)["hash"]);
    EXPECT_EQ(run(command, "timeout 100 " + on(2) + capped("(PMI_RANK == 1 ? 400 : 4000)")), 1);
    EXPECT_THAT(err_, ::testing::HasSubstr("on rank 1, m.warren: these agents and cells need at least 459 MB"));
}

}  // namespace
}  // namespace warren::test
