// The part of LanePrinter that prints values.
#include <algorithm>
#include <utility>

#include "codegen/lane_printer.h"

namespace warren {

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

std::string LanePrinter::selection(const std::string& condition, const std::string& yes, const std::string& no) const {
    return fmt::format("choose({}, {}, {})", condition, yes, no);
}

void LanePrinter::scalarFallbackIf(const std::string& condition) {
    out_.line("wants.alone |= {} & asMask({});", guard_, condition);
}

void LanePrinter::faultIf(const std::string& failed, Location /*where*/, std::string_view /*problem*/,
                          const Expression* /*formula*/) {
    scalarFallbackIf(failed);
}

Code LanePrinter::giveUp(Type type) {
    hasGivenUp_ = true;
    hopeless_ = hopeless_ || guard_ == everyone_;
    scalarFallbackIf("-1");
    Code zeros(type.size, type.holdsReals() ? "Reals{}" : "Ints{}");
    return zeros;
}

bool LanePrinter::attempt(const std::function<void()>& printing) {
    const auto state = [this] { return std::tie(out_, nodes_, hopeless_, guard_, draws_, sees_); };
    const std::tuple<Writer, std::size_t, bool, std::string, std::vector<Draw>, std::set<std::size_t>> before = state();
    const bool hadGivenUp = std::exchange(hasGivenUp_, false);
    printing();
    const bool isPrinted = !std::exchange(hasGivenUp_, hadGivenUp) && !hopeless_;
    if (!isPrinted) state() = before;
    return isPrinted;
}

Code LanePrinter::wrapped(Code values, std::string_view pattern) {
    for (std::string& value : values) value = out_.bind("", fmt::format(fmt::runtime(pattern), value));
    return values;
}

Code LanePrinter::print(const Expression& e) {
    hopeless_ = hopeless_ || ++nodes_ > mostNodes;
    const auto broadcast = [&] {
        const bool wasScalar = std::exchange(isScalar_, true);
        const Code value = Printer::print(e);
        isScalar_ = wasScalar;
        return wrapped(value, e.type == boolType ? "asMask((int){})" : "broadcast({})");
    };
    // A mask has all its bits set, so that masks can be compared and and-ed.
    const auto masked = [&](const Code& values) { return wrapped(values, e.type == boolType ? "{} != 0" : "{}"); };
    if (e.uniform && !e.is<ir::MakeVector>()) return broadcast();
    if (hopeless_) return giveUp(e.type);
    return match(
        e.node,
        [&](AnyOf<ir::Constant, ir::Parameter, ir::Global, ir::Step, ir::Nobody, ir::TypeRank>) { return broadcast(); },
        [&](AnyOf<ir::Field, ir::ParentField>) { return masked(Printer::print(e)); },
        [&](const ir::Logical& node) { return printLaneLogical(node); },
        [&](const ir::CellPosition& node) { return isWalkedCell(e) ? print(*node.cell) : Printer::print(e); },
        [&](const ir::Member& node) {
            if (e.type.is(Type::Kind::Agent)) return giveUp(e.type);
            return masked(node.agent->is<ir::Self>() ? readField(seer_, node.field, "me->row") : Printer::print(e));
        },
        [&](const ir::IsSomebody&) { return wrapped(Printer::print(e), "asMask({})"); },
        [&](AnyOf<ir::Local, ir::Relative, ir::MakeVector, ir::Component, ir::Conditional, ir::Bind>) {
            return Printer::print(e);
        },
        [&](const ir::Sample& node) {
            return masked(
                {fmt::format("gather(W_STATE({}), {})", gridColumn(node.grid), printLaneCell(node.grid, *node.place))});
        },
        [&](const ir::See& node) { return printLaneSee(node.see); },
        [&](const ir::Draw& node) { return printLaneDraw(node, e.type); },
        [&](const ir::Operation& node) { return printLaneOperation(node, e); },
        [&](const ir::Reduce& node) { return printLaneFold(*node.fold, e.type); },
        [&](const ir::TableEntry& node) { return masked({printLaneEntry(node, e.type)}); },
        [&](AnyOf<ir::Aggregate, ir::Self, ir::Index, ir::Seen, ir::CellValue, ir::CellCentre, ir::AgentById,
                  ir::Element, ir::Datum, ir::SeenLink, ir::LinkEnd>) { return giveUp(e.type); });
}

// A lane past an open edge, or far past another, runs alone.
std::string LanePrinter::printLaneCell(std::size_t grid, const Expression& place) {
    const std::optional<std::string> walked = hasUnitCells(grid) ? walkedCells(place) : std::nullopt;
    const std::string cell = out_.bind(
        "int", walked ? *walked : fmt::format("cellsAt(env, {}, {})", cellsOfGrid(grid), printLanePoint(place)));
    scalarFallbackIf(cell + " < 0");
    return out_.bind("int", fmt::format("{0} < 0 ? 0 : {0}", cell));
}

std::string LanePrinter::printLaneEntry(const ir::TableEntry& node, Type type) {
    std::string entry = "Ints{}";
    for (std::size_t axis = 0; axis < node.indices.size(); ++axis) {
        const std::uint32_t size = axis == 0 ? node.rows : node.columns;
        const std::string index = out_.bind("", print(node.indices[axis])[0]);
        scalarFallbackIf(fmt::format("(Words){} >= {}", index, size));
        entry = out_.bind("", fmt::format("{0} * {2} + ({1} & ((Words){1} < {2}))", entry, index, size));
    }
    return fmt::format("gather(env->{} + {}, {})", type.holdsReals() ? "reals" : "integers",
                       kernels_.layout.tables.at(node.first).place, entry);
}

Code LanePrinter::printLaneLogical(const ir::Logical& node) {
    const std::string left = out_.bind("", print(*node.left)[0]);
    const std::string outer =
        std::exchange(guard_, out_.bind("", fmt::format("{} & {}({})", guard_, node.isAnd ? "" : "~", left)));
    const std::string right = print(*node.right)[0];
    guard_ = outer;
    return {out_.bind("", fmt::format("{} {} ({})", left, node.isAnd ? "&" : "|", right))};
}

Code LanePrinter::printLaneOperation(const ir::Operation& node, const Expression& e) {
    if (node.op == Op::Shuffled || node.op == Op::InRange) return giveUp(e.type);
    if (node.op == Op::Ordinal)
        return wrapped(print(node.operands[0]), node.operands[0].type == boolType ? "{} & 1" : "{}");
    if (node.op == Op::ToReal) return wrapped(print(node.operands[0]), "W_CONVERT({}, Reals)");
    if (node.op == Op::Sign) return wrapped(print(node.operands[0]), "signOf({})");
    if (infoOf(node.op).signature != Signature::Rounding)
        return wrapped(Printer::print(e), e.type == boolType ? "asMask({})" : "{}");
    const Code value = print(node.operands[0]);
    scalarFallbackIf(fmt::format("!fitsInt({})", value[0]));
    return wrapped(value, node.op == Op::Floor  ? "wholeFloor({})"
                          : node.op == Op::Ceil ? "wholeCeil({})"
                                                : "wholeRound({})");
}

// A draw that follows another test in a condition is often not reached, and so is not made ahead.
std::string LanePrinter::laneDraw(std::size_t site) {
    if (birthSite_)
        return out_.bind(
            "", fmt::format("drawForChildren(lanes, lane, {}, {}, {})", *birthSite_, site * maxDimensions, guard_));
    if (isAsking_ || (isCondition_ && guard_ != everyone_))
        return out_.bind("", fmt::format("drawWhere(lanes, lane, {}, {})", site * maxDimensions, guard_));
    return drawAhead(site, false) + ".at(lane)";
}

// Gives its LaneDraws. The rules share their slots, as a lane follows only one of them.
std::string LanePrinter::drawAhead(std::size_t site, bool isDirection) {
    std::size_t slot = 0;
    for (const Draw& other : draws_)
        if (!rule_ || !other.rule || other.rule == rule_) slot = std::max(slot, other.slot + 1);
    if (slot < mostDraws)
        draws_.push_back({rule_, slot, site * maxDimensions, isDirection});
    else
        giveUp(intType);
    return fmt::format("drawn[{}]", slot % mostDraws);
}

Code LanePrinter::printLaneDirection(std::size_t site) {
    if (isAsking_ || birthSite_) return giveUp(vectorType(model_.dimensions()));
    const std::string drawn = drawAhead(site, true);
    Code components;
    for (std::size_t axis = 0; axis < model_.dimensions(); ++axis)
        components.push_back(out_.bind("real", fmt::format("load({}.direction[{}] + lane)", drawn, axis)));
    return components;
}

Code LanePrinter::printLaneDraw(const ir::Draw& node, Type type) {
    if (isInFold_) return giveUp(type);
    const std::string a = node.operands.empty() ? "" : print(node.operands[0])[0],
                      b = node.operands.size() < 2 ? "" : print(node.operands[1])[0];
    const auto one = [&](std::string_view form, std::string_view unsureIf = "") {
        const std::string drawn = laneDraw(node.site);
        if (!unsureIf.empty()) scalarFallbackIf(fmt::format(fmt::runtime(unsureIf), drawn, a, b));
        return Code{out_.bind("", fmt::format(fmt::runtime(form), drawn, a, b))};
    };
    return match(
        node.distribution,
        [&](Case<Distribution::Chance>) {
            return one("chanceMargin({0}.high, {1}) < 0", "chanceMargin({0}.high, {1}) == 0");
        },
        [&](Case<Distribution::Below>) {
            return type == intType ? one("drawBelow({0}.high, {1})", "belowIsUnsure({0}.high, {1})")
                                   : one("{0}.unit() * {1}");
        },
        [&](Case<Distribution::Between>) {
            if (type != intType) return one("{1} + {0}.unit() * ({2} - {1})", "!({1} <= {2})");
            const std::string size = out_.bind("", fmt::format("intAdd(intSubtract({}, {}), broadcast(1))", b, a));
            return one(fmt::format("intAdd({{1}}, drawBelow({{0}}.high, {}))", size),
                       fmt::format("({{2}} < {{1}}) | ({0} <= 0) | belowIsUnsure({{0}}.high, {0})", size));
        },
        [&](Case<Distribution::Normal>) { return one("{1} + {2} * {0}.normal()", "!({2} >= 0)"); },
        [&](Case<Distribution::Direction>) { return printLaneDirection(node.site); },
        [&](Case<Distribution::Position, Distribution::Exponential, Distribution::Poisson, Distribution::Binomial>) {
            return giveUp(type);
        });
}

}  // namespace warren
