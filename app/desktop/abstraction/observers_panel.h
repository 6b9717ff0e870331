// What the observers of an approximate run have learned, as a tree, and how they are set.
#pragma once

#include <QWidget>

#include "desktop/session.h"

class QFormLayout;
class QLabel;
class QTreeWidget;
class QTreeWidgetItem;

namespace warren {

class ObserversPanel : public QWidget {
public:
    explicit ObserversPanel(Session& session);

protected:
    void showEvent(QShowEvent* event) override;

private:
    enum class For : std::uint8_t { All, Somo, Others };

    template <class Number>
    void addOption(const QString& caption, const char* name, Number AbstractionOptions::* option,
                   std::array<double, 3> leastStepAndMost, For methods, const QString& tip);
    void takeFrame();
    void fill(QTreeWidgetItem& parent, const std::vector<Approximation::Node>& nodes);

    Session& session_;
    QLabel *status_, *detail_;
    QTreeWidget* tree_;
    QFormLayout* form_;
};

}  // namespace warren
