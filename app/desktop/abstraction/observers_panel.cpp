#include "desktop/abstraction/observers_panel.h"

#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QHeaderView>
#include <QLabel>
#include <QTreeWidget>

#include "desktop/theme.h"

namespace warren {
namespace {

constexpr int detailRole = Qt::UserRole, typeRole = Qt::UserRole + 1, idRole = Qt::UserRole + 2;

QLabel* makeParagraph(const char* name) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    return label;
}

}  // namespace

template <class Number>
void ObserversPanel::addOption(const QString& caption, const char* name, Number AbstractionOptions::* option,
                               std::array<double, 3> leastStepAndMost, For methods, const QString& tip) {
    auto* box = new QDoubleSpinBox;
    box->setObjectName(name);
    box->setToolTip(tip + tr("\nA change starts the observers again from the exact run."));
    box->setDecimals(std::is_integral_v<Number> ? 0 : leastStepAndMost[1] < 0.01 ? 4 : 2);
    box->setRange(leastStepAndMost[0], leastStepAndMost[2]);
    box->setSingleStep(leastStepAndMost[1]);
    box->setKeyboardTracking(false);
    form_->addRow(caption, box);
    connect(box, &QDoubleSpinBox::valueChanged, this, [this, option](double value) {
        std::optional<AbstractionOptions> options = session_.abstraction();
        if (options) (*options).*option = static_cast<Number>(value);
        session_.abstract(options);
    });
    connect(&session_, &Session::abstractionChanged, box, [this, box, option, methods] {
        const AbstractionOptions options = session_.abstraction().value_or(AbstractionOptions());
        const QSignalBlocker blocker(box);
        box->setValue(options.*option);
        const bool somo = options.method == AbstractionOptions::Method::Somo;
        form_->setRowVisible(box, methods == For::All || somo == (methods == For::Somo));
    });
}

ObserversPanel::ObserversPanel(Session& session)
    : session_(session),
      status_(makeParagraph("abstractionStatus")),
      detail_(makeParagraph("abstractionDetail")),
      tree_(new QTreeWidget),
      form_(new QFormLayout) {
    tree_->setObjectName("hierarchy");
    tree_->setAccessibleName(tr("Meta-agents"));
    tree_->setHeaderLabels({tr("Meta-agent"), tr("Agents"), tr("Conf.")});
    tree_->headerItem()->setToolTip(2, tr("The observer's confidence in it"));
    tree_->setIndentation(10);
    tree_->setUniformRowHeights(true);
    tree_->header()->setStretchLastSection(false);
    tree_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    tree_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    detail_->setForegroundRole(QPalette::PlaceholderText);
    auto* marks = new QCheckBox(tr("Mark subsumed agents in violet"));
    marks->setObjectName("markSubsumed");
    marks->setChecked(session.frameOptions().marksSubsumed);

    using Options = AbstractionOptions;
    form_->setVerticalSpacing(3);
    addOption(tr("Start at step"), "abstractionStart", &Options::start, {0, 50, INT32_MAX}, For::All,
              tr("The observers only watch until then."));
    addOption(tr("Test every"), "abstractionInterval", &Options::interval, {2, 1, Options::longestInterval}, For::All,
              tr("The steps between the rounds of learning and testing."));
    addOption(tr("Clusters (k)"), "abstractionClusters", &Options::clusters, {1, 1, Options::mostClusters}, For::Somo,
              tr("How many clusters k-means looks for in the log."));
    addOption(tr("Least confidence"), "abstractionThreshold", &Options::threshold, {0, 0.05, 1}, For::Somo,
              tr("Below it, a group is dissolved."));
    addOption(tr("Least correlation"), "abstractionCorrelation", &Options::correlation, {0.01, 0.01, 1}, For::Others,
              tr("Between the agents of a meta-agent."));
    addOption(tr("Tolerance"), "abstractionTolerance", &Options::tolerance, {0.0001, 0.001, 1}, For::Others,
              tr("How far a prediction may drift between two tests, as a share of the value."));

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(8, 6, 8, 6);
    for (QWidget* part : std::initializer_list<QWidget*>{status_, tree_, detail_, marks}) layout->addWidget(part);
    layout->addLayout(form_);

    connect(marks, &QCheckBox::toggled, &session, &Session::markSubsumed);
    connect(&session, &Session::frameArrived, this, &ObserversPanel::takeFrame);
    connect(tree_, &QTreeWidget::currentItemChanged, this, &ObserversPanel::takeFrame, Qt::QueuedConnection);
    connect(tree_, &QTreeWidget::itemActivated, this, [this](const QTreeWidgetItem* item) {
        if (item->data(0, idRole).isValid())
            session_.inspect(AgentKey{item->data(0, typeRole).toULongLong(), item->data(0, idRole).toULongLong()});
    });
}

void ObserversPanel::showEvent(QShowEvent* /*event*/) { takeFrame(); }

void ObserversPanel::takeFrame() {
    if (!isVisible() || !session_.frame()) return;
    const std::shared_ptr<const Approximation> learned = session_.frame()->approximation;
    status_->setText(learned ? learned->status.c_str() : tr("Starting the observers…"));
    fill(*tree_->invisibleRootItem(), learned ? learned->hierarchy : std::vector<Approximation::Node>());
    const QTreeWidgetItem* current = tree_->currentItem();
    detail_->setText(current != nullptr ? current->data(0, detailRole).toString() : QString());
    detail_->setVisible(!detail_->text().isEmpty());
}

// An item lasts as long as its node, so that the selection and what is folded stay while the run plays.
void ObserversPanel::fill(QTreeWidgetItem& parent, const std::vector<Approximation::Node>& nodes) {
    for (int row = 0; const Approximation::Node& node : nodes) {
        int found = row;
        while (found < parent.childCount() && parent.child(found)->text(0) != node.name.c_str()) ++found;
        if (found == parent.childCount()) {
            parent.insertChild(row, new QTreeWidgetItem({node.name.c_str()}));
            parent.child(row)->setExpanded(true);
            found = row;
        }
        for (; found > row; --found) delete parent.child(row);
        QTreeWidgetItem& item = *parent.child(row++);
        item.setToolTip(
            0, plainTip(node.agent ? tr("Double-click to inspect it") : (node.name + '\n' + node.description).c_str()));
        item.setData(0, detailRole, node.description.c_str());
        if (node.agent) {
            item.setData(0, typeRole, qulonglong{node.agent->type});
            item.setData(0, idRole, qulonglong{node.agent->id});
        }
        item.setFirstColumnSpanned(!node.confidence);
        if (node.confidence) {
            item.setText(1, QString::number(node.agents));
            item.setText(2, QString("%1%").arg(100 * *node.confidence, 0, 'f', 0));
            for (const int column : {1, 2}) item.setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
        }
        fill(item, node.parts);
    }
    while (parent.childCount() > std::ssize(nodes)) delete parent.child(parent.childCount() - 1);
}

}  // namespace warren
