#include "desktop/experiments/experiment_form.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QRegularExpression>
#include <QScrollArea>
#include <QScrollBar>
#include <QSplitter>

#include "core/text.h"
#include "desktop/experiments/vary_list.h"
#include "desktop/theme.h"
#include "experiments/plans.h"

namespace warren {
namespace {

using Group = SpecKey::Group;

QString captionOfKey(const QString& key) {
    const QMap<QString, QString> special = {
        {"seed", "First seed"},           {"seeds", "Seeds at each point"},      {"stop", "Stop early when"},
        {"from", "Measure from step"},    {"latin", "Hypercube points"},         {"target", "Series"},
        {"summary", "Value that counts"}, {"population", "Trials a generation"}, {"repeats", "Runs a trial"},
        {"time", "Column of steps"},      {"k-best", "Elite parents"},           {"crossed", "Share crossed"}};
    return special.value(key, key.left(1).toUpper() + key.mid(1).replace('-', ' '));
}

QString captionOfChoice(const QString& word) {
    const QMap<QString, QString> special = {{"pso", "particle swarm"},
                                            {"ga", "genetic algorithm"},
                                            {"sobol", "Sobol: shares of variance"},
                                            {"morris", "Morris: a quick ranking"},
                                            {"random", "random search"},
                                            {"absolute", "mean absolute error"},
                                            {"dtw", "dynamic time warping"},
                                            {"min", "least"},
                                            {"max", "greatest"},
                                            {"sd", "standard deviation"}};
    return special.value(word, word);
}

bool hasControl(const SpecKey& key) {
    const std::array<std::string_view, 6> apart = {"vary", "show", "across", "up", "maximise", "minimise"};
    return key.group != Group::Start && key.group != Group::Method && std::ranges::count(apart, key.name) == 0;
}

}  // namespace

ExperimentForm::ExperimentForm(ExperimentKind kind)
    : kind_(kind),
      prefix_(QString(nameOf(kind)) + '.'),
      varied_(new VaryList(kind)),
      types_(new QWidget),
      opened_{kind} {
    auto* sheet = new QWidget;
    form_ = new QFormLayout(sheet);
    form_->setContentsMargins(0, 4, 6, 0);
    form_->setVerticalSpacing(4);
    if (kind == ExperimentKind::Calibrate) addObjective();
    const auto addGroups = [&](std::initializer_list<Group> groups) {
        for (const Group group : groups)
            for (const SpecKey& key : specKeys())
                if (key.group == group && key.serves(kind) && hasControl(key)) addKey(key);
    };
    addGroups({Group::Objective, Group::Sensitivity, Group::Runs, Group::Sweep});
    (new QVBoxLayout(types_))->setContentsMargins(0, 2, 0, 0);
    types_->setToolTip(
        tr("Every run starts with these agents as they now are in the viewport, such as those you have painted"));
    form_->addRow(tr("Start as in the view"), types_);
    addGroups({Group::Search, Group::Breeding});

    auto* scroller = new QScrollArea;
    scroller->setWidget(sheet);
    scroller->setWidgetResizable(true);
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    auto* parts = new QSplitter(Qt::Vertical);
    parts->addWidget(varied_);
    parts->addWidget(scroller);
    parts->setChildrenCollapsible(false);
    parts->setSizes(kind == ExperimentKind::Calibrate ? QList{190, 380} : QList{290, 280});
    (new QVBoxLayout(this))->addWidget(parts);
    layout()->setContentsMargins(0, 0, 0, 0);
    showRows();
}

void ExperimentForm::addRow(const QString& caption, QWidget* control) {
    control->setAccessibleName(caption);
    control->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    form_->addRow(caption, control);
}

QWidget* ExperimentForm::addFileRow(const QString& caption, const QString& name, const QString& tip, bool writes) {
    auto* path = new QLineEdit;
    path->setObjectName(prefix_ + name);
    path->setToolTip(tip);
    path->setPlaceholderText(writes ? tr("none") : tr("a CSV file"));
    connect(path->addAction(icon("folder2-open"), QLineEdit::TrailingPosition), &QAction::triggered, this, [=, this] {
        const QString filter = tr("Tables (*.csv *.tsv *.txt);;All files (*)");
        const QString chosen = writes ? QFileDialog::getSaveFileName(this, caption, path->text(), filter, nullptr,
                                                                     QFileDialog::DontConfirmOverwrite)
                                      : QFileDialog::getOpenFileName(this, caption, path->text(), filter);
        if (!chosen.isEmpty()) path->setText(chosen);
    });
    addRow(caption, path);
    return path;
}

void ExperimentForm::addObjective() {
    goal_ = new QComboBox;
    goal_->setObjectName(prefix_ + "goal");
    goal_->addItems({tr("Maximise"), tr("Minimise"), tr("Follow a series")});
    expression_ = new QComboBox;
    expression_->setObjectName(prefix_ + "expression");
    expression_->setEditable(true);
    expression_->setInsertPolicy(QComboBox::NoInsert);
    expression_->setCompleter(nullptr);
    expression_->setToolTip(specKey("maximise", kind_).help.c_str());
    addRow(tr("Objective"), goal_);
    addRow(tr("Expression"), expression_);
    connect(goal_, &QComboBox::currentIndexChanged, this, &ExperimentForm::showRows);
}

void ExperimentForm::addKey(const SpecKey& key) {
    const QString name = key.name.c_str(), form = key.form.c_str();
    QWidget*& control = controls_[key.name];
    if (key.name == "target") {
        control = addFileRow(captionOfKey(name), name, key.help.c_str(), false);
        return;
    }
    if (form.contains('|')) {
        auto* choices = new QComboBox;
        for (const QString& word : form.split('|')) choices->addItem(captionOfChoice(word), word);
        connect(choices, &QComboBox::currentIndexChanged, this, &ExperimentForm::showRows);
        control = choices;
    } else {
        const QMap<QString, QString> hints = {{"stop", tr("extinction, or a condition")},
                                              {"latin", tr("none: every combination")},
                                              {"compare", tr("by name")},
                                              {"time", tr("step, tick or time")}};
        auto* line = new QLineEdit;
        line->setPlaceholderText(hints.value(name, key.usual.empty() ? tr("none") : key.usual.c_str()));
        control = line;
    }
    control->setObjectName(prefix_ + name);
    control->setToolTip(key.help.c_str());
    addRow(captionOfKey(name), control);
}

QString ExperimentForm::text(const std::string& key) const {
    if (const auto* choices = qobject_cast<QComboBox*>(controls_.at(key))) return choices->currentData().toString();
    return static_cast<QLineEdit*>(controls_.at(key))->text().trimmed();
}

void ExperimentForm::setText(const std::string& key, const QString& text) {
    if (auto* choices = qobject_cast<QComboBox*>(controls_.at(key)))
        choices->setCurrentIndex(std::max(0, choices->findData(text)));
    if (auto* line = qobject_cast<QLineEdit*>(controls_.at(key))) {
        line->setText(text);
        line->home(false);
    }
}

bool ExperimentForm::applies(const SpecKey& key) const {
    if (key.group == Group::Breeding) return text("method") == "ga" && (hasTables_ || !key.name.starts_with("rule-"));
    if (key.group != Group::Objective) return true;
    const bool follows = goal_->currentIndex() == 2;
    return key.name == "summary" ? !follows : follows && (key.name != "tolerance" || text("distance") == "dtw");
}

void ExperimentForm::showRows() {
    for (const auto& [key, control] : controls_) form_->setRowVisible(control, applies(specKey(key, kind_)));
    if (goal_ != nullptr) form_->setRowVisible(expression_, goal_->currentIndex() != 2);
}

void ExperimentForm::listTypes(const Model& model, const std::vector<std::string>& kept) {
    hasTables_ = !model.tables.empty();
    showRows();
    qDeleteAll(types_->findChildren<QCheckBox*>());
    for (const AgentType& agent : model.agents) {
        auto* box = new QCheckBox(agent.name.c_str());
        box->setObjectName(prefix_ + "keep." + agent.name.c_str());
        box->setChecked(std::ranges::count(kept, agent.name) > 0);
        types_->layout()->addWidget(box);
    }
    if (expression_ == nullptr) return;
    const QString typed = expression_->currentText();
    expression_->clear();
    for (const Plot& plot : model.plots) expression_->addItem(plot.name.c_str());
    expression_->setEditText(typed);
}

std::vector<std::string> ExperimentForm::keptTypes() const {
    std::vector<std::string> names;
    for (const QCheckBox* box : types_->findChildren<QCheckBox*>())
        if (box->isChecked()) names.push_back(box->objectName().section('.', -1).toStdString());
    return names;
}

void ExperimentForm::setModel(const Model& model) {
    if (const std::string file = std::filesystem::path(model.file).filename(); file != file_)
        return setSpec(model, earlier_.contains(file) ? ExperimentSpec(earlier_.at(file)) : ExperimentSpec{kind_});
    varied_->fill(model, varied_->entries(), false);
    listTypes(model, keptTypes());
}

void ExperimentForm::offerAround(const Model& model, std::span<const double> values) {
    varied_->offerAround(model, values);
}

void ExperimentForm::setSpec(const Model& model, const ExperimentSpec& spec) {
    if (!file_.empty()) earlier_.insert_or_assign(file_, this->spec());
    file_ = std::filesystem::path(model.file).filename();
    opened_ = spec;
    varied_->fill(model, spec.values("vary"), true);
    std::vector<std::string> loaded;
    for (const std::string& entry : spec.values("load")) loaded.push_back(nameAndValues(entry).first);
    listTypes(model, loaded);
    for (const auto& [key, control] : controls_) setText(key, spec.has(key) ? spec.value(key).c_str() : "");
    if (goal_ == nullptr) return;
    const auto* const goal = std::ranges::find_if(objectiveKeys, [&](const char* key) { return spec.has(key); });
    goal_->setCurrentIndex(static_cast<int>(goal - objectiveKeys.begin()) % 3);
    expression_->setEditText(goal < objectiveKeys.begin() + 2 ? spec.value(*goal).c_str() : expression_->itemText(0));
}

ExperimentSpec ExperimentForm::spec() const {
    ExperimentSpec spec{kind_, "", opened_.title};
    for (const std::string& entry : varied_->entries()) spec.add("vary", entry);
    if (goal_ != nullptr && goal_->currentIndex() < 2)
        spec.add(objectiveKeys[static_cast<std::size_t>(goal_->currentIndex())],
                 expression_->currentText().toStdString());
    for (const SpecKey& key : specKeys())
        if (key.serves(kind_) && controls_.contains(key.name) && applies(key) && !text(key.name).isEmpty())
            spec.add(key.name, text(key.name).toStdString());
    if (opened_.has("max-agents")) spec.add("max-agents", opened_.value("max-agents"));
    return spec;
}

QString ExperimentForm::reworded(QString message) {
    static const QRegularExpression flag("--([a-z][a-z-]*)");
    message.remove(" (on the command line, with --fresh)");
    message.replace("'--time rows'", tr("“rows” there"));
    if (message.contains("needs one objective")) return tr("Choose the CSV file whose series the runs should follow.");
    if (message.contains("needs something to vary")) return tr("Tick at least one parameter to vary.");
    for (QRegularExpressionMatch found; (found = flag.match(message)).hasMatch();)
        message.replace(found.capturedStart(), found.capturedLength(), "“" + captionOfKey(found.captured(1)) + "”");
    return message;
}

}  // namespace warren
