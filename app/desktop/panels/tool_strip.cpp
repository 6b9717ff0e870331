#include "desktop/panels/tool_strip.h"

#include <QActionGroup>
#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QSpinBox>
#include <QToolButton>
#include <cmath>

#include "core/text.h"
#include "desktop/theme.h"

namespace warren {
namespace {

QWidget* captioned(const QString& caption, const char* name, QWidget* control, const QString& tip) {
    auto* both = new QWidget;
    both->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Preferred);
    auto* label = new QLabel(caption);
    label->setForegroundRole(QPalette::PlaceholderText);
    control->setObjectName(name);
    control->setAccessibleName(caption);
    both->setToolTip(tip);
    auto* row = new QHBoxLayout(both);
    row->setContentsMargins(0, 0, 8, 0);
    row->addWidget(label);
    row->addWidget(control);
    return both;
}

}  // namespace

ToolStrip::ToolStrip(Session& session, Viewport& viewport, QWidget* timeline)
    : tools(new QActionGroup(this)), session_(session), viewport_(viewport), row_(new QHBoxLayout) {
    row_->setSpacing(2);
    const auto addTool = [&](Tool tool, const char* picture, const QString& text, Qt::Key key) {
        QAction* action = tools->addAction(icon(picture), text);
        action->setCheckable(true);
        action->setChecked(tool == Tool::Inspect);
        action->setShortcut(key);
        action->setToolTip(QString("%1 (%2)").arg(action->iconText(), QKeySequence(key).toString()));
        connect(action, &QAction::triggered, this, [this, tool] { choose(tool); });
        auto* button = new QToolButton;
        button->setObjectName(picture);
        button->setDefaultAction(action);
        button->setAutoRaise(true);
        row_->addWidget(button);
    };
    addTool(Tool::Inspect, "cursor", tr("&Inspect and pan"), Qt::Key_I);
    addTool(Tool::Paint, "brush", tr("&Paint agents or cells"), Qt::Key_B);
    addTool(Tool::Erase, "eraser", tr("&Erase agents or cells"), Qt::Key_E);
    row_->addWidget(timeline, 1);

    auto* rows = new QVBoxLayout(this);
    rows->setContentsMargins(4, 3, 0, 0);
    rows->setSpacing(3);
    rows->addWidget(options_ = makeOptions());
    rows->addLayout(row_);
    options_->hide();
    connect(&session, &Session::modelChanged, this, &ToolStrip::listTypes);

    connect(&session, &Session::opened, tools->actions().first(), &QAction::trigger);
}

void ToolStrip::addButton(QAction* action, bool showsText) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setAutoRaise(true);
    button->setPopupMode(QToolButton::InstantPopup);
    if (showsText) button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    row_->addWidget(button);
}

QWidget* ToolStrip::makeOptions() {
    Brush& brush = viewport_.brush();
    type_ = new QComboBox;
    type_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    type_->setMinimumContentsLength(9);
    connect(type_, &QComboBox::textActivated, this, [this](const QString& name) {
        typeFor_[viewport_.brush().tool] = name;
        listTypes();
    });
    auto* radius = new QSpinBox;
    radius->setRange(1, 400);
    radius->setValue(static_cast<int>(brush.radius));
    radius->setSuffix(tr(" px"));
    connect(radius, &QSpinBox::valueChanged, this, [&brush](int pixels) { brush.radius = pixels; });
    auto* flow = new QSpinBox;
    flow->setRange(1, 10'000);
    flow->setValue(brush.flow);
    connect(flow, &QSpinBox::valueChanged, this, [&brush](int agents) { brush.flow = agents; });

    choice_ = new QComboBox;
    connect(choice_, &QComboBox::activated, this, [&brush](int choice) { brush.value = choice; });
    number_ = new QLineEdit("1");
    number_->setFixedWidth(64);
    connect(number_, &QLineEdit::textChanged, this, &ToolStrip::offerValues);
    auto* options = new QWidget;
    auto* row = new QHBoxLayout(options);
    row->setContentsMargins(4, 0, 0, 0);
    row->addWidget(
        captioned(tr("What"), "brushType", type_, tr("A type, whose new agents get its default fields, or a grid")));
    row->addWidget(choiceBox_ = captioned(tr("Value"), "brushChoice", choice_, tr("What the painted cells become")));
    row->addWidget(numberBox_ = captioned(tr("Value"), "brushValue", number_, tr("What the painted cells become")));
    row->addWidget(captioned(tr("Radius"), "brushRadius", radius, tr("The brush's radius on the screen")));
    row->addWidget(flow_ = captioned(tr("Agents"), "brushFlow", flow,
                                     tr("How many each dab scatters. One lands exactly under the pointer.")));
    row->addStretch();
    return options;
}

void ToolStrip::choose(Tool tool) {
    viewport_.setTool(tool);
    options_->setVisible(tool != Tool::Inspect);

    listTypes();
}

void ToolStrip::listTypes() {
    if (session_.model() == nullptr) return;
    const Model& model = *session_.model();
    Brush& brush = viewport_.brush();
    type_->clear();
    if (brush.tool == Tool::Erase && !model.agents.empty()) type_->addItem(tr("All types"));
    for (const AgentType& agent : model.agents) type_->addItem(agent.name.c_str());
    for (const Grid& grid : model.grids)
        if (grid.canBeSet()) type_->addItem(icon("grid-3x3"), grid.name.c_str());
    type_->setCurrentIndex(std::max(0, type_->findText(typeFor_[brush.tool])));
    const std::string chosen = type_->currentText().toStdString();
    brush.type = findNamed(model.agents, chosen);
    brush.grid = findNamed(model.grids, chosen);
    const QString before = choice_->currentText();
    choice_->clear();
    for (const std::string& name : model.choicesOf(brush.grid ? model.grids[*brush.grid].type : realType))
        choice_->addItem(name.c_str());
    choice_->setCurrentIndex(choice_->findText(before) >= 0 ? choice_->findText(before)
                                                            : std::min(1, choice_->count() - 1));
    offerValues();
}

void ToolStrip::offerValues() {
    Brush& brush = viewport_.brush();
    const bool paints = brush.tool == Tool::Paint, hasChoices = choice_->count() > 0;
    flow_->setVisible(paints && !brush.grid);
    choiceBox_->setVisible(paints && hasChoices);
    numberBox_->setVisible(paints && brush.grid && !hasChoices);
    brush.value = hasChoices ? choice_->currentIndex() : parseReal(trim(number_->text().toStdString())).value_or(NAN);
}

}  // namespace warren
