// Prints a checked model as C that both targets accept. Vectors become one scalar for each component, and an agent
// becomes its row, or -1 for nobody. Each .cpp file named below holds its part.
//
// Printed code can rely on `env`, on `fault` (the lowest fault site so far), and inside an agent on `me`: its row, id
// and the sees worked out so far. After a fault it goes on with harmless values, and the step is thrown away.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "codegen/offset_list.h"
#include "codegen/target.h"

namespace warren {

// Whether it needs no loop of its own.
inline bool isPlain(const Search& search) { return search.radius && !search.filter && !search.term; }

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
    static std::string_view storedName(Type type) {
        return type.holdsReals() ? "real" : type.is(Type::Kind::Agent) ? "u64" : "int";
    }

    // Sets whose sees, fields and faults are meant from here on.
    void enter(std::size_t type, Subject subject);
    void setPart(const std::string& part) { part_ = part; }
    void setPhase(std::size_t phase) { phase_ = phase; }
    void setRare(bool isRare) { isRare_ = isRare; }            // whether this code seldom runs
    void setStarting(bool starting) { starting_ = starting; }  // whether this is code of the start block

    virtual Code print(const Expression& expression);
    void print(std::span<const Statement> block);
    void printSee(std::size_t number);
    void printRecall(std::size_t see);  // of one that printSee has kept
    void printAggregate(const Search& aggregate);
    std::string printFilter(const Search& search, const std::string& row);  // one that reads only the agent searched
    virtual Code readField(std::size_t type, std::size_t field, const std::string& row);
    Code readEntry(std::size_t type, std::size_t first, const std::string& row, const std::string& entry);
    void printReceive(std::size_t type);
    void printLocate(std::size_t occupancy);

    // The cell's number, or -1 beyond an open edge.
    std::string printCellAt(std::size_t grid, const Expression& place);
    void printCell(std::size_t number, bool first);

    // A subject's fields live in variables from a load or a birth until the store.
    void loadFields();
    void initialise(const Block& block);
    void storeFields(const std::string& row);

protected:
    // What a Search and a Fold have in common.
    struct Reducing {
        Reduction reduction;
        const std::optional<Expression>&filter, &term;
        Type type;
        Location where;
        std::size_t site;
        std::function<Visit(const NeighbourCode&, std::optional<Location> finiteAt)> visit;
        std::function<NeighbourCode(NeighbourCode)> identify;        // fills in its value and its id
        std::function<std::string(const NeighbourCode&)> preview{};  // the term alone, if that is safe for anybody
        std::string_view tally = "u32";                              // a type that holds a whole total
    };

    // expressions.cpp
    Code printUniform(const Expression& expression);
    std::string uniformPlace(const Expression& formula, std::size_t component, Uniform::Use use);
    std::string literal(double number, Type type) const;
    virtual Code printWide(const Expression& expression);
    // What a costly function takes after its operands, so that it can leave out the values that do not count.
    virtual std::string guardArgument() const { return ""; }
    Code printChoice(const std::string& condition, Type type, const std::function<Code(bool holds)>& side);
    virtual std::string selection(const std::string& condition, const std::string& yes, const std::string& no) const;
    void faultUnlessFinite(const std::string& value, Location where);
    virtual void faultIf(const std::string& failed, Location where, std::string_view problem,
                         const Expression* formula);
    Code printNode(const ir::Constant& node, const Expression& e);
    Code printNode(const ir::Parameter& node, const Expression& e);
    Code printNode(const ir::Global& node, const Expression& e);
    Code printNode(const ir::Aggregate& node, const Expression& e);
    Code printNode(const ir::Step& node, const Expression& e);
    Code printNode(const ir::Nobody& node, const Expression& e);
    Code printNode(const ir::TableEntry& node, const Expression& e);
    Code printNode(const ir::Self& node, const Expression& e);
    Code printNode(const ir::Field& node, const Expression& e);
    Code printNode(const ir::ParentField& node, const Expression& e);
    Code printNode(const ir::Local& node, const Expression& e);
    Code printNode(const ir::Index& node, const Expression& e);
    Code printNode(const ir::MakeVector& node, const Expression& e);
    Code printNode(const ir::Component& node, const Expression& e);
    Code printNode(const ir::Logical& node, const Expression& e);
    Code printNode(const ir::Conditional& node, const Expression& e);
    Code printNode(const ir::Bind& node, const Expression& e);
    Code printNode(const ir::TypeRank& node, const Expression& e);
    Code printNode(const ir::Element& node, const Expression& e);
    Code printNode(const ir::Datum& node, const Expression& e);
    Code printNode(const ir::LinkEnd& node, const Expression& e);
    Code printGlobal(std::size_t first, const std::string& entry, const Expression& e);

    // operations.cpp
    virtual std::string draw(std::size_t site, std::size_t component);
    std::string draw(std::size_t site) { return draw(site, 0); }
    std::string dot(const Code& a, const Code& b);
    Code divideUnlessZero(const Code& vector, const std::string& length);
    Code printComponents(Op op, const Expression& e, const Code& a, const Code& b);
    Code printNode(const ir::Operation& node, const Expression& e);
    Code printNode(const ir::Draw& node, const Expression& e);

    // searches.cpp
    Code useSee(std::size_t number);
    std::string keptPlace(std::size_t see, std::size_t component) const;
    std::string findAgent(std::size_t type, const std::string& reference);
    std::string readableRow(const Expression& whose, const std::string& row, Location where);
    std::string printRowToRead(const Expression& whose, Location where);
    virtual Code positionOf(const Expression& whose, const std::string& row);
    Code offsetBetween(const Code& from, const Code& to);
    Code printSearch(std::size_t number);
    std::string talliedCount(const Search& search, std::string_view pattern);
    Code printPlainSearch(const See& see, const SearchCode& arguments, const std::string& among);
    SearchCode inSubset(const Search& search, SearchCode arguments);
    std::string rowOfMember(const Search& search, const std::string& member) const;
    Code printInSubset(const See& see, const Search& search, const SearchCode& arguments);
    Loop subsetLoop(const Search& search, const SearchCode& arguments);
    SearchCode printReach(std::size_t number);
    Loop chainLoop(const Search& search);
    Loop adjacencyLoop(const Search& search);
    std::string idOf(const Search& search, const NeighbourCode& neighbour) const;
    Loop loopFor(const Search& search, const SearchCode& arguments);
    Code printNearest(const Search& search, const Loop& loop);
    Loop everyoneLoop(const Search& search);
    Visit printVisit(const Search& search, const NeighbourCode& neighbour, std::optional<Location> finiteAt);
    Code printNode(const ir::See& node, const Expression& e);
    Code printNode(const ir::Seen& node, const Expression& e);
    Code printNode(const ir::SeenLink& node, const Expression& e);
    Code printNode(const ir::IsSomebody& node, const Expression& e);
    Code printNode(const ir::Member& node, const Expression& e);
    Code printNode(const ir::Relative& node, const Expression& e);
    Code printNode(const ir::AgentById& node, const Expression& e);

    // reductions.cpp
    Code printReduction(const Reducing& what, const Loop& loop);
    Code printTally(const Reducing& what, const Loop& loop);
    Code printExtreme(const Reducing& what, const Loop& loop, bool least);
    Code printExactSum(const Reducing& what, const Loop& loop);
    Code printBest(const Reducing& what, const Loop& loop);

    // loops.cpp
    Loop numberedLoop(const std::string& size, const std::function<NeighbourCode(const std::string&)>& at);
    std::string limitedTurns(const std::string& size, Location where);
    bool hasUnitCells(std::size_t grid) const;
    std::string cellsOfGrid(std::optional<std::size_t> grid) const;
    Loop rangeLoop(const ir::Fold& fold, Location where);
    std::string printOffsets(const OffsetList& list);
    Loop cellLoop(const ir::Fold& fold, Location where);
    Loop placeLoop(const ir::Fold& fold);
    Visit printFoldVisit(const ir::Fold& fold, const NeighbourCode& each, std::optional<Location> finiteAt);
    void forEachEntry(const std::string& length, const std::function<void(const std::string& entry)>& body);
    Code printNode(const ir::Reduce& node, const Expression& e);
    void printNode(const ir::For& node, Location where);
    void printNode(const ir::Break& node, Location where);

    // changes.cpp
    static std::string inboxOf(std::size_t population, const std::string& row);
    std::string sumsOf(std::size_t type, std::size_t field) const;
    std::string bitsToStore(const std::string& value, Type type) const;
    std::string ticketOf(bool adds, std::string_view id) const;
    void printChange(std::size_t population, const std::string& row, const std::string& column, bool adds,
                     const std::string& bits);
    void printNode(const ir::Deposit& node, Location where);
    void printNode(const ir::SetCell& node, Location where);
    void printNode(const ir::ChangeOther& node, Location where);

    // grids.cpp
    std::string printPoint(const Expression& place);
    Code printNode(const ir::CellPosition& node, const Expression& e);
    std::string_view cellName(std::size_t grid) const;  // the type that it is stored as
    std::string gridColumn(std::size_t grid) const;
    Code printNode(const ir::CellValue& node, const Expression& e);
    Code printNode(const ir::CellCentre& node, const Expression& e);
    Code printNode(const ir::Sample& node, const Expression& e);

    // statements.cpp
    virtual void print(const Statement& statement);
    Code variablesOf(const Subject& subject, std::size_t field, std::string entry = "") const;
    void forEachField(const std::function<void(std::size_t field, const Array* array)>& visit) const;
    void confineCoordinate(const std::string& name, const std::string& value, std::size_t axis, bool fitsLattice,
                           Location where);
    const Code& declareLocal(std::size_t local, Type type);
    void setField(std::size_t field, std::optional<std::size_t> component, const Code& value, Location where,
                  bool fitsLattice = false, const std::string& entry = "");
    void printNode(const ir::LetArray& node, Location where);
    void printNode(const ir::Let& node, Location where);
    void printNode(const ir::SetLocal& node, Location where);
    void printNode(const ir::SetField& node, Location where);
    void printNode(const ir::If& node, Location where);
    void printNode(const ir::Move& node, Location where);
    void printNode(const ir::Spawn& node, Location where);
    void printNode(const ir::Die& node, Location where);
    void printNode(AnyOf<ir::SetGlobal, ir::Create> node, Location where);

    const Model& model_;
    const Target& target_;
    Precision precision_;
    Kernels& kernels_;
    Writer& out_;

    std::size_t seer_ = 0;
    std::size_t phase_ = 0;
    std::string key_;  // with the seed, the step and the site, it decides draws and the ids of children
    std::string turns_ = "1", turnsOfLoops_;  // as in the interpreter's Context
    std::string cellValue_;

    bool starting_ = false, isRare_ = false;
    Subject subject_, parent_;
    std::optional<std::size_t> grid_;  // the one whose cell is being printed
    std::map<std::size_t, Code> locals_;
    std::string part_;  // the field, see or rule that a fault would name

    // Inside a loop over neighbours there are no branches: both sides of a choice are computed, and `guard_` says
    // whether the one being printed counts.
    std::optional<NeighbourCode> neighbour_;
    std::string guard_;
};

}  // namespace warren
