// Searches of cells, of ranges and of places that the CPU makes a vector at a time, against the interpreter.
#include <fmt/format.h>

#include "codegen/kernels.h"
#include "support/trial.h"

namespace warren::test {
namespace {

// Every reduction that has a vector form, with a reach that differs from one goat to the next, and with many ties.
std::string goats(std::string_view world) {
    return fmt::format(R"(
param size = 12
param edge = wrap
param sight = 1.0
param divisor = 1.0
world {} edge
grid hay = random(3) {{ update = min(hay + 1, 3) }}
grid warmth = random(1.0) * pow(10, random(-9, 0)) {{ diffuse = 0.1 }}
agent Goat {{
  var eyes = random(4)
  var fat = 1.0
  var notes = 0
  var shy = false
  see spot = best cell c within sight * eyes where not (any Goat g at c where g.eyes > eyes): hay[c]
  see plenty = (sum cell c within sight: hay[c]) + (count cell c within eyes / 2 where hay[c] > 1)
  see mild = (mean cell c within sight: warmth[c]) + (min cell c within eyes / 2: warmth[c] / divisor)
  see slope = sum cell c within sight: c.offset * hay[c]
  see elder = best Goat g at pos: g.eyes
  see friend = random Goat at pos
  see turn = (best i in eyes + 30: i % 2) + (max i in eyes: i * notes)
  rule graze when plenty > 2 claim spot {{ pos = spot.pos; fat += hay[spot] + mild; hay[spot] = 0 }}
  rule rest when elder.eyes > eyes {{ notes = (turn - friend.eyes) % (eyes - 50) + div(-notes, eyes + 1); hay[pos] = eyes % 3; hay[pos] = 1; friend.fat += 0.1; elder.shy = fat > 2 }}
  act {{ fat += length(slope) + (sum Goat g at pos: g.eyes); if chance(0.3) {{ step_randomly() }} }}
}}
start {{ create 200 Goat {{ pos = random_position() }} }}
)",
                       world);
}

using LaneFolds = ::testing::TestWithParam<int>;

TEST_P(LaneFolds, GiveTheInterpretersBits) {
    const std::string model =
        goats(std::array{"lattice (size, size + 1)", "continuous (size, 9)"}[static_cast<std::size_t>(GetParam())]);
    Trial fast(model, {}, Compiling::Optimised), plain(model, {"backend=reference"});
    const std::string source = generateKernels(*fast.model(), Dialect::Cpp, Precision::Single).source;
    for (const char* walk : {"  CellLanes t", "  RangeLanes t", "  PlaceLanes t", "  LaneSum t"})
        ASSERT_THAT(source, ::testing::HasSubstr(walk));
    for (const Words& words : std::vector<Words>{
             {}, {"sight=2.3"}, {"edge=walls"}, {"size=3", "edge=wrap"}, {"size=90", "sight=-1"}, {"sight=1.5"}}) {
        SCOPED_TRACE(::testing::PrintToString(words));
        EXPECT_EQ(fast.again(words).run(4).hash(), plain.again(words).run(4).hash());
    }
    const auto failure = [](Trial& trial) { return failureOf<RunError>([&] { trial.again({"divisor=0"}).run(1); }); };
    EXPECT_THAT(failure(fast), ::testing::HasSubstr("Goat.mild"));
    EXPECT_EQ(failure(fast), failure(plain));
}

INSTANTIATE_TEST_SUITE_P(InWorlds, LaneFolds, ::testing::Range(0, 2), ::testing::PrintToStringParamName());

}  // namespace
}  // namespace warren::test
