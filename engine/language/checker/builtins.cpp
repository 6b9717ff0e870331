// The built-in functions: the part of Typing that checks calls.
#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "language/checker/typing.h"
#include "language/syntax/advice.h"
#include "language/vocabulary.h"

namespace warren {

std::vector<std::string> builtinFunctions() {
    std::vector<std::string> names = namesOf(distributions);
    for (const OpInfo& info : operations)
        if (info.isFunction) names.emplace_back(info.name);
    names.emplace_back("clamp");
    names.insert(names.end(), derivedFunctions.begin(), derivedFunctions.end());
    std::ranges::sort(names);
    names.erase(std::ranges::unique(names).begin(), names.end());
    return names;
}

Expression Typing::wrongCount(const syntax::Name& function, std::size_t wanted, std::size_t given) {
    std::string hint;
    if (function.text == "random")
        hint =
            "random(1.0) gives a real from 0 to 1, random(n) an integer from 0 to n - 1, and random(1, 6) one from 1 "
            "to 6";
    if (function.text == "log" && given == 2) hint = adviceForFunction("log10");
    if (function.text == "round" && given == 2) hint = "for two decimals, write round(100 * x) / 100";
    return fail(function.where,
                fmt::format("'{}' takes {} argument{}, not {}", function.text, wanted, wanted == 1 ? "" : "s", given),
                hint);
}

Expression Typing::call(const syntax::Name& function, std::vector<Expression> arguments,
                        std::vector<std::string> others) {
    std::optional<std::size_t> distribution = findNamed(distributions, function.text);
    for (std::size_t row = 0; row < distributions.size(); ++row)
        if (distributions[row].name == function.text && distributions[row].arity == arguments.size())
            distribution = row;
    const auto op = findNamed(operations, function.text);
    const bool clamps = function.text == "clamp";
    if (!distribution && !clamps && !(op && operations[*op].isFunction)) {
        std::ranges::move(builtinFunctions(), std::back_inserter(others));
        std::string hint = adviceForFunction(function.text);
        if (function.text.starts_with("step_")) hint = "a move is a statement and gives no value";
        return fail(function.where, fmt::format("unknown function '{}'", function.text),
                    hint.empty() ? suggestion(function.text, others) : hint);
    }
    const std::size_t arity = clamps ? 3 : distribution ? distributions[*distribution].arity : operations[*op].arity;
    if (arguments.size() != arity) return wrongCount(function, arity, arguments.size());
    if (std::ranges::any_of(arguments, [](const Expression& e) { return e.type.is(Type::Kind::Unknown); })) return {};

    if (distribution) return draw(distributions[*distribution].distribution, function.where, std::move(arguments));
    if (!clamps) return apply(operations[*op].op, function, std::move(arguments));
    Expression raised = apply(Op::Max, function, {arguments[0], arguments[1]});
    if (raised.type.is(Type::Kind::Unknown)) return raised;
    return apply(Op::Min, function, {std::move(raised), arguments[2]});
}

Expression Typing::draw(Distribution distribution, Location where, std::vector<Expression> arguments) {
    const auto taking = [&](const std::vector<Type>& taken, Type given) {
        for (std::size_t i = 0; i < taken.size(); ++i)
            arguments[i] = convert(std::move(arguments[i]), taken[i],
                                   fmt::format("an argument of '{}'", infoOf(distribution).name));
        return given;
    };
    const Type type = match(
        distribution,
        [&](Case<Distribution::Below>) {
            arguments[0] = requireNumber(std::move(arguments[0]), "the limit of 'random'");
            return arguments[0].type;
        },
        [&](Case<Distribution::Chance>) {
            arguments[0] = convert(std::move(arguments[0]), realType, "a probability");
            return boolType;
        },
        [&](Case<Distribution::Between>) {
            const Type both = arguments[0].type == intType && arguments[1].type == intType ? intType : realType;
            return taking({both, both}, both);
        },
        [&](Case<Distribution::Normal>) { return taking({realType, realType}, realType); },
        [&](Case<Distribution::Exponential>) { return taking({realType}, realType); },
        [&](Case<Distribution::Poisson>) { return taking({realType}, intType); },
        [&](Case<Distribution::Binomial>) { return taking({intType, realType}, intType); },
        [&](Case<Distribution::Position, Distribution::Direction>) { return vectorType(model_.dimensions()); });
    return {ir::Draw{distribution, newSite(), std::move(arguments)}, type, where};
}

Expression Typing::apply(Op op, const syntax::Name& function, std::vector<Expression> arguments) {
    const std::string role = fmt::format("an argument of '{}'", function.text);
    for (Expression& argument : arguments) argument = asPosition(std::move(argument));
    const Type first = arguments[0].type, position = vectorType(model_.dimensions());
    const Type vector = first.is(Type::Kind::Vector) ? first : position;
    const auto taking = [&](Type taken, Type given) -> Expression {
        for (Expression& argument : arguments) argument = convert(std::move(argument), taken, role);
        return {ir::Operation{op, std::move(arguments)}, given, function.where};
    };
    const auto takingAlike = [&](std::optional<Type> given) {
        if (!unify(arguments.front(), arguments.back())) return mismatch(function, first, arguments.back().type);
        if (!arguments[0].type.is(Type::Kind::Vector))
            for (Expression& argument : arguments) argument = requireNumber(std::move(argument), role);
        return taking(arguments[0].type, given.value_or(arguments[0].type));
    };
    return match(
        infoOf(op).signature, [&](Case<Signature::Conversion>) { return taking(intType, realType); },
        [&](Case<Signature::Logic>) { return taking(boolType, boolType); },
        [&](Case<Signature::Equality, Signature::Ordering>) { return takingAlike(boolType); },
        [&](Case<Signature::Arithmetic>) { return takingAlike(std::nullopt); },
        [&](Case<Signature::Rounding>) { return first == intType ? arguments[0] : taking(realType, intType); },
        [&](Case<Signature::Reals>) { return taking(realType, realType); },
        [&](Case<Signature::Integers>) { return taking(intType, intType); },
        [&](Case<Signature::Numbering>) { return taking(first, intType); },
        [&](Case<Signature::Measure>) { return taking(vector, realType); },
        [&](Case<Signature::Vectors>) { return taking(vector, vector); },
        [&](Case<Signature::Positions>) { return taking(position, position); });
}

}  // namespace warren
