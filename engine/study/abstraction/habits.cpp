#include "study/abstraction/habits.h"

#include <algorithm>

#include "language/ir/rewriting.h"
#include "language/ir/traversal.h"
#include "language/passes/passes.h"

namespace warren {
namespace {

// Past any random call site that the longest text can have.
constexpr std::size_t firstOwnSite = 1 << 24;

// By see: whether it searches, or reads one that does. A see reads only those before it.
std::vector<bool> searchingSees(const AgentType& agent) {
    std::vector<bool> searches(agent.sees.size());
    for (std::size_t see = 0; see < searches.size(); ++see) {
        searches[see] = agent.sees[see].search.has_value();
        forEachNode(agent.sees[see].value, [&](const Expression& part) {
            if (part.is<ir::See>() && searches[part.as<ir::See>()->see]) searches[see] = true;
        });
    }
    return searches;
}

// The see that a rule takes or claims, or else the first `nearest` in its body or its condition.
std::optional<Expression> partnerOf(const AgentType& agent, const Rule& rule) {
    if (rule.target && !rule.grid && rule.target->is<ir::See>()) return rule.target;
    std::optional<Expression> partner;
    const auto consider = [&](const Expression& node) {
        if (!partner && node.is<ir::See>() && node.type.is(Type::Kind::Agent) &&
            agent.sees[node.as<ir::See>()->see].search)
            partner = node;
    };
    forEachNodeIn(rule.body, consider);
    forEachNode(rule.condition, consider);
    return partner;
}

// Puts a field in the place of a see, and returns whether there was any. In a spawn's block a bare field is the
// child's.
bool substitute(Block& block, std::size_t see, std::size_t field, bool inSpawn = false) {
    bool found = false;
    const auto replace = [&](Expression& node) {
        if (!node.is<ir::See>() || node.as<ir::See>()->see != see) return;
        node.node = inSpawn ? Expression::Node(ir::ParentField{field}) : ir::Field{field};
        found = true;
    };
    for (Statement& statement : block)
        forEachPart(
            statement, [&](Expression& part) { forEachNode(part, replace); },
            [&](Block& inner) {
                found = substitute(inner, see, field, inSpawn || statement.as<ir::Spawn>() != nullptr) || found;
            });
    return found;
}

class RoleWriter {
public:
    RoleWriter(Model& model, Role& role) : agent_(model.agents[role.type]), role_(role) {
        const Expression none = constant(noRule, intType);
        for (const Expression& initial : {none, step_, none, zeroOf(boolType), zeroOf(intType), none, zeroOf(realType)})
            parts_.push_back(addField(agent_, initial));
        role.firstColumn = agent_.fields[parts_[0].as<ir::Field>()->field].column;
        role.deeds.resize(agent_.rules.size());
        standsIn_ = operation(Op::LessOrEqual, boolType, {}, step_, parts_[Role::Until]);
    }

    void write() {
        for (std::size_t rule = 0; rule < agent_.rules.size(); ++rule)
            if (agent_.rules[rule].phase == role_.phase) writeBody(rule);
        for (std::size_t rule = 0; rule < agent_.rules.size(); ++rule) {
            if (agent_.rules[rule].phase != role_.phase) continue;
            const Expression draw(ir::Draw{Distribution::Chance, firstOwnSite + role_.phase, {parts_[Role::Odds]}},
                                  boolType);
            Expression& condition = agent_.rules[rule].condition;
            condition = {ir::Conditional{standsIn_, both(isHabit(rule), draw), condition}, boolType};
        }
        Block& before = agent_.acts[role_.phase].before;
        before.insert(before.begin(), assignment(parts_[Role::Stood], standsIn_));
    }

private:
    Expression isHabit(std::size_t rule) const {
        return operation(Op::Equal, boolType, {}, parts_[Role::Habit], constant(static_cast<double>(rule), intType));
    }

    void writeBody(std::size_t number) {
        Rule& rule = agent_.rules[number];
        Role::Deed& deed = role_.deeds[number];
        Block notes = {onlyIf(negation(isHabit(number)),
                              {assignment(parts_[Role::Habit], constant(static_cast<double>(number), intType)),
                               assignment(parts_[Role::Since], step_), assignment(parts_[Role::Group], zeroOf(intType)),
                               assignment(parts_[Role::Until], constant(noRule, intType))}),
                       assignment(parts_[Role::Fired], step_)};
        if (const std::optional<Expression> see = partnerOf(agent_, rule)) {
            const Expression partner = addField(agent_, zeroOf(see->type));
            deed.partnerColumn = agent_.fields.back().column;
            deed.usesPartner = substitute(rule.body, see->as<ir::See>()->see, agent_.fields.size() - 1);
            notes.push_back(onlyIf(negation(parts_[Role::Stood]), {assignment(partner, *see)}));
            // An agent whose partner is gone looks round for itself.
            const Expression provided = either(negation(isHabit(number)), {ir::IsSomebody{partner}, boolType});
            if (deed.usesPartner) standsIn_ = both(standsIn_, provided);
        }
        deed.needsSearch = rule.target.has_value();
        forEachNodeIn(rule.body, [&](const Expression& node) {
            if (node.is<ir::See>() && searches_[node.as<ir::See>()->see]) deed.needsSearch = true;
        });
        rule.body.insert(rule.body.begin(), notes.begin(), notes.end());
    }

    AgentType& agent_;
    Role& role_;
    const std::vector<bool> searches_ = searchingSees(agent_);
    const Expression step_{ir::Step{}, intType};
    std::vector<Expression> parts_;
    Expression standsIn_;
};

}  // namespace

HabitModel::HabitModel(const Model& model) {
    auto rewritten = std::make_shared<Model>(model);
    for (std::size_t type = 0; type < model.agents.size(); ++type)
        for (std::size_t phase = 0; phase < model.phases.size(); ++phase)
            if (std::ranges::count(model.agents[type].rules, phase, &Rule::phase) > 0)
                RoleWriter(*rewritten, roles.emplace_back(Role{type, phase})).write();
    runPasses(*rewritten);
    variant = std::move(rewritten);
}

}  // namespace warren
