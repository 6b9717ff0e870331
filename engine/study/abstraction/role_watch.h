// Reads and writes the fields that SOMO's variant keeps for one role, and tells from them what each agent did.
#pragma once

#include <bitset>

#include "run/simulation.h"
#include "study/abstraction/habits.h"
#include "study/abstraction/interaction_log.h"

namespace warren {

// A view of them in a population whose columns from `first` on are the role's.
class RoleFields {
public:
    RoleFields(Population& agents, std::size_t first) : agents_(agents), first_(first) {}

    std::int32_t& at(Role::Part part, std::size_t row) const {
        return agents_.columns[first_ + part].data<std::int32_t>()[row];
    }
    void setOdds(std::size_t row, double odds) const { agents_.columns[first_ + Role::Odds].set(row, odds); }

private:
    Population& agents_;
    std::size_t first_;
};

class RoleWatch {
public:
    // An interaction, and the group that its agent was a sample of, or 0.
    using OnInteraction = std::function<void(const Interaction&, std::int32_t group)>;

    // Of a larger type, a share that goes by the ids is logged, besides the samples.
    static constexpr std::size_t mostLogged = 2000;

    RoleWatch(const Role& role, std::size_t number);

    void beforeStep(Simulation& run);

    // Returns how many situations were skipped.
    std::size_t afterStep(Simulation& run, const OnInteraction& take);

private:
    struct Watched {
        Interaction interaction;
        std::int32_t group = 0;
    };

    std::uint64_t partnerOf(const Population& agents, std::int32_t rule, std::size_t row) const;

    Role role_;
    std::size_t number_;
    std::vector<std::size_t> columns_;     // the id, the role's own, and then the partners
    std::vector<Watched> watched_;         // by id
    std::bitset<1U << 16U> mayBeWatched_;  // by the last bits of an id, which spares most agents the search
};

}  // namespace warren
