// The types of the language's values.
#pragma once

#include <cstddef>
#include <cstdint>

namespace warren {

struct Type {
    enum class Kind : std::uint8_t { Unknown, Bool, Int, Real, Vector, Agent, Enum, Cell };

    Kind kind = Kind::Unknown;  // Unknown follows an error, and raises no further ones
    std::size_t size = 1;       // components
    std::size_t of = 0;         // which agent type or enumeration

    bool is(Kind other) const { return kind == other; }
    bool isNumber() const { return kind == Kind::Int || kind == Kind::Real; }
    bool holdsReals() const { return kind == Kind::Real || kind == Kind::Vector || kind == Kind::Cell; }
    bool operator==(const Type&) const = default;
};

constexpr Type boolType{Type::Kind::Bool};
constexpr Type intType{Type::Kind::Int};
constexpr Type realType{Type::Kind::Real};
constexpr Type vectorType(std::size_t size) { return {Type::Kind::Vector, size}; }
constexpr Type agentType(std::size_t agent) { return {Type::Kind::Agent, 1, agent}; }
constexpr Type enumType(std::size_t enumeration) { return {Type::Kind::Enum, 1, enumeration}; }

// A cell is held as the position of its centre, and nobody as noCell in every component.
constexpr Type cellType(std::size_t dimensions) { return {Type::Kind::Cell, dimensions}; }
constexpr double noCell = 0x1p127;

}  // namespace warren
