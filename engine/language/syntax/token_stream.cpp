#include "language/syntax/token_stream.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "language/syntax/advice.h"
#include "language/vocabulary.h"

namespace warren {
namespace {

constexpr int maxDepth = 200;  // also under the 256 nested brackets that OpenCL compilers accept

std::string describe(const Token& token) {
    if (token.kind == Token::Kind::End) return "the end of the file";
    if (token.kind == Token::Kind::Text) return "a text in quotes";
    return fmt::format("'{}'", token.text.substr(0, 40));
}

// For what people bring from other languages. `token` is not what was expected after `previous`.
std::string hintFor(const Token& previous, const Token& token) {
    const auto follows = [&](std::string_view text) { return previous.text == text; };
    if (follows("+") && token.text == "+") return "write += 1";
    if (follows("%") && token.text == "=") return "write a = a % b";
    if (follows("<") && token.text == ">") return "write !=";
    if (follows("/") && token.text == "*") return adviceForOperator("/");
    if (std::string advice = adviceForOperator(token.text); !advice.empty()) return advice;
    if (previous.kind != Token::Kind::Name || token.kind == Token::Kind::Symbol) return "";
    const std::vector<std::string> functions = builtinFunctions();
    if (std::ranges::count(functions, previous.text) > 0) return adviceForUncalled(previous.text);
    if (follows("float")) return adviceForUncalled("random");  // NetLogo's random-float
    return adviceForFunction(previous.text);
}

}  // namespace

bool isReserved(std::string_view word) {
    constexpr std::array words = {"and",   "or",     "not",   "if",   "then", "else", "true",
                                  "false", "within", "where", "when", "take", "claim"};
    return std::ranges::find(words, word) != words.end();
}

void TokenStream::Depth::deepen() {
    if (tokens_.depth_ >= maxDepth)
        tokens_.fail(tokens_.peek().where, fmt::format("this is nested more than {} deep", maxDepth),
                     "break it up with 'let' or 'see'");
    ++tokens_.depth_;
}

TokenStream::TokenStream(std::string_view source, Diagnostics& diagnostics)
    : tokens_(tokenize(source, diagnostics)), diagnostics_(diagnostics) {}

bool TokenStream::atFreeNameOnThisLine(std::size_t ahead) const {
    const Token& token = peek(ahead);
    return token.kind == Token::Kind::Name && !token.startsLine && !isReserved(token.text);
}

syntax::Name TokenStream::take() {
    const Token& token = peek();
    if (token.kind != Token::Kind::End) ++next_;
    return {std::string(token.text), token.where};
}

bool TokenStream::accept(std::string_view text) {
    if (!at(text)) return false;
    take();
    return true;
}

std::string TokenStream::acceptText() {
    if (peek().kind != Token::Kind::Text) return "";
    std::string text = take().text.substr(1);
    if (text.ends_with('"')) text.pop_back();
    std::ranges::replace_if(text, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
    return text;
}

void TokenStream::expect(std::string_view text, const std::string& hint) {
    if (!accept(text)) failExpecting(fmt::format("'{}'", text), hint);
}

syntax::Name TokenStream::expectName(std::string_view what) {
    if (peek().kind != Token::Kind::Name) failExpecting(what);
    if (isReserved(peek().text))
        fail(peek().where, fmt::format("expected {}, but '{}' is a reserved word", what, peek().text));
    return take();
}

void TokenStream::fail(Location where, std::string message, std::string hint) {
    diagnostics_.push_back({where, std::move(message), std::move(hint)});
    throw Abandoned{};
}

void TokenStream::failExpecting(std::string_view what, std::string hint) {
    if (peek().startsLine && next_ > 0) {
        const Location last = previous().where;
        fail({last.line, last.column + last.length, 1}, fmt::format("expected {} after {}", what, describe(previous())),
             std::move(hint));
    }
    const std::string special = hintFor(previous(), peek());
    fail(peek().where, fmt::format("expected {}, but found {}", what, describe(peek())),
         special.empty() ? std::move(hint) : std::string(special));
}

syntax::Name TokenStream::expectHyphenatedName(std::string_view what) {
    syntax::Name name = expectName(what);
    const auto joins = [this](const Token& word) {
        return (word.kind == Token::Kind::Name || word.kind == Token::Kind::Integer) &&
               word.text.data() == previous().text.data() + previous().text.size() + 1;
    };
    while (at("-") && joins(peek(1))) {
        name.text += take().text;
        name.text += take().text;
    }
    name.where.length = static_cast<int>(name.text.size());
    return name;
}

void TokenStream::itemsToEnd(const std::function<void()>& item) {
    while (peek().kind != Token::Kind::End) readItem(item);
}

void TokenStream::itemsInBraces(const std::function<void()>& item) {
    const Depth depth(*this);
    const Location opening = peek().where;
    expect("{");
    while (!accept("}")) {
        if (peek().kind == Token::Kind::End) fail(opening, "this '{' is never closed", "add a '}'");
        readItem(item);
    }
}

void TokenStream::readItem(const std::function<void()>& item) {
    if (accept(";")) return;
    const std::size_t first = next_;
    try {
        item();
        const bool ended = peek().startsLine || at(";") || at("}") || previous().text == "}";
        if (!ended) failExpecting("the end of the line", "separate statements with a new line or ';'");
    } catch (const Abandoned&) {
        skipItem(first);
    }
}

// Moves to where the next item should start: a new line, semicolon or closing brace outside the item's own braces.
void TokenStream::skipItem(std::size_t first) {
    if (next_ == first && take().text == "{") --next_;
    for (int braces = 0; peek().kind != Token::Kind::End; take()) {
        const bool fresh = peek().startsLine && !isReserved(peek().text) && !at("{");
        if (braces == 0 && next_ > first && (fresh || at(";") || at("}"))) return;
        braces += at("{") ? 1 : 0;
        braces -= at("}") ? 1 : 0;
    }
}

}  // namespace warren
