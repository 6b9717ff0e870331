// Looks inside one agent: its fields, what it sees and how far, and which rules it chose in the last step.
//
// A see is not part of the state. The interpreter works it out, as the next step's first phase would.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "run/simulation.h"

namespace warren {

struct Inspection {
    struct Reading {
        std::string name, text;
        std::optional<AgentKey> other{};  // whom a reference is to
        std::optional<Value> reach{};     // of a search: its radius, or with `isBox` one for each axis
        bool isBox = false;
        std::size_t seenType = 0;  // that it looks for
        bool isInUse = true;       // false for an entry past the length of its array
    };

    std::shared_ptr<const Model> model;
    AgentKey agent;
    std::int32_t step = 0;
    bool alive = false;
    std::vector<Reading> fields{}, sees{};
    std::optional<std::vector<Choice>> choices{};  // nothing if the agent was not watched in the last step
};

// As "eat", "eat (lost the contest)" or "none", with a comma between phases.
std::string describeChoices(const Inspection& inspection);
std::string describeReach(const Inspection& inspection, const Inspection::Reading& see);

Inspection inspect(const Snapshot& snapshot, AgentKey agent);

}  // namespace warren
