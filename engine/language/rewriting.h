// Parts from which a tool builds its own variant of a checked model. A field that it adds has no name, and its columns
// follow the model's own.
#pragma once

#include "language/model.h"

namespace warren {

inline Expression zeroOf(Type type) {
    if (type.is(Type::Kind::Agent)) return {Op::Nobody, type};
    if (!type.is(Type::Kind::Vector)) return constant(0, type);
    return {Op::MakeVector, type, {}, std::vector(type.size, constant(0, realType))};
}

// Returns the expression that reads it.
inline Expression addField(AgentType& agent, const Expression& initial) {
    const Field& last = agent.fields.back();
    agent.fields.push_back({"", initial.type, initial, last.column + last.type.size});
    return {Op::Field, initial.type, {}, {}, agent.fields.size() - 1};
}

inline Expression truth(Op op, std::vector<Expression> operands) { return {op, boolType, {}, std::move(operands)}; }

inline Expression choice(const Expression& condition, const Expression& then, const Expression& otherwise) {
    return {Op::If, then.type, {}, {condition, then, otherwise}};
}

inline Statement assignment(const Expression& field, const Expression& value) {
    return {Statement::Kind::SetField, {}, field.index, {}, value};
}

inline Statement onlyIf(const Expression& condition, Block body) {
    return {Statement::Kind::If, {}, 0, {}, condition, std::move(body)};
}

}  // namespace warren
