// The text area of the code editor: line numbers, indentation, completion, and each diagnostic where it belongs.
#pragma once

#include <QPlainTextEdit>

#include "desktop/workspace/model_document.h"

namespace warren {

class Completion;
class Highlighter;

class CodeEdit : public QPlainTextEdit {
public:
    explicit CodeEdit(ModelDocument& document);

    void goTo(Location where);
    void markMatches(const QString& text);
    QString wordAtCursor() const;

protected:
    bool event(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    bool canInsertFromMimeData(const QMimeData* source) const override;

private:
    class Gutter;

    // Its cursor follows the text as that is edited, until the next check.
    struct Problem {
        QTextCursor place;
        QString message, hint;
        bool isWarning;

        QColor colour() const;
    };

    QTextCursor cursorAt(Location where) const;
    const Problem* problemOn(const QTextBlock& line) const;
    void forEachVisibleLine(const std::function<void(const QTextBlock&, const QRectF&)>& visit) const;
    void takeDiagnostics();
    void decorate();
    void layOutGutter();
    bool indents(const QKeyEvent& event);
    void changeLines(const std::function<QString(QString)>& change);
    void toggleComment();

    ModelDocument& document_;
    Gutter* gutter_;
    Highlighter* highlighter_;
    Completion* completion_ = nullptr;
    std::vector<Problem> problems_;
    QString sought_;
};

}  // namespace warren
