// The part of Interpreter that applies operators and built-in functions.
#include "core/portable.h"
#include "language/interpreter/interpreter.h"

namespace warren {

// NOLINTNEXTLINE(readability-function-size): it is a table, with a line or two for each operation
Value Interpreter::valueOf(const ir::Operation& node, const Expression& e) {
    const OpInfo& info = infoOf(node.op);
    const auto operand = [&](const Expression& which) {
        return takesWide(node.op) ? evaluateWide(which) : evaluate(which);
    };
    const Value a = operand(node.operands[0]), b = info.arity > 1 ? operand(node.operands[1]) : a;
    const double x = a[0], y = b[0];
    const std::size_t size = node.operands[0].type.size;
    const Numbers& numbers = numbers_;

    const auto each = [&](const auto& work) {
        Value result{};
        for (std::size_t axis = 0; axis < e.type.size; ++axis) result[axis] = work(a[axis], b[axis]);
        return result;
    };
    const auto provided = [&](bool defined, double value) {
        if (!defined) fail(e.where, info.fault);
        return value;
    };
    const auto ifFinite = [&](double value) { return provided(std::isfinite(value), value); };
    const auto areEqual = [&] { return std::equal(a.begin(), a.begin() + size, b.begin()); };

    const Value result = match(
        node.op, [&](Case<Op::ToReal, Op::Ordinal>) { return a; }, [&](Case<Op::Not>) { return truthOf(x == 0); },
        [&](Case<Op::Equal>) { return truthOf(areEqual()); }, [&](Case<Op::NotEqual>) { return truthOf(!areEqual()); },
        [&](Case<Op::Less>) { return truthOf(x < y); }, [&](Case<Op::LessOrEqual>) { return truthOf(x <= y); },
        [&](Case<Op::Negate>) { return each([](double p, double) { return -p; }); },
        [&](Case<Op::Add>) { return each(std::plus()); }, [&](Case<Op::Subtract>) { return each(std::minus()); },
        [&](Case<Op::Multiply>) {
            return e.type == intType ? scalar(numbers.integerProduct(x, y)) : each(std::multiplies());
        },
        [&](Case<Op::Divide>) { return each([&](double p, double q) { return provided(q != 0, p / q); }); },
        [&](Case<Op::Modulo>) {
            const Numbers wide = e.type == intType ? Numbers() : numbers;
            return each([&](double p, double q) { return provided(q != 0, wide.modulo(p, q)); });
        },
        [&](Case<Op::Abs>) { return each([](double p, double) { return std::abs(p); }); },
        [&](Case<Op::Min>) { return each([](double p, double q) { return std::min(p, q); }); },
        [&](Case<Op::Max>) { return each([](double p, double q) { return std::max(p, q); }); },
        [&](Case<Op::Floor>) { return scalar(std::floor(ifFinite(x))); },
        [&](Case<Op::Ceil>) { return scalar(std::ceil(ifFinite(x))); },
        [&](Case<Op::Round>) { return scalar(std::round(ifFinite(x))); },
        [&](Case<Op::Sqrt>) { return scalar(std::sqrt(provided(x >= 0, x))); },
        [&](Case<Op::Sin>) { return scalar(numbers.sin(ifFinite(x))); },
        [&](Case<Op::Cos>) { return scalar(numbers.cos(ifFinite(x))); },
        [&](Case<Op::Exp>) { return scalar(ifFinite(numbers.exp(provided(!std::isnan(x), x)))); },
        [&](Case<Op::Log>) { return scalar(numbers.log(ifFinite(provided(x > 0, x)))); },
        [&](Case<Op::Pow>) {
            provided(portable::Arithmetic<double>::powDefined(x, y), ifFinite(numbers.real(x + y)));
            return scalar(ifFinite(numbers.pow(x, y)));
        },
        [&](Case<Op::Atan2>) { return scalar(numbers.atan2(x, y)); },
        [&](Case<Op::Length>) { return scalar(numbers.length(a, size)); },
        [&](Case<Op::Dot>) { return scalar(numbers.dot(a, b, size)); },
        [&](Case<Op::Unit>) { return numbers.unit(a, size); }, [&](Case<Op::Offset>) { return view_->offset(a, b); },
        [&](Case<Op::Quotient>) {
            const Numbers wide = e.type == intType ? Numbers() : numbers;
            return each([&](double p, double q) { return provided(q != 0, wide.quotient(p, q)); });
        },
        [&](Case<Op::Sign>) { return each([](double p, double) { return p > 0   ? 1
                                                                        : p < 0 ? -1
                                                                                : 0; }); },
        [&](Case<Op::Tan>) { return scalar(numbers.tan(ifFinite(x))); },
        [&](Case<Op::Tanh>) { return scalar(numbers.tanh(ifFinite(x))); },
        [&](Case<Op::Asin>) { return scalar(numbers.asin(provided(std::abs(x) <= 1, x))); },
        [&](Case<Op::Acos>) { return scalar(numbers.acos(provided(std::abs(x) <= 1, x))); },
        [&](Case<Op::InRange>) { return scalar(provided(x >= 0 && x < y, x)); },
        [&](Case<Op::Shuffled>) {
            return scalar(portable::shuffledPlace(view_->inputs.seed, static_cast<int>(x), static_cast<int>(y)));
        });
    return narrowed(e.type.size == 1 ? scalar(result[0]) : result, e.type);
}

}  // namespace warren
