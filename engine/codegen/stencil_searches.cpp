// The part of StencilPrinter that unrolls a search of cells into a tap for each.
#include <algorithm>
#include <cmath>
#include <utility>

#include "codegen/stencil_printer.h"
#include "core/portable.h"
#include "language/interpreter/formulas.h"

namespace warren {

// One that is made of parameters is unrolled to just short of the whole number above its default. That number is at
// least 3, or 2 in more than two dimensions.
std::optional<double> StencilPrinter::unrolledRadius(const ir::Fold& fold) const {
    if (fold.bounds.size() != 2 || !fold.bounds[1].uniform) return std::nullopt;
    if (const std::optional<double> fixed = constantOf(fold.bounds[1])) return fixed;
    const std::vector<double> parameters = defaultParameters(model_);
    const Evaluation usual = evaluate(fold.bounds[1], {parameters});
    if (usual.fault) return std::nullopt;
    return std::max(std::floor(usual.value[0]), model_.dimensions() > 2 ? 1.0 : 2.0) + 0.999;
}

bool StencilPrinter::canUnroll(const ir::Fold& fold) const {
    constexpr double mostUnrolledNodes = 6000;
    const double radius = unrolledRadius(fold).value_or(-1);
    if (fold.domain != ir::Domain::Cells || !model_.lattice || !hasUnitCells(grids_[0]) || !(radius >= 0) ||
        !fold.bounds[0].is<ir::CellCentre>() || infoOf(fold.reduction).gives == ReductionInfo::Gives::Member ||
        turns_ != "1")
        return false;
    std::size_t nodes = 1;
    bool nests = false;
    for (const auto* const part : {&fold.filter, &fold.term}) {
        nodes += *part ? sizeOf(**part) : 0;
        nests = nests || (*part && contains<ir::Reduce>(**part));
    }
    return !nests &&
           std::pow(2 * std::floor(radius) + 1, model_.dimensions()) * static_cast<double>(nodes) <= mostUnrolledNodes;
}

Code StencilPrinter::printUnrolled(const ir::Fold& fold, const Expression& e) {
    const double radius = unrolledRadius(fold).value();
    std::string actual;  // the square of the radius, if parameters decide it
    if (!constantOf(fold.bounds[1])) {
        const std::string given = beforeLoop(fold.bounds[1])[0];
        outside_.line("bad |= !({0} <= {1}) | !isFinite({0});", given, literal(radius, realType));
        actual = outside_.bind("real", uniformPlace(fold.bounds[1], 0, Uniform::Use::SquaredReach));
    }
    const bool isSingle = precision_ == Precision::Single;
    const double squared = isSingle ? portable::Arithmetic<float>::squaredReach(static_cast<float>(radius))
                                    : portable::Arithmetic<double>::squaredReach(radius);
    const int reach = static_cast<int>(isSingle ? static_cast<float>(radius) : radius), side = 2 * reach + 1;
    searched_ = std::max(searched_, reach);
    Loop loop;
    loop.forEach = [&](const LoopBody& body) {
        for (int number = 0; number < std::pow(side, model_.dimensions()); ++number) {
            Shift shift;
            double length = 0;
            for (int rest = number; shift.size() < model_.dimensions(); rest /= side) {
                const double along = rest % side - reach;
                shift.emplace_back(AxisShift{along, std::abs(along)});
                length += along * along;
            }
            if (length > squared) continue;
            const std::size_t tap = tapAt(shifts_[fold.local] = shift).value();
            NeighbourCode cell{"",
                               {},
                               fmt::format("stencil.exists<Narrowest>({}, i, atEdge, {})", tap,
                                           actual.empty() ? "true" : fmt::format("{} <= {}", length, actual)),
                               {},
                               fmt::format("stencil.idOfCell({}, i)", tap)};
            for (std::size_t axis = 0; axis < shift.size(); ++axis)
                cell.value.push_back(fmt::format("(real)stencil.alongOf({}, {}, i)", tap, axis));
            body(cell);
        }
        shifts_.erase(fold.local);
    };
    loop.sum = [this, isSingle, walk = loop](const Addends& addends) {
        return isSingle ? printSumInOnePass(walk, addends) : printSumInTwoPasses(walk, addends);
    };
    const auto visit = [&](const NeighbourCode& each, std::optional<Location> finiteAt) -> Visit {
        if (guard_.empty()) return printFoldVisit(fold, each, finiteAt);
        locals_[fold.local] = each.value;
        const std::string outer = std::exchange(guard_, out_.bind("bool", fmt::format("{} & {}", guard_, each.live)));
        if (fold.filter) guard_ = out_.bind("bool", fmt::format("{} & {}", guard_, print(*fold.filter)[0]));
        const Code term = fold.term ? print(*fold.term) : Code();
        if (finiteAt && fold.term && fold.term->type.holdsReals()) faultUnlessFinite(term[0], {});
        return {std::exchange(guard_, outer), term};
    };
    Reducing what{fold.reduction, fold.filter, fold.term, e.type, e.where, fold.site, visit, std::identity()};
    const bool fitsByte = fold.term ? ranges_.contains(&e) && ranges_.at(&e).fits<std::uint8_t>()
                                    : !ranges_.empty() && std::pow(side, model_.dimensions()) <= UINT8_MAX;
    if (fitsByte) what.tally = "NarrowTally";
    Code result = printReduction(what, loop);
    for (std::size_t i = 0; i < result.size() && e.type.holdsReals(); ++i) faultUnlessFinite(result[i], {});
    return result;
}

// As core/portable/exact_sum.inc defines it, but with no loop.
Code StencilPrinter::printSumInTwoPasses(const Loop& loop, const Addends& addends) {
    out_.line("int found = 0;");
    std::vector<Code> terms;
    loop.forEach([&](const NeighbourCode& each) {
        const Visit visit = addends.visit(each);
        out_.line("found += {} ? 1 : 0;", visit.counts);
        terms.push_back(visit.term);
    });
    Code sums;
    for (std::size_t i = 0; i < addends.size; ++i) {
        std::string largest = "0", high = "0", low = "0";
        for (const Code& term : terms) largest = out_.bind("word", fmt::format("largerSize({}, {})", largest, term[i]));
        const std::string scale = out_.bind("SumScale", fmt::format("sumScale({}, found)", largest));
        for (const Code& term : terms) {
            high += fmt::format(" + sumHigh({}, {})", term[i], scale);
            low += fmt::format(" + sumLow({}, {})", term[i], scale);
        }
        faultIf(largest + " > bitsOf(W_LARGEST)", {}, "", nullptr);
        sums.push_back(out_.bind("real", fmt::format("sumValue({}, {}, {})", high, low, scale)));
    }
    return sums;
}

// As sumInOnePass of preludes/cpu_sums.inc.
Code StencilPrinter::printSumInOnePass(const Loop& loop, const Addends& addends) {
    out_.line("int found = 0; NarrowSum sums[{}];", addends.size);
    loop.forEach([&](const NeighbourCode& each) {
        const Visit visit = addends.visit(each);
        out_.line("found += {} ? 1 : 0;", visit.counts);
        for (std::size_t i = 0; i < addends.size; ++i) out_.line("sums[{}].add({});", i, visit.term[i]);
    });
    Code sums;
    for (std::size_t i = 0; i < addends.size; ++i) {
        faultIf(fmt::format("!sums[{}].isExact(found)", i), {}, "", nullptr);
        sums.push_back(fmt::format("(real)sums[{}].total", i));
    }
    return sums;
}

}  // namespace warren
