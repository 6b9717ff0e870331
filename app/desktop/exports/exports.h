// The commands that publish a run. Each takes the run as it is when its dialog opens.
#pragma once

#include "desktop/exports/export_dialog.h"
#include "desktop/workspace/workspace.h"

namespace warren {

class ChartsPanel;
class Viewport;

class Exports : public QObject {
public:
    Exports(Session& session, Workspace& workspace, const Viewport& viewport, QWidget* window);

    void view();
    void movie();
    void agents();
    void grid();
    void chart(ChartsPanel& charts);
    void copyView();
    void copyChart(ChartsPanel& charts);

private:
    ExportDialog& makeDialog(const QString& title, const QString& suffix, const QStringList& formats,
                             std::optional<QSize> size);
    bool hasChart(const ChartsPanel& charts);

    Session& session_;
    Workspace& workspace_;
    const Viewport& viewport_;
    QWidget* window_;
};

}  // namespace warren
