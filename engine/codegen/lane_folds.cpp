// The part of LanePrinter that prints folds: over a range, over the cells around a place, and over the agents at one.
// It follows loops.cpp and reductions.cpp, and builds on preludes/cpu_lane_folds.inc.
#include <fmt/ranges.h>

#include <utility>

#include "codegen/lane_printer.h"
#include "codegen/offset_list.h"
#include "core/text.h"

namespace warren {

// Within another fold turns would multiply, and there and in a child draws would have other keys.
bool LanePrinter::hasVectorForm(const ir::Fold& fold, Type type) const {
    if (fold.bounds.empty() || (isInFold_ && fold.domain != ir::Domain::AgentsAt)) return false;
    using enum Reduction;
    return match(
        fold.reduction, [](Case<Count, Any, Min, Max>) { return true; },
        [&](Case<Sum, Mean>) { return !type.holdsReals() || precision_ == Precision::Single; },
        [&](Case<Best>) { return !isInFold_ && !birthSite_; },
        [&](Case<Random>) { return !isInFold_ && !birthSite_ && !fold.term && fold.domain == ir::Domain::AgentsAt; },
        [](Case<Nearest, Median, Deviation, Gini, Quantile>) { return false; });
}

// If some part has no vector form, lanes would go through the whole fold only to run alone.
Code LanePrinter::printLaneFold(const ir::Fold& fold, Type type) {
    if (!hasVectorForm(fold, type)) return giveUp(type);
    Code result;
    const bool isPrinted = attempt([&] {
        for (std::size_t i = 0; i < type.size; ++i)
            out_.line("{} {};", type.holdsReals() ? "Reals" : "Ints", result.emplace_back(out_.freshName()));
        out_.open("");
        const Code value = printLaneReduction(fold, type, printWalk(fold));
        for (std::size_t i = 0; i < value.size(); ++i) {
            out_.line("{} = {};", result[i], value[i]);
            if (type.holdsReals()) faultUnlessFinite(result[i], {});
        }
        out_.close();
    });
    return isPrinted ? result : giveUp(type);
}

// As an array. Those who take it must mind a place that is not finite.
std::string LanePrinter::printLanePoint(const Expression& place) {
    const Code point = print(place);

    std::string name = out_.freshName();
    out_.line("const Reals {}[] = {{{}}};", name, join(point, ", "));
    return name;
}

// Their numbers, if the place is the cell of a lattice that a walk has come to.
std::optional<std::string> LanePrinter::walkedCells(const Expression& place) const {
    if (!isWalkedCell(place) || !model_.lattice) return std::nullopt;
    return cellWalk_ + ".cells()";
}

bool LanePrinter::isWalkedCell(const Expression& place) const {
    const auto* const cell = place.as<ir::CellPosition>();
    const auto* const local = (cell != nullptr ? *cell->cell : place).as<ir::Local>();
    return local != nullptr && !walkedCell_.empty() && locals_.at(local->local) == walkedCell_;
}

LanePrinter::Walk LanePrinter::printWalk(const ir::Fold& fold) {
    Walk walk{out_.freshName()};
    const std::string active = guard_ + " & wants.areContent()";
    const auto requireFinite = [&](const std::string& point) {
        for (std::size_t axis = 0; axis < model_.dimensions(); ++axis)
            faultUnlessFinite(fmt::format("{}[{}]", point, axis), {});
    };
    match(
        fold.domain,
        [&](Case<ir::Domain::Range>) {
            const std::string first = print(fold.bounds[0])[0], last = print(fold.bounds[1])[0];
            out_.line("RangeLanes {}({}, {}, {});", walk.name, active, first, last);
        },
        [&](Case<ir::Domain::Cells>) {
            walk.centre = printLanePoint(fold.bounds[0]);
            const std::string radius = print(fold.bounds[1])[0];
            faultUnlessFinite(radius, {});
            requireFinite(walk.centre);
            walk.reach = out_.bind(
                "", fold.bounds[1].uniform
                        ? fmt::format("broadcast({})", uniformPlace(fold.bounds[1], 0, Uniform::Use::SquaredReach))
                        : fmt::format("squaredReach({})", radius));
            out_.line("CellLanes {}(env, {}, {}, {}, {});", walk.name, active, cellsOfGrid(fold.grid), walk.centre,
                      radius);
            if (const std::optional<OffsetList> list = offsetListOf(model_, fold))
                out_.line("{0}.tryList({1}, {2}, {3}Offsets, {3}Counts, {4});", walk.name, walk.centre, walk.reach,
                          printOffsets(*list), list->counts.size() - 1);
        },
        [&](Case<ir::Domain::AgentsAt>) {
            const std::string point = printLanePoint(fold.bounds[0]);
            const std::optional<std::string> walked = walkedCells(fold.bounds[0]);
            if (!walked) requireFinite(point);
            out_.line("PlaceLanes {}(env, {}, {}, {}, {}, {});", walk.name, active,
                      kernels_.layout.occupancy[fold.occupancy], cellsOfGrid(model_.occupancies[fold.occupancy].grid),
                      point, walked.value_or(fmt::format("cellsOfLattice(env, {})", point)));
        });
    scalarFallbackIf(walk.name + ".unsure");
    return walk;
}

void LanePrinter::printTurns(const ir::Fold& fold, const Walk& walk, const std::function<void(const Visit&)>& take) {
    const bool wasInFold = std::exchange(isInFold_, true);
    out_.open("while ({}.next())", walk.name);
    Code& member = locals_[fold.local] = {};
    Code from;
    for (std::size_t i = 0; i < fold.member.size; ++i) {
        member.push_back(out_.bind("", fmt::format("{}.value[{}]", walk.name, i)));
        from.push_back(fmt::format("{}[{}]", walk.centre, i));
    }
    const std::string outer = std::exchange(guard_, out_.bind("", walk.name + ".live"));
    if (fold.domain == ir::Domain::Cells) {
        std::tie(cellWalk_, walkedCell_) = std::tie(walk.name, member);
        const Code offset = offsetBetween(from, member);
        guard_ = out_.bind("", fmt::format("{} & asMask({} <= {})", guard_, dot(offset, offset), walk.reach));
    }
    if (fold.filter) guard_ = out_.bind("", fmt::format("{} & {}", guard_, print(*fold.filter)[0]));
    const Code term = fold.term ? print(*fold.term) : Code();
    for (std::size_t i = 0; i < term.size() && fold.term->type.holdsReals(); ++i) faultUnlessFinite(term[i], {});
    take({std::exchange(guard_, outer), term});
    out_.close();
    isInFold_ = wasInFold;
    if (fold.domain == ir::Domain::Cells) walkedCell_.clear();
}

Code LanePrinter::printLaneReduction(const ir::Fold& fold, Type type, const Walk& walk) {
    const std::string total = out_.freshName(), found = out_.freshName();
    const auto printCounted = [&](const std::function<void(const Visit&)>& take) {
        out_.line("Ints {} = {{}};", found);
        printTurns(fold, walk, [&](const Visit& visit) {
            take(visit);
            out_.line("{} -= {};", found, visit.counts);
        });
    };
    using enum Reduction;
    if (fold.reduction == Best || fold.reduction == Random) return printLaneBest(fold, type, walk);
    if (fold.reduction == Min || fold.reduction == Max) {
        out_.line("{} {} = {{}};", type.holdsReals() ? "Reals" : "Ints", total);
        printCounted([&](const Visit& visit) {
            out_.line("{0} = choose({1} & (({2} == 0) | asMask({3} {4} {0})), {3}, {0});", total, visit.counts, found,
                      visit.term[0], fold.reduction == Min ? "<" : ">");
        });
        return {total + " + 0"};
    }
    if (!fold.term) {
        printCounted([](const Visit&) {});
        return {fold.reduction == Any ? found + " != 0" : found};
    }
    if (!type.holdsReals()) {
        out_.line("Ints {} = {{}};", total);
        printCounted([&](const Visit& visit) {
            out_.line("{0} = intAdd({0}, {1} & {2});", total, visit.counts, visit.term[0]);
        });
        return {total};
    }
    out_.line("LaneSum {}[{}];", total, type.size);
    printCounted([&](const Visit& visit) {
        for (std::size_t i = 0; i < type.size; ++i)
            out_.line("{}[{}].add(choose({}, W_CONVERT({}, Reals), Reals{{}}));", total, i, visit.counts,
                      visit.term[i]);
    });
    Code sums;
    for (std::size_t i = 0; i < type.size; ++i) {
        scalarFallbackIf(fmt::format("!{}[{}].isExact({}.turns)", total, i, walk.name));
        const std::string sum = fmt::format("W_CONVERT({}[{}].total, Reals)", total, i);
        sums.push_back(fold.reduction == Sum
                           ? sum
                           : fmt::format("{0} == 0 ? Reals{{}} : {1} / W_CONVERT({0}, Reals)", found, sum));
    }
    return sums;
}

Code LanePrinter::printLaneBest(const ir::Fold& fold, Type type, const Walk& walk) {
    const std::string best = out_.freshName();
    out_.line("LaneMembers<decltype({})> {}Members(lanes, lane, {}, W_STATE(u64, {}));", walk.name, best,
              fold.site * maxDimensions,
              fold.domain == ir::Domain::AgentsAt ? kernels_.layout.firstColumn[fold.member.of] : 0);
    out_.line("LaneBest<decltype({0}), {1}> {2} = {{{2}Members}};", walk.name,
              fold.term && fold.term->type.holdsReals() ? "Reals" : "Ints", best);
    printTurns(fold, walk, [&](const Visit& visit) {
        out_.line("{}.consider({}, {}, {});", best, walk.name, visit.counts, fold.term ? visit.term[0] : "Ints{}");
    });
    const std::string found = out_.bind("", fmt::format("{}.finish({})", best, walk.name));
    Code chosen;
    for (std::size_t i = 0; i < type.size; ++i)
        chosen.push_back(
            selection(found, fmt::format("{}.value[{}]", walk.name, i),
                      fmt::format("broadcast({})", type.is(Type::Kind::Cell) ? literal(noCell, realType) : "-1")));
    return chosen;
}

}  // namespace warren
