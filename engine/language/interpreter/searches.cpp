// The part of Interpreter that finds those that a see, an aggregate or a fold goes through.
#include <utility>

#include "core/portable.h"
#include "language/interpreter/interpreter.h"
#include "language/interpreter/statistics.h"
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

Interpreter::Reducing Interpreter::reducing(const Search& search, Location where) {
    return {search.reduction,
            search.filter,
            search.term,
            typeOf(search),
            where,
            search.site,
            [this, &search](const Candidate& each) {
                context_.seen = each.value;
                context_.seenLink = each.link;
                if (search.seen < view_->model.agents.size()) return;
                context_.grid = search.seen - view_->model.agents.size();
                context_.cell = static_cast<std::size_t>(each.value[0]);
                cellValue_ = view_->valueOf(context_.grid, context_.cell);
            }};
}

// A search needs every see that it names, even if it finds nobody.
Value Interpreter::search(const Search& search, Location where) {
    const Candidates candidates = candidatesOf(search);
    forEachNodeIn(search, [this](const Expression& node) {
        if (const auto* const named = node.as<ir::See>()) see(named->see);
    });
    if (search.reduction == Reduction::Nearest) return nearest(search, candidates);
    const Reducing what = reducing(search, where);
    if (const std::optional<Value> found = search.isOfEveryone() ? tryAtRandom(what, candidates) : std::nullopt)
        return *found;
    return reduce(what, candidates).value_or(Value{});
}

// Only a chain, or a link from an agent to itself, can hold the seer.
Candidates Interpreter::candidatesOf(const Search& search) {
    if (search.chain) return listOf(view_->linkedTo(*search.chain, seer_.id, origin()));
    if (search.adjacency) return listOf(view_->across(*search.adjacency, seer_.id, origin()));
    const std::size_t type = search.seen;
    if (!search.radius)
        return {view_->count(type), [this, type, from = origin()](std::size_t number) -> std::optional<Candidate> {
                    const std::size_t row = view_->rowByAge(type, number);
                    if (!view_->isAlive(type, row) || (type == seer_.type && row == seer_.row)) return std::nullopt;
                    return view_->candidate(type, row, view_->offset(from, view_->field(type, row, 0)));
                }};
    const double radius = evaluate(*search.radius)[0];
    if (std::isnan(radius)) fail(search.radius->where, radiusIsNoNumber);
    std::vector<Candidate> near = view_->within(type, origin(), radius);
    if (type == seer_.type) std::erase_if(near, [&](const Candidate& other) { return other.id == seer_.id; });
    return listOf(std::move(near));
}

// Of the equally near, each seer has its own order in each step.
Value Interpreter::nearest(const Search& search, const Candidates& candidates) {
    Value found = scalar(nobody);
    std::pair<double, std::uint64_t> least{HUGE_VAL, 0};
    forEachAdmitted(reducing(search, {}), candidates, [&](const Candidate& other, const Value&) {
        const std::pair rank(search.rank ? evaluate(*search.rank)[0]
                                         : numbers_.dot(other.offset, other.offset, view_->model.dimensions()),
                             portable::tieRank(portable::combine(stepKey(), seer_.id), other.id));
        if (rank >= least) return;
        least = rank;
        found = other.value;
    });
    return found;
}

Candidates Interpreter::candidatesOf(const ir::Fold& fold) {
    const Value first = fold.bounds.empty() ? Value{} : finite(evaluate(fold.bounds[0]), fold.bounds[0].where);
    const double second = fold.bounds.size() < 2 ? 0 : finite(evaluate(fold.bounds[1]), fold.bounds[1].where)[0];
    return match(
        fold.domain,
        [&](Case<ir::Domain::Range>) -> Candidates {
            return {static_cast<std::size_t>(std::clamp(second - first[0] + 1, 0.0, 2.0 * mostTurns)),
                    [first](std::size_t number) {
                        const double index = first[0] + static_cast<double>(number);
                        return Candidate{scalar(index),
                                         static_cast<std::uint64_t>(static_cast<std::int64_t>(wholeOrZero(index)))};
                    }};
        },
        [&](Case<ir::Domain::Cells>) {
            return view_->cellsAround(fold.grid, first, fold.bounds.empty() ? std::nullopt : std::optional(second));
        },
        [&](Case<ir::Domain::AgentsAt>) {
            return listOf(view_->standingAt(view_->model.occupancies[fold.occupancy], first));
        });
}

Value Interpreter::valueOf(const ir::Reduce& node, const Expression& e) {
    const ir::Fold& fold = *node.fold;
    const Candidates candidates = candidatesOf(fold);
    const bool isCounted = fold.domain != ir::Domain::AgentsAt;
    const double outer = context_.turns;
    if (isCounted) context_.turns *= static_cast<double>(candidates.size);
    if (context_.turns > mostTurns) fail(e.where, tooManyTurns);
    const Reducing what{fold.reduction,
                        fold.filter,
                        fold.term,
                        e.type,
                        e.where,
                        fold.site,
                        [&](const Candidate& each) { locals_[fold.local] = each.value; },
                        numbers_.areGlobal()};
    std::optional<Value> value = isCounted ? tryAtRandom(what, candidates) : std::nullopt;
    if (!value) value = reduce(what, candidates);
    context_.turns = outer;
    return finite(value.value_or(Value{}), e.where);
}

std::vector<double> Interpreter::termsOf(const Search& aggregate) {
    std::vector<double> terms;
    forEachAdmitted(reducing(aggregate, aggregate.term.value().where), everybodyOf(aggregate),
                    [&](const Candidate&, const Value& term) { terms.push_back(term[0]); });
    return terms;
}

std::optional<double> Interpreter::measure(const Search& aggregate) {
    if (infoOf(aggregate.reduction).needsAllTerms)
        return statisticOf(aggregate, termsOf(aggregate), environment_.parameters);
    Reducing what = reducing(aggregate, aggregate.term ? aggregate.term->where : Location());
    what.isWide = true;
    const std::optional<Value> value = reduce(what, everybodyOf(aggregate));
    return value ? std::optional((*value)[0]) : std::nullopt;
}

Candidates Interpreter::everybodyOf(const Search& aggregate) {
    context_ = {.drawKey = 0, .owner = view_->model.nameOf(aggregate.seen), .joint = inAggregate};
    return {view_->count(aggregate.seen),
            [this, &aggregate](std::size_t row) { return view_->candidate(aggregate.seen, row); }};
}

}  // namespace warren
