// The part of Printer that prints values.
#include <algorithm>
#include <cmath>
#include <utility>

#include "codegen/printer.h"
#include "core/portable.h"
#include "core/text.h"
#include "language/evaluate.h"

namespace warren {
namespace {

using Kind = Type::Kind;

// {0} and {1} are the operands, and {2} is the result.
struct Pattern {
    Op op;
    std::string_view ofReals, ofIntegers, failsIf;
};

constexpr auto patterns = std::to_array<Pattern>({
    {Op::ToReal, "(real){0}", "", ""},
    {Op::Checked, "(u32){0} < {1} ? {0} : 0", "", "(u32){0} >= {1}"},
    {Op::Not, "!{0}", "", ""},
    {Op::Shuffled, "shuffledPlace(W_RUN_SEED, {0}, {1})", "", ""},
    {Op::Less, "{0} < {1}", "", ""},
    {Op::LessOrEqual, "{0} <= {1}", "", ""},
    {Op::Negate, "-{0}", "intSubtract(0, {0})", ""},
    {Op::Add, "{0} + {1}", "intAdd({0}, {1})", ""},
    {Op::Subtract, "{0} - {1}", "intSubtract({0}, {1})", ""},
    {Op::Multiply, "{0} * {1}", "intMultiply({0}, {1})", ""},
    {Op::Divide, "{0} / {1}", "", "{1} == 0"},
    {Op::Modulo, "realModulo({0}, {1})", "intModulo({0}, {1})", "{1} == 0"},
    {Op::Abs, "realAbs({0})", "intAbs({0})", ""},
    {Op::Min, "{1} < {0} ? {1} : {0}", "", ""},
    {Op::Max, "{0} < {1} ? {1} : {0}", "", ""},
    {Op::Floor, "wrapToInt(realFloor({0}))", "", "!isFinite({0})"},
    {Op::Ceil, "wrapToInt(-realFloor(-{0}))", "", "!isFinite({0})"},
    {Op::Round, "wrapToInt(realRound({0}))", "", "!isFinite({0})"},
    {Op::Sqrt, "realRoot({0})", "", "!({0} >= 0)"},
    {Op::Sin, "realSin({0})", "", "!isFinite({0})"},
    {Op::Cos, "realCos({0})", "", "!isFinite({0})"},
    {Op::Exp, "realExp({0})", "", "({0} != {0}) | !isFinite({2})"},
    {Op::Log, "realLog({0})", "", "!({0} > 0) | !isFinite({0})"},
    {Op::Pow, "realPow({0}, {1})", "", "!powDefined({0}, {1}) | !isFinite({0} + {1}) | !isFinite({2})"},
    {Op::Atan2, "realAtan2({0}, {1})", "", ""},
});

}  // namespace

std::string_view Printer::typeName(Type type) {
    if (type.is(Kind::Bool)) return "bool";
    return type.holdsReals() ? "real" : "int";
}

void Printer::enter(std::size_t type, Subject subject) {
    seer_ = type;
    subject_ = std::move(subject);
}

void Printer::faultIf(const std::string& failed, Location where, std::string_view problem, const Expression* formula) {
    const std::string guarded = guard_.empty() ? failed : fmt::format("{} & ({})", guard_, failed);
    out_.line("fault = noteFault(fault, {}, {});", guarded, kernels_.faults.size());
    kernels_.faults.push_back({where, std::string(problem),
                               (grid_ ? model_.grids[*grid_].name : model_.agents[subject_.type].name) + part_,
                               formula});
}

void Printer::faultUnlessFinite(const std::string& value, Location where) {
    faultIf(fmt::format("!isFinite({})", value), where, faultOf(Op::Floor), nullptr);
}

// The entries of a table take places one after another.
Code Printer::printLookup(const Expression& e) {
    const std::string entry = print(e.operands[0])[0];
    const bool real = e.type.holdsReals();
    const std::size_t first = real ? kernels_.places.reals : kernels_.places.integers;
    for (std::size_t i = 1; i < e.operands.size(); ++i)
        uniformPlace(e.operands[i], 0, real ? Uniform::Use::Real : Uniform::Use::Integer);
    return {out_.bind(typeName(e.type), fmt::format("env->{}[{} + {}]", real ? "reals" : "integers", first, entry))};
}

Code Printer::printGlobal(const Expression& e) {
    if (e.type == intType) {
        const std::string wide = Printer::printWide(e)[0];
        faultIf(fmt::format("{0} != (int){0}", wide), e.where,
                "a global value that is too large for an agent's 32-bit integers (multiply it by 1.0 first, to work "
                "with it as a real)",
                nullptr);
        return {out_.bind("int", "(int)" + wide)};
    }
    Code components;
    for (std::size_t i = 0; i < e.type.size; ++i)
        components.push_back(
            out_.bind(typeName(e.type), fmt::format("env->{}[{}]", e.type.holdsReals() ? "reals" : "integers",
                                                    kernels_.places.global[e.index] + i)));
    return components;
}

// For an operand that may have 64 bits, as a global whole number does.
Code Printer::printWide(const Expression& e) {
    if (e.op != Op::Global || e.type != intType) return print(e);
    return {out_.bind("i64", fmt::format("(i64)W_WORDS({})", kernels_.places.global[e.index]))};
}

Code Printer::print(const Expression& e) {
    if (e.uniform) return printUniform(e);
    switch (e.op) {
    case Op::Step: return {fmt::format("env->integers[{}]", Places::clock)};
    case Op::Index: return {fmt::format("(row + env->integers[{}])", Places::rowToIndex)};
    case Op::Field:
        return subject_.variables.empty() ? readField(seer_, e.index, "me->row") : variablesOf(subject_, e.index);
    case Op::ParentField: return variablesOf(parent_, e.index);
    case Op::See: return useSee(e.index);
    case Op::Seen: return {neighbour_.value().row};
    case Op::Found: return {out_.bind("bool", print(e.operands[0])[0] + " >= 0")};
    case Op::Member:
    case Op::Offset:
    case Op::Distance:
    case Op::Direction: return printOfAgent(e);
    case Op::Self: return {"me->row"};
    case Op::Nobody: return {"(-1)"};
    case Op::Numbered: return {findAgent(e.type.of, fmt::format("(u64)(i64){} + 1", print(e.operands[0])[0]))};
    case Op::Cell:
    case Op::Centre:
    case Op::Sample: return printOfGrid(e);
    case Op::Lookup: return printLookup(e);
    case Op::Bound: return bound_.at(e.index);
    case Op::Bind: bound_[e.index] = print(e.operands[0]); return print(e.operands[1]);
    case Op::Global: return printGlobal(e);
    case Op::Component: return {print(e.operands[0])[e.index]};
    case Op::If:
    case Op::And:
    case Op::Or: return printChoice(e);
    case Op::Local:
    case Op::MakeVector: break;
    default: return e.op >= Op::Random ? printDraw(e) : printOperation(e);
    }
    Code components;
    for (std::size_t i = 0; i < e.type.size; ++i)
        components.push_back(e.op == Op::Local ? fmt::format("local{}_{}", e.index, i) : print(e.operands[i])[0]);
    return components;
}

std::string Printer::literal(double number, Type type) const {
    if (type.is(Kind::Bool)) return number != 0 ? "true" : "false";
    if (!type.holdsReals()) return fmt::format("((int){})", portable::Arithmetic<double>::wrapToInt(number));
    if (precision_ == Precision::Double) return fmt::format("({:a})", number);
    return fmt::format("({:a}f)", static_cast<float>(number));
}

std::string Printer::uniformPlace(const Expression& formula, std::size_t component, Uniform::Use use) {
    const bool real = use == Uniform::Use::Real || use == Uniform::Use::SquaredReach;
    const std::size_t place = real ? kernels_.places.reals++ : kernels_.places.integers++;
    kernels_.uniforms.push_back({&formula, component, use, place});
    return fmt::format("env->{}[{}]", real ? "reals" : "integers", place);
}

Code Printer::printUniform(const Expression& e) {
    Code components;
    if (!anyNode(e, [](const Expression& node) { return node.op == Op::Parameter; })) {
        const Evaluation known = evaluate(e, {});
        const auto fits = [](double x) { return std::abs(x) <= std::numeric_limits<float>::max(); };
        if (known.fault == nullptr && std::ranges::all_of(known.value, fits)) {
            for (std::size_t i = 0; i < e.type.size; ++i) components.push_back(literal(known.value[i], e.type));
            return components;
        }
    }
    // A formula with no value stops the run only where an agent comes to use it.
    if (anyNode(e, [](const Expression& node) { return !faultOf(node.op).empty(); }))
        faultIf(uniformPlace(e, 0, Uniform::Use::Faulted) + " != 0", e.where, "", &e);
    const Uniform::Use use = e.type.holdsReals() ? Uniform::Use::Real : Uniform::Use::Integer;
    for (std::size_t i = 0; i < e.type.size; ++i)
        components.push_back(out_.bind(typeName(e.type), uniformPlace(e, i, use)));
    return components;
}

// `a and b` is `if a then b else false`, and `a or b` is `if a then true else b`.
Code Printer::printChoice(const Expression& e) {
    const std::string condition = print(e.operands[0])[0];
    const auto side = [&](bool holds) -> Code {
        if (e.op == Op::If) return print(e.operands[holds ? 1 : 2]);
        return holds == (e.op == Op::And) ? print(e.operands[1]) : Code{holds ? "true" : "false"};
    };
    Code result;
    if (!guard_.empty()) {
        const std::string outer = guard_;
        guard_ = out_.bind("bool", fmt::format("{} & {}", outer, condition));
        const Code yes = side(true);
        guard_ = out_.bind("bool", fmt::format("{} & !{}", outer, condition));
        const Code no = side(false);
        guard_ = outer;

        const auto* const pattern = e.type.is(Kind::Bool) ? "({0} & {1}) | (!{0} & {2})" : "{0} ? {1} : {2}";
        for (std::size_t i = 0; i < yes.size(); ++i)
            result.push_back(out_.bind(typeName(e.type), fmt::format(fmt::runtime(pattern), condition, yes[i], no[i])));
        return result;
    }
    for (std::size_t i = 0; i < e.type.size; ++i)
        out_.line("{} {};", typeName(e.type), result.emplace_back(out_.freshName()));
    out_.open("if ({})", condition);
    for (const bool holds : {true, false}) {
        const Code value = side(holds);
        for (std::size_t i = 0; i < value.size(); ++i) out_.line("{} = {};", result[i], value[i]);
        if (holds) out_.otherwise();
    }
    out_.close();
    return result;
}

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

Code Printer::printOperation(const Expression& e) {
    constexpr std::array takeWide = {Op::ToReal, Op::Equal, Op::NotEqual, Op::Less, Op::LessOrEqual};
    const auto operand = [&](std::size_t i) {
        return std::ranges::count(takeWide, e.op) > 0 ? printWide(e.operands[i]) : print(e.operands[i]);
    };
    const Code a = operand(0);
    const Code b = e.operands.size() > 1 ? operand(1) : Code{formatReal(e.number)};
    if (e.op == Op::Between) return offsetBetween(a, b);
    if (e.op == Op::Dot) return {dot(a, b)};
    if (e.op == Op::Length || e.op == Op::Unit) {
        const std::string length = out_.bind("real", fmt::format("realRoot({})", dot(a, a)));
        return e.op == Op::Length ? Code{length} : divideUnlessZero(a, length);
    }
    Code result;
    if (e.op == Op::Equal || e.op == Op::NotEqual) {
        for (std::size_t i = 0; i < a.size(); ++i) result.push_back(fmt::format("({} == {})", a[i], b[i]));
        return {out_.bind("bool", fmt::format("{}({})", e.op == Op::Equal ? "" : "!", join(result, " & ")))};
    }
    for (std::size_t i = 0; i < e.type.size; ++i) result.push_back(printComponent(e, a[i % a.size()], b[i % b.size()]));
    return result;
}

std::string Printer::printComponent(const Expression& e, const std::string& a, const std::string& b) {
    const Pattern& pattern = *std::ranges::find(patterns, e.op, &Pattern::op);
    const bool whole = e.operands[0].type.is(Kind::Int) && !pattern.ofIntegers.empty();
    std::string result =
        out_.bind(typeName(e.type), fmt::format(fmt::runtime(whole ? pattern.ofIntegers : pattern.ofReals), a, b));
    if (!pattern.failsIf.empty())
        faultIf(fmt::format(fmt::runtime(pattern.failsIf), a, b, result), e.where, faultOf(e.op), nullptr);
    return result;
}

std::string Printer::draw(std::size_t site, std::size_t component) const {
    return fmt::format("W_DRAW({}, {})", subject_.id, site * maxDimensions + component);
}

Code Printer::printDraw(const Expression& e) {
    if (e.op == Op::Chance)
        return {out_.bind("bool", fmt::format("drawChance({}, {})", draw(e.index), print(e.operands[0])[0]))};
    if (e.op == Op::Random) {
        const std::string limit = print(e.operands[0])[0];
        if (e.type.is(Kind::Int)) return {out_.bind("int", fmt::format("drawBelow({}, {})", draw(e.index), limit))};
        return {out_.bind("real", fmt::format("drawUnit({}) * {}", draw(e.index), limit))};
    }
    const std::string direction = out_.freshName();
    if (e.op == Op::RandomDirection) out_.line("real {0}[4]; drawDirection({1}, {0});", direction, draw(e.index));
    Code result;
    for (std::size_t axis = 0; axis < e.type.size; ++axis)
        result.push_back(
            out_.bind("real", e.op == Op::RandomDirection
                                  ? fmt::format("{}[{}]", direction, axis)
                                  : fmt::format("drawCoordinate({}, env->reals[{}])", draw(e.index, axis), axis)));
    return result;
}

}  // namespace warren
