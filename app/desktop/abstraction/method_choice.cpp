#include "desktop/abstraction/method_choice.h"

#include <QActionGroup>
#include <QComboBox>
#include <QMenu>

namespace warren {
namespace {

struct MethodRow {
    const char *name, *text, *tip;
};

// After the first, in the order of AbstractionOptions::Method.
constexpr std::array<MethodRow, 4> methodRows = {{
    {"exact", QT_TR_NOOP("Off (exact)"), QT_TR_NOOP("Every agent acts for itself")},
    {"greedy", QT_TR_NOOP("Greedy"), QT_TR_NOOP("A neural network stands in for agents whose values move together")},
    {"hierarchical", QT_TR_NOOP("Hierarchical"),
     QT_TR_NOOP("Evolved formulas stand in for pairs of agents, and then for pairs of pairs")},
    {"somo", QT_TR_NOOP("SOMO"),
     QT_TR_NOOP("An observer acts for agents that keep to one rule, and skips their searches")},
}};

int rowOf(const Session& session) {
    return session.abstraction() ? 1 + static_cast<int>(session.abstraction()->method) : 0;
}

void chooseRow(Session& session, int row) {
    AbstractionOptions options = session.abstraction().value_or(AbstractionOptions());
    if (row > 0) options.method = static_cast<AbstractionOptions::Method>(row - 1);
    session.abstract(row > 0 ? std::optional(options) : std::nullopt);
}

}  // namespace

QComboBox* makeMethodBox(Session& session) {
    auto* box = new QComboBox;
    for (const MethodRow& row : methodRows) {
        box->addItem(QObject::tr(row.text));
        box->setItemData(box->count() - 1, QObject::tr(row.tip), Qt::ToolTipRole);
    }
    QObject::connect(box, &QComboBox::activated, box, [&session](int row) { chooseRow(session, row); });
    QObject::connect(&session, &Session::abstractionChanged, box,
                     [&session, box] { box->setCurrentIndex(rowOf(session)); });
    return box;
}

void addMethodActions(QMenu& menu, Session& session) {
    auto* group = new QActionGroup(&menu);
    for (int number = 0; const MethodRow& row : methodRows) {
        QAction* choice =
            menu.addAction(QObject::tr(row.text), &menu, [&session, number] { chooseRow(session, number); });
        choice->setObjectName(row.name);
        choice->setStatusTip(QObject::tr(row.tip));
        choice->setCheckable(true);
        choice->setChecked(number++ == 0);
        group->addAction(choice);
    }
    QObject::connect(&session, &Session::abstractionChanged, group,
                     [&session, group] { group->actions().at(rowOf(session))->setChecked(true); });
}

}  // namespace warren
