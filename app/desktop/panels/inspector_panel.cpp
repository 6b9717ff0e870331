#include "desktop/panels/inspector_panel.h"

#include <QAbstractItemView>
#include <QCheckBox>
#include <QComboBox>
#include <QFocusEvent>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>

#include "desktop/theme.h"
#include "desktop/viewport/viewport.h"
#include "run/edit_text.h"

namespace warren {
namespace {

// The id of an agent that was born has nineteen digits.
QString shortName(const Model& model, AgentKey agent) {
    const QString id = QString::number(agent.id);
    return QString("%1 %2").arg(model.agents[agent.type].name.c_str(), id.size() > 8 ? "…" + id.right(5) : id);
}

// Rounds each decimal of a list to five digits.
QString rounded(const QString& text) {
    QStringList parts = text.split(", ");
    for (QString& part : parts) {
        bool isNumber = false;
        const double number = part.toDouble(&isNumber);
        if (isNumber && part.contains('.')) part = QString::number(number, 'g', 5);
    }
    return parts.join(", ");
}

// Shows every digit only while it is being edited.
class FieldBox : public QLineEdit {
public:
    explicit FieldBox(std::function<QString()> value) : value_(std::move(value)) {}

    void refresh() {
        setText(hasFocus() ? value_() : rounded(value_()));
        setCursorPosition(0);
    }

private:
    void focusInEvent(QFocusEvent* event) override {
        if (!isModified()) refresh();
        QLineEdit::focusInEvent(event);
    }
    void focusOutEvent(QFocusEvent* event) override {
        QLineEdit::focusOutEvent(event);
        if (event->reason() != Qt::PopupFocusReason) refresh();
    }

    std::function<QString()> value_;
};

void addRow(QGridLayout& grid, const std::string& name, QWidget* value, int columns) {
    auto* label = new QLabel(value->fontMetrics().elidedText(name.c_str(), Qt::ElideMiddle, 96));
    label->setToolTip(plainTip(name.c_str()));
    value->setAccessibleName(name.c_str());
    const int row = grid.rowCount();
    grid.addWidget(label, row, 0);
    grid.addWidget(value, row, 1, 1, columns);
}

}  // namespace

InspectorPanel::InspectorPanel(Session& session, Viewport& viewport) : session_(session), viewport_(viewport) {
    setObjectName("inspector");
    setMinimumWidth(220);
    showNobody();
    connect(&session, &Session::frameArrived, this, &InspectorPanel::takeFrame);
    connect(&session, &Session::inspectedChanged, this, [this] {
        if (!session_.frameOptions().inspected) showNobody();
    });
}

void InspectorPanel::showNobody() {
    shown_.reset();
    refreshers_.clear();
    viewport_.follow(false);
    QLabel* advice =
        remark(tr("Click an agent in the viewport to see its fields, what it sees and which rule it followed."
                  "\n\nPause and zoom in to pick one from a crowd."));
    advice->setAlignment(Qt::AlignCenter);
    advice->setMargin(16);
    setContent(advice);
}

void InspectorPanel::takeFrame() {
    const std::shared_ptr<const Inspection>& next = session_.frame()->inspection;
    if (!next || next == shown_ || next->agent != session_.frameOptions().inspected) return;
    const auto shapeOf = [](const Inspection& of) { return std::tuple(of.model, of.agent, of.alive, of.sees.size()); };
    const bool same = shown_ && shapeOf(*shown_) == shapeOf(*next);
    shown_ = next;
    if (!same) rebuild();
    for (const std::function<void()>& refresh : refreshers_) refresh();
}

void InspectorPanel::rebuild() {
    refreshers_.clear();
    auto* content = new QWidget;
    auto* grid = new QGridLayout(content);
    grid->setContentsMargins(10, 2, 10, 8);
    grid->setVerticalSpacing(4);
    grid->setColumnStretch(1, 1);
    addHeader(*grid);
    const auto addHeading = [&](const QString& text) {
        grid->addWidget(heading(text.toStdString()), grid->rowCount(), 0, 1, 3);
    };
    if (shown_->alive) addHeading(tr("Fields"));
    for (std::size_t field = 0; field < shown_->fields.size(); ++field) addField(*grid, field);
    if (!shown_->sees.empty()) addHeading(tr("Sees now"));
    for (std::size_t see = 0; see < shown_->sees.size(); ++see) addSee(*grid, see);
    grid->setRowStretch(grid->rowCount(), 1);
    setContent(content);
}

void InspectorPanel::addHeader(QGridLayout& grid) {
    QLabel* title = heading(shortName(*shown_->model, shown_->agent).toStdString());
    title->setToolTip(tr("Its id is %1").arg(shown_->agent.id));
    auto* follow = new QCheckBox(tr("Follow"));
    follow->setObjectName("follow");
    follow->setToolTip(tr("Keep this agent in the middle of the viewport"));
    follow->setChecked(viewport_.follows());
    connect(follow, &QCheckBox::toggled, &viewport_, &Viewport::follow);
    connect(&viewport_, &Viewport::followingChanged, follow, &QCheckBox::setChecked);
    grid.addWidget(title, 0, 0, 1, 2);
    grid.addWidget(follow, 0, 2, Qt::AlignBottom | Qt::AlignRight);
    if (!shown_->alive) grid.addWidget(remark(tr("It is not alive at this step. Rewind to see it again.")), 1, 0, 1, 3);
    if (!shown_->alive || shown_->model->agents[shown_->agent.type].rules.empty()) return;
    auto* rule = new QLabel;
    rule->setObjectName("firedRule");
    rule->setWordWrap(true);
    rule->setToolTip(tr("The rule that it chose in the last step"));
    addRow(grid, tr("Last rule").toStdString(), rule, 2);
    refreshers_.emplace_back([this, rule] {
        rule->setForegroundRole(shown_->choices ? QPalette::Link : QPalette::PlaceholderText);
        rule->setText(shown_->choices ? describeChoices(*shown_).c_str() : tr("known after a step"));
    });
}

// A reference is a link to the other agent.
QLabel* InspectorPanel::makeValue(const std::function<const Inspection::Reading&()>& reading) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::RichText);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::LinksAccessibleByMouse | Qt::LinksAccessibleByKeyboard);
    connect(label, &QLabel::linkActivated, this, [this, reading] { session_.inspect(reading().other); });
    refreshers_.emplace_back([this, label, reading] {
        const std::optional<AgentKey>& other = reading().other;
        label->setText(other ? QString("<a href='agent'>%1</a>").arg(shortName(*shown_->model, *other).toHtmlEscaped())
                             : rounded(reading().text.c_str()).toHtmlEscaped());
    });
    return label;
}

QWidget* InspectorPanel::makeEditor(std::size_t field) {
    const auto text = [this, field] { return QString(shown_->fields[field].text.c_str()); };
    const Model& model = *shown_->model;
    if (const auto choices = model.choicesOf(model.agents[shown_->agent.type].fields[field].type); !choices.empty()) {
        auto* box = new QComboBox;
        for (const std::string& choice : choices) box->addItem(choice.c_str());
        connect(box, &QComboBox::textActivated, this, [this, field](const QString& choice) { edit(field, choice); });
        refreshers_.emplace_back([box, text] {
            if (!box->view()->isVisible()) box->setCurrentText(text());
        });
        return box;
    }
    auto* box = new FieldBox(text);
    connect(box, &QLineEdit::editingFinished, this, [this, box, field] {
        // After Enter, a refused value stays to be corrected.
        if (box->isModified() && !edit(field, box->text()) && box->hasFocus()) return;
        box->setModified(false);
        box->clearFocus();
        box->refresh();
    });
    refreshers_.emplace_back([box] {
        if (!box->hasFocus() || box->text().isEmpty()) box->refresh();
    });
    return box;
}

bool InspectorPanel::edit(std::size_t field, const QString& text) {
    try {
        if (shown_->model.get() == session_.model())
            session_.change({parseFieldEdit(*shown_->model, shown_->agent, field, text.toStdString(),
                                            session_.settings().precision)});
        return true;
    } catch (const InputError& error) {
        Q_EMIT session_.failed(error.what());
        return false;
    }
}

void InspectorPanel::addField(QGridLayout& grid, std::size_t number) {
    const Field& field = shown_->model->agents[shown_->agent.type].fields[number];
    if (!shown_->fields[number].isInUse) return;
    QString name = field.name.c_str();
    if (field.array) {
        constexpr std::size_t mostEntries = 64;
        const Array& array = shown_->model->agents[shown_->agent.type].arrays[*field.array];
        if (number == array.first + mostEntries)
            grid.addWidget(remark(tr("Export the agents to see the rest of %1.").arg(array.name.c_str())),
                           grid.rowCount(), 0, 1, 3);
        if (number >= array.first + mostEntries) return;
        name = QString("%1[%2]").arg(array.name.c_str()).arg(number - array.first);
    }
    QWidget* value = field.type.is(Type::Kind::Agent)
                         ? makeValue([this, number]() -> const auto& { return shown_->fields[number]; })
                         : makeEditor(number);
    value->setObjectName(QString("%1.field").arg(field.name.c_str()));
    addRow(grid, name.toStdString(), value, 2);
}

void InspectorPanel::addSee(QGridLayout& grid, std::size_t number) {
    const Inspection::Reading& see = shown_->sees[number];
    QLabel* value = makeValue([this, number]() -> const auto& { return shown_->sees[number]; });
    value->setObjectName(QString("%1.see").arg(see.name.c_str()));
    addRow(grid, see.name, value, see.reach ? 1 : 2);
    if (!see.reach) return;
    QLabel* reach = remark("");
    reach->setObjectName(QString("%1.reach").arg(see.name.c_str()));
    reach->setWordWrap(false);
    reach->setToolTip(tr("How far it looks. The viewport draws this in the colour of the type that it looks for."));
    grid.addWidget(reach, grid.rowCount() - 1, 2, Qt::AlignRight);
    refreshers_.emplace_back([this, reach, number] {
        const Inspection::Reading& now = shown_->sees[number];
        reach->setText(now.reach ? tr("within %1").arg(describeReach(*shown_, now).c_str()) : "");
    });
}

}  // namespace warren
