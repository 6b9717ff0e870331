// A model as it was written: names are unresolved and nothing has a type yet.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "language/diagnostics.h"

namespace warren::syntax {

struct Name {
    std::string text;
    Location where;
};

struct Expression {
    enum class Kind : std::uint8_t {
        Missing,  // left out, or broken and already reported
        Integer,
        Real,
        Text,
        Name,
        Operator,  // `name` is the symbol or word, with one or two operands
        If,
        Vector,
        Member,  // operands[0].name
        Call,
        Index,  // name[operands]
        Entry,  // operands[0].name[operands[1]]
        Rank,   // operands[0].rank(operands[1])
        List,
        Nobody,  // no `name`
        Search,  // `name` is the reduction; the operands are radius, filter and term, and may be Missing
    };

    Kind kind = Kind::Missing;
    Name name{};
    double number = 0;
    std::vector<Expression> operands{};

    // Of a Search. Over a range, `seenType` is the index's name.
    Name seenType{}, seenName{}, via{};
    Name across{}, linkName{};                 // the type of the links, and what one of them is called
    std::vector<Expression> range{};           // its size, or its two ends
    std::vector<Expression> place{}, level{};  // none or one: what follows `at`, and the argument of `quantile`

    bool present() const { return kind != Kind::Missing; }
    bool followsReferences() const { return !via.text.empty() || !across.text.empty(); }
};

struct Statement {
    enum class Kind : std::uint8_t { Let, Assign, If, Spawn, Create, Die, Call, For, Break, Connect };

    Kind kind = Kind::Die;
    Name name{};                   // the new name, the assignment's symbol, or the agent type
    Expression target{}, value{};  // the length of a let's array is its target
    std::vector<Statement> body{}, otherwise{};
    std::vector<Expression> range{};  // of a For, as of a Search
    Name file{};  // that a Create or a Connect reads; otherwise the value of a Connect is the call of its generator
};

using Block = std::vector<Statement>;

// name = value
struct Definition {
    Name name;
    Expression value;
    Expression length{};  // of an array
};

struct Parameter {
    Name name;
    Expression value, least, greatest;
    std::string help, group;
};

struct World {
    Name kind, edge;
    std::vector<Expression> extent;
};

// A rule, or an act if it has no name.
struct Behaviour {
    Name name, phase;
    Block body{};
    std::string header{};  // the text between the name and the body
    Expression condition{}, target{};
    bool removes = false, pairs = false;
};

struct Agent {
    Name name;
    std::vector<Definition> fields{}, sees{}, look{};
    std::optional<std::size_t> extent{};  // among the fields
    std::vector<Behaviour> behaviours{};
    std::vector<Name> phases{};  // its `phase` lines, also those with nothing under them
    Expression mutation{};       // the rate of `evolve rules`
};

inline std::vector<std::string> ruleNamesOf(const Agent& agent) {
    std::vector<std::string> names;
    for (const Behaviour& behaviour : agent.behaviours)
        if (!behaviour.name.text.empty()) names.push_back(behaviour.name.text);
    return names;
}

struct Enumeration {
    Name name;
    std::vector<Name> members;
};

struct Function {
    Name name;
    std::vector<Name> arguments{};
    std::vector<Definition> lets{};
    Expression result{};
};

// A grid, or a table of data.
struct Grid {
    Definition first;
    std::vector<Definition> settings;
    Name file{};  // in place of a first value
};

struct Event {
    Expression step;
    bool repeats = false;
    Block body;
};

struct Preset {
    Name name;
    std::string description;
    std::vector<Definition> values;
};

struct Model {
    std::string title, description;
    std::vector<Parameter> parameters;
    std::optional<World> world;
    std::vector<Agent> agents;
    Block start;
    std::vector<Definition> plots, histograms, variables, sees;
    Name order, precision;
    Expression stop;
    std::vector<Enumeration> enumerations;
    std::vector<Function> functions;
    std::vector<Grid> grids, tables;
    std::vector<Event> events;
    std::vector<Preset> presets;
};

}  // namespace warren::syntax
