// The part of Printer that prints what an agent does.
#include <utility>

#include "codegen/printer.h"

namespace warren {

// The entries of an array share a variable for each component.
Code Printer::variablesOf(const Subject& subject, std::size_t field, std::string entry) const {
    const AgentType& agent = model_.agents[subject.type];
    const std::optional<std::size_t>& array = agent.fields[field].array;
    const std::size_t first = array ? agent.arrays[*array].first : field;
    if (array) entry = fmt::format("[{}]", entry.empty() ? std::to_string(field - first) : entry);
    Code names;
    for (std::size_t i = 0; i < agent.fields[field].type.size; ++i)
        names.push_back(fmt::format("{}{}_{}{}", subject.variables, first, i, array ? entry : ""));
    return names;
}

// Of an array, only the first.
void Printer::forEachField(const std::function<void(std::size_t field, const Array* array)>& visit) const {
    const AgentType& agent = model_.agents[subject_.type];
    for (std::size_t field = 0; field < agent.fields.size();) {
        const Array* const array = agent.fields[field].array ? &agent.arrays[*agent.fields[field].array] : nullptr;
        visit(field, array);
        field += array != nullptr ? array->capacity : 1;
    }
}

void Printer::loadFields() {
    forEachField([&](std::size_t field, const Array* array) {
        const std::string capacity = std::to_string(array != nullptr ? array->capacity : 1);
        for (const std::string& name : variablesOf(subject_, field, capacity))
            out_.line("{} {};", typeName(model_.agents[subject_.type].fields[field].type), name);
        const auto load = [&](const std::string& entry) {
            const Code values = readEntry(subject_.type, field, "me->row", entry),
                       names = variablesOf(subject_, field, entry);
            for (std::size_t i = 0; i < names.size(); ++i) out_.line("{} = {};", names[i], values[i]);
        };
        array != nullptr ? forEachEntry(capacity, load) : load("0");
    });
}

// A child starts where its parent started the step.
void Printer::initialise(const Block& block) {
    const AgentType& agent = model_.agents[subject_.type];
    forEachField([&](std::size_t field, const Array* array) {
        const Expression& initial = agent.fields[field].initial;
        const std::string capacity = std::to_string(array != nullptr ? array->capacity : 1);
        for (const std::string& name : variablesOf(subject_, field, capacity))
            out_.line("{} {};", typeName(initial.type), name);
        const std::string outer = std::exchange(part_, "." + agent.nameOf(field));
        const bool inherited = field == 0 && !parent_.variables.empty();
        if (array == nullptr) {
            setField(field, {}, inherited ? readField(seer_, 0, "me->row") : print(initial), initial.where, inherited);
        } else {
            const std::string length = print(array->length)[0];
            forEachEntry(capacity, [&](const std::string& entry) {
                const auto side = [&](bool isUsed) { return print(isUsed ? array->initial : initial); };
                setField(field, {}, printChoice(fmt::format("{} < {}", entry, length), initial.type, side),
                         array->initial.where, false, entry);
            });
        }
        part_ = outer;
    });
    print(block);
}

void Printer::storeFields(const std::string& row) {
    const std::size_t ids = kernels_.layout.firstColumn[subject_.type];
    out_.line("W_NEXT(u64, {})[{}] = {};", ids, row, subject_.id);
    forEachField([&](std::size_t number, const Array* array) {
        const Field& field = model_.agents[subject_.type].fields[number];
        const auto store = [&](const std::string& entry) {
            for (std::size_t i = 0; std::string value : variablesOf(subject_, number, entry)) {
                // At the start, rows are ids.
                if (field.type.is(Type::Kind::Agent))
                    value = starting_ ? fmt::format("(u64)({} + 1)", value) : "(u64)" + bitsToStore(value, field.type);
                out_.line("W_NEXT({}, {} + {} * {})[{}] = {};", storedName(field.type), ids + field.column + i++,
                          field.type.size, entry, row, value);
            }
        };
        array != nullptr ? forEachEntry(std::to_string(array->capacity), store) : store("0");
    });
}

// `name` already holds the value.
void Printer::confineCoordinate(const std::string& name, const std::string& value, std::size_t axis, bool fitsLattice,
                                Location where) {
    out_.open("if (!isInside({}, env->reals[{}], {}))", value, axis, fitsLattice);
    faultUnlessFinite(value, where);
    out_.line("{} = W_CONFINE({}, {});", name, value, axis);
    if (model_.lattice) faultIf(fmt::format("realAbs({}) >= W_REAL(0x1p24)", name), where, tooFarOut, nullptr);
    out_.close();
}

void Printer::setField(std::size_t field, std::optional<std::size_t> component, const Code& value, Location where,
                       bool fitsLattice, const std::string& entry) {
    const Type type = model_.agents[subject_.type].fields[field].type;
    const Code names = variablesOf(subject_, field, entry);
    Code held;  // in `pos = (pos.y, pos.x)`, the first assignment must not change the second value
    for (const std::string& part : value) held.push_back(out_.bind(typeName(type), part));
    for (std::size_t i = 0; i < held.size(); ++i) {
        const std::size_t axis = component.value_or(i);
        out_.line("{} = {};", names[axis], held[i]);
        if (field == 0)
            confineCoordinate(names[axis], held[i], axis, fitsLattice, where);
        else if (type.holdsReals())
            faultUnlessFinite(held[i], where);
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
    const std::string entry = node.entry ? fmt::format("[{}]", print(*node.entry)[0]) : "";
    for (std::size_t i = 0; i < value.size(); ++i) {
        if (node.value.type.holdsReals()) faultUnlessFinite(value[i], where);
        out_.line("{}{} = {};", locals_.at(node.local)[node.component.value_or(i)], entry, value[i]);
    }
}

// Entry 0 is what an index out of range reads, so it has a value even in an array of none.
void Printer::printNode(const ir::LetArray& node, Location where) {
    const Type type = node.value.type;
    const Code names = declareLocal(node.local, type);
    for (const std::string& name : names)
        out_.line("{0} {1}[{2}]; {1}[0] = {3};", typeName(type), name, node.capacity,
                  type.is(Type::Kind::Agent) ? -1 : 0);
    forEachEntry(print(node.length)[0], [&](const std::string& entry) {
        const Code value = print(node.value);
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (type.holdsReals()) faultUnlessFinite(value[i], where);
            out_.line("{}[{}] = {};", names[i], entry, value[i]);
        }
    });
}

void Printer::printNode(const ir::SetField& node, Location where) {
    part_ = "." + model_.agents[subject_.type].nameOf(node.field);
    const Code value = print(node.value);
    setField(node.field, node.component, value, where, false, node.entry ? print(*node.entry)[0] : "");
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
    const std::string id = out_.bind("u64", fmt::format("childId(W_STEP_KEY, {}, {})", node.site, key_));
    const std::string key = std::exchange(key_, id);
    parent_ = std::exchange(subject_, {type, id, "child"});
    initialise(node.body);
    const std::string row = out_.bind("int", fmt::format("W_COUNT({0}) + nextBirth(env, {0})", type));
    if (anyHas(model_, phase_, Effect::GrowsInLoop))
        out_.line("if ({} >= env->integers[{}]) fault = {}; else", row, BufferLayout::room(type), outOfRoom);
    out_.open("");
    storeFields(row);
    out_.line("env->fates[W_BASE({}) + {}] = slot;", type, row);
    out_.close();
    subject_ = std::exchange(parent_, {});
    key_ = key;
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
