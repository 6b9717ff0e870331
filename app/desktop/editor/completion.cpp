#include "desktop/editor/completion.h"

#include <QAbstractItemView>
#include <QPlainTextEdit>
#include <QRegularExpression>
#include <QTextBlock>
#include <map>

#include "language/syntax/lexer.h"
#include "language/vocabulary.h"

namespace warren {

Completion::Completion(QPlainTextEdit& editor, const ModelDocument& document)
    : QCompleter(&editor), editor_(editor), document_(document) {
    setModel(&words_);
    setWidget(&editor);
    setCompletionMode(UnfilteredPopupCompletion);
    setMaxVisibleItems(9);
    popup()->setObjectName("completions");
    popup()->setFont(editor.font());
    connect(this, qOverload<const QString&>(&QCompleter::activated), this, [this](const QString& word) {
        QTextCursor cursor = editor_.textCursor();
        cursor.movePosition(QTextCursor::Left, QTextCursor::KeepAnchor, static_cast<int>(prefix().size()));
        cursor.insertText(word);
    });
}

QString Completion::prefix() const {
    static const QRegularExpression word(R"(\w*$)");
    const QTextCursor cursor = editor_.textCursor();
    return word.match(cursor.block().text().left(cursor.positionInBlock()).right(200)).captured();
}

// The code's own names come from its tokens, so they are there while it has mistakes.
QStringList Completion::wordsFor(const QString& begun, bool followsPoint) const {
    std::map<std::string, int> uses{{begun.toStdString(), -1}};  // the word being typed is one of the tokens
    const auto add = [&](const auto& words) {
        for (const auto& word : words) uses[std::string(word)] += 2;
    };
    const std::string code = document_.code();
    Diagnostics ignored;
    std::string_view before;
    for (const Token& token : tokenize(code, ignored)) {
        if (token.kind == Token::Kind::Name &&
            (!followsPoint || before == "var" || before == "extent" || before == "."))
            ++uses[std::string(token.text)];
        before = token.text;
    }
    if (followsPoint) {
        add(builtinMembers);
        add(std::array{"pos"});
    } else {
        add(keywords);
        add(builtinValues);
        add(moves);
        add(builtinFunctions());
        add(lookWords());
    }
    QStringList words;
    for (const auto& [word, count] : uses)
        if (count > 0 && QString(word.c_str()).startsWith(begun, Qt::CaseInsensitive)) words << word.c_str();
    return words;
}

void Completion::offer(bool asked) {
    static const QRegularExpression inTextOrComment(R"(^(?:[^"#]++|"[^"]*+")*+["#])"),
        member(R"((\b[A-Za-z_]\w*|[)\]])\.$)");
    const QTextCursor cursor = editor_.textCursor();
    const QString begun = prefix();
    const QString before = cursor.block().text().left(cursor.positionInBlock() - begun.size());
    const bool followsPoint = before.right(200).contains(member);
    const bool wanted = (asked || followsPoint || begun.size() >= 2) && !before.contains(inTextOrComment);
    const QStringList words = wanted ? wordsFor(begun, followsPoint) : QStringList();
    if (words.isEmpty() || (!asked && words.contains(begun))) {
        popup()->hide();
        return;
    }
    words_.setStringList(words);
    QRect place = editor_.cursorRect().translated(editor_.viewport()->pos());
    place.translate(-editor_.fontMetrics().horizontalAdvance(begun) - 4, 0);
    place.setWidth(popup()->sizeHintForColumn(0) + 40);
    complete(place);
    popup()->setCurrentIndex(completionModel()->index(0, 0));
}

}  // namespace warren
