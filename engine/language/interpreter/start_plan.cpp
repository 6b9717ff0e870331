#include "language/interpreter/start_plan.h"

#include <fmt/format.h>

#include <numeric>

#include "core/match.h"
#include "core/text.h"
#include "language/interpreter/formulas.h"

namespace warren {
namespace {

class StartPlanner {
public:
    StartPlanner(const Model& model, const Inputs& inputs, const PartialStart& run)
        : model_(model), inputs_(inputs), run_(run) {}

    StartPlan plan() {
        for (const auto& [holds, message, hint] : model_.preconditions)
            if (evaluateNumber(model_, holds, inputs_.parameters) == 0) refuse(holds.where, message, hint);
        for (const Creation& creation : model_.creations) {
            const double count = creation.site ? 0 : evaluateNumber(model_, creation.count, inputs_.parameters);
            requireRoom(creation, count);
            plan_.sizes.push_back(static_cast<std::size_t>(count));
        }
        plan_.ends.resize(plan_.sizes.size());
        for (std::size_t number = 0; number < plan_.sizes.size(); ++number) {
            if (!model_.creations[number].wiring) continue;
            plan_.ends[number] = wire(number);
            if (plan_.ends[number].size() / 2 > room())
                refuse(model_.creations[number].count.where,
                       fmt::format("this makes more links than the limit of {} agents in all", inputs_.agentLimit),
                       raising);
            plan_.sizes[number] = plan_.ends[number].size() / 2;
        }
        return std::move(plan_);
    }

private:
    static constexpr const char* raising = "each link is an agent, and --max-agents raises the limit";

    [[noreturn]] void refuse(Location where, std::string message, std::string hint = "") const {
        throw ModelError({{where, std::move(message), std::move(hint)}}, model_.file, model_.text);
    }

    std::size_t room() const { return inputs_.agentLimit - std::reduce(plan_.sizes.begin(), plan_.sizes.end()); }

    void requireRoom(const Creation& creation, double count) const {
        if (count >= 0 && count <= static_cast<double>(room())) return;
        refuse(creation.count.where,
               fmt::format("cannot create {} of {}: a run holds from 0 up to a limit of {} agents in all",
                           formatReal(count), model_.agents[creation.type].name, inputs_.agentLimit),
               creation.wiring ? raising : "");
    }

    std::size_t madeBefore(std::size_t creation, std::size_t type) const {
        std::size_t count = 0;
        for (std::size_t number = 0; number < creation; ++number)
            count += model_.creations[number].type == type ? plan_.sizes[number] : 0;
        return count;
    }

    LinkEnds wire(std::size_t number) const {
        const Creation& creation = model_.creations[number];
        const Wiring& wiring = creation.wiring.value();
        const AgentType& link = model_.agents[creation.type];
        const std::size_t a = link.fields[link.ends.value()[0]].type.of, b = link.fields[link.ends.value()[1]].type.of;
        const std::size_t nodes = madeBefore(number, a);
        const auto all = static_cast<double>(nodes);
        const Rng rng(portable::combine(portable::mixBits(inputs_.seed), wiring.site));
        const auto argument = [&](std::size_t which, const auto& isValid, std::string_view rule) {
            const Expression& given = wiring.arguments[which];
            const double value = evaluateNumber(model_, given, inputs_.parameters);
            if (!(value >= 0 && isValid(value)))
                refuse(given.where, fmt::format("this is {}, but {}", formatReal(value), rule));
            return value;
        };
        const auto chance = [&](std::size_t which) {
            return argument(which, [](double p) { return p <= 1; }, "a chance is in 0..1");
        };
        return match(
            wiring.kind,
            [&](Case<Wiring::Kind::SmallWorld>) {
                const double k = argument(
                    0, [&](double x) { return std::fmod(x, 2) == 0 && (x < all || x == 0); },
                    fmt::format(
                        "the neighbours on a ring are an even number, half on each side, and fewer than the {} agents",
                        nodes));
                requireRoom(creation, all * k / 2);
                return smallWorld(nodes, static_cast<std::size_t>(k), chance(1), rng);
            },
            [&](Case<Wiring::Kind::Preferential>) {
                const double m = argument(
                    0, [&](double x) { return x < all || x == 0; },
                    fmt::format("the links of a newcomer are from 0 to fewer than the {} agents", nodes));
                requireRoom(creation, m * (all - (m + 1) / 2));
                return preferentialAttachment(nodes, static_cast<std::size_t>(m), rng);
            },
            [&](Case<Wiring::Kind::Chance>) {
                return randomGraph(nodes, a == b ? std::nullopt : std::optional(madeBefore(number, b)), chance(0), rng,
                                   room());
            },
            [&](Case<Wiring::Kind::Distance>) {
                const double radius = argument(0, [](double) { return true; }, "a distance cannot be negative");
                const Population first = run_(plan_, number, a);
                if (a == b) return linksWithin(first, nullptr, radius, inputs_.world, room());
                const Population second = run_(plan_, number, b);
                return linksWithin(first, &second, radius, inputs_.world, room());
            });
    }

    const Model& model_;
    const Inputs& inputs_;
    const PartialStart& run_;
    StartPlan plan_;
};

}  // namespace

StartPlan planStart(const Model& model, const Inputs& inputs, const PartialStart& run) {
    return StartPlanner(model, inputs, run).plan();
}

}  // namespace warren
