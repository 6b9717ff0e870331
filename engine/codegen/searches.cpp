// The part of Printer that prints sees: searches, and what one agent reads of another.
#include <utility>

#include "codegen/printer.h"
#include "codegen/shared_searches.h"
#include "core/text.h"
#include "language/ir/traversal.h"

namespace warren {
namespace {

// Whether a visit takes a few vector instructions.
bool isLight(const Search& search) {
    constexpr std::size_t mostNodes = 80;
    std::size_t nodes = 0;
    for (const std::optional<Expression>* part : {&search.filter, &search.term}) {
        if (!*part) continue;
        const bool isHeavy = contains<ir::Reduce, ir::Draw, ir::Sample, ir::Element, ir::AgentById>(**part);
        nodes += isHeavy ? mostNodes : sizeOf(**part);
    }
    return nodes < mostNodes;
}

}  // namespace

Code Printer::useSee(std::size_t number) {
    // A loop over neighbours has asked for its sees before it starts.
    if (!neighbour_) out_.line("if (!me->has{0}) fault = see{1}_{0}(env, me, fault);", number, seer_);
    Code components;
    for (std::size_t i = 0; i < model_.agents[seer_].sees[number].type.size; ++i)
        components.push_back(fmt::format("me->see{}_{}", number, i));
    return components;
}

std::string Printer::keptPlace(std::size_t see, std::size_t component) const {
    return fmt::format("(env->integers[{}] + {} * me->row + {})", kernels_.layout.keptSees.at({seer_, see}),
                       2 * model_.agents[seer_].sees[see].type.size, 2 * component);
}

void Printer::printRecall(std::size_t see) {
    const Type type = model_.agents[seer_].sees[see].type;
    for (std::size_t i = 0; i < type.size; ++i)
        out_.line("me->see{}_{} = {}((word)W_HALVES({}));", see, i, type.holdsReals() ? "fromBits" : "(int)",
                  keptPlace(see, i));
    out_.line("me->has{} = true;", see);
}

void Printer::printSee(std::size_t number) {
    const See& see = model_.agents[seer_].sees[number];
    part_ = (see.isHidden() ? ", in" : ".") + see.name;
    // One that asks for no other see cannot multiply the code by being inlined.
    const bool isSmall = see.search && isPlain(*see.search) && see.search->radius->uniform && !see.search->box;
    out_.open("{2} u32 see{0}_{1}(const Environment* env, Agent{0}* me, u32 fault)", seer_, number,
              isSmall ? "W_FUNCTION" : "W_PART");
    const Code value = see.search ? printSearch(number) : print(see.value);
    for (std::size_t i = 0; i < value.size(); ++i) {
        if (see.type.holdsReals()) faultUnlessFinite(value[i], see.where);
        out_.line("me->see{}_{} = {};", number, i, value[i]);
        if (kernels_.layout.keptSees.contains({seer_, number}))
            out_.line("setHalves(env, {}, {}(me->see{}_{}));", keptPlace(number, i),
                      see.type.holdsReals() ? "bitsOf" : "", number, i);
    }
    out_.line("me->has{} = true;", number);
    out_.line("return fault;");
    out_.close();
}

std::string Printer::findAgent(std::size_t type, const std::string& reference) {
    return out_.bind("int", fmt::format("findAgent(env, {}, {}, {}, {})", type, kernels_.layout.firstColumn[type],
                                        kernels_.layout.directory[type], reference));
}

Code Printer::readField(std::size_t type, std::size_t field, const std::string& row) {
    return readEntry(type, field, row, "0");
}

// The field that is `entry` after `first`, and of its type.
Code Printer::readEntry(std::size_t type, std::size_t first, const std::string& row, const std::string& entry) {
    const Field& read = model_.agents[type].fields[first];
    Code components;
    for (std::size_t i = 0; i < read.type.size; ++i) {
        const std::string stored =
            fmt::format("W_STATE({}, {} + {} * {})[{}]", storedName(read.type),
                        kernels_.layout.firstColumn[type] + read.column + i, read.type.size, entry, row);
        components.push_back(read.type.is(Type::Kind::Agent) ? findAgent(read.type.of, stored)
                                                             : out_.bind(typeName(read.type), stored));
    }
    return components;
}

Code Printer::positionOf(const Expression& whose, const std::string& row) { return readField(whose.type.of, 0, row); }

Code Printer::offsetBetween(const Code& from, const Code& to) {
    Code offset;
    for (std::size_t axis = 0; axis < from.size(); ++axis)
        offset.push_back(out_.bind("real", fmt::format("W_OFFSET({} - {}, {})", to[axis], from[axis], axis)));
    return offset;
}

// The agents of one `create` are made all at once, so none of them can read another.
std::string Printer::readableRow(const Expression& whose, const std::string& row, Location where) {
    if (!starting_) return row;
    const std::string unmade = out_.bind("bool", fmt::format("{} >= W_COUNT({})", row, whose.type.of));
    faultIf(unmade, where, notYetMade, nullptr);
    return out_.bind("int", fmt::format("{} ? 0 : {}", unmade, row));
}

std::string Printer::printRowToRead(const Expression& whose, Location where) {
    std::string row = print(whose)[0];
    if (whose.is<ir::Seen>() || whose.is<ir::SeenLink>() || whose.is<ir::Self>()) return row;
    faultIf(row + " < 0", where, ofNobody, nullptr);
    return readableRow(whose, out_.bind("int", fmt::format("{0} < 0 ? 0 : {0}", row)), where);
}

Code Printer::printNode(const ir::See& node, const Expression& /*e*/) { return useSee(node.see); }

Code Printer::printNode(const ir::Seen& /*node*/, const Expression& /*e*/) { return {neighbour_.value().row}; }

Code Printer::printNode(const ir::SeenLink& /*node*/, const Expression& /*e*/) { return {neighbour_.value().link}; }

Code Printer::printNode(const ir::IsSomebody& node, const Expression& /*e*/) {
    return {
        out_.bind("bool", print(*node.agent)[0] +
                              (node.agent->type.is(Type::Kind::Cell) ? " != " + literal(noCell, realType) : " >= 0"))};
}

Code Printer::printNode(const ir::AgentById& node, const Expression& e) {
    return {findAgent(e.type.of, fmt::format("(u64)(i64){} + 1", print(*node.id)[0]))};
}

Code Printer::printNode(const ir::Member& node, const Expression& e) {
    const std::string row = printRowToRead(*node.agent, e.where);
    return node.field == 0 ? positionOf(*node.agent, row) : readField(node.agent->type.of, node.field, row);
}

Code Printer::printNode(const ir::Relative& node, const Expression& e) {
    const std::string row = printRowToRead(*node.agent, e.where);
    Code offset;
    if (node.agent->is<ir::Seen>()) {
        offset = neighbour_.value().offset;
    } else {
        const Code own = readField(seer_, 0, "me->row");
        offset = offsetBetween(own, positionOf(*node.agent, row));
    }
    const auto distance = [&] { return out_.bind("real", fmt::format("realRoot({})", dot(offset, offset))); };
    return match(
        node.relation, [&](Case<ir::Relation::Offset>) { return offset; },
        [&](Case<ir::Relation::Distance>) { return Code{distance()}; },
        [&](Case<ir::Relation::Direction>) { return divideUnlessZero(offset, distance()); });
}

SearchCode Printer::printReach(std::size_t number) {
    const Search& search = model_.agents[seer_].sees[number].search.value();
    const Expression& radius = search.radius.value();
    const std::string length = print(radius)[0];
    faultIf(fmt::format("{0} != {0}", length), radius.where, radiusIsNoNumber, nullptr);
    const std::string squared = radius.uniform ? uniformPlace(radius, 0, Uniform::Use::SquaredReach)
                                               : out_.bind("real", fmt::format("squaredReach({})", length));
    out_.line("const real centre[] = {{{}}};", join(readField(seer_, 0, "me->row"), ", "));
    if (search.box) out_.line("const real box[] = {{{}}};", join(print(*search.box), ", "));
    return {std::to_string(search.seen),
            std::to_string(kernels_.layout.firstColumn[search.seen]),
            "centre",
            squared,
            search.seen == seer_ ? "me->row" : "-1",
            model_.dimensions(),
            search.box ? "box" : "0",
            neighbourhoodOf(model_.agents[seer_], number),
            radius.uniform && (!search.box || search.box->uniform),
            kernels_.layout.firstColumn[seer_],
            model_.lattice && isLight(search)};
}

Loop Printer::chainLoop(const Search& search) {
    return walkingTwice(out_, [this, &search](const LoopBody& body) {
        const Code own = readField(seer_, 0, "me->row");
        out_.open(
            "for (int link = env->links[env->integers[{0}] + me->row]; link >= 0; link = env->links[env->integers[{0} "
            "+ 1] + link])",
            kernels_.layout.chain[search.chain.value()]);
        body({"link", offsetBetween(own, readField(search.seen, 0, "link")),
              out_.bind("bool", fmt::format("W_ALIVE({}, link)", search.seen))});
        out_.close();
    });
}

Loop Printer::adjacencyLoop(const Search& search) {
    return walkingTwice(out_, [this, &search](const LoopBody& body) {
        const std::size_t number = search.adjacency.value(), links = model_.adjacencies[number].link;
        const Code own = readField(seer_, 0, "me->row");
        const std::string list = fmt::format("(env->integers + env->integers[{}])", kernels_.layout.adjacency[number]);
        out_.open("for (int entry = {0}[1 + me->row], end = {0}[2 + me->row]; entry < end; ++entry)", list);
        NeighbourCode other{out_.bind("int", list + "[entry]"), {}, ""};
        other.link = out_.bind("int", fmt::format("{0}[entry + {0}[0]]", list));
        other.offset = offsetBetween(own, readField(search.seen, 0, other.row));
        other.live = out_.bind(
            "bool", fmt::format("W_ALIVE({}, {}) && W_ALIVE({}, {})", search.seen, other.row, links, other.link));
        body(other);
        out_.close();
    });
}

// It keys the draws and the ties. Across links it is the link's, so that a double link counts twice.
std::string Printer::idOf(const Search& search, const NeighbourCode& neighbour) const {
    const std::size_t type = search.adjacency ? model_.adjacencies[*search.adjacency].link : search.seen;
    return fmt::format("W_STATE(u64, {})[{}]", kernels_.layout.firstColumn[type],
                       search.adjacency ? neighbour.link : neighbour.row);
}

// The roster has the rows in the order of their ids. Those born in place follow in the order of their births. It is
// just -1 if the rows are in that order already, which spares a large population a cache miss for each draw.
Loop Printer::everyoneLoop(const Search& search) {
    const Code own = readField(seer_, 0, "me->row");
    const auto at = [this, own, type = search.seen](const std::string& row) -> NeighbourCode {
        return {row, offsetBetween(own, readField(type, 0, row)),
                out_.bind("bool",
                          fmt::format("W_ALIVE({0}, {1}) && {1} != {2}", type, row, type == seer_ ? "me->row" : "-1"))};
    };
    Loop loop = numberedLoop(out_.bind("int", fmt::format("env->integers[{}]", BufferLayout::rows(search.seen))), at);
    loop.at = [this, at, type = search.seen](const std::string& number) {
        const std::string roster = fmt::format("(env->links + env->integers[{}])", BufferLayout::roster(type));
        return at(
            out_.bind("int", fmt::format("{0} < W_COUNT({1}) && {2}[0] >= 0 ? {2}[{0}] : {0}", number, type, roster)));
    };
    return loop;
}

Loop Printer::loopFor(const Search& search, const SearchCode& arguments) {
    forEachNodeIn(search, [this](const Expression& node) {
        if (const auto* const named = node.as<ir::See>()) useSee(named->see);
    });
    if (search.adjacency) return adjacencyLoop(search);
    if (search.subset && target_.hasLanes()) return subsetLoop(search, arguments);
    return search.radius ? target_.loopOver(out_, arguments) : search.chain ? chainLoop(search) : everyoneLoop(search);
}

// One that has no filter is answered by the structure alone.
Code Printer::printPlainSearch(const See& see, const SearchCode& arguments, const std::string& among) {
    const Reduction reduction = see.search.value().reduction;
    const std::string common = join(
        {"env", arguments.type, arguments.idColumn, "centre", arguments.squared, arguments.self, among, "me->cell"},
        ", ");
    const char* const form = reduction == Reduction::Count       ? "countNear({})"
                             : reduction == Reduction::Any       ? "anyNear({})"
                             : see.usage == ResultUsage::Whether ? "anyNear({}) ? 0 : -1"
                                                                 : "findNearest({}, {}, me->id)";
    return {out_.bind(typeName(see.type), fmt::format(fmt::runtime(form), common, see.usage == ResultUsage::Who))};
}

// A subset has a structure and columns of its own, after those of the types.
SearchCode Printer::inSubset(const Search& search, SearchCode arguments) {
    const std::size_t ids = kernels_.layout.subsetColumn[search.subset.value()];
    arguments.type = std::to_string(model_.agents.size() + *search.subset);
    arguments.idColumn = std::to_string(ids);
    if (search.seen == seer_)
        arguments.self = out_.bind("int", fmt::format("W_STATE(int, {})[me->row]", ids + 2 + model_.dimensions()));
    return arguments;
}

std::string Printer::rowOfMember(const Search& search, const std::string& member) const {
    return fmt::format("W_STATE(int, {})[{}]",
                       kernels_.layout.subsetColumn[search.subset.value()] + 1 + model_.dimensions(), member);
}

Code Printer::printInSubset(const See& see, const Search& search, const SearchCode& arguments) {
    const SearchCode narrowed = inSubset(search, arguments);
    Code found = printPlainSearch(see, narrowed, narrowed.self + " >= 0");
    if (search.reduction != Reduction::Nearest) return found;
    return {out_.bind("int", fmt::format("{} < 0 ? -1 : {}", found[0], rowOfMember(search, found[0])))};
}

// It reads no lines, which run on past the members.
Loop Printer::subsetLoop(const Search& search, const SearchCode& arguments) {
    SearchCode narrowed = inSubset(search, arguments);
    narrowed.suitsLines = false;
    narrowed.rowOfFound = rowOfMember(search, "row");
    return target_.loopOver(out_, narrowed);
}

// `pattern` reads the seer's entry from an array.
std::string Printer::talliedCount(const Search& search, std::string_view pattern) {
    const auto entry = [&](std::size_t place, std::string_view shift) {
        return fmt::format(fmt::runtime(pattern), fmt::format("(env->integers + env->integers[{}]{})", place, shift));
    };
    const std::size_t list = kernels_.layout.adjacency[search.adjacency.value()];
    if (!search.filter) return fmt::format("({} - {})", entry(list, " + 2"), entry(list, " + 1"));
    std::vector<LinkTally>& tallies = kernels_.tallies;
    const auto found = std::ranges::find_if(tallies, [&](const LinkTally& tally) {
        return tally.search->adjacency == search.adjacency &&
               fingerprintOf(tally.search->filter.value()) == fingerprintOf(*search.filter);
    });
    if (found != tallies.end()) return entry(found->place + LinkTally::counts, "");
    tallies.push_back({&search, std::exchange(kernels_.layout.integers, kernels_.layout.integers + LinkTally::size)});
    return entry(tallies.back().place + LinkTally::counts, "");
}

Code Printer::printSearch(std::size_t number) {
    const See& see = model_.agents[seer_].sees[number];
    const Search& search = see.search.value();
    const SearchCode arguments = search.radius ? printReach(number) : SearchCode();
    const auto loop = [&] { return loopFor(search, arguments); };

    const Reducing what{
        search.reduction,
        search.filter,
        search.term,
        see.type,
        see.where,
        search.site,
        [&](const NeighbourCode& each, std::optional<Location> finiteAt) { return printVisit(search, each, finiteAt); },
        [&](NeighbourCode each) {
            each.value = {each.row};
            each.id = idOf(search, each);
            return each;
        }};
    const auto walk = [&] {
        return search.reduction == Reduction::Nearest ? printNearest(search, loop()) : printReduction(what, loop());
    };
    const bool counts = search.reduction == Reduction::Count;
    if (search.subset && target_.hasLanes() && search.onlyFinds())
        return printChoice("W_LACKS_SUBSETS", see.type,
                           [&](bool lacks) { return lacks ? walk() : printInSubset(see, search, arguments); });
    if (isTallied(search) && target_.hasLanes())
        return printChoice("W_IN_PLACE", see.type, [&](bool inPlace) {
            return inPlace ? walk() : Code{talliedCount(search, "{}[me->row]") + (counts ? "" : " != 0")};
        });
    if (isPlain(search) && search.reduction != Reduction::Random) {
        const auto ask = [&] { return printPlainSearch(see, arguments, search.seen == seer_ ? "true" : "false"); };
        // On a lattice, a batch can have a gap where the seer was.
        if (search.reduction == Reduction::Nearest || model_.lattice) return ask();
        return printChoice(
            fmt::format("(me->held.walk == {})", 1 + arguments.neighbourhood), see.type,
            [&](bool isHeld) { return isHeld ? Code{counts ? "me->held.count" : "me->held.count != 0"} : ask(); });
    }
    if (!counts && search.reduction != Reduction::Any) return walk();
    if (!search.isOfEveryone() || search.filter) return printReduction(what, loop());
    const std::string others = fmt::format("(W_COUNT({}) - {})", search.seen, search.seen == seer_ ? 1 : 0);
    return printChoice("W_IN_PLACE", see.type, [&](bool inPlace) {
        return inPlace ? printReduction(what, loop()) : Code{counts ? others : others + " > 0"};
    });
}

// With `finiteAt`, a real term that is not finite is a fault there.
Visit Printer::printVisit(const Search& search, const NeighbourCode& neighbour, std::optional<Location> finiteAt) {
    // A draw inside a search differs for each neighbour.

    const std::string ownId = std::exchange(key_, fmt::format("innerKey({}, {})", key_, idOf(search, neighbour)));
    neighbour_ = neighbour;
    guard_ = neighbour.live;
    if (search.filter) guard_ = out_.bind("bool", fmt::format("{} & {}", neighbour.live, print(*search.filter)[0]));
    const std::optional<Expression>& wanted = search.rank ? search.rank : search.term;
    const Code term = wanted ? print(*wanted) : Code{};
    if (finiteAt && search.term && search.term->type.holdsReals()) faultUnlessFinite(term[0], *finiteAt);
    neighbour_.reset();
    key_ = ownId;
    return {std::exchange(guard_, ""), term};
}

Code Printer::printNearest(const Search& search, const Loop& loop) {
    out_.line("Nearest nearest = noNearest();");
    loop.forEach([&](const NeighbourCode& neighbour) {
        const auto [counts, rank] = printVisit(search, neighbour, {});
        const std::string squared = search.rank ? rank[0] : dot(neighbour.offset, neighbour.offset);
        out_.line("if ({0}) considerNearest(&nearest, {1}, {2}, combine(W_STEP_KEY, me->id), {3});", counts,
                  neighbour.row, squared, idOf(search, neighbour));
    });
    return {"nearest.tie.row"};
}

std::string Printer::printFilter(const Search& search, const std::string& row) {
    return printVisit(search, {row, {}, "true"}, {}).counts;
}

void Printer::printAggregate(const Search& aggregate) {
    enter(aggregate.seen, {aggregate.seen});
    part_ = inAggregate;
    if (aggregate.seen >= model_.agents.size()) {
        grid_ = aggregate.seen - model_.agents.size();
        cellValue_ = fmt::format("W_STATE({})[row]", gridColumn(*grid_));
    }
    const auto [counts, term] =
        printVisit(aggregate, {"row", {}, "true"}, aggregate.term ? aggregate.term->where : Location());
    std::string value = term.empty() ? "0" : term[0];
    if (aggregate.term && aggregate.term->type.holdsReals()) value = fmt::format("orderedOf({})", value);
    out_.line("env->terms[row] = {} ? (i64){} : W_NO_TERM;", counts, value);
    grid_.reset();
}

}  // namespace warren
