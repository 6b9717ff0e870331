// One agent type's rules for one phase, highest priority first: drag a row to move it, and tick it to turn it on. A bar
// in each row shows the share of agents that followed the rule in the last step.
#pragma once

#include <QWidget>

#include "desktop/session.h"

namespace warren {

class RuleListView : public QWidget {
public:
    static constexpr int rowHeight = 22;

    RuleListView(Session& session, std::size_t type, std::size_t phase);

    QRect rowArea(int row) const;
    QRect tickArea(int row) const;
    double share(std::size_t rule) const { return shares_[rule]; }

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    const AgentType& agent() const { return session_.model()->agents[type_]; }
    int rowAt(int y) const;
    RuleList listed() const;
    RuleChoice& choiceAt(int row) { return shown_[static_cast<std::size_t>(row)]; }
    void paintRow(QPainter& painter, int row);
    void paintRanks(QPainter& painter, std::size_t rule, const QRectF& area) const;
    void moveCurrentTo(int row);
    void toggleCurrent();
    void send();
    void showFrame();

    Session& session_;
    std::size_t type_, phase_;
    RuleList shown_;  // ahead of the session during a drag
    std::vector<double> shares_;
    std::vector<std::vector<double>> ranks_;  // where rules evolve
    QTimer refresh_;
    int current_ = 0;
    bool dragging_ = false;
};

}  // namespace warren
