#include "language/interpreter/formulas.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "language/interpreter/interpreter.h"

namespace warren {
namespace {

[[noreturn]] void refuse(const Model& model, Location where, std::string message) {
    throw ModelError({{where, std::move(message), ""}}, model.file, model.text);
}

Sides sidesIn(const World& world, const Model& model, const Grid& grid, std::span<const double> parameters) {
    constexpr double mostCells = 0x1p26;  // about 3 GB in all
    const double cell = evaluateNumber(model, grid.cell, parameters);
    Sides sides{1, 1, 1, 1};
    double cells = 1;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        const double side = std::max(1.0, std::round(world.extent[axis] / cell));
        cells *= side;
        if (cell <= 0 || cells > mostCells || side > maxLatticeSide)
            refuse(model, grid.cell.where,
                   fmt::format("the cells of '{}' must have a positive side, and number at most {}", grid.name,
                               formatReal(mostCells)));
        sides[axis] = static_cast<std::size_t>(side);
    }
    return sides;
}

}  // namespace

Evaluation evaluate(const Expression& expression, const Environment& environment) {
    try {
        return {Interpreter(environment).evaluate(expression)};
    } catch (const Fault& fault) {
        return {{}, fault};
    }
}

std::string inStep(std::int32_t stepsBefore) { return fmt::format("in step {}", std::int64_t{stepsBefore} + 1); }

RunError errorOf(const Model& model, const Fault& fault, std::string_view when) {
    return RunError(render({fault.where, fmt::format("{} in {}, {}", fault.problem, fault.subject, when), ""},
                           model.file, model.text));
}

double evaluateNumber(const Model& model, const Expression& expression, std::span<const double> parameters) {
    const Evaluation result = evaluate(expression, {parameters});
    if (result.fault) refuse(model, result.fault->where, std::string(result.fault->problem));
    if (!std::isfinite(result.value[0])) refuse(model, expression.where, "this is not a finite number");
    return result.value[0];
}

World evaluateWorld(const Model& model, std::span<const double> parameters) {
    // Squared distances across the world must be finite, and distinct from zero, in single precision.
    const double least = model.lattice ? 1 : 1e-15;
    const double greatest = model.lattice ? maxLatticeSide : 1e18;
    World world{
        model.dimensions(), model.lattice, static_cast<Edge>(evaluateNumber(model, model.edge, parameters)), {}};
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        const double extent = world.extent[axis] = evaluateNumber(model, model.extent[axis], parameters);
        if (extent < least || extent > greatest)
            refuse(model, model.extent[axis].where,
                   fmt::format("the world's size along {} is {}, but must be in {}..{}", axisNames[axis],
                               formatReal(extent), formatReal(least), formatReal(greatest)));
    }
    for (const Grid& grid : model.grids) sidesIn(world, model, grid, parameters);
    for (const auto& [grid, other, where] : model.agreements)
        if (sidesIn(world, model, model.grids[grid], parameters) !=
            sidesIn(world, model, model.grids[other], parameters))
            refuse(model, where,
                   fmt::format("this needs one set of cells, but those of '{}' and '{}' differ in size",
                               model.grids[other].name, model.grids[grid].name));
    if (model.claimsCells && world.edge == Edge::Open)
        refuse(model, *model.claimsCells,
               "an open lattice has no end of cells, so they cannot be claimed; give it walls, or let it wrap");
    return world;
}

Sides evaluateSides(const Model& model, const Grid& grid, std::span<const double> parameters) {
    return sidesIn(evaluateWorld(model, parameters), model, grid, parameters);
}

std::string formatValue(const Parameter& parameter, double value) {
    return parameter.choices.empty() ? formatReal(value) : parameter.choices[static_cast<std::size_t>(value)];
}

std::vector<double> defaultParameters(const Model& model) {
    std::vector<double> values(model.parameters.size());
    std::ranges::transform(model.parameters, values.begin(), &Parameter::value);
    return values;
}

std::string refusalOf(const Parameter& parameter, double value) {
    if (!(value >= parameter.least && value <= parameter.greatest))
        return fmt::format("{} is out of range for '{}', which must be in {}..{}", formatReal(value), parameter.name,
                           formatReal(parameter.least), formatReal(parameter.greatest));
    if (parameter.type != realType && value != std::floor(value))
        return fmt::format("'{}' is an integer, so it cannot be {}; a parameter is real if its default has a point",
                           parameter.name, formatReal(value));
    return "";
}

}  // namespace warren
