// The slider that scrubs through the steps that the run has reached.
#pragma once

#include <QWidget>

#include "desktop/session.h"

class QLabel;
class QSlider;
class QSpinBox;

namespace warren {

class TimelineBar : public QWidget {
public:
    explicit TimelineBar(Session& session);

    QAction *first, *back, *last;

private:
    void refresh();

    Session& session_;
    QSlider* slider_;
    QSpinBox* box_;
    QLabel* end_;
    QTimer refresh_;
};

}  // namespace warren
