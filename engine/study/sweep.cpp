#include "study/sweep.h"

#include <fmt/format.h>

#include "core/portable.h"

namespace warren {

std::uint64_t Sweep::runs() const {
    if (!listed.empty()) return listed.size();
    if (design) return design->runs();
    std::uint64_t runs = seeds;
    const auto multiply = [&](std::uint64_t count) {
        if (runs > INT64_MAX / count) throw InputError("this sweep has more runs than can be counted");
        runs *= count;
    };
    if (latin > 0) multiply(static_cast<std::uint64_t>(latin));
    for (const Factor& factor : latin > 0 ? std::span<const Factor>() : factors) {
        if (factor.count() == 0)
            throw InputError(
                fmt::format("{0} is real, so it needs a step, as in {0}=FROM:TO:STEP, or else --latin", factor.name()));
        multiply(factor.count());
    }
    return runs;
}

// In a Latin hypercube each factor is cut into as many strata as there are points, and each stratum is used once.
Sweep::Point Sweep::pointAt(std::uint64_t number) const {
    if (!listed.empty()) return listed[number];
    if (design) {
        const auto [shares, seed] = design->pointAt(number);
        Point point{{}, seed};
        for (const Factor& factor : factors) point.values.push_back(factor.valueAtShare(shares[point.values.size()]));
        return point;
    }
    const std::uint64_t points = runs() / seeds;
    Point point{std::vector<std::string>(factors.size()), protocol.settings.seed + number / points};
    std::uint64_t rest = number % points;
    for (std::size_t i = factors.size(); i-- > 0;) {
        if (latin > 0) {
            const std::uint64_t key = portable::combine(protocol.settings.seed, i);
            const double within = portable::Arithmetic<double>::drawUnit(portable::combine(key, rest));
            point.values[i] =
                factors[i].valueAtShare((portable::shuffledPlace(key, static_cast<int>(rest), latin) + within) / latin);
        } else {
            point.values[i] = factors[i].valueAt(rest % factors[i].count());
            rest /= factors[i].count();
        }
    }
    return point;
}

std::uint64_t Sweep::digest(const std::string& code) const {
    Protocol fixed = protocol;
    for (const Factor& factor : factors) {
        const Edit edit = factor.editFor(factor.valueAtShare(0));
        if (const auto* set = std::get_if<SetParameter>(&edit)) fixed.settings.parameters[set->parameter] = 0;
        if (const auto* set = std::get_if<SetRules>(&edit)) fixed.settings.rules[set->type].clear();
        if (std::holds_alternative<SetOrder>(edit)) fixed.settings.order = {};
    }
    return fixed.digest(code);
}

Run Sweep::runAt(const Point& point) const {
    Edits edits;
    for (std::size_t i = 0; i < factors.size(); ++i) edits.push_back(factors[i].editFor(point.values[i]));
    Run run{edited(protocol.settings, edits), protocol.steps};
    run.settings.seed = point.seed;
    return run;
}

}  // namespace warren
