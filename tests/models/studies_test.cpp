// The bundled studies: their presets score what they say, by the papers' formulas worked out here from the agents.
#include <cmath>
#include <numbers>
#include <ranges>
#include <set>

#include "core/text.h"
#include "experiments/experiment_file.h"
#include "experiments/plans.h"
#include "files/model_library.h"
#include "support/trial.h"

namespace warren::test {
namespace {

// From its description.
double claimedScore(const Trial& trial, const std::string& preset) {
    const std::string& text = trial.model()->presets[findNamed(trial.model()->presets, preset).value()].description;
    return std::stod(text.substr(text.find("scores ") + 7));
}

std::vector<Value> vectorsOf(Trial& trial, const std::string& type, const std::string& field) {
    std::vector<Value> vectors(trial.field(type, field).size());
    for (std::size_t axis = 0; axis < trial.model()->dimensions(); ++axis)
        for (std::size_t row = 0; const double value : trial.field(type, field, axis)) vectors[row++][axis] = value;
    return vectors;
}

TEST(Studies, EveryBundledExperimentIsSound) {
    EXPECT_EQ(bundledExperiments().size(), 6U);
    for (const std::string& name : bundledExperiments()) {
        const ExperimentSpec spec = bundledSpec(name);
        const auto model = openModel(spec.model);
        EXPECT_GE(spec.kind == ExperimentKind::Sweep ? sweepOf(spec, model).runs() : calibrationOf(spec, model).runs(),
                  800U)
            << name;
    }
}

TEST(Studies, TheBredFlockCoversItsTiles) {
    Trial trial("tile-flock");
    double sum = 0;
    for (const char* seed : {"seed=1", "seed=2"}) {
        for (trial.again({"preset=bred", seed}); trial.steps() < 100;) {
            const std::vector<Value> boids = vectorsOf(trial.run(1), "Boid", "pos");
            for (const Value& tile : vectorsOf(trial, "Tile", "pos")) {
                const auto isOn = [&](const Value& boid) {
                    return std::max(std::abs(boid[0] - tile[0]), std::abs(boid[1] - tile[1])) <= 5;
                };
                sum += std::min(static_cast<double>(std::ranges::count_if(boids, isOn)), 48.0 / 16);
            }
        }
    }
    EXPECT_NEAR(sum / (2 * 100 * 48), claimedScore(trial, "bred"), 1e-4);
    trial.place("Tile", {{12, 17, 55}, {3, 8, 55}}).run(1);
    EXPECT_THAT(trial.field("Tile", "pos"), ::testing::ElementsAre(15, 55));
}

TEST(Studies, TheBredBuildersFillTheirVolumeWithBlocksThatNeverOverlap) {
    Trial trial("builders");
    double sum = 0;
    for (const char* seed : {"seed=1", "seed=2"}) {
        const std::vector<Value> blocks = vectorsOf(trial.again({"preset=bred", seed}).run(80), "Block", "pos");
        const auto inside = static_cast<double>(std::ranges::count_if(
            blocks, [](const Value& at) { return at[0] > 8 && at[0] < 13 && at[1] > 8 && at[1] < 13 && at[2] < 7; }));
        sum += inside / (5 * 5 * 7 + static_cast<double>(blocks.size()) - inside);
        EXPECT_EQ(std::set(blocks.begin(), blocks.end()).size(), blocks.size());
    }
    EXPECT_NEAR(sum / 2, claimedScore(trial, "bred"), 1e-4);
}

double meanDegree(Trial& trial) {
    const Values& parameters = trial.settings().parameters;
    const std::vector<Value> places = vectorsOf(trial, "Boid", "pos"),
                             velocities = vectorsOf(trial, "Boid", "velocity");
    double seen = 0;
    for (std::size_t me = 0; me < places.size(); ++me) {
        for (const Value& other : places) {
            const double x = other[0] - places[me][0], y = other[1] - places[me][1], z = other[2] - places[me][2];
            const auto [u, v, w, unused] = velocities[me];
            const double angle = std::acos((x * u + y * v + z * w) / std::hypot(x, y, z) / std::hypot(u, v, w));
            seen += &other != &places[me] && std::hypot(x, y, z) <= parameters[1] && angle <= parameters[2] ? 1 : 0;
        }
    }
    return seen / static_cast<double>(places.size());
}

TEST(Studies, TheBredFlocksFollowAClockAndASwitch) {
    Trial trial("pulse-flock");
    for (const std::string preset : {"clock", "switch"}) {
        double error = 0;
        trial.again({"preset=" + preset});
        for (int step = 1; step <= 40; ++step)
            error +=
                std::abs(meanDegree(trial.run(1)) - (preset == "clock" ? 5 + 4 * std::cos(std::numbers::pi * step / 10)
                                                     : step < 20       ? 8
                                                                       : 1));
        EXPECT_NEAR(error, claimedScore(trial, preset), 0.01) << preset;
    }
}

TEST(Studies, TheWalkersTargetSolvesLotkaVolterraAndTheirPresetCycles) {
    const Calibration plan = calibrationOf(bundledSpec("lotka-volterra.wexp"), openModel("lotka-volterra"));
    const TargetSeries& target = plan.target.value();
    for (std::size_t row = 1; row + 1 < target.steps.size(); ++row) {
        const auto growth = [&](std::size_t column) {
            return std::log(target.values[row + 1][column] / target.values[row - 1][column]) / 4;
        };
        EXPECT_NEAR(growth(0), 0.1 - 0.001 * target.values[row][1], 0.002);
        EXPECT_NEAR(growth(1), 0.0004 * target.values[row][0] - 0.08, 0.002);
    }
    Trial trial("lotka-volterra");
    double sum = 0;
    for (const char* seed : {"seed=1", "seed=2", "seed=3"}) {
        std::vector<Values> series(2);
        for (trial.again({"preset=fitted", seed}); trial.steps() <= 99; trial.run(1))
            for (const std::size_t type : {0U, 1U}) series[type].push_back(static_cast<double>(trial.counts()[type]));
        sum += target.distanceTo(series, 99, true);
        EXPECT_GT(std::ranges::max(series[0] | std::views::drop(50)),
                  2 * std::ranges::min(series[0] | std::views::take(60)));
    }
    EXPECT_NEAR(sum / 3, claimedScore(trial, "fitted"), 0.01);
}

}  // namespace
}  // namespace warren::test
