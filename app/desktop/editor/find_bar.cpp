#include "desktop/editor/find_bar.h"

#include <QApplication>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

#include "desktop/editor/code_edit.h"
#include "desktop/theme.h"

namespace warren {

FindBar::FindBar(CodeEdit& editor)
    : editor_(editor), sought_(new QLineEdit), replacement_(new QLineEdit), count_(new QLabel) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(6, 4, 4, 0);
    grid->setSpacing(3);
    for (const auto& [box, name, text] :
         {std::tuple(sought_, "find", tr("Find")), std::tuple(replacement_, "replacement", tr("Replace with"))}) {
        box->setObjectName(name);
        box->setPlaceholderText(text);
        box->setAccessibleName(text);
        grid->addWidget(box, box == sought_ ? 0 : 1, 0);
    }
    count_->setObjectName("matches");
    count_->setForegroundRole(QPalette::PlaceholderText);
    count_->setAlignment(Qt::AlignCenter);
    count_->setMinimumWidth(76);
    grid->addWidget(count_, 0, 1);
    const auto addButton = [&](const char* name, const QString& text, const std::function<void()>& act) {
        auto* button = new QToolButton;
        button->setObjectName(name);
        button->setText(text);
        button->setToolTip(text);
        connect(button, &QToolButton::clicked, this, act);
        return button;
    };
    int column = 2;
    for (QToolButton* button : {addButton("chevron-up", tr("Previous (Shift+F3)"), [this] { findNext(true); }),
                                addButton("chevron-down", tr("Next (F3)"), [this] { findNext(false); }),
                                addButton("x-lg", tr("Close (Esc)"), [this] { end(); })}) {
        button->setIcon(icon(button->objectName()));
        button->setIconSize({12, 12});
        button->setAutoRaise(true);
        grid->addWidget(button, 0, column++);
    }
    for (const auto& [button, first, columns] :
         {std::tuple(addButton("replace", tr("Replace"), [this] { replaceOne(); }), 1, 1),
          std::tuple(addButton("replaceAll", tr("All"), [this] { replaceAll(); }), 2, 3)}) {
        button->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
        grid->addWidget(button, 1, first, 1, columns);
    }

    connect(sought_, &QLineEdit::textChanged, this, [this] {
        QTextCursor cursor = editor_.textCursor();
        cursor.setPosition(cursor.selectionStart());
        editor_.setTextCursor(cursor);
        findNext(false);
    });
    connect(sought_, &QLineEdit::returnPressed, this,
            [this] { findNext(QApplication::keyboardModifiers().testFlag(Qt::ShiftModifier)); });
    connect(replacement_, &QLineEdit::returnPressed, this, &FindBar::replaceOne);
    hide();
}

void FindBar::begin() {
    if (const QString selected = editor_.textCursor().selectedText();
        !selected.isEmpty() && !selected.contains(QChar::ParagraphSeparator))
        sought_->setText(selected);
    show();
    showCount();
    sought_->selectAll();
    sought_->setFocus();
}

void FindBar::end() {
    editor_.markMatches({});
    editor_.setFocus();
    hide();
}

// Esc is ours, and not the window's, while the focus is here.
bool FindBar::event(QEvent* event) {
    const bool isKey = event->type() == QEvent::KeyPress;
    if ((!isKey && event->type() != QEvent::ShortcutOverride) ||
        static_cast<QKeyEvent*>(event)->key() != Qt::Key_Escape)
        return QWidget::event(event);
    if (isKey) end();
    event->accept();
    return true;
}

void FindBar::findNext(bool backwards) {
    const QTextDocument::FindFlags direction = backwards ? QTextDocument::FindBackward : QTextDocument::FindFlags();
    const QTextDocument& document = *editor_.document();
    QTextCursor found = document.find(sought_->text(), editor_.textCursor(), direction);
    if (found.isNull())
        found = document.find(sought_->text(), backwards ? document.characterCount() - 1 : 0, direction);
    if (!found.isNull()) editor_.setTextCursor(found);
    if (isVisible()) showCount();
}

void FindBar::showCount() {
    editor_.markMatches(sought_->text());
    const QString all = editor_.toPlainText();
    const auto countIn = [this](const QString& text) { return text.count(sought_->text(), Qt::CaseInsensitive); };
    count_->setText(sought_->text().isEmpty() ? QString()
                    : countIn(all) == 0
                        ? tr("no matches")
                        : tr("%1 of %2").arg(countIn(all.left(editor_.textCursor().selectionEnd()))).arg(countIn(all)));
}

void FindBar::replaceOne() {
    if (editor_.textCursor().hasSelection() &&
        editor_.textCursor().selectedText().compare(sought_->text(), Qt::CaseInsensitive) == 0)
        editor_.insertPlainText(replacement_->text());
    findNext(false);
}

void FindBar::replaceAll() {
    QTextDocument& document = *editor_.document();
    QTextCursor whole(&document);
    whole.beginEditBlock();
    for (QTextCursor found = document.find(sought_->text()); !found.isNull();
         found = document.find(sought_->text(), found))
        found.insertText(replacement_->text());
    whole.endEditBlock();
    showCount();
}

}  // namespace warren
