// Case analysis with no default: a variant or an enum that gains a case does not compile until every match has it.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <variant>

namespace warren {

template <class... Cases>
struct Overloaded : Cases... {
    using Cases::operator()...;
};

// A parameter that takes any of these alternatives of a variant.
template <class... Alternatives>
struct AnyOf {
    template <class T>
        requires(std::same_as<T, Alternatives> || ...)
    AnyOf(const T& /*alternative*/) {}
};

// A parameter that takes any of these values of an enum.
template <auto... values>
struct Case {
    template <class Enum, Enum value>
        requires((value == values) || ...)
    Case(std::integral_constant<Enum, value> /*value*/) {}
};

// An enum whose last member, End, counts the others.
template <class Enum>
concept Counted = std::is_enum_v<Enum> && requires { Enum::End; };

template <Counted Enum>
constexpr std::size_t enumSize = static_cast<std::size_t>(Enum::End);

template <class Variant, class... Cases>
    requires(!Counted<std::remove_cvref_t<Variant>>)
decltype(auto) match(Variant&& variant, Cases... cases) {
    return std::visit(Overloaded<Cases...>{cases...}, std::forward<Variant>(variant));
}

template <std::size_t first, Counted Enum, class Cases>
decltype(auto) matchFrom(Enum value, const Cases& cases) {
    if constexpr (first + 1 < enumSize<Enum>)
        if (static_cast<std::size_t>(value) != first) return matchFrom<first + 1>(value, cases);
    return cases(std::integral_constant<Enum, static_cast<Enum>(first)>());
}

template <Counted Enum, class... Cases>
decltype(auto) match(Enum value, Cases... cases) {
    return matchFrom<0>(value, Overloaded<Cases...>{cases...});
}

// Whether a table has one row for each value of an enum, in order.
template <class Row, std::size_t rows, Counted Enum>
consteval bool coversAll(const std::array<Row, rows>& table, Enum Row::* key) {
    for (std::size_t row = 0; row < rows; ++row)
        if (static_cast<std::size_t>(table[row].*key) != row) return false;
    return rows == enumSize<Enum>;
}

}  // namespace warren
