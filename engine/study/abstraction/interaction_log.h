// SOMO's interaction history: who fired which rule, when and with whom, over the last so many steps.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>

namespace warren {

// One agent's turn at the rules of one role (see habits.h), which it took for itself.
struct Interaction {
    enum class Outcome : std::uint8_t {
        Repeated,  // it fired its habit, and with the same partner if that matters
        Idled,     // it fired no rule
        Broke      // it did anything else, or is gone
    };

    std::int32_t step = 0;
    std::size_t role = 0;
    std::uint64_t agent = 0;
    std::int32_t habit = 0, time = 0;  // as they were before
    bool firedLast = false;            // in the step before
    std::uint64_t partner = 0;         // an id plus 1, or 0
    Outcome outcome = Outcome::Idled;
};

struct Outcomes {
    void add(const Interaction& interaction, int times = 1);
    void add(const Outcomes& other);

    int repeats() const { return repeated[0] + repeated[1]; }
    int kept() const { return repeats() + idled[0] + idled[1]; }
    double odds() const { return kept() > 0 ? static_cast<double>(repeats()) / kept() : 0; }

    // Whether an agent that fires with these odds, or else idles, could well have given them.
    bool fit(double odds) const;

    // Whether firing is as likely after a step in which the agent fired as after one in which it did not.
    bool areMemoryless() const;

    std::array<int, 2> repeated{}, idled{};  // by firedLast
    int broke = 0;
};

class InteractionLog {
public:
    struct Habit {
        std::size_t role = 0;
        std::int32_t rule = 0;

        auto operator<=>(const Habit&) const = default;
    };
    using ByTime = std::map<std::int32_t, Outcomes>;

    void add(const Interaction& interaction);
    void dropBefore(std::int32_t step);

    const std::map<Habit, ByTime>& tallies() const { return tallies_; }

private:
    std::deque<Interaction> entries_;
    std::map<Habit, ByTime> tallies_;
};

}  // namespace warren
