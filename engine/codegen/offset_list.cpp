#include "codegen/offset_list.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "language/interpreter/formulas.h"

namespace warren {
namespace {

bool isOwnPosition(const Expression& e) {
    const auto* const member = e.as<ir::Member>();
    return member != nullptr && member->field == 0 && member->agent->is<ir::Self>();
}

std::optional<std::size_t> localAt(const Expression& place) {
    const auto* const cell = place.as<ir::CellPosition>();
    const auto* const local = (cell != nullptr ? *cell->cell : place).as<ir::Local>();
    return local != nullptr ? std::optional(local->local) : std::nullopt;
}

bool isOffsetOfCell(const Expression& e, const ir::Fold& fold) {
    const auto* const ends = e.operandsIf(Op::Offset);
    return ends != nullptr && isOwnPosition(ends->front()) && localAt(ends->back()) == fold.local;
}

// It must stay among small whole numbers, so that no precision rounds it. `products` is how many it may still make.
bool testsOffsetAlone(const Expression& e, const ir::Fold& fold, int& products) {
    if (isOffsetOfCell(e, fold)) return true;
    if (const auto* const known = e.as<ir::Constant>())
        return std::abs(known->value) <= 64 && known->value == std::floor(known->value);
    bool fits = e.is<ir::Logical>() || e.is<ir::Conditional>() || e.is<ir::Component>() || e.is<ir::MakeVector>();
    if (const auto* const applied = e.as<ir::Operation>()) {
        using enum Op;
        constexpr std::array exact{ToReal, Floor, Not,      Equal, NotEqual, Less, LessOrEqual,
                                   Negate, Add,   Subtract, Abs,   Min,      Max,  Sign};
        fits = applied->op == Multiply ? products-- > 0 : std::ranges::count(exact, applied->op) > 0;
    }
    forEachOperand(e, [&](const Expression& operand) { fits = fits && testsOffsetAlone(operand, fold, products); });
    return fits;
}

// Only the first tests of a filter, as one before them might fault. False once it has met another kind.
bool addFirstTests(const Expression& filter, const ir::Fold& fold, std::vector<const Expression*>& tests) {
    if (const auto* const joined = filter.as<ir::Logical>(); joined != nullptr && joined->isAnd)
        return addFirstTests(*joined->left, fold, tests) && addFirstTests(*joined->right, fold, tests);
    int products = 1;
    if (sizeOf(filter) > 64 || !testsOffsetAlone(filter, fold, products)) return false;
    tests.push_back(&filter);
    return true;
}

bool passes(Expression test, const ir::Fold& fold, const std::vector<int>& offset) {
    forEachNode(test, [&](Expression& e) {
        if (!isOffsetOfCell(e, fold)) return;
        ir::MakeVector vector;
        for (const int along : offset) vector.components.push_back(constant(along, realType));
        e.node = std::move(vector);
    });
    return evaluate(test, {}).value[0] != 0;
}

// `places` are the locals that hold a finite position.
bool cannotFault(const Expression& e, std::set<std::size_t> places) {
    const auto isPlace = [&](const Expression& place) {
        const std::optional<std::size_t> local = localAt(place);
        return local && places.contains(*local);
    };
    if (isPlace(e) || isOwnPosition(e)) return true;
    // On a lattice, a component of an offset is made a whole number.
    if (const auto* const rounded = e.operandsIf(Op::Floor))
        if (const auto* const component = rounded->front().as<ir::Component>())
            if (const auto* const ends = component->vector->operandsIf(Op::Offset))
                return isOwnPosition(ends->front()) && isPlace(ends->back());
    if (const auto* const sample = e.as<ir::Sample>()) return isPlace(*sample->place);
    if (const auto* const bind = e.as<ir::Bind>(); bind != nullptr && isPlace(*bind->value)) places.insert(bind->local);
    if (const auto* const reduce = e.as<ir::Reduce>()) {
        const ir::Fold& inner = *reduce->fold;
        if (inner.domain != ir::Domain::AgentsAt || inner.term || !isPlace(inner.bounds[0])) return false;
        places.insert(inner.local);
        return !inner.filter || cannotFault(*inner.filter, places);
    }
    if (const auto* const member = e.as<ir::Member>()) return isPlace(*member->agent);
    bool safe = e.is<ir::Constant>() || e.is<ir::Parameter>() || e.is<ir::Field>() || e.is<ir::Local>() ||
                e.is<ir::Logical>() || e.is<ir::Conditional>() || e.is<ir::Component>() || e.is<ir::MakeVector>() ||
                e.is<ir::Bind>();
    if (const auto* const applied = e.as<ir::Operation>()) {
        const auto* const last = applied->operands.back().as<ir::Constant>();
        safe = infoOf(applied->op).fault.empty() ||
               (applied->op == Op::Divide && last != nullptr && static_cast<float>(last->value) != 0);
    }
    forEachOperand(e, [&](const Expression& operand) { safe = safe && cannotFault(operand, places); });
    return safe;
}

}  // namespace

bool canScoreFirst(const ir::Fold& fold) {
    return fold.domain == ir::Domain::Cells && fold.reduction == Reduction::Best && fold.term &&
           cannotFault(*fold.term, {fold.local}) && (!fold.filter || cannotFault(*fold.filter, {fold.local}));
}

std::optional<OffsetList> offsetListOf(const Model& model, const ir::Fold& fold) {
    if (!model.lattice || fold.bounds.empty() || !isOwnPosition(fold.bounds[0])) return std::nullopt;
    std::vector<const Expression*> tests;
    if (fold.filter) addFirstTests(*fold.filter, fold, tests);
    if (tests.empty() && !canScoreFirst(fold)) return std::nullopt;

    const int reach = std::array{64, 20, 7, 4}[model.dimensions() - 1], side = 2 * reach + 1;
    std::multimap<int, std::vector<int>> byLength;
    for (int cell = 0; cell < static_cast<int>(std::pow(side, model.dimensions())); ++cell) {
        std::vector<int> offset;
        int squared = 0;
        for (int rest = cell; offset.size() < model.dimensions(); rest /= side) {
            offset.push_back(rest % side - reach);
            squared += offset.back() * offset.back();
        }
        if (squared <= reach * reach &&
            std::ranges::all_of(tests, [&](const Expression* test) { return passes(*test, fold, offset); }))
            byLength.emplace(squared, offset);
    }
    OffsetList list;
    for (int squared = 0, count = 0; squared <= reach * reach; ++squared) {
        for (auto [each, end] = byLength.equal_range(squared); each != end; ++each, ++count)
            list.offsets.insert(list.offsets.end(), each->second.begin(), each->second.end());
        list.counts.push_back(count);
    }
    return list;
}

}  // namespace warren
