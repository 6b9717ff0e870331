// A run driven as the command line would drive it, with its agents readable by field name.
#pragma once

#include <gmock/gmock.h>

#include <map>
#include <numeric>

#include "backends/cpu/cpu_backend.h"
#include "core/errors.h"
#include "core/system.h"
#include "run/runner.h"

namespace warren::test {

#ifdef WARREN_SANITIZED
constexpr bool isSanitized = true;
#else
constexpr bool isSanitized = false;
#endif

using Values = std::vector<double>;
using Words = std::vector<std::string>;

// Settings as KEY=VALUE words, with seed=N and precision=double besides those of --at.
Settings settingsOf(const Model& model, const Words& words, Settings from);

class Trial : public Simulation {
public:
    // `model` is a model's text if it has several lines, and otherwise a name or a path.
    // A text is compiled without optimising unless that is asked for, as optimising takes most of a test's time.
    explicit Trial(const std::string& model, const Words& settings = {}, Compiling compiling = Compiling::Quick);

    Trial(const std::shared_ptr<const Model>& model, const Words& settings, Compiling compiling = Compiling::Quick);

    Trial& set(const Words& words);
    Trial& again(const Words& words = {});
    Trial& run(int steps);

    // Returns how many could serve.
    int onEachStructure(const std::function<void()>& check);

    void load(std::size_t type, const AgentTable& table) { apply(editsFor(NewAgents{type, table, true})); }

    // One list for each axis.
    Trial& place(const std::string& type, const std::vector<Values>& axes);

    // In the order of the ids.
    Values field(const std::string& type, const std::string& name, std::size_t component = 0);
    double plot(const std::string& name);
};

// The message of the exception that `work` throws, or "" if it throws none.
template <class Error, class Work>
std::string failureOf(const Work& work) {
    try {
        work();
    } catch (const Error& error) {
        return error.what();
    }
    return "";
}

// Polls until the runner has nothing left to do.
RunUpdate settle(Runner& runner);

// The plots that were sent, one row for each step.
std::vector<Values> samplesOf(const RunUpdate& update);

std::string writeText(const std::filesystem::path& path, std::string_view text);

// Tests of the language's meaning run once on each back end.
class OnEachBackend : public ::testing::TestWithParam<std::string> {
protected:
    static Words on(Words words = {}) {
        words.push_back("backend=" + GetParam());
        return words;
    }
};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name to declare
#define ON_EACH_BACKEND(Suite)                                                           \
    using Suite = OnEachBackend;                                                         \
    INSTANTIATE_TEST_SUITE_P(On, Suite, ::testing::Values("reference", "cpu", "opencl"), \
                             [](const auto& info) { return info.param; })

// NOLINTEND(bugprone-macro-parentheses)

}  // namespace warren::test
