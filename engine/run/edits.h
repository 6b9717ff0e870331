// The changes that can be made to a run between two steps. They are plain values: the same Edit serves a slider, the
// brush, undo, --at and replay.
#pragma once

#include <memory>
#include <span>
#include <variant>

#include "core/columns.h"
#include "language/interpreter/formulas.h"
#include "run/settings.h"

namespace warren {

struct SetParameter {
    std::size_t parameter = 0;
    double value = 0;
};
struct SetRules {
    std::size_t type = 0;
    RuleList rules;
};
struct SetStructure {
    std::string structure;
};
struct SetOrder {
    Order order = Order::TwoPhase;
};
struct SetPartition {
    double size = 0;
};
struct SetDepth {
    int depth = 0;
};
struct SetBackend {
    BackendKind backend = BackendKind::Cpu;
};
struct SetDevice {
    DeviceChoice device;
};
struct SetThreads {
    int threads = 1;
};

// Swaps the behaviour of a run. It is the only edit of its batch.
struct SetModel {
    std::shared_ptr<const Model> model;
    std::vector<double> parameters;
    std::vector<RuleList> rules;
};

// Removes agents, and then adds some, which replace any that have their ids. An id that is gone is no mistake.
struct ChangeAgents {
    std::size_t type = 0;
    bool removesAll = false;
    std::vector<std::uint64_t> removed{};
    std::shared_ptr<const Population> added{};
};

// Of a field that is not a reference. It does nothing if the agent is gone.
struct SetField {
    AgentKey agent;
    std::size_t field = 0;
    Value value{};
};

// Gives cells of a grid new values, which suit its type. It is refused if the grid no longer has these sides.
struct SetCells {
    std::size_t grid = 0;
    Sides sides{};
    std::vector<std::uint32_t> cells{};                   // or none, for all of them
    std::shared_ptr<const std::vector<double>> values{};  // one for each
    std::optional<MapPlace> place{};                      // of the grid's cells, if they came from a map
};

using Edit = std::variant<SetParameter, SetRules, SetOrder, SetStructure, SetPartition, SetDepth, SetBackend, SetDevice,
                          SetThreads, SetModel, ChangeAgents, SetField, SetCells>;
using Edits = std::vector<Edit>;

Settings edited(Settings settings, std::span<const Edit> edits);

// The edits that turn one into the other, leaving aside what only a restart can change.
Edits difference(const Settings& from, const Settings& to);

bool changesResult(const Edit& edit);
bool changesAgentsOrCells(const Edit& edit);
bool changesState(const Edit& edit);  // those or the model, so that the plots are measured anew

}  // namespace warren
