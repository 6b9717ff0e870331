#include "codegen/lane_printer.h"

#include <algorithm>
#include <utility>
#include "language/ir/traversal.h"

namespace warren {

std::optional<std::string> LanePrinter::of(const Model& model, const Target& target, Precision precision,
                                           Kernels& kernels, std::size_t type, std::size_t phase) {
    const AgentType& agent = model.agents[type];
    // A lane that comes to one of these with no vector form runs alone.
    const bool isSupported = !agent.effects[phase].beyond(
        {Effect::SearchesNearby, Effect::SearchesAnyDistance, Effect::FollowsReferences, Effect::ReadsGrid,
         Effect::Draws, Effect::ChangesItself, Effect::Dies, Effect::Spawns, Effect::Deposits, Effect::Contests,
         Effect::SearchesEveryone, Effect::LooksUpPlaces, Effect::SearchesAcrossLinks, Effect::ChangesOthers});
    // Those who only search and then move would gain nothing.
    const Effects& effects = agent.effects[phase];
    const bool hasWork = std::ranges::count(agent.rules, phase, &Rule::phase) > 0 || effects.has(Effect::Draws) ||
                         effects.has(Effect::ReadsGrid) || std::ranges::count(effects.sees, true) == 0 || model.lattice;
    if (!isSupported || !hasWork || !effects.isActive || !fitsLanes(agent) || agent.sees.size() > mostSees)
        return std::nullopt;
    Writer out;
    out.deducesTypes = true;
    LanePrinter printer(model, target, precision, kernels, out);
    printer.enter(type, {type, "me->id"});
    printer.setPhase(phase);
    printer.printBehaviour();
    return printer.hopeless_ ? std::nullopt : std::optional(out.text());
}

std::set<std::size_t> LanePrinter::keptColumns(const AgentType& agent, std::size_t phase) {
    std::set<std::size_t> changed, kept{0};
    for (const auto& [field, where] : agent.changedFields) changed.insert(field);
    const auto note = [&](const Statement& statement) {
        if (const auto* const set = statement.as<ir::SetField>()) changed.insert(set->field);
        if (statement.as<ir::Move>() != nullptr) changed.insert(0);
    };
    forEachStatement(agent.acts[phase].before, note);
    forEachStatement(agent.acts[phase].after, note);
    for (const Rule& rule : agent.rules)
        if (rule.phase == phase) forEachStatement(rule.body, note);
    for (std::size_t field = 0; field < agent.fields.size(); ++field)
        for (std::size_t i = 0; i < agent.fields[field].type.size && !changed.contains(field); ++i)
            kept.insert(agent.fields[field].column + i);
    return kept;
}

void LanePrinter::printBehaviour() {
    const std::size_t phase = phase_;
    const AgentType& agent = model_.agents[seer_];
    const std::size_t ids = kernels_.layout.firstColumn[seer_];
    const std::size_t order = kernels_.layout.ruleOrder[seer_];
    out_.open("W_FUNCTION void lanes{}_{}(const Environment* env, Lanes& lanes)", seer_, phase);
    out_.line("const int first = lanes.first, base = W_BASE({});", seer_);
    out_.line("lanes.ids = {};", ids);
    out_.line("startLanes(lanes);");
    out_.line("alignas(64) int sites[W_LANES]; LaneDraws drawn[{}];", mostDraws);
    printSees();
    out_.open("for (int turn = 1; turn <= env->integers[{}]; ++turn)", order);
    for (std::size_t number = 0; number < agent.rules.size(); ++number) {
        if (agent.rules[number].phase != phase) continue;
        out_.open("if (env->integers[{} + turn] == {})", order, number);
        printPass([&] { printCondition(number); });
        out_.close();
    }
    out_.close();
    if (!agent.rules.empty())
        out_.line("W_EACH_VECTOR store(env->rules + base + first + lane, load(lanes.rule + lane));");
    if (contests(agent, phase))
        out_.line("W_EACH_VECTOR store(env->targets + base + first + lane, load(lanes.target + lane));");
    std::size_t deposits = 0;
    forEachStatement(agent, [&](const Statement& statement) {
        const bool isNoted = statement.as<ir::Deposit>() != nullptr || statement.as<ir::SetCell>() != nullptr ||
                             statement.as<ir::ChangeOther>() != nullptr;
        deposits += isNoted ? 1U : 0U;
    });
    if (deposits > 0) out_.line("LaneDeposits deposits[{}];", deposits);
    Writer whole = std::exchange(out_, Writer("a"));
    out_.deducesTypes = true;
    printPass([&] { printActs(); });
    whole.paste(declared_.text());
    whole.paste(out_.text());
    out_ = whole;
    if (!noted_.empty()) printNoted();
    for (const std::string& birth : births_) out_.line("{}", birth);
    out_.close();
}

// A loop over the lanes, after its draws, and again for as long as any lane wants a see.
void LanePrinter::printPass(const std::function<void()>& body) {
    draws_.clear();
    sees_.clear();
    out_.open("const auto pass = [&]() W_INLINE");
    out_.open("W_EACH_VECTOR");
    out_.line("const Ints rule = load(lanes.rule + lane), target = load(lanes.target + lane);");
    body();
    out_.line("store(lanes.wants + lane, wants.value());");
    out_.close();
    out_.close(";");
    for (std::size_t slot = 0; std::ranges::count(draws_, slot, &Draw::slot) > 0; ++slot) {
        std::string site;
        for (const Draw& draw : draws_) {
            if (draw.slot != slot) continue;
            site = site.empty()
                       ? fmt::format("broadcast({})", draw.site)
                       : fmt::format("load(lanes.rule + lane) == {} ? {} : {}", draw.rule.value(), draw.site, site);
        }
        out_.line("W_EACH_VECTOR store(sites + lane, {});", site);
        out_.line("drawLanes(lanes, sites, drawn[{}]);", slot);
        if (std::ranges::any_of(draws_, [&](const Draw& draw) { return draw.slot == slot && draw.isDirection; }))
            out_.line("drawDirections(drawn[{}]);", slot);
    }
    std::uint32_t used = 0;
    for (const std::size_t number : sees_) used |= 1U << number;
    std::string again = "false";
    for (const std::size_t number : sees_)
        again +=
            fmt::format(" | lookCloser(lanes, {}, [&](u64 some) {{ {}; }})", number, askingFor(number, "some", used));
    out_.line("do pass(); while ({});", again);
}

void LanePrinter::printCondition(std::size_t number) {
    const Rule& rule = model_.agents[seer_].rules[number];
    out_.line("Wants wants;");
    guard_ = everyone_ = out_.bind("bool", "rule == -1");
    isCondition_ = true;
    guard_ = out_.bind("bool", fmt::format("{} & {}", everyone_, print(rule.condition)[0]));
    if (rule.target) {
        const std::string row = rule.grid ? printLaneCell(*rule.grid, *rule.target) : print(*rule.target)[0];
        guard_ = out_.bind("bool", fmt::format("{} & ({} >= 0)", guard_, row));
        out_.line("const Ints asked = 2 * (W_BASE({}) + {}) + {};",
                  rule.grid ? model_.agents.size() + *rule.grid : rule.target->type.of, row, rule.removes ? 0 : 1);
        out_.line("store(lanes.target + lane, {} & wants.areContent() ? asked : target);", guard_);
    }
    out_.line("store(lanes.rule + lane, wants.value() == W_ALONE ? W_UNDECIDED : {} & wants.areContent() ? {} : rule);",
              guard_, number);
}

// What a contestant stores is overwritten once its contest is settled.
void LanePrinter::printActs() {
    const std::size_t phase = phase_;
    const AgentType& agent = model_.agents[seer_];
    subject_.variables = "own";
    isCondition_ = false;
    out_.line("Wants wants = {{rule == W_UNDECIDED}}; Ints fate = base + first + lane + counting();");
    guard_ = everyone_ = out_.bind("bool", "target < 0");
    for (std::size_t field = 0; field < agent.fields.size(); ++field) {
        const Code values = readField(seer_, field, "me->row");
        for (std::size_t i = 0; i < values.size(); ++i)
            out_.line("auto {} = {};", variablesOf(subject_, field)[i], values[i]);
    }
    Printer::print(agent.acts[phase].before);
    for (std::size_t number = 0; number < agent.rules.size(); ++number) {
        if (agent.rules[number].phase != phase || agent.rules[number].target) continue;
        rule_ = number;
        printGuarded(fmt::format("rule == {}", number), [&] { Printer::print(agent.rules[number].body); });
    }
    rule_.reset();
    Printer::print(agent.acts[phase].after);
    const std::set<std::size_t> kept = keptColumns(agent, phase);
    for (std::size_t field = 0; field < agent.fields.size(); ++field) {
        if (kept.contains(agent.fields[field].column)) continue;
        const Type type = agent.fields[field].type;
        for (std::size_t i = 0; i < type.size; ++i)
            out_.line("store(W_NEXT({}, {}) + first + lane, {}{});", type.holdsReals() ? "real" : "int",
                      kernels_.layout.firstColumn[seer_] + agent.fields[field].column + i,
                      variablesOf(subject_, field)[i], type == boolType ? " ? 1 : Ints{}" : "");
    }
    out_.line("store(env->fates + base + first + lane, fate);");
}

void LanePrinter::printGuarded(const std::string& condition, const std::function<void()>& body) {
    const std::string outer = std::exchange(guard_, out_.bind("bool", fmt::format("{} & ({})", guard_, condition)));
    out_.open("");
    body();
    out_.close();
    guard_ = outer;
}

void LanePrinter::assign(const Code& names, std::size_t first, const Code& values, Type type, Assigned assigned) {
    Code held;
    for (const std::string& value : values) held.push_back(out_.bind(typeName(type), value));
    for (std::size_t i = 0; i < held.size(); ++i) {
        if (assigned != Assigned::Value) {
            scalarFallbackIf(fmt::format("isOutside(env, {}, {}, {})", held[i], first + i, assigned == Assigned::Cell));
            held[i] = out_.bind("real", held[i] + " + 0");
        } else if (type.holdsReals()) {
            faultUnlessFinite(held[i], {});
        }
        out_.line("{} = {};", names[first + i], selection(guard_, held[i], names[first + i]));
    }
}

void LanePrinter::print(const Statement& statement) {
    hopeless_ = hopeless_ || ++nodes_ > mostNodes;
    if (hopeless_) return;
    match(
        statement.node,
        [&](const ir::Let& node) {
            const Code values = print(node.value);
            const Code& names = declareLocal(node.local, node.value.type);
            for (std::size_t i = 0; i < values.size(); ++i) out_.line("auto {} = {};", names[i], values[i]);
            assign(names, 0, values, node.value.type, Assigned::Value);
        },
        [&](const ir::SetLocal& node) {
            assign(locals_.at(node.local), node.component.value_or(0), print(node.value), node.value.type,
                   Assigned::Value);
        },
        [&](const ir::SetField& node) {
            assign(variablesOf(subject_, node.field), node.component.value_or(0), print(node.value),
                   model_.agents[subject_.type].fields[node.field].type,
                   node.field == 0 ? Assigned::Position : Assigned::Value);
        },
        [&](const ir::If& node) {
            const std::string holds = out_.bind("bool", print(node.condition)[0]);
            printGuarded(holds, [&] { Printer::print(node.then); });
            printGuarded("!" + holds, [&] { Printer::print(node.otherwise); });
        },
        [&](const ir::Die&) { out_.line("fate = {} ? -1 : fate;", guard_); },
        [&](const ir::Move& node) { printLaneStep(node, statement.where); },
        [&](const ir::Deposit& node) { printLaneChange(node); },
        [&](const ir::SetCell& node) { printLaneChange(node); }, [&](const ir::Spawn& node) { printLaneBirth(node); },
        [&](AnyOf<ir::SetGlobal, ir::Create, ir::For, ir::Break>) { giveUp(intType); },
        [&](const ir::ChangeOther& node) { printLaneChange(node); }, [&](const ir::LetArray&) { hopeless_ = true; });
}

void LanePrinter::printLaneStep(const ir::Move& node, Location where) {
    const Code position = variablesOf(subject_, 0);
    const bool aimed = node.goal.has_value();
    const bool atAgent = aimed && node.goal->type.is(Type::Kind::Agent);
    Code goal = aimed ? print(*node.goal) : Code{};
    printGuarded(atAgent ? goal[0] + " >= 0" : "-1", [&] {
        if (atAgent) goal = positionOf(*node.goal, out_.bind("int", fmt::format("{0} < 0 ? 0 : {0}", goal[0])));
        const Code offset = aimed ? offsetBetween(position, goal) : Code{};
        const std::string squared = aimed ? dot(offset, offset) : "";
        if (aimed) faultUnlessFinite(squared, where);
        Code strides;
        if (model_.lattice && model_.dimensions() <= 3) {
            const std::string high = laneDraw(node.site) + ".high";
            scalarFallbackIf(fmt::format("stepIsUnsure({})", high));
            while (strides.size() < position.size())
                strides.push_back(out_.bind("real", fmt::format("drawStep({}, {})", high, strides.size())));
        } else if (aimed) {
            scalarFallbackIf(fmt::format("{} == 0", squared));
            strides.assign(position.size(), "Reals{}");
        } else {
            strides = model_.lattice ? giveUp(vectorType(position.size())) : printLaneDirection(node.site);
        }
        Code moved;
        for (std::size_t axis = 0; axis < position.size(); ++axis) {
            if (aimed)
                strides[axis] = fmt::format("({} > 0 ? {}stepAlong({}, {}) : {})", squared, node.away ? "-" : "",
                                            offset[axis], squared, strides[axis]);
            moved.push_back(fmt::format("{} + {}", position[axis], strides[axis]));
        }
        assign(position, 0, moved, vectorType(moved.size()), Assigned::Cell);
    });
}

}  // namespace warren
