// The meaning of the language's expressions and statements: one agent, cell or event at a time, with nothing clever.
// The compiled back ends must give its bits. Each .cpp file named below holds its part, and phase.cpp has the order in
// which agents act. Whatever has no value throws Fault.
#pragma once

#include <map>

#include "language/interpreter/state_view.h"

namespace warren {

// The rule that an agent has chosen, and whom or which cell it asks for.
struct Decision {
    std::optional<std::size_t> rule{}, target{};
};

// To one component of a field of another agent.
struct OtherChange {
    std::size_t type = 0, row = 0, field = 0, axis = 0;
    bool adds = false;
    double value = 0;
};

// What comes of one turn.
struct TurnResult {
    AgentRecord self;
    bool dies = false;
    std::vector<AgentRecord> children{};
    std::vector<OtherChange> changes{};  // in the order in which they were made
};

using CellWriter = std::function<void(std::size_t grid, std::size_t cell, double value, bool adds)>;

// How many agents the events of a step ask of each creation.
using Births = std::vector<std::size_t>;

class Interpreter {
public:
    // For formulas, globals, plots and events.
    explicit Interpreter(const Environment& environment) : environment_(environment) {}

    // For one agent that is to be made, one cell, or one term of an aggregate.
    Interpreter(const Environment& environment, const StateView& view)
        : environment_(environment), view_(&view), numbers_(view.numbers) {}

    // For the turn of one agent.
    Interpreter(const Environment& environment, const StateView& view, std::size_t type, std::size_t row);

    // expressions.cpp
    Value evaluate(const Expression& expression);
    Value evaluateGlobal(const Expression& expression, std::string_view name);

    // searches.cpp. Nothing for a mean, least or greatest of nobody.
    Value see(std::size_t number);
    std::optional<double> measure(const Search& aggregate);
    std::vector<double> termsOf(const Search& aggregate);

    // statements.cpp
    Decision choose(std::size_t phase);
    TurnResult act(std::size_t phase, std::optional<std::size_t> rule, const CellWriter& write);
    AgentRecord create(const Creation& creation, std::size_t index, std::uint64_t id);
    double firstValue(std::size_t grid, std::size_t cell);
    double nextValue(std::size_t grid, std::size_t cell, std::optional<double> assigned,
                     std::span<const double> deposits, bool isLastPhase);
    void runEvent(const Model& model, const Block& body, std::span<Value> globals, Births& births, std::size_t limit);

    std::uint64_t stepKey() const;

    std::span<const std::int32_t> linkEnds;  // of the `connect` whose links are being created

private:
    static constexpr std::uint64_t noId = ~std::uint64_t{0};

    struct Seer {
        std::size_t type = 0, row = 0;
        std::uint64_t id = 0;
    };

    // What changes on the way into a see, a search or a spawn block, and is put back after it.
    struct Context {
        std::uint64_t drawKey = noId;    // with the seed, the step and the site, it decides a draw
        AgentRecord* subject = nullptr;  // whose fields a bare name means; if nobody's, the seer's as they are stored
        const AgentRecord* parent = nullptr;
        Value seen{};
        std::size_t seenLink = 0;
        double turns = 1;                // of the loops and reductions around
        double* turnsOfLoops = nullptr;  // so far, of the outermost `for` and all inside it
        std::size_t grid = 0, cell = 0;
        std::string_view owner{}, joint{}, part{};  // together, what a fault names
    };

    // What a Search and a Fold have in common.
    struct Reducing {
        Reduction reduction;
        const std::optional<Expression>&filter, &term;
        Type type;
        Location where;
        std::size_t site = 0;
        std::function<void(const Candidate&)> enter{};  // makes it the one at hand
        bool isWide = false;                            // whether the result is a global's kind of number
    };

    struct EventTarget {
        const Model& model;
        std::span<Value> globals;
        Births& births;
        std::size_t limit;
    };

    // expressions.cpp
    [[noreturn]] void fail(Location where, std::string_view problem) const;
    Value finite(const Value& value, Location where) const;
    bool holds(const Expression& condition) { return evaluate(condition)[0] != 0; }
    Value narrowed(Value value, Type type) const;
    Value evaluateWide(const Expression& expression);
    std::size_t readable(const Value& agent, std::size_t type, Location where) const;
    std::optional<std::size_t> cellAt(std::size_t grid, const Expression& place);
    Value origin() const { return view_->field(seer_.type, seer_.row, 0); }

    Value valueOf(const ir::Constant& node, const Expression& e);
    Value valueOf(const ir::Parameter& node, const Expression& e);
    Value valueOf(const ir::Global& node, const Expression& e);
    Value valueOf(const ir::Aggregate& node, const Expression& e);
    Value valueOf(const ir::Step& node, const Expression& e);
    Value valueOf(const ir::Nobody& node, const Expression& e);
    Value valueOf(const ir::TableEntry& node, const Expression& e);
    Value valueOf(const ir::Self& node, const Expression& e);
    Value valueOf(const ir::Field& node, const Expression& e);
    Value valueOf(const ir::ParentField& node, const Expression& e);
    Value valueOf(const ir::See& node, const Expression& e);
    Value valueOf(const ir::Local& node, const Expression& e);
    Value valueOf(const ir::Index& node, const Expression& e);
    Value valueOf(const ir::Seen& node, const Expression& e);
    Value valueOf(const ir::CellValue& node, const Expression& e);
    Value valueOf(const ir::CellCentre& node, const Expression& e);
    Value valueOf(const ir::IsSomebody& node, const Expression& e);
    Value valueOf(const ir::Member& node, const Expression& e);
    Value valueOf(const ir::Relative& node, const Expression& e);
    Value valueOf(const ir::AgentById& node, const Expression& e);
    Value valueOf(const ir::Sample& node, const Expression& e);
    Value valueOf(const ir::MakeVector& node, const Expression& e);
    Value valueOf(const ir::Component& node, const Expression& e);
    Value valueOf(const ir::Logical& node, const Expression& e);
    Value valueOf(const ir::Conditional& node, const Expression& e);
    Value valueOf(const ir::Bind& node, const Expression& e);
    Value valueOf(const ir::TypeRank& node, const Expression& e);
    Value valueOf(const ir::CellPosition& node, const Expression& e);
    Value valueOf(const ir::Element& node, const Expression& e);
    Value valueOf(const ir::Datum& node, const Expression& e);
    Value valueOf(const ir::SeenLink& node, const Expression& e);
    Value valueOf(const ir::LinkEnd& node, const Expression& e);

    // operations.cpp
    Value valueOf(const ir::Operation& node, const Expression& e);

    // draws.cpp
    Value valueOf(const ir::Draw& node, const Expression& e);
    std::uint64_t draw(std::size_t site, std::size_t component = 0) const;
    Value randomDirection(std::uint64_t bits) const;
    Value randomStep(std::uint64_t bits) const;

    // searches.cpp
    Value search(const Search& search, Location where);
    Candidates candidatesOf(const Search& search);
    Candidates candidatesOf(const ir::Fold& fold);
    Candidates everybodyOf(const Search& aggregate);
    Reducing reducing(const Search& search, Location where);
    Value nearest(const Search& search, const Candidates& candidates);
    Value valueOf(const ir::Reduce& node, const Expression& e);

    // reductions.cpp
    void forEachAdmitted(const Reducing& what, const Candidates& candidates,
                         const std::function<void(const Candidate&, const Value& term)>& visit);
    std::optional<Value> reduce(const Reducing& what, const Candidates& candidates);
    Value best(const Reducing& what, const Candidates& candidates);
    std::optional<Value> tryAtRandom(const Reducing& what, const Candidates& candidates);

    // statements.cpp
    void run(const Block& block);
    void initialise(AgentRecord& agent, const Block& body);
    std::size_t entryOf(const ir::Entry& entry) { return entry ? static_cast<std::size_t>(evaluate(*entry)[0]) : 0; }
    Value evaluateEntry(const Expression& initial, std::size_t entry);
    void setField(std::size_t field, std::optional<std::size_t> component, const Value& value, Location where);
    void run(const ir::Let& node, Location where);
    void run(const ir::SetLocal& node, Location where);
    void run(const ir::SetField& node, Location where);
    void run(const ir::If& node, Location where);
    void run(const ir::Move& node, Location where);
    void run(const ir::Spawn& node, Location where);
    void run(const ir::Die& node, Location where);
    void run(const ir::Deposit& node, Location where);
    void run(const ir::SetGlobal& node, Location where);
    void run(const ir::Create& node, Location where);
    void run(const ir::LetArray& node, Location where);
    void run(const ir::For& node, Location where);
    void run(const ir::Break& node, Location where);
    void run(const ir::SetCell& node, Location where);
    void run(const ir::ChangeOther& node, Location where);

    const Environment& environment_;
    const StateView* view_ = nullptr;
    Numbers numbers_;
    Seer seer_;
    Context context_;
    std::map<std::size_t, Value> locals_, sees_;
    double index_ = 0, cellValue_ = 0;
    bool breaking_ = false;
    TurnResult outcome_;
    const CellWriter* write_ = nullptr;
    const EventTarget* event_ = nullptr;
};

}  // namespace warren
