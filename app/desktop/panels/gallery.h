// The bundled models, each with its thumbnail and description.
#pragma once

#include <QListWidget>

#include "desktop/workspace/workspace.h"

namespace warren {

class Gallery : public QListWidget {
public:
    explicit Gallery(Workspace& workspace);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void openCurrent();
    void showOpenOne();

    Workspace& workspace_;
};

}  // namespace warren
