// SOMO's variant of a model. An agent's habit is the rule that it last fired, and its time is how many steps ago it
// took that habit up. While an observer stands in for it, it tests no condition and so makes none of their searches:
// it fires its habit with the observer's odds, and with the partner that it last had. Its acts run as ever.
#pragma once

#include <memory>

#include "language/ir/model.h"

namespace warren {

constexpr std::int32_t noRule = -1;

// The rules of one type in one phase, of which an agent fires at most one in a step.
struct Role {
    // The fields that it adds to the type, in the order of their columns.
    enum Part : std::uint8_t {
        Habit,
        Since,  // the step at which it took the habit up
        Fired,  // the last step at which it fired a rule
        Stood,  // whether the observer stood in for it in the last step
        Group,  // the observer's own note of it
        Until,  // the last step for which the observer stands in
        Odds,
        PartCount
    };

    struct Deed {
        std::optional<std::size_t> partnerColumn{};  // whom it last fired the rule with
        bool usesPartner = false;                    // in the body, so that another partner is another deed
        bool needsSearch = true;                     // even with its partner given, so nobody can stand in for it
    };

    std::size_t type = 0, phase = 0, firstColumn = 0;
    std::vector<Deed> deeds{};  // by rule of the type
};

struct HabitModel {
    explicit HabitModel(const Model& model);

    std::shared_ptr<const Model> variant;
    std::vector<Role> roles;
};

}  // namespace warren
