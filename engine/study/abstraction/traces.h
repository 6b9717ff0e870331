// The recent values of a few agents: every real that they hold, at every step.
#pragma once

#include <Eigen/Core>
#include <deque>
#include <map>

#include "run/simulation.h"

namespace warren {

class Traces {
public:
    using Agents = std::vector<AgentKey>;

    // Comparing every pair of more would cost more than they could save.
    static constexpr std::size_t mostWatched = 64;

    // `length` is in samples. Of the types, only the model's own fields are traced.
    Traces(const Model& model, const std::vector<std::size_t>& types, std::size_t length);

    // Fills the free places with the agents of the lowest ids.
    void recruit(const State& state);

    // Finds the watched agents in a state, and drops those that are gone. What follows refers to that state.
    void locate(const State& state);
    Eigen::RowVectorXd read(const State& state, const Agents& agents) const;
    void write(State& state, const Agents& agents, const Eigen::RowVectorXd& values) const;
    std::size_t rowOf(AgentKey agent) const { return traces_.at(agent).row; }

    // An agent's trace starts again if anything but a real has changed.
    void record(const State& state);
    void restart();

    Agents watched() const;
    bool holds(AgentKey agent) const { return traces_.contains(agent); }
    bool isFull(AgentKey agent) const { return traces_.at(agent).samples.size() == length_; }
    bool hasJumped(AgentKey agent) const { return traces_.at(agent).samples.size() < 2; }
    const std::string& nameOf(AgentKey agent) const { return traces_.at(agent).name; }

    // A column for each real of each agent. `course` has a row for each sample, and needs full traces.
    Eigen::MatrixXd course(const Agents& agents) const;
    Eigen::RowVectorXd last(const Agents& agents, std::size_t stepsAgo = 0) const;

    // The size of each, or a twentieth of the range that it has had if that is more. A rate often goes by an amount, so
    // a small amount needs a small error however large it once was.
    Eigen::RowVectorXd scales(const Agents& agents) const;

private:
    struct Trace {
        std::string name;
        std::size_t row = 0;
        std::deque<Eigen::RowVectorXd> samples{};
        Eigen::RowVectorXd low{}, high{};
        std::vector<double> others{};
    };
    struct Layout {
        std::vector<std::size_t> reals, others;  // columns
        std::string name;
        std::size_t kindColumn = 0;  // of its first enum
        std::vector<std::string> kinds;
    };

    template <class Part>
    Eigen::RowVectorXd joined(const Agents& agents, const Part& part) const;

    std::size_t length_;
    std::map<std::size_t, Layout> layouts_;  // by type
    std::map<AgentKey, Trace> traces_;
};

// Whether the type holds a real that could be traced.
bool hasReals(const Model& model, const AgentType& agent);

}  // namespace warren
