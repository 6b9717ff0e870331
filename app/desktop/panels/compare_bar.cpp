#include "desktop/panels/compare_bar.h"

#include <QAction>
#include <QCheckBox>
#include <QGridLayout>
#include <QLabel>
#include <QRadioButton>
#include <QToolButton>

#include "desktop/theme.h"
#include "run/edit_text.h"

namespace warren {
namespace {

QLabel* makeElidedLabel(const QString& name) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return label;
}

void showElided(QLabel& label, const QString& text) {
    label.setText(label.fontMetrics().elidedText(text, Qt::ElideRight, label.width()));
    label.setToolTip(plainTip(text));
    label.setAccessibleName(text);
}

QToolButton* makeFlatButton(const QString& name, const QString& text, const QString& tip) {
    auto* button = new QToolButton;
    button->setObjectName(name);
    button->setText(text);
    button->setToolTip(tip);
    return button;
}

}  // namespace

CompareBar::CompareBar(Session& session, Workspace& workspace, QAction* markDifferences, QAction* exportView)
    : session_(session), workspace_(workspace), verdict_(makeElidedLabel("verdict")) {
    auto* marks = new QCheckBox(tr("Mark differences"));
    marks->setObjectName("marksBox");
    marks->setToolTip(markDifferences->statusTip());
    connect(marks, &QCheckBox::toggled, markDifferences, &QAction::setChecked);
    connect(markDifferences, &QAction::toggled, marks, &QCheckBox::setChecked);
    QToolButton* const both = makeFlatButton("exportTwins", tr("Export both…"), tr("Export the twins as one figure"));
    connect(both, &QToolButton::clicked, exportView, &QAction::trigger);
    auto* top = new QHBoxLayout;
    top->addWidget(verdict_, 1);
    top->addWidget(marks);
    top->addWidget(both);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(8, 3, 6, 3);
    grid->setHorizontalSpacing(14);
    grid->setVerticalSpacing(2);
    grid->addLayout(top, 0, 0, 1, 2);
    for (const int side : {0, 1}) {
        grid->addLayout(makeSide(static_cast<std::size_t>(side)), 1, side);
        grid->setColumnStretch(side, 1);
    }
    hide();

    refresh_.setSingleShot(true);
    connect(&refresh_, &QTimer::timeout, this, &CompareBar::refresh);
    connect(&session, &Session::frameArrived, this, [this] {
        if (!session_.isPlaying())
            refresh();
        else if (session_.hasTwin() && !refresh_.isActive())
            refresh_.start(400);
    });
    connect(&session, &Session::statusChanged, this, &CompareBar::refresh);
    connect(&session, &Session::twinsChanged, this, [this] { setVisible(session_.hasTwin()); });
}

QLayout* CompareBar::makeSide(std::size_t side) {
    const QString letter = side == 0 ? "A" : "B";
    edited_[side] = new QRadioButton(tr("Edit %1").arg(letter));
    edited_[side]->setObjectName("edit" + letter);
    edited_[side]->setToolTip(tr("Parameters, rules, the brush, the code and the back end change only this twin"));
    apart_[side] = makeElidedLabel("apart" + letter);
    apart_[side]->setForegroundRole(QPalette::PlaceholderText);
    QToolButton* const save = makeFlatButton("save" + letter, tr("Save…"), tr("Save twin %1 as a run").arg(letter));
    QToolButton* const keep = makeFlatButton("keep" + letter, tr("Keep"), tr("Go on with twin %1 alone").arg(letter));
    connect(edited_[side], &QRadioButton::clicked, this, [this, side] { session_.editSide(side); });
    connect(save, &QToolButton::clicked, this, [this, side] { workspace_.saveRun(true, side != session_.side()); });
    connect(keep, &QToolButton::clicked, this, [this, side] { workspace_.keepSide(side); });
    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    for (QWidget* part : std::initializer_list<QWidget*>{edited_[side], apart_[side], save, keep})
        row->addWidget(part, part == apart_[side] ? 1 : 0);
    return row;
}

// Speeds are given only where the twins are computed in different ways.
QString CompareBar::verdict() const {
    if (!session_.divergence()) return {};
    const Divergence& found = *session_.divergence();
    const RunHistory &a = session_.onSide(0), &b = session_.onSide(1);
    const std::optional<double> first = a.speedLog.milliseconds(), second = b.speedLog.milliseconds();
    const bool races = choicesOfMethod(a.frame->settings) != choicesOfMethod(b.frame->settings) && first && second;
    QString text = found.isIdentical() && races ? tr("The hashes agree") : QString::fromStdString(describe(found));
    text[0] = text[0].toUpper();
    if (!races) return text;
    return tr("%1. B is %2 A: %3 ms a step against %4.")
        .arg(text, SpeedLog::comparison(*second / *first))
        .arg(*second, 0, 'f', *second < 10 ? 2 : 0)
        .arg(*first, 0, 'f', *first < 10 ? 2 : 0);
}

void CompareBar::refresh() {
    if (!session_.hasTwin()) return;
    if (session_.isEditable()) edited_[session_.side()]->setChecked(true);
    for (std::size_t side = 0; side < 2; ++side) {
        const std::string apart = session_.onSide(side).apartFrom(session_.onSide(1 - side));
        showElided(*apart_[side], !apart.empty()            ? QString::fromStdString(apart)
                                  : side == session_.side() ? tr("now change something")
                                                            : tr("unchanged"));
    }
    showElided(*verdict_, verdict());
}

void CompareBar::resizeEvent(QResizeEvent* /*event*/) { refresh_.start(0); }

}  // namespace warren
