#include "language/syntax/expression_parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/text.h"
#include "language/ir/operations.h"
#include "language/vocabulary.h"

namespace warren {
namespace {

using Node = syntax::Expression;
using NodeKind = Node::Kind;

// Loosest first. `not` sits between `and` and the comparisons.
enum Level : std::uint8_t { None, Or, And, Comparison, Additive, Multiplicative, Unary };

Level levelOf(std::string_view symbol) {
    constexpr std::array comparisons = {"==", "!=", "<", "<=", ">", ">="};
    if (symbol == "or") return Or;
    if (symbol == "and") return And;
    if (std::ranges::find(comparisons, symbol) != comparisons.end()) return Comparison;
    if (symbol == "+" || symbol == "-") return Additive;
    if (symbol == "*" || symbol == "/" || symbol == "%") return Multiplicative;
    return None;
}

template <class... Operands>
Node node(NodeKind kind, syntax::Name name, Operands... operands) {
    Node result{kind, std::move(name)};
    (result.operands.push_back(std::move(operands)), ...);
    return result;
}

class ExpressionParser {
public:
    ExpressionParser(TokenStream& tokens, bool searches) : tokens_(tokens), searches_(searches) {}

    Node binary(int loosest = Or) {
        TokenStream::Depth depth(tokens_);
        Node left = prefixed();
        for (Level level = None; (level = levelOf(tokens_.peek().text)) >= loosest && !startsNegation();) {
            depth.deepen();
            syntax::Name symbol = tokens_.take();
            Node right = binary(level + 1);
            left = node(NodeKind::Operator, std::move(symbol), std::move(left), std::move(right));
            if (level == Comparison && levelOf(tokens_.peek().text) == Comparison)
                tokens_.fail(tokens_.peek().where, "comparisons do not chain", "write a < b and b < c");
        }
        return left;
    }

    // n, or a..b
    std::vector<Node> range() {
        std::vector<Node> bounds;
        bounds.push_back(binary(Additive));
        if (tokens_.accept("..")) bounds.push_back(binary(Additive));
        return bounds;
    }

private:
    // At the start of a line, "-x" is a function's value and "- x" goes on from the line above.
    bool startsNegation() const {
        const Token& token = tokens_.peek();
        return token.startsLine && token.text == "-" && tokens_.peek(1).text.data() == token.text.data() + 1;
    }

    Node prefixed() {
        if (tokens_.at("not") || tokens_.at("-")) {
            syntax::Name symbol = tokens_.take();
            Node operand = binary(symbol.text == "not" ? Comparison : Unary);
            return node(NodeKind::Operator, std::move(symbol), std::move(operand));
        }
        TokenStream::Depth depth(tokens_);
        Node value = primary();
        while (tokens_.accept(".")) {
            depth.deepen();
            value = node(NodeKind::Member, tokens_.expectName("a name after the dot"), std::move(value));
            const bool isRank = value.name.text == "rank" && tokens_.at("(");
            if ((isRank || tokens_.at("[")) && !tokens_.peek().startsLine) {
                tokens_.take();
                value.kind = isRank ? NodeKind::Rank : NodeKind::Entry;
                value.operands.push_back(parseExpression(tokens_));
                tokens_.expect(isRank ? ")" : "]");
            }
            if (tokens_.at("(") && !tokens_.peek().startsLine)
                tokens_.fail(value.name.where, "a function is not called after a dot",
                             "functions stand alone, as in sqrt(x) and random(1.0), and so do statements such as die");
        }
        return value;
    }

    Node primary() {
        const Token& token = tokens_.peek();
        if (token.kind == Token::Kind::Integer || token.kind == Token::Kind::Real) return parseNumber(tokens_);
        if (token.kind == Token::Kind::Text) return {NodeKind::Text, {tokens_.acceptText(), token.where}};
        if (tokens_.at("if")) return conditional();
        if (tokens_.at("[")) return list(NodeKind::List, {"[", token.where});
        if (tokens_.at("true") || tokens_.at("false")) return {NodeKind::Name, tokens_.take()};
        if (tokens_.at("(")) {
            Node vector = list(NodeKind::Vector, {"(", token.where});
            if (vector.operands.size() == 1) return std::move(vector.operands[0]);
            return vector;
        }
        // A line that starts with two names in a row is the next statement, not the rest of this one.
        const bool searchWord = reductionNamed(token.text) || isCentreWord(token.text);
        const bool nextItem = token.startsLine && !searchWord && !tokens_.at("no") && tokens_.atFreeNameOnThisLine(1);
        if (token.kind != Token::Kind::Name || isReserved(token.text) || nextItem) tokens_.failExpecting("a value");
        if (searches_ && searchWord && atSearch()) return search();
        syntax::Name name = tokens_.take();
        if (searches_ && name.text == "no" && tokens_.atFreeNameOnThisLine()) return {NodeKind::Nobody, tokens_.take()};
        if ((tokens_.at("(") || tokens_.at("[")) && !tokens_.peek().startsLine)
            return list(tokens_.at("(") ? NodeKind::Call : NodeKind::Index, std::move(name));
        return {NodeKind::Name, std::move(name)};
    }

    Node list(NodeKind kind, syntax::Name name) {
        Node result{kind, std::move(name)};
        const bool square = tokens_.take().text == "[";
        if (kind == NodeKind::Call && tokens_.accept(")")) return result;
        result.operands.push_back(parseExpression(tokens_));
        while (tokens_.accept(",")) result.operands.push_back(parseExpression(tokens_));
        tokens_.expect(square ? "]" : ")");
        return result;
    }

    Node conditional() {
        const std::string form = "as a value, it is written: if a then b else c";
        Node result{NodeKind::If, tokens_.take()};
        result.operands.push_back(binary());
        tokens_.expect("then", form);
        result.operands.push_back(binary());
        tokens_.expect("else", form);
        result.operands.push_back(binary());
        return result;
    }

    // At the word of a reduction, which can also be a name or a function.
    bool atSearch() const {
        std::size_t ahead = 1;
        if (tokens_.at("quantile")) {
            if (tokens_.peek(1).text != "(") return false;
            for (int depth = 0; (ahead == 1 || depth > 0) && !tokens_.peek(ahead).startsLine; ++ahead)
                depth += tokens_.peek(ahead).text == "(" ? 1 : tokens_.peek(ahead).text == ")" ? -1 : 0;
        }
        // In `rule meet when best pair other`, the condition is a name.
        constexpr std::array always = {"nearest", "count", "any", "sum", "mean", "min", "max"};
        const bool endsCondition =
            tokens_.peek(ahead).text == "pair" && std::ranges::count(always, tokens_.peek().text) == 0;
        return tokens_.atFreeNameOnThisLine(ahead) && !endsCondition;
    }

    // At a word that a value follows. On its own, it is the name of those who are searched.
    bool atClause(std::string_view word) const {
        const Token& next = tokens_.peek(1);
        const bool isNumber = next.kind == Token::Kind::Integer || next.kind == Token::Kind::Real;
        return tokens_.at(word) && !tokens_.peek().startsLine && !next.startsLine &&
               ((tokens_.atFreeNameOnThisLine(1) && next.text != "via") || isNumber || next.text == "(" ||
                (word == "in" && next.text == "-"));
    }

    Node search() {
        Node result{NodeKind::Search, tokens_.take()};
        if (result.name.text == "quantile") result.level = list(NodeKind::Call, result.name).operands;
        return searched(std::move(result));
    }

public:
    // What follows the word of a reduction.
    Node searched(Node result) {
        result.seenType = tokens_.take();
        const auto atVia = [this] { return tokens_.at("via") && tokens_.atFreeNameOnThisLine(1); };
        const auto atAcross = [this] { return atClause("across") && tokens_.atFreeNameOnThisLine(1); };
        if (atClause("in") && tokens_.accept("in")) {
            result.range = range();
        } else {
            if (tokens_.atFreeNameOnThisLine() && !atVia() && !atAcross() && !atClause("at") && !atClause("pair"))
                result.seenName = tokens_.take();
            if (atVia() && tokens_.accept("via")) result.via = tokens_.take();
            if (atAcross() && tokens_.accept("across")) {
                result.across = tokens_.take();
                if (tokens_.atFreeNameOnThisLine() && !atClause("at") && !atClause("pair"))
                    result.linkName = tokens_.take();
            }
            if (atClause("at") && tokens_.accept("at")) result.place.push_back(binary(Additive));
        }
        result.operands.resize(3);
        if (tokens_.accept("within")) result.operands[0] = binary(Additive);
        if (tokens_.accept("where")) result.operands[1] = binary();
        if (tokens_.accept(":")) result.operands[2] = binary();
        return result;
    }

private:
    TokenStream& tokens_;
    bool searches_;
};

}  // namespace

syntax::Expression parseExpression(TokenStream& tokens) { return ExpressionParser(tokens, true).binary(); }

syntax::Expression parseExpressionBeforeName(TokenStream& tokens) { return ExpressionParser(tokens, false).binary(); }

syntax::Expression parseSample(TokenStream& tokens) {
    if (!tokens.atFreeNameOnThisLine())
        tokens.failExpecting("a type or a grid", "write: histogram ages = Fox f: f.age");
    return ExpressionParser(tokens, true).searched({NodeKind::Search, {"histogram", tokens.peek().where}});
}

std::vector<syntax::Expression> parseRange(TokenStream& tokens) { return ExpressionParser(tokens, true).range(); }

syntax::Expression parseNumber(TokenStream& tokens) {
    const bool negative = tokens.accept("-");
    const Token::Kind kind = tokens.peek().kind;
    if (kind != Token::Kind::Integer && kind != Token::Kind::Real) tokens.failExpecting("a number");
    const syntax::Name digits = tokens.take();
    const std::optional<double> value = parseReal(digits.text);
    if (!value) tokens.fail(digits.where, "this number is out of range");
    if (kind == Token::Kind::Integer && *value > 2147483647)
        tokens.fail(digits.where, "this integer needs more than 32 bits", "write it with a point to make it real");
    return {kind == Token::Kind::Integer ? NodeKind::Integer : NodeKind::Real, digits, negative ? -*value : *value};
}

}  // namespace warren
