// Switches abstraction on and off, from a menu or from a box.
#pragma once

#include "desktop/session.h"

class QComboBox;
class QMenu;

namespace warren {

// Both follow the session.
QComboBox* makeMethodBox(Session& session);
void addMethodActions(QMenu& menu, Session& session);

}  // namespace warren
