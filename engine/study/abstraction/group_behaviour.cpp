#include "study/abstraction/group_behaviour.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/k_means.h"

namespace warren {
namespace {

using ByTime = InteractionLog::ByTime;

constexpr std::int32_t shortestWindow = 10;  // steps

// An interaction's place: its habit as a number, so far from the next that no cluster mixes two; whether it broke the
// habit; and its time, as a share of the longest. Those that lie close together are one weighted point.
enum Axis : std::uint8_t { OfHabit, OfBreaking, OfTime };
constexpr double habitsApart = 100;
constexpr std::size_t timeBins = 32;

std::vector<WeightedPoint> pointsOf(const InteractionLog& log) {
    std::vector<WeightedPoint> points;
    for (double number = 0; const auto& [habit, times] : log.tallies()) {
        const double span = times.rbegin()->first + 1.0;
        std::array<Outcomes, timeBins> bins;
        for (const auto& [time, outcomes] : times) bins[static_cast<std::size_t>(time / span * timeBins)].add(outcomes);
        for (double middle = 0.5; const Outcomes& bin : bins) {
            if (bin.kept() > 0) points.push_back({{number, 0, middle / timeBins}, static_cast<double>(bin.kept())});
            if (bin.broke > 0) points.push_back({{number, 1, middle / timeBins}, static_cast<double>(bin.broke)});
            ++middle;
        }
        number += habitsApart;
    }
    return points;
}

Outcomes outcomesBetween(const ByTime& times, std::int32_t first, std::int32_t last) {
    Outcomes total;
    for (auto at = times.lower_bound(first); at != times.end() && at->first <= last; ++at) total.add(at->second);
    return total;
}

// The next agent may break the habit a little sooner than any that was seen.
std::int32_t marginAt(std::int32_t time) { return 2 + time / 8; }

// Whether a window without breaks means anything: where they come at random, there are such windows too.
bool isTelling(const Outcomes& inside, const Outcomes& all) {
    const double share = static_cast<double>(inside.kept()) / (all.kept() + all.broke);
    return inside.kept() >= GroupBehaviour::leastEvidence &&
           (share >= 0.9 || all.broke == 0 || share * all.broke >= 10);
}

std::optional<GroupBehaviour> behaviourAround(InteractionLog::Habit habit, const ByTime& times, std::int32_t time) {
    const auto middle = times.lower_bound(time);
    if (middle == times.end()) return std::nullopt;
    const double odds =
        outcomesBetween(times, middle->first - shortestWindow / 2, middle->first + shortestWindow / 2).odds();
    const auto differs = [&](const auto& entry) { return !entry.second.fit(odds); };
    const auto above = std::find_if(middle, times.end(), differs);
    const auto below = std::find_if(std::make_reverse_iterator(middle), times.rend(), differs);
    GroupBehaviour found{habit,
                         below == times.rend() ? times.begin()->first : below->first + marginAt(below->first),
                         above == times.end() ? times.rbegin()->first : above->first - marginAt(above->first),
                         {}};
    if (found.last - found.first < shortestWindow) return std::nullopt;
    found.evidence = outcomesBetween(times, found.first, found.last);
    if (above == times.end()) found.last = GroupBehaviour::forEver;
    const bool holds = isTelling(found.evidence, outcomesBetween(times, 0, GroupBehaviour::forEver));
    return holds && found.evidence.areMemoryless() ? std::optional(found) : std::nullopt;
}

}  // namespace

std::vector<GroupBehaviour> inferBehaviours(const InteractionLog& log, const AbstractionOptions& options,
                                            std::uint64_t seed) {
    std::vector<GroupBehaviour> behaviours;
    for (const WeightedPoint& centroid : kMeans(pointsOf(log), static_cast<std::size_t>(options.clusters), seed)) {
        if (centroid.place[OfBreaking] > 0.5) continue;
        const auto& [habit, times] =
            *std::next(log.tallies().begin(), std::lround(centroid.place[OfHabit] / habitsApart));
        const auto time = static_cast<std::int32_t>(centroid.place[OfTime] * times.rbegin()->first);
        const auto isKnown = [&](const GroupBehaviour& proposed) {
            return std::ranges::any_of(behaviours,
                                       [&](const GroupBehaviour& known) { return known.overlaps(proposed); });
        };
        if (isKnown({habit, time, time, {}})) continue;
        const std::optional<GroupBehaviour> found = behaviourAround(habit, times, time);
        if (found && !isKnown(*found)) behaviours.push_back(*found);
    }
    return behaviours;
}

}  // namespace warren
