// The strip under the viewport: the pointer's tools beside the timeline, and above them the brush's options.
#pragma once

#include <QWidget>

#include "desktop/viewport/viewport.h"

class QActionGroup;
class QBoxLayout;
class QComboBox;
class QLineEdit;

namespace warren {

class ToolStrip : public QWidget {
public:
    ToolStrip(Session& session, Viewport& viewport, QWidget* timeline);

    // At the right end.
    void addButton(QAction* action, bool showsText);

    QActionGroup* const tools;

private:
    QWidget* makeOptions();
    void choose(Tool tool);
    void listTypes();
    void offerValues();

    Session& session_;
    Viewport& viewport_;
    QBoxLayout* row_;
    QWidget *options_ = nullptr, *flow_ = nullptr, *choiceBox_ = nullptr, *numberBox_ = nullptr;
    QComboBox *type_ = nullptr, *choice_ = nullptr;
    QLineEdit* number_ = nullptr;
    std::map<Tool, QString> typeFor_;  // as last chosen
};

}  // namespace warren
