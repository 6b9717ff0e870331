// The commands that publish a run. Each takes the run as it is when its dialog opens.
#pragma once

#include "desktop/exports/export_dialog.h"
#include "desktop/workspace/workspace.h"
#include "picture/picture.h"

namespace warren {

class ChartsPanel;

class Exports : public QObject {
public:
    Exports(Session& session, Workspace& workspace, const Scene& scene, QWidget* window);

    void view(QSize shown);
    void movie(QSize shown);
    void agents();
    void grid();
    void chart(ChartsPanel& charts);
    void copyView(QSize shown);
    void copyChart(ChartsPanel& charts);

private:
    ExportDialog& makeDialog(const QString& title, const QString& suffix, const QStringList& formats,
                             std::optional<QSize> size);
    bool hasChart(const ChartsPanel& charts);

    Session& session_;
    Workspace& workspace_;
    const Scene& scene_;
    QWidget* window_;
};

}  // namespace warren
