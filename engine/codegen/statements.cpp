// The part of Printer that prints what an agent does.
#include <utility>

#include "codegen/printer.h"

namespace warren {

Code Printer::variablesOf(const Subject& subject, std::size_t field) const {
    Code names;
    for (std::size_t i = 0; i < model_.agents[subject.type].fields[field].type.size; ++i)
        names.push_back(fmt::format("{}{}_{}", subject.variables, field, i));
    return names;
}

void Printer::loadFields() {
    const std::vector<Field>& fields = model_.agents[subject_.type].fields;
    for (std::size_t field = 0; field < fields.size(); ++field) {
        const Code values = readField(subject_.type, field, "me->row");
        const Code names = variablesOf(subject_, field);
        for (std::size_t i = 0; i < names.size(); ++i)
            out_.line("{} {} = {};", typeName(fields[field].type), names[i], values[i]);
    }
}

// A child starts where its parent started the step.
void Printer::initialise(const Block& block) {
    const std::vector<Field>& fields = model_.agents[subject_.type].fields;
    for (std::size_t field = 0; field < fields.size(); ++field) {
        for (const std::string& name : variablesOf(subject_, field))
            out_.line("{} {};", typeName(fields[field].type), name);
        const std::string outer = std::exchange(part_, "." + fields[field].name);
        const bool inherited = field == 0 && !parent_.variables.empty();
        setField(field, {}, inherited ? readField(seer_, 0, "me->row") : print(fields[field].initial),
                 fields[field].initial.where, inherited);
        part_ = outer;
    }
    print(block);
}

void Printer::storeFields(const std::string& row) {
    const std::size_t ids = kernels_.layout.firstColumn[subject_.type];
    const std::vector<Field>& fields = model_.agents[subject_.type].fields;
    out_.line("W_NEXT(u64, {})[{}] = {};", ids, row, subject_.id);
    for (std::size_t field = 0; field < fields.size(); ++field) {
        const Code names = variablesOf(subject_, field);
        if (const Type type = fields[field].type; type.is(Type::Kind::Agent)) {
            // At the start, rows are ids.
            out_.line("W_NEXT(u64, {})[{}] = {} < 0 ? 0 : {} + 1;", ids + fields[field].column, row, names[0],
                      starting_ ? "(u64)" + names[0]
                                : fmt::format("W_STATE(u64, {})[{}]", kernels_.layout.firstColumn[type.of], names[0]));
            continue;
        }
        for (std::size_t i = 0; i < names.size(); ++i)
            out_.line("W_NEXT({}, {})[{}] = {};", fields[field].type.holdsReals() ? "real" : "int",
                      ids + fields[field].column + i, row, names[i]);
    }
}

void Printer::setField(std::size_t field, std::optional<std::size_t> component, const Code& value, Location where,
                       bool fitsLattice) {
    const Type type = model_.agents[subject_.type].fields[field].type;
    const Code names = variablesOf(subject_, field);
    Code held;  // in `pos = (pos.y, pos.x)`, the first assignment must not change the second value
    for (const std::string& part : value) held.push_back(out_.bind(typeName(type), part));
    for (std::size_t i = 0; i < held.size(); ++i) {
        const std::size_t axis = component.value_or(i);
        out_.line("{} = {};", names[axis], held[i]);
        if (field == 0) out_.open("if (!isInside({}, env->reals[{}], {}))", held[i], axis, fitsLattice);
        if (type.holdsReals()) faultUnlessFinite(held[i], where);
        if (field != 0) continue;
        out_.line("{} = W_CONFINE({}, {});", names[axis], held[i], axis);
        if (model_.lattice)
            faultIf(fmt::format("realAbs({}) >= W_REAL(0x1p24)", names[axis]), where, tooFarOut, nullptr);
        out_.close();
    }
}

void Printer::print(std::span<const Statement> block) {
    for (const Statement& statement : block) print(statement);
}

void Printer::print(const Statement& statement) {
    const std::string outer = part_;
    std::visit([&](const auto& node) { printNode(node, statement.where); }, statement.node);
    part_ = outer;
}

const Code& Printer::declareLocal(std::size_t local, Type type) {
    Code& names = locals_[local] = {};
    for (std::size_t i = 0; i < type.size; ++i) names.push_back(fmt::format("local{}_{}", local, i));
    return names;
}

void Printer::printNode(const ir::Let& node, Location where) {
    const Code value = print(node.value);
    const Code& names = declareLocal(node.local, node.value.type);
    for (std::size_t i = 0; i < value.size(); ++i) {
        out_.line("{} {} = {};", typeName(node.value.type), names[i], value[i]);
        if (node.value.type.holdsReals()) faultUnlessFinite(names[i], where);
    }
}

void Printer::printNode(const ir::SetLocal& node, Location where) {
    Code value = print(node.value);
    for (std::string& part : value) part = out_.bind(typeName(node.value.type), part);
    for (std::size_t i = 0; i < value.size(); ++i) {
        if (node.value.type.holdsReals()) faultUnlessFinite(value[i], where);
        out_.line("{} = {};", locals_.at(node.local)[node.component.value_or(i)], value[i]);
    }
}

void Printer::printNode(const ir::SetField& node, Location where) {
    part_ = "." + model_.agents[subject_.type].fields[node.field].name;
    setField(node.field, node.component, print(node.value), where);
}

void Printer::printNode(const ir::If& node, Location /*where*/) {
    out_.open("if ({})", print(node.condition)[0]);
    print(node.then);
    if (!node.otherwise.empty()) out_.otherwise();
    print(node.otherwise);
    out_.close();
}

void Printer::printNode(const ir::Die& /*node*/, Location /*where*/) { out_.line("alive = false;"); }

void Printer::printNode(AnyOf<ir::SetGlobal, ir::Create> /*node*/, Location /*where*/) {
    throw std::logic_error("events are interpreted");
}

void Printer::printNode(const ir::Spawn& node, Location /*where*/) {
    const std::size_t type = node.type;
    out_.open("");
    const std::string id = out_.bind("u64", fmt::format("childId(W_STEP_KEY, {}, {})", node.site, subject_.id));
    parent_ = std::exchange(subject_, {type, id, "child"});
    initialise(node.body);
    const std::string row = out_.bind("int", fmt::format("W_COUNT({0}) + nextBirth(env, {0})", type));
    storeFields(row);
    out_.line("env->fates[W_BASE({}) + {}] = slot;", type, row);
    subject_ = std::exchange(parent_, {});
    out_.close();
}

// The line runs from where the agent is now to where the other started the step. With nobody found, it stays.
void Printer::printNode(const ir::Move& node, Location where) {
    part_ = ".pos";
    const Code position = variablesOf(subject_, 0);
    const bool aimed = node.goal.has_value();
    const bool atAgent = aimed && node.goal->type.is(Type::Kind::Agent);
    Code goal = aimed ? print(*node.goal) : Code{};
    out_.open("if ({})", atAgent ? goal[0] + " >= 0" : "true");
    out_.line("real stride[4];");
    if (aimed) {
        if (atAgent) goal = readField(node.goal->type.of, 0, readableRow(*node.goal, goal[0], where));
        const Code offset = offsetBetween(position, goal);
        const std::string squared = dot(offset, offset);
        faultIf(fmt::format("!isFinite({})", squared), where, distanceNotFinite, nullptr);
        out_.open("if ({} > 0)", squared);
        for (std::size_t axis = 0; axis < offset.size(); ++axis)
            out_.line("stride[{}] = {}stepAlong({}, {});", axis, node.away ? "-" : "", offset[axis], squared);
        out_.otherwise();
    }
    out_.line("drawStep({}, stride);", draw(node.site));
    if (aimed) out_.close();
    Code moved;
    for (std::size_t axis = 0; axis < position.size(); ++axis)
        moved.push_back(fmt::format("{} + stride[{}]", position[axis], axis));
    setField(0, {}, moved, where, true);
    out_.close();
}

}  // namespace warren
