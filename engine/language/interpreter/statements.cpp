// The part of Interpreter that does things: the turn of an agent, its making, the change of a cell, and an event.
#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "core/portable.h"
#include "core/text.h"
#include "language/interpreter/interpreter.h"

namespace warren {

// The first rule that is on and whose condition holds. One that would take nobody, claim no cell or pair an agent with
// itself does not apply.
Decision Interpreter::choose(std::size_t phase) {
    const AgentType& agent = view_->model.agents[seer_.type];
    std::vector<std::size_t> order = view_->inputs.ruleOrder[seer_.type];
    if (agent.firstRank)
        std::ranges::stable_sort(order, {}, [&](std::size_t rule) {
            return view_->field(seer_.type, seer_.row, *agent.firstRank + rule)[0];
        });
    for (const std::size_t number : order) {
        const Rule& rule = agent.rules[number];
        context_.joint = ", in rule ";
        context_.part = rule.name;
        if (rule.phase != phase || !holds(rule.condition)) continue;
        if (!rule.target) return {number};
        std::optional<std::size_t> target;
        if (rule.grid)
            target = cellAt(*rule.grid, *rule.target);
        else if (const double row = evaluate(*rule.target)[0]; row != nobody)
            target = static_cast<std::size_t>(row);
        if (!target || (rule.pairs && rule.target->type.of == seer_.type && target == seer_.row)) continue;
        sees_.clear();  // it acts only after the contest, and looks afresh
        return {number, target};
    }
    return {};
}

TurnResult Interpreter::act(std::size_t phase, std::optional<std::size_t> rule, const CellWriter& write) {
    const AgentType& agent = view_->model.agents[seer_.type];
    outcome_ = {{seer_.type, seer_.id}};
    for (std::size_t field = 0; field < agent.fields.size(); ++field)
        outcome_.self.fields.push_back(view_->field(seer_.type, seer_.row, field));
    write_ = &write;
    const auto runAs = [&](const Block& block, std::string_view joint, std::string_view part) {
        context_ = {.drawKey = seer_.id, .subject = &outcome_.self, .owner = agent.name, .joint = joint, .part = part};
        run(block);
    };
    runAs(agent.acts[phase].before, ", in an act", "");
    if (rule) runAs(agent.rules[*rule].body, ", in rule ", agent.rules[*rule].name);
    runAs(agent.acts[phase].after, ", in an act", "");
    return std::move(outcome_);
}

// The lets of the start draw under an id that no agent has, so every agent finds the same values in them.
AgentRecord Interpreter::create(const Creation& creation, std::size_t index, std::uint64_t id) {
    const Model& model = view_->model;
    context_ = {.owner = model.agents[creation.type].name, .joint = creation.site ? ", in an event" : ", in start"};
    for (const Statement& let : std::span(model.startLets).first(creation.sharedLets))
        std::visit([&](const auto& node) { run(node, let.where); }, let.node);
    index_ = static_cast<double>(index);
    AgentRecord agent{creation.type, id};
    initialise(agent, creation.body);
    return agent;
}

Value Interpreter::evaluateEntry(const Expression& initial, std::size_t entry) {
    const std::uint64_t key = std::exchange(context_.drawKey, portable::innerKey(context_.drawKey, entry));
    const Value value = evaluate(initial);
    context_.drawKey = key;
    return value;
}

// A child starts where its parent started the phase.
void Interpreter::initialise(AgentRecord& agent, const Block& body) {
    const AgentType& type = view_->model.agents[agent.type];
    const Context outer = context_;
    context_.parent = std::exchange(context_.subject, &agent);
    context_.drawKey = agent.id;
    context_.owner = type.name;
    agent.fields.resize(type.fields.size());
    for (std::size_t field = 0; field < type.fields.size(); ++field) {
        if (const std::optional<std::size_t> array = type.fields[field].array) {
            const auto& [name, first, capacity, length, initial] = type.arrays[*array];
            context_.joint = ".";
            context_.part = name;
            const bool isUsed = static_cast<double>(field - first) < evaluate(length)[0];
            agent.fields[field] = isUsed ? finite(evaluateEntry(initial, field - first), initial.where)
                                         : evaluate(type.fields[field].initial);
            continue;
        }
        const Expression& initial = type.fields[field].initial;
        context_.joint = ".";
        context_.part = type.fields[field].name;
        setField(field, {}, field == 0 && context_.parent != nullptr ? origin() : evaluate(initial), initial.where);
    }
    context_.joint = outer.joint;
    context_.part = outer.part;
    run(body);
    context_ = outer;
}

double Interpreter::firstValue(std::size_t grid, std::size_t cell) {
    const Grid& filled = view_->model.grids[grid];
    context_ = {.drawKey = cell, .grid = grid, .cell = cell, .owner = filled.name};
    return finite(evaluate(filled.initial), filled.initial.where)[0];
}

// A cell diffuses, then takes the value that it was set to, then its deposits, and then is updated.
double Interpreter::nextValue(std::size_t grid, std::size_t cell, std::optional<double> assigned,
                              std::span<const double> deposits, bool isLastPhase) {
    const Grid& changed = view_->model.grids[grid];
    context_ = {.drawKey = cell, .grid = grid, .cell = cell, .owner = changed.name};
    cellValue_ = isLastPhase && changed.diffuse ? view_->diffused(grid, cell, evaluate(*changed.diffuse)[0])
                                                : view_->valueOf(grid, cell);
    if (assigned) cellValue_ = *assigned;
    if (changed.type == intType)
        for (const double amount : deposits) cellValue_ = numbers_.integer(cellValue_ + amount);
    else if (!deposits.empty())
        cellValue_ = numbers_.real(cellValue_ + numbers_.sum(deposits));
    if (isLastPhase && changed.update) cellValue_ = evaluate(*changed.update)[0];
    return finite(scalar(cellValue_), (changed.update ? *changed.update : changed.initial).where)[0];
}

void Interpreter::runEvent(const Model& model, const Block& body, std::span<Value> globals, Births& births,
                           std::size_t limit) {
    const EventTarget target{model, globals, births, limit};
    event_ = &target;
    context_.owner = "an event";
    run(body);
    event_ = nullptr;
}

void Interpreter::run(const Block& block) {
    for (const Statement& statement : block) {
        const Context outer = context_;
        std::visit([&](const auto& node) { run(node, statement.where); }, statement.node);
        context_ = outer;
        if (breaking_) return;
    }
}

void Interpreter::run(const ir::Let& node, Location where) {
    locals_[node.local] = finite(evaluate(node.value), where);
}

void Interpreter::run(const ir::SetLocal& node, Location where) {
    const Value value = finite(evaluate(node.value), where);
    Value& held = locals_[node.local + entryOf(node.entry)];
    if (node.component)
        held[*node.component] = value[0];
    else
        held = value;
}

void Interpreter::run(const ir::LetArray& node, Location where) {
    const double length = evaluate(node.length)[0];
    for (std::size_t entry = 0; static_cast<double>(entry) < length; ++entry)
        locals_[node.local + entry] = finite(evaluateEntry(node.value, entry), where);
}

// Each turn has its own draws and children.
void Interpreter::run(const ir::For& node, Location where) {
    const auto first = static_cast<std::int64_t>(wholeOrZero(evaluate(node.first)[0]));
    const double last = evaluate(node.last)[0];
    const std::uint64_t key = context_.drawKey;
    double own = 0;
    double& turns = context_.turnsOfLoops != nullptr ? *context_.turnsOfLoops : own;
    context_.turnsOfLoops = &turns;
    for (std::int64_t index = first; static_cast<double>(index) <= last && !breaking_; ++index) {
        context_.turns = ++turns;
        if (turns > mostTurns) fail(where, tooManyTurns);
        locals_[node.local] = scalar(static_cast<double>(index));
        context_.drawKey = portable::innerKey(key, static_cast<std::uint64_t>(index));
        run(node.body);
    }
    breaking_ = false;
}

void Interpreter::run(const ir::Break& /*node*/, Location /*where*/) { breaking_ = true; }

// A position is brought into the world as soon as it is set.
void Interpreter::setField(std::size_t field, std::optional<std::size_t> component, const Value& value,
                           Location where) {
    Value& held = context_.subject->fields[field];
    if (component)
        held[*component] = value[0];
    else
        held = value;
    finite(held, where);
    const World& world = view_->inputs.world;
    for (std::size_t axis = 0; field == 0 && axis < world.dimensions; ++axis) {
        if (component && axis != *component) continue;
        held[axis] = numbers_.confined(held[axis], world, axis);
        if (world.lattice && std::abs(held[axis]) >= maxLatticeSide) fail(where, tooFarOut);
    }
}

void Interpreter::run(const ir::SetField& node, Location where) {
    context_.joint = ".";
    context_.part = view_->model.agents[context_.subject->type].nameOf(node.field);
    const Value value = evaluate(node.value);
    setField(node.field + entryOf(node.entry), node.component, value, where);
}

void Interpreter::run(const ir::If& node, Location /*where*/) {
    run(holds(node.condition) ? node.then : node.otherwise);
}

// One unit along the line from where the agent is now to where the other started the phase. On a lattice that is
// rounded to a surrounding cell. With nobody found it stays, and if it is already there it steps at random.
void Interpreter::run(const ir::Move& node, Location where) {
    const World& world = view_->inputs.world;
    context_.joint = ".pos";
    context_.part = "";
    Value position = context_.subject->fields[0], offset{};
    if (node.goal) {
        Value goal = evaluate(*node.goal);
        if (const Type type = node.goal->type; type.is(Type::Kind::Agent)) {
            if (goal[0] == nobody) return;
            goal = view_->field(type.of, readable(goal, type.of, where), 0);
        }
        offset = view_->offset(position, goal);
    }
    const double squared = numbers_.dot(offset, offset, world.dimensions);
    if (!std::isfinite(squared)) fail(where, distanceNotFinite);
    Value stride = squared > 0 ? numbers_.unit(offset, world.dimensions) : randomStep(draw(node.site));
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        if (squared > 0 && world.lattice)
            stride[axis] =
                numbers_.real(4 * offset[axis] * offset[axis]) >= squared ? std::copysign(1, offset[axis]) : 0;
        position[axis] = numbers_.real(position[axis] + (squared > 0 && node.away ? -stride[axis] : stride[axis]));
    }
    setField(0, {}, position, where);
}

void Interpreter::run(const ir::Spawn& node, Location /*where*/) {
    AgentRecord child{node.type, portable::childId(stepKey(), static_cast<std::uint32_t>(node.site), context_.drawKey)};
    initialise(child, node.body);
    outcome_.children.push_back(std::move(child));
}

void Interpreter::run(const ir::Die& /*node*/, Location /*where*/) { outcome_.dies = true; }

void Interpreter::run(const ir::Deposit& node, Location where) {
    const double amount = finite(evaluate(node.amount), where)[0];
    if (const std::optional<std::size_t> cell = cellAt(node.grid, node.place))
        (*write_)(node.grid, *cell, amount, true);
}

void Interpreter::run(const ir::SetCell& node, Location where) {
    const double value = finite(evaluate(node.value), where)[0];
    if (const std::optional<std::size_t> cell = cellAt(node.grid, node.place))
        (*write_)(node.grid, *cell, value, false);
}

// A change to nobody is dropped, as that is what a reference to the dead has become.
void Interpreter::run(const ir::ChangeOther& node, Location where) {
    const double row = evaluate(node.agent)[0];
    if (row == nobody) return;
    const Value value = finite(evaluate(node.value), where);
    const std::size_t field = node.field + entryOf(node.entry);
    for (std::size_t axis = 0; axis < node.value.type.size; ++axis)
        outcome_.changes.push_back({node.agent.type.of, static_cast<std::size_t>(row), field,
                                    node.component.value_or(axis), node.adds, value[axis]});
}

void Interpreter::run(const ir::SetGlobal& node, Location /*where*/) {
    const std::size_t number = node.global + entryOf(node.entry);
    const Global& global = event_->model.globals[number];
    const Value value = evaluateGlobal(node.value, global.name);
    if (node.component && global.value.type.size > 1)
        event_->globals[number][*node.component] = value[0];
    else
        event_->globals[number] = value;
}

void Interpreter::run(const ir::Create& node, Location where) {
    const auto& [model, globals, births, limit] = *event_;
    const double count = std::max(0.0, evaluateGlobal(model.creations[node.creation].count, "an event")[0]);
    const double inAll = count + static_cast<double>(std::reduce(births.begin(), births.end()));
    if (inAll > static_cast<double>(limit))
        throw RunError(fmt::format("{}:{}: events would create {} agents, past the limit of {}", model.file, where.line,
                                   formatReal(inAll), limit));
    births[node.creation] += static_cast<std::size_t>(count);
}

}  // namespace warren
