#include <algorithm>
#include <cmath>

#include "language/interpreter/formulas.h"
#include "language/ir/traversal.h"
#include "language/passes/passes.h"

namespace warren {
namespace {

// Returns whether it reads a parameter.
bool foldParts(Expression& e) {
    bool readsParameter = e.is<ir::Parameter>() || e.is<ir::TableEntry>();
    bool partsAreKnown = true;
    forEachOperand(e, [&](Expression& operand) {
        readsParameter = foldParts(operand) || readsParameter;
        partsAreKnown = partsAreKnown && (operand.is<ir::Constant>() || operand.is<ir::MakeVector>());
    });
    // A vector of one component that was worked out is stored with other spare components than one written out.
    if (!e.uniform || readsParameter || !partsAreKnown || e.type == vectorType(1)) return readsParameter;

    const auto [value, fault] = evaluate(e, {});
    if (fault || !std::ranges::all_of(value, [](double x) { return std::isfinite(x); })) return false;
    if (e.type.is(Type::Kind::Vector)) {
        std::vector<Expression> components(e.type.size);
        for (std::size_t axis = 0; axis < e.type.size; ++axis)
            components[axis] = constant(value[axis], realType, e.where);
        e.node = ir::MakeVector{std::move(components)};
    } else {
        e.node = ir::Constant{value[0]};
    }
    return false;
}

}  // namespace

void foldConstants(Model& model) { forEachExpression(model, foldParts); }

}  // namespace warren
