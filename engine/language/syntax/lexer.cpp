#include "language/syntax/lexer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "language/syntax/limits.h"

namespace warren {
namespace {

bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool isLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continuesCharacter(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

// What comes with a formula that is pasted from a paper.
struct LookAlike {
    std::string_view character, meant;
};

constexpr auto lookAlikes = std::to_array<LookAlike>({{"\u2212", "-"},
                                                      {"\u2013", "-"},
                                                      {"\u2014", "-"},
                                                      {"\u00D7", "*"},
                                                      {"\u00B7", "*"},
                                                      {"\u00F7", "/"},
                                                      {"\u2264", "<="},
                                                      {"\u2265", ">="},
                                                      {"\u2260", "!="}});

class Lexer {
public:
    Lexer(std::string_view source, Diagnostics& diagnostics) : source_(source), diagnostics_(diagnostics) {}

    std::vector<Token> run() {
        while (skipBlanks()) {
            begin_ = next_;
            beginColumn_ = column_;
            if (isLetter(peek()))
                name();
            else if (isDigit(peek()) || (peek() == '.' && isDigit(peek(1))))
                number();
            else if (peek() == '"')
                text();
            else if (atAny({"\u201C", "\u201D", "\u201E", "\u2018", "\u2019"}))
                curlyText();
            else
                symbol();
        }
        tokens_.push_back({Token::Kind::End, source_.substr(next_), {line_, column_, 1}, true});
        return std::move(tokens_);
    }

private:
    char peek(std::size_t ahead = 0) const { return next_ + ahead < source_.size() ? source_[next_ + ahead] : '\n'; }
    Location here() const { return {line_, beginColumn_, column_ - beginColumn_}; }
    std::string_view taken() const { return source_.substr(begin_, next_ - begin_); }

    bool atAny(std::initializer_list<std::string_view> texts) const {
        return std::ranges::any_of(texts,
                                   [this](std::string_view text) { return source_.substr(next_).starts_with(text); });
    }

    void advance() {
        const bool isAscii = static_cast<unsigned char>(peek()) < 0x80U;
        ++next_;
        ++column_;
        while (!isAscii && continuesCharacter(peek())) ++next_;
    }

    void add(Token::Kind kind) {
        tokens_.push_back({kind, taken(), here(), tokens_.empty() || tokens_.back().where.line != line_});
    }

    // False at the end of the text.
    bool skipBlanks() {
        while (next_ < source_.size()) {
            if (peek() == '#') {
                while (peek() != '\n') advance();
            } else if (peek() == '\n') {
                ++next_;
                ++line_;
                column_ = 1;
            } else if (peek() == ' ' || peek() == '\t' || peek() == '\r' || atAny({"\u00A0", "\u202F"})) {
                advance();
            } else {
                return true;
            }
        }
        return false;
    }

    void name() {
        while (isLetter(peek()) || isDigit(peek())) advance();
        if (taken().size() > longestName)
            diagnostics_.push_back({here(), fmt::format("this name is past the limit of {} letters", longestName), ""});
        add(Token::Kind::Name);
    }

    void number() {
        const auto digits = [this] {
            while (isDigit(peek())) advance();
        };
        digits();
        if (peek() == '.' && peek(1) != '.') {
            advance();
            digits();
        }
        const bool hasSign = peek(1) == '+' || peek(1) == '-';
        if ((peek() == 'e' || peek() == 'E') && isDigit(peek(hasSign ? 2 : 1))) {
            advance();
            advance();
            digits();
        }
        add(std::ranges::all_of(taken(), isDigit) ? Token::Kind::Integer : Token::Kind::Real);
    }

    void text() {
        advance();
        while (peek() != '"' && peek() != '\n') advance();
        if (peek() == '"')
            advance();
        else
            diagnostics_.push_back({here(), "this text has no closing quote", "end it with \" on the same line"});
        add(Token::Kind::Text);
    }

    // As a word processor makes of quotes. It stands for a text, so that no other mistake follows from it.
    void curlyText() {
        advance();
        diagnostics_.push_back({here(), "this is a curly quote", "type plain double quotes, as in \"text\""});
        while (peek() != '\n' && !atAny({"\"", "\u201C", "\u201D"})) advance();
        if (peek() != '\n') advance();
        add(Token::Kind::Text);
    }

    void symbol() {
        constexpr std::array pairs = {"..", "==", "!=", "<=", ">=", "+=", "-=", "*=", "/=", "&&", "||", "**", "//"};
        const bool isPair = std::ranges::find(pairs, source_.substr(next_, 2)) != pairs.end();
        const char first = peek();
        advance();
        if (isPair) advance();
        if (first > ' ' && first < 0x7F) {
            add(Token::Kind::Symbol);
            return;
        }
        const auto* const alike = std::ranges::find(lookAlikes, taken(), &LookAlike::character);
        if (alike != lookAlikes.end()) {
            diagnostics_.push_back(
                {here(), fmt::format("'{}' is not an operator", taken()), fmt::format("type {}", alike->meant)});
            add(Token::Kind::Symbol);
        } else if (diagnostics_.empty() || diagnostics_.back().where.line != line_) {
            diagnostics_.push_back(
                {here(), fmt::format("unexpected character (byte {})", +static_cast<unsigned char>(first)),
                 "outside comments and quotes, use only a to z, digits and the signs of the keyboard"});
        }
    }

    std::string_view source_;
    Diagnostics& diagnostics_;
    std::vector<Token> tokens_;
    std::size_t begin_ = 0, next_ = 0;
    int line_ = 1, column_ = 1, beginColumn_ = 1;
};

}  // namespace

std::vector<Token> tokenize(std::string_view source, Diagnostics& diagnostics) {
    return Lexer(source, diagnostics).run();
}

}  // namespace warren
