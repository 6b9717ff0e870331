// The parser's place in the tokens, and how it finds its feet again after an error.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "language/syntax/lexer.h"
#include "language/syntax/syntax.h"

namespace warren {

// Every other keyword is known by its place, so that later releases can add to the language.
bool isReserved(std::string_view word);

class TokenStream {
public:
    // Counts nesting while it lives. Later passes recurse over the tree, and this bounds their stack.
    class Depth {
    public:
        explicit Depth(TokenStream& tokens) : tokens_(tokens), before_(tokens.depth_) { deepen(); }
        Depth(const Depth&) = delete;
        Depth& operator=(const Depth&) = delete;
        ~Depth() { tokens_.depth_ = before_; }
        void deepen();

    private:
        TokenStream& tokens_;
        int before_;
    };

    TokenStream(std::string_view source, Diagnostics& diagnostics);

    const Token& peek(std::size_t ahead = 0) const { return tokens_[std::min(next_ + ahead, tokens_.size() - 1)]; }
    const Token& previous() const { return tokens_[next_ > 0 ? next_ - 1 : 0]; }
    bool at(std::string_view text) const { return peek().text == text; }
    bool atFreeNameOnThisLine(std::size_t ahead = 0) const;

    syntax::Name take();
    bool accept(std::string_view text);
    std::string acceptText();
    void expect(std::string_view text, const std::string& hint = "");
    syntax::Name expectName(std::string_view what);
    syntax::Name expectHyphenatedName(std::string_view what);  // such as two-phase, with no blanks

    // These report an error and abandon the item being read.
    [[noreturn]] void fail(Location where, std::string message, std::string hint = "");
    [[noreturn]] void failExpecting(std::string_view what, std::string hint = "");

    // Read items, each ending with its line or a semicolon, and skip those that fail.
    void itemsToEnd(const std::function<void()>& item);
    void itemsInBraces(const std::function<void()>& item);

private:
    struct Abandoned {};

    void readItem(const std::function<void()>& item);
    void skipItem(std::size_t first);

    std::vector<Token> tokens_;
    Diagnostics& diagnostics_;
    std::size_t next_ = 0;
    int depth_ = 0;
};

}  // namespace warren
