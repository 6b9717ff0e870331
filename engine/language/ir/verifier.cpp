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
    std::optional<std::size_t> seen{}, link{}, grid{};
    bool isGlobal = false, inEvent = false, inSpawn = false, inCreation = false, inLoop = false;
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
        if (model_.stop) checkAs(*model_.stop, boolType);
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
        for (const Array& array : agent.arrays) {
            checkAs(array.length, intType);
            checkAs(array.initial, fieldOf(&agent, array.first + array.capacity - 1));
        }
        for (std::size_t number = 0; number < agent.sees.size(); ++number) {
            const See& see = agent.sees[number];
            here_ = {&agent, &agent, number};
            require((see.search ? check(*see.search) : check(see.value)) == see.type, "a see has its value's type");
            require(!see.search || !(see.search->radius && see.search->chain), "a search has no radius with a chain");
            require(!see.search || !infoOf(see.search->reduction).needsAllTerms, "a statistic is an aggregate");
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
        if (search.adjacency) here_.link = at(model_.adjacencies, *search.adjacency).link;
        if (search.seen < model_.agents.size())
            here_.seen = search.seen;
        else
            here_.grid = search.seen - model_.agents.size();
        if (search.rank) checkAs(*search.rank, realType);
        if (search.level) checkAs(*search.level, realType);
        checkBody(search.reduction, search.filter, search.term);
        return typeOf(search);
    }

    void checkBody(Reduction reduction, const std::optional<Expression>& filter,
                   const std::optional<Expression>& term) {
        const ReductionInfo::Takes takes = infoOf(reduction).takes;
        if (filter) checkAs(*filter, boolType);
        require(takes == ReductionInfo::Takes::WeightOrNothing ||
                    term.has_value() == (takes != ReductionInfo::Takes::Nothing),
                "a term is where it is taken");
        if (term) check(*term);
    }

    void check(const Block& block) {
        for (const Statement& statement : block) {
            where_ = statement.where;
            std::visit([this](const auto& node) { checkStatement(node); }, statement.node);
        }
    }

    void checkAssigned(Type whole, const auto& node) {
        require(!node.component || (whole.is(Type::Kind::Vector) && *node.component < whole.size),
                "a component is a vector's");
        checkAs(node.value, node.component ? realType : whole);
        if (node.entry) checkIndex(*node.entry);
    }

    void checkIndex(const Expression& index) {
        checkAs(index, intType);
        require(index.operandsIf(Op::InRange) != nullptr || index.is<ir::Constant>(), "an index is checked");
    }

    void checkStatement(const ir::Let& node) { locals_[node.local] = check(node.value); }
    void checkStatement(const ir::SetLocal& node) { checkAssigned(typeOfLocal(node.local), node); }
    void checkStatement(const ir::SetField& node) { checkAssigned(fieldOf(here_.subject, node.field), node); }
    void checkStatement(const ir::LetArray& node) {
        checkAs(node.length, intType);
        locals_[node.local] = check(node.value);
    }
    void checkStatement(const ir::For& node) {
        checkAs(node.first, intType);
        checkAs(node.last, intType);
        locals_[node.local] = intType;
        const bool outer = std::exchange(here_.inLoop, true);
        check(node.body);
        here_.inLoop = outer;
    }
    void checkStatement(const ir::Break& /*node*/) { require(here_.inLoop, "a break is in a loop"); }
    void checkStatement(const ir::SetCell& node) { checkStatement(ir::Deposit{node.grid, node.place, node.value}); }
    void checkStatement(const ir::ChangeOther& node) {
        self();
        checkAssigned(fieldOf(&checkAgent(node.agent), node.field), node);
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
        here_.inLoop = false;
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
        checkAssigned(model_.globals[node.global].value.type, node);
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
    Type typeOfNode(const ir::SeenLink& /*node*/, Type /*claimed*/) {
        return onlyWhere(here_.link.has_value(), agentType(here_.link.value_or(0)));
    }
    Type typeOfNode(const ir::LinkEnd& /*node*/, Type /*claimed*/) { return onlyWhere(here_.inCreation, intType); }
    Type typeOfNode(const ir::Datum& node, Type claimed) {
        checkAs(*node.row, intType);
        return onlyWhere(claimed.size == 1 && !claimed.is(Type::Kind::Agent), claimed);
    }
    Type typeOfNode(const ir::CellValue& node, Type /*claimed*/) {
        return onlyWhere(here_.grid == node.grid, at(model_.grids, node.grid).type);
    }
    Type typeOfNode(const ir::CellCentre& /*node*/, Type claimed) {
        return onlyWhere(here_.grid.has_value(),
                         claimed.is(Type::Kind::Cell) ? cellType(model_.dimensions()) : position());
    }
    Type typeOfNode(const ir::IsSomebody& node, Type /*claimed*/) {
        require(check(*node.agent).is(Type::Kind::Agent) || node.agent->type.is(Type::Kind::Cell),
                "only an agent or a cell can be nobody");
        return boolType;
    }
    Type typeOfNode(const ir::TypeRank& node, Type /*claimed*/) {
        at(at(model_.agents, node.type).rules, node.rule);
        return onlyWhere(!here_.isGlobal, intType);
    }
    Type typeOfNode(const ir::CellPosition& node, Type /*claimed*/) {
        checkAs(*node.cell, cellType(model_.dimensions()));
        return position();
    }
    Type typeOfNode(const ir::Element& node, Type /*claimed*/) {
        const Expression& first = *node.first;
        checkIndex(*node.index);
        return onlyWhere(first.is<ir::Field>() || first.is<ir::ParentField>() || first.is<ir::Member>() ||
                             first.is<ir::Local>() || first.is<ir::Global>(),
                         check(first));
    }
    Type typeOfNode(const ir::Reduce& node, Type /*claimed*/) {
        const ir::Fold& fold = *node.fold;
        std::vector<Type> bounds;
        bounds.reserve(fold.bounds.size());
        for (const Expression& bound : fold.bounds) bounds.push_back(check(bound));
        require(match(
                    fold.domain, [&](Case<ir::Domain::Range>) { return bounds == std::vector{intType, intType}; },
                    [&](Case<ir::Domain::Cells>) {
                        return !here_.isGlobal && model_.lattice != fold.grid.has_value() &&
                               (bounds.empty() || bounds == std::vector{position(), realType});
                    },
                    [&](Case<ir::Domain::AgentsAt>) {
                        return !here_.isGlobal && bounds == std::vector{position()} &&
                               agentType(at(model_.occupancies, fold.occupancy).type) == fold.member;
                    }),
                "a domain has its bounds");
        require(fold.reduction != Reduction::Nearest && !infoOf(fold.reduction).needsAllTerms,
                "a fold takes one term at a time");
        locals_[fold.local] = fold.member;
        checkBody(fold.reduction, fold.filter, fold.term);
        return typeOf(fold.reduction, fold.member, fold.term);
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

    Type typeOfNode(const ir::Draw& node, Type /*claimed*/) {
        const DistributionInfo& info = infoOf(node.distribution);
        require(node.operands.size() == info.arity, "a draw has its number of operands");
        for (const Expression& operand : node.operands) require(check(operand).isNumber(), "a draw takes numbers");
        using enum Distribution;
        return onlyWhere(!here_.isGlobal || (here_.inEvent && !info.needsWorld),
                         match(
                             node.distribution, [&](Case<Below, Between>) { return node.operands.back().type; },
                             [](Case<Chance>) { return boolType; }, [](Case<Normal, Exponential>) { return realType; },
                             [](Case<Poisson, Binomial>) { return intType; },
                             [&](Case<Position, Direction>) { return position(); }));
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
            [&](Case<Signature::Numbering>) { return std::pair(first, intType); },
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
