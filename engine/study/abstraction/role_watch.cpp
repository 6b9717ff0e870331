#include "study/abstraction/role_watch.h"

#include <algorithm>

#include "core/portable.h"
#include "study/abstraction/situations.h"

namespace warren {

RoleWatch::RoleWatch(const Role& role, std::size_t number) : role_(role), number_(number), columns_{0} {
    for (std::size_t part = 0; part < Role::PartCount; ++part) columns_.push_back(role.firstColumn + part);
    for (const Role::Deed& deed : role.deeds)
        if (deed.partnerColumn) columns_.push_back(*deed.partnerColumn);
}

std::uint64_t RoleWatch::partnerOf(const Population& agents, std::int32_t rule, std::size_t row) const {
    const std::optional<std::size_t> column = rule == noRule ? std::nullopt : role_.deeds.data()[rule].partnerColumn;
    return column ? agents.columns[1 + *column - role_.firstColumn].data<std::uint64_t>()[row] : 0;
}

void RoleWatch::beforeStep(Simulation& run) {
    Population agents = run.columns(role_.type, columns_);
    const RoleFields fields(agents, 1);
    const std::int32_t step = run.steps();
    const std::size_t stride = std::bit_ceil(agents.count / mostLogged + 1);
    watched_.clear();
    mayBeWatched_.reset();
    for (std::size_t row = 0; row < agents.count; ++row) {
        const std::int32_t habit = fields.at(Role::Habit, row), group = fields.at(Role::Group, row);
        const std::uint64_t id = agents.ids()[row];
        if (step <= fields.at(Role::Until, row) || (group == 0 && (portable::mixBits(id) & (stride - 1)) != 0))
            continue;
        mayBeWatched_.set(id % mayBeWatched_.size());
        watched_.push_back({{step, number_, id, habit, step - fields.at(Role::Since, row),
                             habit != noRule && fields.at(Role::Fired, row) == step - 1, partnerOf(agents, habit, row),
                             Interaction::Outcome::Broke},
                            group});
    }
    std::ranges::sort(watched_, {}, [](const Watched& one) { return one.interaction.agent; });
}

std::size_t RoleWatch::afterStep(Simulation& run, const OnInteraction& take) {
    Population agents = run.columns(role_.type, columns_);
    const RoleFields fields(agents, 1);
    const std::int32_t step = run.steps() - 1;
    std::vector<std::size_t> stoodFor(1 + role_.deeds.size());  // by the rule fired, after those who fired none
    for (std::size_t row = 0; row < agents.count; ++row) {
        const std::int32_t rule = fields.at(Role::Fired, row) == step ? fields.at(Role::Habit, row) : noRule;
        if (fields.at(Role::Stood, row) != 0) {
            ++stoodFor.data()[1 + rule];
            continue;
        }
        if (!mayBeWatched_[agents.ids()[row] % mayBeWatched_.size()]) continue;
        const auto found = std::ranges::lower_bound(watched_, agents.ids()[row], {},
                                                    [](const Watched& one) { return one.interaction.agent; });
        if (found == watched_.end() || found->interaction.agent != agents.ids()[row]) continue;
        Interaction& interaction = found->interaction;
        const std::uint64_t partner = partnerOf(agents, rule, row);
        if (rule == noRule)
            interaction.outcome = Interaction::Outcome::Idled;
        else if (rule == interaction.habit && (partner == interaction.partner || !role_.deeds.data()[rule].usesPartner))
            interaction.outcome = Interaction::Outcome::Repeated;
        interaction.partner = partner;
    }
    for (const auto& [interaction, group] : watched_) take(interaction, group);

    const AgentType& agent = run.model()->agents[role_.type];
    const RuleList& rules = run.settings().rules[role_.type];
    std::size_t skipped = stoodFor[0] * situationsOf(agent, rules, role_.phase);
    for (std::size_t rule = 0; rule < role_.deeds.size(); ++rule)
        skipped += stoodFor[1 + rule] * situationsOf(agent, rules, role_.phase, rule);
    return skipped;
}

}  // namespace warren
