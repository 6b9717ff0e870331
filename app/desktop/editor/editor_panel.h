// The Code tab: the editor, the list of mistakes, and Apply.
#pragma once

#include <QWidget>

#include "desktop/workspace/workspace.h"

class QLabel;
class QListWidget;

namespace warren {

class CodeEdit;
class FindBar;
class MessageBar;

class EditorPanel : public QWidget {
public:
    EditorPanel(Session& session, Workspace& workspace);

    CodeEdit& editor() const { return *editor_; }

    QAction *apply, *applyAndRestart, *find;

protected:
    bool event(QEvent* event) override;

private:
    QWidget* makeFooter();
    void applyCode(bool restarts);
    void askAboutFile();
    void showProblems();
    void showStatus();

    Session& session_;
    Workspace& workspace_;
    CodeEdit* editor_;
    FindBar* findBar_;
    MessageBar* question_;
    QListWidget* problems_;
    QLabel* status_;
};

}  // namespace warren
