#include "desktop/editor/highlighter.h"

#include <QApplication>
#include <QPalette>
#include <algorithm>

#include "language/syntax/lexer.h"
#include "language/vocabulary.h"

namespace warren {
namespace {

struct Ink {
    QRgb dark, light;
};
constexpr Ink keyword{0x6CB8F0, 0x0B5CAD}, literal{0xF5B356, 0x9A4F00}, quoted{0x8FD19E, 0x1B7038},
    function{0xD9A3E0, 0x8A3A9B}, type{0x5FD4C4, 0x00706A}, comment{0x8891A3, 0x68707E};

std::optional<Ink> inkOf(const Token& token, bool followsPoint, bool isCalled) {
    if (token.kind == Token::Kind::Text) return quoted;
    if (token.kind == Token::Kind::Integer || token.kind == Token::Kind::Real) return literal;
    if (token.kind != Token::Kind::Name || followsPoint) return std::nullopt;
    if (std::ranges::count(keywords, token.text) > 0) return keyword;
    if (std::ranges::count(builtinValues, token.text) > 0) return literal;
    if (isCalled) return function;
    return token.text[0] >= 'A' && token.text[0] <= 'Z' ? std::optional(type) : std::nullopt;
}

}  // namespace

int placeOfColumn(const QString& line, int column) {
    int place = 0;
    for (; column > 1 && place < line.size(); --column) place += line[place].isHighSurrogate() ? 2 : 1;
    return place;
}

void Highlighter::highlightBlock(const QString& line) {
    const bool dark = QApplication::palette().color(QPalette::Base).lightness() < 128;
    const auto paint = [&](int from, int to, Ink ink) {
        setFormat(from, to - from, QColor(dark ? ink.dark : ink.light));
    };
    const std::string text = line.left(2000).toStdString();  // nobody reads further along a line
    Diagnostics ignored;
    const std::vector<Token> tokens = tokenize(text, ignored);
    int end = 0;
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        const Location where = tokens[i].where;
        end = placeOfColumn(line, where.column + where.length);
        const bool isCalled = tokens[i + 1].text == "(" && tokens[i + 1].where.column == where.column + where.length;
        if (const std::optional<Ink> ink = inkOf(tokens[i], i > 0 && tokens[i - 1].text == ".", isCalled))
            paint(placeOfColumn(line, where.column), end, *ink);
    }
    if (const auto hash = static_cast<int>(line.indexOf('#', end)); hash >= 0)
        paint(hash, static_cast<int>(line.size()), comment);
}

}  // namespace warren
