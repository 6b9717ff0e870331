// A checked statement. Each kind is a type, and numbers refer to the lists of the Model.
#pragma once

#include <optional>

#include "language/ir/expression.h"

namespace warren {

struct Statement;
using Block = std::vector<Statement>;

// clang-format off
namespace ir {

using Entry = std::optional<Expression>;

// With a component, the value is a real and the rest of the vector stays. With an entry, what is named is the first of
// an array.
struct Let { std::size_t local; Expression value; };
struct SetLocal { std::size_t local; std::optional<std::size_t> component; Expression value; Entry entry{}; };
struct SetField { std::size_t field; std::optional<std::size_t> component; Expression value; Entry entry{}; };
struct LetArray { std::size_t local, capacity; Expression length, value; };  // each entry has its own draws
struct For { std::size_t local; Expression first, last; Block body; };
struct Break {};
struct If { Expression condition; Block then, otherwise; };

// A site numbers a place in the text that draws, or that gives a new agent its id.
struct Move { std::size_t site; std::optional<Expression> goal{}; bool away = false; };  // with no goal, at random
struct Spawn { std::size_t type, site; Block body; };
struct Die {};
struct Deposit { std::size_t grid; Expression place, amount; };

// These take effect at the end of the phase.
struct SetCell { std::size_t grid; Expression place, value; };
struct ChangeOther {
    Expression agent; std::size_t field; std::optional<std::size_t> component; Expression value; Entry entry; bool adds;
};

// Only in events.
struct SetGlobal { std::size_t global; std::optional<std::size_t> component; Expression value; Entry entry{}; };
struct Create { std::size_t creation; };

}  // namespace ir
// clang-format on

struct Statement {
    using Node =
        std::variant<ir::Die, ir::Let, ir::SetLocal, ir::SetField, ir::If, ir::Move, ir::Spawn, ir::Deposit,
                     ir::SetGlobal, ir::Create, ir::LetArray, ir::For, ir::Break, ir::SetCell, ir::ChangeOther>;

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
