// Prints a checked model as C that both targets accept. Vectors become one scalar for each component, and an agent
// becomes its row, or -1 for nobody. Each .cpp file named below holds its part.
//
// Printed code can rely on `env`, on `fault` (the lowest fault site so far), and inside an agent on `me`: its row, id
// and the sees worked out so far. After a fault it goes on with harmless values, and the step is thrown away.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "codegen/target.h"

namespace warren {

class Printer {
public:
    // Whose fields a bare name means.
    struct Subject {
        std::size_t type = 0;
        std::string id = "0";
        std::string variables{};  // the prefix of its fields' variables; without one, fields are read from the state
    };

    Printer(const Model& model, const Target& target, Precision precision, Kernels& kernels, Writer& out)
        : model_(model), target_(target), precision_(precision), kernels_(kernels), out_(out) {}
    Printer(const Printer&) = delete;
    Printer& operator=(const Printer&) = delete;
    virtual ~Printer() = default;

    static std::string_view typeName(Type type);

    // Sets whose sees, fields and faults are meant from here on.
    void enter(std::size_t type, Subject subject);
    void setPart(const std::string& part) { part_ = part; }
    void setStarting(bool starting) { starting_ = starting; }  // whether this is code of the start block

    virtual Code print(const Expression& expression);
    void print(std::span<const Statement> block);
    void printSee(std::size_t number);
    void printAggregate(const Search& aggregate);
    virtual Code readField(std::size_t type, std::size_t field, const std::string& row);

    // The cell's number, or -1 beyond an open edge.
    std::string printCellAt(std::size_t grid, const Expression& place);
    void printCell(std::size_t number, bool first);

    // A subject's fields live in variables from a load or a birth until the store.
    void loadFields();
    void bear(const Block& block);
    void storeFields(const std::string& row);

protected:
    // expressions.cpp
    Code printUniform(const Expression& expression);
    std::string uniformPlace(const Expression& formula, std::size_t component, Uniform::Use use);
    std::string literal(double number, Type type) const;

    Code printChoice(const Expression& expression);
    Code printGlobal(const Expression& expression);
    virtual Code printWide(const Expression& expression);
    Code printLookup(const Expression& expression);
    void faultUnlessFinite(const std::string& value, Location where);
    Code printOperation(const Expression& expression);
    std::string printComponent(const Expression& expression, const std::string& a, const std::string& b);
    Code printDraw(const Expression& expression);
    std::string draw(std::size_t site, std::size_t component = 0) const;
    std::string dot(const Code& a, const Code& b);
    Code divideUnlessZero(const Code& vector, const std::string& length);
    virtual void faultIf(const std::string& failed, Location where, std::string_view problem,
                         const Expression* formula);

    // searches.cpp
    Code useSee(std::size_t number);
    Code printOfAgent(const Expression& expression);
    std::string findAgent(std::size_t type, const std::string& reference);
    std::string readableRow(const Expression& whose, const std::string& row, Location where);
    virtual Code positionOf(const Expression& whose, const std::string& row);
    Code offsetBetween(const Code& from, const Code& to);
    Code printSearch(const See& see, const Search& search);
    SearchCode printReach(const Search& search);
    Loop chainLoop(const Search& search);
    Code printFold(const See& see, const Search& search, const Loop& loop);
    Code printExactSum(const See& see, const Search& search, const Loop& loop);
    Visit printVisit(const Search& search, const NeighbourCode& neighbour, Location where);

    // grids.cpp
    std::string gridColumn(std::size_t grid) const;
    Code printOfGrid(const Expression& expression);
    void printDeposit(const Statement& statement);

    // statements.cpp
    virtual void print(const Statement& statement);

    Code variablesOf(const Subject& subject, std::size_t field) const;
    void setField(std::size_t field, std::optional<std::size_t> component, const Code& value, Location where,
                  bool fitsLattice = false);
    void printSpawn(const Statement& statement);
    void printStep(const Statement& statement);

    const Model& model_;
    const Target& target_;
    Precision precision_;
    Kernels& kernels_;
    Writer& out_;

    std::size_t seer_ = 0;
    int tiles_ = 0;
    bool starting_ = false;
    Subject subject_, parent_;
    std::optional<std::size_t> grid_;  // the one whose cell is being printed
    std::map<std::size_t, Code> bound_;
    std::string part_;  // the field, see or rule that a fault would name

    // Inside a loop over neighbours there are no branches: both sides of a choice are computed, and `guard_` says
    // whether the one being printed counts.
    std::optional<NeighbourCode> neighbour_;
    std::string guard_;
};

}  // namespace warren
