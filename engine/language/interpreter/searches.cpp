// The part of Interpreter that works out sees and aggregates.
#include <utility>

#include "core/portable.h"
#include "language/interpreter/interpreter.h"
#include "language/ir/traversal.h"

namespace warren {

// A see is worked out when it is first needed, from the fields as they are stored.
Value Interpreter::see(std::size_t number) {
    if (const auto known = sees_.find(number); known != sees_.end()) return known->second;
    const AgentType& agent = view_->model.agents[seer_.type];
    const See& wanted = agent.sees[number];
    const Context outer = std::exchange(
        context_,
        {.drawKey = seer_.id, .owner = agent.name, .joint = wanted.isHidden() ? ", in" : ".", .part = wanted.name});
    const Value value =
        finite(wanted.search ? search(*wanted.search, wanted.where) : evaluate(wanted.value), wanted.where);
    context_ = outer;
    return sees_[number] = value;
}

// A search needs every see that it names, even if it finds nobody.
Value Interpreter::search(const Search& search, Location where) {
    const std::vector<Neighbour> near = candidates(search);
    forEachNodeIn(search, [this](const Expression& node) {
        if (const auto* const named = node.as<ir::See>()) see(named->see);
    });
    return reduce(search, near, where).value_or(Value{});
}

std::vector<Neighbour> Interpreter::candidates(const Search& search) {
    if (search.chain) return view_->linkedTo(*search.chain, seer_.id, origin());
    const double radius = evaluate(search.radius.value())[0];
    if (std::isnan(radius)) fail(search.radius->where, radiusIsNoNumber);
    std::vector<Neighbour> near = view_->within(search.seen, origin(), radius);
    if (search.seen == seer_.type) std::erase_if(near, [&](const Neighbour& other) { return other.row == seer_.row; });
    return near;
}

// Makes it the one that is seen. A draw inside a search differs for each.
bool Interpreter::admits(const Search& search, const Neighbour& candidate) {
    const std::size_t types = view_->model.agents.size();
    context_.seen = candidate;
    context_.drawKey = portable::combine(seer_.id, view_->idOf(search.seen, candidate.row));
    if (search.seen >= types) cellValue_ = view_->valueOf(search.seen - types, candidate.row);
    return !search.filter || holds(*search.filter);
}

// Of the equally near, each seer has its own order in each step.
Value Interpreter::nearest(const Search& search, std::span<const Neighbour> candidates) {
    double found = nobody;
    std::pair<double, std::uint64_t> least{HUGE_VAL, 0};
    for (const Neighbour& other : candidates) {
        if (!admits(search, other)) continue;
        const std::pair rank(
            search.rank ? evaluate(*search.rank)[0]
                        : numbers_.dot(other.offset, other.offset, view_->model.dimensions()),
            portable::tieRank(portable::combine(stepKey(), seer_.id), view_->idOf(search.seen, other.row)));
        if (rank < least) {
            least = rank;
            found = static_cast<double>(other.row);
        }
    }
    return scalar(found);
}

// An agent's result is one of its numbers. That of an aggregate, which has no seer, is a global's.
std::optional<Value> Interpreter::reduce(const Search& search, std::span<const Neighbour> candidates, Location where) {
    const bool isAggregate = !search.radius && !search.chain;
    const Numbers result = isAggregate ? Numbers() : numbers_;
    const Type type = typeOf(search);
    std::size_t count = 0;
    const auto eachComponent = [&](const auto& combine) {
        std::vector<std::vector<double>> terms(type.size);
        for (const Neighbour& other : candidates) {
            if (!admits(search, other)) continue;
            ++count;
            const Value term = search.term ? finite(evaluate(*search.term), where) : Value{};
            for (std::size_t axis = 0; axis < type.size; ++axis) terms[axis].push_back(term[axis]);
        }
        Value all{};
        for (std::size_t axis = 0; axis < type.size && count > 0; ++axis) all[axis] = combine(terms[axis]);
        return std::optional(type.size == 1 ? scalar(all[0]) : all);
    };
    const auto ofSomebody = [&](const auto& combine) {
        const std::optional<Value> all = eachComponent(combine);
        return count > 0 ? all : std::nullopt;
    };
    const auto sum = [&](std::span<const double> terms) {
        if (type.holdsReals()) return numbers_.sum(terms, isAggregate);
        std::int64_t total = 0;
        for (const double term : terms) total += static_cast<std::int64_t>(term);
        return isAggregate ? static_cast<double>(total) : static_cast<std::int32_t>(total);
    };
    const auto mean = [&](std::span<const double> terms) {
        return result.real(sum(terms) / result.real(static_cast<double>(count)));
    };
    return match(
        search.reduction, [&](Case<Reduction::Nearest>) { return std::optional(nearest(search, candidates)); },
        [&](Case<Reduction::Count>) { return eachComponent([&](auto&) { return static_cast<double>(count); }); },
        [&](Case<Reduction::Any>) { return eachComponent([](auto&) { return 1.0; }); },
        [&](Case<Reduction::Sum>) { return eachComponent(sum); },
        [&](Case<Reduction::Mean>) { return ofSomebody(mean); },
        // Adding 0 turns -0 into 0, so that the order of the terms cannot choose between them.
        [&](Case<Reduction::Min>) { return ofSomebody([](auto& terms) { return std::ranges::min(terms) + 0; }); },
        [&](Case<Reduction::Max>) { return ofSomebody([](auto& terms) { return std::ranges::max(terms) + 0; }); });
}

std::optional<double> Interpreter::measure(const Search& aggregate) {
    context_ = {.owner = view_->model.nameOf(aggregate.seen), .joint = inAggregate};
    std::vector<Neighbour> everybody(view_->count(aggregate.seen));
    for (std::size_t row = 0; row < everybody.size(); ++row) everybody[row].row = row;
    const std::optional<Value> value =
        reduce(aggregate, everybody, aggregate.term ? aggregate.term->where : Location());
    return value ? std::optional((*value)[0]) : std::nullopt;
}

}  // namespace warren
