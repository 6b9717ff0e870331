// The window for sweeps, calibrations and sensitivity analyses of the open model, and for their files.
#pragma once

#include <QDialog>

#include "experiments/experiment_spec.h"

class QTabWidget;

namespace warren {

class ExperimentPage;
class Session;
class Workspace;

class ExperimentWindow : public QDialog {
    Q_OBJECT

public:
    // The session has a model.
    ExperimentWindow(Session& session, Workspace& workspace, QWidget* parent);

    void showPage(ExperimentKind kind);

    // `read` gives the spec, or throws.
    void openSpec(const std::function<ExperimentSpec()>& read);
    void browse();
    bool mayQuit();

    // Closing it stops what is running. The results stay.
    void reject() override;

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    ExperimentPage& page(int number) const;
    void saveAs();

    QTabWidget* pages_;
    Workspace& workspace_;
};

}  // namespace warren
