#include "codegen/lane_printer.h"

#include <algorithm>
#include <utility>

namespace warren {
namespace {

// Past these, lanes would cost more to compile or to run than they save.
constexpr std::size_t mostLaneNodes = 1000, mostLaneDraws = 4, mostLaneSees = 32;

// A number or a parameter, which is always finite.
bool isGiven(const Expression& value) {
    if (const auto* const converted = value.operandsIf(Op::ToReal)) return isGiven(converted->front());
    return value.is<ir::Constant>() || value.is<ir::Parameter>();
}

std::string_view glanceOf(const See& see) {
    return match(
        see.search.value().reduction, [](Case<Reduction::Count>) { return "Count"; },
        [](Case<Reduction::Any>) { return "Whether"; },
        [&](Case<Reduction::Nearest>) { return see.usage == ResultUsage::Whether ? "Whether" : "Nearest"; },
        [](Case<Reduction::Sum, Reduction::Mean, Reduction::Min, Reduction::Max, Reduction::Best, Reduction::Random>) {
            return "";
        },
        [](Statistic) { return ""; });
}

bool canGlance(const See& see) {
    return see.search && isPlain(*see.search) && see.search->radius->uniform && !glanceOf(see).empty();
}

}  // namespace

std::optional<std::string> LanePrinter::of(const Model& model, const Target& target, Kernels& kernels, std::size_t type,
                                           std::size_t phase) {
    const AgentType& agent = model.agents[type];
    // A lane that comes to one of these with no vector form runs alone.
    const bool isSupported = !agent.effects[phase].beyond(
        {Effect::SearchesNearby, Effect::SearchesAnyDistance, Effect::FollowsReferences, Effect::ReadsGrid,
         Effect::Draws, Effect::ChangesItself, Effect::Dies, Effect::Spawns, Effect::Deposits, Effect::Contests});
    if (!isSupported || !agent.arrays.empty() || agent.firstRank || agent.sees.size() > mostLaneSees ||
        std::ranges::any_of(agent.fields, [](const Field& field) { return field.type.is(Type::Kind::Agent); }))
        return std::nullopt;
    Writer out;
    out.deducesTypes = true;
    LanePrinter printer(model, target, Precision::Single, kernels, out);
    printer.enter(type, {type, "me->id"});
    printer.printBehaviour(phase);
    return printer.hopeless_ ? std::nullopt : std::optional(out.text());
}

void LanePrinter::printBehaviour(std::size_t phase) {
    const AgentType& agent = model_.agents[seer_];
    const std::size_t ids = kernels_.layout.firstColumn[seer_];
    const std::size_t order = kernels_.layout.ruleOrder[seer_];
    out_.open("W_FUNCTION void lanes{}_{}(const Environment* env, Lanes& lanes)", seer_, phase);
    out_.line("const int first = lanes.first, base = W_BASE({});", seer_);
    out_.line("lanes.ids = {};", ids);
    out_.line("startLanes(lanes);");
    out_.line("alignas(64) int sites[W_LANES]; alignas(64) u32 drawn[{}][W_LANES];", mostLaneDraws);
    printGlances(phase);
    out_.open("for (int turn = 1; turn <= env->integers[{}]; ++turn)", order);
    for (std::size_t number = 0; number < agent.rules.size(); ++number) {
        if (agent.rules[number].phase != phase) continue;
        out_.open("if (env->integers[{} + turn] == {})", order, number);
        printPass([&] { printCondition(number); });
        out_.close();
    }
    out_.close();
    if (!agent.rules.empty()) out_.line("__builtin_memcpy(env->rules + base + first, lanes.rule, 4 * W_LANES);");
    if (contests(agent, phase)) out_.line("__builtin_memcpy(env->targets + base + first, lanes.target, 4 * W_LANES);");
    out_.line("__builtin_memcpy(W_NEXT(u64, {0}) + first, W_STATE(u64, {0}) + first, 8 * W_LANES);", ids);
    printPass([&] { printActs(phase); });
    out_.close();
}

void LanePrinter::printGlances(std::size_t phase) {
    const AgentType& agent = model_.agents[seer_];
    const std::vector<bool>& needed = agent.effects[phase].sees;
    std::set<std::size_t> cubes;
    for (std::size_t number = 0; number < needed.size(); ++number) {
        const See& see = agent.sees[number];
        if (!needed[number] || !canGlance(see)) continue;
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
    }
    std::string again = "false";
    for (const std::size_t see : sees_)
        again +=
            fmt::format(" | lookCloser(lanes, {0}, see{0}, look{1})", see, glanceOf(model_.agents[seer_].sees[see]));
    out_.line("do pass(); while ({});", again);
}

void LanePrinter::printCondition(std::size_t number) {
    const Rule& rule = model_.agents[seer_].rules[number];
    out_.line("Ints wants = broadcast(W_NOTHING);");
    guard_ = everyone_ = out_.bind("bool", "rule == -1");
    guard_ = out_.bind("bool", fmt::format("{} & {}", everyone_, print(rule.condition)[0]));
    if (rule.target) {
        const std::string row = (rule.grid ? giveUp(intType) : print(*rule.target))[0];
        guard_ = out_.bind("bool", fmt::format("{} & ({} >= 0)", guard_, row));
        out_.line("const Ints asked = 2 * (W_BASE({}) + {}) + {};", rule.target->type.of, row, rule.removes ? 0 : 1);
        out_.line("store(lanes.target + lane, {} & (wants == W_NOTHING) ? asked : target);", guard_);
    }
    out_.line("store(lanes.rule + lane, wants == W_ALONE ? W_UNDECIDED : {} & (wants == W_NOTHING) ? {} : rule);",
              guard_, number);
}

// What a contestant stores is overwritten once its contest is settled.
void LanePrinter::printActs(std::size_t phase) {
    const AgentType& agent = model_.agents[seer_];
    subject_.variables = "own";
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
    for (std::size_t field = 0; field < agent.fields.size(); ++field) {
        const Type type = agent.fields[field].type;
        for (std::size_t i = 0; i < type.size; ++i)
            out_.line("store(W_NEXT(int, {}) + first + lane, {}{});",
                      kernels_.layout.firstColumn[seer_] + agent.fields[field].column + i,
                      variablesOf(subject_, field)[i], type == boolType ? " ? 1 : Ints{}" : "");
    }
    out_.line("store(env->fates + base + first + lane, fate);");
}

Code LanePrinter::readField(std::size_t type, std::size_t field, const std::string& row) {
    const Field& read = model_.agents[type].fields[field];
    Code components;
    for (std::size_t i = 0; i < read.type.size; ++i) {
        const std::string column = fmt::format("W_STATE({}, {})", read.type.holdsReals() ? "real" : "int",
                                               kernels_.layout.firstColumn[type] + read.column + i);
        components.push_back(out_.bind("", row == "me->row" ? fmt::format("load({} + first + lane)", column)
                                                            : fmt::format("gather({}, {})", column, row)));
    }
    return components;
}

void LanePrinter::scalarFallbackIf(const std::string& condition) {
    out_.line("W_WANT({} & ({}), W_ALONE);", guard_, condition);
}

void LanePrinter::faultIf(const std::string& failed, Location /*where*/, std::string_view /*problem*/,
                          const Expression* /*formula*/) {
    scalarFallbackIf(failed);
}

Code LanePrinter::giveUp(Type type) {
    hopeless_ = hopeless_ || guard_ == everyone_;
    scalarFallbackIf("-1");
    Code zeros(type.size, type.holdsReals() ? "Reals{}" : "Ints{}");
    return zeros;
}

Code LanePrinter::wrapped(Code values, std::string_view pattern) {
    for (std::string& value : values) value = out_.bind("", fmt::format(fmt::runtime(pattern), value));
    return values;
}

Code LanePrinter::print(const Expression& e) {
    hopeless_ = hopeless_ || ++nodes_ > mostLaneNodes;
    const auto broadcast = [&] {
        return wrapped(Printer::print(e), e.type == boolType ? "broadcast((int){}) != 0" : "broadcast({})");
    };
    // A mask has all its bits set, so that masks can be compared and and-ed.
    const auto masked = [&] { return wrapped(Printer::print(e), e.type == boolType ? "{} != 0" : "{}"); };
    if (e.uniform && !e.is<ir::MakeVector>()) return broadcast();
    if (hopeless_) return giveUp(e.type);
    return match(
        e.node,
        [&](AnyOf<ir::Constant, ir::Parameter, ir::Global, ir::Step, ir::Nobody, ir::TypeRank>) { return broadcast(); },
        [&](AnyOf<ir::Field, ir::Logical>) { return masked(); },
        [&](const ir::Member&) { return e.type.is(Type::Kind::Agent) ? giveUp(e.type) : masked(); },
        [&](AnyOf<ir::Local, ir::IsSomebody, ir::Relative, ir::MakeVector, ir::Component, ir::Conditional, ir::Bind>) {
            return Printer::print(e);
        },
        [&](const ir::See& node) { return printLaneSee(node.see); },
        [&](const ir::Draw& node) { return printLaneDraw(node, e.type); },
        [&](const ir::Operation& node) { return printLaneOperation(node, e); },
        [&](AnyOf<ir::Aggregate, ir::TableEntry, ir::Self, ir::ParentField, ir::Index, ir::Seen, ir::CellValue,
                  ir::CellCentre, ir::AgentById, ir::Sample, ir::CellPosition, ir::Element, ir::Reduce, ir::Datum,
                  ir::SeenLink, ir::LinkEnd>) { return giveUp(e.type); });
}

Code LanePrinter::printLaneOperation(const ir::Operation& node, const Expression& e) {
    if (!hasVectorForm(node.op)) return giveUp(e.type);
    if (node.op == Op::ToReal) return wrapped(print(node.operands[0]), "W_CONVERT({}, Reals)");
    if (infoOf(node.op).signature != Signature::Rounding) return Printer::print(e);
    const Code value = print(node.operands[0]);
    scalarFallbackIf(fmt::format("!fitsInt({})", value[0]));
    return wrapped(value, node.op == Op::Floor  ? "wholeFloor({})"
                          : node.op == Op::Ceil ? "wholeCeil({})"
                                                : "wholeRound({})");
}

Code LanePrinter::printLaneSee(std::size_t number) {
    const See& see = model_.agents[seer_].sees[number];
    if (!see.search) {
        const std::string variables = std::exchange(subject_.variables, "");
        const Code value = print(see.value);
        subject_.variables = variables;
        for (std::size_t i = 0; i < value.size() && see.type.holdsReals(); ++i) faultUnlessFinite(value[i], see.where);
        return value;
    }
    if (!canGlance(see)) return giveUp(see.type);
    sees_.insert(number);
    if (const Expression& radius = see.search->radius.value(); !isGiven(radius))
        scalarFallbackIf(fmt::format("{0} != {0}", print(radius)[0]));
    const std::string value = out_.bind("int", fmt::format("load(see{}.value + lane)", number));
    out_.line("W_WANT({} & ({} < -1), {});", guard_, value, number);
    return {see.type == boolType ? out_.bind("bool", value + " >= 0") : value};
}

Code LanePrinter::positionOf(const Expression& whose, const std::string& row) {
    const AgentType& agent = model_.agents[seer_];
    const auto* const found = whose.as<ir::See>();
    if (found == nullptr || !canGlance(agent.sees[found->see])) return Printer::positionOf(whose, row);
    Code place;
    for (std::size_t axis = 0; axis < model_.dimensions(); ++axis)
        place.push_back(out_.bind("real", fmt::format("load(see{}.place[{}] + lane)", found->see, axis)));
    return place;
}

// The rules share their slots, as a lane follows only one of them.
std::string LanePrinter::laneDraw(std::size_t site) {
    std::size_t slot = 0;
    for (const Draw& other : draws_)
        if (!rule_ || !other.rule || other.rule == rule_) slot = std::max(slot, other.slot + 1);
    if (slot >= mostLaneDraws) return "(Words)" + giveUp(intType)[0];
    draws_.push_back({rule_, slot, site * maxDimensions});
    return out_.bind("u32", fmt::format("load(drawn[{}] + lane)", slot));
}

Code LanePrinter::printLaneDraw(const ir::Draw& node, Type type) {
    return match(
        node.distribution,
        [&](Case<Distribution::Chance>) {
            const std::string odds = print(node.operands[0])[0];
            const std::string margin = out_.bind("int", fmt::format("chanceMargin({}, {})", laneDraw(node.site), odds));
            scalarFallbackIf(margin + " == 0");
            return Code{out_.bind("bool", margin + " < 0")};
        },
        [&](Case<Distribution::Below>) {
            const std::string limit = print(node.operands[0])[0], high = laneDraw(node.site);
            if (type != intType) return Code{out_.bind("real", fmt::format("drawUnit({}) * {}", high, limit))};
            scalarFallbackIf(fmt::format("belowIsUnsure({}, {})", high, limit));
            return Code{out_.bind("int", fmt::format("drawBelow({}, {})", high, limit))};
        },
        [&](Case<Distribution::Position, Distribution::Direction, Distribution::Between, Distribution::Normal,
                 Distribution::Exponential, Distribution::Poisson, Distribution::Binomial>) { return giveUp(type); });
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
        out_.line("{0} = {1} ? {2} : {0};", names[first + i], guard_, held[i]);
    }
}

void LanePrinter::print(const Statement& statement) {
    hopeless_ = hopeless_ || ++nodes_ > mostLaneNodes;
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
        [&](AnyOf<ir::Spawn, ir::Deposit, ir::SetGlobal, ir::Create, ir::For, ir::Break, ir::SetCell,
                  ir::ChangeOther>) { giveUp(intType); },
        [&](const ir::LetArray&) { hopeless_ = true; });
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
        const std::string high = laneDraw(node.site);
        scalarFallbackIf(fmt::format("stepIsUnsure({})", high));
        Code moved;
        for (std::size_t axis = 0; axis < position.size(); ++axis) {
            std::string stride = out_.bind("real", fmt::format("drawStep({}, {})", high, axis));
            if (aimed) {
                const std::string along = out_.bind("real", fmt::format("stepAlong({}, {})", offset[axis], squared));
                stride = fmt::format("({} > 0 ? {}{} : {})", squared, node.away ? "-" : "", along, stride);
            }
            moved.push_back(fmt::format("{} + {}", position[axis], stride));
        }
        assign(position, 0, moved, vectorType(moved.size()), Assigned::Cell);
    });
}

}  // namespace warren
