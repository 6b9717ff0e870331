// The bundled models by category, each with its thumbnail and description, under a box that searches them.
#pragma once

#include <QListWidget>

#include "desktop/workspace/workspace.h"

namespace warren {

class Gallery : public QListWidget {
public:
    explicit Gallery(Workspace& workspace);

    // The gallery with its search box.
    QWidget* withSearch();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void openCurrent();
    void showOpenOne();
    int filter(const QString& words);

    Workspace& workspace_;
};

}  // namespace warren
