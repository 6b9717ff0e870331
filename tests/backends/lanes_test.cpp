// The short cuts that an optimised kernel takes, against a build without them and against the interpreter.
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

// Walkers who read and mark a grid, and search those who pass a filter.
constexpr std::string_view walkers = R"(
param edge = wrap
param near = 1.5
param size = 30
world {} (size, size) edge
enum Health {{ well, ill, immune }}
param weight = [1.0, 0.5, 2.0]
grid trail = random(1.0) {{ update = 0.9 * trail }}
agent Walker {{
  var health = if chance(0.1) then ill else well
  var angle = random(2 * pi)
  var met = 0
  see exposed = any Walker w within near where w.health == ill
  see guarded = count Walker w within 2 * near where w.health == immune and w.angle > 1
  see ahead = trail[pos + 3 * (cos(angle), sin(angle))]
  see source = random Walker w within near where w.health == ill
  see dose = (sum Walker w within near where w.health == ill: 1 + w.met) + (sum Walker w within near: w.met % 3)
  rule catch when health == well and exposed {{ if chance(0.5) {{ health = ill }}; met += guarded + dose + source.met }}
  rule recover when health == ill and chance(0.2) {{ health = immune; angle = normal(angle, 0.3) }}
  rule turn when ahead < trail[pos] {{ angle += random(-0.5, 0.5); pos += (cos(angle), sin(angle)) }}
  act {{ step_randomly(); trail[pos] += exp(-ahead) * pow(weight[health], log(2 + random(-1, met % 7))) }}
}}
agent Post {{ var seen = 0 }}
start {{
  create 500 Walker {{ pos = random_position() }}
  create 3 Post {{ pos = random_position() }}
}}
)";

using Walkers = ::testing::TestWithParam<std::pair<std::string, std::string>>;

TEST_P(Walkers, GiveTheInterpretersBitsInEveryWorld) {
    const std::string text = fmt::format(walkers, GetParam().first), precision = "precision=" + GetParam().second;
    Trial fast(text, {precision}, Compiling::Optimised), plain(text, {precision, "backend=reference"});
    ASSERT_THAT(generateKernels(*fast.model(), Dialect::Cpp, Precision::Double).source,
                ::testing::HasSubstr("void lanes0_0"));
    ASSERT_EQ(fast.model()->subsets.size(), 2U);
    for (const Words& words : std::vector<Words>{{},
                                                 {"edge=walls", "near=0.7"},
                                                 {"edge=open", "near=2"},
                                                 {"edge=wrap", "size=3"},
                                                 {"size=20", "order=shuffle"}}) {
        SCOPED_TRACE(::testing::PrintToString(words));
        const auto expected = plain.again(words).run(6).hash();
        fast.again(words).onEachStructure([&] { EXPECT_EQ(fast.again().run(6).hash(), expected); });
    }
}

INSTANTIATE_TEST_SUITE_P(In, Walkers,
                         ::testing::Values(std::pair("continuous", "single"), std::pair("continuous", "double"),
                                           std::pair("lattice", "double")),
                         [](const auto& info) { return info.param.first + "_" + info.param.second; });

TEST(OpenLattice, HasTheOffsetTableUntilItsAgentsSpreadTooFar) {
    const std::string text = R"(
param leap = 0
world lattice (20, 20) open
agent Ant {
  var met = 0
  see friend = nearest Ant within 4
  act { met += count Ant within 2; step_away(friend); pos.x += leap * sign(pos.x - 10); pos.y += leap * sign(pos.y - 10) }
}
start { create 300 Ant { pos = random_position() } }
)";
    Trial fast(text), plain(text, {"backend=reference"});
    EXPECT_EQ(fast.again({"structure=offset-table"}).run(25).hash(), plain.run(25).hash());
    EXPECT_EQ(fast.again({"structure=auto", "leap=9000"}).run(25).hash(), plain.again({"leap=9000"}).run(25).hash());
}

}  // namespace
}  // namespace warren::test
