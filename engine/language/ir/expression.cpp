#include "language/ir/expression.h"
#include <bit>

namespace warren {

Expression::Expression() = default;
Expression::Expression(const Expression& other) = default;
Expression::Expression(Expression&& other) noexcept = default;
Expression::~Expression() = default;

Expression::Expression(Node ofKind, Type ofType, Location at) : node(std::move(ofKind)), type(ofType), where(at) {
    uniform = isUniform(*this);
}

Expression& Expression::operator=(const Expression& other) { return *this = Expression(other); }

// `other` may be a part of this one.
Expression& Expression::operator=(Expression&& other) noexcept {  // NOLINT(bugprone-exception-escape): moves only
    type = other.type;
    where = other.where;
    uniform = other.uniform;
    Node taken = std::move(other.node);
    node = std::move(taken);
    return *this;
}

const std::vector<Expression>* Expression::operandsIf(Op op) const {
    const auto* const found = as<ir::Operation>();
    return found != nullptr && found->op == op ? &found->operands : nullptr;
}

Type typeOf(Reduction reduction, Type member, const std::optional<Expression>& term) {
    using Gives = ReductionInfo::Gives;
    return match(
        infoOf(reduction).gives, [&](Case<Gives::Member>) { return member; },
        [](Case<Gives::Integer>) { return intType; }, [](Case<Gives::Truth>) { return boolType; },
        [&](Case<Gives::Term>) { return term.value().type; },
        [&](Case<Gives::RealTerm>) { return term.value().type == intType ? realType : term->type; });
}

bool isUniform(const Expression& expression) {
    bool uniform = match(
        expression.node,
        [](AnyOf<ir::Constant, ir::Parameter, ir::TableEntry, ir::MakeVector, ir::Component, ir::Logical,
                 ir::Conditional, ir::Bind, ir::Datum>) { return true; },
        [](const ir::Operation& node) { return !infoOf(node.op).needsRun; },
        [](AnyOf<ir::Global, ir::Aggregate, ir::Step, ir::Nobody, ir::Self, ir::Field, ir::ParentField, ir::See,
                 ir::Local, ir::Index, ir::Seen, ir::CellValue, ir::CellCentre, ir::IsSomebody, ir::Member,
                 ir::Relative, ir::AgentById, ir::Sample, ir::Draw, ir::TypeRank, ir::CellPosition, ir::Element,
                 ir::Reduce, ir::SeenLink, ir::LinkEnd>) { return false; });
    forEachOperand(expression, [&](const Expression& operand) { uniform = uniform && operand.uniform; });
    return uniform;
}

Expression constant(double value, Type type, Location where) { return {ir::Constant{value}, type, where}; }

// Braces would copy each operand, and so the whole tree once for each level.
Expression operation(Op op, Type type, Location where, Expression operand) {
    std::vector<Expression> operands;
    operands.push_back(std::move(operand));
    return {ir::Operation{op, std::move(operands)}, type, where};
}

Expression operation(Op op, Type type, Location where, Expression left, Expression right) {
    std::vector<Expression> operands(2);
    operands[0] = std::move(left);
    operands[1] = std::move(right);
    return {ir::Operation{op, std::move(operands)}, type, where};
}

Expression componentOf(Expression vector, std::size_t axis) {
    const Location where = vector.where;
    return {ir::Component{std::move(vector), axis}, realType, where};
}

Expression both(Expression left, Expression right) {
    const Location where = left.where;
    return {ir::Logical{true, std::move(left), std::move(right)}, boolType, where};
}

Expression either(Expression left, Expression right) {
    const Location where = left.where;
    return {ir::Logical{false, std::move(left), std::move(right)}, boolType, where};
}

Expression filled(const Expression& number, std::size_t size) {
    return {ir::MakeVector{std::vector(size, number)}, vectorType(size), number.where};
}

void forEachOperand(Expression& expression, const std::function<void(Expression&)>& visit) {
    const auto each = [&](auto&... operands) { (visit(*operands), ...); };
    const auto all = [&](std::vector<Expression>& operands) {
        for (Expression& operand : operands) visit(operand);
    };
    match(
        expression.node,
        [](AnyOf<ir::Constant, ir::Parameter, ir::Global, ir::Aggregate, ir::Step, ir::Nobody, ir::Self, ir::Field,
                 ir::ParentField, ir::See, ir::Local, ir::Index, ir::Seen, ir::CellValue, ir::CellCentre, ir::TypeRank,
                 ir::SeenLink, ir::LinkEnd>) {},
        [&](ir::Datum& node) { each(node.row); }, [&](ir::TableEntry& node) { all(node.indices); },
        [&](ir::IsSomebody& node) { each(node.agent); }, [&](ir::Member& node) { each(node.agent); },
        [&](ir::Relative& node) { each(node.agent); }, [&](ir::AgentById& node) { each(node.id); },
        [&](ir::Sample& node) { each(node.place); }, [&](ir::Operation& node) { all(node.operands); },
        [&](ir::Draw& node) { all(node.operands); }, [&](ir::MakeVector& node) { all(node.components); },
        [&](ir::Component& node) { each(node.vector); }, [&](ir::Logical& node) { each(node.left, node.right); },
        [&](ir::Conditional& node) { each(node.condition, node.then, node.otherwise); },
        [&](ir::Bind& node) { each(node.value, node.body); }, [&](ir::CellPosition& node) { each(node.cell); },
        [&](ir::Element& node) { each(node.first, node.index); },
        [&](ir::Reduce& node) {
            all(node.fold->bounds);
            if (node.fold->filter) visit(*node.fold->filter);
            if (node.fold->term) visit(*node.fold->term);
        });
}

void forEachOperand(const Expression& expression, const std::function<void(const Expression&)>& visit) {
    forEachOperand(const_cast<Expression&>(expression), [&](Expression& operand) { visit(operand); });
}

void forEachNode(Expression& expression, const std::function<void(Expression&)>& visit) {
    visit(expression);
    forEachOperand(expression, [&](Expression& operand) { forEachNode(operand, visit); });
}

void forEachNode(const Expression& expression, const std::function<void(const Expression&)>& visit) {
    forEachNode(const_cast<Expression&>(expression), [&](Expression& node) { visit(node); });
}

bool anyNode(const Expression& expression, const std::function<bool(const Expression&)>& test) {
    bool found = false;
    forEachNode(expression, [&](const Expression& node) { found = found || test(node); });
    return found;
}

std::string fingerprintOf(const Expression& expression) {
    std::string text;
    forEachNode(expression, [&](const Expression& e) {
        auto detail = reinterpret_cast<std::uint64_t>(&e);
        if (const auto* const known = e.as<ir::Constant>()) detail = std::bit_cast<std::uint64_t>(known->value);
        if (const auto* const named = e.as<ir::Parameter>()) detail = named->parameter;
        if (const auto* const global = e.as<ir::Global>()) detail = global->global;
        if (const auto* const member = e.as<ir::Member>()) detail = member->field;
        if (const auto* const own = e.as<ir::Field>()) detail = own->field;
        if (const auto* const use = e.as<ir::See>()) detail = use->see;
        if (const auto* const component = e.as<ir::Component>()) detail = component->axis;
        if (const auto* const logical = e.as<ir::Logical>()) detail = logical->isAnd ? 1 : 0;
        if (const auto* const applied = e.as<ir::Operation>()) detail = static_cast<std::uint64_t>(applied->op);
        if (e.is<ir::MakeVector>() || e.is<ir::Seen>() || e.is<ir::Step>() || e.is<ir::Conditional>()) detail = 0;
        for (const std::uint64_t part :
             {e.node.index(), static_cast<std::size_t>(e.type.kind), e.type.size, e.type.of, detail})
            text += std::to_string(part) + ' ';
    });
    return text;
}

std::optional<double> constantOf(const Expression& expression) {
    if (const auto* const converted = expression.operandsIf(Op::ToReal)) return constantOf(converted->front());
    const auto* const known = expression.as<ir::Constant>();
    return known != nullptr ? std::optional(known->value) : std::nullopt;
}

std::size_t sizeOf(const Expression& expression) {
    std::size_t nodes = 0;
    forEachNode(expression, [&](const Expression& node) {
        ++nodes;
        if (const auto* const entry = node.as<ir::TableEntry>())
            nodes += 1 + 4 * entry->indices.size() + std::size_t{entry->rows} * entry->columns;
    });
    return nodes;
}

}  // namespace warren
