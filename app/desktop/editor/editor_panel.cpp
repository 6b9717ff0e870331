#include "desktop/editor/editor_panel.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QShortcut>
#include <QToolButton>

#include "desktop/editor/code_edit.h"
#include "desktop/editor/find_bar.h"
#include "desktop/message_bar.h"
#include "desktop/theme.h"

namespace warren {

EditorPanel::EditorPanel(Session& session, Workspace& workspace)
    : apply(new QAction(icon("lightning-charge-fill"), tr("&Apply the code"), this)),
      applyAndRestart(new QAction(tr("Apply a&nd restart"), this)),
      find(new QAction(icon("search"), tr("&Find in the code…"), this)),
      session_(session),
      workspace_(workspace),
      editor_(new CodeEdit(workspace.document())),
      findBar_(new FindBar(*editor_)),
      question_(new MessageBar("fileQuestion")),
      problems_(new QListWidget),
      status_(new QLabel) {
    apply->setIconText(tr("Apply"));
    apply->setShortcuts({Qt::CTRL | Qt::Key_Return, Qt::CTRL | Qt::Key_Enter});
    apply->setToolTip(tr("Swap this code into the running world, keeping its agents (Ctrl+Enter)"));
    applyAndRestart->setShortcut(Qt::CTRL | Qt::SHIFT | Qt::Key_Return);
    applyAndRestart->setToolTip(tr("Run this code from step 0 (Ctrl+Shift+Enter)"));
    find->setShortcuts({Qt::CTRL | Qt::Key_F, Qt::CTRL | Qt::Key_H});
    connect(apply, &QAction::triggered, this, [this] { applyCode(false); });
    connect(applyAndRestart, &QAction::triggered, this, [this] { applyCode(true); });
    connect(find, &QAction::triggered, this, [this] {
        Q_EMIT workspace_.codeWanted();
        findBar_->begin();
    });
    for (const bool backwards : {false, true})
        connect(new QShortcut(backwards ? Qt::SHIFT | Qt::Key_F3 : Qt::Key_F3, this), &QShortcut::activated, this,
                [this, backwards] { findBar_->findNext(backwards); });

    problems_->setObjectName("problems");
    problems_->setAccessibleName(tr("Mistakes and warnings"));
    problems_->setFrameShape(QFrame::NoFrame);
    problems_->setWordWrap(true);
    problems_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    problems_->setResizeMode(QListView::Adjust);
    problems_->viewport()->setBackgroundRole(QPalette::AlternateBase);
    problems_->hide();
    for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated})
        connect(problems_, signal, this, [this](QListWidgetItem* item) {
            editor_->goTo(workspace_.document().diagnostics()[static_cast<std::size_t>(problems_->row(item))].where);
        });

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* part : std::initializer_list<QWidget*>{question_, editor_, problems_, findBar_, makeFooter()})
        layout->addWidget(part);
    setFocusProxy(editor_);

    connect(&workspace.document(), &ModelDocument::checked, this, &EditorPanel::showProblems);
    connect(&workspace.document(), &ModelDocument::changedOnDisk, this, [this](bool conflicts) {
        if (conflicts) askAboutFile();
    });
    connect(&workspace, &Workspace::loaded, this, [this] {
        question_->hide();
        editor_->moveCursor(QTextCursor::Start);
    });
    for (const auto signal : {&Session::modelChanged, &Session::statusChanged})
        connect(&session, signal, this, &EditorPanel::showStatus);
}

QWidget* EditorPanel::makeFooter() {
    auto* footer = new QWidget;
    auto* row = new QHBoxLayout(footer);
    row->setContentsMargins(6, 4, 6, 2);
    for (QAction* action : {apply, applyAndRestart}) {
        auto* button = new QToolButton;
        button->setObjectName(action == apply ? "apply" : "applyAndRestart");
        button->setDefaultAction(action);
        button->setToolButtonStyle(action == apply ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonTextOnly);
        button->setFixedHeight(24);
        row->addWidget(button);
    }
    status_->setObjectName("codeStatus");
    status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    row->addWidget(status_, 1);
    return footer;
}

// With the focus here, Ctrl+S saves the code rather than the run.
bool EditorPanel::event(QEvent* event) {
    const bool isKey = event->type() == QEvent::KeyPress;
    if ((!isKey && event->type() != QEvent::ShortcutOverride) ||
        !static_cast<QKeyEvent*>(event)->matches(QKeySequence::Save))
        return QWidget::event(event);
    if (isKey) workspace_.saveModel(false);
    event->accept();
    return true;
}

void EditorPanel::applyCode(bool restarts) {
    if (workspace_.apply(restarts)) return;
    Q_EMIT workspace_.codeWanted();
    editor_->goTo(workspace_.document().diagnostics().at(0).where);
}

void EditorPanel::askAboutFile() {
    Q_EMIT workspace_.codeWanted();
    question_->ask(tr("Another program has changed %1, and you have edits here.").arg(workspace_.document().name()),
                   {{tr("Take the file's"),
                     [this] {
                         workspace_.document().replace(std::string(workspace_.document().savedCode()));
                         applyCode(false);
                     }},
                    {tr("Keep mine"), [] {}}});
}

void EditorPanel::showProblems() {
    problems_->clear();
    for (const auto& [where, message, hint, isWarning] : workspace_.document().diagnostics())
        problems_->addItem(
            (isWarning ? tr("Line %1, warning: %2%3%4") : tr("Line %1: %2%3%4"))
                .arg(QString::number(where.line), message.c_str(), hint.empty() ? "" : "; ", hint.c_str()));
    int height = 2;
    problems_->setVisible(problems_->count() > 0);
    for (int row = 0; row < problems_->count(); ++row)
        height +=
            fontMetrics().boundingRect(0, 0, width() - 30, 0, Qt::TextWordWrap, problems_->item(row)->text()).height() +
            2;
    problems_->setFixedHeight(std::min(height, 5 * fontMetrics().lineSpacing() + 6));
    layout()->activate();
    if (editor_->hasFocus()) editor_->ensureCursorVisible();
    showStatus();
}

void EditorPanel::showStatus() {
    const Diagnostics& all = workspace_.document().diagnostics();
    const auto mistakes = std::ranges::count(all, false, &Diagnostic::isWarning);
    const QString warnings = all.empty()       ? ""
                             : all.size() == 1 ? tr("1 warning. ")
                                               : tr("%1 warnings. ").arg(all.size());
    const bool runs = workspace_.isCodeRunning();
    const QString goesOn = session_.model() != nullptr ? tr(" The run keeps its old code.") : "";
    status_->setText(session_.isSwapping() ? tr("Compiling…")
                     : mistakes > 0 ? (mistakes == 1 ? tr("1 mistake.") : tr("%1 mistakes.").arg(mistakes)) + goesOn
                     : runs         ? warnings + tr("The run has this code.")
                                    : warnings + tr("Not applied yet."));
    status_->setForegroundRole(runs ? QPalette::PlaceholderText : QPalette::Link);
}

}  // namespace warren
