// Looks inside one agent: its fields, what it sees and how far, and which rules it chose in the last step.
//
// A see is not part of the state. To work it out, a copy of the state makes one step under a model in which that agent
// only stores its sees. So the values are those of the real kernels, and the real run pays nothing for them.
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

// Without the sees.
Inspection inspect(const Snapshot& snapshot, AgentKey agent);

class Inspector {
public:
    // Compiles, for the CPU.
    Inspector(std::shared_ptr<const Model> model, Precision precision);
    Inspector(const Inspector&) = delete;
    Inspector& operator=(const Inspector&) = delete;
    ~Inspector();

    bool serves(const Model& model, Precision precision) const {
        return &model == model_.get() && precision == precision_;
    }
    void addSees(Inspection& inspection, const Snapshot& snapshot);

private:
    // Where the probing model stores one see.
    struct Output {
        std::size_t see, value;
        std::optional<std::size_t> reach;
    };

    std::shared_ptr<const Model> makeProbe();
    std::optional<Population> probe(const Snapshot& snapshot, AgentKey agent, int asked);

    std::shared_ptr<const Model> model_;
    Precision precision_;
    std::vector<std::vector<Output>> outputs_;  // by type
    std::shared_ptr<const Model> probe_;
    std::unique_ptr<Backend> backend_;
};

}  // namespace warren
