#include "backends/uniform_values.h"

#include <bit>
#include <numeric>
#include <utility>

#include "core/portable.h"

namespace warren {

using Doubles = portable::Arithmetic<double>;

UniformValues::UniformValues(const Model& model, const Kernels& kernels, Precision precision)
    : integers(kernels.layout.integers),
      reals(precision == Precision::Double ? Storage::Double : Storage::Float, kernels.layout.reals),
      model_(model),
      kernels_(kernels) {
    for (const AgentType& agent : model.agents)
        for (const Effects& effects : agent.effects)
            sampled_.insert(effects.sampledTypes.begin(), effects.sampledTypes.end());
    realsInAll = kernels.layout.reals;
    for (const auto& [column, holdsReals, place] : kernels.data) {
        set(place, holdsReals ? realsInAll : integers.size());
        set(place + 1, column->values.size());
        if (holdsReals) reals.reserve(realsInAll + column->values.size(), realsInAll);
        for (const double value : column->values)
            holdsReals ? reals.set(realsInAll++, value) : integers.push_back(static_cast<std::int32_t>(value));
    }
    firstList_ = integers.size();
    setLists({});
}

void UniformValues::setLists(const std::map<std::size_t, std::span<const std::int32_t>>& lists) {
    integers.resize(firstList_);
    for (const auto& [place, list] : lists) {
        set(place, integers.size());
        integers.insert(integers.end(), list.begin(), list.end());
    }
    if (std::max(integers.size(), realsInAll) > INT32_MAX)
        throw RunError("there are too many data and links for one run");
    ++revision;
}

void UniformValues::setWords(std::size_t place, std::uint64_t value) {
    set(place, value);
    set(place + 1, value >> 32U);
}

void UniformValues::setInputs(const Inputs& inputs, std::span<const Sides> grids) {
    const BufferLayout& layout = kernels_.layout;
    integers[BufferLayout::edge] = static_cast<std::int32_t>(inputs.world.edge);
    integers[BufferLayout::ordered] = inputs.order == Order::TwoPhaseOrdered ? 1 : 0;
    isInPlace_ = isInPlace(inputs.order);
    setWords(BufferLayout::runSeed, inputs.seed);
    boundedVolume_ = inputs.world.edge == Edge::Open ? HUGE_VAL : inputs.world.volume();
    for (std::size_t axis = 0; axis < inputs.world.dimensions; ++axis) {
        reals.set(axis, inputs.world.extent[axis]);
        for (std::size_t grid = 0; grid < grids.size(); ++grid) {
            set(layout.grid[grid] + 1 + axis, grids[grid][axis]);
            reals.set(layout.gridScales[grid] + axis,
                      static_cast<double>(grids[grid][axis]) / inputs.world.extent[axis]);
        }
    }
    for (std::size_t type = 0; type < inputs.ruleOrder.size(); ++type) {
        std::size_t place = layout.ruleOrder[type];
        set(place, inputs.ruleOrder[type].size());
        for (const std::size_t rule : inputs.ruleOrder[type]) set(++place, rule);
        for (std::size_t rule = 0; rule < inputs.ranks[type].size(); ++rule)
            set(layout.ranks[type] + rule, inputs.ranks[type][rule]);
    }
    for (const auto& [first, table] : layout.tables)
        for (std::size_t entry = 0; entry < table.entries; ++entry) {
            const double value = inputs.parameters[first + entry];
            if (model_.parameters[first].type.holdsReals())
                reals.set(table.place + entry, value);
            else
                integers[table.place + entry] = Doubles::wrapToInt(value);
        }
    for (const Uniform& uniform : kernels_.uniforms) {
        const Evaluation result = evaluate(*uniform.formula, {inputs.parameters});
        const double value = result.value[uniform.component];
        switch (uniform.use) {
        case Uniform::Use::Integer: integers[uniform.place] = Doubles::wrapToInt(value); break;
        case Uniform::Use::Faulted: integers[uniform.place] = result.fault ? 1 : 0; break;
        case Uniform::Use::Real: reals.set(uniform.place, value); break;
        case Uniform::Use::SquaredReach:
            reals.set(uniform.place, reals.storage() == Storage::Double
                                         ? Doubles::squaredReach(value)
                                         : portable::Arithmetic<float>::squaredReach(static_cast<float>(value)));
            break;
        }
    }
}

void UniformValues::setStep(std::int32_t step, std::int32_t clock, Counts counts, Counts bases,
                            std::span<const Value> globals) {
    integers[BufferLayout::step] = step;
    integers[BufferLayout::clock] = clock;
    set(BufferLayout::slots, bases.back());
    for (std::size_t population = 0; population < counts.size(); ++population) {
        set(BufferLayout::count(population), counts[population]);
        set(BufferLayout::rows(population), counts[population]);
        set(BufferLayout::base(population), bases[population]);
    }
    for (std::size_t global = 0; global < globals.size(); ++global) {
        const Type type = model_.globals[global].value.type;
        const std::size_t place = kernels_.layout.global[global];
        const double whole = wholeOrZero(globals[global][0]);
        if (type == intType)
            setWords(place, static_cast<std::uint64_t>(static_cast<std::int64_t>(whole)));
        else if (!type.holdsReals())
            integers[place] = Doubles::wrapToInt(whole);
        for (std::size_t i = 0; type.holdsReals() && i < type.size; ++i) reals.set(place + i, globals[global][i]);
    }
}

void UniformValues::setCreation(std::size_t row, std::size_t index, std::size_t id) {
    set(BufferLayout::rowToIndex, index - row);
    set(BufferLayout::rowToId, id - row);
}

void UniformValues::setDraws(std::uint64_t seed) {
    setWords(BufferLayout::seed, seed);
    setWords(BufferLayout::stepKey,
             portable::keyOfStep(seed, static_cast<std::uint32_t>(integers[BufferLayout::step])));
}

void UniformValues::placeLinks(Counts counts, Counts rooms, bool starting, const std::vector<bool>& rowsAreIds,
                               std::size_t pool, std::size_t spare) {
    const BufferLayout& layout = kernels_.layout;
    const auto allot = [&](std::size_t place, std::size_t size) {
        set(place, std::exchange(links, links + (starting ? 0 : size)));
    };
    links = 1;  // the first counts what is taken from the pool
    for (std::size_t type = 0; type < model_.agents.size(); ++type) {
        // At most half full, so that a search for somebody who is gone soon meets an empty entry.
        const std::size_t size =
            model_.agents[type].referredTo && !starting && !rowsAreIds[type] ? std::bit_ceil(2 * rooms[type] + 2) : 0;
        allot(layout.directory[type], size);
        set(layout.directory[type] + 1, size > 0 ? size - 1 : 0);
        if (starting || rowsAreIds[type]) set(layout.directory[type], starting ? rooms[type] : counts[type]);
        set(BufferLayout::room(type), rooms[type] > counts[type] + spare ? rooms[type] - spare : counts[type]);
        const AgentType& agent = model_.agents[type];
        const bool hasLists = agent.changedFields.size() > (isInPlace_ ? 0 : agent.summedFields.size());
        allot(BufferLayout::changes(type), hasLists ? rooms[type] : 0);
        for (const std::size_t field : agent.summedFields) allot(layout.sums.at({type, field}), counts[type]);
    }
    for (std::size_t chain = 0; chain < model_.chains.size(); ++chain) {
        const auto [type, field] = model_.chains[chain];
        allot(layout.chain[chain], counts[model_.agents[type].fields[field].type.of]);
    }
    for (std::size_t grid = 0, cells = model_.agents.size(); grid < model_.grids.size(); ++grid, ++cells) {
        allot(layout.grid[grid], model_.grids[grid].isAddedTo ? counts[cells] : 0);
        allot(BufferLayout::changes(cells), model_.grids[grid].isAssigned ? counts[cells] : 0);
    }
    const auto agents = static_cast<double>(std::reduce(rooms.data(), rooms.data() + model_.agents.size()));
    const bool isDense = model_.lattice && boundedVolume_ < std::min(16 * agents, 0x1p26);
    set(BufferLayout::denseCells, isDense ? 1 : 0);
    for (std::size_t number = 0; number < model_.occupancies.size(); ++number) {
        const std::size_t place = layout.occupancy[number], rows = rooms[model_.occupancies[number].type];
        const std::size_t keys = 1 + (isDense ? static_cast<std::size_t>(boundedVolume_) : 2 * rows);
        allot(place, std::bit_ceil(keys));
        set(place + 1, std::bit_ceil(keys) - 1);
        allot(place + 2, rows);
        allot(place + 3, rows);
    }
    clearedLinks = links;
    allot(BufferLayout::pool, pool);
    set(BufferLayout::pool + 1, pool);
    for (std::size_t number = 0; number < model_.occupancies.size(); ++number)
        allot(layout.occupancy[number] + 4, 2 * rooms[model_.occupancies[number].type]);
    for (std::size_t chain = 0; chain < model_.chains.size(); ++chain)
        allot(layout.chain[chain] + 1, counts[model_.chains[chain].type]);
    for (const auto& [see, place] : layout.keptSees)
        allot(place, 2 * model_.agents[see.first].sees[see.second].type.size * counts[see.first]);
    for (std::size_t type = 0; type < model_.agents.size(); ++type) {
        allot(layout.deposits[type], depositSize * layout.mostDeposits[type] * counts[type]);
        allot(BufferLayout::roster(type), sampled_.contains(type) ? counts[type] : 0);
    }
}

}  // namespace warren
