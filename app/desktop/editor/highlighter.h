// Colours a model's code, line by line, with the language's own lexer.
#pragma once

#include <QSyntaxHighlighter>

namespace warren {

// The place in a line's QString of a column of the language, which counts characters from 1.
int placeOfColumn(const QString& line, int column);

class Highlighter : public QSyntaxHighlighter {
public:
    explicit Highlighter(QTextDocument* document) : QSyntaxHighlighter(document) {}

protected:
    void highlightBlock(const QString& line) override;
};

}  // namespace warren
