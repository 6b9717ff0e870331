// The part of Scope that writes out the built-in functions that are made of others, and so need nothing of a back end.
#include <fmt/format.h>

#include "core/text.h"
#include "language/checker/scope.h"
#include "language/ir/rewriting.h"
#include "language/ir/traversal.h"

namespace warren {
namespace {

Expression realOperation(Op op, Expression a, Expression b) {
    const Location where = a.where;
    return operation(op, realType, where, std::move(a), std::move(b));
}

// a * b - c * d
Expression determinant(const Expression& a, const Expression& b, const Expression& c, const Expression& d) {
    return realOperation(Op::Subtract, realOperation(Op::Multiply, a, b), realOperation(Op::Multiply, c, d));
}

Expression vectorOf(std::vector<Expression> components, Location where) {
    const Type type = vectorType(components.size());
    return {ir::MakeVector{std::move(components)}, type, where};
}

// As evaluateSides fits it to the world.
Expression sideOfCell(const Model& model, const Grid& grid, std::size_t axis) {
    if (model.lattice && grid.hasCellOfOne()) return grid.cell;
    Expression extent = model.extent[axis];
    if (extent.type == intType) extent = operation(Op::ToReal, realType, {}, extent);
    const Expression cells = operation(Op::Round, intType, {}, realOperation(Op::Divide, extent, grid.cell));
    return realOperation(
        Op::Divide, extent,
        operation(Op::ToReal, realType, {}, operation(Op::Max, intType, {}, cells, constant(1, intType))));
}

}  // namespace

// The value is worked out once, however often it is used.
Expression Scope::withValue(Expression value, const std::function<Expression(const Expression&)>& use) const {
    if (value.uniform && sizeOf(value) < 50) return use(value);
    const std::size_t local = checking->locals++;
    Expression body = use({ir::Local{local}, value.type, value.where});
    const Type type = body.type;
    const Location where = body.where;
    return {ir::Bind{local, std::move(value), std::move(body)}, type, where};
}

Expression Scope::derived(const syntax::Expression& written) const {
    const std::string& name = written.name.text;
    if (name == "path_length")
        return typing().fail(written.name.where, "'path_length' is the whole value of a grid, and takes two conditions",
                             "write: grid route = path_length(plan == exit, plan != wall)");
    const std::size_t arity = name == "rotate" || name == "cross" || name == "gradient" ? 2 : 1;
    if (written.operands.size() != arity) return typing().wrongCount(written.name, arity, written.operands.size());
    if (name == "rows") return rowsOfTable(written.operands[0]);
    if (name == "rank") return rank(std::nullopt, written.operands[0]);
    return name == "laplacian" || name == "gradient" ? ofGrid(written) : ofVectors(written);
}

std::optional<Expression> Scope::marksOfRoute(const syntax::Expression& written) const {
    const auto& [name, where] = written.name;
    const auto hides = [](const syntax::Function& own) { return own.name.text == "path_length"; };
    if (written.kind != syntax::Expression::Kind::Call || name != "path_length" || written.operands.size() != 2 ||
        std::ranges::any_of(checking->functions, hides))
        return std::nullopt;
    const auto mark = [&](const syntax::Expression& condition, std::int32_t then, Expression otherwise) {
        return Expression(ir::Conditional{checkAs(condition, boolType, "a condition of 'path_length'"),
                                          constant(then, intType), std::move(otherwise)},
                          intType, written.name.where);
    };
    Expression marks = mark(written.operands[0], Grid::goal,
                            mark(written.operands[1], Grid::passable, constant(Grid::blocked, intType)));
    bool draws = false;
    forEachNode(marks, [&](const Expression& node) {
        const auto* const inner = node.as<ir::Reduce>();
        draws = draws || node.is<ir::Draw>() ||
                (inner != nullptr && infoOf(inner->fold->reduction).gives == ReductionInfo::Gives::Member);
    });
    if (draws)
        typing().fail(where, "the conditions of 'path_length' cannot draw or choose",
                      "do that in a grid above it, and read that grid");
    return marks;
}

// Angles are in the plane of x and y.
Expression Scope::ofVectors(const syntax::Expression& written) const {
    const std::string& name = written.name.text;
    const Location where = written.name.where;
    std::vector<Expression> arguments = operands(written);
    arguments[0] = Typing::asPosition(std::move(arguments[0]));
    const Type vector = arguments[0].type;
    if (vector.is(Type::Kind::Unknown)) return {};
    if (!vector.is(Type::Kind::Vector) || vector.size < 2 || (name == "cross" && vector.size > 3))
        return typing().fail(where, fmt::format("'{}' takes a vector of {}, but this is {}", name,
                                                name == "cross" ? "2 or 3" : "2 or more", typing().describe(vector)));
    return withValue(std::move(arguments[0]), [&](const Expression& a) {
        const auto of = componentOf;
        if (name == "angle") return realOperation(Op::Atan2, of(a, 1), of(a, 0));
        Expression second = typing().convert(std::move(arguments[1]), name == "cross" ? vector : realType,
                                             fmt::format("the second argument of '{}'", name));
        return withValue(std::move(second), [&](const Expression& b) {
            if (name == "cross") {
                const auto along = [&](std::size_t i, std::size_t j) {
                    return determinant(of(a, i), of(b, j), of(a, j), of(b, i));
                };
                return vector.size == 2 ? along(0, 1) : vectorOf({along(1, 2), along(2, 0), along(0, 1)}, where);
            }
            const Expression turn =
                vectorOf({operation(Op::Cos, realType, where, b), operation(Op::Sin, realType, where, b)}, where);
            return withValue(turn, [&](const Expression& t) {
                const Expression back = operation(Op::Negate, realType, where, of(t, 1));
                std::vector turned = {determinant(of(a, 0), of(t, 0), of(a, 1), of(t, 1)),
                                      determinant(of(a, 1), of(t, 0), of(a, 0), back)};
                for (std::size_t axis = 2; axis < vector.size; ++axis) turned.push_back(of(a, axis));
                return vectorOf(std::move(turned), where);
            });
        });
    });
}

// Differences between the cells one side away. Past a wall a grid has the value of the nearest cell, so nothing flows.
Expression Scope::ofGrid(const syntax::Expression& written) const {
    const std::string& name = written.name.text;
    const Location where = written.name.where;
    const syntax::Expression& named = written.operands[0];
    const auto found =
        named.kind == syntax::Expression::Kind::Name ? findNamed(model().grids, named.name.text) : std::nullopt;
    if (!found || !model().grids[*found].type.isNumber())
        return typing().fail(named.name.where, fmt::format("'{}' takes the name of a grid of numbers", name),
                             found ? "" : suggestion(named.name.text, namesOf(model().grids)));
    if (name == "laplacian" ? place != Place::Cell : !readsState() || (onHost() && !inSearch))
        return typing().fail(
            where, fmt::format("'{}' cannot be used here", name),
            name == "laplacian" ? "it is for a grid's 'update'" : "agents, grids and 'create' can use it");
    const Grid& read = model().grids[*found];
    const Type vector = vectorType(model().dimensions());
    const auto at = [&](Expression point) {
        point.where = {};  // which tells a warning that this is no bare name
        return typing().convert({ir::Sample{*found, std::move(point)}, read.type, where}, realType, "");
    };
    Expression centre =
        name == "laplacian" ? origin(where).value() : checkAs(written.operands[1], vector, "a place on a grid");
    return withValue(std::move(centre), [&](const Expression& middle) {
        std::vector<Expression> parts;
        for (std::size_t axis = 0; axis < vector.size; ++axis) {
            const Expression side = sideOfCell(model(), read, axis);
            checking->spend(16 * sizeOf(side) * sizeof side, where);
            std::vector stride(vector.size, constant(0, realType));
            stride[axis] = side;
            const auto beside = [&](Op op) {
                return at(operation(op, vector, where, middle, vectorOf(stride, where)));
            };
            const auto rise = [&](Op op) { return realOperation(Op::Subtract, beside(op), at(middle)); };
            parts.push_back(name == "laplacian"
                                ? realOperation(Op::Divide, realOperation(Op::Add, rise(Op::Add), rise(Op::Subtract)),
                                                realOperation(Op::Multiply, side, side))
                                : realOperation(Op::Divide,
                                                realOperation(Op::Subtract, beside(Op::Add), beside(Op::Subtract)),
                                                realOperation(Op::Add, side, side)));
        }
        if (name == "gradient") return vectorOf(std::move(parts), where);
        Expression total = parts[0];
        for (std::size_t axis = 1; axis < parts.size(); ++axis)
            total = realOperation(Op::Add, std::move(total), parts[axis]);
        return total;
    });
}

Expression Scope::rank(std::optional<Expression> whose, const syntax::Expression& rule) const {
    const Location where = rule.name.where;
    if (whose && whose->type.is(Type::Kind::Unknown)) return {};
    if (whose ? !whose->type.is(Type::Kind::Agent) : !subject)
        return typing().fail(where, "only an agent has the ranks of rules",
                             "name one, as in: count Fox f where f.rank(hunt) == 0");
    const std::size_t type = whose ? whose->type.of : *subject;
    const std::vector<std::string> names = ruleNamesOf(checking->agents[type]);
    const auto found = std::ranges::find(names, rule.name.text);
    if (found == names.end() || rule.kind != syntax::Expression::Kind::Name)
        return typing().fail(where, fmt::format("'rank' takes the name of a rule of {}", model().agents[type].name),
                             suggestion(rule.name.text, names));
    const auto number = static_cast<std::size_t>(found - names.begin());
    const std::optional<std::size_t>& first = model().agents[type].firstRank;
    if (!first) return {ir::TypeRank{type, number}, intType, where};
    if (!whose) return {ir::Field{*first + number}, intType, where};
    return {ir::Member{std::move(*whose), *first + number}, intType, where};
}

}  // namespace warren
