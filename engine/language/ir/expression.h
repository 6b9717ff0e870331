// A checked expression: every name is resolved, every node has a type, and every conversion is spelt out. Each kind of
// node is a type, and numbers refer to the lists of the Model.
#pragma once

#include <functional>
#include <vector>

#include <memory>
#include <string>
#include "language/diagnostics.h"
#include "language/ir/box.h"
#include "language/ir/operations.h"
#include "language/ir/type.h"

namespace warren {

struct Expression;

// clang-format off
namespace ir {

// What is the same for everybody.
struct Constant { double value = 0; };
struct Parameter { std::size_t parameter; };
struct Global { std::size_t global; };
struct Aggregate { std::size_t aggregate; };
struct Step {};
struct Nobody {};
struct TypeRank { std::size_t type, rule; };  // the rule's place in the type's own order

// The entries of a table are parameters, row by row from `first`. A list has one index, and one column.
struct TableEntry { std::size_t first; std::uint32_t rows, columns; std::vector<Expression> indices; };

// A row of a column of a data file. The values are never changed, and fit the type of the expression.
struct DataValues { std::string name, pastTheEnd; std::vector<double> values; };
struct Datum { std::shared_ptr<const DataValues> column; Box<Expression> row; };

// What belongs to the agent or the cell at hand.
struct Self {};
struct Field { std::size_t field; };        // in a spawn block, the child's
struct ParentField { std::size_t field; };  // in a spawn block
struct See { std::size_t see; };
struct Local { std::size_t local; };        // named by a Let or a Bind
struct Index {};                            // among those of one `create`
struct Seen {};                             // the agent that a search has come to
struct SeenLink {};                         // the link by which it came
struct LinkEnd { std::size_t end; };        // in a `connect`, the number of the agent at end 0 or 1
struct CellValue { std::size_t grid; };     // of the cell that is being updated or measured
struct CellCentre {};

// What is read of others.
enum class Relation : std::uint8_t { Offset, Distance, Direction, End };
struct IsSomebody { Box<Expression> agent; };  // or a cell
struct CellPosition { Box<Expression> cell; };
struct Member { Box<Expression> agent; std::size_t field; };
struct Relative { Box<Expression> agent; Relation relation; };  // from where the seer started the phase
struct AgentById { Box<Expression> id; };
struct Sample { std::size_t grid; Box<Expression> place; };

// What is worked out from other values. Logical and Conditional work out only the operands that they need.
struct Operation { Op op; std::vector<Expression> operands; };
struct Draw { Distribution distribution; std::size_t site; std::vector<Expression> operands; };
struct MakeVector { std::vector<Expression> components; };
struct Component { Box<Expression> vector; std::size_t axis; };
struct Logical { bool isAnd; Box<Expression> left, right; };
struct Conditional { Box<Expression> condition, then, otherwise; };
struct Bind { std::size_t local; Box<Expression> value, body; };

// The entries of an array are fields, locals or globals with numbers in a row. `first` is the Field, ParentField,
// Member, Local or Global of entry 0, and the index is known to be in range.
struct Element { Box<Expression> first, index; };

// A reduction that is worked out where it stands, with `local` as each member of its domain in turn.
enum class Domain : std::uint8_t {
    Range,     // the bounds are the first and last integers
    Cells,     // the centre and the radius, or none for the whole world
    AgentsAt,  // a place
    End
};
struct Fold;
struct Reduce { Box<Fold> fold; };

}  // namespace ir
// clang-format on

struct Expression {
    using Node =
        std::variant<ir::Constant, ir::Parameter, ir::Global, ir::Aggregate, ir::Step, ir::Nobody, ir::TableEntry,
                     ir::Self, ir::Field, ir::ParentField, ir::See, ir::Local, ir::Index, ir::Seen, ir::CellValue,
                     ir::CellCentre, ir::IsSomebody, ir::Member, ir::Relative, ir::AgentById, ir::Sample, ir::Operation,
                     ir::Draw, ir::MakeVector, ir::Component, ir::Logical, ir::Conditional, ir::Bind, ir::TypeRank,
                     ir::CellPosition, ir::Element, ir::Reduce, ir::Datum, ir::SeenLink, ir::LinkEnd>;

    // One of Unknown type, which stands for a mistake.
    Expression();
    Expression(Node ofKind, Type ofType, Location at = {});

    // Out of line, as each is a case analysis that every user would otherwise compile again.
    Expression(const Expression& other);
    Expression(Expression&& other) noexcept;
    Expression& operator=(const Expression& other);
    Expression& operator=(Expression&& other) noexcept;
    ~Expression();

    template <class Kind>
    bool is() const {
        return std::holds_alternative<Kind>(node);
    }
    template <class Kind>
    const Kind* as() const {
        return std::get_if<Kind>(&node);
    }

    // Its operands if it is this operation, and otherwise null.
    const std::vector<Expression>* operandsIf(Op op) const;

    Node node;
    Type type;
    Location where;
    bool uniform = false;  // made of constants and parameters alone, so evaluated once, in double precision
};

struct ir::Fold {
    Reduction reduction = Reduction::Count;
    Domain domain = Domain::Range;
    std::size_t local = 0;
    Type member{};
    std::vector<Expression> bounds{};
    std::optional<Expression> filter{}, term{};
    std::size_t site = 0;               // of `best` and `random`
    std::optional<std::size_t> grid{};  // whose cells they are, if not a lattice's
    std::size_t occupancy = 0;          // for AgentsAt
};

// The type of a reduction's result.
Type typeOf(Reduction reduction, Type member, const std::optional<Expression>& term);

// What `uniform` must be, given that of its operands.
bool isUniform(const Expression& expression);

Expression constant(double value, Type type, Location where = {});
Expression operation(Op op, Type type, Location where, Expression operand);
Expression operation(Op op, Type type, Location where, Expression left, Expression right);
Expression componentOf(Expression vector, std::size_t axis);
Expression both(Expression left, Expression right);
Expression either(Expression left, Expression right);

// A vector with the same number in every component.
Expression filled(const Expression& number, std::size_t size);

// From first to last.
void forEachOperand(Expression& expression, const std::function<void(Expression&)>& visit);
void forEachOperand(const Expression& expression, const std::function<void(const Expression&)>& visit);

// A node, and then those below it.
void forEachNode(Expression& expression, const std::function<void(Expression&)>& visit);
void forEachNode(const Expression& expression, const std::function<void(const Expression&)>& visit);

bool anyNode(const Expression& expression, const std::function<bool(const Expression&)>& test);

template <class... Kinds>
bool contains(const Expression& expression) {
    return anyNode(expression, [](const Expression& node) { return (node.is<Kinds>() || ...); });
}

// Two expressions with one fingerprint have one value. Some that are alike have different ones.
std::string fingerprintOf(const Expression& expression);

// Its value, if it is a constant or one that has been made a real.
std::optional<double> constantOf(const Expression& expression);

// Its nodes, with a table counted as if it were written out. The checker decides by this which formulas are worked out
// in double precision, so results depend on it and it must not change.
std::size_t sizeOf(const Expression& expression);

}  // namespace warren
