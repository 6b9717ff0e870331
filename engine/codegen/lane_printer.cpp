#include "codegen/lane_printer.h"

#include <algorithm>
#include <utility>
#include "language/ir/traversal.h"
#include "language/passes/passes.h"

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
    if (!isSupported || !hasWork || !effects.isActive || !agent.arrays.empty() || agent.firstRank ||
        agent.sees.size() > mostSees ||
        std::ranges::any_of(agent.fields, [](const Field& field) { return field.type.is(Type::Kind::Agent); }))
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
        deposits += statement.as<ir::Deposit>() != nullptr || statement.as<ir::ChangeOther>() != nullptr ? 1U : 0U;
    });
    if (deposits > 0) out_.line("LaneDeposits deposits[{}];", deposits);
    printPass([&] { printActs(); });
    if (!noted_.empty()) printNoted();
    out_.close();
}

// Makes the deposits and the additions to others that the last pass noted.
void LanePrinter::printNoted() {
    out_.open("for (int lane = 0; lane < W_LANES; ++lane)");
    out_.line("int entry = env->integers[{}] + {} * (first + lane);", kernels_.layout.deposits[seer_],
              depositSize * kernels_.layout.mostDeposits[seer_]);
    for (std::size_t slot = 0; slot < noted_.size(); ++slot) {
        const std::string cell = fmt::format("deposits[{}].cell[lane]", slot),
                          bits = fmt::format("deposits[{}].bits[lane]", slot);
        const std::string counts = out_.bind("bool", fmt::format("(lanes.wants[lane] != W_ALONE) & ({} >= 0)", cell));
        match(
            noted_[slot],
            [&](const ir::Deposit* node) {
                out_.line("if ({0}) addEntry(env, env->integers[{1}] + {2}, (entry += {3}) - {3}, {4});", counts,
                          kernels_.layout.grid[node->grid], cell, depositSize, bits);
            },
            [&](const ir::ChangeOther* node) {
                out_.line("addToLinkIf(env, {}, {}, (int){});", counts, inboxOf(node->agent.type.of, cell, node->field),
                          bits);
            });
    }
    out_.close();
}

void LanePrinter::printSees() {
    const AgentType& agent = model_.agents[seer_];
    const std::vector<bool>& needed = agent.effects[phase_].sees;
    std::set<std::size_t> cubes;
    for (std::size_t number = 0; number < needed.size(); ++number) {
        const See& see = agent.sees[number];
        const Source source = sourceOf(see);
        if (!needed[number] || source == Source::Inline) continue;
        if (source != Source::Glance) {
            out_.line("LaneValues<{}, {}> see{}({});", see.type.holdsReals() ? "real" : "int", see.type.size, number,
                      number);
            source == Source::Ahead ? printAhead(number) : printAsking(number);
            continue;
        }
        const Search& search = see.search.value();
        if (cubes.insert(search.seen).second)
            out_.line("Cube cube{0}; readCube(lanes, {0}, {1}, cube{0});", search.seen, search.seen == seer_);
        out_.line("LaneSee see{0}; see{0}.type = {1}; see{0}.ids = {2}; see{0}.squared = {3};", number, search.seen,
                  kernels_.layout.firstColumn[search.seen],
                  uniformPlace(search.radius.value(), 0, Uniform::Use::SquaredReach));
        out_.line("see{0}.among = {1}; see{0}.who = {2};", number, search.seen == seer_, see.usage == ResultUsage::Who);
        out_.line("glance{}(lanes, cube{}, see{});", glanceOf(see), search.seen, number);
    }
}

void LanePrinter::printAhead(std::size_t number) {
    out_.open("W_EACH_VECTOR");
    out_.line("Ints wants = broadcast(W_NOTHING);");
    guard_ = everyone_ = out_.bind("bool", "asMask(1)");
    for (std::size_t i = 0; const std::string& value : printSeeValue(model_.agents[seer_].sees[number]))
        out_.line("store(see{}.value[{}] + lane, {});", number, i++, value);
    out_.line("store(see{}.wants + lane, wants);", number);
    out_.close();
}

void LanePrinter::printAsking(std::size_t number) {
    out_.open("const auto ask{} = [&](u64 some) __attribute__((noinline))", number);
    if (const std::optional<Search>& search = model_.agents[seer_].sees[number].search) {
        if (search->reduction == Reduction::Random && search->isOfEveryone() && !search->filter && !search->term)
            printPicks(number);
        if (search->adjacency && !search->term &&
            (search->reduction == Reduction::Count || search->reduction == Reduction::Any) &&
            (!search->filter || dependsOnSeenAlone(*search->filter)))
            printLinkTally(number);
    }
    out_.open("for (; some != 0; some &= some - 1)");
    out_.line("const int lane = __builtin_ctzl(some), row = first + lane;");
    out_.line("Agent{0} me = {{row, -1, -1, W_STATE(u64, {1})[row], cellOfSeer(env, {1}, row)}};", seer_,
              kernels_.layout.firstColumn[seer_]);
    out_.line("see{1}.wants[lane] = see{0}_{1}(env, &me, W_NO_FAULT) == W_NO_FAULT ? W_NOTHING : W_ALONE;", seer_,
              number);
    for (std::size_t i = 0; i < model_.agents[seer_].sees[number].type.size; ++i)
        out_.line("see{0}.value[{1}][lane] = me.see{0}_{1};", number, i);
    out_.close();
    out_.close(";");
}

// As the first try of Printer::printBest. It leaves in `some` the lanes that drew themselves.
void LanePrinter::printPicks(std::size_t number) {
    const Search& search = model_.agents[seer_].sees[number].search.value();
    out_.line("some = pickAtRandom(lanes, {}, {}, env->links + env->integers[{}], {}, some, see{});",
              search.site * maxDimensions + 1, fmt::format("W_COUNT({})", search.seen),
              BufferLayout::roster(search.seen), search.seen == seer_, number);
}

// The lanes' lists lie end to end, so one loop counts along them all, with no branch where each ends.
void LanePrinter::printLinkTally(std::size_t number) {
    const Search& search = model_.agents[seer_].sees[number].search.value();
    out_.open("const auto counts = [env](int row) W_INLINE");
    out_.line("u32 fault = W_NO_FAULT;");
    Printer scalar(model_, target_, precision_, kernels_, out_);
    scalar.enter(seer_, subject_);
    out_.line("return {};", scalar.printFilter(search, "row"));
    out_.close(";");
    out_.line("some = countAcross(lanes, env->integers + env->integers[{}], counts, some, see{});",
              kernels_.layout.adjacency[search.adjacency.value()], number);
}

// A loop over the lanes, after its draws, and again for as long as any lane wants a see.
void LanePrinter::printPass(const std::function<void()>& body) {
    draws_.clear();
    sees_.clear();
    out_.open("const auto pass = [&]() W_INLINE");
    out_.open("W_EACH_VECTOR");
    out_.line("const Ints rule = load(lanes.rule + lane), target = load(lanes.target + lane);");
    body();
    out_.line("store(lanes.wants + lane, wants);");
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
    std::string again = "false";
    for (const std::size_t number : sees_) {
        const See& see = model_.agents[seer_].sees[number];
        again += sourceOf(see) == Source::Glance
                     ? fmt::format(" | lookCloser(lanes, {0}, [&](u64 some) {{ look{1}(lanes, see{0}, some); }})",
                                   number, glanceOf(see))
                     : fmt::format(" | lookCloser(lanes, {0}, ask{0})", number);
    }
    out_.line("do pass(); while ({});", again);
}

void LanePrinter::printCondition(std::size_t number) {
    const Rule& rule = model_.agents[seer_].rules[number];
    out_.line("Ints wants = broadcast(W_NOTHING);");
    guard_ = everyone_ = out_.bind("bool", "rule == -1");
    isCondition_ = true;
    guard_ = out_.bind("bool", fmt::format("{} & {}", everyone_, print(rule.condition)[0]));
    if (rule.target) {
        const std::string row = rule.grid ? printLaneCell(*rule.grid, *rule.target) : print(*rule.target)[0];
        guard_ = out_.bind("bool", fmt::format("{} & ({} >= 0)", guard_, row));
        out_.line("const Ints asked = 2 * (W_BASE({}) + {}) + {};",
                  rule.grid ? model_.agents.size() + *rule.grid : rule.target->type.of, row, rule.removes ? 0 : 1);
        out_.line("store(lanes.target + lane, {} & (wants == W_NOTHING) ? asked : target);", guard_);
    }
    out_.line("store(lanes.rule + lane, wants == W_ALONE ? W_UNDECIDED : {} & (wants == W_NOTHING) ? {} : rule);",
              guard_, number);
}

// What a contestant stores is overwritten once its contest is settled.
void LanePrinter::printActs() {
    const std::size_t phase = phase_;
    const AgentType& agent = model_.agents[seer_];
    subject_.variables = "own";
    isCondition_ = false;
    out_.line(
        "Ints wants = rule == W_UNDECIDED ? W_ALONE : broadcast(W_NOTHING), fate = base + first + lane + counting();");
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
                   model_.agents[seer_].fields[node.field].type,
                   node.field == 0 ? Assigned::Position : Assigned::Value);
        },
        [&](const ir::If& node) {
            const std::string holds = out_.bind("bool", print(node.condition)[0]);
            printGuarded(holds, [&] { Printer::print(node.then); });
            printGuarded("!" + holds, [&] { Printer::print(node.otherwise); });
        },
        [&](const ir::Die&) { out_.line("fate = {} ? -1 : fate;", guard_); },
        [&](const ir::Move& node) { printLaneStep(node, statement.where); },
        [&](const ir::Deposit& node) { printLaneDeposit(node); },
        [&](AnyOf<ir::Spawn, ir::SetGlobal, ir::Create, ir::For, ir::Break>) { giveUp(intType); },
        [&](const ir::ChangeOther& node) { printLaneAddition(node); },
        [&](AnyOf<ir::LetArray, ir::SetCell>) { hopeless_ = true; });
}

// It is only noted, as the pass may be run again, or the lane alone.
void LanePrinter::printLaneDeposit(const ir::Deposit& node) {
    const std::string amount = print(node.amount)[0];
    if (node.amount.type == realType) faultUnlessFinite(amount, {});
    out_.line("deposits[{}].note(lane, {} ? {} : -1, {});", noted_.size(), guard_, printLaneCell(node.grid, node.place),
              amount);
    noted_.emplace_back(&node);
}

void LanePrinter::printLaneAddition(const ir::ChangeOther& node) {
    hopeless_ = hopeless_ || !model_.agents[node.agent.type.of].summedFields.contains(node.field);
    if (hopeless_) return;
    const std::string row = out_.bind("int", print(node.agent)[0]);
    printGuarded(row + " >= 0", [&] {
        out_.line("deposits[{}].note(lane, {} ? {} : -1, {});", noted_.size(), guard_, row, print(node.value)[0]);
    });
    noted_.emplace_back(&node);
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
