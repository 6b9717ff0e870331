// An experiment as it was asked for: keys and values, which come alike from flags, from a .wexp file and from the
// window. plans.h checks them.
#pragma once

#include <array>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace warren {

enum class ExperimentKind : std::uint8_t { Sweep, Calibrate, Sensitivity };
constexpr std::array<const char*, 3> experimentKindNames = {"sweep", "calibrate", "sensitivity"};
constexpr const char* nameOf(ExperimentKind kind) { return experimentKindNames[static_cast<std::size_t>(kind)]; }

// A calibration has one of these.
constexpr std::array<const char*, 3> objectiveKeys = {"maximise", "minimise", "target"};

struct SpecKey {
    enum class Group : std::uint8_t { Start, Runs, Sweep, Sensitivity, Objective, Search, Breeding, Method };

    bool serves(ExperimentKind kind) const;

    std::string name;
    Group group;
    std::string form;  // as help shows its value; choices have | between them
    std::string usual, help;
    bool repeats = false;
};

const std::vector<SpecKey>& specKeys();

// Of keys with one name, that which serves this kind.
const SpecKey& specKey(std::string_view name, ExperimentKind kind);

struct ExperimentSpec {
    // The last that was given, or else the key's usual one.
    std::string value(std::string_view key) const;
    std::vector<std::string> values(std::string_view key) const;
    bool has(std::string_view key) const { return !values(key).empty(); }

    void add(std::string key, std::string value) { entries.emplace_back(std::move(key), std::move(value)); }

    // These take the place of whatever they contradict.
    void overrideWith(const ExperimentSpec& flags);

    ExperimentKind kind = ExperimentKind::Sweep;
    std::string model{};  // as readModel takes it
    std::string title{};
    std::vector<std::pair<std::string, std::string>> entries{};
};

}  // namespace warren
