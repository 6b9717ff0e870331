// Sums, picks, links and searches of cells in an optimised kernel, against the interpreter.
#include "support/trial.h"

namespace warren::test {
namespace {

constexpr const char* pedlars = R"(
param size = 30
param edge = wrap
param sight = 3.0
param pedlars = 300
world lattice (size, size + 1) edge
grid custom = random(0, 4) { update = min(custom + 1, 4) }
agent Pedlar {
  var coins = 3
  var visits = 0
  var rank = random(3)
  see payee = random Pedlar
  see rich = count Pedlar p across Road where p.coins > 3
  see rivals = count Pedlar p within 2 where p.rank == 0
  see pitch = best cell c within sight where (c.offset.x == 0 or c.offset.y == c.offset.x) and not (any Pedlar at c):
    custom[c] - c.distance / 8
  see stroll = random cell c within sight where c.offset.y >= 0 and custom[c] > 1
  rule sell when rivals < 2 claim pitch { pos = pitch.pos; coins += custom[pitch]; custom[pitch] = 0 }
  rule pay when coins > rich { coins -= 1; payee.coins += 1; payee.visits += rich }
  rule roam when stroll { pos = stroll.pos; rank = random(3) }
}
agent Road {
  var a = no Pedlar
  var b = no Pedlar
}
start {
  create pedlars Pedlar { pos = random_position() }
  connect Road by small_world(4, 0.2)
}
)";

TEST(ShortCuts, GiveTheInterpretersBits) {
    Trial fast(pedlars, {}, Compiling::Optimised), plain(pedlars, {"backend=reference"});
    for (const Words& words : std::vector<Words>{{},
                                                 {"edge=walls", "sight=1.5"},
                                                 {"order=shuffle"},
                                                 {"order=two-phase", "edge=wrap", "size=3", "pedlars=7", "sight=5"},
                                                 {"size=50", "pedlars=20", "sight=23"}}) {
        SCOPED_TRACE(::testing::PrintToString(words));
        const auto expected = plain.again(words).run(6).hash();
        fast.again(words).onEachStructure([&] { EXPECT_EQ(fast.again().run(6).hash(), expected); });
    }
}

}  // namespace
}  // namespace warren::test
