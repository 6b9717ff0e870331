// The part of Printer that prints `for`, and the reductions over a range, over cells and over the agents at a place.
#include <utility>

#include <fmt/ranges.h>
#include "codegen/offset_list.h"
#include "codegen/printer.h"
#include "core/text.h"

namespace warren {

Loop Printer::numberedLoop(const std::string& size, const std::function<NeighbourCode(const std::string&)>& at) {
    Loop loop = walkingTwice(out_, [this, size, at](const LoopBody& body) {
        const std::string number = out_.freshName();
        out_.open("for (int {0} = 0; {0} < {1}; ++{0})", number, size);
        body(at(number));
        out_.close();
    });
    loop.size = size;
    loop.at = at;
    return loop;
}

// Counts them into turns_, and gives 0 past the limit. `size` is at most 2^32.
std::string Printer::limitedTurns(const std::string& size, Location where) {
    turns_ = out_.bind("i64", fmt::format("{} * (i64){}", turns_, size));
    faultIf(turns_ + " > W_MOST_TURNS", where, tooManyTurns, nullptr);
    return out_.bind("int", fmt::format("{} > W_MOST_TURNS ? 0 : (int){}", turns_, size));
}

// Whether they are those of the lattice, whatever the parameters.
bool Printer::hasUnitCells(std::size_t grid) const { return model_.lattice && model_.grids[grid].hasCellOfOne(); }

// As the arguments `place` and `scales` of preludes/cells.inc.
std::string Printer::cellsOfGrid(std::optional<std::size_t> grid) const {
    if (!grid) return "-1, -1";
    return fmt::format("{}, {}", kernels_.layout.grid[*grid],
                       hasUnitCells(*grid) ? "-1" : std::to_string(kernels_.layout.gridScales[*grid]));
}

Loop Printer::rangeLoop(const ir::Fold& fold, Location where) {
    const std::string first = out_.bind("int", print(fold.bounds[0])[0]), last = print(fold.bounds[1])[0];
    const std::string size = out_.bind("i64", fmt::format("{1} < {0} ? 0 : (i64){1} - {0} + 1", first, last));
    return numberedLoop(limitedTurns(size, where), [this, first](const std::string& number) -> NeighbourCode {
        const std::string index = out_.bind("int", fmt::format("{} + {}", first, number));
        return {"", {}, "true", {index}, "(u64)(i64)" + index};
    });
}

// As two arrays, whose names are the one returned with Offsets and Counts after it.
std::string Printer::printOffsets(const OffsetList& list) {
    std::string name = out_.freshName();
    out_.line("static const signed char {}Offsets[] = {{{}{}0}};", name, fmt::join(list.offsets, ","),
              list.offsets.empty() ? "" : ",");
    out_.line("static const short {}Counts[] = {{{}}};", name, fmt::join(list.counts, ","));
    return name;
}

Loop Printer::cellLoop(const ir::Fold& fold, Location where) {
    const bool all = fold.bounds.empty();
    const std::string box = out_.freshName(), centre = all ? "0" : printPoint(fold.bounds[0]),
                      radius = all ? "0" : print(fold.bounds[1])[0];
    std::string reach;
    if (!all) {
        faultUnlessFinite(radius, fold.bounds[1].where);
        reach = fold.bounds[1].uniform ? uniformPlace(fold.bounds[1], 0, Uniform::Use::SquaredReach)
                                       : out_.bind("real", fmt::format("squaredReach({})", radius));
    }
    out_.line("CellBox {0}; findBoxOfCells(env, {1}, {2}, {3}, {4}, &{0});", box, cellsOfGrid(fold.grid), all, centre,
              radius);
    const auto cellAt = [=, this](const Code& along) {
        NeighbourCode cell{"", {}, "true", {}, "0"};
        Code from;
        for (std::size_t axis = 0; axis < along.size(); ++axis) {
            cell.id = fmt::format("combine({}, (u64)(i64){})", cell.id, along[axis]);
            cell.value.push_back(out_.bind("real", fmt::format("centreInBox(&{}, {}, {})", box, axis, along[axis])));
            from.push_back(fmt::format("{}[{}]", centre, axis));
        }
        if (all) return cell;
        const Code offset = offsetBetween(from, cell.value);
        cell.live = out_.bind("bool", fmt::format("{} <= {}", dot(offset, offset), reach));
        return cell;
    };
    const auto placeAt = [=, this](std::size_t axis, const std::string& number) {
        return out_.bind("int", fmt::format("placeInBox(env, &{}, {}, {})", box, axis, number));
    };
    const std::string size = limitedTurns(box + ".count", where);
    const std::optional<OffsetList> list = target_.hasLanes() ? offsetListOf(model_, fold) : std::nullopt;
    const auto walkList = [=, this](const LoopBody& body) {
        const std::string name = printOffsets(*list), turn = out_.freshName();
        const std::string listed =
            out_.bind("int", fmt::format("{} == 0 ? 0 : listedInReach(env, &{}, {}, {}, {}Counts, {})", size, box,
                                         centre, reach, name, list->counts.size() - 1));
        out_.open("for (int {0} = 0; {0} < ({1} < 0 ? {2} : {1}); ++{0})", turn, listed, size);
        out_.line("int {}[W_DIMENSIONS];", name);
        out_.line("if (!numbersInBox(&{0}, {1}, {2} < 0 ? 0 : {3}Offsets, {4}, {3})) continue;", box, centre, listed,
                  name, turn);
        Code along;
        while (along.size() < model_.dimensions())
            along.push_back(placeAt(along.size(), fmt::format("{}[{}]", name, along.size())));
        body(cellAt(along));
        out_.close();
    };
    Loop loop = walkingTwice(out_, [=, this](const LoopBody& body) {
        if (list) return walkList(body);
        Code along(model_.dimensions());
        for (std::size_t axis = along.size(); axis-- > 0;) {
            const std::string number = out_.freshName();
            out_.open("for (int {0} = 0; {0} < ({1} > 0 ? {2}.spans[{3}].size : 0); ++{0})", number, size, box, axis);
            along[axis] = placeAt(axis, number);
        }
        body(cellAt(along));
        for (std::size_t axis = 0; axis < along.size(); ++axis) out_.close();
    });
    loop.size = size;
    loop.at = [=, this](std::string number) {
        Code along;
        for (std::size_t axis = 0; axis + 1 < model_.dimensions(); ++axis) {
            along.push_back(placeAt(axis, fmt::format("(int)((u32){} % (u32){}.spans[{}].size)", number, box, axis)));
            number = out_.bind("int", fmt::format("(int)((u32){} / (u32){}.spans[{}].size)", number, box, axis));
        }
        along.push_back(placeAt(along.size(), number));
        return cellAt(along);
    };
    return loop;
}

Loop Printer::placeLoop(const ir::Fold& fold) {
    const std::size_t place = kernels_.layout.occupancy[fold.occupancy],
                      ids = kernels_.layout.firstColumn[fold.member.of];
    const std::string cells = cellsOfGrid(model_.occupancies[fold.occupancy].grid);
    const std::string key = out_.bind("u64", fmt::format("keyOfPlace(env, {}, {})", cells, printPoint(fold.bounds[0])));
    return walkingTwice(out_, [=, this](const LoopBody& body) {
        const std::string row = out_.freshName();
        out_.open(
            "for (int {0} = env->links[headOfPlace(env, {1}, {2})]; {0} >= 0; {0} = env->links[env->integers[{1} + 2] "
            "+ {0}])",
            row, place, key);
        body({row,
              {},
              out_.bind("bool", fmt::format("(W_DENSE_CELLS && {2} <= (u64)env->integers[{0} + 1]) || "
                                            "W_HALVES(env->integers[{0} + 4] + 2 * {1}) == {2}",
                                            place, row, key)),
              {row},
              fmt::format("W_STATE(u64, {})[{}]", ids, row)});
        out_.close();
    });
}

void Printer::printLocate(std::size_t occupancy) {
    const auto& [type, grid] = model_.occupancies[occupancy];
    out_.line("locate(env, {}, row, keyOfAgent(env, {}, {}, row), W_ALIVE({}, row));",
              kernels_.layout.occupancy[occupancy], cellsOfGrid(grid), kernels_.layout.firstColumn[type], type);
}

// Unlike a search it branches, so that it asks only for the sees that it needs.
Visit Printer::printFoldVisit(const ir::Fold& fold, const NeighbourCode& each, std::optional<Location> finiteAt) {
    Visit visit{out_.freshName(), {}};
    out_.line("bool {} = false;", visit.counts);
    for (std::size_t i = 0; fold.term && i < fold.term->type.size; ++i)
        out_.line("{} {} = 0;", typeName(fold.term->type), visit.term.emplace_back(out_.freshName()));
    locals_[fold.local] = each.value;
    const std::string outer = std::exchange(key_, fmt::format("innerKey({}, {})", key_, each.id));
    out_.open("if ({})", each.live);
    out_.open("if ({})", fold.filter ? print(*fold.filter)[0] : "true");
    out_.line("{} = true;", visit.counts);
    const Code term = fold.term ? print(*fold.term) : Code{};
    for (std::size_t i = 0; i < term.size(); ++i) out_.line("{} = {};", visit.term[i], term[i]);
    if (finiteAt && fold.term && fold.term->type.holdsReals()) faultUnlessFinite(term[0], *finiteAt);
    out_.close();
    out_.close();
    key_ = outer;
    return visit;
}

Code Printer::printNode(const ir::Reduce& node, const Expression& e) {
    const ir::Fold& fold = *node.fold;
    const std::string guard = std::exchange(guard_, ""), turns = turns_;
    Code result;
    for (std::size_t i = 0; i < e.type.size; ++i)
        out_.line("{} {} = {};", typeName(e.type), result.emplace_back(out_.freshName()),
                  e.type.is(Type::Kind::Agent) ? -1 : 0);
    out_.open("if ({})", guard.empty() ? "true" : guard);
    const Loop loop = match(
        fold.domain, [&](Case<ir::Domain::Range>) { return rangeLoop(fold, e.where); },
        [&](Case<ir::Domain::Cells>) { return cellLoop(fold, e.where); },
        [&](Case<ir::Domain::AgentsAt>) { return placeLoop(fold); });
    Reducing what{fold.reduction,
                  fold.filter,
                  fold.term,
                  e.type,
                  e.where,
                  fold.site,
                  [&](const NeighbourCode& each, std::optional<Location> finiteAt) {
                      return printFoldVisit(fold, each, finiteAt);
                  },
                  std::identity()};
    if (!starting_ && canScoreFirst(fold))
        what.preview = [&](const NeighbourCode& each) {
            locals_[fold.local] = each.value;
            return print(*fold.term)[0];
        };
    const Code value = printReduction(what, loop);
    for (std::size_t i = 0; i < value.size(); ++i) {
        if (e.type.holdsReals()) faultUnlessFinite(value[i], e.where);
        out_.line("{} = {};", result[i], value[i]);
    }
    out_.close();
    guard_ = guard;
    turns_ = turns;
    return result;
}

void Printer::printNode(const ir::For& node, Location where) {
    const std::string first = print(node.first)[0], last = out_.bind("int", print(node.last)[0]),
                      counter = out_.freshName();
    const std::string outerKey = key_, outerTurns = turns_, outerLoops = turnsOfLoops_;
    if (turnsOfLoops_.empty()) out_.line("i64 {} = 0;", turnsOfLoops_ = out_.freshName());
    out_.open("for (i64 {0} = {1}; {0} <= {2}; ++{0})", counter, first, last);
    turns_ = out_.bind("i64", "++" + turnsOfLoops_);
    faultIf(turns_ + " > W_MOST_TURNS", where, tooManyTurns, nullptr);
    out_.line("if (fault != W_NO_FAULT) break;");
    locals_[node.local] = {out_.bind("int", "(int)" + counter)};
    key_ = fmt::format("innerKey({}, (u64){})", key_, counter);
    print(node.body);
    out_.close();
    key_ = outerKey;
    turns_ = outerTurns;
    turnsOfLoops_ = outerLoops;
}

void Printer::printNode(const ir::Break& /*node*/, Location /*where*/) { out_.line("break;"); }

// Each entry has its own draws.
void Printer::forEachEntry(const std::string& length, const std::function<void(const std::string& entry)>& body) {
    const std::string entry = out_.freshName();
    const std::string outer = std::exchange(key_, fmt::format("innerKey({}, (u64){})", key_, entry));
    out_.open("for (int {0} = 0; {0} < {1}; ++{0})", entry, length);
    body(entry);
    out_.close();
    key_ = outer;
}

}  // namespace warren
