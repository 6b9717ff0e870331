#include "language/evaluate.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/portable.h"
#include "core/text.h"

namespace warren {
namespace {

using Maths = portable::Arithmetic<double>;

Value scalar(double number) { return {number, number, number, number}; }

double dot(const Value& a, const Value& b, std::size_t size) {
    double sum = 0;
    for (std::size_t i = 0; i < size; ++i) sum += a[i] * b[i];
    return sum;
}

// Nothing if the operation has no value.
std::optional<double> componentOf(Op op, double a, double b) {
    const auto onlyIf = [](bool defined, double value) { return defined ? std::optional(value) : std::nullopt; };
    switch (op) {
    case Op::Checked: return onlyIf(a >= 0 && a < b, a);
    case Op::Not: return a == 0;
    case Op::Less: return a < b;
    case Op::LessOrEqual: return a <= b;
    case Op::Negate: return -a;
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Divide: return onlyIf(b != 0, a / b);
    case Op::Modulo: return onlyIf(b != 0, Maths::realModulo(a, b));
    case Op::Abs: return std::abs(a);
    case Op::Min: return std::min(a, b);
    case Op::Max: return std::max(a, b);
    case Op::Floor: return onlyIf(std::isfinite(a), std::floor(a));
    case Op::Ceil: return onlyIf(std::isfinite(a), std::ceil(a));
    case Op::Round: return onlyIf(std::isfinite(a), std::round(a));
    case Op::Sqrt: return onlyIf(a >= 0, std::sqrt(a));
    case Op::Sin: return onlyIf(std::isfinite(a), Maths::realSin(a));
    case Op::Cos: return onlyIf(std::isfinite(a), Maths::realCos(a));
    case Op::Exp: return onlyIf(!std::isnan(a) && std::isfinite(Maths::realExp(a)), Maths::realExp(a));
    case Op::Log: return onlyIf(a > 0 && std::isfinite(a), Maths::realLog(a));
    case Op::Pow:
        return onlyIf(std::isfinite(a + b) && Maths::powDefined(a, b) && std::isfinite(Maths::realPow(a, b)),
                      Maths::realPow(a, b));
    case Op::Atan2: return Maths::realAtan2(a, b);
    default: return a;
    }
}

class Evaluator {
public:
    explicit Evaluator(const Environment& environment) : environment_(environment) {}

    Value operator()(const Expression& e) {
        const auto holds = [&](std::size_t operand) { return (*this)(e.operands[operand])[0] != 0; };
        switch (e.op) {
        case Op::Constant: return scalar(e.number);
        case Op::Parameter: return scalar(environment_.parameters[e.index]);
        case Op::Aggregate: return scalar(environment_.measure(e.index));
        case Op::Global: return environment_.globals[e.index];
        case Op::Bound: return bound_[e.index];
        case Op::Bind: bound_[e.index] = (*this)(e.operands[0]); return (*this)(e.operands[1]);
        case Op::Lookup: return (*this)(e.operands[1 + static_cast<std::size_t>((*this)(e.operands[0])[0])]);
        case Op::Random:
        case Op::Chance: return scalar(draw(e, (*this)(e.operands[0])[0]));
        case Op::Step: return scalar(environment_.step);
        case Op::If: return (*this)(e.operands[holds(0) ? 1 : 2]);
        case Op::And: return scalar(holds(0) && holds(1) ? 1 : 0);
        case Op::Or: return scalar(holds(0) || holds(1) ? 1 : 0);
        case Op::Component: return scalar((*this)(e.operands[0])[e.index]);
        case Op::MakeVector: {
            Value vector{};
            for (std::size_t i = 0; i < e.operands.size(); ++i) vector[i] = (*this)(e.operands[i])[0];
            return vector;
        }
        default: return strict(e);
        }
    }

    const Expression* fault = nullptr;

private:
    double draw(const Expression& e, double limit) const {
        const std::uint64_t bits =
            portable::drawBits(environment_.seed, ~std::uint64_t{0}, static_cast<std::uint32_t>(environment_.step),
                               static_cast<std::uint32_t>(e.index * maxDimensions));
        if (e.op == Op::Chance) return Maths::drawChance(bits, limit) ? 1 : 0;
        if (e.type != intType) return Maths::drawUnit(bits) * limit;
        if (limit > INT32_MAX) return std::floor(Maths::drawUnit(bits) * limit);
        return portable::drawBelow(bits, Maths::wrapToInt(std::max(limit, 0.0)));
    }

    Value strict(const Expression& e) {
        const Value a = (*this)(e.operands[0]);
        const Value b = e.operands.size() > 1 ? (*this)(e.operands[1]) : a;
        const std::size_t size = e.operands[0].type.size;
        const bool equal = std::equal(a.begin(), a.begin() + size, b.begin());
        if (e.op == Op::Equal || e.op == Op::NotEqual) return scalar(equal == (e.op == Op::Equal) ? 1 : 0);
        if (e.op == Op::Dot) return scalar(dot(a, b, size));
        const double length = std::sqrt(dot(a, a, size));
        if (e.op == Op::Length) return scalar(length);

        Value result{};
        for (std::size_t i = 0; i < e.type.size; ++i) {
            const std::optional<double> component = componentOf(e.op, a[i], e.op == Op::Checked ? e.number : b[i]);
            if (!component && fault == nullptr) fault = &e;
            result[i] = e.op == Op::Unit && length > 0 ? a[i] / length : component.value_or(0);
        }
        return e.type.size == 1 ? scalar(result[0]) : result;
    }

    const Environment& environment_;
    std::map<std::size_t, Value> bound_;
};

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

std::string_view faultOf(Op op) {
    switch (op) {
    case Op::Divide:
    case Op::Modulo: return "division by zero";
    case Op::Checked: return "an index outside its table";
    case Op::Sqrt: return "the square root of a negative number";
    case Op::Log: return "the logarithm of a number that is not positive and finite";
    case Op::Exp:
    case Op::Pow: return "a power that is not a finite number";
    case Op::Floor:
    case Op::Ceil:
    case Op::Round:
    case Op::Sin:
    case Op::Cos: return "a value that is not a finite number";
    default: return "";
    }
}

Evaluation evaluate(const Expression& expression, const Environment& environment) {
    Evaluator evaluator(environment);
    const Value value = evaluator(expression);
    return {value, evaluator.fault};
}

double evaluateNumber(const Model& model, const Expression& expression, std::span<const double> parameters) {
    const Evaluation result = evaluate(expression, {parameters});
    if (result.fault != nullptr) refuse(model, result.fault->where, std::string(faultOf(result.fault->op)));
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
