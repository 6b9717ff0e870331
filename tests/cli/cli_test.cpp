// warren-cli as a user runs it.
#include <unistd.h>

#include "core/text.h"
#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST_F(Cli, RunsWithEditsAndWritesItsFiles) {
    ASSERT_EQ(run("run foxes-rabbits --preset cycles --seed 4 --steps 12 --set foxes=100 --rules Rabbit=breed,flee "
                  "--at 5:fox_birth=0.9 "
                  "--at 7:structure=grid --series s.csv --dump Fox=f.csv --json"),
              0)
        << err_;
    Trial expected("foxes-rabbits", {"preset=cycles", "seed=4", "foxes=100", "rules.Rabbit=breed,flee"});
    expected.run(5).set({"fox_birth=0.9"}).run(7);
    EXPECT_EQ(std::stoull(out_.substr(out_.find("\"hash\":\"") + 8), nullptr, 16), expected.hash());
    EXPECT_THAT(out_, HasSubstr("\"Fox\":" + std::to_string(expected.counts()[1])));
    EXPECT_EQ(err_, "");
    EXPECT_THAT(readFile(folder_ / "s.csv"), StartsWith("step,rabbits,foxes\n0,1500,100\n1,"));
    EXPECT_EQ(split(readFile(folder_ / "s.csv"), '\n').size(), 15U);
    EXPECT_EQ(split(readFile(folder_ / "f.csv"), '\n').size(), expected.counts()[1] + 2);
}

TEST_F(Cli, NamesTheCauseOfWrongInput) {
    writeText(folder_ / "bad.warren", "world lattice (5, 5) wrap\nagent A { var a = 1 + }\n");
    const std::map<std::string, std::string> cases = {
        {"run foxes-rabbits --set fox_brith=0.5", "unknown parameter 'fox_brith'; did you mean 'fox_birth'?"},
        {"run foxes-rabbits --set fox_birth=1.5", "1.5 is out of range for 'fox_birth', which must be in 0..1"},
        {"run foxes-rabbits --set fox_birth=0,5", "write a point"},
        {"run foxes-rabbits --at 5:fox_crowd=2.5", "'fox_crowd' is an integer"},
        {"run foxes-rabbits --rules Fox=eat,hnut", "did you mean 'hunt'?"},
        {"run foxes-rabbits --preset wave", "did you mean 'waves'?"},
        {"run foxes-rabbits --steps -1", "--steps must be a whole number"},
        {"run foxes-rabbits --threads 0", "threads must be in 1..1024"},
        {"run foxes-rabbits --series nowhere/s.csv", "cannot write nowhere/s.csv: No such file or directory"},
        {"run foxes-rabbits --dump Fox=.", "Is a directory"},
        {"run foxes-rabbits --load Fox=none.csv", "cannot read none.csv"},
        {"run foxes-rabbits --structure offset-table --at 3:backend=opencl", "runs on the CPU only"},
        {"run circles --structure offset-table", "it needs a lattice"},
        {"run circles --depth 9", "a whole number in -5..5"},
        {"run circles --order swep", "did you mean 'sweep'?"},
        {"run foxes-rabbits --set edge=torus", "choose from walls, wrap, open"},
        {"run foxes-rabbits --preset plain --structure matrix --order shuffle", "this world is open"},
        {"run circle", "did you mean 'circles'?"},
        {"run circles --sede 3", "--sede"},
        {"check bad.warren", "bad.warren:2:23: error: expected a value, but found '}'"},
        {"filter bad.warren --column n --period 5", "no column 'n'"},
    };
    for (const auto& [arguments, message] : cases) {
        EXPECT_EQ(run(arguments), 2) << arguments;
        EXPECT_THAT(err_, HasSubstr(message));
    }
}

TEST_F(Cli, SaysWhatTheMachineLacks) {
    EXPECT_EQ(run("run circles", "env -u CXX -u WARREN_CXX PATH=/nowhere"), 1);
    EXPECT_THAT(err_, HasSubstr("no C++ compiler was found"));
    EXPECT_EQ(run("run circles", "WARREN_CXX=false"), 1);
    EXPECT_THAT(err_, HasSubstr("false failed"));
    EXPECT_EQ(run("run circles --backend opencl", "OCL_ICD_VENDORS=."), 1);
    EXPECT_THAT(err_, HasSubstr("no OpenCL platform is installed"));
    EXPECT_EQ(run("devices", "OCL_ICD_VENDORS=."), 0);
    EXPECT_THAT(out_, HasSubstr("unavailable: no OpenCL platform"));
}

TEST_F(Cli, AFailedRunKeepsItsLastGoodStep) {
    writeText(folder_ / "m.warren",
              "world lattice (5) wrap\nagent A { var a = 0.0; act { a = 6 / (2 - step) } }\nstart { create 1 A }\nplot "
              "a = sum A x: x.a");
    EXPECT_EQ(run("run m.warren --series s.csv --dump A=a.csv"), 1);
    EXPECT_THAT(err_, HasSubstr("division by zero in A.a, in step 3"));
    EXPECT_EQ(readFile(folder_ / "s.csv"), "step,a\n0,0\n1,3\n2,6\n");
    EXPECT_EQ(readFile(folder_ / "a.csv"), "id,x,a\n0,0,6\n");
}

TEST_F(Cli, FiltersByStepsRatherThanRows) {
    std::string table = "step,n\n";
    for (int row = 0; row < 200; ++row) table += std::to_string(10 * row) + (row % 2 == 0 ? ",4\n" : ",6\n");
    writeText(folder_ / "n.csv", table);
    ASSERT_EQ(run("filter n.csv --column n --period 100"), 0);
    const Words cells = split(split(out_, '\n').at(101), ',');
    EXPECT_EQ(cells[0], "1000");
    EXPECT_NEAR(std::stod(cells[1]), 5, 1e-3);
}

TEST_F(Cli, ListsModelsAndExactDevices) {
    EXPECT_EQ(run("models"), 0);
    EXPECT_THAT(out_, HasSubstr("--preset waves"));
    EXPECT_EQ(run("devices"), 0);
    EXPECT_THAT(out_, HasSubstr(", exact\n"));
}

TEST_F(Cli, SaysThatAnInPlaceOrderIsSequential) {
    EXPECT_EQ(run("run eden --set size=16 --steps 1 --order shuffle --backend opencl --json"), 0);
    EXPECT_THAT(err_, HasSubstr("runs on one CPU thread"));
    EXPECT_THAT(out_, HasSubstr("\"backend\":\"cpu\",\"threads\":1"));
}

// Twenty bytes kept for each step would pass the cap.
TEST_F(Cli, ProcessesShareAColdCacheAndOutliveACorruptOrReadOnlyOne) {
    writeText(folder_ / "m.warren",
              "world lattice (9) wrap\nagent A { act { step_randomly() } }\nstart { create 9 A }");
    const std::string cache = "export XDG_CACHE_HOME=$PWD/cache;";
    ASSERT_EQ(
        run("run m.warren --json >two && wait $! && cat two", cache + "'" WARREN_CLI "' run m.warren --json >one &"),
        0);
    const nlohmann::json hash = nlohmann::json::parse(out_)["hash"];
    EXPECT_EQ(nlohmann::json::parse(readFile(folder_ / "one"))["hash"], hash);
    const std::filesystem::directory_iterator entries(folder_ / "cache/warren/kernels");
    ASSERT_EQ(std::distance(entries, {}), 2);  // the model, and the self-test

    const std::string corrupt = "for entry in cache/warren/kernels/*; do echo junk > $entry; done;";
    EXPECT_EQ(json("run m.warren", cache + corrupt)["hash"], hash);
    // Without this capability, not even root can write there.
    const std::string asUser = geteuid() == 0 ? " setpriv --bounding-set -dac_override" : "";
    EXPECT_EQ(json("run m.warren", cache + corrupt + "chmod -R a-w cache;" + asUser)["hash"], hash);
    EXPECT_EQ(run("--version", "chmod -R u+w cache && grep -qx junk cache/warren/kernels/* &&"), 0);
}

TEST_F(Cli, ALongRunHasFlatMemory) {
    if (isSanitized) GTEST_SKIP() << "a sanitizer cannot start under the cap";
    const std::string arguments =
        "run circles --set width=10 --set density=0.002 --threads 1 --series /dev/null --steps ";
    ASSERT_EQ(run(arguments + "0"), 0);
    EXPECT_EQ(run(arguments + "500000", "ulimit -d 10000;"), 0) << err_;
    EXPECT_THAT(out_, StartsWith("step 500000: 2 Circle"));
}

}  // namespace
}  // namespace warren::test
