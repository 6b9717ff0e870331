#include "language/checker/typing.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"

namespace warren {
namespace {

using Kind = Type::Kind;

bool anyUnknown(const Expression& a, const Expression& b) {
    return a.type.is(Kind::Unknown) || b.type.is(Kind::Unknown);
}

// On a lattice, the components of these are integers.
bool isWholeOnLattice(const Expression& vector) {
    if (const auto* const own = vector.as<ir::Field>()) return own->field == 0;
    if (const auto* const parents = vector.as<ir::ParentField>()) return parents->field == 0;
    if (const auto* const others = vector.as<ir::Member>()) return others->field == 0;
    if (const auto* const relative = vector.as<ir::Relative>()) return relative->relation == ir::Relation::Offset;
    if (const auto* const ends = vector.operandsIf(Op::Offset))
        return ends->back().is<ir::CellPosition>() && isWholeOnLattice(ends->front());
    return vector.is<ir::CellCentre>() || vector.is<ir::CellPosition>();
}

}  // namespace

Expression Typing::fail(Location where, std::string message, std::string hint) {
    constexpr std::size_t mostMistakes = 500;  // a suggestion compares a word with every name
    diagnostics_.push_back({where, std::move(message), std::move(hint)});
    if (diagnostics_.size() > mostMistakes) throw TooManyMistakes();
    return {};
}

std::string Typing::describe(Type type) const {
    switch (type.kind) {
    case Kind::Bool: return "true or false";
    case Kind::Int: return "an integer";
    case Kind::Real: return "a real number";
    case Kind::Vector: return fmt::format("a vector of {}", type.size);
    case Kind::Agent: return "a reference to a " + model_.agents[type.of].name;
    case Kind::Enum: return "a choice of " + model_.enumerations[type.of].name;
    case Kind::Cell: return "a cell";
    case Kind::Unknown: break;
    }
    return "a value";
}

Expression Typing::convert(Expression value, Type wanted, std::string_view role) {
    const Type type = value.type;
    const Location where = value.where;
    if (type == wanted) return value;
    if (type.is(Kind::Unknown) || wanted.is(Kind::Unknown)) return {};
    if (wanted == realType && type == intType) return operation(Op::ToReal, wanted, where, std::move(value));
    if (wanted == realType && type == vectorType(1)) return componentOf(std::move(value), 0);
    if (type.is(Kind::Cell) && wanted != boolType && wanted == vectorType(type.size))
        return asPosition(std::move(value));
    if (wanted == boolType && (type.is(Kind::Agent) || type.is(Kind::Cell)))
        return {ir::IsSomebody{std::move(value)}, wanted, where};
    if (wanted == vectorType(1) && type.isNumber()) return filled(convert(std::move(value), realType, role), 1);

    std::string hint;
    if (wanted == intType && type == realType)
        hint = role.ends_with('\'') ? "use floor(...), or declare it with a point, as in 0.0"
                                    : "use floor(...) or round(...)";
    if (wanted == boolType && type.isNumber()) hint = "compare it, as in: ... > 0";
    if (wanted.isNumber() && type == boolType) hint = "write: if ... then 1 else 0";
    return fail(where, fmt::format("{} must be {}, but this is {}", role, describe(wanted), describe(type)), hint);
}

Expression Typing::asPosition(Expression value) {
    if (!value.type.is(Kind::Cell)) return value;
    const Type position = vectorType(value.type.size);
    const Location where = value.where;
    return {ir::CellPosition{std::move(value)}, position, where};
}

Expression Typing::requireNumber(Expression value, std::string_view role) {
    return value.type == intType ? std::move(value) : convert(std::move(value), realType, role);
}

// Brings two values to one type if that loses nothing.
bool Typing::unify(Expression& a, Expression& b) {
    if (a.type != b.type) {
        a = asPosition(std::move(a));
        b = asPosition(std::move(b));
    }
    for (const Type common : {realType, vectorType(1)}) {
        const auto fits = [&](Type type) { return type == common || type.isNumber(); };
        if ((a.type != common && b.type != common) || !fits(a.type) || !fits(b.type)) continue;
        a = convert(std::move(a), common, "");
        b = convert(std::move(b), common, "");
    }
    return a.type == b.type;
}

Expression Typing::mismatch(const syntax::Name& symbol, Type left, Type right) {
    return fail(symbol.where,
                fmt::format("'{}' cannot combine {} with {}", symbol.text, describe(left), describe(right)));
}

Expression Typing::unary(const syntax::Name& symbol, Expression operand) {
    if (symbol.text == "not")
        return operation(Op::Not, boolType, symbol.where, convert(std::move(operand), boolType, "what follows 'not'"));
    if (!operand.type.is(Kind::Vector)) operand = requireNumber(std::move(operand), "what follows '-'");
    const Type type = operand.type;
    return operation(Op::Negate, type, symbol.where, std::move(operand));
}

Expression Typing::binary(const syntax::Name& symbol, Expression left, Expression right) {
    if (anyUnknown(left, right)) return {};
    if (symbol.text == "and" || symbol.text == "or") {
        const std::string role = fmt::format("each side of '{}'", symbol.text);
        left = convert(std::move(left), boolType, role);
        right = convert(std::move(right), boolType, role);
        return {ir::Logical{symbol.text == "and", std::move(left), std::move(right)}, boolType, symbol.where};
    }
    // In `a += b`, the symbol has its = too.
    for (const OpInfo& info : operations)
        if (info.signature == Signature::Arithmetic && info.arity == 2 && info.name == symbol.text.substr(0, 1))
            return arithmetic(info.op, symbol, std::move(left), std::move(right));
    return comparison(symbol, std::move(left), std::move(right));
}

Expression Typing::arithmetic(Op op, const syntax::Name& symbol, Expression left, Expression right) {
    left = asPosition(std::move(left));
    right = asPosition(std::move(right));
    const Type leftType = left.type;
    const Type rightType = right.type;
    const bool scales = (op == Op::Multiply || op == Op::Divide) && leftType.is(Kind::Vector) && rightType.isNumber();
    const bool isScaled = op == Op::Multiply && leftType.isNumber() && rightType.is(Kind::Vector);
    if (scales || (op == Op::Divide && rightType == intType)) right = convert(std::move(right), realType, "");
    if (isScaled) left = convert(std::move(left), realType, "");
    if (!scales && !isScaled && !(unify(left, right) && (left.type.isNumber() || left.type.is(Kind::Vector))))
        return mismatch(symbol, leftType, rightType);
    const Type type = isScaled ? right.type : left.type;
    return operation(op, type, symbol.where, std::move(left), std::move(right));
}

Expression Typing::comparison(const syntax::Name& symbol, Expression left, Expression right) {
    const Type leftType = left.type;
    const Type rightType = right.type;
    const bool equality = symbol.text == "==" || symbol.text == "!=";
    if (!unify(left, right) || !(equality || left.type.isNumber() || left.type == vectorType(1)))
        return mismatch(symbol, leftType, rightType);
    if (symbol.text[0] == '>') std::swap(left, right);
    const Op ordering = symbol.text.size() == 1 ? Op::Less : Op::LessOrEqual;
    const Op matching = symbol.text == "==" ? Op::Equal : Op::NotEqual;
    return operation(equality ? matching : ordering, boolType, symbol.where, std::move(left), std::move(right));
}

Expression Typing::conditional(Location where, Expression condition, Expression yes, Expression no) {
    condition = convert(std::move(condition), boolType, "a condition");
    if (anyUnknown(yes, no)) return {};
    if (!unify(yes, no))
        return fail(where, fmt::format("'then' gives {}, but 'else' gives {}", describe(yes.type), describe(no.type)));
    const Type type = yes.type;
    return {ir::Conditional{std::move(condition), std::move(yes), std::move(no)}, type, where};
}

Expression Typing::vector(Location where, std::vector<Expression> components) {
    if (components.size() > maxDimensions) return fail(where, "a vector has at most four components");
    for (Expression& component : components) component = convert(std::move(component), realType, "a component");
    const Type type = vectorType(components.size());
    return {ir::MakeVector{std::move(components)}, type, where};
}

Expression Typing::member(Expression owner, const syntax::Name& name) {
    const Type type = owner.type;
    if (type.is(Kind::Unknown)) return {};
    std::vector<std::string> members;
    if (type.is(Kind::Vector)) {
        members.assign(axisNames.begin(), axisNames.begin() + type.size);
        const auto axis = static_cast<std::size_t>(std::ranges::find(members, name.text) - members.begin());
        if (axis < type.size) {
            const bool whole = model_.lattice && isWholeOnLattice(owner);
            Expression component(ir::Component{std::move(owner), axis}, realType, name.where);
            return whole ? operation(Op::Floor, intType, name.where, std::move(component)) : component;
        }
    } else if (type.is(Kind::Agent)) {
        const std::vector<Field>& fields = model_.agents[type.of].fields;
        if (const auto field = findNamed(fields, name.text))
            return {ir::Member{std::move(owner), *field}, fields[*field].type, name.where};
        if (name.text == "distance")
            return {ir::Relative{std::move(owner), ir::Relation::Distance}, realType, name.where};
        if (name.text == "offset" || name.text == "direction")
            return {
                ir::Relative{std::move(owner), name.text == "offset" ? ir::Relation::Offset : ir::Relation::Direction},
                fields[0].type, name.where};
        members = namesOf(fields);
        members.insert(members.end(), {"offset", "distance", "direction", "gap"});
    }
    return fail(name.where, fmt::format("{} has no '{}'", describe(type), name.text),
                members.empty() ? "" : suggestion(name.text, members));
}

}  // namespace warren
