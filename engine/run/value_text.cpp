#include "run/value_text.h"

#include <fmt/format.h>

#include <cmath>

#include "core/text.h"

namespace warren {

Value valueAt(const Population& agents, const Field& field, std::size_t row) {
    Value value{};
    for (std::size_t i = 0; i < field.type.size; ++i) value[i] = agents.columns[field.column + i].get(row);
    return value;
}

// The shortest digits of a float, unless a reader that goes through a double would then round the other way.
std::string formatNumber(double value, Precision precision) {
    if (precision == Precision::Double) return formatReal(value);
    const auto single = static_cast<float>(value);
    const std::string shortest = fmt::format("{}", single);
    return static_cast<float>(parseReal(shortest).value_or(0)) == single ? shortest : formatReal(value);
}

std::string formatValue(const Model& model, Type type, const Value& value, Precision precision) {
    if (const std::vector<std::string> choices = model.choicesOf(type); !choices.empty())
        return choices.at(static_cast<std::size_t>(value[0]));
    std::vector<std::string> parts(type.size);
    for (std::size_t i = 0; i < type.size; ++i)
        parts[i] = formatNumber(value[i], type.holdsReals() ? precision : Precision::Double);
    return join(parts, ", ");
}

Value parseValue(const Model& model, Type type, std::string_view name, std::string_view text, Precision precision) {
    if (type.is(Type::Kind::Agent)) throw InputError(fmt::format("'{}' is a reference, which cannot be edited", name));
    text = trim(text);
    if (const std::vector<std::string> choices = model.choicesOf(type); !choices.empty())
        return {static_cast<double>(requireName(fmt::format("choice of {}", name), text, choices))};
    if (text.starts_with('(') && text.ends_with(')')) text = text.substr(1, text.size() - 2);
    const std::vector<std::string> parts = split(text, ',');
    Value value{};
    for (std::size_t i = 0; i < type.size; ++i) {
        const std::optional<double> number = parts.size() == type.size ? parseReal(trim(parts[i])) : std::nullopt;
        if (!number)
            throw InputError(
                fmt::format("'{}' is not {}, which '{}' must be{}", text,
                            type.size == 1 ? "a number" : fmt::format("{} numbers with commas between them", type.size),
                            name, parts.size() > type.size ? "; decimals need a point" : ""));
        if (const std::string refusal = refusalOf(model, type, *number, precision); !refusal.empty())
            throw InputError(fmt::format("{}: {}", name, refusal));
        value[i] = *number;
    }
    return value;
}

std::string refusalOf(const Model& model, Type type, double value, Precision precision) {
    if (!std::isfinite(value)) return "it is not a finite number";
    if (type.holdsReals())
        return precision == Precision::Single && !std::isfinite(static_cast<float>(value))
                   ? fmt::format("{} is too large for single precision", formatReal(value))
                   : "";
    if (value != std::floor(value) || value < INT32_MIN || value > INT32_MAX)
        return fmt::format("this field is a 32-bit integer, so it cannot be {}", formatReal(value));
    const std::size_t choices = type.is(Type::Kind::Enum) ? model.enumerations[type.of].members.size() : 2;
    return type != intType && (value < 0 || value >= static_cast<double>(choices))
               ? fmt::format("{} is not the number of one of its choices", formatReal(value))
               : "";
}

}  // namespace warren
