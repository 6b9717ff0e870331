#include "language/ir/verifier.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "language/ir/traversal.h"

namespace warren {
namespace {

// What an expression can refer to where it stands.
struct Surroundings {
    const AgentType *seer = nullptr, *subject = nullptr;
    std::size_t sees = 0;  // how many of the seer's
    std::optional<std::size_t> seen{}, grid{};
    bool isGlobal = false, inEvent = false, inSpawn = false, inCreation = false;
};

class Verifier {
public:
    Verifier(const Model& model, std::string_view stage) : model_(model), stage_(stage) {}

    void run() {
        for (const AgentType& agent : model_.agents) checkType(agent);
        for (std::size_t number = 0; number < model_.grids.size(); ++number) {
            const Grid& grid = model_.grids[number];
            here_ = {.grid = number};
            checkAs(grid.initial, grid.type);
            forEachExpression(grid.update, [&](const Expression& update) { checkAs(update, grid.type); });
            forEachExpression(grid.diffuse, [&](const Expression& share) { checkAs(share, realType); });
        }
        here_ = {};
        check(model_.startLets);
        for (const Creation& creation : model_.creations) {
            here_ = {.isGlobal = true, .inEvent = creation.site.has_value()};
            checkAs(creation.count, intType);
            here_ = {.subject = &at(model_.agents, creation.type), .inCreation = true};
            check(creation.body);
        }
        here_ = {.isGlobal = true, .inEvent = true};
        for (const Event& event : model_.events) check(event.body);
        here_ = {.isGlobal = true};
        for (const Global& global : model_.globals) check(global.value);
        for (const Plot& plot : model_.plots) require(check(plot.value).isNumber(), "a plot is a number");
        for (const Search& aggregate : model_.aggregates) {
            here_ = {};
            require(!infoOf(aggregate.reduction).needsSeer && !aggregate.radius, "an aggregate has no seer");
            check(aggregate);
        }
    }

private:
    void require(bool holds, std::string_view rule) const {
        if (!holds)
            throw std::logic_error(fmt::format("{}:{}: internal error: after {}, the model breaks the rule that {}",
                                               model_.file, where_.line, stage_, rule));
    }

    template <class List>
    const typename List::value_type& at(const List& list, std::size_t number) const {
        require(number < list.size(), "every number refers to something");
        return list[number];
    }

    Type position() const { return vectorType(model_.dimensions()); }

    Type fieldOf(const AgentType* agent, std::size_t field) const {
        require(agent != nullptr, "only an agent has fields");
        return at(agent->fields, field).type;
    }

    Type self() const {
        require(here_.seer != nullptr, "only an agent that acts has a self");
        return agentType(static_cast<std::size_t>(here_.seer - model_.agents.data()));
    }

    void checkType(const AgentType& agent) {
        here_ = {};
        for (const Field& field : agent.fields) checkAs(field.initial, field.type);
        for (std::size_t number = 0; number < agent.sees.size(); ++number) {
            const See& see = agent.sees[number];
            here_ = {&agent, &agent, number};
            require((see.search ? check(*see.search) : check(see.value)) == see.type, "a see has its value's type");
            require(!see.search || see.search->radius.has_value() != see.search->chain.has_value(),
                    "a search has a radius or a chain");
        }
        here_ = {&agent, &agent, agent.sees.size()};
        require(agent.acts.size() == model_.phases.size(), "a type has acts for each phase");
        for (const Rule& rule : agent.rules) {
            checkAs(rule.condition, boolType);
            at(model_.phases, rule.phase);
            if (rule.grid) at(model_.grids, *rule.grid);
            if (rule.target && rule.grid) checkAs(*rule.target, position());
            if (rule.target && !rule.grid) checkAgent(*rule.target);
        }
        forEachBlock(agent, [&](const Block& block) { check(block); });
    }

    Type check(const Search& search) {
        require(search.seen < (here_.seer != nullptr ? model_.agents.size() : model_.populations()),
                "a search looks at a population");
        if (search.radius) require(check(*search.radius).holdsReals(), "a radius is real");
        if (search.box) checkAs(*search.box, position());
        if (search.chain) require(at(model_.chains, *search.chain).type == search.seen, "a chain is of those seen");
        if (search.seen < model_.agents.size())
            here_.seen = search.seen;
        else
            here_.grid = search.seen - model_.agents.size();
        if (search.filter) checkAs(*search.filter, boolType);
        if (search.rank) checkAs(*search.rank, realType);
        const ReductionInfo& info = infoOf(search.reduction);
        require(search.term.has_value() == (info.takes != ReductionInfo::Takes::Nothing),
                "a term is where it is taken");
        if (search.term) check(*search.term);
        return typeOf(search);
    }

    void check(const Block& block) {
        for (const Statement& statement : block) {
            where_ = statement.where;
            std::visit([this](const auto& node) { checkStatement(node); }, statement.node);
        }
    }

    void checkAssigned(Type whole, std::optional<std::size_t> component, const Expression& value) {
        require(!component || (whole.is(Type::Kind::Vector) && *component < whole.size), "a component is a vector's");
        checkAs(value, component ? realType : whole);
    }

    void checkStatement(const ir::Let& node) { locals_[node.local] = check(node.value); }
    void checkStatement(const ir::SetLocal& node) {
        checkAssigned(typeOfLocal(node.local), node.component, node.value);
    }
    void checkStatement(const ir::SetField& node) {
        checkAssigned(fieldOf(here_.subject, node.field), node.component, node.value);
    }
    void checkStatement(const ir::If& node) {
        checkAs(node.condition, boolType);
        check(node.then);
        check(node.otherwise);
    }
    void checkStatement(const ir::Move& node) {
        fieldOf(here_.subject, 0);
        const Type goal = node.goal ? check(*node.goal) : position();
        require(goal == position() || goal.is(Type::Kind::Agent), "a goal is a place or an agent");
    }
    void checkStatement(const ir::Spawn& node) {
        checkStatement(ir::Die{});
        const Surroundings outer = here_;
        here_.subject = &at(model_.agents, node.type);
        here_.inSpawn = true;
        check(node.body);
        here_ = outer;
    }
    void checkStatement(const ir::Die& /*node*/) {
        require(here_.seer != nullptr && !here_.inSpawn, "only an agent that acts spawns or dies");
    }
    void checkStatement(const ir::Deposit& node) {
        self();
        checkAs(node.place, position());
        checkAs(node.amount, at(model_.grids, node.grid).type);
    }
    void checkStatement(const ir::SetGlobal& node) {
        require(here_.inEvent && at(model_.globals, node.global).stored, "only an event changes a global var");
        checkAssigned(model_.globals[node.global].value.type, node.component, node.value);
    }
    void checkStatement(const ir::Create& node) {
        require(here_.inEvent && at(model_.creations, node.creation).site, "only an event creates in a step");
    }

    Type check(const Expression& e) {
        const Type type = std::visit([&](const auto& node) { return typeOfNode(node, e.type); }, e.node);
        where_ = e.where;
        require(type == e.type && !type.is(Type::Kind::Unknown), "a node has the type that follows from its parts");
        require(e.uniform == isUniform(e), "a node is uniform when its parts are");
        return type;
    }

    void checkAs(const Expression& e, Type wanted) { require(check(e) == wanted, "a value has the type of its place"); }

    const AgentType& checkAgent(const Expression& e) {
        require(check(e).is(Type::Kind::Agent), "only an agent has members");
        return at(model_.agents, e.type.of);
    }

    Type typeOfLocal(std::size_t local) const {
        require(locals_.contains(local), "a local is named before it is used");
        return locals_.at(local);
    }

    Type onlyWhere(bool allowed, Type type) const {
        require(allowed, "each construct stands only where it has a meaning");
        return type;
    }

    // Each gives the type that the node must have. `claimed` is the one that it says it has.
    Type typeOfNode(const ir::Constant& /*node*/, Type claimed) {
        return onlyWhere(!claimed.is(Type::Kind::Vector) && !claimed.is(Type::Kind::Agent), claimed);
    }
    Type typeOfNode(const ir::Parameter& node, Type /*claimed*/) { return at(model_.parameters, node.parameter).type; }
    Type typeOfNode(const ir::Global& node, Type /*claimed*/) { return at(model_.globals, node.global).value.type; }
    Type typeOfNode(const ir::Aggregate& node, Type /*claimed*/) {
        return onlyWhere(here_.isGlobal, typeOf(at(model_.aggregates, node.aggregate)));
    }
    Type typeOfNode(const ir::Step& /*node*/, Type /*claimed*/) { return intType; }
    Type typeOfNode(const ir::Nobody& /*node*/, Type claimed) { return agentType(claimed.of); }
    Type typeOfNode(const ir::TableEntry& node, Type /*claimed*/) {
        for (const Expression& index : node.indices)
            require(check(index) == intType || index.type.is(Type::Kind::Enum), "an index is whole");
        return at(model_.parameters, node.first + std::size_t{node.rows} * node.columns - 1).type;
    }
    Type typeOfNode(const ir::Self& /*node*/, Type /*claimed*/) { return self(); }
    Type typeOfNode(const ir::Field& node, Type /*claimed*/) { return fieldOf(here_.subject, node.field); }
    Type typeOfNode(const ir::ParentField& node, Type /*claimed*/) {
        return onlyWhere(here_.inSpawn, fieldOf(here_.seer, node.field));
    }
    Type typeOfNode(const ir::See& node, Type /*claimed*/) {
        require(node.see < here_.sees, "a see reads only those before it");
        return here_.seer->sees[node.see].type;
    }
    Type typeOfNode(const ir::Local& node, Type /*claimed*/) { return typeOfLocal(node.local); }
    Type typeOfNode(const ir::Index& /*node*/, Type /*claimed*/) { return onlyWhere(here_.inCreation, intType); }
    Type typeOfNode(const ir::Seen& /*node*/, Type /*claimed*/) {
        return onlyWhere(here_.seen.has_value(), agentType(here_.seen.value_or(0)));
    }
    Type typeOfNode(const ir::CellValue& node, Type /*claimed*/) {
        return onlyWhere(here_.grid == node.grid, at(model_.grids, node.grid).type);
    }
    Type typeOfNode(const ir::CellCentre& /*node*/, Type /*claimed*/) {
        return onlyWhere(here_.grid.has_value(), position());
    }
    Type typeOfNode(const ir::IsSomebody& node, Type /*claimed*/) {
        checkAgent(*node.agent);
        return boolType;
    }
    Type typeOfNode(const ir::Member& node, Type /*claimed*/) { return fieldOf(&checkAgent(*node.agent), node.field); }
    Type typeOfNode(const ir::Relative& node, Type /*claimed*/) {
        self();
        checkAgent(*node.agent);
        return node.relation == ir::Relation::Distance ? realType : position();
    }
    Type typeOfNode(const ir::AgentById& node, Type claimed) {
        checkAs(*node.id, intType);
        return onlyWhere(!here_.isGlobal, agentType(claimed.of));
    }
    Type typeOfNode(const ir::Sample& node, Type /*claimed*/) {
        checkAs(*node.place, position());
        return onlyWhere(!here_.isGlobal, at(model_.grids, node.grid).type);
    }
    Type typeOfNode(const ir::MakeVector& node, Type /*claimed*/) {
        for (const Expression& component : node.components) checkAs(component, realType);
        return vectorType(node.components.size());
    }
    Type typeOfNode(const ir::Component& node, Type /*claimed*/) {
        const Type vector = check(*node.vector);
        return onlyWhere(vector.is(Type::Kind::Vector) && node.axis < vector.size, realType);
    }
    Type typeOfNode(const ir::Logical& node, Type /*claimed*/) {
        checkAs(*node.left, boolType);
        checkAs(*node.right, boolType);
        return boolType;
    }
    Type typeOfNode(const ir::Conditional& node, Type claimed) {
        checkAs(*node.condition, boolType);
        checkAs(*node.then, claimed);
        return check(*node.otherwise);
    }
    Type typeOfNode(const ir::Bind& node, Type /*claimed*/) {
        locals_[node.local] = check(*node.value);
        return check(*node.body);
    }

    Type typeOfNode(const ir::Draw& node, Type claimed) {
        const DistributionInfo& info = infoOf(node.distribution);
        require(node.operands.size() == info.arity, "a draw has its number of operands");
        for (const Expression& operand : node.operands) checkAs(operand, claimed == intType ? intType : realType);
        return onlyWhere(!here_.isGlobal || (here_.inEvent && !info.needsWorld),
                         match(
                             node.distribution, [&](Case<Distribution::Below>) { return node.operands[0].type; },
                             [](Case<Distribution::Chance>) { return boolType; },
                             [&](Case<Distribution::Position, Distribution::Direction>) { return position(); }));
    }

    Type typeOfNode(const ir::Operation& node, Type claimed) {
        const OpInfo& info = infoOf(node.op);
        require(node.operands.size() == info.arity, "an operation has its number of operands");
        const Type first = node.operands[0].type, vector = vectorType(first.size);
        const auto [taken, given] = match(
            info.signature, [](Case<Signature::Conversion>) { return std::pair(intType, realType); },
            [](Case<Signature::Logic>) { return std::pair(boolType, boolType); },
            [&](Case<Signature::Equality, Signature::Ordering>) { return std::pair(first, boolType); },
            [&](Case<Signature::Arithmetic>) { return std::pair(claimed, claimed); },
            [](Case<Signature::Rounding>) { return std::pair(realType, intType); },
            [](Case<Signature::Reals>) { return std::pair(realType, realType); },
            [](Case<Signature::Integers>) { return std::pair(intType, intType); },
            [&](Case<Signature::Measure>) { return std::pair(vector, realType); },
            [&](Case<Signature::Vectors>) { return std::pair(vector, vector); },
            [&](Case<Signature::Positions>) { return std::pair(position(), position()); });
        const bool scales = (node.op == Op::Multiply || node.op == Op::Divide) && claimed.is(Type::Kind::Vector);
        for (const Expression& operand : node.operands)
            checkAs(operand, scales && operand.type == realType ? realType : taken);
        return onlyWhere(!here_.isGlobal || !info.needsRun, given);
    }

    const Model& model_;
    std::string_view stage_;
    Surroundings here_;
    Location where_;
    std::map<std::size_t, Type> locals_;
};

}  // namespace

void verify(const Model& model, std::string_view stage) { Verifier(model, stage).run(); }

}  // namespace warren
