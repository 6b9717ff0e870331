// The part of Interpreter that draws. A draw is a pure function of the seed, the step, the site and who draws.
#include <numbers>

#include "core/portable.h"
#include "language/interpreter/interpreter.h"

namespace warren {

std::uint64_t Interpreter::stepKey() const {
    return portable::keyOfStep(environment_.seed, environment_.stepOfDraws());
}

std::uint64_t Interpreter::draw(std::size_t site, std::size_t component) const {
    return portable::drawBits(environment_.seed, context_.drawKey, environment_.stepOfDraws(),
                              static_cast<std::uint32_t>(site * maxDimensions + component));
}

Value Interpreter::valueOf(const ir::Draw& node, const Expression& e) {
    const auto below = [&](double limit, bool whole, std::size_t component) -> double {
        const std::uint64_t bits = draw(node.site, component);
        if (!whole) return numbers_.real(numbers_.drawUnit(bits) * limit);
        if (limit > INT32_MAX) return std::floor(numbers_.drawUnit(bits) * limit);
        return portable::drawBelow(bits, limit > 0 ? static_cast<int>(limit) : 0);
    };
    const double a = node.operands.empty() ? 0 : evaluate(node.operands[0])[0];
    const double b = node.operands.size() < 2 ? 0 : evaluate(node.operands[1])[0];
    const auto bitsProvided = [&](bool defined) {
        if (!defined) fail(e.where, infoOf(node.distribution).fault);
        return draw(node.site);
    };
    const Numbers& n = numbers_;
    return match(
        node.distribution, [&](Case<Distribution::Below>) { return scalar(below(a, e.type == intType, 0)); },
        [&](Case<Distribution::Chance>) { return truthOf(n.drawChance(draw(node.site), a)); },
        [&](Case<Distribution::Between>) {
            const std::uint64_t bits = bitsProvided(a <= b);
            if (e.type != intType) return scalar(n.real(a + n.real(n.drawUnit(bits) * n.real(b - a))));
            if (a < INT32_MIN || b > INT32_MAX) return scalar(a + below(b - a + 1, true, 0));
            return scalar(portable::Arithmetic<double>::drawBetween(bits, static_cast<int>(a), static_cast<int>(b)));
        },
        [&](Case<Distribution::Normal>) { return scalar(n.real(a + n.real(b * n.drawNormal(bitsProvided(b >= 0))))); },
        [&](Case<Distribution::Exponential>) { return scalar(n.real(a * n.drawExponential(bitsProvided(a >= 0)))); },
        [&](Case<Distribution::Poisson>) { return scalar(n.drawPoisson(bitsProvided(a >= 0 && a <= 1e9), a)); },
        [&](Case<Distribution::Binomial>) {
            const std::uint64_t bits = bitsProvided(a >= 0 && a <= INT32_MAX);
            return scalar(n.drawBinomial(bits, static_cast<int>(a), b));
        },
        [&](Case<Distribution::Position>) {
            const World& world = view_->inputs.world;
            Value place{};
            for (std::size_t axis = 0; axis < world.dimensions; ++axis)
                place[axis] = below(numbers_.real(world.extent[axis]), world.lattice, axis);
            return place;
        },
        [&](Case<Distribution::Direction>) { return randomDirection(draw(node.site)); });
}

// Uniform on the unit sphere. In four dimensions, these are Hopf coordinates.
Value Interpreter::randomDirection(std::uint64_t bits) const {
    const Numbers& n = numbers_;
    const std::size_t dimensions = view_->model.dimensions();
    if (dimensions == 1) return {bits >> 63U != 0 ? 1.0 : -1.0};
    const auto circle = [&](double radius, std::uint64_t from) {
        const double angle = n.real(n.drawUnit(from) * n.real(2 * std::numbers::pi));
        return std::pair(n.real(radius * n.cos(angle)), n.real(radius * n.sin(angle)));
    };
    const double share = n.drawUnit(portable::combine(bits, 1));
    const double height = dimensions == 2 ? 0 : n.real(dimensions == 3 ? 2 * share - 1 : std::sqrt(share));
    const auto [x, y] = circle(n.real(std::sqrt(n.real(1 - n.real(height * height)))), bits);
    if (dimensions < 4) return {x, y, height};
    const auto [z, w] = circle(height, portable::combine(bits, 2));
    return {x, y, z, w};
}

// On a lattice, to one of the surrounding cells: a number in base 3 that is not the middle one.
Value Interpreter::randomStep(std::uint64_t bits) const {
    const World& world = view_->inputs.world;
    if (!world.lattice) return randomDirection(bits);
    int cells = 1;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) cells *= 3;
    int cell = portable::drawBelow(bits, cells - 1);
    if (cell >= cells / 2) ++cell;
    Value stride{};
    for (std::size_t axis = 0; axis < world.dimensions; ++axis, cell /= 3) stride[axis] = cell % 3 - 1;
    return stride;
}

}  // namespace warren
