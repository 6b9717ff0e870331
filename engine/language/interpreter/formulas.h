// Works out the expressions that need no agent, and so need only parameters or globals.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "language/interpreter/value.h"
#include "language/ir/model.h"

namespace warren {

struct Environment {
    std::uint32_t stepOfDraws() const { return isStart ? 0 : static_cast<std::uint32_t>(step); }

    std::span<const double> parameters;
    std::span<const Value> globals{};
    std::function<double(std::size_t aggregate)> measure{};
    std::int32_t step = 0;
    std::uint64_t seed = 0;
    bool isStart = false;  // a start can be run again at a later step, with the same draws
};

struct Evaluation {
    Value value{};  // zero after a fault
    std::optional<Fault> fault{};
};

Evaluation evaluate(const Expression& expression, const Environment& environment);

// When a fault happened.
constexpr std::string_view atStart = "at the start";
std::string inStep(std::int32_t stepsBefore);

// Does the work, and turns its Fault into a RunError that quotes the line.
RunError errorOf(const Model& model, const Fault& fault, std::string_view when);
template <class Work>
auto reportingFaults(const Model& model, std::string_view when, const Work& work) {
    try {
        return work();
    } catch (const Fault& fault) {
        throw errorOf(model, fault, when);
    }
}

// These throw ModelError if the parameters give no usable value.
double evaluateNumber(const Model& model, const Expression& expression, std::span<const double> parameters);
World evaluateWorld(const Model& model, std::span<const double> parameters);

// The cells of a grid along each axis: as many as come closest to the size it asks for.
using Sides = std::array<std::size_t, maxDimensions>;
Sides evaluateSides(const Model& model, const Grid& grid, std::span<const double> parameters);
inline std::size_t cellsOf(const Sides& sides) { return sides[0] * sides[1] * sides[2] * sides[3]; }

// A choice's name, or a number.
std::string formatValue(const Parameter& parameter, double value);

std::vector<double> defaultParameters(const Model& model);

// Why a parameter cannot have this value; empty if it can.
std::string refusalOf(const Parameter& parameter, double value);

}  // namespace warren
