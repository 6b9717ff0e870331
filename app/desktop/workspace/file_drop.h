// Takes a file that is dropped on the window: a model or a run is opened, and a table of agents is imported.
#pragma once

#include "desktop/workspace/workspace.h"

namespace warren {

// Install it as an event filter on whatever can be dropped on.
class FileDrop : public QObject {
public:
    FileDrop(Workspace& workspace, QObject* parent) : QObject(parent), workspace_(workspace) {}

    bool eventFilter(QObject* target, QEvent* event) override;

private:
    Workspace& workspace_;
};

}  // namespace warren
