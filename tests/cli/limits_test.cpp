// The limits of docs/limits.md. With 2 GiB to spend, nothing can be refused only after it has been allocated.
#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

class Limits : public Cli {
protected:
    // Each # becomes the number of the repeat.
    static std::string repeated(const std::string& part, int times) {
        std::string text;
        for (int number = 0; number < times; ++number) text += join(split(part, '#'), std::to_string(number));
        return text;
    }

    void expectPast(const std::string& model, const std::string& message, int status = 2) {
        writeText(folder_ / "m.warren", model);
        EXPECT_EQ(run("run m.warren --threads 1", cap), status) << message;
        EXPECT_THAT(err_, HasSubstr(message));
    }

    void SetUp() override {
        if (isSanitized) GTEST_SKIP() << "a sanitizer cannot start under the cap";
    }

    static constexpr const char* cap = "ulimit -v 2097152;";
    const std::string world = "world lattice (9) wrap\n";
};

TEST_F(Limits, OfAModelsText) {
    expectPast(world + std::string(1 << 20, ' '), "limit of 1048576 bytes");
    expectPast(world + "agent A { var a = " + std::string(201, '(') + " }", "nested more than 200 deep");
    expectPast(world + "agent A {" + repeated("var f# = 0\n", 2001) + "}", "limit of 2000 fields");
    expectPast(world + "agent A {" + repeated("see s# = 0\n", 2001) + "}", "limit of 2000 sees");
    expectPast(world + "agent A {" + repeated("rule r# { }\n", 2001) + "}", "limit of 2000 rules and acts");
    expectPast(world + "agent A {" + repeated("phase p#; act { }\n", 1001) + "}", "limit of 1000 phases");
    expectPast(world + repeated("agent A# { }\n", 251), "limit of 250 types");
    expectPast(world + "agent A { }\n" + repeated("param p# = 1\n", 2001), "limit of 2000 parameters");
    expectPast(world + "agent A { act {" + repeated("pos = typo#\n", 40'000) + "} }", "and 480 more");
}

TEST_F(Limits, OfShortTextsThatStandForHugeModels) {
    const std::string table = "param t# = [" + repeated("1,", 1023) + "1]\n", past = "limit of 256 MB";
    expectPast(world + repeated(table, 49) + "agent A { }", "limit of 50000 values");
    expectPast(world + repeated(table, 48) + repeated("preset p# { }\n", 2000) + "agent A { }", past);
    expectPast(world + "group \"" + std::string(500'000, 'g') + "\"\n" + repeated(table, 9) + "agent A { }", past);
    expectPast(world + repeated(table, 1) + "agent A { var k = 0 }\nstart { let e = t0[0]; create 1 A {" +
                   repeated("k = e\n", 50'000) + "} }",
               past);
    expectPast("world continuous (9, 9) wrap\nagent A { extent e = (1, 1); act { pos.x = " + repeated("A[floor(", 40) +
                   "0" + repeated(")].gap", 40) + "} }",
               past);
    expectPast(world + "agent A { act {" + repeated("let a# = 1\n", 2001) + "} }", "limit of 2000 lets");
    expectPast(world + "agent " + std::string(1001, 'A') + " { }", "limit of 1000 letters");
}

TEST_F(Limits, OfWorldsAndAgents) {
    expectPast(world + "agent A { }\nat 0 {" + repeated("create 19000000 A\n", 50) + "}", "create 38000000 agents", 1);
    expectPast("world lattice (16777217) wrap\nagent A { }", "must be in 1..16777216");
    expectPast("world lattice (9000, 9000) wrap\nagent A { }\ngrid g = 0 { }", "number at most 67108864");
    expectPast(world + "agent A { }\nstart { create 20000001 A }", "limit of 20000000 agents");
    // Each has an id, a position and 20 fields, in two copies: 2 * 92 bytes.
    expectPast(world + "agent A {" + repeated("var f# = 0\n", 20) + "}\nstart { create 20000000 A }",
               "need at least 3509 MB of memory, and there are 2048 MB", 1);
    writeText(folder_ / "m.warren", world + "agent A { }\nstart { create 20000001 A }");
    EXPECT_EQ(run("run m.warren --threads 1 --steps 0 --max-agents 20000001", cap), 0) << err_;
    EXPECT_THAT(out_, HasSubstr("20000001 A"));
}

TEST_F(Limits, OfFiles) {
    for (const char* name : {"huge.csv", "huge.wrun", "huge.warren"})
        std::filesystem::resize_file(writeText(folder_ / name, "x,y\n"), std::uintmax_t{3} << 30U);
    writeText(folder_ / "wide.csv", "x,y" + std::string(5'000'000, ','));
    writeText(folder_ / "many.csv", "x,y\n" + repeated("#,1\n", 11));
    expectRefused("run",
                  {{"circles-2d --load Circle=huge.csv", "larger than the limit of 2147483648 bytes"},
                   {"circles-2d --load Circle=wide.csv", "at most 20000 values"},
                   {"circles-2d --load Circle=many.csv --max-agents 10", "more agents than the limit of 10"},
                   {"huge.warren", "limit of 1048576 bytes"},
                   {"huge.wrun", "not a saved run"}},
                  cap);
}

TEST_F(Limits, TheMostThreadsFitUnderTheCap) {
    const std::string model = " circles --set width=20 --steps 2 --threads ";
    EXPECT_EQ(json("run" + model + "1024", cap)["hash"], json("run" + model + "1")["hash"]);
    ASSERT_EQ(run("sweep" + model + "1024 --seeds 1100 --out s.csv", cap), 0) << err_;
    EXPECT_EQ(linesOf("s.csv").size(), 1101U);
}

TEST_F(Limits, MemoryFollowsTheAgentsRatherThanTheArea) {
    writeText(folder_ / "m.warren",
              "world continuous (1, 1, 1) open\nagent A { var n = 0; act { n = count A within 2 } }\n"
              "start { create 4 A { pos = floor(index / 2) * (1e9, -1e9, 1e9) } }\nplot seen = sum A a: a.n");
    ASSERT_EQ(run("run m.warren --steps 0"), 0);
    ASSERT_EQ(run("run m.warren --threads 1 --structure cycle --steps 12 --series s.csv", "ulimit -d 20000;"), 0)
        << err_;
    EXPECT_EQ(linesOf("s.csv").back(), "12,4");
}

TEST_F(Limits, ASweepOfTenMillionRunsStartsInLittleMemoryAndKeepsItsRows) {
    ASSERT_EQ(run("run circles --set width=10 --steps 0"), 0);
    writeText(folder_ / "s.csv", "");
    run("sweep circles --set width=10 --vary k_att=0:0.09999:0.00001 --seeds 1000 --steps 2000 --threads 1 --out s.csv "
        "& "
        "until [ $(wc -l < s.csv) -gt 3 ] || ! kill -0 $!; do :; done; kill $!; wait",
        "ulimit -d 60000; exec 2>/dev/null;");
    const Words rows = linesOf("s.csv");
    ASSERT_GT(rows.size(), 3U);
    EXPECT_EQ(split(rows.back(), ',').size(), split(rows[0], ',').size());
}

}  // namespace
}  // namespace warren::test
