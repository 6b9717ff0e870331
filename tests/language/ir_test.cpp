// The passes, the verifier and the printed form. Expected values are counted by hand from each model's text.
#include "language/front_end.h"
#include "language/ir/text.h"
#include "language/ir/verifier.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;

constexpr const char* burrowers = R"(
param reach = 2.0
param first = 5
world lattice (10, 10) wrap
grid soil = 0.0 { }
agent Mole {
  var food = 1.0
  see mate = nearest Mole within reach
  see worm = nearest Worm within food
  see rival = nearest Mole m within (1, 2)
  see idle = count Worm within 9
  rule breed when mate { spawn Mole; if chance(0.5) { spawn Mole; spawn Worm } else { spawn Worm; soil[pos] += 1 } }
  rule dig { spawn Worm; spawn Worm; soil[pos] += 2 * 3 }
  act { soil[pos] -= 1 }
  phase feed
  rule eat take worm { food += 1 }
  rule flee when rival { step_away(rival) }
}
agent Worm { }
start { create first Mole }
)";

std::vector<Effect> kindsOf(const Effects& effects) {
    std::vector<Effect> kinds;
    kinds.reserve(effects.kinds.size());
    for (const auto& [effect, where] : effects.kinds) kinds.push_back(effect);
    return kinds;
}

TEST(Effects, CountTheMostThatOneTurnCanDo) {
    const auto model = checkModel(burrowers, "test.warren");
    const Effects &breeding = model->agents[0].effects[0], &feeding = model->agents[0].effects[1];
    EXPECT_THAT(breeding.most.children, ElementsAre(Pair(0, 2), Pair(1, 2)));
    EXPECT_EQ(breeding.most.deposits, 2);
    EXPECT_EQ(breeding.most.draws, 1);
    EXPECT_THAT(kindsOf(breeding),
                ElementsAre(Effect::SearchesNearby, Effect::Draws, Effect::Spawns, Effect::Deposits));
    EXPECT_THAT(breeding.sees, ElementsAre(true, false, false, false));

    EXPECT_THAT(feeding.most.children, ElementsAre());
    EXPECT_THAT(feeding.sees, ElementsAre(false, true, true, false));
    EXPECT_EQ(feeding.beyond({Effect::SearchesNearby, Effect::Draws, Effect::ChangesItself, Effect::Contests}),
              Effect::SearchesAnyDistance);
    EXPECT_EQ(feeding.kinds.at(Effect::SearchesAnyDistance).line, 9);
    EXPECT_FALSE(model->agents[1].effects[0].isActive);
}

TEST(Effects, SayHowMuchOfASearchIsUsed) {
    const auto model = checkModel(burrowers, "test.warren");
    const std::vector<See>& sees = model->agents[0].sees;
    EXPECT_EQ(sees[0].usage, ResultUsage::Whether);
    EXPECT_EQ(sees[1].usage, ResultUsage::Who);
    EXPECT_EQ(sees[2].usage, ResultUsage::Where);
}

TEST(IrText, ShowsWhatThePassesMade) {
    const std::string text = irText(*checkModel(burrowers, "test.warren"));
    EXPECT_THAT(text, HasSubstr("param first: int = 5, read only at the start\n"));
    EXPECT_THAT(text, HasSubstr("soil[pos] += 6.0\n"));
    EXPECT_THAT(text, HasSubstr("see rival$2: Mole = nearest Mole within 2.2360"));
    EXPECT_THAT(text, HasSubstr("at most: 2 new Mole, 2 new Worm, 2 deposits, 1 draws\n"));
}

TEST(Verifier, NamesTheRuleThatAModelBreaks) {
    const auto complaint = [](const std::function<void(AgentType&)>& spoil) {
        Model model = *checkModel(burrowers, "test.warren");
        spoil(model.agents[0]);
        return failureOf<std::logic_error>([&] { verify(model, "spoiling"); });
    };
    EXPECT_EQ(complaint([](AgentType&) {}), "");
    EXPECT_THAT(complaint([](AgentType& mole) { mole.rules[0].condition = constant(1, intType); }),
                HasSubstr("after spoiling, the model breaks the rule that a value has the type of its place"));
    EXPECT_THAT(complaint([](AgentType& mole) { mole.rules[0].condition.uniform = true; }), HasSubstr("uniform"));
    EXPECT_THAT(complaint([](AgentType& mole) { mole.sees[0].search->radius = Expression(ir::See{0}, realType); }),
                HasSubstr("a see reads only those before it"));
    EXPECT_THAT(complaint([](AgentType& mole) { mole.fields[1].initial = Expression(ir::Local{7}, realType); }),
                HasSubstr("a local is named before it is used"));
    EXPECT_THAT(complaint([](AgentType& mole) { mole.rules[2].target = Expression(ir::Seen{}, agentType(0)); }),
                HasSubstr("only where it has a meaning"));
}

}  // namespace
}  // namespace warren::test
