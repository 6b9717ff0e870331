// The self-organised middle-out observer. At each round it judges its groups by what their samples did, learns new
// behaviours from its log, and enrols every agent that one covers. A sample acts for itself until the next round.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/portable.h"
#include "study/abstraction/group_behaviour.h"
#include "study/abstraction/observer.h"
#include "study/abstraction/role_watch.h"

namespace warren {
namespace {

// A passed test closes a quarter of the way to certainty, and a failed one halves the confidence.
constexpr double unbiased = 0.5, gain = 0.25, loss = 0.5;

constexpr std::size_t largestSample = 32;
constexpr std::int32_t shortestLog = 100;  // steps
constexpr int mostEmptyRounds = 10;

struct Group {
    GroupBehaviour behaviour;
    std::int32_t number = 0, since = 0;
    double odds = behaviour.evidence.odds();
    double confidence = unbiased;
    Outcomes sampled{};  // since the last round
    std::size_t members = 0;
    int emptyRounds = 0;
};

class SomoObserver final : public Observer {
public:
    SomoObserver(const Model& model, const AbstractionOptions& options) : options_(options), model_(model) {
        for (const Role& role : model_.roles) watches_.emplace_back(role, watches_.size());
    }

    std::shared_ptr<const Model> variant() const override { return model_.variant; }

    void forget() override {
        log_ = {};
        groups_.clear();
        progress_ = {};
    }

    bool step(Simulation& run, const Abandon& abandon) override {
        for (RoleWatch& watch : watches_) watch.beforeStep(run);
        if (!run.step(abandon)) return false;
        progress_.skipped = 0;
        for (RoleWatch& watch : watches_)
            progress_.skipped +=
                watch.afterStep(run, [this](const Interaction& one, std::int32_t group) { note(one, group); });
        log_.dropBefore(run.steps() - std::max(shortestLog, options_.interval));
        if (!options_.isRound(run.steps())) return true;
        const bool hadGroups = !groups_.empty();
        judge();
        learn(run);
        if (hadGroups || !groups_.empty()) enrol(run);
        return true;
    }

    void doubt() override {
        log_ = {};
        for (Group& group : groups_) {
            group.confidence = std::min(group.confidence, unbiased);
            group.sampled = group.behaviour.evidence = {};
        }
    }

    void dissolveAll(Simulation& run) override {
        progress_.dissolved += groups_.size();
        groups_.clear();
        log_ = {};
        enrol(run);
    }

    std::vector<bool> subsumed(Simulation& run, std::size_t type) const override {
        std::vector<bool> marks(run.counts()[type]);
        for (const Role& role : model_.roles) {
            if (role.type != type || groups_.empty()) continue;
            const Population until = run.columns(type, std::array{role.firstColumn + Role::Until});
            for (std::size_t row = 0; row < marks.size(); ++row)
                if (run.steps() <= until.columns[0].data<std::int32_t>()[row]) marks[row] = true;
        }
        return marks;
    }

    std::vector<Approximation::Node> hierarchy() const override {
        std::vector<Approximation::Node> nodes;
        nodes.reserve(groups_.size());
        for (const Group& group : groups_) nodes.push_back(nodeOf(group));
        return nodes;
    }

    std::string obstacle() const override {
        return model_.roles.empty() ? "SOMO learns which rules agents fire, and this model has no rules" : "";
    }

    std::string lack() const override { return "no group of agents has kept to one rule for long enough"; }

private:
    void note(const Interaction& interaction, std::int32_t sampleOf) {
        log_.add(interaction);
        if (sampleOf == 0) return;
        const auto group = std::ranges::find(groups_, sampleOf, &Group::number);
        if (group != groups_.end() && group->behaviour.covers({interaction.role, interaction.habit}, interaction.time))
            group->sampled.add(interaction);
    }

    void judge() {
        for (Group& group : groups_) {
            const Outcomes sampled = std::exchange(group.sampled, {});
            if (!sampled.fit(group.odds)) {
                group.confidence *= loss;
                if (group.confidence < options_.threshold) group.emptyRounds = mostEmptyRounds;
            } else if (sampled.kept() > 0) {
                group.confidence += gain * (1 - group.confidence);
                // Older evidence fades, so the odds follow a slow drift and the counts stay small.
                Outcomes& evidence = group.behaviour.evidence;
                if (evidence.kept() > 20'000)
                    evidence = {{evidence.repeats() / 2}, {(evidence.kept() - evidence.repeats()) / 2}};
                evidence.add(sampled);
                if (evidence.kept() >= GroupBehaviour::leastEvidence) group.odds = evidence.odds();
            }
        }
        progress_.dissolved +=
            std::erase_if(groups_, [](const Group& group) { return group.emptyRounds >= mostEmptyRounds; });
    }

    bool canStandIn(const GroupBehaviour& behaviour) const {
        return behaviour.evidence.repeats() == 0 ||
               !model_.roles[behaviour.habit.role].deeds.data()[behaviour.habit.rule].needsSearch;
    }

    // A behaviour that overlaps that of just one group, and agrees with it, widens that group's window.
    void learn(const Simulation& run) {
        for (const GroupBehaviour& found : inferBehaviours(log_, options_, seedOfStep(run))) {
            if (!canStandIn(found)) continue;
            const auto overlaps = [&](const Group& group) { return group.behaviour.overlaps(found); };
            const auto overlapped = std::ranges::count_if(groups_, overlaps);
            if (overlapped == 0) groups_.push_back({found, static_cast<std::int32_t>(++progress_.formed), run.steps()});
            Group& group = *std::ranges::find_if(groups_, overlaps);
            if (overlapped != 1 || !found.evidence.fit(group.odds)) continue;
            group.behaviour.first = std::min(group.behaviour.first, found.first);
            group.behaviour.last = std::max(group.behaviour.last, found.last);
        }
    }

    void enrol(Simulation& run) {
        State state = run.state();
        for (std::size_t number = 0; number < model_.roles.size(); ++number) {
            const Role& role = model_.roles[number];
            const RoleFields fields(state[role.type], role.firstColumn);
            for (std::size_t row = 0; row < state[role.type].count; ++row) {
                fields.at(Role::Group, row) = 0;
                fields.at(Role::Until, row) = noRule;
            }
            for (Group& group : groups_)
                if (group.behaviour.habit.role == number) enrol(group, state[role.type], fields, run);
        }
        run.overwrite(std::move(state));
    }

    // Half of the sample are those who have had the habit longest, as they are the first to leave it.
    static void enrol(Group& group, const Population& agents, const RoleFields& fields, const Simulation& run) {
        const GroupBehaviour& behaviour = group.behaviour;
        std::vector<std::size_t> rows;
        for (std::size_t row = 0; row < agents.count; ++row)
            if (behaviour.covers({behaviour.habit.role, fields.at(Role::Habit, row)},
                                 run.steps() - fields.at(Role::Since, row)))
                rows.push_back(row);
        const std::uint64_t key = seedOfStep(run);
        const auto lot = [&](std::size_t row) { return portable::combine(key, agents.ids()[row]); };
        const auto sample = static_cast<std::ptrdiff_t>(std::min(largestSample, (rows.size() + 1) / 2));
        std::ranges::nth_element(rows, rows.begin() + sample / 2, {},
                                 [&](std::size_t row) { return std::pair(fields.at(Role::Since, row), lot(row)); });
        std::ranges::nth_element(rows.begin() + sample / 2, rows.begin() + sample, rows.end(), {}, lot);
        for (std::ptrdiff_t place = 0; const std::size_t row : rows) {
            fields.at(Role::Group, row) = group.number;
            fields.setOdds(row, group.odds);
            const std::int64_t until = std::int64_t{fields.at(Role::Since, row)} + behaviour.last;
            if (place++ >= sample)
                fields.at(Role::Until, row) = static_cast<std::int32_t>(std::min<std::int64_t>(until, INT32_MAX));
        }
        group.members = rows.size();
        group.emptyRounds = rows.empty() ? group.emptyRounds + 1 : 0;
    }

    Approximation::Node nodeOf(const Group& group) const {
        const GroupBehaviour& behaviour = group.behaviour;
        const AgentType& agent = model_.variant->agents[model_.roles[behaviour.habit.role].type];
        const std::string rule = behaviour.habit.rule == noRule ? "" : agent.rules.data()[behaviour.habit.rule].name;
        const std::string window = behaviour.last == GroupBehaviour::forEver
                                       ? fmt::format("{} or more", behaviour.first)
                                       : fmt::format("{} to {}", behaviour.first, behaviour.last);
        const std::string deed =
            group.odds == 0 ? "they fire no rule" : fmt::format("they fire it in {:.3g}% of steps", 100 * group.odds);
        return {fmt::format("{}: {}", agent.name,
                            group.odds > 0 ? rule
                            : rule.empty() ? "idle"
                                           : "idle after " + rule),
                fmt::format("Agents that have kept to this for {} steps: {}. Learned at step {}.", window, deed,
                            group.since),
                group.members, group.confidence};
    }

    AbstractionOptions options_;
    HabitModel model_;
    std::vector<RoleWatch> watches_;
    InteractionLog log_;
    std::vector<Group> groups_;
};

}  // namespace

std::unique_ptr<Observer> makeSomoObserver(const Model& model, const AbstractionOptions& options) {
    return std::make_unique<SomoObserver>(model, options);
}

}  // namespace warren
