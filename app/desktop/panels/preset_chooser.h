// Chooses the model's preset.
#pragma once

#include <QWidget>

#include "desktop/session.h"

class QComboBox;

namespace warren {

class PresetChooser : public QWidget {
public:
    explicit PresetChooser(Session& session);

private:
    void showPresets();
    void showChoice();

    Session& session_;
    QComboBox* box_;
    std::vector<Preset> presets_;
};

}  // namespace warren
