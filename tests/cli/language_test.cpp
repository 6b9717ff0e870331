// Arrays, evolving orders, histograms and `stop when`, through saving, swapping, dumping and loading.
#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr const char* tribes = R"(param length = 3 in 1..6
world lattice (12, 12) wrap
enum Soil { poor, rich }
grid soil = if chance(0.5) then rich else poor
var tally[2] = 0
agent A {
  evolve rules 0.5
  var gene[length] = random(9); var coins = 5
  see other = random A; see spot = best cell c within 2 where not (any A at c): if soil[c] == rich then 1 else 0
  rule trade when chance(0.4) pair other { for i in length { other.gene[i] = gene[i] }; other.coins += 1; coins -= 1 }
  rule move  when chance(0.5) claim spot { pos = spot.pos; soil[spot] = poor }
  rule breed { if chance(0.2) { spawn A; die } }
}
start { create 60 A { pos = random_position() } }
every 1 { tally[step % 2] += poisson(3) }
histogram coins = A a: a.coins
)";

TEST_F(Cli, EveryKindOfStateSurvivesSavingRewindingAndSwapping) {
    const std::string text = tribes;
    writeText(folder_ / "m.warren", text);
    writeText(folder_ / "same.warren", "# The same again\n" + text);
    const auto hash = json("run m.warren --steps 30 --dump A=all.csv")["hash"];
    ASSERT_EQ(run("run m.warren --steps 20 --save m.wrun"), 0) << err_;
    EXPECT_EQ(json("run m.wrun --steps 10")["hash"], hash);
    EXPECT_EQ(json("run m.wrun --from 7 --steps 23")["hash"], hash);
    EXPECT_EQ(json("run m.warren --steps 30 --at 15:model=same.warren")["hash"], hash);

    EXPECT_EQ(linesOf("all.csv")[0], "id,x,y,gene_0,gene_1,gene_2,coins,rank_trade,rank_move,rank_breed");
    ASSERT_EQ(run("run m.warren --steps 30 --dump A=first.csv --compact-ids"), 0);
    ASSERT_EQ(run("run m.warren --steps 0 --load A=first.csv --dump A=second.csv"), 0) << err_;
    EXPECT_EQ(linesOf("second.csv"), linesOf("first.csv"));

    ASSERT_EQ(run("run m.warren --steps 30 --at 30:rules.A=breed,trade,move --dump A=all.csv"), 0) << err_;
    const Words rows = linesOf("all.csv");
    EXPECT_THAT(Words(rows.begin() + 1, rows.end()), ::testing::Each(::testing::EndsWith(",1,2,0")));
}

TEST_F(Cli, StopsWhenTheModelSaysAndWritesItsHistogram) {
    writeText(folder_ / "m.warren", R"(world lattice (3, 3) walls
        order sweep
        agent A { var n = 0; act { n += 1 } }
        start { create 5 A { n = div(index * index, 8) } }
        histogram sizes = A a where a.n != 8: a.n
        stop when (min A a: a.n) == 7)");
    const auto report = json("run m.warren --histogram sizes=h.csv");
    EXPECT_EQ(report["step"], 7);
    EXPECT_EQ(report["order"], "sweep");
    EXPECT_THAT(linesOf("h.csv"), ElementsAre("low,high,count", "7,8,3", "8,9,0", "9,10,1"));
    EXPECT_EQ(json("run m.warren --order shuffle")["order"], "shuffle");
    expectRefused("run m.warren",
                  {{"--histogram size=h.csv", "sizes"}, {"--colour-by-order A --image a.png", "evolve"}});
    writeText(folder_ / "big.warren", "world lattice (3, 3) walls\nagent A { var row[5000] = 0 }");
    EXPECT_EQ(run("check big.warren"), 2);
    EXPECT_THAT(err_ + out_, ::testing::AllOf(HasSubstr("big.warren:2:"), HasSubstr("4096")));
}

}  // namespace
}  // namespace warren::test
