// A checked expression: every name is resolved, every node has a type, and every conversion is spelt out.
#pragma once

#include <cstdint>
#include <vector>

#include "language/diagnostics.h"

namespace warren {

struct Type {
    enum class Kind : std::uint8_t { Unknown, Bool, Int, Real, Vector, Agent, Enum };

    Kind kind = Kind::Unknown;  // Unknown follows an error, and raises no further ones
    std::size_t size = 1;       // components
    std::size_t of = 0;         // which agent type or enumeration

    bool is(Kind other) const { return kind == other; }
    bool isNumber() const { return kind == Kind::Int || kind == Kind::Real; }
    bool holdsReals() const { return kind == Kind::Real || kind == Kind::Vector; }
    bool operator==(const Type&) const = default;
};

constexpr Type boolType{Type::Kind::Bool};
constexpr Type intType{Type::Kind::Int};
constexpr Type realType{Type::Kind::Real};
constexpr Type vectorType(std::size_t size) { return {Type::Kind::Vector, size}; }
constexpr Type agentType(std::size_t agent) { return {Type::Kind::Agent, 1, agent}; }
constexpr Type enumType(std::size_t enumeration) { return {Type::Kind::Enum, 1, enumeration}; }

// `index` says which parameter, global, field, local, see, grid, component, aggregate or random call site is meant.
// clang-format off
enum class Op : std::uint8_t {
    // Leaves. Cell is the value of the grid cell that is being updated or measured, and Centre is its middle.
    Constant, Parameter, Global, Step, Index, Local, Bound, Field, ParentField, See, Seen, Self, Nobody, Aggregate,
    Cell, Centre,
    // Of another agent. Numbered finds the agent with an id.
    Found, Member, Offset, Distance, Direction, Numbered,
    // Bind gives its first operand the name `index` within its second. Lookup picks the operand after the first that
    // the first numbers, and Checked faults unless its operand is below `number` and not negative.
    Bind, Lookup, Checked, Sample, Between, Shuffled,
    // Of values
    ToReal, MakeVector, Component, If, Not, And, Or, Equal, NotEqual, Less, LessOrEqual,
    Negate, Add, Subtract, Multiply, Divide, Modulo,
    Abs, Min, Max, Floor, Ceil, Round, Sqrt, Sin, Cos, Exp, Log, Pow, Atan2, Length, Dot, Unit,
    // Draws
    Random, Chance, RandomPosition, RandomDirection,
};
// clang-format on

struct Expression {
    Op op = Op::Constant;
    Type type{};
    Location where{};
    std::vector<Expression> operands{};
    std::size_t index = 0;
    double number = 0;
    bool uniform = false;  // made of constants and parameters alone, so evaluated once, in double precision
};

inline Expression constant(double number, Type type, Location where = {}) {
    return {Op::Constant, type, where, {}, 0, number, true};
}

template <class Visit>
void forEachNode(const Expression& expression, const Visit& visit) {
    visit(expression);
    for (const Expression& operand : expression.operands) forEachNode(operand, visit);
}

template <class Test>
bool anyNode(const Expression& expression, const Test& test) {
    bool found = false;
    forEachNode(expression, [&](const Expression& node) { found = found || test(node); });
    return found;
}

inline std::size_t sizeOf(const Expression& expression) {
    std::size_t nodes = 0;
    forEachNode(expression, [&](const Expression&) { ++nodes; });
    return nodes;
}

}  // namespace warren
