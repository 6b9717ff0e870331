#include "language/syntax/advice.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "core/text.h"

namespace warren {
namespace {

struct Advice {
    std::string_view words, hint;  // the words have spaces between them, and match in any letter case
};

constexpr std::string_view onRemainders = "the remainder is written a % b";
constexpr std::string_view onComments = "a comment starts with #";
constexpr std::string_view onBlocks = "a block goes in braces, as in: if a { ... } else { ... }";
constexpr std::string_view onChoices = "a choice between values is written: if condition then a else b";
constexpr std::string_view onLoops = "a loop is written: for i in 10 { ... }, and 'break' leaves it";

constexpr auto operatorAdvice = std::to_array<Advice>({
    {"&& &", "write 'and'"},
    {"|| |", "write 'or'"},
    {"! ~", "write 'not'"},
    {"^ **", "write pow(base, exponent)"},
    {"=", "to compare, write =="},
    {"is", "to compare, write == or !=; a reference is itself true unless it is to nobody"},
    {"/", onComments},
    {"//", "to divide and round down, write div(a, b); a comment starts with #"},
    {"mod", onRemainders},
    {"if ?", onChoices},
    {": [", onBlocks},
    {"'", "a text stands in double quotes"},
    {"with", "a search is filtered with 'where', as in: count Type a within 5 where a.field > 0"},
    {"of", "another agent's field is written other.field"},
});

constexpr auto valueAdvice = std::to_array<Advice>({
    {"true", "write true, in small letters"},
    {"false", "write false, in small letters"},
    {"none nobody null nil nullptr",
     "nobody is written 'no Type', as in: var mate = no Fox. To test a reference, write 'if mate' or 'if not mate'"},
    {"ticks tick timestep", "the number of steps made so far is 'step'"},
    {"xcor ycor pxcor pycor", "the position is 'pos', with pos.x and pos.y"},
    {"who unique_id", "to number agents, give them a field and set it to 'index' in their 'create'"},
    {"myself this", "an agent's own fields are written by their names alone"},
    {"math np numpy", "functions stand alone, as in sqrt(x), and so does pi"},
    {"turtles patches", "name a type or a grid, as in: count Fox"},
});

constexpr auto functionAdvice = std::to_array<Advice>({
    {"ln", "the natural logarithm is log(x)"},
    {"log10 log2", "write log(x) / log(10), or with another base"},
    {"int trunc", "floor(x) rounds down to an integer, and round(x) to the nearest"},
    {"float real double", "an integer becomes a real by itself, and / always gives a real"},
    {"mod fmod remainder", onRemainders},
    {"power", "write pow(base, exponent)"},
    {"rand uniform random_float", "random(1.0) gives a real from 0 to 1, and random(2.0, 5.0) one from 2 to 5"},
    {"randint randrange", "random(n) gives an integer from 0 to n - 1"},
    {"len count", "agents are counted by a search, as in: count Fox within 5. A vector's size is length(v)"},
    {"sum mean any nearest", "a search has no brackets, as in: mean Fox f within 5: f.age"},
    {"norm hypot", "a vector's size is length(v)"},
    {"distance dist", "write other.distance for an agent, or length(offset(from, to)) for two positions"},
    {"gauss randn random_normal", "write normal(mean, sd)"},
    {"choice one_of", "to pick an agent, write: random Fox within 5"},
    {"range", "a loop is written: for i in 10 { ... }, or: for i in 1..10 { ... }"},
    {"ifelse", onChoices},
});

constexpr auto statementAdvice = std::to_array<Advice>({
    {"elif elseif elsif", "write 'else if'"},
    {"ifelse", onBlocks},
    {"while for foreach repeat loop", onLoops},
    {"ask", "find the other with a search, and change it as in: other.energy += 1"},
    {"set", "a field is changed with =, as in: energy = 5"},
    {"var", "a field is declared above the acts; a name for use in this block is made with 'let'"},
    {"hatch sprout", "an agent makes another with: spawn Type"},
    {"kill remove", "an agent removes itself with 'die', and another with a rule's 'take'"},
    {"fd forward move setxy", "move with step_towards(goal), step_randomly(), or by changing pos"},
    {"return report", "a block runs to its end, and a function's value is simply its last line"},
    {"stop", "to end a run, write outside any agent: stop when CONDITION"},
    {"pass", "an empty block is written { }"},
    {"print show", "to watch a value, keep it in a field for the inspector, or declare a 'plot'"},
    {"// /", onComments},
});

constexpr auto declarationAdvice = std::to_array<Advice>({
    {"def", "write: function name(a, b) = value. What an agent does goes in: act { ... }"},
    {"to", "what 'setup' did goes in: start { ... }, and what 'go' did in each agent's: act { ... }"},
    {"class breed turtles", "a kind of agent is declared as: agent Name { var energy = 0 }"},
    {"patches", "a value for each cell is declared as: grid name = 0.0"},
    {"globals", "declare each with 'param' if you set it, or with 'var' if events change it"},
    {"import from", "nothing needs importing: functions such as sqrt and random are built in"},
    {"// /", onComments},
});

std::string adviceAmong(std::span<const Advice> table, std::string_view word) {
    const std::string lower = lowerCase(word);
    for (const Advice& advice : table)
        if (std::ranges::count(split(advice.words, ' '), lower) > 0) return std::string(advice.hint);
    return "";
}

}  // namespace

std::string adviceForOperator(std::string_view word) { return adviceAmong(operatorAdvice, word); }
std::string adviceForValue(std::string_view word) { return adviceAmong(valueAdvice, word); }
std::string adviceForFunction(std::string_view word) { return adviceAmong(functionAdvice, word); }
std::string adviceForStatement(std::string_view word) { return adviceAmong(statementAdvice, word); }
std::string adviceForDeclaration(std::string_view word) { return adviceAmong(declarationAdvice, word); }

std::string adviceForUncalled(std::string_view function) {
    if (function == "random")
        return "it is a function: random(1.0) gives a real from 0 to 1, and random(n) an integer from 0 to n - 1";
    const bool takesNothing = function.starts_with("random_") || function == "step_randomly";
    return fmt::format("it is a function, so it needs its brackets: {}({})", function, takesNothing ? "" : "...");
}

}  // namespace warren
