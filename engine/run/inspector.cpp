#include "run/inspector.h"

#include <fmt/format.h>

#include <map>

#include "core/text.h"
#include "language/interpreter/globals.h"
#include "run/value_text.h"

namespace warren {
namespace {

// A search inside a larger expression has no name of its own.
std::string nameOf(const Model& model, const See& see) {
    if (!see.isHidden()) return see.name;
    return fmt::format("{} {} in{}", infoOf(see.search->reduction).name, model.nameOf(see.search->seen), see.name);
}

class Inspector {
public:
    explicit Inspector(const Snapshot& snapshot)
        : snapshot_(snapshot),
          model_(*snapshot.model),
          inputs_(inputsOf(model_, snapshot.settings)),
          view_(model_, snapshot.state, inputs_, snapshot.settings.precision),
          globals_(model_) {}

    Inspection::Reading readingOf(std::string name, Type type, const Value& value) const {
        if (type.is(Type::Kind::Cell) && value[0] == noCell) return {std::move(name), "no cell"};
        if (!type.is(Type::Kind::Agent))
            return {std::move(name), formatValue(model_, type, value, snapshot_.settings.precision)};
        if (value[0] == nobody) return {std::move(name), "nobody"};
        const AgentKey other{type.of, view_.idOf(type.of, static_cast<std::size_t>(value[0]))};
        return {std::move(name), fmt::format("{} {}", model_.agents[type.of].name, other.id), other};
    }

    void addFields(Inspection& inspection, std::size_t row) const {
        const std::size_t type = inspection.agent.type;
        for (std::size_t number = 0; const Field& field : model_.agents[type].fields)
            inspection.fields.push_back(readingOf(field.name, field.type, view_.field(type, row, number++)));
        for (std::size_t number = 0; const bool isInUse : fieldsInUse(model_, type, snapshot_.state))
            inspection.fields[number++].isInUse = isInUse;
    }

    void addSees(Inspection& inspection, std::size_t row) {
        const std::vector<See>& sees = model_.agents[inspection.agent.type].sees;
        if (sees.empty()) return;
        const bool hasGlobals = prepareGlobals();
        std::map<std::string, int> usesOfName;
        for (std::size_t number = 0; number < sees.size(); ++number) {
            if (sees[number].isHidden() && !sees[number].search) continue;
            Inspection::Reading reading = hasGlobals ? readSee(inspection.agent.type, row, number) : noValue();
            reading.name = nameOf(model_, sees[number]);
            if (const int uses = ++usesOfName[reading.name]; uses > 1) reading.name += fmt::format(" ({})", uses);
            inspection.sees.push_back(std::move(reading));
        }
    }

private:
    static Inspection::Reading noValue() { return {"", "no value"}; }

    // False if the next step would stop at them.
    bool prepareGlobals() {
        const Environment now = globals_.environment(inputs_, snapshot_.steps);
        const Globals::Measure measure = [&](std::size_t number) {
            return Interpreter(now, view_).measure(model_.aggregates[number]);
        };
        globals_.readFrom(snapshot_.state);
        try {
            globals_.runEvents(inputs_, snapshot_.steps, measure);
            globals_.refreshSees(inputs_, snapshot_.steps, measure);
        } catch (const RunError&) {
            return false;
        }
        return true;
    }

    Inspection::Reading readSee(std::size_t type, std::size_t row, std::size_t number) const {
        const See& see = model_.agents[type].sees[number];
        const Environment now = globals_.environment(inputs_, snapshot_.steps);
        Interpreter interpreter(now, view_, type, row);
        try {
            Inspection::Reading reading = readingOf("", see.type, interpreter.see(number));
            if (see.search && see.search->radius) {
                reading.isBox = see.search->box.has_value();
                reading.reach = interpreter.evaluate(reading.isBox ? *see.search->box : *see.search->radius);
                reading.seenType = see.search->seen;
            }
            return reading;
        } catch (const Fault&) {
            return noValue();
        }
    }

    const Snapshot& snapshot_;
    const Model& model_;
    Inputs inputs_;
    StateView view_;
    Globals globals_;
};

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
    Inspection inspection{snapshot.model, agent, snapshot.steps};
    if (snapshot.report.watched == agent) inspection.choices = snapshot.report.choices;
    const std::optional<std::size_t> row = snapshot.state[agent.type].rowOf(agent.id);
    inspection.alive = row.has_value();
    if (!row) return inspection;
    Inspector inspector(snapshot);
    inspector.addFields(inspection, *row);
    inspector.addSees(inspection, *row);
    return inspection;
}

}  // namespace warren
