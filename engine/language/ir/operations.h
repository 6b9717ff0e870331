// The operations, draws and reductions of the language, with one table of properties for each. The order of their
// members means nothing.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "core/match.h"
#include "language/ir/faults.h"

namespace warren {

// clang-format off
enum class Op : std::uint8_t {
    ToReal, Not, Equal, NotEqual, Less, LessOrEqual, Negate, Add, Subtract, Multiply, Divide, Modulo,
    Abs, Min, Max, Floor, Ceil, Round, Sqrt, Sin, Cos, Exp, Log, Pow, Atan2, Length, Dot, Unit, Offset, Shuffled,
    Quotient, Sign, Tan, Tanh, Asin, Acos, InRange, Ordinal, End
};
// clang-format on

// What an operation takes and gives.
enum class Signature : std::uint8_t {
    Conversion,  // an integer, to a real
    Logic,       // true or false, to the same
    Equality,    // two of any one type, to true or false
    Ordering,    // two numbers, to true or false
    Arithmetic,  // numbers or vectors, to the same, a component at a time
    Rounding,    // a real, to an integer
    Reals,       // reals, to a real
    Integers,    // integers, to an integer
    Measure,     // vectors, to a real
    Vectors,     // vectors, to a vector
    Numbering,   // a choice, to an integer
    Positions,   // vectors of the world's dimensions, to another
    End
};

struct OpInfo {
    Op op;
    std::string_view name;  // as a model writes it
    std::size_t arity;
    Signature signature;
    bool isFunction = true;       // whether it is called by its name
    std::string_view fault = "";  // why it can have no value, in words for a user
    bool needsRun = false;        // whether it depends on the world or the seed, so that formulas cannot use it
};

constexpr auto operations = std::to_array<OpInfo>({
    {Op::ToReal, "real", 1, Signature::Conversion, false},
    {Op::Not, "not", 1, Signature::Logic, false},
    {Op::Equal, "==", 2, Signature::Equality, false},
    {Op::NotEqual, "!=", 2, Signature::Equality, false},
    {Op::Less, "<", 2, Signature::Ordering, false},
    {Op::LessOrEqual, "<=", 2, Signature::Ordering, false},
    {Op::Negate, "-", 1, Signature::Arithmetic, false},
    {Op::Add, "+", 2, Signature::Arithmetic, false},
    {Op::Subtract, "-", 2, Signature::Arithmetic, false},
    {Op::Multiply, "*", 2, Signature::Arithmetic, false},
    {Op::Divide, "/", 2, Signature::Arithmetic, false, "division by zero"},
    {Op::Modulo, "%", 2, Signature::Arithmetic, false, "division by zero"},
    {Op::Abs, "abs", 1, Signature::Arithmetic},
    {Op::Min, "min", 2, Signature::Arithmetic},
    {Op::Max, "max", 2, Signature::Arithmetic},
    {Op::Floor, "floor", 1, Signature::Rounding, true, notFinite},
    {Op::Ceil, "ceil", 1, Signature::Rounding, true, notFinite},
    {Op::Round, "round", 1, Signature::Rounding, true, notFinite},
    {Op::Sqrt, "sqrt", 1, Signature::Reals, true, "the square root of a negative number"},
    {Op::Sin, "sin", 1, Signature::Reals, true, notFinite},
    {Op::Cos, "cos", 1, Signature::Reals, true, notFinite},
    {Op::Exp, "exp", 1, Signature::Reals, true, "a power that is not a finite number"},
    {Op::Log, "log", 1, Signature::Reals, true, "the logarithm of a number that is not positive and finite"},
    {Op::Pow, "pow", 2, Signature::Reals, true, "a power that is not a finite number"},
    {Op::Atan2, "atan2", 2, Signature::Reals},
    {Op::Length, "length", 1, Signature::Measure},
    {Op::Dot, "dot", 2, Signature::Measure},
    {Op::Unit, "unit", 1, Signature::Vectors},
    {Op::Offset, "offset", 2, Signature::Positions, true, "", true},
    {Op::Shuffled, "shuffled", 2, Signature::Integers, true, "", true},
    {Op::Quotient, "div", 2, Signature::Arithmetic, true, "division by zero"},
    {Op::Sign, "sign", 1, Signature::Arithmetic},
    {Op::Tan, "tan", 1, Signature::Reals, true, notFinite},
    {Op::Tanh, "tanh", 1, Signature::Reals, true, notFinite},
    {Op::Asin, "asin", 1, Signature::Reals, true, "the asin of a number outside -1..1"},
    {Op::Acos, "acos", 1, Signature::Reals, true, "the acos of a number outside -1..1"},
    {Op::InRange, "below", 2, Signature::Integers, false, "an index outside its array"},  // gives the first
    {Op::Ordinal, "number", 1, Signature::Numbering, false},
});
static_assert(coversAll(operations, &OpInfo::op));

constexpr const OpInfo& infoOf(Op op) { return operations[static_cast<std::size_t>(op)]; }

// Whether an operand can be a global whole number that does not fit an agent's integers.
constexpr bool takesWide(Op op) {
    const Signature signature = infoOf(op).signature;
    return signature == Signature::Conversion || signature == Signature::Equality || signature == Signature::Ordering;
}

enum class Distribution : std::uint8_t {
    Below,
    Chance,
    Position,
    Direction,
    Between,
    Normal,
    Exponential,
    Poisson,
    Binomial,
    End
};

struct DistributionInfo {
    Distribution distribution;
    std::string_view name;
    std::size_t arity;
    bool needsWorld = false;  // so that events cannot draw it
    std::string_view fault = "";
};

constexpr auto distributions = std::to_array<DistributionInfo>({
    {Distribution::Below, "random", 1},
    {Distribution::Chance, "chance", 1},
    {Distribution::Position, "random_position", 0, true},
    {Distribution::Direction, "random_direction", 0, true},
    {Distribution::Between, "random", 2, false, "a random number between limits that run backwards"},
    {Distribution::Normal, "normal", 2, false, "a negative standard deviation"},
    {Distribution::Exponential, "exponential", 1, false, "a negative mean for 'exponential'"},
    {Distribution::Poisson, "poisson", 1, false, "a mean for 'poisson' outside 0..1e9"},
    {Distribution::Binomial, "binomial", 2, false, "a number of trials that is negative, or needs more than 32 bits"},
});
static_assert(coversAll(distributions, &DistributionInfo::distribution));

constexpr const DistributionInfo& infoOf(Distribution distribution) {
    return distributions[static_cast<std::size_t>(distribution)];
}

enum class Reduction : std::uint8_t {
    Nearest,
    Count,
    Any,
    Sum,
    Mean,
    Min,
    Max,
    Best,
    Random,
    Median,
    Deviation,
    Gini,
    Quantile,
    End
};

struct ReductionInfo {
    enum class Takes : std::uint8_t { Nothing, Number, NumberOrVector, WeightOrNothing };
    enum class Gives : std::uint8_t { Member, Integer, Truth, Term, RealTerm, End };

    Reduction reduction;
    std::string_view name;
    Takes takes;  // after the colon
    Gives gives;
    bool needsSeer = false;
    bool needsAllTerms = false;  // at once, so that it is only for a whole type or grid
};

constexpr auto reductions = std::to_array<ReductionInfo>({
    {Reduction::Nearest, "nearest", ReductionInfo::Takes::Nothing, ReductionInfo::Gives::Member, true},
    {Reduction::Count, "count", ReductionInfo::Takes::Nothing, ReductionInfo::Gives::Integer},
    {Reduction::Any, "any", ReductionInfo::Takes::Nothing, ReductionInfo::Gives::Truth},
    {Reduction::Sum, "sum", ReductionInfo::Takes::NumberOrVector, ReductionInfo::Gives::Term},
    {Reduction::Mean, "mean", ReductionInfo::Takes::NumberOrVector, ReductionInfo::Gives::RealTerm},
    {Reduction::Min, "min", ReductionInfo::Takes::Number, ReductionInfo::Gives::Term},
    {Reduction::Max, "max", ReductionInfo::Takes::Number, ReductionInfo::Gives::Term},
    {Reduction::Best, "best", ReductionInfo::Takes::Number, ReductionInfo::Gives::Member, true},
    {Reduction::Random, "random", ReductionInfo::Takes::WeightOrNothing, ReductionInfo::Gives::Member, true},
    {Reduction::Median, "median", ReductionInfo::Takes::Number, ReductionInfo::Gives::RealTerm, false, true},
    {Reduction::Deviation, "sd", ReductionInfo::Takes::Number, ReductionInfo::Gives::RealTerm, false, true},
    {Reduction::Gini, "gini", ReductionInfo::Takes::Number, ReductionInfo::Gives::RealTerm, false, true},
    {Reduction::Quantile, "quantile", ReductionInfo::Takes::Number, ReductionInfo::Gives::RealTerm, false, true},
});
static_assert(coversAll(reductions, &ReductionInfo::reduction));

constexpr const ReductionInfo& infoOf(Reduction reduction) { return reductions[static_cast<std::size_t>(reduction)]; }

using Statistic = Case<Reduction::Median, Reduction::Deviation, Reduction::Gini, Reduction::Quantile>;

// A `random` with no weight first tries so many at random, if there are so many, and only then looks at all.
constexpr int mostTries = 1024;

constexpr std::optional<Reduction> reductionNamed(std::string_view name) {
    for (const ReductionInfo& info : reductions)
        if (info.name == name) return info.reduction;
    return std::nullopt;
}

}  // namespace warren
