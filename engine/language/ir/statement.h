// A checked statement. Each kind is a type, and numbers refer to the lists of the Model.
#pragma once

#include <optional>

#include "language/ir/expression.h"

namespace warren {

struct Statement;
using Block = std::vector<Statement>;

// clang-format off
namespace ir {

// With a component, the value is a real and the rest of the vector stays.
struct Let { std::size_t local; Expression value; };
struct SetLocal { std::size_t local; std::optional<std::size_t> component; Expression value; };
struct SetField { std::size_t field; std::optional<std::size_t> component; Expression value; };
struct If { Expression condition; Block then, otherwise{}; };

// A site numbers a place in the text that draws, or that gives a new agent its id.
struct Move { std::size_t site; std::optional<Expression> goal{}; bool away = false; };  // with no goal, at random
struct Spawn { std::size_t type, site; Block body; };
struct Die {};
struct Deposit { std::size_t grid; Expression place, amount; };

// Only in events.
struct SetGlobal { std::size_t global; std::optional<std::size_t> component; Expression value; };
struct Create { std::size_t creation; };

}  // namespace ir
// clang-format on

struct Statement {
    using Node = std::variant<ir::Die, ir::Let, ir::SetLocal, ir::SetField, ir::If, ir::Move, ir::Spawn, ir::Deposit,
                              ir::SetGlobal, ir::Create>;

    template <class Kind>
    const Kind* as() const {
        return std::get_if<Kind>(&node);
    }

    Node node{};
    Location where{};
};

// Its own expressions, and then the blocks that it holds.
void forEachPart(Statement& statement, const std::function<void(Expression&)>& visitExpression,
                 const std::function<void(Block&)>& visitBlock);
void forEachPart(const Statement& statement, const std::function<void(const Expression&)>& visitExpression,
                 const std::function<void(const Block&)>& visitBlock);

}  // namespace warren
