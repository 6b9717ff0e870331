// The keys of a spec as controls. How each run starts is not among them: that is as the open run has it.
#pragma once

#include <QWidget>
#include <map>

#include "experiments/experiment_spec.h"
#include "language/ir/model.h"

class QCheckBox;
class QComboBox;
class QFormLayout;

namespace warren {

class VaryList;

class ExperimentForm : public QWidget {
public:
    explicit ExperimentForm(ExperimentKind kind);

    // Each model keeps what was typed for it, in any version.
    void setModel(const Model& model);
    void offerAround(const Model& model, std::span<const double> values);
    void setSpec(const Model& model, const ExperimentSpec& spec);
    ExperimentSpec spec() const;

    // The types whose agents every run takes from the viewport.
    std::vector<std::string> keptTypes() const;

    // A control of the page's own, under the others.
    void addRow(const QString& caption, QWidget* control);
    QWidget* addFileRow(const QString& caption, const QString& name, const QString& tip, bool writes);

    // A message about flags, with their captions in their place.
    static QString reworded(QString message);

private:
    void addKey(const SpecKey& key);
    void addObjective();
    void listTypes(const Model& model, const std::vector<std::string>& kept);
    bool applies(const SpecKey& key) const;
    void showRows();
    QString text(const std::string& key) const;
    void setText(const std::string& key, const QString& text);

    ExperimentKind kind_;
    QString prefix_;  // of the controls' names
    VaryList* varied_;
    QFormLayout* form_;
    QComboBox *goal_ = nullptr, *expression_ = nullptr;
    QWidget* types_;
    std::map<std::string, QWidget*> controls_;       // by key
    ExperimentSpec opened_;                          // for the keys that have no control
    std::map<std::string, ExperimentSpec> earlier_;  // what was typed for other models, by their files
    bool hasTables_ = false;
    std::string file_;  // of the model
};

}  // namespace warren
