// The inspected agent: the rule that it chose, its fields to edit, and what it sees.
#pragma once

#include "desktop/panels/scrolling_panel.h"
#include "desktop/session.h"

class QCheckBox;
class QGridLayout;

namespace warren {

class Viewport;

class InspectorPanel : public ScrollingPanel {
public:
    InspectorPanel(Session& session, Viewport& viewport);

private:
    void takeFrame();
    void showNobody();
    void rebuild();
    void addHeader(QGridLayout& grid);
    void addField(QGridLayout& grid, std::size_t number);
    void addSee(QGridLayout& grid, std::size_t number);
    QWidget* makeEditor(std::size_t field);
    QLabel* makeValue(const std::function<const Inspection::Reading&()>& reading);
    bool edit(std::size_t field, const QString& text);

    Session& session_;
    Viewport& viewport_;
    std::shared_ptr<const Inspection> shown_;
    std::vector<std::function<void()>> refreshers_;  // each brings one widget up to date
};

}  // namespace warren
