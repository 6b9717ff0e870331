#include "desktop/panels/colour_menu.h"

#include <QActionGroup>

#include "desktop/theme.h"

namespace warren {

ColourMenu::ColourMenu(Session& session, QWidget* parent) : QMenu(tr("Colour &by"), parent), session_(session) {
    setObjectName("colourBy");
    setIcon(warren::icon("palette"));
    connect(this, &QMenu::aboutToShow, this, &ColourMenu::fill);
}

void ColourMenu::fill() {
    clear();
    qDeleteAll(findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
    if (session_.model() == nullptr) return;
    std::map<std::string, std::string> byRule;
    for (const AgentType& agent : session_.model()->agents)
        if (!agent.rules.empty()) byRule[agent.name] = firedRule;
    const auto addForAll = [this](const char* name, const QString& text,
                                  const std::map<std::string, std::string>& fields) {
        QAction* const choice = addAction(text, this, [this, fields] { session_.colourBy(fields); });
        choice->setObjectName(name);
        choice->setCheckable(true);
        choice->setChecked(session_.frameOptions().colouredBy == fields);
    };
    addForAll("colour.look", tr("The &model's colours"), {});
    if (!byRule.empty()) addForAll("colour.rule", tr("The &rule that each agent fired"), byRule);
    addSeparator();
    for (const AgentType& agent : session_.model()->agents)
        if (!agent.rules.empty() || !colouringFields(agent).empty()) addChoices(*addMenu(agent.name.c_str()), agent);
}

void ColourMenu::addChoices(QMenu& menu, const AgentType& agent) {
    auto* group = new QActionGroup(&menu);
    const std::map<std::string, std::string>& now = session_.frameOptions().colouredBy;
    const auto add = [&](const QString& text, const std::string& field) {
        QAction* const choice = menu.addAction(text, this, [this, type = agent.name, field] {
            std::map<std::string, std::string> fields = session_.frameOptions().colouredBy;
            fields[type] = field;
            if (field.empty()) fields.erase(type);
            session_.colourBy(fields);
        });
        choice->setObjectName(QString("colour.%1.%2").arg(agent.name.c_str(), field.c_str()));
        choice->setCheckable(true);
        choice->setChecked(field == (now.contains(agent.name) ? now.at(agent.name) : ""));
        group->addAction(choice);
    };
    add(tr("The model's colours"), "");
    if (!agent.rules.empty()) add(tr("The rule fired"), firedRule);
    menu.addSeparator();
    for (const std::string& field : colouringFields(agent)) add(field.c_str(), field);
}

}  // namespace warren
