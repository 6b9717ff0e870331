// The changes that agents have made to cells and to each other, kept until they take effect.
#pragma once

#include <map>
#include <tuple>

#include "language/interpreter/interpreter.h"

namespace warren {

// Those to one number. Of the assignments the lowest ticket wins, and of one agent's the last.
struct PendingChanges {
    void note(double value, bool adds, std::uint64_t ticket);

    std::optional<double> assigned;
    std::uint64_t lowestTicket = 0;
    std::vector<double> added;
};

class ChangesToAgents {
public:
    explicit ChangesToAgents(const StateView& view) : view_(view) {}

    void note(const TurnResult& turn, std::uint64_t ticket);

    // Makes those to the agent in `row` of the view. It is now stored at `place` in `into`.
    void apply(std::size_t type, std::size_t row, Population& into, std::size_t place) const;

private:
    using Components = std::map<std::pair<std::size_t, std::size_t>, PendingChanges>;  // by field and axis

    const StateView& view_;
    std::map<std::pair<std::size_t, std::size_t>, Components> changes_;  // by type and row
};

}  // namespace warren
