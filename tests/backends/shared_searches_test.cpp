// Searches that share a walk, and counts across links that are kept from step to step, against the interpreter.
#include <fmt/format.h>

#include "codegen/shared_searches.h"
#include "support/trial.h"

namespace warren::test {
namespace {

// Searches of one neighbourhood, with others between them that must not disturb its batch.
std::string shoal(std::string_view world) {
    return fmt::format(R"(
param size = 14
param edge = wrap
param near = 2.0
world {} (size, size + 2) edge
agent Fish {{
  var kind = random(3)
  var mood = 0.0
  see pull = sum Fish f within near: f.offset
  see next = nearest Fish within 2 * near
  see crowd = count Fish within near
  see kin = count Fish f within near where f.kind == kind
  see boxed = sum Fish f within (near, 1): f.kind
  see calmest = min Fish f within near: f.mood
  see company = any Fish within near
  see own = mean Fish f within kind: f.mood
  see ownKin = max Fish f within kind: f.kind
  rule flee when kind == 0 and kin > 1 {{ mood = length(pull) + crowd; step_away(next) }}
  rule join when length(pull) > 1 and next and crowd > 2 {{ mood = calmest + kin + boxed; step_towards(next) }}
  rule roam when own < 3 {{ mood += ownKin + (if company then calmest else 1); step_randomly() }}
}}
start {{ create 200 Fish {{ pos = random_position() }} }}
)",
                       world);
}

using SharedWalks = ::testing::TestWithParam<std::string>;

TEST_P(SharedWalks, GiveTheInterpretersBits) {
    Trial fast(shoal(GetParam()), {}, Compiling::Optimised), plain(shoal(GetParam()), {"backend=reference"});
    const AgentType& fish = fast.model()->agents[0];
    std::vector<std::size_t> neighbourhoods(fish.sees.size());
    for (std::size_t see = 0; see < fish.sees.size(); ++see) neighbourhoods[see] = neighbourhoodOf(fish, see);
    EXPECT_THAT(neighbourhoods, ::testing::ElementsAre(0, 1, 0, 0, 4, 0, 0, 7, 7));
    for (const Words& words : std::vector<Words>{{},
                                                 {"edge=walls", "near=3.2"},
                                                 {"order=shuffle"},
                                                 {"order=two-phase", "edge=open"},
                                                 {"edge=wrap", "size=5"}}) {
        SCOPED_TRACE(::testing::PrintToString(words));
        const auto expected = plain.again(words).run(4).hash();
        fast.again(words).onEachStructure([&] { EXPECT_EQ(fast.again().run(4).hash(), expected); });
    }
}

INSTANTIATE_TEST_SUITE_P(In, SharedWalks, ::testing::Values("lattice", "continuous"),
                         [](const auto& info) { return info.param; });

// Two networks, of which one joins two types. Each keeps its shape for some steps, and loses members in others.
constexpr const char* readers = R"(
param bar = 2
param deaths = 0.0
world continuous (50, 50) walls
agent Reader {
  var zeal = random(5)
  see keen = count Reader r across Friendship where r.zeal > bar
  see friends = count Reader across Friendship
  see offered = any Club c across Membership where c.open or step == 3
  act { zeal = (zeal + keen + friends + (if offered then 1 else 0)) % 5; if chance(deaths) { die } }
}
agent Club {
  var open = chance(0.3)
  see keen = count Reader r across Membership where r.zeal > bar
  phase meet
  act { open = keen % 3 == 0 }
}
agent Friendship {
  var a = no Reader
  var b = no Reader
  act { if chance(deaths) { die } }
}
agent Membership {
  var reader = no Reader
  var club = no Club
}
start {
  create 700 Reader { pos = random_position() }
  create 90 Club { pos = random_position() }
  connect Friendship by preferential(2)
  connect Membership by chance(0.02)
}
)";

TEST(LinkTallies, FollowParametersDeathsOrdersAndRestarts) {
    Trial fast(readers, {"threads=2"}, Compiling::Optimised), plain(readers, {"backend=reference"});
    for (const Words& words : std::vector<Words>{
             {}, {"bar=0"}, {"deaths=0.05"}, {"deaths=0"}, {"order=shuffle"}, {"order=two-phase", "bar=3"}}) {
        SCOPED_TRACE(::testing::PrintToString(words));
        EXPECT_EQ(fast.set(words).run(3).hash(), plain.set(words).run(3).hash());
    }
    EXPECT_EQ(fast.again().run(3).hash(), plain.again().run(3).hash());
}

}  // namespace
}  // namespace warren::test
