// Prints an Update kernel for the CPU that takes many agents at once, one in each lane of the vector unit.
//
// Its loops have no branch: every lane computes both sides of a choice, and a guard says which counts. A lane that
// meets something rare or awkward (a fault, an edge, a loop) only says so, and then runs alone through the ordinary
// code, which overwrites whatever it stored. A lane that needs a search asks for it, and the loop is run again; on a
// lattice, most searches are answered for all lanes beforehand, from the cells around them. So the ordinary code
// defines every result, and this is only a short cut. preludes/cpu_vectors.inc and cpu_lanes.inc hold what it builds
// on. lane_printer.cpp prints the passes and the statements, and each other lane_*.cpp the part that it names.
#pragma once

#include <set>

#include "codegen/printer.h"

namespace warren {

class LanePrinter final : Printer {
public:
    // The text of `void lanes{type}_{phase}(const Environment*, Lanes&)`, or nothing if most lanes would run alone.
    static std::optional<std::string> of(const Model& model, const Target& target, Precision precision,
                                         Kernels& kernels, std::size_t type, std::size_t phase);

    // Those of its columns that the phase cannot change, which lanes do not copy.
    static std::set<std::size_t> keptColumns(const AgentType& agent, std::size_t phase);

private:
    // Past these, lanes would cost more to compile or to run than they save.
    static constexpr std::size_t mostNodes = 1000, mostDraws = 4, mostSees = 32;

    struct Draw {
        std::optional<std::size_t> rule;  // whose body makes it
        std::size_t slot, site;
        bool isDirection;
    };

    enum class Assigned : std::uint8_t { Value, Position, Cell };  // a cell is a position that is known to be whole

    // How lanes come by a see: where it is used; once for all; from the cells around; or each by the ordinary code.
    enum class Source : std::uint8_t { Inline, Ahead, Glance, Asked };

    // The lanes' way through the members of a fold. Cells also have a centre, and the square of a reach.
    struct Walk {
        std::string name, centre{}, reach{};
    };

    // The call that makes a change which lanes have noted. Its first two arguments are the lanes and their notes.
    struct Noted {
        std::string function, arguments;
    };

    using Printer::Printer;

    // lane_printer.cpp
    void printBehaviour();
    void printPass(const std::function<void()>& body);
    void printCondition(std::size_t number);
    void printActs();
    void print(const Statement& statement) override;
    void printGuarded(const std::string& condition, const std::function<void()>& body);
    void printLaneStep(const ir::Move& node, Location where);

    void assign(const Code& names, std::size_t first, const Code& values, Type type, Assigned assigned);

    // lane_changes.cpp
    void note(const std::string& row, const std::string& value, Type type, Noted making);
    Noted listedChange(std::size_t population, std::size_t column, bool adds) const;
    void printLaneChange(const ir::Deposit& node);
    void printLaneChange(const ir::SetCell& node);
    void printLaneChange(const ir::ChangeOther& node);
    void printNoted();

    // lane_births.cpp
    static bool fitsLanes(const AgentType& agent);  // whether its fields do
    void printLaneBirth(const ir::Spawn& node);

    // lane_sees.cpp
    Source sourceOf(const See& see) const;
    static std::string_view glanceOf(const See& see);
    void printSees();
    void printAhead(std::size_t number);
    void printAsking(std::size_t number);
    void printAnswers(std::size_t number);
    void printPicks(std::size_t number);
    std::string askingFor(std::size_t number, std::string_view some, std::uint32_t also) const;
    Code printLaneSee(std::size_t number);
    Code printSeeValue(const See& see);
    Code positionOf(const Expression& whose, const std::string& row) override;

    // lane_folds.cpp
    bool hasVectorForm(const ir::Fold& fold, Type type) const;
    Code printLaneFold(const ir::Fold& fold, Type type);
    std::string printLanePoint(const Expression& place);
    std::optional<std::string> walkedCells(const Expression& place) const;
    bool isWalkedCell(const Expression& place) const;
    Walk printWalk(const ir::Fold& fold);
    void printTurns(const ir::Fold& fold, const Walk& walk, const std::function<void(const Visit&)>& take);
    Code printLaneReduction(const ir::Fold& fold, Type type, const Walk& walk);
    Code printLaneBest(const ir::Fold& fold, Type type, const Walk& walk);

    // lane_values.cpp
    Code print(const Expression& expression) override;
    Code printWide(const Expression& expression) override { return print(expression); }
    std::string guardArgument() const override { return isScalar_ ? "" : ", " + guard_; }
    Code printLaneDraw(const ir::Draw& node, Type type);
    Code printLaneDirection(std::size_t site);
    std::string printLaneEntry(const ir::TableEntry& node, Type type);
    Code printLaneLogical(const ir::Logical& node);
    Code printLaneOperation(const ir::Operation& node, const Expression& e);
    std::string printLaneCell(std::size_t grid, const Expression& place);
    Code wrapped(Code values, std::string_view pattern);
    Code readField(std::size_t type, std::size_t field, const std::string& row) override;
    std::string selection(const std::string& condition, const std::string& yes, const std::string& no) const override;
    void faultIf(const std::string& failed, Location where, std::string_view problem,
                 const Expression* formula) override;
    void scalarFallbackIf(const std::string& condition);
    Code giveUp(Type type);
    bool attempt(const std::function<void()>& printing);  // false, with nothing printed, if any part gave up
    std::string laneDraw(std::size_t site);
    std::string drawAhead(std::size_t site, bool isDirection);

    std::size_t nodes_ = 0;
    bool hopeless_ = false, hasGivenUp_ = false;
    bool isAsking_ = false, isInFold_ = false;
    std::string cellWalk_;  // while the turn of a walk through cells is printed: its name, and the cell
    Code walkedCell_;
    bool isScalar_ = false;                 // while a value that all lanes share is printed
    std::vector<Noted> noted_;              // by their LaneDeposits
    std::vector<std::string> births_;       // the calls that make them
    Writer declared_;                       // what they are noted in
    std::optional<std::size_t> birthSite_;  // while a child is printed

    // Of the pass being printed.
    std::string everyone_;  // the guard outside any choice
    std::optional<std::size_t> rule_;
    bool isCondition_ = false;
    std::vector<Draw> draws_;
    std::set<std::size_t> sees_;
};

}  // namespace warren
