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
        List,
        Nobody,  // no `name`
        Search,  // `name` is the reduction; the operands are radius, filter and term, and may be Missing
    };

    Kind kind = Kind::Missing;
    Name name{};
    double number = 0;
    std::vector<Expression> operands{};
    Name seenType{}, seenName{}, via{};  // of a Search

    bool present() const { return kind != Kind::Missing; }
};

struct Statement {
    enum class Kind : std::uint8_t { Let, Assign, If, Spawn, Create, Die, Call };

    Kind kind = Kind::Die;
    Name name{};  // the new name, the assignment's symbol, or the agent type
    Expression target{}, value{};
    std::vector<Statement> body{}, otherwise{};
};

using Block = std::vector<Statement>;

// name = value
struct Definition {
    Name name;
    Expression value;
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
    bool removes = false;
};

struct Agent {
    Name name;
    std::vector<Definition> fields{}, sees{}, look{};
    std::optional<std::size_t> extent{};  // among the fields
    std::vector<Behaviour> behaviours{};
    std::vector<Name> phases{};  // its `phase` lines, also those with nothing under them
};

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

struct Grid {
    Definition first;
    std::vector<Definition> settings;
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
    std::vector<Definition> plots, variables, sees;
    std::vector<Enumeration> enumerations;
    std::vector<Function> functions;
    std::vector<Grid> grids;
    std::vector<Event> events;
    std::vector<Preset> presets;
};

}  // namespace warren::syntax
