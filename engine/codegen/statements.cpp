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
void Printer::bear(const Block& block) {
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
    const std::size_t ids = kernels_.places.firstColumn[subject_.type];
    const std::vector<Field>& fields = model_.agents[subject_.type].fields;
    out_.line("W_NEXT(u64, {})[{}] = {};", ids, row, subject_.id);
    for (std::size_t field = 0; field < fields.size(); ++field) {
        const Code names = variablesOf(subject_, field);
        if (const Type type = fields[field].type; type.is(Type::Kind::Agent)) {
            // At the start, rows are ids.
            out_.line("W_NEXT(u64, {})[{}] = {} < 0 ? 0 : {} + 1;", ids + fields[field].column, row, names[0],
                      starting_ ? "(u64)" + names[0]
                                : fmt::format("W_STATE(u64, {})[{}]", kernels_.places.firstColumn[type.of], names[0]));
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
            faultIf(fmt::format("realAbs({}) >= W_REAL(0x1p24)", names[axis]), where,
                    "a position 16777216 cells or more from the origin", nullptr);
        out_.close();
    }
}

void Printer::print(std::span<const Statement> block) {
    for (const Statement& statement : block) print(statement);
}

void Printer::print(const Statement& statement) {
    using Kind = Statement::Kind;
    const std::string outer = part_;
    switch (statement.kind) {
    case Kind::Let:
    case Kind::SetLocal: {
        const std::string_view type = typeName(statement.value.type);
        Code value = print(statement.value);
        for (std::string& part : value) part = out_.bind(type, part);
        for (std::size_t i = 0; i < value.size(); ++i) {
            if (statement.value.type.holdsReals()) faultUnlessFinite(value[i], statement.where);
            out_.line("{} local{}_{} = {};", statement.kind == Kind::Let ? type : "", statement.index,
                      statement.component.value_or(i), value[i]);
        }
        break;
    }
    case Kind::SetField:
        part_ = "." + model_.agents[subject_.type].fields[statement.index].name;
        setField(statement.index, statement.component, print(statement.value), statement.where);
        break;
    case Kind::If:
        out_.open("if ({})", print(statement.value)[0]);
        print(statement.body);
        if (!statement.otherwise.empty()) out_.otherwise();
        print(statement.otherwise);
        out_.close();
        break;
    case Kind::Spawn: printSpawn(statement); break;
    case Kind::Deposit: printDeposit(statement); break;
    case Kind::SetGlobal:
    case Kind::Create: break;  // events run on the host
    case Kind::Die: out_.line("alive = false;"); break;
    case Kind::StepTowards:
    case Kind::StepAway:
    case Kind::StepRandomly:
        part_ = ".pos";
        printStep(statement);
        break;
    }
    part_ = outer;
}

void Printer::printSpawn(const Statement& statement) {
    const std::size_t type = statement.index;
    out_.open("");
    const std::string id = out_.bind("u64", fmt::format("childId(W_STEP_KEY, {}, me->id)", statement.site));
    parent_ = std::exchange(subject_, {type, id, "child"});
    bear(statement.body);
    const std::string row = out_.bind("int", fmt::format("W_COUNT({0}) + nextBirth(env, {0})", type));
    storeFields(row);
    out_.line("env->fates[W_BASE({}) + {}] = slot;", type, row);
    subject_ = std::exchange(parent_, {});
    out_.close();
}

// The line runs from where the agent is now to where the other started the step. With nobody found, it stays.
void Printer::printStep(const Statement& statement) {
    const Code position = variablesOf(subject_, 0);
    const bool aimed = statement.kind != Statement::Kind::StepRandomly;
    const bool atAgent = aimed && statement.value.type.is(Type::Kind::Agent);
    Code goal = aimed ? print(statement.value) : Code{};
    out_.open("if ({})", atAgent ? goal[0] + " >= 0" : "true");
    out_.line("real stride[4];");
    if (aimed) {
        if (atAgent)
            goal = readField(statement.value.type.of, 0, readableRow(statement.value, goal[0], statement.where));
        const Code offset = offsetBetween(position, goal);
        const std::string squared = dot(offset, offset);
        faultIf(fmt::format("!isFinite({})", squared), statement.where, "a distance that is not a finite number",
                nullptr);
        out_.open("if ({} > 0)", squared);
        for (std::size_t axis = 0; axis < offset.size(); ++axis)
            out_.line("stride[{}] = {}stepAlong({}, {});", axis, statement.kind == Statement::Kind::StepAway ? "-" : "",
                      offset[axis], squared);
        out_.otherwise();
    }
    out_.line("drawStep({}, stride);", draw(statement.site));
    if (aimed) out_.close();
    Code moved;
    for (std::size_t axis = 0; axis < position.size(); ++axis)
        moved.push_back(fmt::format("{} + stride[{}]", position[axis], axis));
    setField(0, {}, moved, statement.where, true);
    out_.close();
}

}  // namespace warren
