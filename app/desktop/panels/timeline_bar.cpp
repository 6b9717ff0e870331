#include "desktop/panels/timeline_bar.h"

#include <QAction>
#include <QHBoxLayout>
#include <QLabel>
#include <QProxyStyle>
#include <QSlider>
#include <QSpinBox>

namespace warren {
namespace {

// A click on the groove goes there, rather than a page towards it.
class JumpingStyle : public QProxyStyle {
public:
    JumpingStyle() : QProxyStyle("Fusion") {}

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* more) const override {
        return hint == SH_Slider_AbsoluteSetButtons ? int{Qt::LeftButton}
                                                    : QProxyStyle::styleHint(hint, option, widget, more);
    }
};

}  // namespace

TimelineBar::TimelineBar(Session& session)
    : first(new QAction(tr("Re&wind to step 0"), this)),
      back(new QAction(tr("Step &back"), this)),
      last(new QAction(tr("Go to the &last step"), this)),
      session_(session),
      slider_(new QSlider(Qt::Horizontal)),
      box_(new QSpinBox),
      end_(new QLabel) {
    first->setShortcut(Qt::ALT | Qt::Key_Home);
    back->setShortcut(Qt::Key_Comma);
    last->setShortcut(Qt::ALT | Qt::Key_End);
    connect(first, &QAction::triggered, this, [this] { session_.seek(0); });
    connect(back, &QAction::triggered, this, [this] { session_.seek(session_.step() - 1); });
    connect(last, &QAction::triggered, this, [this] { session_.seek(session_.lastStep()); });

    auto* style = new JumpingStyle;
    style->setParent(this);
    slider_->setStyle(style);
    slider_->setObjectName("timeline");
    slider_->setAccessibleName(tr("Timeline"));
    slider_->setToolTip(
        tr("Drag to rewind. Playing from the past repeats the run; an edit there starts another future."));
    box_->setObjectName("timelineStep");
    box_->setAccessibleName(tr("Step"));
    box_->setToolTip(tr("Type a step to go to"));
    box_->setKeyboardTracking(false);
    box_->setButtonSymbols(QAbstractSpinBox::NoButtons);
    box_->setAlignment(Qt::AlignRight);
    box_->setFixedWidth(62);
    end_->setForegroundRole(QPalette::PlaceholderText);
    end_->setMinimumWidth(54);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 0, 4, 0);
    for (QWidget* part : std::initializer_list<QWidget*>{slider_, box_, end_}) row->addWidget(part);

    connect(slider_, &QSlider::sliderPressed, this, [this] { session_.setPlaying(false); });
    connect(slider_, &QSlider::sliderReleased, this, [this] { session_.seek(slider_->value()); });
    connect(slider_, &QSlider::valueChanged, &session, &Session::seek);
    connect(box_, &QSpinBox::valueChanged, &session, &Session::seek);
    connect(box_, &QSpinBox::editingFinished, box_, &QWidget::clearFocus);
    refresh_.setSingleShot(true);
    connect(&refresh_, &QTimer::timeout, this, &TimelineBar::refresh);
    for (const auto signal : {&Session::frameArrived, &Session::historyGrew, &Session::statusChanged})
        connect(&session, signal, this, [this] {
            if (!session_.isPlaying())
                refresh();
            else if (!refresh_.isActive())
                refresh_.start(100);
        });
    refresh();
}

void TimelineBar::refresh() {
    const QSignalBlocker slider(slider_), box(box_);
    const int end = session_.lastStep();
    setEnabled(session_.isEditable());
    if (!slider_->isSliderDown()) {
        slider_->setRange(0, end);
        slider_->setPageStep(std::max(1, end / 20));
        slider_->setValue(session_.step());
    }
    if (!box_->hasFocus()) {
        box_->setRange(0, end);
        box_->setValue(session_.step());
    }
    end_->setText(tr("of %1").arg(end));
}

}  // namespace warren
