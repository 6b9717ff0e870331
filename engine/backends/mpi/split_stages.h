// One rank's part of a run that is split by place. Every rank makes the same calls in the same order, each within
// Cluster::together.
//
// Between phases each agent is held by exactly one rank, wherever it stands. A phase begins by sending each agent to
// its owner and to the halos that it is in. Only owners act; the copies are dropped with the dead.
#pragma once

#include "backends/cpu/cpu_stages.h"
#include "backends/mpi/cluster.h"
#include "backends/mpi/slabs.h"

namespace warren {

template <class Real>
class SplitStages : public CpuBackend<Real> {
public:
    SplitStages(std::shared_ptr<const Model> model, Precision precision, Compiling compiling, Cluster& cluster);

    std::optional<StepReport> step(std::int32_t number, const Stop& stop, std::optional<AgentKey> watched) override;
    void write(State state) override;
    std::uint64_t sumOfRows(std::size_t population) override;
    bool canAbandon() const override { return false; }

protected:
    using Base = CpuBackend<Real>;
    using Counts = typename Base::Counts;

    std::size_t countInAll(std::size_t population) const override {
        return population < this->types() ? inAll_[population] : this->counts_[population];
    }

    Cluster& cluster_;

private:
    KernelBackend::Share shareOf(std::size_t count) const override { return shareOfRank(count, cluster_.rank()); }
    void meetNeighbours(const IndexRequirements& requirements) override;
    void index(std::size_t phase) override;
    bool letsTypesRest() const override { return false; }
    void launch(KernelId kernel, std::size_t first, std::size_t last, const Stop& stop) override;
    void addOtherClaims() override;
    std::uint32_t fault() override;
    KernelBackend::Review review(bool contested) override;
    void commit() override;
    void commitGrid(std::size_t population) override;
    void adoptNext() override;
    KernelBackend::Totals tally(std::size_t rows, KernelBackend::Scaling scaling) override;
    std::vector<std::int64_t> readTerms(std::size_t rows) override;
    void finishReport(StepReport& report) override;

    KernelBackend::Share shareOfRank(std::size_t count, std::size_t rank) const;
    const Real* placesOf(std::size_t type) const;
    void balance();
    void sendAway(std::size_t type, std::vector<Packet>& toEach);
    void dropCopies();
    void recount();

    void forwardLists(std::size_t population, std::size_t place, std::size_t entrySize);
    void launchStencil(KernelId kernel);
    void measureCells(KernelId kernel, std::size_t cells);
    void addOtherClaimsOnCells();

    Slabs slabs_;
    std::optional<World> cut_;  // the world that the slabs are of
    int phasesSinceCut_ = 0;
    std::size_t measured_ = 0;                       // the terms of the last aggregate that are here
    std::vector<double> halos_;                      // by type, in this phase
    std::vector<std::vector<Span>> owned_;           // by type: pieces of rows
    std::vector<std::vector<std::int32_t>> shared_;  // by type: the rows that other ranks hold too
    std::optional<Counts> withCopies_;               // counts_, while the state holds copies
    Counts inAll_, survivorsInAll_;                  // by type
    Counts shares_;                                  // by rank: its agents after the last phase
    std::size_t bytesBefore_ = 0, mostHeld_ = 0;     // in this step
};

}  // namespace warren
