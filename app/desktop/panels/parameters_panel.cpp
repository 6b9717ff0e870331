#include "desktop/panels/parameters_panel.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>
#include <QToolButton>
#include <QWheelEvent>

#include "core/text.h"
#include "desktop/panels/slider_scale.h"
#include "desktop/theme.h"
#include "run/edit_text.h"

namespace warren {
namespace {

// Scrolling the panel must not edit whichever control passes under the pointer.
template <class Control>
class WithoutWheel : public Control {
public:
    WithoutWheel() { this->setFocusPolicy(Qt::StrongFocus); }

protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

QString helpOf(const Parameter& parameter) {
    QString help = parameter.help.empty() ? parameter.name.c_str() : parameter.help.c_str();
    if (parameter.bounded)
        help += QString(" (%1 to %2)").arg(formatReal(parameter.least).c_str(), formatReal(parameter.greatest).c_str());
    return parameter.needsRestart ? help + QObject::tr(". Needs a restart.") : help;
}

}  // namespace

ParametersPanel::ParametersPanel(Session& session) : session_(session) {
    connect(&session, &Session::modelChanged, this, &ParametersPanel::rebuild);
}

void ParametersPanel::rebuild() {
    auto* content = new QWidget;
    auto* grid = new QGridLayout(content);
    grid->setContentsMargins(10, 0, 10, 8);
    grid->setVerticalSpacing(3);
    grid->setHorizontalSpacing(6);
    grid->setColumnStretch(2, 1);
    const std::vector<Parameter>& parameters = session_.model()->parameters;
    for (std::size_t number = 0; number < parameters.size(); ++number) {
        if (parameters[number].group != (number > 0 ? parameters[number - 1].group : ""))
            grid->addWidget(heading(parameters[number].group), grid->rowCount(), 0, 1, 4);
        addRow(*grid, number);
    }
    if (parameters.empty()) grid->addWidget(remark(tr("This model has no parameters.")), 0, 0, 1, 4);
    grid->setRowStretch(grid->rowCount(), 1);
    setContent(content);
}

void ParametersPanel::addRow(QGridLayout& grid, std::size_t number) {
    const Parameter& parameter = session_.model()->parameters[number];
    const QString name = parameter.name.c_str();
    const int row = grid.rowCount();
    const auto place = [&](QWidget* widget, const char* role, int column, int columns) {
        widget->setObjectName(name + role);
        widget->setAccessibleName(name);
        widget->setToolTip(plainTip(helpOf(parameter)));
        widget->setStatusTip(helpOf(parameter));
        grid.addWidget(widget, row, column, 1, columns, column == 3 ? Qt::AlignRight : Qt::Alignment());
    };
    place(new QLabel(fontMetrics().elidedText(name, Qt::ElideMiddle, 120)), ".label", 0,
          parameter.needsRestart ? 1 : 2);
    if (parameter.needsRestart) place(makeRestartButton(number), ".restart", 1, 1);
    if (parameter.bounded) place(makeSlider(number), ".slider", 2, 1);
    if (parameter.choices.empty())
        place(makeBox(number), ".box", 3, 1);
    else
        place(makeChoice(number), ".choice", 2, 2);
}

QWidget* ParametersPanel::makeSlider(std::size_t number) {
    const SliderScale scale(session_.model()->parameters[number]);
    auto* slider = new WithoutWheel<QSlider>;
    slider->setOrientation(Qt::Horizontal);
    slider->setRange(0, scale.positions());
    slider->setPageStep(std::max(1, scale.positions() / 10));
    connect(slider, &QSlider::sliderPressed, this, [this] { gesture_ = session_.newGesture(); });
    connect(slider, &QSlider::valueChanged, this, [=, this](int position) {
        session_.change({SetParameter{number, scale.valueAt(position)}}, slider->isSliderDown() ? gesture_ : 0);
    });
    connect(&session_, &Session::settingsChanged, slider, [=, this] {
        const QSignalBlocker blocker(slider);
        const double value = session_.settings().parameters[number];
        if (scale.valueAt(slider->value()) != value) slider->setValue(scale.positionOf(value));
    });
    return slider;
}

QWidget* ParametersPanel::makeBox(std::size_t number) {
    auto* box = new QLineEdit;

    box->setAlignment(Qt::AlignRight);
    const auto show = [=, this] {
        box->setText(formatReal(session_.settings().parameters[number]).c_str());
        box->setFixedWidth(std::clamp(box->fontMetrics().horizontalAdvance(box->text()) + 12, 68, 110));
        box->setCursorPosition(0);
    };
    connect(box, &QLineEdit::editingFinished, this, [=, this] {
        if (!box->isModified()) return;
        box->setModified(false);
        const Model& model = *session_.model();
        try {
            session_.change(
                {parseParameterEdit(model, model.parameters[number].name, box->text().trimmed().toStdString())});
        } catch (const InputError& error) {
            Q_EMIT session_.failed(error.what());
        }
        show();
    });
    // With the focus gone, Ctrl+Z undoes the edit rather than the typing.
    connect(box, &QLineEdit::returnPressed, box, &QWidget::clearFocus);
    connect(&session_, &Session::settingsChanged, box, show);
    return box;
}

QWidget* ParametersPanel::makeChoice(std::size_t number) {
    auto* box = new WithoutWheel<QComboBox>;
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    for (const std::string& choice : session_.model()->parameters[number].choices) box->addItem(choice.c_str());
    connect(box, &QComboBox::activated, this,
            [=, this](int row) { session_.change({SetParameter{number, static_cast<double>(row)}}); });
    connect(&session_, &Session::settingsChanged, box,
            [=, this] { box->setCurrentIndex(static_cast<int>(session_.settings().parameters[number])); });
    return box;
}

QWidget* ParametersPanel::makeRestartButton(std::size_t number) {
    auto* button = new QToolButton;
    button->setIcon(icon("arrow-repeat"));
    button->setIconSize({14, 14});
    button->setFixedSize(20, 20);
    connect(button, &QToolButton::clicked, &session_, &Session::restart);
    connect(&session_, &Session::settingsChanged, button, [=, this] {
        const bool waiting = session_.waitsForRestart(number);
        button->setEnabled(waiting);
        button->setAutoRaise(!waiting);
    });
    return button;
}

}  // namespace warren
