#include "codegen/whole_ranges.h"

#include <algorithm>
#include <cmath>

#include "language/ir/traversal.h"

namespace warren {
namespace {

// Whole numbers wrap round, so one that may have overflowed could be anything.
WholeRange spanning(std::initializer_list<double> values) {
    const WholeRange range{std::min(values), std::max(values)};
    return range.fits<std::int32_t>() ? range : WholeRange{};
}

WholeRange either(WholeRange a, WholeRange b) { return spanning({a.low, a.high, b.low, b.high}); }

WholeRange rangeAfter(Op op, WholeRange a, WholeRange b) {
    if (op == Op::Negate) return spanning({-a.low, -a.high});
    if (op == Op::Abs) return spanning({0, std::abs(a.low), std::abs(a.high)});
    if (op == Op::Sign) return {-1, 1};
    if (op == Op::Ordinal) return a;
    if (op == Op::Min) return {std::min(a.low, b.low), std::min(a.high, b.high)};
    if (op == Op::Max) return {std::max(a.low, b.low), std::max(a.high, b.high)};
    if (op == Op::Add) return spanning({a.low + b.low, a.high + b.high});
    if (op == Op::Subtract) return spanning({a.low - b.high, a.high - b.low});
    if (op == Op::Multiply) return spanning({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
    return op == Op::Modulo ? spanning({0, std::min(b.low + 1, 0.0), std::max(b.high - 1, 0.0)}) : WholeRange{};
}

class RangeFinder {
public:
    RangeFinder(const Model& model, const std::vector<WholeRange>& cells) : model_(model), cells_(cells) {}

    WholeRange find(const Expression& e) {
        const auto* const bind = e.as<ir::Bind>();
        if (bind == nullptr) {
            forEachOperand(e, [this](const Expression& operand) { find(operand); });
        } else {
            bound_[bind->local] = find(*bind->value);
            find(*bind->body);
            bound_.erase(bind->local);
        }
        if (e.type == boolType) return found[&e] = {0, 1};
        if (e.type.is(Type::Kind::Enum))
            return found[&e] = {0, static_cast<double>(model_.enumerations[e.type.of].members.size()) - 1};
        return found[&e] = e.type == intType ? ofWhole(e) : WholeRange{};
    }

    std::map<const Expression*, WholeRange> found;

private:
    // Once its operands have been found.
    WholeRange ofWhole(const Expression& e) {
        if (const auto* const known = e.as<ir::Constant>()) return spanning({known->value});
        if (const auto* const named = e.as<ir::Parameter>())
            return spanning({model_.parameters[named->parameter].least, model_.parameters[named->parameter].greatest});
        if (const auto* const own = e.as<ir::CellValue>()) return cells_[own->grid];
        if (const auto* const sample = e.as<ir::Sample>()) return cells_[sample->grid];
        if (const auto* const local = e.as<ir::Local>()) return bound_[local->local];
        if (const auto* const bind = e.as<ir::Bind>()) return found[&*bind->body];
        if (const auto* const choice = e.as<ir::Conditional>())
            return either(found[&*choice->then], found[&*choice->otherwise]);
        if (const auto* const reduce = e.as<ir::Reduce>()) return ofFold(*reduce->fold);
        if (const auto* const drawn = e.as<ir::Draw>()) {
            if (drawn->distribution == Distribution::Below)
                return {0, std::max(found[&drawn->operands.front()].high - 1, 0.0)};
            if (drawn->distribution != Distribution::Between) return {};
            return either(found[&drawn->operands.front()], found[&drawn->operands.back()]);
        }
        const auto* const applied = e.as<ir::Operation>();
        return applied == nullptr
                   ? WholeRange{}
                   : rangeAfter(applied->op, found[&applied->operands.front()], found[&applied->operands.back()]);
    }

    WholeRange ofFold(const ir::Fold& fold) {
        const WholeRange term = either({0, 0}, fold.term ? found[&*fold.term] : WholeRange{1, 1});
        if (fold.reduction == Reduction::Min || fold.reduction == Reduction::Max) return term;
        const bool adds = fold.reduction == Reduction::Count || fold.reduction == Reduction::Sum;
        if (!adds || fold.domain != ir::Domain::Cells || fold.bounds.empty() || !model_.lattice) return {};
        const std::optional<double> radius = constantOf(fold.bounds[1]);
        if (!radius) return {};
        // Away from a cell's centre, or through rounding, one more can be in reach along each axis.
        const double most = std::pow(2 * std::floor(std::abs(*radius)) + 3, model_.dimensions());
        return most < INT32_MAX ? spanning({most * term.low, most * term.high}) : WholeRange{};
    }

    const Model& model_;
    const std::vector<WholeRange>& cells_;
    std::map<std::size_t, WholeRange> bound_;  // by local
};

}  // namespace

// The ranges start at the zero that is read past an open edge, and grow until they hold all that is put in them.
std::vector<WholeRange> cellRanges(const Model& model) {
    std::vector<WholeRange> ranges;
    for (const Grid& grid : model.grids) {
        const bool isOpen =
            grid.type == realType || grid.isRoute || grid.isAddedTo || (grid.raster && grid.type == intType);
        const auto choices = static_cast<double>(model.choicesOf(grid.type).size());
        ranges.push_back(isOpen || choices > INT8_MAX ? WholeRange{} : spanning({0, std::max(choices - 1, 0.0)}));
    }
    const auto admit = [&](std::size_t grid, const Expression& value) {
        if (!ranges[grid].fits<std::int8_t>()) return;
        const WholeRange wider = either(ranges[grid], RangeFinder(model, ranges).find(value));
        ranges[grid] = wider.fits<std::int8_t>() ? wider : WholeRange{};
    };
    for (std::vector<WholeRange> before; before != ranges;) {
        before = ranges;
        for (std::size_t number = 0; const Grid& grid : model.grids) {
            if (!grid.raster) admit(number, grid.initial);
            if (grid.update) admit(number, *grid.update);
            ++number;
        }
        for (const AgentType& agent : model.agents)
            forEachStatement(agent, [&](const Statement& statement) {
                if (const auto* const set = statement.as<ir::SetCell>()) admit(set->grid, set->value);
            });
    }
    return ranges;
}

std::map<const Expression*, WholeRange> wholeRanges(const Model& model, const std::vector<WholeRange>& cells,
                                                    const Expression& whole) {
    RangeFinder finder(model, cells);
    finder.find(whole);
    return std::move(finder.found);
}

}  // namespace warren
