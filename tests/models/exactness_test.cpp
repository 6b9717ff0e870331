// Every bundled model has one hash, however it is computed.
#include <cmath>

#include "core/programs.h"
#include "core/text.h"
#include "files/model_library.h"
#include "support/trial.h"

namespace warren::test {
namespace {

// Small enough for all-pairs, and for Oclgrind. A model that is not listed runs at its own size.
Words small(const std::string& model) {
    const std::map<std::string, Words> sizes = {
        {"ants", {"ants=40"}},
        {"boids", {"boids=100", "size=40"}},
        {"boids-3d", {"boids=80", "size=24"}},
        {"boxes", {"boxes=90", "largest=150"}},
        {"builders", {"builders=12"}},
        {"circles", {"width=24", "k_att=0.05"}},
        {"circles-2d", {"width=40"}},
        {"civil-violence", {"size=12", "vision=3"}},
        {"clump", {"particles=150", "radius=40"}},
        {"coagulation", {"flow=3"}},
        {"culture", {"size=8"}},
        {"dilemma", {"size=12"}},
        {"eden", {"size=16"}},
        {"fire", {"size=16"}},
        {"fluid", {"particles=160"}},
        {"foxes-rabbits", {"size=50", "patch=20", "rabbits=80", "foxes=20", "edge=open"}},
        {"foxes-rabbits-continuous", {"size=30"}},
        {"foxes-rabbits-evolving", {"size=50", "patch=20", "rabbits=80", "foxes=20", "mutation=0.5"}},
        {"gray-scott", {"size=18", "drops=0.3"}},
        {"ising", {"size=12"}},
        {"life", {"size=16"}},
        {"lotka-volterra", {"first_prey=100"}},
        {"mapk-oscillating", {"inhibition=20"}},
        {"mapk-sigmoid", {"signal=0.0002"}},
        {"opinions", {"people=80", "talkative=0.6"}},
        {"particle-life", {"particles=150", "reach=20"}},
        {"pulse-flock", {"cue=switch"}},
        {"schelling", {"size=14"}},
        {"slime", {"size=50", "cells=200"}},
        {"springs", {"side=8", "arrival=1", "moths=40"}},
        {"sugarscape", {"foragers=40"}},
        {"tile-flock", {"boids=20"}},
        {"vicsek", {"particles=100", "size=6"}},
        {"wealth", {"people=100"}},
        {"wolf-sheep", {"size=14", "sheep=60", "wolves=20"}},
    };
    return sizes.contains(model) ? sizes.at(model) : Words();
}

class BundledModel : public ::testing::TestWithParam<std::string> {};

TEST_P(BundledModel, HasOneHashOnEveryStructureThreadCountAndBackEnd) {
    Trial trial(GetParam(), small(GetParam()));
    const auto outcome = [&](const Words& method) {
        trial.again(method).run(12);
        Values plots = trial.plots();
        std::ranges::replace_if(plots, [](double x) { return std::isnan(x); }, -1);
        return std::pair(trial.hash(), plots);
    };
    for (const std::string order : {"order=two-phase", "order=monte-carlo"}) {
        const auto expected = outcome({order, "backend=reference"});
        int turn = 0;
        for (const std::string backend : {"backend=cpu", "backend=opencl"}) {
            trial.set({"structure=auto", backend});
            trial.onEachStructure([&] {
                ++turn;
                const Words method = {"threads=" + std::to_string(1 + turn % 3),
                                      "depth=" + std::to_string(turn % 4 - 1)};
                EXPECT_EQ(outcome(method), expected) << order << ' ' << backend << ' ' << join(method, " ");
            });
        }
        EXPECT_GE(turn, 13);
    }
}

using UnderOclgrind = ::testing::TestWithParam<std::string>;

// Oclgrind reports what PoCL forgives: accesses out of bounds, races and misuse of the API.
TEST_P(UnderOclgrind, IsClean) {
    if (!findProgram("oclgrind")) GTEST_SKIP() << "Oclgrind is not installed; Debian 13 has none";
    const ScratchFolder folder;
    std::string sizes;
    for (const std::string& size : small(GetParam())) sizes += " --set " + size;
    const std::string command =
        "cd '" + (folder / "").string() + "' && oclgrind --check-api --data-races '" WARREN_CLI "' run " + GetParam() +
        " --backend opencl --order two-phase --structure cycle --steps 3 --series series --json" + sizes +
        " >out 2>err";
    EXPECT_EQ(std::system(command.c_str()), 0);
    ASSERT_EQ(readFile(folder / "err").substr(0, 2000), "");
    const std::string out = readFile(folder / "out");
    EXPECT_EQ(std::stoull(out.substr(out.find("\"hash\":\"") + 8), nullptr, 16),
              Trial(GetParam(), small(GetParam())).set({"order=two-phase"}).run(3).hash());
}

std::string testName(const ::testing::TestParamInfo<std::string>& info) { return join(split(info.param, '-'), "_"); }

// These few use every kind of kernel between them. .ci/run asks for all.
Words oclgrindModels() {
    return environment("WARREN_ALL_MODELS").empty()
               ? Words{"foxes-rabbits", "circles", "springs", "wolf-sheep", "opinions"}
               : bundledModels();
}

INSTANTIATE_TEST_SUITE_P(All, BundledModel, ::testing::ValuesIn(bundledModels()), testName);
INSTANTIATE_TEST_SUITE_P(Bundled, UnderOclgrind, ::testing::ValuesIn(oclgrindModels()), testName);

}  // namespace
}  // namespace warren::test
