// The part of LanePrinter that prints births. A child's fields are worked out in its parent's lane and only noted, as
// in lane_changes.cpp. It follows Printer::initialise, and builds on preludes/cpu_lane_changes.inc.
#include <algorithm>
#include <utility>

#include "codegen/lane_printer.h"

namespace warren {

bool LanePrinter::fitsLanes(const AgentType& agent) {
    return agent.arrays.empty() && !agent.firstRank &&
           std::ranges::none_of(agent.fields, [](const Field& field) { return field.type.is(Type::Kind::Agent); });
}

void LanePrinter::printLaneBirth(const ir::Spawn& node) {
    const AgentType& agent = model_.agents[node.type];
    // Where loops can use up the room for births, each must be checked.
    if (!fitsLanes(agent) || anyHas(model_, phase_, Effect::GrowsInLoop)) {
        giveUp(intType);
        return;
    }
    out_.open("");
    birthSite_ = node.site;
    parent_ = std::exchange(subject_, {node.type, "", "child"});
    for (std::size_t field = 0; field < agent.fields.size(); ++field) {
        const Code values = field == 0 ? readField(seer_, 0, "me->row") : print(agent.fields[field].initial);
        const Code names = variablesOf(subject_, field);
        for (std::size_t i = 0; i < names.size(); ++i) out_.line("auto {} = {};", names[i], values[i]);
        assign(names, 0, values, agent.fields[field].type, field == 0 ? Assigned::Cell : Assigned::Value);
    }
    Printer::print(node.body);

    const std::size_t birth = births_.size(), ids = kernels_.layout.firstColumn[node.type];
    std::string copies;
    out_.line("store(born{} + lane, {});", birth, guard_);
    declared_.line("alignas(64) int born{}[W_LANES];", birth);
    for (std::size_t field = 0; field < agent.fields.size(); ++field) {
        const Type type = agent.fields[field].type;
        for (std::size_t column = ids + agent.fields[field].column;
             const std::string& name : variablesOf(subject_, field)) {
            const std::string noted = fmt::format("born{}_{}", birth, column);
            declared_.line("alignas(64) {} {}[W_LANES];", storedName(type), noted);
            out_.line("store({} + lane, {}{});", noted, name, type == boolType ? " ? 1 : Ints{}" : "");
            copies += fmt::format("W_NEXT({}, {})[row] = {}[lane]; ", storedName(type), column++, noted);
        }
    }
    births_.push_back(fmt::format(
        "bearNoted(lanes, born{}, {}, {}, {}, base, [&](const Environment* env, int lane, int row) W_INLINE {{ {}}});",
        birth, node.type, ids, node.site, copies));
    subject_ = std::exchange(parent_, {});
    birthSite_.reset();
    out_.close();
}

}  // namespace warren
