#include "language/ir/rewriting.h"

namespace warren {

Expression allAtMost(const Expression& values, const Expression& limits) {
    Expression all = constant(1, boolType, values.where);
    for (std::size_t axis = 0; axis < values.type.size; ++axis)
        all = both(std::move(all), operation(Op::LessOrEqual, boolType, values.where, componentOf(values, axis),
                                             componentOf(limits, axis)));
    return all;
}

std::size_t latticeGrid(Model& model, Location where) {
    for (std::size_t number = 0; number < model.grids.size(); ++number)
        if (const auto* const side = model.grids[number].cell.as<ir::Constant>(); side != nullptr && side->value == 1)
            return number;
    model.grids.push_back({" cells", intType, constant(0, intType), constant(1, realType, where)});
    return model.grids.size() - 1;
}

Expression halfSidesOf(const Model& model, Expression agent) {
    const std::optional<std::size_t>& field = model.agents[agent.type.of].extent;
    const Type vector = vectorType(model.dimensions());
    const Location where = agent.where;
    if (!field) return filled(constant(0, realType, where), vector.size);
    Expression sides = operation(Op::Abs, vector, where, {ir::Member{std::move(agent), *field}, vector, where});
    return operation(Op::Multiply, vector, where, std::move(sides), constant(0.5, realType));
}

Expression gapBetween(const Model& model, std::size_t seer, const Expression& other) {
    const Type vector = vectorType(model.dimensions());
    const Location where = other.where;
    Expression sides = operation(Op::Add, vector, where, halfSidesOf(model, {ir::Self{}, agentType(seer), where}),
                                 halfSidesOf(model, other));
    Expression apart = operation(Op::Abs, vector, where, {ir::Relative{other, ir::Relation::Offset}, vector, where});
    return operation(Op::Max, vector, where, operation(Op::Subtract, vector, where, std::move(apart), std::move(sides)),
                     zeroOf(vector));
}

}  // namespace warren
