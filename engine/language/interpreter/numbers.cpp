#include "language/interpreter/numbers.h"

#include "core/portable.h"

namespace warren {

template <class Work, class... Reals>
double Numbers::inPrecision(const Work& work, Reals... reals) const {
    if (areSingle_) return work(portable::Arithmetic<float>(), static_cast<float>(reals)...);
    return work(portable::Arithmetic<double>(), reals...);
}

double Numbers::integer(double whole) const {
    return areGlobal_ ? whole : portable::Arithmetic<double>::wrapToInt(whole);
}

double Numbers::integerProduct(double a, double b) const {
    return areGlobal_ ? a * b : portable::Arithmetic<double>::intMultiply(static_cast<int>(a), static_cast<int>(b));
}

// From the first axis to the last. Only for an agent can the result be -0.
double Numbers::dot(const Value& a, const Value& b, std::size_t size) const {
    double total = areGlobal_ ? 0.0 : -0.0;
    for (std::size_t axis = 0; axis < size; ++axis) total = real(total + real(a[axis] * b[axis]));
    return total;
}

// A vector of no length gives an agent zeros, and stays as it is in a global.
Value Numbers::unit(const Value& vector, std::size_t size) const {
    const double whole = length(vector, size);
    Value result{};
    for (std::size_t axis = 0; axis < size; ++axis) {
        if (areGlobal_)
            result[axis] = whole > 0 ? vector[axis] / whole : vector[axis];
        else
            result[axis] = whole == 0 ? 0 : real(vector[axis] / whole);
    }
    return result;
}

double Numbers::sum(std::span<const double> terms, bool wide) const {
    double largest = 0;
    for (const double term : terms) largest = std::max(largest, std::abs(term));
    return inPrecision(
        [&]<class Real>(auto maths, Real size) -> double {
            const auto scale = maths.sumScale(maths.bitsOf(size), static_cast<int>(terms.size()));
            std::int64_t high = 0, low = 0;
            for (const double term : terms) {
                high += maths.sumHigh(static_cast<Real>(term), scale);
                low += maths.sumLow(static_cast<Real>(term), scale);
            }
            if (!wide) return maths.sumValue(high, low, scale);
            return std::ldexp(static_cast<double>(high) + static_cast<double>(low) / scale.lowScale, -scale.shift);
        },
        largest);
}

double Numbers::modulo(double a, double b) const {
    return inPrecision([](auto maths, auto... xs) { return maths.realModulo(xs...); }, a, b);
}

double Numbers::sin(double x) const {
    return inPrecision([](auto maths, auto angle) { return maths.realSin(angle); }, x);
}

double Numbers::cos(double x) const {
    return inPrecision([](auto maths, auto angle) { return maths.realCos(angle); }, x);
}

double Numbers::exp(double x) const {
    return inPrecision([](auto maths, auto power) { return maths.realExp(power); }, x);
}

double Numbers::log(double x) const {
    return inPrecision([](auto maths, auto number) { return maths.realLog(number); }, x);
}

double Numbers::pow(double x, double y) const {
    return inPrecision([](auto maths, auto... xs) { return maths.realPow(xs...); }, x, y);
}

double Numbers::atan2(double y, double x) const {
    return inPrecision([](auto maths, auto... xs) { return maths.realAtan2(xs...); }, y, x);
}

double Numbers::squaredReach(double radius) const {
    return inPrecision([](auto maths, auto length) { return maths.squaredReach(length); }, radius);
}

double Numbers::shortestOffset(double offset, double extent) const {
    return inPrecision([](auto maths, auto... xs) { return maths.shortestOffset(xs...); }, offset, extent);
}

double Numbers::confined(double x, const World& world, std::size_t axis) const {
    return inPrecision(
        [&](auto maths, auto... xs) {
            return maths.confine(xs..., world.lattice, world.edge == Edge::Walls, world.edge == Edge::Wrap);
        },
        x, world.extent[axis]);
}

double Numbers::drawUnit(std::uint64_t bits) const {
    return inPrecision([bits](auto maths) { return maths.drawUnit(bits); });
}

bool Numbers::drawChance(std::uint64_t bits, double probability) const {
    return inPrecision([bits](auto maths, auto p) { return maths.drawChance(bits, p) ? 1.0 : 0.0; }, probability) != 0;
}

double Numbers::tan(double x) const {
    return inPrecision([](auto maths, auto number) { return maths.realTan(number); }, x);
}

double Numbers::tanh(double x) const {
    return inPrecision([](auto maths, auto number) { return maths.realTanh(number); }, x);
}

double Numbers::asin(double x) const {
    return inPrecision([](auto maths, auto number) { return maths.realAsin(number); }, x);
}

double Numbers::acos(double x) const {
    return inPrecision([](auto maths, auto number) { return maths.realAcos(number); }, x);
}

double Numbers::quotient(double a, double b) const {
    return inPrecision([](auto maths, auto... xs) { return maths.realQuotient(xs...); }, a, b);
}

double Numbers::drawNormal(std::uint64_t bits) const {
    return inPrecision([bits](auto maths) { return maths.drawNormal(bits); });
}

double Numbers::drawExponential(std::uint64_t bits) const {
    return inPrecision([bits](auto maths) { return maths.drawExponential(bits); });
}

double Numbers::drawPoisson(std::uint64_t bits, double mean) const {
    return inPrecision([bits](auto maths, auto rate) { return maths.drawPoisson(bits, rate); }, mean);
}

double Numbers::drawBinomial(std::uint64_t bits, int trials, double probability) const {
    return inPrecision([=](auto maths, auto p) { return maths.drawBinomial(bits, trials, p); }, probability);
}

double Numbers::weightedScore(std::uint64_t bits, double weight) const {
    return inPrecision([bits](auto maths, auto size) { return maths.weightedScore(bits, size); }, weight);
}

// The first of them, and how many.
std::pair<int, int> Numbers::cellsInReach(double centre, double radius, double cellsPerUnit, int side,
                                          const World& world) const {
    std::pair<int, int> span;
    inPrecision(
        [&](auto maths, auto... xs) {
            const auto [first, size] =
                maths.cellsInReach(xs..., side, world.lattice, world.edge == Edge::Walls, world.edge == Edge::Wrap);
            span = {first, size};
            return 0.0;
        },
        centre, radius, cellsPerUnit);
    return span;
}

}  // namespace warren
