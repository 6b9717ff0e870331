// The order of a step for the back ends that run generated kernels. A subclass supplies the stages. aggregates.cpp
// holds the part that measures, grid_filling.cpp the part that fills grids, and links.cpp the part that lets kernels
// find agents by reference.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "backends/backend.h"
#include "backends/index_requirements.h"
#include "backends/uniform_values.h"
#include "language/interpreter/start_plan.h"

namespace warren {

class KernelBackend : public Backend {
public:
    void configure(const Inputs& inputs, const Method& method) override;
    void start(std::int32_t clock) override;
    Population blank(std::size_t type, std::size_t count, std::uint64_t salt, std::int32_t clock) override;
    std::optional<StepReport> step(std::int32_t number, const Stop& stop, std::optional<AgentKey> watched) override;

    // Makes a step with a handful of agents and takes it back. Some OpenCL drivers finish compiling a kernel only when
    // it is first run, which would otherwise be counted as a very slow step.
    void rehearse(std::int32_t number) override;

protected:
    // One phase that is not in place, and has no routes to follow, changes nothing until it commits.
    bool isPiecemeal() const;
    void noteSorted(std::size_t type) { rowsAreIds_[type] = false; }

    struct Review {
        std::uint32_t fault = noFault;
        Counts survivors;                        // by type
        std::vector<Counts> fired;               // by type and rule
        std::optional<Counts> survivorsInAll{};  // where other ranks have some too
    };

    // A Tally of core/portable/exact_sum.inc, in either precision.
    struct Totals {
        void add(const Totals& other);

        std::int64_t count = 0, least = INT64_MAX, greatest = INT64_MIN, high = 0, low = 0;
    };

    // The arguments of sumScale; with no terms, the tally is not scaled.
    struct Scaling {
        std::int64_t largest = 0;
        std::int32_t terms = 0;
    };

    // Some of the agents of one `create`, by their index.
    struct Share {
        std::size_t first = 0, count = 0;
    };

    KernelBackend(std::shared_ptr<const Model> model, Dialect dialect, Precision precision);

    // Whether it leaves the types that are `resting_` alone in the stages below.
    virtual bool letsTypesRest() const { return false; }

    // These three matter where a run is split among ranks. counts_ is then of the rows held here.
    std::size_t countInAll(std::size_t population) const override { return counts_[population]; }
    virtual Share shareOf(std::size_t count) const { return {0, count}; }
    virtual void meetNeighbours(const IndexRequirements& /*requirements*/) {}

    virtual void methodChanged() = 0;
    virtual void store(State state) = 0;
    virtual Population readNext(std::size_t type, std::size_t count) = 0;

    // Keeps a copy of the state where it lives, and brings that back. counts_ is as it was when the copy was made.
    virtual void backUp() = 0;
    virtual void restore() = 0;

    // Makes room for rooms_, sends the uniforms, and clears the fault, the births and the links.
    virtual void prepare() = 0;
    virtual void index(std::size_t phase) = 0;

    // While starting_ is set, a kernel's `state` is `next`, where the agents made so far are.
    virtual void launch(KernelId kernel, std::size_t begin, std::size_t end, const Stop& stop) = 0;
    virtual void settleContests(std::size_t phase, std::uint64_t key) = 0;

    // In place of Update, the contests and Finish. It leaves what they would, and adds to report.fired itself.
    virtual void actInPlace(std::size_t phase, std::int32_t number, const Stop& stop, StepReport& report);
    virtual std::uint32_t fault() = 0;
    virtual std::pair<int, int> ruleAndTargetOf(std::size_t slot) = 0;
    virtual std::vector<int> rulesOf(std::size_t firstSlot, std::size_t slots) = 0;
    virtual Review review(bool contested) = 0;

    // `commit` moves the survivors of the last review into the state, and `commitGrid` a grid's new cells.
    // `adoptNext` takes all of `next` as it is.
    virtual void commit() = 0;
    virtual void commitGrid(std::size_t population) = 0;
    virtual void adoptNext() = 0;
    virtual Totals tally(std::size_t rows, Scaling scaling) = 0;
    virtual std::vector<std::int64_t> readTerms(std::size_t rows) = 0;
    virtual void writeLinks(std::size_t place, std::span<const std::int32_t> values) = 0;
    virtual void writeNextCells(std::size_t population, const Column& values, std::size_t count) = 0;

    // Before the next launch, after `uniforms_` has been given other lists.
    virtual void sendLists() {}

    // Fills in what only this back end can measure of the step that has just ended.
    virtual void finishReport(StepReport& /*report*/) {}

    Kernels kernels_;
    UniformValues uniforms_;
    Method method_;
    std::vector<IndexRequirements> requirements_;  // by phase
    Counts counts_, rooms_;                        // by population
    Counts bases_;                                 // one more: the last is the number of slots
    bool starting_ = false;
    std::vector<bool> resting_;    // by type: whether nothing can become of any of its agents in the phase at hand
    std::size_t spareBirths_ = 0;  // rows that may be taken for births and left empty, for each type that has any

private:
    void replaceState(State state) override;
    std::optional<double> aggregate(std::size_t number, std::int32_t step) override;
    std::vector<double> termsOf(std::size_t aggregate, std::int32_t step) override;
    void measure(std::size_t aggregate, std::int32_t step);
    double valueOfTerm(const Search& aggregate, std::int64_t term) const;

    void makeRoom(Counts rooms, const Counts& counts, std::int32_t number);
    void makeRoom(Counts rooms, const Counts& counts, std::int32_t number, std::int32_t clock, std::uint64_t salt);
    Counts roomsFor(std::size_t phase, const Births& births) const;
    std::size_t poolFor(std::size_t phase) const;
    void fill(std::size_t grid);
    void followRoutes(std::int32_t number);
    void link();
    void forgetRows(bool areIds);
    void findResting(std::size_t phase, const Counts& rooms);
    void noteRows(std::size_t phase, const Counts& survivors);
    void writeRosters(std::size_t phase);
    void requireRoom(std::size_t phase);
    void listAdjacencies(std::size_t phase);
    void updateTallies(std::size_t phase);
    void deliverChanges();
    Counts startAgents(const StartPlan& plan, std::size_t creations, std::int32_t clock);
    bool runPhases(std::int32_t number, const Stop& stop, StepReport& report);
    bool runPhase(std::size_t phase, std::int32_t number, const Births& births, const Stop& stop, StepReport& report);
    bool act(std::size_t phase, std::int32_t number, const Stop& stop);
    Counts spreadGrids(std::size_t phase);
    void noteChoice(StepReport& report);
    void noteFiredRules(std::vector<FiredRules>& byType);

    // Throws Fault.
    void requireNoFault(std::uint32_t site) const;

    // By type. A turn makes a reference to the dead nobody, so a type that may hold one cannot rest.
    std::vector<bool> rowsAreIds_, mayReferToDead_;

    std::size_t pool_ = 0;  // its size in the phase at hand

    // How often a loop spawns, deposits or changes others cannot be known beforehand. So there is room for so many
    // turns of each, and a step that runs out is taken back and made again with more.
    static constexpr std::size_t firstTurnsOfRoom = 4;
    std::size_t turnsOfRoom_ = firstTurnsOfRoom;
    struct OutOfRoom {};

    struct Route {
        Sides sides{};
        Edge edge = Edge::Walls;
        std::vector<std::int32_t> marks;
        Column lengths{Storage::Int32};
    };

    std::vector<Sides> sides_;             // by grid
    std::map<std::size_t, Route> routes_;  // by grid: the last that was measured

    // An adjacency list, which holds while there are as many seers, seen and links as there were.
    struct KnownAdjacency {
        std::array<std::size_t, 3> counts{};
        std::vector<std::int32_t> list, back{};  // the second only for a tally that needs it
    };
    std::map<std::size_t, KnownAdjacency> adjacencies_;
};

}  // namespace warren
