// The part of Printer that prints operators, built-in functions and draws.
#include "codegen/printer.h"
#include "core/text.h"

namespace warren {
namespace {

// For one component. {0} and {1} are the operands. {2} is the result in `failsIf`, and otherwise guardArgument.
struct Pattern {
    Op op;

    std::string_view ofReals, ofIntegers = "", failsIf = "";
};

constexpr auto patterns = std::to_array<Pattern>({
    {Op::ToReal, "(real){0}"},
    {Op::Not, "!{0}"},
    {Op::Equal, "{0} == {1}"},
    {Op::NotEqual, "{0} != {1}"},
    {Op::Less, "{0} < {1}"},
    {Op::LessOrEqual, "{0} <= {1}"},
    {Op::Negate, "-{0}", "intSubtract(0, {0})"},
    {Op::Add, "{0} + {1}", "intAdd({0}, {1})"},
    {Op::Subtract, "{0} - {1}", "intSubtract({0}, {1})"},
    {Op::Multiply, "{0} * {1}", "intMultiply({0}, {1})"},
    {Op::Divide, "{0} / {1}", "", "{1} == 0"},
    {Op::Modulo, "realModulo({0}, {1}{2})", "intModulo({0}, {1}{2})", "{1} == 0"},
    {Op::Abs, "realAbs({0})", "intAbs({0})"},
    {Op::Min, "{1} < {0} ? {1} : {0}"},
    {Op::Max, "{0} < {1} ? {1} : {0}"},
    {Op::Floor, "wrapToInt(realFloor({0}))", "", "!isFinite({0})"},
    {Op::Ceil, "wrapToInt(-realFloor(-{0}))", "", "!isFinite({0})"},
    {Op::Round, "wrapToInt(realRound({0}))", "", "!isFinite({0})"},
    {Op::Sqrt, "realRoot({0})", "", "!({0} >= 0)"},
    {Op::Sin, "realSin({0}{2})", "", "!isFinite({0})"},
    {Op::Cos, "realCos({0}{2})", "", "!isFinite({0})"},
    {Op::Exp, "realExp({0}{2})", "", "({0} != {0}) | !isFinite({2})"},
    {Op::Log, "realLog({0}{2})", "", "!({0} > 0) | !isFinite({0})"},
    {Op::Pow, "realPow({0}, {1}{2})", "", "!powDefined({0}, {1}) | !isFinite({0} + {1}) | !isFinite({2})"},
    {Op::Atan2, "realAtan2({0}, {1}{2})"},
    {Op::Length, "realRoot({0})"},  // of a dot product
    {Op::Dot, "{0}"},
    {Op::Unit, ""},
    {Op::Offset, ""},
    {Op::Shuffled, "shuffledPlace(W_RUN_SEED, {0}, {1})"},
    {Op::Quotient, "realQuotient({0}, {1}{2})", "intQuotient({0}, {1}{2})", "{1} == 0"},
    {Op::Sign, "{0} > 0 ? 1 : {0} < 0 ? -1 : 0"},
    {Op::Tan, "realTan({0}{2})", "", "!isFinite({0})"},
    {Op::Tanh, "realTanh({0}{2})", "", "!isFinite({0})"},
    {Op::Asin, "realAsin({0}{2})", "", "!(realAbs({0}) <= 1)"},
    {Op::Acos, "realAcos({0}{2})", "", "!(realAbs({0}) <= 1)"},
    {Op::InRange, "{0} >= 0 && {0} < {1} ? {0} : 0", "", "({0} < 0) | ({0} >= {1})"},
    {Op::Ordinal, "(int){0}"},
});
static_assert(coversAll(patterns, &Pattern::op));

}  // namespace

std::string Printer::dot(const Code& a, const Code& b) {
    Code products;
    for (std::size_t i = 0; i < a.size(); ++i) products.push_back(fmt::format("{} * {}", a[i], b[i]));
    return out_.bind("real", join(products, " + "));
}

Code Printer::divideUnlessZero(const Code& vector, const std::string& length) {
    Code result;
    for (const std::string& component : vector) {
        const std::string quotient = out_.bind("real", fmt::format("{} / {}", component, length));
        result.push_back(out_.bind("real", fmt::format("{} == 0 ? 0 : {}", length, quotient)));
    }
    return result;
}

// A scalar stands for each component.
Code Printer::printComponents(Op op, const Expression& e, const Code& a, const Code& b) {
    const Pattern& pattern = patterns[static_cast<std::size_t>(op)];
    const std::string_view form =
        e.type == intType && !pattern.ofIntegers.empty() ? pattern.ofIntegers : pattern.ofReals;
    Code results;
    for (std::size_t i = 0; i < std::max(a.size(), b.size()); ++i) {
        const std::string &x = a[i % a.size()], &y = b[i % b.size()];
        const std::string& result =
            results.emplace_back(out_.bind(typeName(e.type), fmt::format(fmt::runtime(form), x, y, guardArgument())));
        if (!pattern.failsIf.empty())
            faultIf(fmt::format(fmt::runtime(pattern.failsIf), x, y, result), e.where, infoOf(op).fault, nullptr);
    }
    return results;
}

Code Printer::printNode(const ir::Operation& node, const Expression& e) {
    const Op op = node.op;
    const auto operand = [&](const Expression& which) { return takesWide(op) ? printWide(which) : print(which); };
    const Code a = operand(node.operands[0]), b = node.operands.size() > 1 ? operand(node.operands[1]) : a;
    using enum Signature;
    return match(
        infoOf(op).signature,
        [&](Case<Conversion, Logic, Ordering, Arithmetic, Rounding, Reals, Integers, Numbering>) {
            return printComponents(op, e, a, b);
        },
        [&](Case<Equality>) {
            return Code{out_.bind("bool", join(printComponents(op, e, a, b), op == Op::Equal ? " & " : " | "))};
        },
        [&](Case<Measure>) {
            const Code product{dot(a, b)};
            return printComponents(op, e, product, product);
        },
        [&](Case<Vectors>) { return divideUnlessZero(a, out_.bind("real", fmt::format("realRoot({})", dot(a, a)))); },
        [&](Case<Positions>) { return offsetBetween(a, b); });
}

std::string Printer::draw(std::size_t site, std::size_t component) {
    return fmt::format("W_DRAW({}, {})", key_, site * maxDimensions + component);
}

Code Printer::printNode(const ir::Draw& node, const Expression& e) {
    const std::string bits = draw(node.site);
    const std::string a = node.operands.empty() ? "" : print(node.operands[0])[0],
                      b = node.operands.size() < 2 ? "" : print(node.operands[1])[0];
    const auto eachAxis = [&](const auto& along) {
        Code result;
        for (std::size_t axis = 0; axis < e.type.size; ++axis)
            result.push_back(out_.bind(typeName(e.type), along(axis)));
        return result;
    };
    const auto one = [&](std::string_view form, std::string_view failsIf = "") {
        if (!failsIf.empty())
            faultIf(fmt::format(fmt::runtime(failsIf), bits, a, b), e.where, infoOf(node.distribution).fault, nullptr);
        return Code{out_.bind(typeName(e.type), fmt::format(fmt::runtime(form), bits, a, b))};
    };
    return match(
        node.distribution,
        [&](Case<Distribution::Below>) { return one(e.type == intType ? "drawBelow({}, {})" : "drawUnit({}) * {}"); },
        [&](Case<Distribution::Chance>) { return one("drawChance({}, {})"); },
        [&](Case<Distribution::Between>) {
            return one(e.type == intType ? "drawBetween({0}, {1}, {2})" : "{1} + drawUnit({0}) * ({2} - {1})",
                       "!({1} <= {2})");
        },
        [&](Case<Distribution::Normal>) { return one("{1} + {2} * drawNormal({0})", "!({2} >= 0)"); },
        [&](Case<Distribution::Exponential>) { return one("{1} * drawExponential({0})", "!({1} >= 0)"); },
        [&](Case<Distribution::Poisson>) {
            return one("drawPoisson({0}, {1} >= 0 && {1} <= W_REAL(1e9) ? {1} : 0)",
                       "!({1} >= 0 && {1} <= W_REAL(1e9))");
        },
        [&](Case<Distribution::Binomial>) { return one("drawBinomial({0}, {1}, {2})", "{1} < 0"); },
        [&](Case<Distribution::Position>) {
            return eachAxis([&](std::size_t axis) {
                return fmt::format("drawCoordinate({}, env->reals[{}])", draw(node.site, axis), axis);
            });
        },
        [&](Case<Distribution::Direction>) {
            const std::string direction = out_.freshName();
            out_.line("real {0}[4]; drawDirection({1}, {0});", direction, bits);
            return eachAxis([&](std::size_t axis) { return fmt::format("{}[{}]", direction, axis); });
        });
}

}  // namespace warren
