// The part of KernelBackend that lets kernels find agents by reference, by place and across links, and that keeps track
// of what need not be done again.
#include "backends/adjacency.h"
#include "backends/kernel_backend.h"

namespace warren {
namespace {

bool mayLose(const Model& model, std::size_t phase, std::size_t type) {
    return model.agents[type].effects[phase].has(Effect::Dies) ||
           std::ranges::any_of(model.agents, [&](const AgentType& agent) {
               return std::ranges::any_of(agent.rules, [&](const Rule& rule) {
                   return rule.phase == phase && rule.removes && rule.target.value().type.of == type;
               });
           });
}

}  // namespace

void KernelBackend::forgetRows(bool areIds) {
    adjacencies_.clear();
    rowsAreIds_.assign(types(), areIds && letsTypesRest());
    mayReferToDead_.assign(types(), !areIds);
}

// Once the rooms are known, and before the rows are sorted.
void KernelBackend::findResting(std::size_t phase, const Counts& rooms) {
    const bool inPlace = isInPlace(inputs_.order);
    for (std::size_t type = 0; type < types(); ++type) {
        const bool isChanged = std::ranges::any_of(
            model_->agents, [&](const AgentType& agent) { return agent.effects[phase].changedTypes.contains(type); });
        const bool mayShrink = mayLose(*model_, phase, type), mayGain = rooms[type] > counts_[type];
        resting_[type] = letsTypesRest() && !inPlace && !model_->agents[type].effects[phase].isActive && !isChanged &&
                         !mayShrink && !mayGain && !mayReferToDead_[type];
        if (requirements_[phase][type] || mayGain || (inPlace && mayShrink)) rowsAreIds_[type] = false;
    }
}

// Before counts_ takes the survivors.
void KernelBackend::noteRows(std::size_t phase, const Counts& survivors) {
    const auto hasLost = [&](std::size_t type) {
        return mayLose(*model_, phase, type) && (survivors[type] != counts_[type] || rooms_[type] > counts_[type]);
    };
    for (std::size_t type = 0; type < types(); ++type) {
        if (survivors[type] != counts_[type]) rowsAreIds_[type] = false;
        mayReferToDead_[type] = std::ranges::any_of(model_->agents[type].fields, [&](const Field& field) {
            return field.type.is(Type::Kind::Agent) && (isInPlace(inputs_.order) || hasLost(field.type.of));
        });
    }
}

void KernelBackend::writeRosters(std::size_t phase) {
    std::set<std::size_t> sampled;
    for (const AgentType& agent : model_->agents)
        sampled.insert(agent.effects[phase].sampledTypes.begin(), agent.effects[phase].sampledTypes.end());
    for (const std::size_t type : sampled) {
        if (counts_[type] == 0) continue;
        std::vector<std::int32_t> rows;
        if (!rowsAreIds_[type]) rows = readColumns(type, std::array{std::size_t{0}}).rowsById();
        if (std::ranges::is_sorted(rows)) rows.assign(1, -1);
        writeLinks(static_cast<std::size_t>(uniforms_.integers[BufferLayout::roster(type)]), rows);
    }
}

void KernelBackend::link() {
    for (std::size_t number = 0; number < model_->occupancies.size(); ++number)
        launch({KernelKind::Locate, number}, 0, counts_[model_->occupancies[number].type], {});
    for (std::size_t type = 0; type < types(); ++type)
        if (model_->agents[type].referredTo && !rowsAreIds_[type])
            launch({KernelKind::Enrol, type}, 0, counts_[type], {});
    for (std::size_t chain = 0; chain < model_->chains.size(); ++chain)
        launch({KernelKind::Join, chain}, 0, counts_[model_->chains[chain].type], {});
}

void KernelBackend::listAdjacencies(std::size_t phase) {
    std::set<std::size_t> needed;
    for (const AgentType& agent : model_->agents)
        needed.insert(agent.effects[phase].adjacencies.begin(), agent.effects[phase].adjacencies.end());
    bool hasChanged = false;
    for (const std::size_t number : needed) {
        const Adjacency& adjacency = model_->adjacencies[number];
        const std::array counts{counts_[adjacency.seer], counts_[adjacency.seen], counts_[adjacency.link]};
        KnownAdjacency& known = adjacencies_[number];
        if (!known.list.empty() && known.counts == counts && changesOnlyByDeaths(*model_, adjacency)) continue;
        const AgentType& link = model_->agents[adjacency.link];
        const std::array ids{std::size_t{0}};
        const std::array ends{link.fields[link.ends.value()[0]].column, link.fields[link.ends.value()[1]].column};
        const Population seers = readColumns(adjacency.seer, ids), seen = readColumns(adjacency.seen, ids),
                         links = readColumns(adjacency.link, ends);
        known = {counts, adjacencyList(*model_, adjacency, seers, seen, links)};
        const auto usesIt = [&](const LinkTally& tally) { return tally.search->adjacency == number; };
        if (adjacency.seer != adjacency.seen && std::ranges::any_of(kernels_.tallies, usesIt)) {
            Adjacency back = adjacency;
            std::swap(back.seer, back.seen);
            known.back = adjacencyList(*model_, back, seen, seers, links);
        }
        hasChanged = true;
    }
    if (!hasChanged) return;
    std::map<std::size_t, std::span<const std::int32_t>> lists;
    for (const auto& [number, known] : adjacencies_) lists[kernels_.layout.adjacency[number]] = known.list;
    const std::vector<std::int32_t> zeros(kernels_.tallies.empty() ? 0 : std::ranges::max(agentCounts()));
    for (const auto& [search, place] : kernels_.tallies) {
        const auto known = adjacencies_.find(search->adjacency.value());
        if (known == adjacencies_.end()) continue;
        const auto [seers, seen, links] = known->second.counts;
        // A list that is out of date is made again before it is used, and then so are these.
        lists[place + LinkTally::passed] = std::span(zeros).first(std::min(seen, zeros.size()));
        lists[place + LinkTally::counts] = std::span(zeros).first(std::min(seers, zeros.size()));
        lists[place + LinkTally::back] = known->second.back;
    }
    uniforms_.setLists(lists);
    sendLists();
}

void KernelBackend::updateTallies(std::size_t phase) {
    for (std::size_t number = 0; number < kernels_.tallies.size() && !isInPlace(inputs_.order); ++number) {
        const auto& [search, place] = kernels_.tallies[number];
        const std::size_t adjacency = search->adjacency.value(), seer = model_->adjacencies[adjacency].seer;
        if (!model_->agents[seer].effects[phase].adjacencies.contains(adjacency)) continue;
        uniforms_.integers[place + LinkTally::changes] = 0;
        launch({KernelKind::Sift, number}, 0, counts_[search->seen], {});
        launch({KernelKind::Tally, number}, 0, std::max(counts_[seer], counts_[search->seen]), {});
    }
}

}  // namespace warren
