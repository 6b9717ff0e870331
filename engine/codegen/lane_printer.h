// Prints an Update kernel for the CPU that takes many agents of a lattice at once, one in each lane of the vector unit.
//
// Its loops have no branch: every lane computes both sides of a choice, and a guard says which counts. A lane that
// meets something rare or awkward (a fault, an edge, a birth, a function with no vector form) only says so, and then
// runs alone through the ordinary code, which overwrites whatever it stored. A search is answered for all lanes from
// the cells around them; a lane that needs more asks for it, and the loop is run again. So the ordinary code defines
// every result, and this is only a short cut. preludes/cpu_vectors.inc and cpu_lanes.inc hold what it builds on.
#pragma once

#include <set>

#include "codegen/printer.h"

namespace warren {

class LanePrinter final : Printer {
public:
    // The text of `void lanes{type}_{phase}(const Environment*, Lanes&)`, or nothing if most lanes would run alone.
    static std::optional<std::string> of(const Model& model, const Target& target, Kernels& kernels, std::size_t type,
                                         std::size_t phase);

private:
    struct Draw {
        std::optional<std::size_t> rule;  // whose body makes it
        std::size_t slot, site;
    };

    enum class Assigned : std::uint8_t { Value, Position, Cell };  // a cell is a position that is known to be whole

    using Printer::Printer;

    void printBehaviour(std::size_t phase);
    void printGlances(std::size_t phase);
    void printPass(const std::function<void()>& body);
    void printCondition(std::size_t number);
    void printActs(std::size_t phase);

    Code print(const Expression& expression) override;
    Code printWide(const Expression& expression) override { return print(expression); }
    Code printLaneSee(std::size_t number);
    Code printLaneDraw(const ir::Draw& node, Type type);
    Code printLaneOperation(const ir::Operation& node, const Expression& e);
    Code wrapped(Code values, std::string_view pattern);
    Code readField(std::size_t type, std::size_t field, const std::string& row) override;
    Code positionOf(const Expression& whose, const std::string& row) override;
    void faultIf(const std::string& failed, Location where, std::string_view problem,
                 const Expression* formula) override;

    void print(const Statement& statement) override;
    void printGuarded(const std::string& condition, const std::function<void()>& body);
    void printLaneStep(const ir::Move& node, Location where);
    void assign(const Code& names, std::size_t first, const Code& values, Type type, Assigned assigned);

    void scalarFallbackIf(const std::string& condition);
    Code giveUp(Type type);
    std::string laneDraw(std::size_t site);

    std::size_t nodes_ = 0;
    bool hopeless_ = false;

    // Of the pass being printed.
    std::string everyone_;  // the guard outside any choice
    std::optional<std::size_t> rule_;
    std::vector<Draw> draws_;
    std::set<std::size_t> sees_;
};

}  // namespace warren
