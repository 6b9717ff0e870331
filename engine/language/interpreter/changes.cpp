#include "language/interpreter/changes.h"

namespace warren {

void PendingChanges::note(double value, bool adds, std::uint64_t ticket) {
    if (adds) {
        added.push_back(value);
    } else if (!assigned || ticket <= lowestTicket) {
        assigned = value;
        lowestTicket = ticket;
    }
}

void ChangesToAgents::note(const TurnResult& turn, std::uint64_t ticket) {
    for (const OtherChange& change : turn.changes)
        changes_[{change.type, change.row}][{change.field, change.axis}].note(change.value, change.adds, ticket);
}

void ChangesToAgents::apply(std::size_t type, std::size_t row, Population& into, std::size_t place) const {
    const auto found = changes_.find({type, row});
    if (found == changes_.end()) return;
    const AgentType& agent = view_.model.agents[type];
    const Numbers& numbers = view_.numbers;
    for (const auto& [component, pending] : found->second) {
        const auto [number, axis] = component;
        const Field& field = agent.fields[number];
        Column& column = into.columns[field.column + axis];
        if (field.type.is(Type::Kind::Agent)) {
            const double other = pending.assigned.value();
            column.data<std::uint64_t>()[place] =
                other == nobody ? 0 : view_.idOf(field.type.of, static_cast<std::size_t>(other)) + 1;
            continue;
        }
        double value = pending.assigned.value_or(column.get(place));
        if (!field.type.holdsReals())
            for (const double amount : pending.added) value = numbers.integer(value + amount);
        else if (!pending.added.empty())
            value = numbers.real(value + numbers.sum(pending.added));
        const auto fail = [&, name = agent.nameOf(number)](std::string_view problem) {
            throw Fault{agent.changedFields.at(field.array ? agent.arrays[*field.array].first : component.first),
                        problem, agent.name + "." + name};
        };
        if (!std::isfinite(value)) fail(notFinite);
        if (number == 0) value = numbers.confined(value, view_.inputs.world, axis);
        if (number == 0 && view_.model.lattice && std::abs(value) >= maxLatticeSide) fail(tooFarOut);
        column.set(place, value);
    }
}

}  // namespace warren
