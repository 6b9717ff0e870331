// Resolves the names in expressions, and keeps each construct to the places where it has a meaning.
// The innermost declaration of a name wins, and a model's own names hide the built-in ones.
// Each .cpp file named below holds a part of Scope.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "language/checker/typing.h"
#include "language/data_source.h"

namespace warren {

// Names that must differ from each other, with the line that declared each; 0 if it is built in.
using Namespace = std::map<std::string, int>;

// What all the scopes of one model share.
struct Checking {
    void claim(Namespace& names, const syntax::Name& name);
    void warn(Location where, std::string message, std::string hint);

    // A short text can stand for a huge model, so what is copied at each use is counted first. Past the limit, these
    // throw ModelError.
    void spend(std::size_t bytes, Location where);
    void spendOnCopy(const Expression& copied, Location where) { spend((sizeOf(copied) - 1) * sizeof copied, where); }

    // Null after a mistake. Its notes become warnings.
    std::shared_ptr<const Dataset> read(const DataKey& key, Location where);

    // One that is declared with `data`.
    struct DataTable {
        std::shared_ptr<const Dataset> data;
        std::optional<double> missing;
        bool isMissingWhole = true;
        std::map<std::size_t, Expression> columns{};  // those that have been read, each as a Datum
    };

    Model& model;
    Typing typing;
    std::span<const syntax::Function> functions;
    Namespace values{};                      // parameters, enum members, globals and grids
    std::set<std::string> usedParameters{};  // and tables
    std::span<const syntax::Agent> agents{};
    std::map<std::size_t, std::size_t>
        lengths{};  // for a parameter that sizes an array, the global that keeps its first value
    std::size_t locals = 0, expandedNodes = 0, spent = 0;
    DataSource source{};
    std::map<std::string, DataTable> dataTables{};
};

// A scope is a value: an inner one is a changed copy.
struct Scope {
    enum class Place : std::uint8_t {
        Formula,   // parameters alone
        Initial,   // a default: draws too
        Start,     // the start block, outside any create
        Creation,  // the block of a create
        Behaviour,
        Cell,   // a grid's first value or its update
        Plot,   // also a global see
        Event,  // as a plot, and with draws
    };

    struct Binding {
        std::string name;
        Expression value;
        std::optional<Expression> length{};  // of an array, whose first entry is the value
        bool isFixed = false;                // as the counter of a loop is
        std::vector<Expression> range{};     // of a counter or an index: its first and last values
        bool isSpeltOut = false;             // it was one, and now stands for one of its values
    };

    Scope(Checking& shared, Place where) : checking(&shared), place(where), callable(shared.functions.size()) {}

    Expression check(const syntax::Expression& written) const;
    Expression checkAs(const syntax::Expression& written, Type wanted, std::string_view role) const;
    std::optional<std::size_t> findType(const syntax::Name& name) const;

    // Where the agent or the cell at hand is, if there is one.
    std::optional<Expression> origin(Location where) const;

    // arrays.cpp. The length of an array, and the most that it can be.
    std::pair<Expression, std::size_t> checkLength(const syntax::Expression& written, std::size_t entriesBefore) const;

    // folds.cpp. The first and the last of a range, and the cells that are meant where no grid is named.
    std::vector<Expression> checkRange(std::span<const syntax::Expression> written) const;
    std::optional<std::size_t> commonGrid(Location where) const;

    // derived_functions.cpp. The `initial` of a grid, if this is a call of `path_length`.
    std::optional<Expression> marksOfRoute(const syntax::Expression& written) const;

    // search_checks.cpp
    Histogram checkHistogram(const syntax::Definition& written) const;

    // Reports what is wrong with a function whatever its arguments.
    void checkFunction(std::size_t number) const;

    Model& model() const { return checking->model; }
    Typing& typing() const { return checking->typing; }
    bool onHost() const { return place == Place::Plot || place == Place::Event; }
    bool readsState() const { return place != Place::Formula && place != Place::Initial; }

    Checking* checking;
    Place place;
    std::size_t callable;                  // a function can call only those above it
    std::optional<std::size_t> seer{};     // the type whose sees are in scope
    std::optional<std::size_t> subject{};  // the type whose fields are; in a spawn block, the child's
    std::optional<std::size_t> grid{};     // the one being updated
    bool inSpawn = false, inSearch = false, inLoop = false;
    bool isShared = false;    // in a search of a whole type that all agents or cells share
    std::size_t entries = 0;  // of the arrays among the bindings
    int calls = 0;
    std::vector<Binding> bindings{};
    std::vector<std::string> outOfReach{};  // lets that a search cannot use
    std::vector<std::string> later{};       // sees that are declared further down
    std::string owner{};                    // the see or rule being checked, for run-time errors

private:
    Expression name(const syntax::Name& written) const;
    std::optional<Expression> modelName(const syntax::Name& written) const;
    std::optional<Expression> builtInName(const syntax::Name& written) const;
    Expression unknownName(const syntax::Name& written) const;
    Expression member(const syntax::Expression& written) const;
    Expression indexed(const syntax::Expression& written) const;
    Expression lookup(const Table& table, const syntax::Expression& written) const;
    std::vector<Expression> operands(const syntax::Expression& written) const;

    Expression cellMember(Expression cell, const syntax::Name& member) const;

    // arrays.cpp
    std::optional<Binding> arrayNamed(const syntax::Name& written) const;
    Expression element(const Binding& array, const syntax::Expression& index, Location where) const;
    Expression entryOfOther(const syntax::Expression& written) const;
    Expression wholeArray(const syntax::Name& written) const;

    // data_tables.cpp
    Checking::DataTable* dataTableNamed(const syntax::Expression& written) const;
    Expression datum(Checking::DataTable& table, const syntax::Expression& written) const;
    Expression rowsOfTable(const syntax::Expression& written) const;

    // function_calls.cpp
    Expression call(const syntax::Expression& written) const;
    Expression expand(std::size_t function, std::vector<Expression> arguments, Location where) const;

    // derived_functions.cpp
    Expression derived(const syntax::Expression& written) const;
    Expression ofVectors(const syntax::Expression& written) const;
    Expression ofGrid(const syntax::Expression& written) const;
    Expression rank(std::optional<Expression> whose, const syntax::Expression& rule) const;
    Expression withValue(Expression value, const std::function<Expression(const Expression&)>& use) const;

    // search_checks.cpp
    Expression search(const syntax::Expression& written) const;
    Expression searchByAgent(const syntax::Expression& written) const;
    Expression shared(const syntax::Expression& written) const;
    Expression aggregate(const syntax::Expression& written) const;
    std::optional<Search> checkAggregate(const syntax::Expression& written, Reduction reduction) const;
    Expression measured(Search search, Location where) const;
    Expression centreOf(Search search, Location where) const;
    Scope insideSearch() const;
    void checkChain(Search& search, const syntax::Name& field) const;
    bool checkBody(Reduction reduction, const syntax::Expression& written, std::optional<Expression>& filter,
                   std::optional<Expression>& term) const;

    // searches_in_loops.cpp
    Expression searchInEachTurn(const syntax::Expression& written, std::size_t counter) const;

    // folds.cpp
    Expression fold(const syntax::Expression& written) const;
    bool checkCells(ir::Fold& fold, const syntax::Expression& written) const;
    bool checkPlace(ir::Fold& fold, const syntax::Expression& written) const;
    std::optional<std::size_t> gridRead(const std::optional<Expression>& filter, const std::optional<Expression>& term,
                                        Location where) const;
    bool isOverCells(const syntax::Expression& written) const;
};

}  // namespace warren
