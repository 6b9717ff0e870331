// Finds in an interaction history what groups of agents do alike.
#pragma once

#include <vector>

#include "study/abstraction/interaction_log.h"
#include "study/abstraction/options.h"

namespace warren {

// Agents with this habit, at a time from `first` to `last`, fire it with some odds and never do anything else.
struct GroupBehaviour {
    static constexpr std::int32_t forEver = INT32_MAX;
    static constexpr int leastEvidence = 300;  // interactions

    bool covers(InteractionLog::Habit other, std::int32_t time) const {
        return other == habit && time >= first && time <= last;
    }

    bool overlaps(const GroupBehaviour& other) const {
        return other.habit == habit && other.first <= last && first <= other.last;
    }

    InteractionLog::Habit habit;
    std::int32_t first = 0, last = 0;
    Outcomes evidence;
};

// Clusters the log by k-means. From the largest cluster down, each centroid proposes a habit and a time, and the log
// gives the window round that time and the odds. Windows of one habit do not overlap.
std::vector<GroupBehaviour> inferBehaviours(const InteractionLog& log, const AbstractionOptions& options,
                                            std::uint64_t seed);

}  // namespace warren
