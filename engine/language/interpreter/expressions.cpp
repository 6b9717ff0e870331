// The part of Interpreter that reads values.
#include <fmt/format.h>

#include <utility>

#include "language/interpreter/interpreter.h"

namespace warren {

Interpreter::Interpreter(const Environment& environment, const StateView& view, std::size_t type, std::size_t row)
    : Interpreter(environment, view) {
    seer_ = {type, row, view.idOf(type, row)};
    context_ = {.drawKey = seer_.id, .owner = view.model.agents[type].name};
}

void Interpreter::fail(Location where, std::string_view problem) const {
    throw Fault{where, problem, fmt::format("{}{}{}", context_.owner, context_.joint, context_.part)};
}

Value Interpreter::finite(const Value& value, Location where) const {
    if (!isFinite(value)) fail(where, notFinite);
    return value;
}

Value Interpreter::narrowed(Value value, Type type) const {
    for (double& x : value) x = type.holdsReals() ? numbers_.real(x) : numbers_.integer(x);
    return value;
}

// A formula is worked out as a global is, wherever it stands, and only then becomes an agent's kind of number.
Value Interpreter::evaluate(const Expression& e) {
    if (!e.uniform || numbers_.areGlobal())
        return std::visit([&](const auto& node) { return valueOf(node, e); }, e.node);
    const Numbers own = std::exchange(numbers_, {});
    const Value value = evaluate(e);
    numbers_ = own;
    return narrowed(value, e.type);
}

Value Interpreter::evaluateGlobal(const Expression& e, std::string_view name) {
    context_.owner = name;
    const Value value = finite(evaluate(e), e.where);
    if (e.type != intType) return value;
    if (std::abs(value[0]) > largestGlobalInteger) fail(e.where, "a whole number past 2^62");
    return scalar(value[0] + 0);  // turns -0 into 0
}

// For an operand that can be a global whole number of any size.
Value Interpreter::evaluateWide(const Expression& e) {
    const auto* const global = e.as<ir::Global>();
    if (global == nullptr || e.type.holdsReals() || numbers_.areGlobal()) return evaluate(e);
    return scalar(wholeOrZero(environment_.globals[global->global][0]));
}

std::size_t Interpreter::readable(const Value& agent, std::size_t type, Location where) const {
    if (agent[0] == nobody) fail(where, ofNobody);
    if (agent[0] >= static_cast<double>(view_->count(type))) fail(where, notYetMade);
    return static_cast<std::size_t>(agent[0]);
}

std::optional<std::size_t> Interpreter::cellAt(std::size_t grid, const Expression& place) {
    return view_->cellAt(grid, finite(evaluate(place), place.where));
}

Value Interpreter::valueOf(const ir::Constant& node, const Expression& /*e*/) { return scalar(node.value); }

Value Interpreter::valueOf(const ir::Parameter& node, const Expression& /*e*/) {
    return scalar(environment_.parameters[node.parameter]);
}

Value Interpreter::valueOf(const ir::Global& node, const Expression& e) {
    if (numbers_.areGlobal() || e.type.holdsReals()) return narrowed(environment_.globals[node.global], e.type);
    const double whole = wholeOrZero(environment_.globals[node.global][0]);
    if (numbers_.integer(whole) != whole) fail(e.where, tooWideForAgent);
    return scalar(whole);
}

Value Interpreter::valueOf(const ir::Aggregate& node, const Expression& /*e*/) {
    return scalar(environment_.measure(node.aggregate));
}

Value Interpreter::valueOf(const ir::Step& /*node*/, const Expression& /*e*/) { return scalar(environment_.step); }

Value Interpreter::valueOf(const ir::Nobody& /*node*/, const Expression& /*e*/) { return scalar(nobody); }

Value Interpreter::valueOf(const ir::TableEntry& node, const Expression& e) {
    std::size_t entry = 0;
    for (std::size_t axis = 0; axis < node.indices.size(); ++axis) {
        const std::uint32_t size = axis == 0 ? node.rows : node.columns;
        const double index = evaluate(node.indices[axis])[0];
        if (!(index >= 0 && index < size)) fail(e.where, outsideTable);
        entry = entry * size + static_cast<std::size_t>(index);
    }
    return narrowed(scalar(environment_.parameters[node.first + entry]), e.type);
}

Value Interpreter::valueOf(const ir::Datum& node, const Expression& e) {
    const std::vector<double>& values = node.column->values;
    const double row = evaluate(*node.row)[0];
    if (!(row >= 0 && row < static_cast<double>(values.size()))) fail(e.where, node.column->pastTheEnd);
    return narrowed(scalar(values[static_cast<std::size_t>(row)]), e.type);
}

Value Interpreter::valueOf(const ir::SeenLink& /*node*/, const Expression& /*e*/) {
    return scalar(static_cast<double>(context_.seenLink));
}

Value Interpreter::valueOf(const ir::LinkEnd& node, const Expression& /*e*/) {
    return scalar(linkEnds[2 * static_cast<std::size_t>(index_) + node.end]);
}

Value Interpreter::valueOf(const ir::Self& /*node*/, const Expression& /*e*/) {
    return scalar(static_cast<double>(seer_.row));
}

Value Interpreter::valueOf(const ir::Field& node, const Expression& /*e*/) {
    return context_.subject != nullptr ? context_.subject->fields[node.field]
                                       : view_->field(seer_.type, seer_.row, node.field);
}

Value Interpreter::valueOf(const ir::ParentField& node, const Expression& /*e*/) {
    return context_.parent->fields[node.field];
}

Value Interpreter::valueOf(const ir::See& node, const Expression& /*e*/) { return see(node.see); }

Value Interpreter::valueOf(const ir::Local& node, const Expression& /*e*/) { return locals_.at(node.local); }

Value Interpreter::valueOf(const ir::Index& /*node*/, const Expression& /*e*/) { return scalar(index_); }

Value Interpreter::valueOf(const ir::Seen& /*node*/, const Expression& /*e*/) { return context_.seen; }

Value Interpreter::valueOf(const ir::CellValue& /*node*/, const Expression& /*e*/) { return scalar(cellValue_); }

Value Interpreter::valueOf(const ir::CellCentre& /*node*/, const Expression& /*e*/) {
    return view_->centreOf(context_.grid, context_.cell);
}

Value Interpreter::valueOf(const ir::IsSomebody& node, const Expression& /*e*/) {
    return truthOf(evaluate(*node.agent)[0] != (node.agent->type.is(Type::Kind::Cell) ? noCell : nobody));
}

Value Interpreter::valueOf(const ir::Member& node, const Expression& e) {
    const std::size_t type = node.agent->type.of;
    return view_->field(type, readable(evaluate(*node.agent), type, e.where), node.field);
}

Value Interpreter::valueOf(const ir::Relative& node, const Expression& e) {
    const std::size_t type = node.agent->type.of, dimensions = view_->model.dimensions();
    const Value offset = view_->offset(origin(), view_->field(type, readable(evaluate(*node.agent), type, e.where), 0));
    return match(
        node.relation, [&](Case<ir::Relation::Offset>) { return offset; },
        [&](Case<ir::Relation::Distance>) { return scalar(numbers_.length(offset, dimensions)); },
        [&](Case<ir::Relation::Direction>) { return numbers_.unit(offset, dimensions); });
}

Value Interpreter::valueOf(const ir::AgentById& node, const Expression& e) {
    const double id = evaluate(*node.id)[0];
    return scalar(id < 0 ? nobody : view_->find(e.type.of, static_cast<std::uint64_t>(id)));
}

Value Interpreter::valueOf(const ir::Sample& node, const Expression& /*e*/) {
    const std::optional<std::size_t> cell = cellAt(node.grid, *node.place);
    return scalar(cell ? view_->valueOf(node.grid, *cell) : 0);
}

Value Interpreter::valueOf(const ir::MakeVector& node, const Expression& /*e*/) {
    Value vector{};
    for (std::size_t axis = 0; axis < node.components.size(); ++axis) vector[axis] = evaluate(node.components[axis])[0];
    return vector;
}

Value Interpreter::valueOf(const ir::Component& node, const Expression& /*e*/) {
    return scalar(evaluate(*node.vector)[node.axis]);
}

Value Interpreter::valueOf(const ir::Logical& node, const Expression& /*e*/) {
    return truthOf(node.isAnd ? holds(*node.left) && holds(*node.right) : holds(*node.left) || holds(*node.right));
}

Value Interpreter::valueOf(const ir::Conditional& node, const Expression& /*e*/) {
    return evaluate(holds(*node.condition) ? *node.then : *node.otherwise);
}

Value Interpreter::valueOf(const ir::Bind& node, const Expression& /*e*/) {
    locals_[node.local] = evaluate(*node.value);
    return evaluate(*node.body);
}

Value Interpreter::valueOf(const ir::TypeRank& node, const Expression& /*e*/) {
    return scalar(static_cast<double>(view_->inputs.ranks[node.type][node.rule]));
}

Value Interpreter::valueOf(const ir::CellPosition& node, const Expression& e) {
    const Value cell = evaluate(*node.cell);
    if (cell[0] == noCell) fail(e.where, ofNobody);
    return cell;
}

Value Interpreter::valueOf(const ir::Element& node, const Expression& e) {
    const auto entry = static_cast<std::size_t>(evaluate(*node.index)[0]);
    const Expression& first = *node.first;
    if (const auto* const own = first.as<ir::Field>()) return valueOf(ir::Field{own->field + entry}, e);
    if (const auto* const parents = first.as<ir::ParentField>())
        return valueOf(ir::ParentField{parents->field + entry}, e);
    if (const auto* const local = first.as<ir::Local>()) return valueOf(ir::Local{local->local + entry}, e);
    if (const auto* const global = first.as<ir::Global>()) return valueOf(ir::Global{global->global + entry}, e);
    const auto& [agent, field] = std::get<ir::Member>(first.node);
    return view_->field(agent->type.of, readable(evaluate(*agent), agent->type.of, e.where), field + entry);
}

}  // namespace warren
