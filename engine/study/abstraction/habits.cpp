#include "study/abstraction/habits.h"

#include <algorithm>

#include "language/rewriting.h"
#include "language/traversal.h"

namespace warren {
namespace {

// Past any random call site that the longest text can have.
constexpr std::size_t firstOwnSite = 1 << 24;

template <class Visit>
void forEachNode(const Block& block, const Visit& visit) {
    forEachStatement(block, [&](const Statement& statement) {
        forEachNode(statement.value, visit);
        forEachNode(statement.place, visit);
    });
}

// By see: whether it searches, or reads one that does. A see reads only those before it.
std::vector<bool> searchingSees(const AgentType& agent) {
    std::vector<bool> searches(agent.sees.size());
    for (std::size_t see = 0; see < searches.size(); ++see) {
        searches[see] = agent.sees[see].search.has_value();
        forEachNode(agent.sees[see].value, [&](const Expression& part) {
            if (part.op == Op::See && searches[part.index]) searches[see] = true;
        });
    }
    return searches;
}

// The see that a rule takes or claims, or else the first `nearest` in its body or its condition.
std::optional<Expression> partnerOf(const AgentType& agent, const Rule& rule) {
    if (rule.target && rule.target->op == Op::See) return rule.target;
    std::optional<Expression> partner;
    const auto consider = [&](const Expression& node) {
        if (!partner && node.op == Op::See && node.type.is(Type::Kind::Agent) && agent.sees[node.index].search)
            partner = node;
    };
    forEachNode(rule.body, consider);
    forEachNode(rule.condition, consider);
    return partner;
}

bool substitute(Expression& expression, const Expression& see, const Expression& field) {
    bool found = expression.op == Op::See && expression.index == see.index;
    if (found) expression = field;
    for (Expression& operand : expression.operands) found = substitute(operand, see, field) || found;
    return found;
}

bool substitute(Block& block, const Expression& see, const Expression& field) {
    bool found = false;
    for (Statement& statement : block) {
        // In a spawn's block a bare field is the child's.
        Expression inner = field;
        if (statement.kind == Statement::Kind::Spawn) inner.op = Op::ParentField;
        for (Expression* part : {&statement.value, &statement.place}) found = substitute(*part, see, field) || found;
        for (Block* part : {&statement.body, &statement.otherwise}) found = substitute(*part, see, inner) || found;
    }
    return found;
}

class RoleWriter {
public:
    RoleWriter(Model& model, Role& role) : model_(model), agent_(model.agents[role.type]), role_(role) {
        const Expression none = constant(noRule, intType);
        for (const Expression& initial : {none, step_, none, zeroOf(boolType), zeroOf(intType), none, zeroOf(realType)})
            parts_.push_back(addField(agent_, initial));
        role.firstColumn = agent_.fields[parts_[0].index].column;
        role.deeds.resize(agent_.rules.size());
        standsIn_ = truth(Op::LessOrEqual, {step_, parts_[Role::Until]});
    }

    void write() {
        for (std::size_t rule = 0; rule < agent_.rules.size(); ++rule)
            if (agent_.rules[rule].phase == role_.phase) writeBody(rule);
        for (std::size_t rule = 0; rule < agent_.rules.size(); ++rule) {
            if (agent_.rules[rule].phase != role_.phase) continue;
            const Expression draw{Op::Chance, boolType, {}, {parts_[Role::Odds]}, firstOwnSite + role_.phase};
            Expression& condition = agent_.rules[rule].condition;
            condition = choice(standsIn_, truth(Op::And, {isHabit(rule), draw}), condition);
        }
        Block& before = agent_.acts[role_.phase].before;
        before.insert(before.begin(), assignment(parts_[Role::Stood], standsIn_));
    }

private:
    Expression isHabit(std::size_t rule) const {
        return truth(Op::Equal, {parts_[Role::Habit], constant(static_cast<double>(rule), intType)});
    }

    void writeBody(std::size_t number) {
        Rule& rule = agent_.rules[number];
        Role::Deed& deed = role_.deeds[number];
        Block notes = {onlyIf(truth(Op::Not, {isHabit(number)}),
                              {assignment(parts_[Role::Habit], constant(static_cast<double>(number), intType)),
                               assignment(parts_[Role::Since], step_), assignment(parts_[Role::Group], zeroOf(intType)),
                               assignment(parts_[Role::Until], constant(noRule, intType))}),
                       assignment(parts_[Role::Fired], step_)};
        if (const std::optional<Expression> see = partnerOf(agent_, rule)) {
            const Expression partner = addField(agent_, zeroOf(see->type));
            model_.agents[see->type.of].referredTo = true;
            deed.partnerColumn = agent_.fields.back().column;
            deed.usesPartner = substitute(rule.body, *see, partner);
            notes.push_back(onlyIf(truth(Op::Not, {parts_[Role::Stood]}), {assignment(partner, *see)}));
            // An agent whose partner is gone looks round for itself.
            const Expression provided = truth(Op::Or, {truth(Op::Not, {isHabit(number)}), truth(Op::Found, {partner})});
            if (deed.usesPartner) standsIn_ = truth(Op::And, {standsIn_, provided});
        }
        deed.needsSearch = rule.target.has_value();
        forEachNode(rule.body, [&](const Expression& node) {
            if (node.op == Op::See && searches_[node.index]) deed.needsSearch = true;
        });
        rule.body.insert(rule.body.begin(), notes.begin(), notes.end());
    }

    Model& model_;
    AgentType& agent_;
    Role& role_;
    const std::vector<bool> searches_ = searchingSees(agent_);
    const Expression step_{Op::Step, intType};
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
    variant = std::move(rewritten);
}

}  // namespace warren
