// Everything that a user can set for a run.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "backends/opencl/devices.h"
#include "language/interpreter/inputs.h"
#include "language/ir/model.h"

namespace warren {

enum class BackendKind : std::uint8_t { Cpu, OpenCl, Reference };
constexpr std::array<const char*, 3> backendNames = {"cpu", "opencl", "reference"};
constexpr const char* nameOf(BackendKind backend) { return backendNames[static_cast<std::size_t>(backend)]; }
constexpr const char* titleOf(BackendKind backend) {
    return std::array{"CPU", "OpenCL", "Reference"}[static_cast<std::size_t>(backend)];
}

constexpr int maxThreads = 1024;
constexpr int maxDepth = 5;
constexpr std::size_t defaultAgentLimit = 20'000'000;

// The cores that this process may use.
int coreCount();

// Why the CPU back end cannot build a model on this machine; empty if there is a compiler.
std::string whyNoCompiler();

struct RuleChoice {
    std::size_t rule = 0;
    bool enabled = true;

    bool operator==(const RuleChoice&) const = default;
};

// Every rule of one type, highest priority first.
using RuleList = std::vector<RuleChoice>;

struct Settings {
    // The model's defaults, on every core.
    explicit Settings(const Model& model);
    Settings() = default;

    std::uint64_t seed = 1;
    Precision precision = Precision::Single;
    std::size_t agentLimit = defaultAgentLimit;
    std::vector<double> parameters;
    std::vector<RuleList> rules;
    Order order = Order::TwoPhase;

    std::string structure = "auto";
    double partition = 0;  // 0 to follow the radii
    int depth = 0;
    BackendKind backend = BackendKind::Cpu;
    DeviceChoice device;
    int threads = 1;

    bool operator==(const Settings&) const = default;
};

// An in-place order is sequential by definition, so it runs on one CPU thread even if OpenCL is chosen.
inline BackendKind backendInUse(const Settings& settings) {
    return isInPlace(settings.order) && settings.backend == BackendKind::OpenCl ? BackendKind::Cpu : settings.backend;
}

// `settings`, computed as `method` is. A structure that cannot serve them gives way to `auto`.
Settings computedAs(const Settings& method, const Model& model, Settings settings);

// Throws InputError if a run cannot have these settings.
void validate(const Model& model, const Settings& settings);

Inputs inputsOf(const Model& model, const Settings& settings);

}  // namespace warren
