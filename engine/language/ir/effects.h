// What a piece of a model can read and do. passes/analyse_effects.cpp works it out once, and whoever allocates for a
// model, or supports only some models, reads it here and names the effects that it does support.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "core/match.h"
#include "language/diagnostics.h"

namespace warren {

enum class Effect : std::uint8_t {
    SearchesNearby,  // within a reach that parameters alone decide
    SearchesAnyDistance,
    FollowsReferences,
    ReadsGrid,
    Draws,
    ChangesItself,
    Dies,
    Spawns,
    Deposits,
    Contests,
    SearchesEveryone,
    LooksUpPlaces,
    ChangesOthers,
    Pairs,
    GrowsInLoop,  // so that `most` is only what one turn of each loop does
    SearchesAcrossLinks,
    End
};

struct EffectInfo {
    Effect effect;
    std::string_view words;  // they follow "it"
};

constexpr auto effectKinds = std::to_array<EffectInfo>({
    {Effect::SearchesNearby, "searches nearby"},
    {Effect::SearchesAnyDistance, "searches with a reach that depends on the agents"},
    {Effect::FollowsReferences, "follows references"},
    {Effect::ReadsGrid, "reads a grid"},
    {Effect::Draws, "draws random numbers"},
    {Effect::ChangesItself, "changes itself"},
    {Effect::Dies, "dies"},
    {Effect::Spawns, "spawns"},
    {Effect::Deposits, "adds to a grid"},
    {Effect::Contests, "takes or claims"},
    {Effect::SearchesEveryone, "searches a whole type"},
    {Effect::LooksUpPlaces, "looks up the agents at a place"},
    {Effect::ChangesOthers, "changes other agents, or sets cells"},
    {Effect::Pairs, "pairs agents"},
    {Effect::GrowsInLoop, "spawns, deposits or changes others in a loop"},
    {Effect::SearchesAcrossLinks, "searches across links"},
});
static_assert(coversAll(effectKinds, &EffectInfo::effect));

constexpr std::string_view wordsFor(Effect effect) { return effectKinds[static_cast<std::size_t>(effect)].words; }

// The most that one agent does in one turn.
struct Amounts {
    std::map<std::size_t, std::size_t> children{};  // by type
    std::size_t deposits = 0;
    std::size_t changes = 0;  // to components of the fields of others, and to cells
    std::size_t draws = 0;    // one inside a search counts once
};

struct Effects {
    bool has(Effect effect) const { return kinds.contains(effect); }

    // One that is not among `supported`.
    std::optional<Effect> beyond(std::initializer_list<Effect> supported) const {
        for (const auto& [effect, where] : kinds)
            if (std::ranges::count(supported, effect) == 0) return effect;
        return std::nullopt;
    }

    bool isActive = false;             // whether there is any rule or act
    std::map<Effect, Location> kinds;  // each with a place where it is met
    std::vector<bool> sees;            // those that it can come to need, whose searches say how far it reads
    std::set<std::size_t> grids;       // those that it adds to or sets
    std::set<std::size_t> changedTypes,
        sampledTypes;                   // those whose fields it changes, and that it picks from at random
    std::set<std::size_t> adjacencies;  // those that its searches follow
    Amounts most;
};

// What a model asks of the result of a `nearest`. The less, the sooner the search can end.
enum class ResultUsage : std::uint8_t { Whether, Where, Who };

}  // namespace warren
