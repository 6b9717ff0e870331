// Greedy and hierarchical abstraction. In its variant of the model an agent can be held: it then tests no rule and runs
// no act, and its meta-agent sets its reals after each step. At each round all act for themselves for one step.
#include <fmt/format.h>

#include <algorithm>

#include "language/ir/rewriting.h"
#include "language/passes/passes.h"
#include "run/refit.h"
#include "study/abstraction/meta_agents.h"
#include "study/abstraction/observer.h"
#include "study/abstraction/situations.h"

namespace warren {
namespace {

// A prediction of its own values could not make up for what an agent does to others.
bool canBeHeld(const Model& model, const AgentType& agent) {
    const bool keepsToItself = std::ranges::none_of(agent.effects, [](const Effects& effects) {
        return effects
            .beyond({Effect::SearchesNearby, Effect::SearchesAnyDistance, Effect::FollowsReferences, Effect::ReadsGrid,
                     Effect::Draws, Effect::ChangesItself})
            .has_value();
    });
    return keepsToItself && isActive(agent) && hasReals(model, agent);
}

std::vector<std::size_t> holdableTypes(const Model& model) {
    std::vector<std::size_t> types;
    for (std::size_t type = 0; type < model.agents.size(); ++type)
        if (canBeHeld(model, model.agents[type])) types.push_back(type);
    return types;
}

// The flag is its last column.
void addHeldFlag(AgentType& agent) {
    const Expression isFree = negation(addField(agent, zeroOf(boolType)));
    for (Rule& rule : agent.rules) rule.condition = both(isFree, rule.condition);
    for (Acts& acts : agent.acts)
        for (Block* block : {&acts.before, &acts.after})
            if (!block->empty()) *block = {onlyIf(isFree, *block)};
}

class CorrelationObserver final : public Observer {
public:
    CorrelationObserver(const Model& model, const AbstractionOptions& options)
        : options_(options),
          types_(holdableTypes(model)),
          blank_(model, types_, static_cast<std::size_t>(std::clamp(3 * options.interval, 16, 200))),
          traces_(blank_),
          metas_(options) {
        auto variant = std::make_shared<Model>(model);
        for (const std::size_t type : types_) addHeldFlag(variant->agents[type]);
        runPasses(*variant);
        variant_ = std::move(variant);
    }

    std::shared_ptr<const Model> variant() const override { return variant_; }

    void forget() override {
        traces_ = blank_;
        metas_ = MetaAgents(options_);
        held_.clear();
        progress_ = {};
    }

    bool step(Simulation& run, const Abandon& abandon) override {
        const bool isRound = options_.isRound(run.steps()), tests = isRound || doubts_;
        hold(run, tests ? Traces::Agents() : members());
        if (!run.step(abandon)) return false;
        doubts_ = false;
        if (types_.empty()) return true;
        State state = run.state();
        traces_.locate(state);
        if (!held_.empty()) predict(run, state);
        progress_.dissolved += metas_.dissolveBereaved(traces_);
        if (isRound || traces_.watched().empty()) traces_.recruit(state);
        traces_.record(state);
        if (tests) progress_.dissolved += metas_.test(traces_);
        Rng rng(seedOfStep(run));
        if (isRound) progress_.formed += metas_.form(traces_, run.steps(), rng);
        if (!held_.empty()) run.overwrite(std::move(state));
        return true;
    }

    void doubt() override {
        doubts_ = true;
        traces_.restart();
    }

    void dissolveAll(Simulation& /*run*/) override { progress_.dissolved += metas_.dissolveAll(); }

    std::vector<bool> subsumed(Simulation& run, std::size_t type) const override {
        const Population agents = run.columns(type, std::array{std::size_t{0}});
        const Traces::Agents all = members();
        std::vector<bool> marks(agents.count);
        for (std::size_t row = 0; row < agents.count; ++row)
            marks[row] = std::ranges::binary_search(all, AgentKey{type, agents.ids()[row]});
        return marks;
    }

    std::vector<Approximation::Node> hierarchy() const override {
        std::vector<Approximation::Node> nodes;
        for (const MetaAgent& meta : metas_.tops()) nodes.push_back(nodeOf(meta));
        return nodes;
    }

    std::string obstacle() const override {
        return !types_.empty() ? ""
                               : "a meta-agent can replace only agents that hold real numbers and that never spawn, "
                                 "die, deposit, take or claim, and this model has none";
    }

    std::string lack() const override { return "no agents have moved together in a way that can be predicted"; }

private:
    // In order.
    Traces::Agents members() const {
        Traces::Agents all;
        for (const MetaAgent& meta : metas_.tops()) all.insert(all.end(), meta.members.begin(), meta.members.end());
        std::ranges::sort(all);
        return all;
    }

    void hold(Simulation& run, Traces::Agents agents) {
        progress_.skipped = 0;
        for (const AgentKey agent : agents)
            for (std::size_t phase = 0; phase < variant_->phases.size(); ++phase)
                progress_.skipped +=
                    situationsOf(variant_->agents[agent.type], run.settings().rules[agent.type], phase);
        if (agents == held_) return;
        State state = run.state();
        for (const std::size_t type : types_)
            for (std::size_t row = 0; row < state[type].count; ++row)
                state[type].columns.back().set(
                    row, std::ranges::binary_search(agents, AgentKey{type, state[type].ids()[row]}) ? 1 : 0);
        run.overwrite(std::move(state));
        held_ = std::move(agents);
    }

    // One that has lost a member leaves the others as they are, for the one step until it is dissolved.
    void predict(const Simulation& run, State& state) const {
        for (const MetaAgent& meta : metas_.tops()) {
            if (!std::ranges::all_of(meta.members, [&](AgentKey member) { return traces_.holds(member); })) continue;
            const Eigen::RowVectorXd values = traces_.read(state, meta.members);
            traces_.write(state, meta.members, values + meta.predictor.changeAt(values));
        }
        const World world = evaluateWorld(*variant_, run.settings().parameters);
        for (const std::size_t type : types_) confine(state[type], world);
    }

    Approximation::Node nodeOf(const MetaAgent& meta) const {
        const bool greedy = options_.method == AbstractionOptions::Method::Greedy;
        Approximation::Node node{
            fmt::format("Meta-agent {}", meta.number),
            fmt::format("Predicts by {}, since step {}", greedy ? "a neural network" : "evolved formulas", meta.since),
            meta.members.size(), meta.confidence};
        Traces::Agents own = meta.members;
        for (const MetaAgent& part : meta.parts) {
            node.parts.push_back(nodeOf(part));
            for (const AgentKey member : part.members) std::erase(own, member);
        }
        for (const AgentKey member : own) node.parts.push_back({traces_.nameOf(member), "", 1, {}, member});
        return node;
    }

    AbstractionOptions options_;
    std::vector<std::size_t> types_;
    std::shared_ptr<const Model> variant_;
    Traces blank_, traces_;
    MetaAgents metas_;
    Traces::Agents held_;  // whose flag is set
    bool doubts_ = false;
};

}  // namespace

std::unique_ptr<Observer> makeCorrelationObserver(const Model& model, const AbstractionOptions& options) {
    return std::make_unique<CorrelationObserver>(model, options);
}

}  // namespace warren
