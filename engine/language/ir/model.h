// A checked model: the intermediate representation (IR). Once the passes have run it is immutable, and it is all that
// the interpreter, code generation and the window know of the model's text.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/dataset.h"
#include "core/world.h"
#include "language/ir/effects.h"
#include "language/ir/statement.h"

namespace warren {

struct Enumeration {
    std::string name;
    std::vector<std::string> members;
};

// Each entry of a table is a parameter of its own, named like attraction[0,1].
struct Parameter {
    std::string name, help, group;
    Type type;
    bool bounded = false;  // whether the model gives the range
    double value = 0, least = 0, greatest = 0;
    std::vector<std::string> choices{};  // the names of the values from 0, for an enum or for true and false
    bool needsRestart = false;
};

struct Table {
    std::size_t entries() const { return shape[0] * (shape.size() > 1 ? shape[1] : 1); }

    std::string name;
    std::vector<std::size_t> shape;
    std::size_t first = 0;  // parameter
};

struct Preset {
    std::string name, description;
    std::vector<double> values;  // of every parameter
};

// Looks at the agents of one type: those within a radius, those of a chain or at the far ends of links, or else all.
struct Search {
    Reduction reduction = Reduction::Count;
    std::size_t seen = 0;  // a population: an agent type, or for an aggregate also a grid
    std::optional<Expression> radius{}, filter{}, term{};  // the radius can be a vector until lowerReach
    std::optional<Expression> box{};   // no offset that passes the filter is longer than this along any axis
    std::optional<Expression> rank{};  // what `nearest` minimises, if not the squared distance
    std::optional<std::size_t> chain{};
    std::optional<Expression> level{};  // of a quantile
    std::size_t site = 0;               // of `best` and `random`
    std::optional<std::size_t> adjacency{};
    std::optional<std::size_t> subset{};  // of those who pass its filter, if that is the same for every seer

    bool isOfEveryone() const { return !radius && !chain && !adjacency; }
    bool onlyFinds() const { return !term && !rank && reduction != Reduction::Random; }
};

inline Type typeOf(const Search& search) { return typeOf(search.reduction, agentType(search.seen), search.term); }

// For each cell, the agents of a type that are in it. The cells are a lattice's, or else a grid's.
struct Occupancy {
    std::size_t type = 0;
    std::optional<std::size_t> grid;

    bool operator==(const Occupancy&) const = default;
};

// The entries of an array are `capacity` fields or globals in a row, named name_0 and so on. Those from `length` on
// stay zero.
struct Array {
    std::string name;
    std::size_t first = 0, capacity = 0;
    Expression length, initial;
};

// For each agent, those of `type` whose `field` refers to it.
struct Chain {
    std::size_t type = 0, field = 0;

    bool operator==(const Chain&) const = default;
};

// For each agent of the type `seer`, its links of the type `link` that have one of the type `seen` at the other end.
struct Adjacency {
    std::size_t link = 0, seer = 0, seen = 0;

    bool operator==(const Adjacency&) const = default;
};

// A search, or a value worked out from earlier sees. A search inside a larger expression is a See of its own.
struct See {
    // Such a one is named by a space and then the rule or see that it is in.
    bool isHidden() const { return name.starts_with(' '); }

    std::string name;
    Type type;
    Location where;
    std::optional<Search> search;
    Expression value;  // if there is no search
    ResultUsage usage = ResultUsage::Who;
};

struct Field {
    std::string name;
    Type type;
    Expression initial;
    std::size_t column = 0;              // of its first component
    std::optional<std::size_t> array{};  // that it is an entry of
};

struct Rule {
    std::string name, header;
    std::size_t phase = 0;
    Expression condition;
    std::optional<Expression> target{};  // an agent, or a place on `grid`
    bool removes = false;                // `take` rather than `claim`
    bool pairs = false;                  // `pair` rather than `claim`
    std::optional<std::size_t> grid{};   // whose cell is claimed
    Block body{};
};

// What a type does in one phase, besides its rules.
struct Acts {
    Block before, after;
};

enum class Shape : std::uint8_t { Circle, Square, Diamond, Triangle, None };
constexpr std::array<std::string_view, 5> shapeNames = {"circle", "square", "diamond", "triangle", "none"};

// Fields are given by their numbers.
struct Look {
    std::uint32_t colour = 0;  // 0xRRGGBB
    Shape shape = Shape::Circle;
    std::optional<Expression> size{};  // in world units; without one, the viewport chooses
    std::optional<std::size_t> colourBy{}, heading{}, label{}, from{}, to{};
    std::vector<std::uint32_t> colours{};  // one for each choice, or the stops of a ramp
    // What the names among those mean to a paint program, each with its place: "red" is also 0xFF0000.
    std::vector<std::pair<std::uint32_t, std::size_t>> pureColours{};
    std::optional<Expression> range{};  // of the ramp; without one, that of the values
    int trail = 0;                      // steps
    bool hasForceLayout = false;        // of links: whether the network opens laid out, rather than by position
};

struct AgentType {
    // For an entry, that of its array.
    const std::string& nameOf(std::size_t field) const {
        return fields[field].array ? arrays[*fields[field].array].name : fields[field].name;
    }

    std::string name;
    std::vector<Field> fields;  // the first is `pos`
    std::vector<Array> arrays;
    std::vector<See> sees;
    std::vector<Acts> acts;        // by phase
    std::vector<Effects> effects;  // by phase
    std::vector<Rule> rules;
    Look look;
    std::optional<std::size_t> extent;         // the field that holds the sides of its box
    std::optional<std::size_t> largestExtent;  // the global that holds the greatest of them
    std::optional<std::size_t> firstRank;      // if its rules evolve, the first of the fields that hold their places
    std::optional<std::array<std::size_t, 2>> ends;  // if it serves as a link, the fields that refer to its ends
    std::map<std::size_t, Location> changedFields;   // by others, and where; of an array, the first
    std::set<std::size_t> summedFields;              // of those, the single whole numbers that others only add to
    bool referredTo = false;                         // whether kernels must be able to find one by its id
};

struct Grid {
    bool isHidden() const { return name.starts_with(' '); }  // it is there only so that cells can be claimed
    bool hasCellOfOne() const { return cell.is<ir::Constant>() && cell.as<ir::Constant>()->value == 1; }
    bool canBeSet() const { return !isHidden() && !isRoute; }
    bool isChangedByAgents() const { return isAssigned || isAddedTo; }
    bool spreads() const { return diffuse || update || isChangedByAgents(); }  // whether kernels work out new cells

    std::string name;
    Type type;
    Expression initial, cell;
    std::optional<Expression> diffuse{}, update{};
    Look look{};
    bool isAssigned = false, isAddedTo = false;  // by agents, with = and with +=

    // Of one that is declared with `path_length`. Its `initial` gives one of these marks, and the ways are measured
    // from those before each phase and at the end of each step.
    static constexpr std::int32_t goal = 0, blocked = -1, passable = -2;
    bool isRoute = false;

    // If it has one, its first values in place of `initial`. They fit its type, and `missing` stands for a NaN.
    std::shared_ptr<const Dataset> raster{};
    std::optional<Expression> missing{};
};

// Two grids that must have the same cells.
struct Agreement {
    std::size_t grid = 0, other = 0;
    Location where;
};

// A `var` is part of the state. A `see` is worked out again before each phase.
struct Global {
    std::string name;
    bool stored = false;
    Expression value;
};

struct Event {
    Expression step;
    bool repeats = false;
    Block body;
};

// How a `connect` chooses the ends of its links, among the agents that the start has made so far.
struct Wiring {
    enum class Kind : std::uint8_t { SmallWorld, Preferential, Chance, Distance, End };
    static constexpr std::array<std::string_view, 4> names = {"small_world", "preferential", "chance", "distance"};

    Kind kind = Kind::Chance;
    std::vector<Expression> arguments{};
    std::size_t site = 0;
};

// What the parameters must meet for the start to run.
struct Precondition {
    Expression holds;
    std::string message, hint;
};

struct Creation {
    std::size_t type = 0;
    Expression count;
    std::size_t sharedLets = 0;  // how many of the start's lets stand above it
    Block body{};
    std::optional<std::size_t> site{};  // set if it belongs to an event rather than the start
    std::optional<Wiring> wiring{};     // if set, it decides the count
};

struct Plot {
    std::string name;
    Expression value;
    std::optional<std::size_t> subject;  // the one agent type that it looks at, if there is just one
};

struct Histogram {
    std::string name;
    std::size_t aggregate = 0;  // whose terms are counted
    Type type;                  // of the value as it was written
};

struct Model {
    std::string file, text;
    Datasets data;  // all that it names, as they were read
    std::string title, description;
    std::vector<Enumeration> enumerations;  // the first is the built-in one of edges
    std::vector<Parameter> parameters;
    std::vector<Table> tables;
    std::vector<Preset> presets;

    bool lattice = false;
    Expression edge;
    std::vector<Expression> extent;
    Order order = Order::TwoPhase;  // these two are defaults
    Precision precision = Precision::Single;

    std::vector<std::string> phases;
    std::vector<AgentType> agents;
    std::vector<Chain> chains;
    std::vector<Adjacency> adjacencies;
    std::vector<Search> subsets;  // each is a count with a filter
    std::vector<Occupancy> occupancies;
    std::vector<Grid> grids;
    std::vector<Agreement> agreements;
    std::vector<Global> globals;
    std::vector<Array> globalArrays;
    std::vector<Event> events;
    Block startLets;
    std::vector<Creation> creations;
    std::vector<Precondition> preconditions;
    std::vector<Search> aggregates;
    std::vector<Effects> aggregateEffects;
    std::vector<Plot> plots;
    std::vector<Histogram> histograms;
    std::optional<Expression> stop;
    std::optional<Location> claimsCells;  // of a lattice, which must then have an edge
    Diagnostics warnings;

    std::size_t dimensions() const { return extent.size(); }

    // Agent types and then grids are stored alike, as populations.
    std::size_t populations() const { return agents.size() + grids.size(); }
    const std::string& nameOf(std::size_t population) const {
        return population < agents.size() ? agents[population].name : grids[population - agents.size()].name;
    }

    // The names of a type's values from 0; empty unless it is an enum, or true and false.
    std::vector<std::string> choicesOf(Type type) const {
        if (type == boolType) return {"false", "true"};
        return type.is(Type::Kind::Enum) ? enumerations[type.of].members : std::vector<std::string>();
    }
};

}  // namespace warren
