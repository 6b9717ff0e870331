#include "desktop/panels/rule_list.h"

#include <QMouseEvent>
#include <QPainter>
#include <QStyleOptionButton>
#include <QToolTip>
#include <algorithm>
#include <cmath>

#include "desktop/theme.h"
#include "run/edit_text.h"

namespace warren {

RuleListView::RuleListView(Session& session, std::size_t type, std::size_t phase)
    : session_(session), type_(type), phase_(phase), shown_(listed()), shares_(agent().rules.size()) {
    setObjectName(QString("%1.rules").arg(agent().name.c_str()));
    setAccessibleName(tr("%1 rules").arg(agent().name.c_str()));
    setStatusTip(
        tr("An agent follows the first ticked rule that applies. Drag or Alt+Up/Down to reorder; Enter to tick."));
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::OpenHandCursor);
    setFixedHeight(static_cast<int>(shown_.size()) * rowHeight);
    connect(&session, &Session::settingsChanged, this, [this] {
        if (!dragging_) shown_ = listed();
        setAccessibleDescription(describe(*session_.model(), SetRules{type_, shown_}).c_str());
        update();
    });
    // Numbers that changed with every frame could not be read.
    refresh_.setSingleShot(true);
    refresh_.setInterval(200);
    connect(&refresh_, &QTimer::timeout, this, &RuleListView::showFrame);
    connect(&session, &Session::frameArrived, this, [this] {
        if (!refresh_.isActive()) refresh_.start();
    });
}

RuleList RuleListView::listed() const {
    RuleList rules = session_.settings().rules[type_];
    std::erase_if(rules, [this](const RuleChoice& choice) { return agent().rules[choice.rule].phase != phase_; });
    return rules;
}

void RuleListView::showFrame() {
    ranks_ = session_.frame()->layers[type_].ranks;
    const StepReport& report = session_.frame()->report;
    const bool known = !report.acted.empty() && report.acted[type_] > 0;
    for (std::size_t rule = 0; rule < shares_.size(); ++rule)
        shares_[rule] =
            known ? static_cast<double>(report.fired[type_][rule]) / static_cast<double>(report.acted[type_]) : 0;
    update();
}

QRect RuleListView::rowArea(int row) const { return {0, row * rowHeight, width(), rowHeight - 1}; }
QRect RuleListView::tickArea(int row) const { return {20, row * rowHeight + 3, 15, 15}; }
int RuleListView::rowAt(int y) const { return std::clamp(y / rowHeight, 0, static_cast<int>(shown_.size()) - 1); }

void RuleListView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    for (int row = 0; row < std::ssize(shown_); ++row) paintRow(painter, row);
}

void RuleListView::paintRow(QPainter& painter, int row) {
    const auto [rule, enabled] = choiceAt(row);
    const QRect area = rowArea(row);
    const bool held = row == current_ && (dragging_ || hasFocus());
    painter.fillRect(area, palette().color(held ? QPalette::Mid : QPalette::AlternateBase));
    icon("grip-vertical").paint(&painter, {2, area.top() + 3, 15, 15}, Qt::AlignCenter, QIcon::Disabled);

    QStyleOptionButton tick;
    tick.initFrom(this);
    tick.rect = tickArea(row);
    tick.state = (tick.state & QStyle::State_Enabled) | (enabled ? QStyle::State_On : QStyle::State_Off);
    style()->drawPrimitive(QStyle::PE_IndicatorCheckBox, &tick, &painter, this);

    const QRect track(area.width() * 58 / 100, area.center().y() - 2, area.width() * 42 / 100 - 48, 6);
    const int ranksWidth =
        agent().firstRank ? std::min(area.width() * 22 / 100, 12 * static_cast<int>(shares_.size())) : 0;
    const QRect name(42, area.top(), track.left() - 48 - ranksWidth, area.height());
    paintRanks(painter, rule, QRectF(name.right() + 1, area.center().y() - 4, ranksWidth, 11));
    painter.setPen(palette().color(enabled ? QPalette::Active : QPalette::Disabled, QPalette::Text));
    painter.drawText(name, Qt::AlignVCenter,
                     fontMetrics().elidedText(agent().rules[rule].name.c_str(), Qt::ElideMiddle, name.width()));
    const double percent = 100 * shares_[rule];
    const QString figure = percent > 0 && percent < 1 ? QString("<1%") : QString("%1%").arg(percent, 0, 'f', 0);
    painter.drawText(area.adjusted(0, 0, -8, 0), Qt::AlignVCenter | Qt::AlignRight, enabled ? figure : tr("off"));
    if (!enabled) return;
    painter.fillRect(track, palette().color(QPalette::Base));
    painter.fillRect(QRectF(track.topLeft(), QSizeF(track.width() * shares_[rule], track.height())),
                     readable(agent().look.colour, palette()));
}

// A square for each place, as strong as the share of the agents that have the rule there.
void RuleListView::paintRanks(QPainter& painter, std::size_t rule, const QRectF& area) const {
    if (rule >= ranks_.size()) return;
    const double pitch = area.width() / static_cast<double>(ranks_[rule].size());
    QColor ink = readable(agent().look.colour, palette());
    for (QRectF square(area.topLeft(), QSizeF(pitch > 3 ? pitch - 1 : pitch, area.height()));
         const double share : ranks_[rule]) {
        ink.setAlphaF(static_cast<float>(std::sqrt(std::min(share, 1.0))));
        painter.fillRect(square, palette().color(QPalette::Base));
        painter.fillRect(square, ink);
        square.translate(pitch, 0);
    }
}

bool RuleListView::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip) return QWidget::event(event);
    const auto& help = *static_cast<QHelpEvent*>(event);
    const std::size_t number = choiceAt(rowAt(help.y())).rule;
    const Rule& rule = agent().rules[number];
    QString tip =
        QString("%1 %2").arg(rule.name.c_str(), rule.header.empty() ? tr("always applies") : rule.header.c_str());
    for (std::size_t place = 0; number < ranks_.size() && place < ranks_[number].size(); ++place)
        if (const double percent = 100 * ranks_[number][place]; percent >= 0.5)
            tip += tr("\nrank %1 in %2%").arg(place).arg(percent, 0, 'f', 0);
    QToolTip::showText(help.globalPos(), plainTip(tip), this);
    return true;
}

void RuleListView::moveCurrentTo(int row) {
    for (; current_ != row; current_ += row > current_ ? 1 : -1)
        std::swap(choiceAt(current_), choiceAt(current_ + (row > current_ ? 1 : -1)));
    update();
}

void RuleListView::toggleCurrent() {
    choiceAt(current_).enabled = !choiceAt(current_).enabled;
    send();
}

void RuleListView::send() {
    RuleList rules = session_.settings().rules[type_];
    auto next = shown_.begin();
    for (RuleChoice& choice : rules)
        if (agent().rules[choice.rule].phase == phase_) choice = *next++;
    session_.change({SetRules{type_, rules}});
}

void RuleListView::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton) return;
    current_ = rowAt(event->pos().y());
    dragging_ = !tickArea(current_).adjusted(-3, -3, 3, 3).contains(event->pos());
    if (dragging_)
        setCursor(Qt::ClosedHandCursor);
    else
        toggleCurrent();
    update();
}

void RuleListView::mouseMoveEvent(QMouseEvent* event) {
    if (dragging_) moveCurrentTo(rowAt(event->pos().y()));
}

void RuleListView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    setCursor(Qt::OpenHandCursor);
    if (std::exchange(dragging_, false)) send();
    update();
}

void RuleListView::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (key == Qt::Key_Return || key == Qt::Key_Enter) {
        toggleCurrent();
    } else if (key == Qt::Key_Up || key == Qt::Key_Down) {
        const int row = rowAt((current_ + (key == Qt::Key_Up ? -1 : 1)) * rowHeight);
        if (event->modifiers().testFlag(Qt::AltModifier)) moveCurrentTo(row);
        current_ = row;
        send();
        update();
    } else {
        QWidget::keyPressEvent(event);
    }
}

}  // namespace warren
