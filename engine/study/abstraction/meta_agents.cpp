#include "study/abstraction/meta_agents.h"

#include <algorithm>

#include "analysis/regression.h"

namespace warren {
namespace {

// A value is still if its whole trace spans less than this many tolerances: no more than a prediction may drift.
constexpr double stillSpan = 3;

// The end of a trace that a new predictor is not shown, and must get right.
constexpr Eigen::Index heldOut = 3;

// What is still goes with anything.
double correlationOf(const std::vector<double>& a, const std::vector<double>& b) {
    if (a.empty() || b.empty()) return 1;
    return std::abs(fitLine(a, b).value().correlation);
}

bool areFull(const Traces& traces, const Traces::Agents& agents) {
    return std::ranges::all_of(agents, [&](AgentKey agent) { return traces.isFull(agent); });
}

}  // namespace

MetaAgents::Signal MetaAgents::signalOf(const Traces& traces, const Traces::Agents& agents) const {
    const Eigen::MatrixXd course = traces.course(agents).array().rowwise() / traces.scales(agents).array();
    Eigen::Index liveliest = 0;
    const double span = (course.colwise().maxCoeff() - course.colwise().minCoeff()).maxCoeff(&liveliest);
    if (span <= stillSpan * options_.tolerance) return {};
    return {course.col(liveliest).begin(), course.col(liveliest).end()};
}

bool MetaAgents::isCorrelated(const Traces& traces, const Traces::Agents& members) const {
    if (!areFull(traces, members)) return true;
    const Signal common = signalOf(traces, members);
    return std::ranges::all_of(members, [&](AgentKey member) {
        return correlationOf(signalOf(traces, {member}), common) >= options_.correlation;
    });
}

// 1 for no error, and below 0 for one that would drift past the tolerance in an interval.
double MetaAgents::confidenceIn(const Eigen::RowVectorXd& errors, const Eigen::RowVectorXd& scales) const {
    return 1 - errors.cwiseAbs().cwiseQuotient(scales).maxCoeff() * options_.interval / options_.tolerance;
}

std::size_t MetaAgents::keepIf(const std::function<bool(MetaAgent&)>& passes) {
    std::vector<MetaAgent> waiting = std::move(tops_);
    tops_.clear();
    for (std::size_t next = 0; next < waiting.size(); ++next) {
        MetaAgent meta = std::move(waiting[next]);
        if (passes(meta))
            tops_.push_back(std::move(meta));
        else
            std::ranges::move(meta.parts, std::back_inserter(waiting));
    }
    return waiting.size() - tops_.size();
}

std::size_t MetaAgents::test(const Traces& traces) {
    return keepIf([&](MetaAgent& meta) {
        if (std::ranges::any_of(meta.members, [&](AgentKey member) { return traces.hasJumped(member); })) return false;
        const Eigen::RowVectorXd was = traces.last(meta.members, 1), now = traces.last(meta.members);
        meta.confidence = confidenceIn(now - was - meta.predictor.changeAt(was), traces.scales(meta.members));
        return meta.confidence >= 0 && isCorrelated(traces, meta.members);
    });
}

std::size_t MetaAgents::dissolveBereaved(const Traces& traces) {
    return keepIf([&](const MetaAgent& meta) {
        return std::ranges::all_of(meta.members, [&](AgentKey member) { return traces.holds(member); });
    });
}

std::size_t MetaAgents::dissolveAll() {
    return keepIf([](const MetaAgent&) { return false; });
}

std::optional<MetaAgent> MetaAgents::learn(const Traces& traces, Traces::Agents members, Learner learner,
                                           Rng& rng) const {
    if (members.size() < 2 || !isCorrelated(traces, members)) return std::nullopt;
    const Eigen::MatrixXd course = traces.course(members);
    const Eigen::RowVectorXd scales = traces.scales(members);
    MetaAgent meta{std::move(members), Predictor(course.topRows(course.rows() - heldOut), scales, learner, rng), 1};
    for (Eigen::Index row = course.rows() - heldOut; row < course.rows(); ++row) {
        const Eigen::RowVectorXd was = course.row(row - 1);
        meta.confidence =
            std::min(meta.confidence, confidenceIn(course.row(row) - was - meta.predictor.changeAt(was), scales));
    }
    return meta.confidence >= 0.5 ? std::optional(std::move(meta)) : std::nullopt;
}

Traces::Agents MetaAgents::freeAgents(const Traces& traces) const {
    Traces::Agents agents = traces.watched();
    std::erase_if(agents, [&](AgentKey agent) {
        const auto holdsIt = [&](const MetaAgent& meta) { return std::ranges::count(meta.members, agent) > 0; };
        return !traces.isFull(agent) || std::ranges::any_of(tops_, holdsIt);
    });
    return agents;
}

// Greedy: the first free agent that moves takes all that move with it, then the next, and so on.
std::vector<MetaAgent> MetaAgents::formGroups(const Traces& traces, Rng& rng) const {
    std::vector<std::pair<AgentKey, Signal>> free;
    for (const AgentKey agent : freeAgents(traces)) free.emplace_back(agent, signalOf(traces, {agent}));
    std::ranges::stable_partition(free, [](const auto& entry) { return !entry.second.empty(); });
    std::vector<MetaAgent> formed;
    while (!free.empty()) {
        const auto [leader, signal] = free.front();
        Traces::Agents members;
        for (const auto& [agent, own] : free)
            if (agent == leader || correlationOf(signal, own) >= options_.correlation) members.push_back(agent);
        if (std::optional<MetaAgent> meta = learn(traces, members, trainNetwork, rng))
            formed.push_back(std::move(*meta));
        std::erase_if(free, [&](const auto& entry) { return std::ranges::count(members, entry.first) > 0; });
    }
    return formed;
}

// Hierarchical: free agents and meta-agents pair off, the best correlated first. Each call adds a level.
std::vector<MetaAgent> MetaAgents::formPairs(const Traces& traces, Rng& rng) {
    struct Candidate {
        Traces::Agents members;
        MetaAgent* meta = nullptr;
        Signal signal{};
        bool tried = false;
    };
    std::vector<Candidate> candidates;
    for (const AgentKey agent : freeAgents(traces)) candidates.push_back({{agent}});
    for (MetaAgent& meta : tops_)
        if (areFull(traces, meta.members)) candidates.push_back({meta.members, &meta});
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t a = 0; a < candidates.size(); ++a) {
        candidates[a].signal = signalOf(traces, candidates[a].members);
        for (std::size_t b = 0; b < a; ++b)
            if (const double r = correlationOf(candidates[a].signal, candidates[b].signal); r >= options_.correlation)
                pairs.emplace_back(-r, b, a);
    }
    std::ranges::sort(pairs);
    std::vector<MetaAgent> formed;
    for (const auto& [r, a, b] : pairs) {
        if (candidates[a].tried || candidates[b].tried) continue;
        candidates[a].tried = candidates[b].tried = true;
        Traces::Agents members = candidates[a].members;
        members.insert(members.end(), candidates[b].members.begin(), candidates[b].members.end());
        std::optional<MetaAgent> meta = learn(traces, members, evolveFormulas, rng);
        if (!meta) continue;
        for (MetaAgent* const part : {candidates[a].meta, candidates[b].meta}) {
            if (part == nullptr) continue;
            meta->parts.push_back(std::move(*part));
            part->members.clear();
        }
        formed.push_back(std::move(*meta));
    }
    std::erase_if(tops_, [](const MetaAgent& meta) { return meta.members.empty(); });
    return formed;
}

std::size_t MetaAgents::form(const Traces& traces, std::int32_t step, Rng& rng) {
    const bool greedy = options_.method == AbstractionOptions::Method::Greedy;
    const std::size_t before = made_;
    for (bool grows = true; grows;) {
        std::vector<MetaAgent> formed = greedy ? formGroups(traces, rng) : formPairs(traces, rng);
        grows = !greedy && !formed.empty();
        for (MetaAgent& meta : formed) {
            meta.number = ++made_;
            meta.since = step;
            tops_.push_back(std::move(meta));
        }
    }
    return made_ - before;
}

}  // namespace warren
