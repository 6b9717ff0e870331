// The part of LanePrinter that prints what lanes do to cells and to other agents. That is first only noted, as the pass
// may be run again, or a lane alone. It builds on preludes/cpu_lane_changes.inc.
#include "codegen/lane_printer.h"

namespace warren {

// `row` is that of a cell or an agent.
void LanePrinter::note(const std::string& row, const std::string& value, Type type, Noted making) {
    if (type == realType) faultUnlessFinite(value, {});
    out_.line("deposits[{}].note(lane, {} ? {} : -1, ({}){});", noted_.size(), guard_, row, value,
              type == boolType ? " & 1" : "");
    noted_.push_back(std::move(making));
}

LanePrinter::Noted LanePrinter::listedChange(std::size_t population, std::size_t column, bool adds) const {
    return {"changeNoted", fmt::format("{}, W_BASE({}), {}, {}, [&](u64 id) {{ return {}; }}", inboxOf(population, "0"),
                                       population, column, adds, ticketOf(adds, "id"))};
}

void LanePrinter::printLaneChange(const ir::Deposit& node) {
    const std::string amount = print(node.amount)[0];
    note(printLaneCell(node.grid, node.place), amount, node.amount.type,
         {"depositNoted", fmt::format("env->integers[{}], entries, {}", kernels_.layout.grid[node.grid], depositSize)});
}

void LanePrinter::printLaneChange(const ir::SetCell& node) {
    const std::string value = print(node.value)[0];
    note(printLaneCell(node.grid, node.place), value, node.value.type,
         listedChange(model_.agents.size() + node.grid, 0, false));
}

void LanePrinter::printLaneChange(const ir::ChangeOther& node) {
    const std::size_t type = node.agent.type.of;
    const Type given = node.value.type;
    hopeless_ = hopeless_ || node.entry || given.size > 1 || given.is(Type::Kind::Agent);
    if (hopeless_) return;
    const std::string row = out_.bind("int", print(node.agent)[0]);
    const std::size_t column = model_.agents[type].fields[node.field].column + node.component.value_or(0);
    printGuarded(row + " >= 0", [&] {
        note(row, print(node.value)[0], given,
             model_.agents[type].summedFields.contains(node.field) ? Noted{"addNoted", sumsOf(type, node.field)}
                                                                   : listedChange(type, column, node.adds));
    });
}

// After the last pass.
void LanePrinter::printNoted() {
    out_.line("alignas(64) int entries[W_LANES];");
    out_.line("W_EACH_VECTOR store(entries + lane, env->integers[{}] + {} * (first + lane + counting()));",
              kernels_.layout.deposits[seer_], depositSize * kernels_.layout.mostDeposits[seer_]);
    for (std::size_t slot = 0; slot < noted_.size(); ++slot)
        out_.line("{}(lanes, deposits[{}], {});", noted_[slot].function, slot, noted_[slot].arguments);
}

}  // namespace warren
