// warren-cli check, models and devices
#include <fmt/format.h>

#include <map>

#include "backends/cpu/compiler.h"
#include "backends/cpu/workers.h"
#include "backends/self_test.h"
#include "cli/commands.h"
#include "cli/terminal.h"
#include "codegen/kernels.h"
#include "core/text.h"
#include "experiments/experiment_file.h"
#include "files/flag_text.h"
#include "files/model_library.h"
#include "language/ir/text.h"

namespace warren::cli {
namespace {

std::string counted(std::size_t number, std::string_view thing) {
    return fmt::format("{} {}{}", number, thing, number == 1 ? "" : "s");
}

// `test` is a self-test, for one precision.
template <class Test>
std::string verdictOf(bool hasDoubles, const Test& test) {
    std::vector<std::string> faults;
    for (const Precision precision : {Precision::Single, Precision::Double})
        if (precision == Precision::Single || hasDoubles)
            if (const std::string failed = test(precision); !failed.empty())
                faults.push_back(fmt::format("in {} precision it fails the tests of {}", nameOf(precision), failed));
    return faults.empty() ? "exact" : "NOT EXACT: " + join(faults, "; ");
}

}  // namespace

void check(const CheckOptions& options) {
    const auto checked = openModel(options.model);
    const Precision precision = options.precision.empty() ? checked->precision : precisionNamed(options.precision);
    tellWarningsOf(*checked, tell);
    if (!options.emit.empty()) {
        const std::size_t kind = requireName("kind of code", options.emit, {"ir", "cpp", "opencl"});
        fmt::print("{}", kind == 0
                             ? irText(*checked)
                             : generateKernels(*checked, kind == 1 ? Dialect::Cpp : Dialect::OpenCl, precision).source);
        return;
    }
    fmt::print("{}: ok{} ({}, {}, {}, {})\n", checked->file,
               checked->warnings.empty() ? "" : ", with " + counted(checked->warnings.size(), "warning"),
               counted(checked->agents.size(), "agent type"), counted(checked->parameters.size(), "parameter"),
               counted(checked->presets.size(), "preset"), counted(checked->plots.size(), "plot"));
}

void models() {
    std::map<std::string, std::string> experiments;  // the lines of each model
    for (const std::string& file : bundledExperiments()) {
        const ExperimentSpec spec = bundledSpec(file);
        experiments[spec.model] += fmt::format("    {} {}: {}\n", nameOf(spec.kind), file, spec.title);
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
        fmt::print("cpu       {}, compiling with {}, {}\n",
                   counted(static_cast<std::size_t>(Workers::available()), "thread"), Compiler().program(),
                   verdictOf(true, inexactnessOfCpu));
    } catch (const RunError& error) {
        fmt::print("cpu       unavailable: {}\n", error.what());
    }
    const DeviceList list = listDevices();
    if (list.devices.empty()) fmt::print("opencl    unavailable: {}\n", list.whyNone);
    for (std::size_t number = 0; number < list.devices.size(); ++number) {
        const DeviceInfo& device = list.devices[number];
        std::string verdict;
        try {
            verdict = verdictOf(device.hasDoubles,
                                [&](Precision precision) { return inexactnessOfDevice(number, precision); });
        } catch (const RunError& error) {
            verdict = fmt::format("unusable: {}", error.what());
        }
        fmt::print("opencl {:<2} {} ({}, {}), {} precision, {}\n", number, device.name, device.kind, device.platform,
                   device.hasDoubles ? "single and double" : "single", verdict);
    }
    if (list.devices.size() > 1)
        fmt::print("Without --device, OpenCL device {} is used.\n", bestDevice(list.devices, Precision::Single));
    for (const std::string& reason : list.brokenDrivers) fmt::print("opencl    unavailable: {}\n", reason);
    fmt::print("reference the interpreter, which is slow and needs no compiler\n");
}

}  // namespace warren::cli
