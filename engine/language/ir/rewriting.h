// Parts from which a pass or a tool builds its own variant of a checked model. A field that it adds has no name, and
// its columns follow the model's own. A tool then calls runPasses again.
#pragma once

#include "language/ir/model.h"

namespace warren {

inline Expression zeroOf(Type type) {
    if (type.is(Type::Kind::Agent)) return {ir::Nobody{}, type};
    return type.is(Type::Kind::Vector) ? filled(constant(0, realType), type.size) : constant(0, type);
}

// Returns the expression that reads it.
inline Expression addField(AgentType& agent, const Expression& initial) {
    const Field& last = agent.fields.back();
    agent.fields.push_back({"", initial.type, initial, last.column + last.type.size});
    return {ir::Field{agent.fields.size() - 1}, initial.type};
}

inline Expression negation(Expression condition) { return operation(Op::Not, boolType, {}, std::move(condition)); }

// The statement that sets a whole Field.
inline Statement assignment(const Expression& field, const Expression& value) {
    return {ir::SetField{std::get<ir::Field>(field.node).field, {}, value}};
}

inline Statement onlyIf(const Expression& condition, Block body) { return {ir::If{condition, std::move(body), {}}}; }

// A search that stands in for a box is wider by this factor.
constexpr double roundingAllowance = 1.00001;

// Whether each component of one vector is at most that of another.
Expression allAtMost(const Expression& values, const Expression& limits);

// A grid with the cells of the lattice, for claiming and measuring them. It is added if the model has none.
std::size_t latticeGrid(Model& model, Location where);

// Half the sides of an agent's box; zero for a point.
Expression halfSidesOf(const Model& model, Expression agent);

// Along each axis, the space between the box of an agent of the type `seer` and that of `other`.
Expression gapBetween(const Model& model, std::size_t seer, const Expression& other);

}  // namespace warren
