#include "desktop/editor/code_edit.h"

#include <QAbstractItemView>
#include <QMimeData>
#include <QPainter>
#include <QRegularExpression>
#include <QTextBlock>
#include <QToolTip>

#include "desktop/editor/completion.h"
#include "desktop/editor/highlighter.h"
#include "desktop/theme.h"

namespace warren {
namespace {

constexpr int mostMatchesMarked = 500;

QString indentOf(const QString& line) {
    static const QRegularExpression blanks(R"(^\s*)");
    return blanks.match(line).captured();
}

QString outdented(QString line) { return line.remove(0, std::min<qsizetype>(2, indentOf(line).size())); }

}  // namespace

QColor CodeEdit::Problem::colour() const { return isWarning ? warningColour() : errorColour(); }

class CodeEdit::Gutter : public QWidget {
public:
    explicit Gutter(CodeEdit* editor) : QWidget(editor), editor_(*editor) {}

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.fillRect(rect(), palette().base());
        editor_.forEachVisibleLine([&](const QTextBlock& line, const QRectF& area) {
            const Problem* const problem = editor_.problemOn(line);
            if (problem != nullptr) painter.fillRect(QRectF(0, area.top(), 3, area.height()), problem->colour());
            painter.setPen(
                problem != nullptr
                    ? problem->colour()
                    : palette().color(line == editor_.textCursor().block() ? QPalette::Active : QPalette::Disabled,
                                      QPalette::Text));
            painter.drawText(QRectF(0, area.top(), width() - 6, area.height()), Qt::AlignRight,
                             QString::number(line.blockNumber() + 1));
        });
    }

private:
    CodeEdit& editor_;
};

CodeEdit::CodeEdit(ModelDocument& document)
    : document_(document), gutter_(new Gutter(this)), highlighter_(new Highlighter(&document.text())) {
    setObjectName("code");
    setAccessibleName(tr("The model's code"));
    setDocument(&document.text());
    setFont(codeFont());
    document.text().setDefaultFont(codeFont());
    setFrameShape(QFrame::NoFrame);
    setLineWrapMode(WidgetWidth);
    setTabStopDistance(2 * fontMetrics().horizontalAdvance(' '));
    completion_ = new Completion(*this, document);
    connect(this, &QPlainTextEdit::blockCountChanged, this, &CodeEdit::layOutGutter);
    connect(this, &QPlainTextEdit::updateRequest, gutter_, [this] { gutter_->update(); });
    connect(this, &QPlainTextEdit::cursorPositionChanged, this, &CodeEdit::decorate);
    connect(&document, &ModelDocument::checked, this, &CodeEdit::takeDiagnostics);
}

void CodeEdit::layOutGutter() {
    const int width = fontMetrics().horizontalAdvance(QString::number(std::max(blockCount(), 100))) + 12;
    if (viewportMargins().left() != width) setViewportMargins(width, 0, 0, 0);  // it resizes, which leads back here
    gutter_->setGeometry(0, 0, width, viewport()->height());
}

void CodeEdit::resizeEvent(QResizeEvent* event) {
    QPlainTextEdit::resizeEvent(event);
    layOutGutter();
}

// A dropped file is the window's to open.
bool CodeEdit::canInsertFromMimeData(const QMimeData* source) const {
    return !source->hasUrls() && QPlainTextEdit::canInsertFromMimeData(source);
}

// At least one character, so that there is something to underline.
QTextCursor CodeEdit::cursorAt(Location where) const {
    const QTextBlock line = document()->findBlockByNumber(std::min(where.line, blockCount()) - 1);
    const int to = placeOfColumn(line.text(), where.column + std::max(1, where.length));
    QTextCursor cursor(line);
    cursor.setPosition(line.position() + std::min(placeOfColumn(line.text(), where.column), std::max(0, to - 1)));
    cursor.setPosition(line.position() + to, QTextCursor::KeepAnchor);
    return cursor;
}

void CodeEdit::goTo(Location where) {
    QTextCursor cursor = cursorAt(where);
    cursor.setPosition(cursor.selectionStart());
    setTextCursor(cursor);
    centerCursor();
    setFocus();
}

QString CodeEdit::wordAtCursor() const {
    static const QRegularExpression word(R"(\w+)");
    const int place = textCursor().positionInBlock();
    for (const QRegularExpressionMatch& match : word.globalMatch(textCursor().block().text()))
        if (match.capturedStart() <= place && place <= match.capturedEnd()) return match.captured();
    return {};
}

void CodeEdit::takeDiagnostics() {
    problems_.clear();
    for (const Diagnostic& diagnostic : document_.diagnostics())
        problems_.push_back(
            {cursorAt(diagnostic.where), diagnostic.message.c_str(), diagnostic.hint.c_str(), diagnostic.isWarning});
    decorate();
    viewport()->update();
}

const CodeEdit::Problem* CodeEdit::problemOn(const QTextBlock& line) const {
    const auto found =
        std::ranges::find_if(problems_, [&](const Problem& problem) { return problem.place.block() == line; });
    return found == problems_.end() ? nullptr : &*found;
}

void CodeEdit::markMatches(const QString& text) {
    sought_ = text;
    decorate();
}

void CodeEdit::decorate() {
    QList<QTextEdit::ExtraSelection> marks{{textCursor(), {}}};
    marks[0].cursor.clearSelection();
    marks[0].format.setBackground(palette().alternateBase());
    marks[0].format.setProperty(QTextFormat::FullWidthSelection, true);
    QColor match = palette().color(QPalette::Link);
    match.setAlpha(70);
    for (QTextCursor found = document()->find(sought_); !found.isNull() && marks.size() <= mostMatchesMarked;
         found = document()->find(sought_, found)) {
        marks.append({found, {}});
        marks.back().format.setBackground(match);
    }
    for (const Problem& problem : problems_) {
        marks.append({problem.place, {}});
        marks.back().format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        marks.back().format.setUnderlineColor(problem.colour());
        marks.back().format.setForeground(problem.colour());
    }
    setExtraSelections(marks);
}

void CodeEdit::forEachVisibleLine(const std::function<void(const QTextBlock&, const QRectF&)>& visit) const {
    for (QTextBlock line = firstVisibleBlock(); line.isValid(); line = line.next()) {
        const QRectF area = blockBoundingGeometry(line).translated(contentOffset());
        if (area.top() > viewport()->height()) return;
        visit(line, area);
    }
}

// A diagnostic's words follow its line, as far as there is room.
void CodeEdit::paintEvent(QPaintEvent* event) {
    QPlainTextEdit::paintEvent(event);
    QPainter painter(viewport());
    QFont small = parentWidget()->font();
    small.setPixelSize(11);
    painter.setFont(small);
    forEachVisibleLine([&](const QTextBlock& line, QRectF area) {
        const Problem* const problem = problemOn(line);
        if (problem == nullptr) return;
        painter.setPen(problem->colour());
        const QTextLine last = line.layout()->lineAt(line.layout()->lineCount() - 1);
        area.setTopLeft(area.topLeft() + QPointF(last.naturalTextWidth() + 22, last.y()));
        area.setRight(viewport()->width() - 4);
        if (area.width() > 60)
            painter.drawText(area, painter.fontMetrics().elidedText(problem->message, Qt::ElideRight,
                                                                    static_cast<int>(area.width())));
    });
}

bool CodeEdit::viewportEvent(QEvent* event) {
    if (event->type() != QEvent::ToolTip) return QPlainTextEdit::viewportEvent(event);
    const auto* const help = static_cast<QHelpEvent*>(event);
    const Problem* const problem = problemOn(cursorForPosition(help->pos()).block());
    QToolTip::showText(help->globalPos(),
                       problem != nullptr ? plainTip((problem->message + '\n' + problem->hint).trimmed()) : "", this);
    return true;
}

bool CodeEdit::event(QEvent* event) {
    if (event->type() == QEvent::PaletteChange && completion_ != nullptr) {
        highlighter_->rehighlight();
        decorate();
    }
    return QPlainTextEdit::event(event);
}

// Those that the selection touches.
void CodeEdit::changeLines(const std::function<QString(QString)>& change) {
    const QTextCursor selection = textCursor();
    const int last =
        document()->findBlock(std::max(selection.selectionStart(), selection.selectionEnd() - 1)).blockNumber();
    QTextCursor cursor(document());
    cursor.beginEditBlock();
    for (QTextBlock line = document()->findBlock(selection.selectionStart());
         line.isValid() && line.blockNumber() <= last; line = line.next()) {
        // Only the start of the line changes, so the cursor keeps its place in the rest.
        const QString before = line.text(), after = change(before);
        const auto kept =
            std::ranges::mismatch(before.rbegin(), before.rend(), after.rbegin(), after.rend()).in1 - before.rbegin();
        cursor.setPosition(line.position());
        cursor.setPosition(line.position() + static_cast<int>(before.size() - kept), QTextCursor::KeepAnchor);
        cursor.insertText(after.chopped(kept));
    }
    cursor.endEditBlock();
}

void CodeEdit::toggleComment() {
    static const QRegularExpression mark(R"(^(\s*)# ?)");
    const bool commented = document()->findBlock(textCursor().selectionStart()).text().contains(mark);
    changeLines(
        [&](QString line) { return commented ? line.replace(mark, "\\1") : line.insert(indentOf(line).size(), "# "); });
}

// Returns whether it has dealt with the key.
bool CodeEdit::indents(const QKeyEvent& event) {
    const QString before = textCursor().block().text().left(textCursor().positionInBlock());
    if (event.key() == Qt::Key_Return || event.key() == Qt::Key_Enter)
        insertPlainText('\n' + indentOf(before) + (before.trimmed().endsWith('{') ? "  " : ""));
    else if (event.key() == Qt::Key_Backtab)
        changeLines(outdented);
    else if (event.key() == Qt::Key_Tab && textCursor().hasSelection())
        changeLines([](const QString& line) { return "  " + line; });
    else if (event.key() == Qt::Key_Tab && event.modifiers() == Qt::NoModifier)
        insertPlainText("  ");
    else
        return false;
    ensureCursorVisible();
    return true;
}

void CodeEdit::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const bool offering = completion_->popup()->isVisible(), control = event->modifiers().testFlag(Qt::ControlModifier);
    if (offering && (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Tab || key == Qt::Key_Escape)) {
        event->ignore();  // the completer takes it
    } else if (control && key == Qt::Key_Space) {
        completion_->offer(true);
    } else if (control && key == Qt::Key_Slash) {
        toggleComment();
    } else if (control || !indents(*event)) {
        if (event->text() == "}" && textCursor().block().text().trimmed().isEmpty()) changeLines(outdented);
        QPlainTextEdit::keyPressEvent(event);
        const bool types = !control && !event->text().isEmpty() && event->text()[0].isPrint();
        if (types || (offering && key == Qt::Key_Backspace))
            completion_->offer(false);
        else if (key != Qt::Key_Shift)
            completion_->popup()->hide();
    }
}

}  // namespace warren
