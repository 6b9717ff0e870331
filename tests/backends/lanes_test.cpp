// The short cuts that an optimised kernel takes on a lattice, against a build without them that tests every pair.
#include <fmt/format.h>

#include "codegen/kernels.h"
#include "support/trial.h"

namespace warren::test {
namespace {

// It uses everything that lanes have a form of, and some that they have not.
std::string menagerie(std::string_view sides) {
    return fmt::format(R"(
param size = 24
param edge = walls
param near = 1.5
param far = 6.0
param ants = 700
param divisor = 1
param lively = true
world lattice ({0}) edge
var season = 3
agent Ant {{
  var load = 0.5
  var tired = false
  var seen = 0
  var home = 0 * random_position()
  see foe = nearest Bug within far
  see friend = nearest Ant within near
  see company = any Ant within near
  see crowd = count Ant within near
  see heavy = count Ant a within near where a.load > load
  see bold = crowd > season and not tired or chance(0.1)
  act {{ let roll = random(7); if roll == 0 {{ roll += heavy }}; seen = roll }}
  rule flee when foe and foe.distance < 2 and bold == lively {{ step_away(foe); load = -load / divisor }}
  rule copy when friend and friend.tired {{ load = abs(friend.load) + random(1.0); tired = false }}
  rule rest when company and chance(load) {{ tired = true; home = pos + offset(pos, home) / 2; seen = -seen - crowd }}
  rule jump when step + seen == 5 {{ pos.x = pos.x + round(3 * load) - ceil(load) + 0.5 * floor(-load) }}
  rule back when length(home) > 0 {{ step_towards(home); load = min(sqrt(abs(load)), 2) }}
  rule roam {{ step_randomly() }}
  act {{ if chance(0.05) {{ die }} else if chance(0.06) {{ spawn Ant {{ load = sin(parent.load) }} }} }}
}}
agent Bug {{
  var meals = 0
  see meal = nearest Ant within near
  see pack = nearest Bug within far
  rule eat when chance(0.2) take meal {{ meals += 1 }}
  rule join when pack {{ step_towards(pack) }}
  act {{ step_randomly() }}
}}
start {{
  create ants Ant {{ pos = random_position() }}
  create 130 Bug {{ pos = random_position() }}
}}
)",
                       sides);
}

class Lanes : public ::testing::TestWithParam<std::pair<std::string, std::string>> {};

TEST_P(Lanes, GiveTheBitsOfOneAgentAtATime) {
    Trial fast(menagerie(GetParam().first), {"size=" + GetParam().second, "structure=offset-table"},
               Compiling::Optimised);
    Trial plain(menagerie(GetParam().first), {"size=" + GetParam().second, "structure=all-pairs"});
    const std::string source = generateKernels(*fast.model(), Dialect::Cpp, Precision::Single).source;
    ASSERT_THAT(source, ::testing::HasSubstr("void lanes0_0"));
    ASSERT_THAT(source, ::testing::HasSubstr("void lanes1_0"));
    for (const Words& words : std::vector<Words>{{},
                                                 {"near=1", "edge=wrap"},
                                                 {"near=0", "far=1.8", "lively=false"},
                                                 {"near=2.5", "far=-1", "rules.Ant=rest,roam,flee"},
                                                 {"near=1.5", "far=3", "size=4", "threads=1"},
                                                 {"structure=grid", "edge=open", "size=12"}}) {
        SCOPED_TRACE(::testing::PrintToString(words));
        EXPECT_EQ(fast.again(words).run(10).hash(), plain.again(words).run(10).hash());
        EXPECT_EQ(fast.report().fired, plain.report().fired);
    }
    const auto failure = [](Trial& trial) {
        return failureOf<RunError>([&] { trial.again({"divisor=0", "lively=true", "rules.Ant=flee"}).run(10); });
    };
    EXPECT_THAT(failure(fast), ::testing::HasSubstr("Ant.load"));
    EXPECT_EQ(failure(fast), failure(plain));
}

INSTANTIATE_TEST_SUITE_P(In, Lanes,
                         ::testing::Values(std::pair("size", "900"), std::pair("size, size + 3", "40"),
                                           std::pair("size, size + 1, size + 2", "12")),
                         [](const auto& info) { return std::to_string(info.index + 1) + "D"; });

}  // namespace
}  // namespace warren::test
