#include "run/inspector.h"

#include <fmt/format.h>

#include <map>

#include "backends/cpu/cpu_backend.h"
#include "core/text.h"
#include "language/rewriting.h"
#include "language/storage.h"
#include "run/value_text.h"

namespace warren {
namespace {

// The probing model gives each type a field that says which see to store: none at 0, and otherwise its number from 1.
constexpr int allSees = -1;

std::size_t addStore(AgentType& agent, const Expression& value, Block& block) {
    return block.emplace_back(assignment(addField(agent, zeroOf(value.type)), value)).index;
}

Inspection::Reading readingOf(const Model& model, const Population& agents, const Field& field, std::size_t row,
                              Precision precision) {
    if (!field.type.is(Type::Kind::Agent))
        return {field.name, formatValue(model, field.type, valueAt(agents, field, row), precision)};
    const std::uint64_t reference = agents.columns[field.column].data<std::uint64_t>()[row];
    if (reference == 0) return {field.name, "nobody"};
    return {field.name, fmt::format("{} {}", model.agents[field.type.of].name, reference - 1),
            AgentKey{field.type.of, reference - 1}};
}

// A search inside a larger expression has no name of its own.
std::string nameOf(const Model& model, const See& see) {
    if (!see.name.starts_with(' ')) return see.name;
    return fmt::format("{} {} in{}", reductionNames[static_cast<std::size_t>(see.search->reduction)],
                       model.agents[see.search->seen].name, see.name);
}

}  // namespace

std::string describeChoices(const Inspection& inspection) {
    std::vector<std::string> names;
    for (const Choice& choice : inspection.choices.value())
        names.push_back(inspection.model->agents[inspection.agent.type].rules[choice.rule].name +
                        (choice.lost ? " (lost the contest)" : ""));
    return names.empty() ? "none" : join(names, ", ");
}

std::string describeReach(const Inspection& inspection, const Inspection::Reading& see) {
    std::vector<std::string> sides(see.isBox ? inspection.model->dimensions() : 1);
    for (std::size_t axis = 0; axis < sides.size(); ++axis)
        sides[axis] = fmt::format("{:.4g}", see.reach.value()[axis]);
    return see.isBox ? fmt::format("({})", join(sides, ", ")) : sides[0];
}

Inspection inspect(const Snapshot& snapshot, AgentKey agent) {
    const Model& model = *snapshot.model;
    Inspection inspection{snapshot.model, agent, snapshot.steps};
    if (snapshot.report.watched == agent) inspection.choices = snapshot.report.choices;
    const std::optional<std::size_t> row = snapshot.state[agent.type].rowOf(agent.id);
    inspection.alive = row.has_value();
    if (!row) return inspection;
    for (const Field& field : model.agents[agent.type].fields) {
        Inspection::Reading reading =
            readingOf(model, snapshot.state[agent.type], field, *row, snapshot.settings.precision);
        const bool gone = reading.other && !snapshot.state[reading.other->type].rowOf(reading.other->id);
        inspection.fields.push_back(gone ? Inspection::Reading{field.name, "nobody"} : reading);
    }
    return inspection;
}

Inspector::Inspector(std::shared_ptr<const Model> model, Precision precision)
    : model_(std::move(model)),
      precision_(precision),
      probe_(makeProbe()),
      backend_(makeCpuBackend(probe_, precision, Compiling::Quick)) {}

Inspector::~Inspector() = default;

std::shared_ptr<const Model> Inspector::makeProbe() {
    auto probe = std::make_shared<Model>(*model_);
    probe->phases.resize(1);
    for (Grid& grid : probe->grids) grid.diffuse = grid.update = std::nullopt;
    for (AgentType& agent : probe->agents) {
        const Expression asked = addField(agent, zeroOf(intType));
        const auto isAsked = [&](double number) {
            return Expression{Op::Equal, boolType, {}, {asked, constant(number, intType)}};
        };
        std::vector<Output>& outputs = outputs_.emplace_back();
        agent.rules.clear();
        agent.acts.assign(1, {});
        for (std::size_t number = 0; number < agent.sees.size(); ++number) {
            const See& see = agent.sees[number];
            if (see.name.starts_with(' ') && !see.search) continue;
            Statement& store = agent.acts[0].before.emplace_back(Statement{Statement::Kind::If});
            store.value = {Op::Or, boolType, {}, {isAsked(allSees), isAsked(static_cast<double>(number + 1))}};
            Output output{number, addStore(agent, {Op::See, see.type, see.where, {}, number}, store.body), {}};
            if (see.search && see.search->radius)
                output.reach = addStore(agent, see.search->box.value_or(*see.search->radius), store.body);
            outputs.push_back(output);
        }
    }
    return probe;
}

// Returns the agent after the probing step, or nothing if a see has no value.
std::optional<Population> Inspector::probe(const Snapshot& snapshot, AgentKey agent, int asked) {
    State state = clone(snapshot.state);
    const std::size_t askedColumn = state[agent.type].columns.size();
    for (std::size_t type = 0; type < probe_->agents.size(); ++type) {
        const std::vector<Storage> layout = storageOf(*probe_, type, precision_);
        for (std::size_t column = state[type].columns.size(); column < layout.size(); ++column)
            state[type].columns.emplace_back(layout[column], state[type].count);
    }
    state[agent.type].columns[askedColumn].set(state[agent.type].rowOf(agent.id).value(), asked);
    Settings settings = snapshot.settings;
    settings.rules.assign(settings.rules.size(), {});
    settings.order = Order::TwoPhase;
    backend_->configure(inputsOf(*probe_, settings), {});
    try {
        backend_->write(std::move(state));
        backend_->step(snapshot.steps, {}, {});
    } catch (const RunError&) {
        return std::nullopt;
    }
    const Population after = std::move(backend_->read()[agent.type]);
    return after.picked(std::array{static_cast<std::int32_t>(after.rowOf(agent.id).value())});
}

void Inspector::addSees(Inspection& inspection, const Snapshot& snapshot) {
    const std::size_t type = inspection.agent.type;
    if (!inspection.alive || outputs_[type].empty()) return;
    const std::vector<Field>& fields = probe_->agents[type].fields;
    const std::optional<Population> all = probe(snapshot, inspection.agent, allSees);
    std::map<std::string, int> usesOfName;
    for (const Output& output : outputs_[type]) {
        const See& see = model_->agents[type].sees[output.see];
        const std::optional<Population> one =
            all ? std::nullopt : probe(snapshot, inspection.agent, static_cast<int>(output.see) + 1);
        const std::optional<Population>& found = all ? all : one;
        Inspection::Reading reading{"", "no value"};
        if (found) reading = readingOf(*model_, *found, fields[output.value], 0, precision_);
        reading.name = nameOf(*model_, see);
        if (const int uses = ++usesOfName[reading.name]; uses > 1) reading.name += fmt::format(" ({})", uses);
        if (found && output.reach) {
            reading.reach = valueAt(*found, fields[*output.reach], 0);
            reading.isBox = see.search->box.has_value();
            reading.seenType = see.search->seen;
        }
        inspection.sees.push_back(std::move(reading));
    }
}

}  // namespace warren
