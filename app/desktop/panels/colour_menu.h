// Colours the agents of each type by a field, or by the rule that they fired, without a change to the code.
#pragma once

#include <QMenu>

#include "desktop/session.h"

namespace warren {

class ColourMenu : public QMenu {
public:
    ColourMenu(Session& session, QWidget* parent);

private:
    void fill();
    void addChoices(QMenu& menu, const AgentType& agent);

    Session& session_;
};

}  // namespace warren
