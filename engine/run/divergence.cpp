#include "run/divergence.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/text.h"

namespace warren {
namespace {

using RowHashes = std::vector<std::uint64_t>;

// By population, and then by row. The hash of the whole comes with them.
std::vector<RowHashes> rowHashesOf(const State& state, std::uint64_t& hash) {
    std::vector<RowHashes> all;
    std::vector<std::uint64_t> sums;
    for (const Population& population : state) {
        RowHashes& rows = all.emplace_back(population.count);
        for (std::size_t row = 0; row < rows.size(); ++row) rows[row] = population.hashOfRow(row);
        sums.push_back(std::accumulate(rows.begin(), rows.end(), std::uint64_t{population.count}));
    }
    hash = hashOfSums(sums);
    return all;
}

// For each row, whether the others have its hash.
std::vector<bool> foundAmong(const RowHashes& rows, const RowHashes& others) {
    std::vector<bool> found(rows.size(), true);
    if (rows == others) return found;
    RowHashes table(std::bit_ceil(2 * others.size() + 1));
    const auto entryOf = [&](std::uint64_t hash) -> std::uint64_t& {
        for (std::size_t place = hash >> 1U;; ++place)
            if (std::uint64_t& entry = table[place & (table.size() - 1)]; entry == 0 || entry == (hash | 1U))
                return entry;
    };
    for (const std::uint64_t hash : others) entryOf(hash) = hash | 1U;
    for (std::size_t row = 0; row < rows.size(); ++row) found[row] = entryOf(rows[row]) != 0;
    return found;
}

std::optional<std::size_t> counterpartOf(std::size_t population, const Model& model, const Model& other) {
    if (population < model.agents.size()) return findNamed(other.agents, model.agents[population].name);
    const std::optional<std::size_t> grid = findNamed(other.grids, model.grids[population - model.agents.size()].name);
    return grid ? std::optional(other.agents.size() + *grid) : std::nullopt;
}

std::string shareText(std::size_t some, std::size_t all, const char* what) {
    const double percent = 100 * static_cast<double>(some) / static_cast<double>(all);
    if (some == all) return fmt::format("all {}", what);
    return fmt::format("{}% of the {}",
                       percent > 99     ? "over 99"
                       : percent < 0.01 ? "under 0.01"
                                        : fmt::format("{:.2g}", percent),
                       what);
}

}  // namespace

Divergence divergenceOf(std::array<Simulation*, 2> twins, std::array<Frame*, 2> frames) {
    Divergence found{twins[0]->steps()};
    const std::array hashes = {rowHashesOf(twins[0]->state(), found.hashes[0]),
                               rowHashesOf(twins[1]->state(), found.hashes[1])};
    for (std::size_t side = 0; side < 2; ++side) {
        const Model& model = *twins[side]->model();
        Frame* const frame = frames[side];
        for (std::size_t population = 0; population < model.populations(); ++population) {
            const bool isGrid = population >= model.agents.size();
            const std::size_t grid = population - model.agents.size();
            if (isGrid && model.grids[grid].isHidden()) break;
            const RowHashes& rows = hashes[side][population];
            const std::optional<std::size_t> other = counterpartOf(population, model, *twins[1 - side]->model());
            std::vector<bool> alike = found.isIdentical() || !other ? std::vector(rows.size(), found.isIdentical())
                                                                    : foundAmong(rows, hashes[1 - side][*other]);
            (isGrid ? found.cells : found.agents) += rows.size();
            (isGrid ? found.differingCells : found.differingAgents) +=
                static_cast<std::size_t>(std::count(alike.begin(), alike.end(), false));
            if (frame == nullptr) continue;
            frame->marksDifferences = true;
            if (!isGrid) frame->layers[population].mark(alike, Frame::Mark::Alike);
            alike.flip();
            if (isGrid && grid < frame->heatMaps.size()) frame->heatMaps[grid].differs = std::move(alike);
        }
    }
    return found;
}

std::string describe(const Divergence& divergence) {
    if (divergence.isIdentical()) return "identical, with the hash " + formatHash(divergence.hashes[0]);
    std::vector<std::string> parts;
    if (divergence.differingAgents > 0)
        parts.push_back(shareText(divergence.differingAgents, divergence.agents, "agents"));
    if (divergence.differingCells > 0) parts.push_back(shareText(divergence.differingCells, divergence.cells, "cells"));
    return parts.empty() ? "only global variables differ" : join(parts, " and ") + " differ";
}

}  // namespace warren
