#include "study/abstraction/interaction_log.h"

#include <cmath>

namespace warren {
namespace {

// Standard deviations. Thousands of tallies are judged in a run, so a stricter bound would fail by chance.
constexpr double leeway = 4;

}  // namespace

void Outcomes::add(const Interaction& interaction, int times) {
    const std::size_t after = interaction.firedLast ? 1 : 0;
    switch (interaction.outcome) {
    case Interaction::Outcome::Repeated: repeated[after] += times; break;
    case Interaction::Outcome::Idled: idled[after] += times; break;
    case Interaction::Outcome::Broke: broke += times; break;
    }
}

void Outcomes::add(const Outcomes& other) {
    for (std::size_t after = 0; after < 2; ++after) {
        repeated[after] += other.repeated[after];
        idled[after] += other.idled[after];
    }
    broke += other.broke;
}

bool Outcomes::fit(double odds) const {
    const double spread = std::sqrt(kept() * odds * (1 - odds));
    return broke == 0 && std::abs(repeats() - kept() * odds) <= (spread > 0 ? leeway * spread + 1 : 0);
}

bool Outcomes::areMemoryless() const {
    return Outcomes{{repeated[0]}, {idled[0]}}.fit(odds()) && Outcomes{{repeated[1]}, {idled[1]}}.fit(odds());
}

void InteractionLog::add(const Interaction& interaction) {
    entries_.push_back(interaction);
    tallies_[{interaction.role, interaction.habit}][interaction.time].add(interaction);
}

void InteractionLog::dropBefore(std::int32_t step) {
    for (; !entries_.empty() && entries_.front().step < step; entries_.pop_front()) {
        const Interaction& oldest = entries_.front();
        const auto habit = tallies_.find({oldest.role, oldest.habit});
        const auto time = habit->second.find(oldest.time);
        time->second.add(oldest, -1);
        if (time->second.kept() + time->second.broke == 0) habit->second.erase(time);
        if (habit->second.empty()) tallies_.erase(habit);
    }
}

}  // namespace warren
