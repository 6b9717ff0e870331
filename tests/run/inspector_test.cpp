#include "run/inspector.h"

#include <cmath>

#include "core/text.h"
#include "support/trial.h"

namespace warren::test {
namespace {

Inspection look(Trial& trial, AgentKey agent) {
    const Snapshot now = trial.snapshot();
    Inspection found = inspect(now, agent);
    return found;
}

const Inspection::Reading& see(const Inspection& found, std::string_view name) {
    return found.sees[findNamed(found.sees, name).value()];
}

constexpr const char* hunt = R"(world continuous (100, 100) wrap
    agent Hare { }
    agent Fox {
      var sight = 5.0; var meals = 0
      see meal = nearest Hare within 2
      see far = count Hare within sight
      see kin = count Fox within (1, 30)
      see gap = meal.distance
      rule eat when meal take meal { meals += 1 }
      rule idle when any Fox within 40 { }
    }
    start { })";

TEST(Inspector, ShowsSeesRadiiAndASeeWithNoValue) {
    Trial trial(hunt);
    trial.place("Hare", {{1, 98, 50}, {10, 10, 50}}).place("Fox", {{99.5, 99, 70}, {10, 35, 70}});
    const std::uint64_t hash = trial.hash();
    const Inspection first = look(trial, {1, 0}), third = look(trial, {1, 2});
    EXPECT_EQ(first.fields[0].text, "99.5, 10");
    EXPECT_EQ(see(first, "gap").text, "1.5");
    EXPECT_EQ(see(first, "meal").other.value().type, 0U);
    EXPECT_EQ(see(first, "far").text, "2");
    EXPECT_EQ(describeReach(first, see(first, "far")), "5");
    EXPECT_EQ(see(first, "kin").text, "1");
    EXPECT_EQ(describeReach(first, see(first, "kin")), "(1, 30)");
    EXPECT_EQ(see(first, "any Fox in idle").text, "true");
    EXPECT_EQ(see(third, "meal").text, "nobody");
    EXPECT_EQ(see(third, "gap").text, "no value");
    EXPECT_EQ(see(third, "far").text, "0");
    EXPECT_FALSE(look(trial, {1, 3}).alive);
    EXPECT_EQ(trial.hash(), hash);
}

TEST(Inspector, NamesTheAgentFoundByItsIdAndNotItsRow) {
    Trial trial(hunt);
    trial.place("Hare", {{90, 50, 10}, {90, 50, 10}}).place("Fox", {{11, 91}, {10, 90}});
    EXPECT_EQ(see(look(trial, {1, 0}), "meal").text, "Hare 2");
    EXPECT_EQ(see(look(trial, {1, 1}), "meal").text, "Hare 0");
}

TEST(Inspector, CountsAgreeWithBruteForce) {
    Trial trial("foxes-rabbits", {"preset=cycles", "rabbit_nearby=4"});
    const Values x = trial.run(8).field("Rabbit", "pos", 0), y = trial.field("Rabbit", "pos", 1);
    const Population rabbits = std::move(trial.state()[0]);
    for (std::size_t me = 0; me < x.size(); me += x.size() / 5) {
        int crowd = -1;
        for (std::size_t other = 0; other < x.size(); ++other)
            crowd += std::hypot(x[other] - x[me], y[other] - y[me]) <= 4 ? 1 : 0;
        EXPECT_EQ(see(look(trial, {0, rabbits.ids()[rabbits.rowsById()[me]]}), "crowd").text, std::to_string(crowd));
    }
}

ON_EACH_BACKEND(Watching);

TEST_P(Watching, TellsWhichRuleFiredAndWhoLostTheContest) {
    for (const char* order : {"order=two-phase-ordered", "order=sweep"}) {
        Trial trial(hunt, on({order}));
        Words told;
        for (std::uint64_t fox = 0; fox < 3; ++fox) {
            trial.again().place("Hare", {{10}, {10}}).place("Fox", {{9, 11, 60}, {10, 10, 60}});
            EXPECT_FALSE(inspect(trial.snapshot(), {1, fox}).choices);
            trial.watch(AgentKey{1, fox});
            told.push_back(describeChoices(inspect(trial.run(1).snapshot(), {1, fox})));
        }
        EXPECT_EQ(told, (Words{"eat", isInPlace(trial.settings().order) ? "idle" : "eat (lost the contest)", "none"}));
    }
}

}  // namespace
}  // namespace warren::test
