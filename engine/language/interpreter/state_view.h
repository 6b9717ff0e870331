// The agents and grids as the interpreter reads them. Every question is answered by looking at everybody.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "core/columns.h"
#include "language/interpreter/formulas.h"
#include "language/interpreter/inputs.h"
#include "language/interpreter/numbers.h"

namespace warren {

// An agent as it will be stored.
struct AgentRecord {
    std::size_t type = 0;
    std::uint64_t id = 0;
    std::vector<Value> fields{};
};

// One of those that a reduction goes through.
struct Candidate {
    Value value{};         // a row, an index, or the centre of a cell
    std::uint64_t id = 0;  // it keys the draws and the ties
    Value offset{};        // from the seer
    std::size_t link = 0;  // the row of the link that led to it, whose id it then has
};

// They are made one by one, as there can be millions.
struct Candidates {
    std::size_t size = 0;
    std::function<std::optional<Candidate>(std::size_t number)> at{};  // nothing for one that is left out
};

Candidates listOf(std::vector<Candidate> list);

// It follows its state, which an in-place order changes from turn to turn.
class StateView {
public:
    StateView(const Model& ofModel, const State& state, const Inputs& under, Precision precision);

    std::size_t count(std::size_t population) const { return state_[population].count; }
    std::uint64_t idOf(std::size_t type, std::size_t row) const { return state_[type].ids()[row]; }
    Value field(std::size_t type, std::size_t row, std::size_t number) const;

    // Its row, or nobody.
    double find(std::size_t type, std::uint64_t id) const;

    bool isAlive(std::size_t type, std::size_t row) const { return row >= gone_[type].size() || !gone_[type][row]; }
    void remove(std::size_t type, std::size_t row);

    // The row may be the first past the last.
    void store(const AgentRecord& agent, Population& into, std::size_t row) const;

    Value offset(const Value& from, const Value& to) const;
    std::vector<Candidate> within(std::size_t type, const Value& centre, double radius) const;

    // Those whose field referred to this agent when the view was made.
    std::vector<Candidate> linkedTo(std::size_t chain, std::uint64_t id, const Value& centre) const;

    // One for each of this agent's links, as they were when the view was made.
    std::vector<Candidate> across(std::size_t adjacency, std::uint64_t id, const Value& centre) const;

    Candidate candidate(std::size_t type, std::size_t row, const Value& offset = {}) const {
        return {scalar(static_cast<double>(row)), idOf(type, row), offset};
    }

    // Rows in the order of the ids, and then those born since the view was made.
    std::size_t rowByAge(std::size_t type, std::size_t number) const;

    std::vector<Candidate> standingAt(const Occupancy& occupancy, const Value& place) const;

    // Of a grid, or else of the lattice. With no radius, all of them.
    Candidates cellsAround(std::optional<std::size_t> grid, const Value& centre, std::optional<double> radius) const;

    // Nothing beyond an open edge.
    std::optional<std::size_t> cellAt(std::size_t grid, const Value& place) const;
    double valueOf(std::size_t grid, std::size_t cell) const;
    Value centreOf(std::size_t grid, std::size_t cell) const;
    double diffused(std::size_t grid, std::size_t cell, double share) const;

    const Model& model;
    const Inputs& inputs;
    const Numbers numbers;

    // While the start runs, rows are ids, and this is how many of each type it makes in all. Those who are still to
    // come can be referred to, but not read.
    std::vector<std::size_t> toBeMade;

    // Whether a reference still finds one who has been removed.
    bool findsTheDead = false;

private:
    double cellsPerUnit(std::size_t grid, std::size_t axis) const;

    std::optional<Value> cellHolding(const Occupancy& occupancy, Value place) const;

    const State& state_;
    std::vector<std::size_t> firstCounts_;                                      // by type
    mutable std::map<std::size_t, std::vector<std::size_t>> rosters_;           // by type
    std::vector<Sides> sides_;                                                  // by grid
    std::vector<std::vector<std::uint64_t>> links_;                             // by chain and row
    std::vector<std::array<std::vector<std::uint64_t>, 2>> ends_;               // by adjacency, end and row
    std::vector<std::vector<bool>> gone_;                                       // by type and row
    mutable std::vector<std::unordered_map<std::uint64_t, std::size_t>> rows_;  // by type and id
};

}  // namespace warren
