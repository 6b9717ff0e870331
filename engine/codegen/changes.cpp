// The part of Printer that prints what agents do to cells and to each other. In place, only one agent acts at a time,
// so a cell is changed at once, and another agent at the end of the turn.
#include "codegen/printer.h"

namespace warren {

std::string Printer::bitsToStore(const std::string& value, Type type) const {
    if (type.is(Type::Kind::Agent))
        return fmt::format("({0} < 0 ? 0 : (i64)(W_STATE(u64, {1})[{0}] + 1))", value,
                           kernels_.layout.firstColumn[type.of]);
    return fmt::format("{}({})", type.holdsReals() ? "bitsOf" : "(int)", value);
}

// Where in `links` the head of a list of changes is, and where the sums for a field start.
std::string Printer::inboxOf(std::size_t population, const std::string& row) {
    return fmt::format("(env->integers[{}] + {})", BufferLayout::changes(population), row);
}

std::string Printer::sumsOf(std::size_t type, std::size_t field) const {
    return fmt::format("env->integers[{}]", kernels_.layout.sums.at({type, field}));
}

std::string Printer::ticketOf(bool adds, std::string_view id) const {
    if (adds) return "0";
    return fmt::format("contestTicket(W_STEP_KEY + {}, env->integers[{}] != 0, {}, {}, 0)", phase_,
                       BufferLayout::ordered, seer_, id);
}

void Printer::printChange(std::size_t population, const std::string& row, const std::string& column, bool adds,
                          const std::string& bits) {
    out_.line("if (!addChange(env, {0}, W_BASE({2}) + {1}, {3}, {4}, {5}, {6})) fault = {7};", inboxOf(population, row),
              row, population, column, adds, bits, ticketOf(adds, "me->id"), outOfRoom);
}

void Printer::printNode(const ir::Deposit& node, Location where) {
    const Type type = node.amount.type;
    const std::string amount = out_.bind(typeName(type), print(node.amount)[0]);
    if (type == realType) faultUnlessFinite(amount, where);
    const std::string cell = printCellAt(node.grid, node.place);
    out_.open("if ({} >= 0 && W_IN_PLACE)", cell);
    const std::string stored = fmt::format("W_LIVE({})[{}]", gridColumn(node.grid), cell);
    out_.line("{} = {};", stored,
              fmt::format(fmt::runtime(type == realType ? "{} + {}" : "intAdd({}, {})"), stored, amount));
    out_.close();
    out_.open("if ({} >= 0 && !W_IN_PLACE)", cell);
    // Outside loops, each agent has entries of its own.
    const std::string entry =
        out_.bind("int", turnsOfLoops_.empty() ? fmt::format("(deposit += {0}) - {0}", depositSize)
                                               : fmt::format("takeFromPool(env, {})", depositSize));
    out_.line("if ({0} < 0) fault = {1}; else addEntry(env, env->integers[{2}] + {3}, {0}, {4});", entry, outOfRoom,
              kernels_.layout.grid[node.grid], cell, bitsToStore(amount, type));
    out_.close();
}

void Printer::printNode(const ir::SetCell& node, Location where) {
    const std::string value = out_.bind(typeName(node.value.type), print(node.value)[0]);
    if (node.value.type == realType) faultUnlessFinite(value, where);
    const std::string cell = printCellAt(node.grid, node.place);
    out_.line("if ({0} >= 0 && W_IN_PLACE) W_LIVE({1})[{0}] = {2};", cell, gridColumn(node.grid), value);
    out_.open("if ({} >= 0 && !W_IN_PLACE)", cell);
    printChange(model_.agents.size() + node.grid, cell, "0", false, bitsToStore(value, node.value.type));
    out_.close();
}

void Printer::printNode(const ir::ChangeOther& node, Location where) {
    const std::string row = out_.bind("int", print(node.agent)[0]);
    const Field& field = model_.agents[node.agent.type.of].fields[node.field];
    out_.open("if ({} >= 0)", row);
    const Code value = print(node.value);
    const std::string entry = node.entry ? print(*node.entry)[0] : "0";
    if (model_.agents[node.agent.type.of].summedFields.contains(node.field))
        out_.line("if (!W_IN_PLACE) addToLink(env, {} + {}, {}); else", sumsOf(node.agent.type.of, node.field), row,
                  value[0]);
    out_.open("");
    for (std::size_t i = 0; i < value.size(); ++i) {
        if (field.type.holdsReals()) faultUnlessFinite(value[i], where);
        printChange(node.agent.type.of, row,
                    fmt::format("{} + {} * {}", field.column + node.component.value_or(i), field.type.size, entry),
                    node.adds, bitsToStore(value[i], node.value.type));
    }
    out_.close();
    out_.close();
}

void Printer::printReceive(std::size_t type) {
    const AgentType& agent = model_.agents[type];
    enter(type, {type});

    out_.line("const int head = {}, first = env->links[head];", inboxOf(type, "row"));
    out_.line("if (first < 0) return fault;");
    out_.line("env->links[head] = -1;");
    out_.line("if (env->fates[W_BASE({}) + row] < 0) return fault;", type);
    for (const auto& [number, where] : agent.changedFields) {
        const Field& field = agent.fields[number];
        const Type held = field.type;
        part_ = "." + agent.nameOf(number);
        out_.open("for (int entry = 0; entry < {}; ++entry)", field.array ? agent.arrays[*field.array].capacity : 1);
        for (std::size_t axis = 0; axis < held.size; ++axis) {
            const std::string column = fmt::format("{} + {} * entry", field.column + axis, held.size);
            const std::string stored =
                fmt::format("W_NEXT({}, {} + {})[row]", storedName(held), kernels_.layout.firstColumn[type], column);
            const std::string value =
                out_.bind(storedName(held), fmt::format("{}(env, first, {}, {})",
                                                        held.holdsReals()            ? "afterRealChanges"
                                                        : held.is(Type::Kind::Agent) ? "(u64)afterAssignments"
                                                                                     : "afterIntChanges",
                                                        column, stored));
            out_.line("{} = {};", stored, value);
            if (number == 0)
                confineCoordinate(stored, value, axis, false, where);
            else if (held.holdsReals())
                faultUnlessFinite(value, where);
        }
        out_.close();
    }
}

}  // namespace warren
