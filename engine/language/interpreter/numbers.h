// The three kinds of number that the language works with. An agent or a cell has reals of the run's precision, and
// integers of 32 bits that wrap. Formulas, globals and plots have doubles, and whole numbers that do not wrap.
#pragma once

#include <span>

#include "language/interpreter/value.h"

namespace warren {

// Sums, differences, products, quotients and roots are worked out in double precision and then given to real(). That
// gives the bits of single precision too, as a double has more than twice as many.
class Numbers {
public:
    Numbers() = default;  // those of globals
    explicit Numbers(Precision precision) : areGlobal_(false), areSingle_(precision == Precision::Single) {}

    bool areGlobal() const { return areGlobal_; }
    double real(double x) const { return areSingle_ ? static_cast<float>(x) : x; }
    double integer(double whole) const;
    double integerProduct(double a, double b) const;

    double dot(const Value& a, const Value& b, std::size_t size) const;
    double length(const Value& vector, std::size_t size) const { return real(std::sqrt(dot(vector, vector, size))); }
    Value unit(const Value& vector, std::size_t size) const;

    // It does not depend on the order of the terms. `wide` keeps the result in double precision, as an aggregate does.
    double sum(std::span<const double> terms, bool wide = false) const;

    // As core/portable defines them.
    double modulo(double a, double b) const;
    double sin(double x) const;
    double cos(double x) const;
    double exp(double x) const;
    double log(double x) const;
    double pow(double x, double y) const;
    double atan2(double y, double x) const;
    double quotient(double a, double b) const;
    double tan(double x) const;
    double tanh(double x) const;
    double asin(double x) const;
    double acos(double x) const;
    double squaredReach(double radius) const;
    double shortestOffset(double offset, double extent) const;
    double confined(double x, const World& world, std::size_t axis) const;
    double drawUnit(std::uint64_t bits) const;
    bool drawChance(std::uint64_t bits, double probability) const;
    double drawNormal(std::uint64_t bits) const;
    double drawExponential(std::uint64_t bits) const;
    double drawPoisson(std::uint64_t bits, double mean) const;
    double drawBinomial(std::uint64_t bits, int trials, double probability) const;
    double weightedScore(std::uint64_t bits, double weight) const;
    std::pair<int, int> cellsInReach(double centre, double radius, double cellsPerUnit, int side,
                                     const World& world) const;

private:
    template <class Work, class... Reals>
    double inPrecision(const Work& work, Reals... reals) const;

    bool areGlobal_ = true, areSingle_ = false;
};

}  // namespace warren
