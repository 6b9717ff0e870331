// Stands over twins: what sets each apart, how fast each steps, how far they differ, and the ways to keep them.
#pragma once

#include <QFrame>

#include "desktop/workspace/workspace.h"

class QLabel;
class QRadioButton;

namespace warren {

class CompareBar : public QFrame {
public:
    CompareBar(Session& session, Workspace& workspace, QAction* markDifferences, QAction* exportView);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QLayout* makeSide(std::size_t side);
    QString verdict() const;
    void refresh();

    Session& session_;
    Workspace& workspace_;
    std::array<QRadioButton*, 2> edited_{};
    std::array<QLabel*, 2> apart_{};
    QLabel* verdict_;
    QTimer refresh_;
};

}  // namespace warren
