#include "language/syntax/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/text.h"
#include "language/syntax/advice.h"
#include "language/syntax/expression_parser.h"
#include "language/vocabulary.h"

namespace warren {
namespace {

using syntax::Expression;
using syntax::Statement;

bool isAssignment(std::string_view symbol) {
    constexpr std::array symbols = {"=", "+=", "-=", "*=", "/="};
    return std::ranges::find(symbols, symbol) != symbols.end();
}

class Parser {
public:
    Parser(std::string_view source, Diagnostics& diagnostics) : tokens_(source, diagnostics) {}

    syntax::Model run() {
        tokens_.itemsToEnd([this] { declaration(); });
        return std::move(model_);
    }

private:
    [[noreturn]] void failUnknown(std::string_view what, const std::vector<std::string>& words, std::string advice) {
        const Token& token = tokens_.peek();
        if (token.text == "}") tokens_.fail(token.where, "this '}' closes nothing");
        // In NetLogo, a semicolon starts a comment.
        const Token& before = tokens_.previous();
        if (before.text == ";" && !token.startsLine && advice.empty() && !closestName(token.text, words))
            advice = "a ';' separates statements, and a comment starts with #";
        tokens_.fail(token.where, fmt::format("'{}' does not start {}", token.text.substr(0, 40), what),
                     advice.empty() ? suggestion(token.text, words) : std::move(advice));
    }

    std::string requiredText(std::string_view what) {
        if (tokens_.peek().kind != Token::Kind::Text) tokens_.failExpecting(what);
        return tokens_.acceptText();
    }

    void declaration() {
        if (tokens_.accept("model")) {
            model_.title = requiredText("a title in quotes");
            while (tokens_.peek().kind == Token::Kind::Text)
                model_.description += (model_.description.empty() ? "" : " ") + tokens_.acceptText();
        } else if (tokens_.accept("group")) {
            group_ = requiredText("a heading in quotes");
        } else if (tokens_.accept("param")) {
            parameter();
        } else if (tokens_.accept("world")) {
            world();
        } else if (tokens_.accept("agent")) {
            agent();
        } else if (tokens_.accept("start")) {
            std::ranges::move(block(), std::back_inserter(model_.start));
        } else if (tokens_.accept("plot")) {
            model_.plots.push_back(definition("a name for the plot"));
        } else if (tokens_.accept("histogram")) {
            syntax::Name name = tokens_.expectName("a name for the histogram");
            tokens_.expect("=");
            model_.histograms.push_back({std::move(name), parseSample(tokens_)});
        } else if (tokens_.at("order") || tokens_.at("precision")) {
            setting(tokens_.take().text == "order" ? model_.order : model_.precision);
        } else if (tokens_.accept("stop")) {
            if (model_.stop.present())
                tokens_.fail(tokens_.previous().where, "a model has only one 'stop'", "join the conditions with 'or'");
            tokens_.expect("when", "write: stop when CONDITION");
            model_.stop = parseExpression(tokens_);
        } else if (tokens_.accept("preset")) {
            syntax::Preset preset{tokens_.expectHyphenatedName("a name for the preset"), tokens_.acceptText(), {}};
            tokens_.itemsInBraces([&] { preset.values.push_back(definition("a parameter")); });
            model_.presets.push_back(std::move(preset));
        } else if (tokens_.accept("enum")) {
            enumeration();
        } else if (tokens_.accept("function")) {
            function();
        } else if (tokens_.accept("grid")) {
            grid(model_.grids, "grid");
        } else if (tokens_.accept("data")) {
            grid(model_.tables, "data");
        } else if (tokens_.at("var") || tokens_.at("see")) {
            const bool isVar = tokens_.take().text == "var";
            declare(isVar ? model_.variables : model_.sees, "a name", isVar);
        } else if (tokens_.at("at") || tokens_.at("every")) {
            const bool repeats = tokens_.take().text == "every";
            model_.events.push_back({parseExpression(tokens_), repeats, block()});
        } else {
            failUnknown("a declaration", {"model", "param",     "group", "preset",    "enum",  "function", "world",
                                          "grid",  "var",       "see",   "agent",     "start", "at",       "every",
                                          "plot",  "histogram", "order", "precision", "stop",  "data"},
                        adviceForDeclaration(tokens_.peek().text));
        }
    }

    syntax::Definition definition(std::string_view what) {
        syntax::Definition result{tokens_.expectName(what), {}};
        tokens_.expect("=");
        result.value = parseExpression(tokens_);
        return result;
    }

    // The name is declared even if the rest is broken, so that its uses raise no further errors.
    void declare(std::vector<syntax::Definition>& definitions, std::string_view what, bool canBeArray = false) {
        definitions.push_back({tokens_.expectName(what), {}});
        if (canBeArray) definitions.back().length = arrayLength();
        tokens_.expect("=");
        definitions.back().value = parseExpression(tokens_);
    }

    Expression arrayLength() {
        if (!tokens_.accept("[")) return {};
        Expression length = parseExpression(tokens_);
        tokens_.expect("]", "an array has one length, as in: var trait[5] = 0");
        return length;
    }

    // Words with hyphens between them, as in monte-carlo.
    void setting(syntax::Name& value) {
        if (!value.text.empty())
            tokens_.fail(tokens_.previous().where, fmt::format("a model has only one '{}'", tokens_.previous().text));
        if (!tokens_.atFreeNameOnThisLine()) tokens_.failExpecting("a name");
        value = tokens_.take();
        while (tokens_.accept("-")) value.text += "-" + tokens_.expectName("a name").text;
        value.where.length = static_cast<int>(value.text.size());
    }

    // A constant, a choice, or a table of them.
    Expression parameterValue(bool inTable = false) {
        const TokenStream::Depth depth(tokens_);
        if (!inTable && tokens_.peek().kind == Token::Kind::Name && tokens_.peek().startsLine)
            tokens_.failExpecting("a number");
        if (!tokens_.at("[")) return parseExpressionBeforeName(tokens_);
        Expression table{Expression::Kind::List, tokens_.take()};
        table.operands.push_back(parameterValue(true));
        while (tokens_.accept(",")) table.operands.push_back(parameterValue(true));
        tokens_.expect("]");
        return table;
    }

    void parameter() {
        model_.parameters.push_back({tokens_.expectName("a name for the parameter"), {}, {}, {}, "", group_});
        syntax::Parameter& result = model_.parameters.back();
        tokens_.expect("=");
        result.value = parameterValue();
        if (tokens_.accept("in")) {
            Expression least = parseExpressionBeforeName(tokens_);
            tokens_.expect("..", "a range is written 0..10");
            result.greatest = parseExpressionBeforeName(tokens_);
            result.least = std::move(least);
        }
        result.help = tokens_.acceptText();
    }

    std::vector<syntax::Name> names(std::string_view closing) {
        std::vector<syntax::Name> list{tokens_.expectName("a name")};
        while (tokens_.accept(",")) list.push_back(tokens_.expectName("a name"));
        tokens_.expect(closing, "separate the names with commas");
        return list;
    }

    void enumeration() {
        syntax::Name name = tokens_.expectName("a name for the enum");
        tokens_.expect("{");
        model_.enumerations.push_back({std::move(name), names("}")});
    }

    void function() {
        syntax::Function result{tokens_.expectName("a name for the function")};
        tokens_.expect("(");
        if (!tokens_.accept(")")) result.arguments = names(")");
        syntax::Function& declared = model_.functions.emplace_back(std::move(result));
        if (tokens_.accept("=")) {
            declared.result = parseExpression(tokens_);
            return;
        }
        if (!tokens_.at("{")) tokens_.failExpecting("'=' or '{'");
        tokens_.itemsInBraces([&] {
            if (declared.result.present()) tokens_.fail(tokens_.peek().where, "a function ends with its value");
            if (acceptKeyword("let"))
                declare(declared.lets, "a name");
            else if (tokens_.at("for") && tokens_.peek(2).text == "in")
                tokens_.fail(tokens_.peek().where, "a function cannot hold a loop",
                             "reduce over a range, as in: sum i in n: i * i");
            else if (tokens_.at("return") && tokens_.peek(1).kind != Token::Kind::Symbol &&
                     !tokens_.peek(1).startsLine && !isReserved(tokens_.peek(1).text))
                failUnknown("a value", {}, adviceForStatement("return"));
            else
                declared.result = parseExpression(tokens_);
        });
        if (!declared.result.present())
            tokens_.fail(declared.name.where, "this function has no value", "end its block with one");
    }

    bool atFile() const { return tokens_.at("file") && tokens_.peek(1).kind == Token::Kind::Text; }

    syntax::Name filePath(const std::string& form) {
        tokens_.expect("file", form);
        const Location where = tokens_.peek().where;
        syntax::Name path{requiredText("a file's name in quotes"), where};
        if (path.text.empty()) tokens_.fail(where, "this names no file");
        return path;
    }

    void grid(std::vector<syntax::Grid>& declared, std::string_view word) {
        syntax::Grid& result = declared.emplace_back();
        result.first.name = tokens_.expectName(fmt::format("a name for the {}", word));
        tokens_.expect("=");
        if (word == "data" || atFile())
            result.file = filePath("write: data weather = file \"rain.csv\"");
        else
            result.first.value = parseExpression(tokens_);
        if (tokens_.at("{"))
            tokens_.itemsInBraces([&] { result.settings.push_back(definition("a setting, such as 'diffuse'")); });
    }

    void world() {
        if (model_.world) tokens_.fail(tokens_.previous().where, "a model has only one world");
        syntax::World& result = model_.world.emplace();
        result.kind = tokens_.expectName("'lattice' or 'continuous'");
        tokens_.expect("(", "give its size, as in: world continuous (100, 100) wrap");
        std::vector<Expression> extent{parseExpression(tokens_)};
        while (tokens_.accept(",")) extent.push_back(parseExpression(tokens_));
        tokens_.expect(")");
        result.extent = std::move(extent);
        if (!tokens_.atFreeNameOnThisLine()) tokens_.failExpecting("'walls', 'wrap' or 'open'");
        result.edge = tokens_.take();
    }

    void agent() {
        model_.agents.push_back({tokens_.expectName("a name for the agent type")});
        syntax::Agent& result = model_.agents.back();
        syntax::Name phase;
        tokens_.itemsInBraces([&] {
            if (tokens_.at("extent") && result.extent)
                tokens_.fail(tokens_.peek().where, "an agent has only one extent");
            if (tokens_.at("extent")) result.extent = result.fields.size();
            if (tokens_.at("var") || tokens_.at("extent"))
                declare(result.fields, "a name for the field", tokens_.take().text == "var");
            else if (tokens_.accept("evolve"))
                evolution(result);
            else if (tokens_.accept("see"))
                declare(result.sees, "a name for what is seen");
            else if (tokens_.accept("look"))
                tokens_.itemsInBraces([&] { result.look.push_back(definition("a setting, such as 'colour'")); });
            else if (tokens_.accept("phase"))
                phase = result.phases.emplace_back(tokens_.expectName("a name for the phase"));
            else if (tokens_.accept("act"))
                result.behaviours.push_back({{}, phase, block()});
            else if (tokens_.accept("rule"))
                result.behaviours.push_back(rule(phase));
            else
                failUnknown("a part of an agent", {"var", "extent", "see", "act", "rule", "phase", "look", "evolve"},
                            adviceForDeclaration(tokens_.peek().text));
        });
    }

    void evolution(syntax::Agent& agent) {
        if (agent.mutation.present()) tokens_.fail(tokens_.previous().where, "an agent has only one 'evolve'");
        tokens_.expect("rules", "write: evolve rules 0.05");
        agent.mutation = parseExpression(tokens_);
    }

    syntax::Behaviour rule(const syntax::Name& phase) {
        syntax::Behaviour result{tokens_.expectName("a name for the rule"), phase};
        const auto* const header = tokens_.peek().text.begin();
        if (tokens_.accept("when")) result.condition = parseExpression(tokens_);
        result.removes = tokens_.accept("take");
        result.pairs = !result.removes && tokens_.accept("pair");
        if (result.removes || result.pairs || tokens_.accept("claim")) result.target = parseExpression(tokens_);
        result.header = trim({header, tokens_.peek().text.begin()});
        result.body = block();
        return result;
    }

    syntax::Block block() {
        syntax::Block result;
        tokens_.itemsInBraces([&] { statement(result); });
        return result;
    }

    // A keyword followed by an assignment or a dot is a field of that name.
    bool acceptKeyword(std::string_view word) {
        return !isAssignment(tokens_.peek(1).text) && tokens_.peek(1).text != "." && tokens_.accept(word);
    }

    void statement(syntax::Block& into) {
        if (tokens_.at("if")) {
            into.push_back(conditional());
        } else if (acceptKeyword("let")) {
            into.push_back({Statement::Kind::Let, tokens_.expectName("a name")});
            into.back().target = arrayLength();
            tokens_.expect("=");
            into.back().value = parseExpression(tokens_);
        } else if (tokens_.at("for") && tokens_.atFreeNameOnThisLine(1)) {
            into.push_back(loop());
        } else if (tokens_.peek(1).text != "[" && acceptKeyword("break")) {
            into.push_back({Statement::Kind::Break, {"break", tokens_.previous().where}});
        } else if (acceptKeyword("die")) {
            into.push_back({Statement::Kind::Die, {"die", tokens_.previous().where}});
            if (tokens_.at("("))
                tokens_.fail(tokens_.peek().where, "'die' is not a function", "write die, with no brackets");
        } else if (acceptKeyword("spawn")) {
            into.push_back(birth(Statement::Kind::Spawn, {}));
        } else if (acceptKeyword("create")) {
            const bool isFromFile = tokens_.peek(1).text == "from" && !tokens_.peek(1).startsLine &&
                                    (tokens_.peek(2).text == "file" || tokens_.peek(2).kind == Token::Kind::Text);
            into.push_back(isFromFile ? creationFromFile()
                                      : birth(Statement::Kind::Create, parseExpressionBeforeName(tokens_)));
        } else if (tokens_.at("connect") && tokens_.atFreeNameOnThisLine(1)) {
            into.push_back(connection());
        } else {
            into.push_back(assignmentOrCall());
        }
    }

    Statement loop() {
        tokens_.take();
        Statement result{Statement::Kind::For, tokens_.take()};
        tokens_.expect("in", "write: for i in 10 { ... }, or: for i in 1..10 { ... }");
        result.range = parseRange(tokens_);
        result.body = block();
        return result;
    }

    Statement creationFromFile() {
        Statement result{Statement::Kind::Create, tokens_.expectName("an agent type")};
        tokens_.take();
        result.file = filePath("write: create Person from file \"people.csv\"");
        if (tokens_.at("{")) result.body = block();
        return result;
    }

    Statement connection() {
        tokens_.take();
        Statement result{Statement::Kind::Connect, tokens_.take()};
        tokens_.expect("by", "write: connect Contact by small_world(4, 0.1)");
        if (tokens_.at("file"))
            result.file = filePath("");
        else
            result.value = parseExpressionBeforeName(tokens_);
        if (tokens_.at("{")) result.body = block();
        return result;
    }

    Statement birth(Statement::Kind kind, Expression count) {
        if (!tokens_.atFreeNameOnThisLine())
            tokens_.failExpecting("an agent type",
                                  kind == Statement::Kind::Create ? "write: create 100 Type" : "write: spawn Type");
        Statement result{kind, tokens_.take(), {}, std::move(count)};
        if (tokens_.at("(") && !tokens_.peek().startsLine)
            tokens_.fail(tokens_.peek().where, "a type of agent takes no arguments",
                         fmt::format("set its fields in braces, as in: {} {{ energy = 5 }}", result.name.text));
        if (tokens_.at("{")) result.body = block();
        return result;
    }

    Statement conditional() {
        const TokenStream::Depth depth(tokens_);
        Statement result{Statement::Kind::If, tokens_.take()};
        result.value = parseExpression(tokens_);
        if (tokens_.at("then"))
            tokens_.failExpecting("'{'", "as a statement, it is written: if a { ... } else { ... }");
        result.body = block();
        if (!tokens_.accept("else")) return result;
        result.otherwise = tokens_.at("if") ? syntax::Block{conditional()} : block();
        return result;
    }

    Statement assignmentOrCall() {
        // A field or a grid can have any name.
        const std::string_view second = tokens_.peek(1).text;
        const bool mayBeOwn = isAssignment(second) || second == "." || second == "[";
        const std::string advice = adviceForStatement(tokens_.peek().text);
        const bool isMove = std::ranges::count(moves, tokens_.peek().text) > 0 && second != "(";
        if (isMove && !mayBeOwn)
            tokens_.fail(tokens_.peek().where, "this move is not called", adviceForUncalled(tokens_.peek().text));
        if (tokens_.peek().kind != Token::Kind::Name || tokens_.atFreeNameOnThisLine(1) ||
            (!advice.empty() && !mayBeOwn))
            failUnknown("a statement", {"let", "if", "for", "spawn", "die", "create"}, advice);
        Expression target = parseExpression(tokens_);
        if (target.kind == Expression::Kind::Call && !isAssignment(tokens_.peek().text))
            return {Statement::Kind::Call, target.name, {}, std::move(target)};
        if (!isAssignment(tokens_.peek().text))
            tokens_.fail(
                target.name.where, "this value is not used",
                "a statement assigns with =, calls a move such as step_randomly(), or is let, if, for, spawn or die");
        syntax::Name symbol = tokens_.take();
        return {Statement::Kind::Assign, std::move(symbol), std::move(target), parseExpression(tokens_)};
    }

    TokenStream tokens_;
    syntax::Model model_;
    std::string group_;
};

}  // namespace

syntax::Model parse(std::string_view source, Diagnostics& diagnostics) { return Parser(source, diagnostics).run(); }

syntax::Expression parseLoneExpression(std::string_view source, Diagnostics& diagnostics) {
    TokenStream tokens(source, diagnostics);
    syntax::Expression value;
    tokens.itemsToEnd([&] {
        if (value.present()) tokens.fail(tokens.peek().where, "only one expression can stand here");
        value = parseExpression(tokens);
    });
    if (!value.present() && diagnostics.empty()) diagnostics.push_back({{}, "an expression is missing", ""});
    return value;
}

}  // namespace warren
