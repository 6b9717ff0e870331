#include "desktop/panels/scrolling_panel.h"

#include <QLabel>
#include <QScrollBar>

namespace warren {

ScrollingPanel::ScrollingPanel() {
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumSize(260, 40);
}

QSize ScrollingPanel::sizeHint() const { return {320, widget() != nullptr ? widget()->sizeHint().height() : 260}; }

void ScrollingPanel::setContent(QWidget* content) {
    const int place = verticalScrollBar()->value();
    // A box that loses the focus as it dies would offer its text to whatever has replaced its subject.
    if (widget() != nullptr)
        for (QObject* child : widget()->findChildren<QObject*>()) child->blockSignals(true);
    setWidget(content);
    verticalScrollBar()->setValue(place);
}

QLabel* ScrollingPanel::heading(const std::string& text) {
    auto* label = new QLabel(QString::fromStdString(text));
    label->setTextFormat(Qt::PlainText);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    label->setContentsMargins(0, 5, 0, 1);
    QFont font = label->font();
    font.setWeight(QFont::DemiBold);
    label->setFont(font);
    return label;
}

QLabel* ScrollingPanel::remark(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

}  // namespace warren
