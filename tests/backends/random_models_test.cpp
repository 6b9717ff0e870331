// WARREN_RANDOM_MODELS=FIRST:LAST chooses the seeds. The ordinary tests try one, and .ci/run more.
#include <fmt/format.h>

#include "core/text.h"
#include "language/checker.h"
#include "support/random_model.h"
#include "support/trial.h"

namespace warren::test {
namespace {

auto seeds() {
    const std::string wanted = environment("WARREN_RANDOM_MODELS");
    const Words ends = split(wanted.empty() ? "1:1" : wanted, ':');
    return ::testing::Range(std::stoi(ends.front()), std::stoi(ends.back()) + 1);
}

TEST(RandomModels, AreValid) {
    for (std::uint64_t seed = 0; seed < 100; ++seed)
        ASSERT_EQ(failureOf<InputError>([&] { checkModel(randomModel(seed), "random.warren"); }), "") << seed;
}

using RandomModel = ::testing::TestWithParam<int>;

TEST_P(RandomModel, GivesOneResultOnBothTargets) {
    const std::string text = randomModel(static_cast<std::uint64_t>(GetParam()));
    SCOPED_TRACE(text);
    Trial trial(text, {GetParam() % 4 == 0 ? "precision=double" : "precision=single"}, Compiling::Optimised);
    const auto outcome = [&](const Words& method) {
        const std::string fault = failureOf<RunError>([&] { trial.again(method).run(8); });
        return fmt::format("step {}, hash {} {}", trial.steps(), trial.hash(), fault);
    };
    for (const std::string order : {"order=shuffle", "order=two-phase"}) {
        const std::string expected = outcome({order, "structure=all-pairs", "threads=1"});
        trial.onEachStructure([&] { EXPECT_EQ(outcome({"threads=2"}), expected) << order; });
        if (order == "order=two-phase") {
            EXPECT_EQ(outcome({"structure=cycle", "backend=opencl"}), expected);
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Seeded, RandomModel, seeds(), ::testing::PrintToStringParamName());

}  // namespace
}  // namespace warren::test
