#include "desktop/message_bar.h"

#include <QHBoxLayout>
#include <QPlainTextEdit>
#include <QToolButton>

#include "desktop/theme.h"

namespace warren {
namespace {

QString styleFor(const char* background) {
    return QString("QFrame#%2 { background: %1; } QPlainTextEdit { background: transparent; color: #FFF4F0; }")
        .arg(background);
}

}  // namespace

MessageBar::MessageBar(const char* name) : text_(new QPlainTextEdit) {
    setObjectName(name);
    text_->setAccessibleName(tr("Message"));
    text_->setReadOnly(true);
    text_->setFrameShape(QFrame::NoFrame);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(8, 4, 6, 4);
    layout->addWidget(text_);
    hide();
}

void MessageBar::ask(const QString& question, const std::vector<Answer>& answers) {
    if (buttons_ != nullptr) {
        buttons_->hide();
        buttons_->deleteLater();
    }
    auto* row = new QHBoxLayout(buttons_ = new QWidget);
    row->setContentsMargins({});
    for (const Answer& answer : answers) {
        auto* button = new QToolButton;
        button->setText(answer.text);
        button->setObjectName(answer.text);
        connect(button, &QToolButton::clicked, this, [this, act = answer.act] {
            hide();
            act();
        });
        row->addWidget(button);
    }
    static_cast<QHBoxLayout*>(layout())->addWidget(buttons_, 0, Qt::AlignTop);
    setStyleSheet(styleFor("#1F4A6B").arg(objectName()));
    // A diagnostic's caret lines up only in a font of fixed width.
    text_->setFont(question.contains("\n      | ") ? codeFont() : font());
    text_->setPlainText(question);
    fitText();
    show();
}

void MessageBar::display(const QString& message) {
    inform(message);
    setStyleSheet(styleFor("#5A2A22").arg(objectName()));
}

void MessageBar::inform(const QString& message) {
    // A sentence gets its capital, but a path or a name must keep its spelling.
    QStringList lines = message.split('\n');
    for (QString& line : lines)
        if (std::ranges::all_of(line.section(' ', 0, 0), [](QChar letter) { return letter.isLetter(); }))
            line = line.left(1).toUpper() + line.mid(1);
    ask(lines.join('\n'), {{tr("Dismiss"), [] {}}});
    auto* const dismiss = buttons_->findChild<QToolButton*>();
    dismiss->setToolTip(tr("Dismiss (Esc)"));
    dismiss->setShortcut(Qt::Key_Escape);
}

void MessageBar::fitText() {
    const QFontMetrics metrics(text_->font());
    const QRect room(0, 0, parentWidget()->width() - buttons_->sizeHint().width() - 32, 0);
    const int height = metrics.boundingRect(room, Qt::TextWordWrap, text_->toPlainText()).height();
    setFixedHeight(std::min(height, 9 * metrics.lineSpacing()) + 20);
}

void MessageBar::resizeEvent(QResizeEvent* /*event*/) {
    if (buttons_ != nullptr) fitText();
}

QString MessageBar::message() const { return isVisible() ? text_->toPlainText() : QString(); }

}  // namespace warren
