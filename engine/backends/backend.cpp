#include "backends/backend.h"

#include <fmt/format.h>

#include <numeric>

#include "core/resources.h"
#include "language/interpreter/agent_limit.h"
#include "language/ir/storage.h"

namespace warren {

Backend::Backend(std::shared_ptr<const Model> model, Precision precision)
    : model_(std::move(model)),
      precision_(precision),
      globals_(*model_),
      memory_(memoryLimit()),
      rowBytes_(model_->populations()) {
    for (std::size_t population = 0; population < rowBytes_.size(); ++population)
        for (const Storage storage : storageOf(*model_, population, precision))
            rowBytes_[population] += widthOf(storage);
}

void Backend::requireMemoryFor(const Counts& rows) const {
    const std::size_t needed = 2 * std::inner_product(rows.begin(), rows.end(), rowBytes_.begin(), std::size_t{0});
    if (needed > memory_)
        throw RunError(fmt::format("{}: these agents and cells need at least {} MB of memory, and there are {} MB",
                                   model_->file, needed >> 20U, memory_ >> 20U));
}

void Backend::requireWithinLimit(const Counts& counts, std::string_view when) const {
    warren::requireWithinLimit(*model_, inputs_.agentLimit, counts, agentCounts(), when);
}

Globals::Measure Backend::measurer(std::int32_t step) {
    return [this, step](std::size_t number) { return aggregate(number, step); };
}

std::vector<double> Backend::plots(std::int32_t number) { return globals_.plots(inputs_, number, measurer(number)); }

bool Backend::hasEnded(std::int32_t number) { return globals_.hasEnded(inputs_, number, measurer(number)); }

std::vector<std::vector<Bin>> Backend::histograms(std::int32_t number) {
    std::vector<std::vector<Bin>> all;
    if (!model_->histograms.empty()) globals_.watching(inputs_, number, measurer(number));
    for (const Histogram& histogram : model_->histograms) {
        std::vector<Bin>& bins = all.emplace_back();
        try {
            bins = binsOf(termsOf(histogram.aggregate, number), !histogram.type.holdsReals(),
                          model_->choicesOf(histogram.type).size());
        } catch (const Fault&) {  // NOLINT(bugprone-empty-catch): like a plot, it never stops a run
        }
    }
    return all;
}

StepReport Backend::emptyReport(std::optional<AgentKey> watched) const {
    StepReport report;
    report.watched = watched;
    report.acted.resize(types());
    if (notesRules_) report.firedByAgent = std::make_shared<std::vector<FiredRules>>(types());
    for (const AgentType& agent : model_->agents) report.fired.emplace_back(agent.rules.size());
    return report;
}

void Backend::write(State state) {
    Counts counts(types());
    for (std::size_t type = 0; type < types(); ++type) counts[type] = state[type].count;
    requireWithinLimit(counts, "with these agents");
    globals_.takeFrom(state);
    replaceState(std::move(state));
}

std::vector<std::size_t> Backend::agentCounts() const {
    Counts counts(types());
    for (std::size_t type = 0; type < types(); ++type) counts[type] = countInAll(type);
    return counts;
}

Population Backend::readWhole(std::size_t population) {
    Counts columns(storageOf(*model_, population, precision_).size());
    std::iota(columns.begin(), columns.end(), 0);
    return readColumns(population, columns);
}

State Backend::read(const std::function<bool(std::size_t)>& isWanted) {
    State state;
    for (std::size_t population = 0; population < model_->populations(); ++population)
        state.push_back(!isWanted || isWanted(population) ? readWhole(population) : Population({}, 0));
    globals_.addTo(state);
    return state;
}

std::uint64_t Backend::sumOfRows(std::size_t population) { return readWhole(population).sumOfRows(); }

std::uint64_t Backend::hash() {
    std::vector<std::uint64_t> sums(model_->populations());
    for (std::size_t population = 0; population < sums.size(); ++population) sums[population] = sumOfRows(population);
    State stored;
    globals_.addTo(stored);
    for (const Population& population : stored) sums.push_back(population.sumOfRows());
    return hashOfSums(sums);
}

}  // namespace warren
