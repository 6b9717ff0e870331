// The part of LanePrinter that prints how lanes come by their sees.
#include <algorithm>
#include <utility>

#include "codegen/lane_printer.h"
#include "codegen/shared_searches.h"

namespace warren {
namespace {

// A number or a parameter, which is always finite.
bool isGiven(const Expression& value) {
    if (const auto* const converted = value.operandsIf(Op::ToReal)) return isGiven(converted->front());
    return value.is<ir::Constant>() || value.is<ir::Parameter>();
}

bool isCostly(const Expression& e) {
    const auto* const applied = e.as<ir::Operation>();
    return e.is<ir::Sample>() ||
           (applied != nullptr && !e.uniform && infoOf(applied->op).signature == Signature::Reals);
}

}  // namespace

std::string_view LanePrinter::glanceOf(const See& see) {
    const Reduction reduction = see.search.value().reduction;
    if (reduction == Reduction::Nearest) return see.usage == ResultUsage::Whether ? "Whether" : "Nearest";
    return reduction == Reduction::Count ? "Count" : reduction == Reduction::Any ? "Whether" : "";
}

LanePrinter::Source LanePrinter::sourceOf(const See& see) const {
    if (see.search) {
        if (isTallied(*see.search)) return Source::Inline;
        const bool hasCube = model_.lattice && model_.dimensions() <= 3;
        return hasCube && isPlain(*see.search) && see.search->radius->uniform && !glanceOf(see).empty() ? Source::Glance
                                                                                                        : Source::Asked;
    }
    if (contains<ir::Reduce, ir::AgentById, ir::Element>(see.value)) return Source::Asked;
    return anyNode(see.value, isCostly) && !contains<ir::See, ir::Draw>(see.value) ? Source::Ahead : Source::Inline;
}

void LanePrinter::printSees() {
    const AgentType& agent = model_.agents[seer_];
    const std::vector<bool>& needed = agent.effects[phase_].sees;
    std::set<std::size_t> cubes;
    for (std::size_t number = 0; number < needed.size(); ++number) {
        const See& see = agent.sees[number];
        const Source source = sourceOf(see);
        if (!needed[number] || source == Source::Inline) continue;
        if (source != Source::Glance) {
            out_.line("LaneValues<{}, {}> see{}({});", see.type.holdsReals() ? "real" : "int", see.type.size, number,
                      number);
            continue;
        }
        const Search& search = see.search.value();
        if (cubes.insert(search.seen).second)
            out_.line("Cube cube{0}; readCube(lanes, {0}, {1}, cube{0});", search.seen, search.seen == seer_);
        out_.line("LaneSee see{0}; see{0}.type = {1}; see{0}.ids = {2}; see{0}.squared = {3};", number, search.seen,
                  kernels_.layout.firstColumn[search.seen],
                  uniformPlace(search.radius.value(), 0, Uniform::Use::SquaredReach));
        out_.line("see{0}.among = {1}; see{0}.who = {2};", number, search.seen == seer_, see.usage == ResultUsage::Who);
        out_.line("glance{}(lanes, cube{}, see{});", glanceOf(see), search.seen, number);
    }
    for (std::size_t number = 0; number < needed.size(); ++number) {
        if (needed[number] && sourceOf(agent.sees[number]) == Source::Ahead) printAhead(number);
        if (needed[number] && sourceOf(agent.sees[number]) == Source::Asked) printAsking(number);
    }
}

void LanePrinter::printAhead(std::size_t number) {
    out_.open("W_EACH_VECTOR");
    out_.line("Wants wants;");
    guard_ = everyone_ = out_.bind("bool", "asMask(1)");
    for (std::size_t i = 0; const std::string& value : printSeeValue(model_.agents[seer_].sees[number]))
        out_.line("store(see{}.value[{}] + lane, {});", number, i++, value);
    out_.line("store(see{}.wants + lane, wants.value());", number);
    out_.close();
}

// `also` has a bit for each see that the same lanes may come to want. Those that share this one's walk are answered
// too.
void LanePrinter::printAsking(std::size_t number) {
    const AgentType& agent = model_.agents[seer_];
    const std::optional<Search>& search = agent.sees[number].search;
    out_.open("const auto ask{} = [&](u64 some, u32 also) __attribute__((noinline))", number);
    if (!search) attempt([&] { printAnswers(number); });
    if (search && search->reduction == Reduction::Random && search->isOfEveryone() && !search->filter && !search->term)
        printPicks(number);
    out_.open("for (; some != 0; some &= some - 1)");
    out_.line("const int lane = __builtin_ctzl(some), row = first + lane;");
    out_.line("Agent{0} me = {{row, -1, -1, W_STATE(u64, {1})[row], cellOfSeer(env, {1}, row)}};", seer_,
              kernels_.layout.firstColumn[seer_]);
    const auto ask = [&](std::size_t see) {
        out_.line("see{1}.wants[lane] = see{0}_{1}(env, &me, W_NO_FAULT) == W_NO_FAULT ? W_NOTHING : W_ALONE;", seer_,
                  see);
        for (std::size_t i = 0; i < agent.sees[see].type.size; ++i)
            out_.line("see{0}.value[{1}][lane] = me.see{0}_{1};", see, i);
    };
    ask(number);
    out_.line("if (see{}.wants[lane] == W_ALONE) continue;", number);
    for (std::size_t other = 0; other < agent.sees.size(); ++other) {
        if (other == number || !agent.effects[phase_].sees[other] || sourceOf(agent.sees[other]) != Source::Asked ||
            neighbourhoodOf(agent, other) != neighbourhoodOf(agent, number))
            continue;
        out_.open("if ((also >> {0} & 1) != 0 && see{0}.wants[lane] == {0} && me.held.walk == {1})", other,
                  1 + neighbourhoodOf(agent, number));
        ask(other);
        out_.line("if (see{}.wants[lane] == W_ALONE) continue;", other);
        out_.close();
    }
    out_.close();
    out_.close(";");
}

// Answers a see that has a fold, a vector at a time. It leaves in `some` the lanes that met anything awkward.
void LanePrinter::printAnswers(std::size_t number) {
    const See& see = model_.agents[seer_].sees[number];
    sees_.clear();
    isAsking_ = true;
    out_.open("const auto answer = [&]() W_INLINE");
    out_.open("W_EACH_VECTOR");
    out_.line("const Ints asking = maskOfBits((u32)(some >> lane));");
    out_.line("if (__builtin_popcount(bitsOfMask(asking)) < W_FEW_OF_VECTOR) continue;");
    out_.line("Wants wants;");
    guard_ = everyone_ = "asking";
    const Code values = printSeeValue(see);
    out_.line("const Ints answered = asking & wants.areContent();");
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::string value = out_.bind("", values[i] + (see.type == boolType ? " & 1" : ""));
        out_.line("store(see{0}.value[{1}] + lane, choose(answered, {2}, load(see{0}.value[{1}] + lane)));", number, i,
                  value);
        if (const auto kept = kernels_.layout.keptSees.find({seer_, number}); kept != kernels_.layout.keptSees.end())
            out_.line("keepSees(env, env->integers[{0}] + {1} * (first + lane) + {2}, {1}, answered, {3});",
                      kept->second, 2 * values.size(), 2 * i, value);
    }
    out_.line("store(see{0}.wants + lane, answered ? W_NOTHING : load(see{0}.wants + lane));", number);
    out_.close();
    out_.close(";");
    isAsking_ = false;
    for (const std::size_t other : sees_)
        out_.line("if (const u64 unknown = some & unanswered(see{0}, {0})) {1};", other,
                  askingFor(other, "unknown", 0));
    out_.line("answer();");
    out_.line("some &= unanswered(see{0}, {0});", number);
}

// The call that answers a see for some lanes.
std::string LanePrinter::askingFor(std::size_t number, std::string_view some, std::uint32_t also) const {
    const See& see = model_.agents[seer_].sees[number];
    return sourceOf(see) == Source::Glance ? fmt::format("look{}(lanes, see{}, {})", glanceOf(see), number, some)
                                           : fmt::format("ask{}({}, {}U)", number, some, also);
}

// As the first try of Printer::printBest. It leaves in `some` the lanes that drew themselves.
void LanePrinter::printPicks(std::size_t number) {
    const Search& search = model_.agents[seer_].sees[number].search.value();
    out_.line("some = pickAtRandom(lanes, {}, {}, env->links + env->integers[{}], {}, some, see{});",
              search.site * maxDimensions + 1, fmt::format("W_COUNT({})", search.seen),
              BufferLayout::roster(search.seen), search.seen == seer_, number);
}

Code LanePrinter::printSeeValue(const See& see) {
    if (see.search) {
        const std::string count = out_.bind("", talliedCount(*see.search, "load({} + first + lane)"));
        return {see.type == boolType ? out_.bind("", count + " != 0") : count};
    }
    // A see is the same whichever child, or turn of a fold, asks for it.
    const std::optional<std::size_t> birthSite = std::exchange(birthSite_, std::nullopt);
    const std::string variables = std::exchange(subject_.variables, "");
    const bool wasInFold = std::exchange(isInFold_, false);
    Code value = print(see.value);
    subject_.variables = variables;
    isInFold_ = wasInFold;
    birthSite_ = birthSite;
    for (std::size_t i = 0; i < value.size() && see.type.holdsReals(); ++i) faultUnlessFinite(value[i], see.where);
    return value;
}

Code LanePrinter::printLaneSee(std::size_t number) {
    const See& see = model_.agents[seer_].sees[number];
    const Source source = sourceOf(see);
    if (source == Source::Inline) return printSeeValue(see);
    if (source != Source::Ahead) sees_.insert(number);
    if (source != Source::Glance) {
        // It is the see's own number until a lane has asked, and then W_NOTHING or W_ALONE.
        const std::string wanted = out_.bind("int", fmt::format("load(see{}.wants + lane)", number));
        out_.line("wants.want({}, {});", guard_, wanted);
        Code values;
        for (std::size_t i = 0; i < see.type.size; ++i)
            values.push_back(out_.bind(
                "", fmt::format("load(see{}.value[{}] + lane){}", number, i, see.type == boolType ? " != 0" : "")));
        return values;
    }
    if (const Expression& radius = see.search.value().radius.value(); !isGiven(radius))
        scalarFallbackIf(fmt::format("{0} != {0}", print(radius)[0]));
    const std::string value = out_.bind("int", fmt::format("load(see{}.value + lane)", number));
    out_.line("wants.want({} & ({} < -1), broadcast({}));", guard_, value, number);
    return {see.type == boolType ? out_.bind("bool", value + " >= 0") : value};
}

Code LanePrinter::positionOf(const Expression& whose, const std::string& row) {
    const auto* const found = whose.as<ir::See>();
    if (found == nullptr || sourceOf(model_.agents[seer_].sees[found->see]) != Source::Glance)
        return Printer::positionOf(whose, row);
    Code place;
    for (std::size_t axis = 0; axis < model_.dimensions(); ++axis)
        place.push_back(out_.bind("real", fmt::format("load(see{}.place[{}] + lane)", found->see, axis)));
    return place;
}

}  // namespace warren
