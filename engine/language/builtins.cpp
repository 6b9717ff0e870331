// The built-in functions: the part of Typing that checks calls.
#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "language/advice.h"
#include "language/typing.h"
#include "language/vocabulary.h"

namespace warren {
namespace {

struct Builtin {
    std::string_view name;
    Op op;
    std::size_t arguments;
};

constexpr auto builtins = std::to_array<Builtin>({
    {"abs", Op::Abs, 1},
    {"min", Op::Min, 2},
    {"max", Op::Max, 2},
    {"clamp", Op::Min, 3},
    {"floor", Op::Floor, 1},
    {"ceil", Op::Ceil, 1},
    {"round", Op::Round, 1},
    {"sqrt", Op::Sqrt, 1},
    {"sin", Op::Sin, 1},
    {"cos", Op::Cos, 1},
    {"exp", Op::Exp, 1},
    {"log", Op::Log, 1},
    {"pow", Op::Pow, 2},
    {"atan2", Op::Atan2, 2},
    {"length", Op::Length, 1},
    {"dot", Op::Dot, 2},
    {"unit", Op::Unit, 1},
    {"offset", Op::Between, 2},
    {"shuffled", Op::Shuffled, 2},
    {"random", Op::Random, 1},
    {"chance", Op::Chance, 1},
    {"random_position", Op::RandomPosition, 0},
    {"random_direction", Op::RandomDirection, 0},
});

}  // namespace

std::vector<std::string> builtinFunctions() { return namesOf(builtins); }

Expression Typing::wrongCount(const syntax::Name& function, std::size_t wanted, std::size_t given) {
    std::string hint;
    if (function.text == "random")
        hint =
            "random(1.0) gives a real from 0 to 1, random(n) an integer from 0 to n - 1, and a + random(b - a) starts "
            "at a";
    if (function.text == "log" && given == 2) hint = adviceForFunction("log10");
    if (function.text == "round" && given == 2) hint = "for two decimals, write round(100 * x) / 100";
    return fail(function.where,
                fmt::format("'{}' takes {} argument{}, not {}", function.text, wanted, wanted == 1 ? "" : "s", given),
                hint);
}

Expression Typing::call(const syntax::Name& function, std::vector<Expression> arguments,
                        std::vector<std::string> others) {
    const auto found = findNamed(builtins, function.text);
    if (!found) {
        std::ranges::move(namesOf(builtins), std::back_inserter(others));
        std::string hint = adviceForFunction(function.text);
        if (function.text.starts_with("step_")) hint = "a move is a statement and gives no value";
        return fail(function.where, fmt::format("unknown function '{}'", function.text),
                    hint.empty() ? suggestion(function.text, others) : hint);
    }
    const Builtin& builtin = builtins[*found];
    if (arguments.size() != builtin.arguments) return wrongCount(function, builtin.arguments, arguments.size());
    if (std::ranges::any_of(arguments, [](const Expression& e) { return e.type.is(Type::Kind::Unknown); })) return {};

    if (builtin.op >= Op::Random) return draw(builtin.op, function.where, std::move(arguments));
    if (builtin.op == Op::Between || builtin.op == Op::Shuffled) {
        const Type type = builtin.op == Op::Between ? vectorType(model_.dimensions()) : intType;
        for (Expression& argument : arguments)
            argument = convert(std::move(argument), type, fmt::format("an argument of '{}'", builtin.name));
        Expression result = node(builtin.op, type, function.where, std::move(arguments));
        result.uniform = false;
        return result;
    }
    if (builtin.name == "clamp") {
        Expression raised = numeric(Op::Max, function, {arguments[0], arguments[1]});
        if (raised.type.is(Type::Kind::Unknown)) return raised;
        return numeric(Op::Min, function, {std::move(raised), arguments[2]});
    }
    return numeric(builtin.op, function, std::move(arguments));
}

Expression Typing::draw(Op op, Location where, std::vector<Expression> arguments) {
    Type type = vectorType(model_.dimensions());
    if (op == Op::Random) {
        arguments[0] = requireNumber(std::move(arguments[0]), "the limit of 'random'");
        type = arguments[0].type;
    } else if (op == Op::Chance) {
        arguments[0] = convert(std::move(arguments[0]), realType, "a probability");
        type = boolType;
    }
    Expression result = node(op, type, where, std::move(arguments), newSite());
    result.uniform = false;
    return result;
}

Expression Typing::numeric(Op op, const syntax::Name& function, std::vector<Expression> arguments) {
    const std::string role = fmt::format("an argument of '{}'", function.text);
    const Type first = arguments[0].type;
    Type type = realType;
    if (op == Op::Length || op == Op::Dot || op == Op::Unit) {
        const Type vector = first.is(Type::Kind::Vector) ? first : vectorType(model_.dimensions());
        for (Expression& argument : arguments) argument = convert(std::move(argument), vector, role);
        if (op == Op::Unit) type = vector;
    } else if (op == Op::Abs || op == Op::Min || op == Op::Max) {
        if (!unify(arguments.front(), arguments.back())) return mismatch(function, first, arguments.back().type);
        if (!arguments[0].type.is(Type::Kind::Vector))
            for (Expression& argument : arguments) argument = requireNumber(std::move(argument), role);
        type = arguments[0].type;
    } else {
        const bool rounds = op == Op::Floor || op == Op::Ceil || op == Op::Round;
        if (rounds && first == intType) return std::move(arguments[0]);
        for (Expression& argument : arguments) argument = convert(std::move(argument), realType, role);
        if (rounds) type = intType;
    }
    return node(op, type, function.where, std::move(arguments));
}

}  // namespace warren
