// Works out, in double precision, the expressions that need no agent: those of parameters alone, globals and plots.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "language/model.h"

namespace warren {

// Why an operation can have no value, in words for a user; empty if it always has one.
std::string_view faultOf(Op op);

// A scalar is held in every component, so that it combines with a vector as it stands.
using Value = std::array<double, maxDimensions>;

// The whole numbers of globals do not wrap. Kernels get them in 64 bits.
constexpr double largestGlobalInteger = 0x1p62;

struct Evaluation {
    Value value{};
    const Expression* fault = nullptr;  // the operation that had no value, if any
};

struct Environment {
    std::span<const double> parameters;
    std::span<const Value> globals{};
    std::function<double(std::size_t aggregate)> measure{};
    std::int32_t step = 0;
    std::uint64_t seed = 0;
};

Evaluation evaluate(const Expression& expression, const Environment& environment);

// These throw ModelError if the parameters give no usable value.
double evaluateNumber(const Model& model, const Expression& expression, std::span<const double> parameters);
World evaluateWorld(const Model& model, std::span<const double> parameters);

// The cells of a grid along each axis: as many as come closest to the size it asks for.
using Sides = std::array<std::size_t, maxDimensions>;
Sides evaluateSides(const Model& model, const Grid& grid, std::span<const double> parameters);

// A choice's name, or a number.
std::string formatValue(const Parameter& parameter, double value);

std::vector<double> defaultParameters(const Model& model);

// Why a parameter cannot have this value; empty if it can.
std::string refusalOf(const Parameter& parameter, double value);

}  // namespace warren
