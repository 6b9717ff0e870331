// WARREN_RANDOM_MODELS=FIRST:LAST chooses the seeds. The ordinary tests try two, and .ci/run more.
#include <fmt/format.h>

#include <set>

#include "codegen/kernels.h"
#include "core/text.h"
#include "language/front_end.h"
#include "language/ir/text.h"
#include "language/ir/traversal.h"
#include "language/passes/passes.h"
#include "support/random_model.h"
#include "support/trial.h"

namespace warren::test {
namespace {

auto seeds() {
    const std::string wanted = environment("WARREN_RANDOM_MODELS");
    const Words ends = split(wanted.empty() ? "1:2" : wanted, ':');
    return ::testing::Range(std::stoi(ends.front()), std::stoi(ends.back()) + 1);
}

TEST(RandomModels, AreValidAndCoverEveryConstruct) {
    std::set<std::size_t> nodes, statements;
    std::set<Op> ops;
    std::set<Distribution> draws;
    std::set<Reduction> ofAgents, ofWorld;
    for (std::uint64_t seed = 0; seed < 120; ++seed) {
        std::shared_ptr<const Model> model;
        ASSERT_EQ(failureOf<InputError>([&] { model = randomModel(seed); }), "") << seed;
        forEachNodeIn(*model, [&](const Expression& e) {
            nodes.insert(e.node.index());
            if (e.is<ir::Operation>() && !e.uniform) ops.insert(e.as<ir::Operation>()->op);
            if (e.is<ir::Draw>()) draws.insert(e.as<ir::Draw>()->distribution);
        });
        const auto note = [&](const Statement& statement) { statements.insert(statement.node.index()); };
        for (const Event& event : model->events) forEachStatement(event.body, note);
        for (const Search& aggregate : model->aggregates) ofWorld.insert(aggregate.reduction);
        for (const AgentType& agent : model->agents) {
            forEachStatement(agent, note);
            for (const See& see : agent.sees)
                if (see.search) ofAgents.insert(see.search->reduction);
        }
    }
    EXPECT_EQ(nodes.size(), std::variant_size_v<Expression::Node>);
    EXPECT_EQ(statements.size(), std::variant_size_v<Statement::Node>);
    EXPECT_EQ(ops.size(), enumSize<Op>);
    EXPECT_EQ(draws.size(), enumSize<Distribution>);
    for (const ReductionInfo& info : reductions) {
        EXPECT_TRUE(info.needsAllTerms || ofAgents.contains(info.reduction)) << info.name;
        EXPECT_TRUE(info.needsSeer || ofWorld.contains(info.reduction)) << info.name;
    }
}

TEST(RandomModels, AreUnchangedByRunningThePassesAgain) {
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        Model model = *randomModel(seed);
        const std::string once = irText(model);
        runPasses(model);
        ASSERT_EQ(irText(model), once) << seed;
    }
}

TEST(RandomModels, IncludeSomeThatTheCpuTakesInVectors) {
    const auto model = randomModel(1);
    EXPECT_THAT(generateKernels(*model, Dialect::Cpp, Precision::Single).source,
                ::testing::HasSubstr("W_LANE_KERNEL(update"));
}

constexpr int stepsTried = 8;

// All that can be seen of a run. Where several agents fault at once, back ends may name different ones.
std::string outcomeOf(Trial& trial, const Words& method) {
    std::string text;
    const std::string fault = failureOf<RunError>([&] {
        for (trial.again(method); trial.steps() < stepsTried;) {
            trial.run(1);
            text +=
                fmt::format("step {}: hash {}, plots {}", trial.steps(), trial.hash(), fmt::join(trial.plots(), " "));
            for (const auto& rules : trial.report().fired) text += fmt::format(", fired {}", fmt::join(rules, " "));
            for (const auto& bins : trial.histograms())
                for (const Bin& bin : bins) text += fmt::format(", bin {}", bin.count);
            text += '\n';
        }
    });
    return text + (fault.empty() ? "" : "and then a fault");
}

// One that faults early would show little, so the next in its series takes its place.
std::shared_ptr<const Model> lastingModel(int seed) {
    for (auto attempt = static_cast<std::uint64_t>(seed);; attempt += 1'000'000) {
        auto model = randomModel(attempt);
        if (failureOf<RunError>([&] { Trial(model, {"backend=reference"}).run(stepsTried - 2); }).empty()) return model;
    }
}

using RandomModel = ::testing::TestWithParam<int>;

TEST_P(RandomModel, GivesTheInterpretersResultOnEveryBackEnd) {
    const auto model = lastingModel(GetParam());
    SCOPED_TRACE(model->text);
    const std::string precision = GetParam() % 4 == 2 ? "precision=double" : "precision=single";
    Trial reference(model, {precision, "backend=reference"}), compiled(model, {precision}, Compiling::Optimised);
    for (const std::string name : orderNames) {
        SCOPED_TRACE(name);
        const std::string order = "order=" + name, expected = outcomeOf(reference, {order});
        EXPECT_EQ(outcomeOf(compiled, {order, "structure=cycle", "threads=2"}), expected);
        if (name == "two-phase" || name == "shuffle")
            compiled.onEachStructure([&] { EXPECT_EQ(outcomeOf(compiled, {}), expected); });
    }
    for (const std::string order : {"order=two-phase", "order=two-phase-ordered"})
        EXPECT_EQ(outcomeOf(compiled, {order, "structure=cycle", "backend=opencl"}), outcomeOf(reference, {order}))
            << order;
}

INSTANTIATE_TEST_SUITE_P(Seeded, RandomModel, seeds(), ::testing::PrintToStringParamName());

}  // namespace
}  // namespace warren::test
