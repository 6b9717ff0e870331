// The stages of a step on the CPU. in_place.cpp holds those of the in-place orders, indexing.cpp those that build the
// structures, held_cells.cpp those that take grids in and out, and cpu_backend.cpp the rest.
#pragma once

#include <map>

#include "backends/cpu/searcher.h"
#include "backends/cpu/staged_library.h"
#include "backends/cpu/workers.h"
#include "backends/kernel_backend.h"

namespace warren {

// With no branch on the test, which is often a coin toss.
template <class Test>
const std::vector<std::int32_t>& rowsWhere(std::size_t rows, const Test& test, std::vector<std::int32_t>& kept) {
    kept.resize(rows);
    std::int32_t* end = kept.data();
    for (std::size_t row = 0; row < rows; ++row) {
        *end = static_cast<std::int32_t>(row);
        end += test(row) ? 1 : 0;
    }
    kept.resize(static_cast<std::size_t>(end - kept.data()));
    return kept;
}

template <class Real>
class CpuBackend : public KernelBackend {
public:
    CpuBackend(std::shared_ptr<const Model> model, Precision precision, Compiling compiling);

    Population readColumns(std::size_t population, std::span<const std::size_t> columns) override;
    std::vector<Bounds> partitions() override;
    std::uint64_t sumOfRows(std::size_t population) override;

protected:
    class InPlace;

    static constexpr std::uint64_t unclaimed = ~std::uint64_t{0};

    // Small enough to balance threads and to abandon an all-pairs step promptly.
    static constexpr std::int32_t kernelGrain = 256, stencilGrain = 32768;

    void methodChanged() override;
    void store(State state) override;
    Population readNext(std::size_t type, std::size_t count) override;
    void backUp() override;
    void restore() override;
    void prepare() override;
    void index(std::size_t phase) override;
    bool letsTypesRest() const override { return true; }
    void launch(KernelId kernel, std::size_t first, std::size_t last, const Stop& stop) override;
    void settleContests(std::size_t phase, std::uint64_t key) override;
    void actInPlace(std::size_t phase, std::int32_t number, const Stop& stop, StepReport& report) override;
    std::uint32_t fault() override { return fault_; }
    std::pair<int, int> ruleAndTargetOf(std::size_t slot) override {
        return {rules_.data<int>()[slot], targets_.data<int>()[slot]};
    }
    std::vector<int> rulesOf(std::size_t firstSlot, std::size_t slots) override {
        return {rules_.data<int>() + firstSlot, rules_.data<int>() + firstSlot + slots};
    }
    Review review(bool contested) override;
    void commit() override;
    void commitGrid(std::size_t population) override {
        std::swap(state_[population].columns[1], next_[population].columns[1]);
    }
    void adoptNext() override;
    Totals tally(std::size_t rows, Scaling scaling) override;
    std::vector<std::int64_t> readTerms(std::size_t rows) override {
        return {terms_.data<long>(), terms_.data<long>() + rows};
    }
    void writeLinks(std::size_t place, std::span<const std::int32_t> values) override {
        std::ranges::copy(values, links_.data<int>() + place);
    }
    void writeNextCells(std::size_t population, const Column& values, std::size_t count) override;
    void finishReport(StepReport& report) override;

    // Once claims_ holds the lowest tickets of the agents here.
    virtual void addOtherClaims() {}

    void launchPieces(KernelId kernel, std::size_t pieces, const std::function<Span(std::size_t piece)>& rowsOf,
                      const Stop& stop);
    void forEachChangingColumn(const std::function<void(std::size_t population, std::size_t column)>& visit) const;
    CpuKernel<Real> load(KernelId kernel);
    KernelEnvironment<Real> environment();
    Points<Real> pointsOf(std::size_t type) const;
    void makeStructures(const std::string& name);
    void fitOpenLattice(IndexRequirements& requirements);
    void sortByPlace(std::size_t type);
    void putInOrder(std::size_t type);
    void indexSubset(std::size_t number, const IndexRequirement& requirement);
    void forEachType(const std::function<void(std::size_t type)>& work);
    void gatherRows(Population& to, const Population& from, std::span<const std::int32_t> rows);
    Counts countRules(std::size_t type) const;

    static Column readCells(const Population& grid, std::size_t column, std::size_t cells);
    std::uint64_t sumOfCells(std::size_t population) const;
    void widenCells();

    Compiling compiling_;
    std::unique_ptr<StagedLibrary> library_;
    std::map<KernelId, CpuKernel<Real>> loaded_;
    struct Launch {
        double rowsInSecond = 0;  // of one thread
        bool goesBackwards = false;
    };
    std::map<KernelId, Launch> lastLaunches_;
    std::unique_ptr<Workers> workers_;
    std::string structureName_;
    std::vector<std::unique_ptr<Structure<Real>>> structures_;
    std::vector<bool> built_;
    std::vector<IndexRequirements> ownRequirements_;  // by phase, with those of the subsets
    IndexRequirement box_;                            // of an open lattice
    std::size_t indexings_ = 0, phase_ = 0;           // the phase is the last that was indexed

    // See BufferLayout::subsetColumn.
    std::vector<Population> subsets_;
    Structures<Real> searched_;  // the structures, or under an in-place order what stands in front of them
    std::vector<Searcher<Real>> searchers_;
    std::vector<MatrixView> matrices_;
    MatrixView anyMatrix_;

    State state_, next_, backup_;  // their counts are not kept up: counts_ is
    std::vector<void*> stateColumns_, nextColumns_;
    std::vector<std::vector<std::int32_t>> orders_;  // by type: the rows to gather, when sorting and when compacting
    std::vector<int> births_, allStay_;              // by type
    Column fates_{Storage::Int32}, rules_{Storage::Int32}, targets_{Storage::Int32}, links_{Storage::Int32};
    Column claims_{Storage::Bits64}, terms_{Storage::Bits64};
    struct Contestant {
        int* target;
        std::uint64_t ticket;
        const std::uint64_t* alsoNeeds;  // the claim on itself, if it asks for a pair
    };
    std::vector<Contestant> contestants_;
    std::atomic<std::uint32_t> fault_ = noFault;
};

}  // namespace warren
