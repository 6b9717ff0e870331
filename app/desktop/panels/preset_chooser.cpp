#include "desktop/panels/preset_chooser.h"

#include <QComboBox>
#include <QFormLayout>

#include "desktop/theme.h"

namespace warren {

PresetChooser::PresetChooser(Session& session) : session_(session), box_(new QComboBox) {
    box_->setObjectName("preset");
    box_->setAccessibleName(tr("Preset"));
    box_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box_->setMaxVisibleItems(20);
    box_->setEnabled(false);
    auto* form = new QFormLayout(this);
    form->setContentsMargins(10, 6, 10, 6);
    form->addRow(tr("Preset"), box_);
    connect(box_, &QComboBox::activated, this,
            [this](int row) { session_.choosePreset(Preset(presets_[static_cast<std::size_t>(row)])); });
    connect(&session, &Session::modelChanged, this, &PresetChooser::showPresets);
    connect(&session, &Session::settingsChanged, this, &PresetChooser::showChoice);
}

void PresetChooser::showPresets() {
    presets_ = session_.model()->presets;
    const std::vector<double> defaults = defaultParameters(*session_.model());
    if (std::ranges::count(presets_, defaults, &Preset::values) == 0)
        presets_.insert(presets_.begin(), {"defaults", "The values in the model's file", defaults});
    box_->clear();
    for (const Preset& preset : presets_) {
        box_->addItem(preset.name.c_str());
        box_->setItemData(box_->count() - 1, plainTip(preset.description.c_str()), Qt::ToolTipRole);
    }
    box_->setEnabled(true);
    box_->setPlaceholderText(tr("custom"));
}

void PresetChooser::showChoice() {
    const auto found = std::ranges::find(presets_, session_.settings().parameters, &Preset::values);
    box_->setCurrentIndex(found == presets_.end() ? -1 : static_cast<int>(found - presets_.begin()));
    box_->setToolTip(box_->currentData(Qt::ToolTipRole).toString());
}

}  // namespace warren
