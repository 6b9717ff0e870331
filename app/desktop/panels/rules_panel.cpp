#include "desktop/panels/rules_panel.h"

#include <QLabel>
#include <QVBoxLayout>

#include "desktop/panels/rule_list.h"

namespace warren {

RulesPanel::RulesPanel(Session& session) {
    connect(&session, &Session::modelChanged, this, [this, &session] {
        auto* content = new QWidget;
        auto* layout = new QVBoxLayout(content);
        layout->setContentsMargins(10, 0, 10, 4);
        layout->setSpacing(2);
        const std::vector<AgentType>& agents = session.model()->agents;
        for (std::size_t type = 0; type < agents.size(); ++type) {
            for (std::size_t phase = 0; const std::string& name : session.model()->phases) {
                if (std::ranges::count(agents[type].rules, phase, &Rule::phase) > 0) {
                    layout->addWidget(heading(agents[type].name + (name.empty() ? "" : ", phase " + name)));
                    layout->addWidget(new RuleListView(session, type, phase));
                }
                ++phase;
            }
        }
        if (std::ranges::any_of(agents, [](const AgentType& agent) { return agent.firstRank.has_value(); }))
            layout->addWidget(remark(tr("Squares: a rule's ranks among the agents")));
        if (layout->isEmpty())
            layout->addWidget(remark(agents.empty() ? tr("No rules: this model has grids alone.")
                                                    : tr("No rules: these agents do the same every step.")));
        layout->addStretch();
        setContent(content);
    });
}

}  // namespace warren
