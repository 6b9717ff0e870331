// warren-cli check, models and devices
#include <fmt/core.h>

#include <map>

#include "backends/cpu/compiler.h"
#include "backends/cpu/workers.h"
#include "backends/opencl/devices.h"
#include "cli/commands.h"
#include "experiments/recipe_file.h"
#include "files/model_library.h"

namespace warren::cli {
namespace {

std::string counted(std::size_t number, std::string_view thing) {
    return fmt::format("{} {}{}", number, thing, number == 1 ? "" : "s");
}

}  // namespace

void check(const std::string& model) {
    const auto checked = openModel(model);
    fmt::print("{}: ok ({}, {}, {}, {})\n", checked->file, counted(checked->agents.size(), "agent type"),
               counted(checked->parameters.size(), "parameter"), counted(checked->presets.size(), "preset"),
               counted(checked->plots.size(), "plot"));
}

void models() {
    std::map<std::string, std::string> experiments;  // the lines of each model
    for (const std::string& file : bundledExperiments()) {
        const Recipe recipe = bundledRecipe(file);
        experiments[recipe.model] += fmt::format("    {} {}: {}\n", nameOf(recipe.kind), file, recipe.title);
    }
    for (const std::string& name : bundledModels()) {
        const auto model = openModel(name);
        fmt::print("{}\n  {}\n", name, model->description);
        for (const Preset& preset : model->presets)
            fmt::print("    --preset {:<10} {}\n", preset.name, preset.description);
        fmt::print("{}", experiments[name]);
    }
}

void devices() {
    try {
        fmt::print("cpu       {}, compiling with {}\n",
                   counted(static_cast<std::size_t>(Workers::available()), "thread"), Compiler().program());
    } catch (const RunError& error) {
        fmt::print("cpu       unavailable: {}\n", error.what());
    }
    const DeviceList list = listDevices();
    if (list.devices.empty()) fmt::print("opencl    unavailable: {}\n", list.whyNone);
    for (std::size_t number = 0; number < list.devices.size(); ++number) {
        const DeviceInfo& device = list.devices[number];
        std::string verdict;
        try {
            const std::string inexactness = inexactnessOf(number);
            verdict = inexactness.empty() ? "exact" : "NOT EXACT: " + inexactness;
        } catch (const RunError& error) {
            verdict = fmt::format("unusable: {}", error.what());
        }
        fmt::print("opencl {:<2} {} ({}, {}), {} precision, {}\n", number, device.name, device.kind, device.platform,
                   device.hasDoubles ? "single and double" : "single", verdict);
    }
}

}  // namespace warren::cli
