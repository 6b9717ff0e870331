#include "desktop/experiments/experiment_page.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QLabel>
#include <QMessageBox>
#include <QProgressBar>
#include <QPushButton>
#include <QSplitter>
#include <QStackedWidget>

#include "core/system.h"
#include "desktop/experiments/experiment_form.h"
#include "desktop/experiments/results_table.h"
#include "desktop/message_bar.h"
#include "desktop/workspace/workspace.h"
#include "experiments/experiment_file.h"
#include "experiments/plans.h"
#include "experiments/presets.h"
#include "files/flag_text.h"
#include "files/model_library.h"
#include "files/tables.h"

namespace warren {

ExperimentPage::ExperimentPage(ExperimentKind kind, Session& session, Workspace& workspace, const QString& advice)
    : session_(session),
      workspace_(workspace),
      form_(new ExperimentForm(kind)),
      table_(new ResultsTable),
      messages_(new MessageBar((std::string(nameOf(kind)) + ".messages").c_str())),
      name_(nameOf(kind)),
      charts_(new QStackedWidget),
      foot_(new QHBoxLayout),
      run_(new QPushButton),
      export_(new QPushButton(tr("&Export…"))),
      progress_(new QProgressBar),
      status_(new QLabel) {
    setObjectName(name_ + ".page");
    table_->setObjectName(name_ + ".table");
    table_->hide();
    run_->setObjectName(name_ + ".run");
    run_->setMinimumWidth(96);
    export_->setObjectName(name_ + ".export");
    status_->setObjectName(name_ + ".status");
    status_->setTextFormat(Qt::PlainText);
    status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    progress_->setRange(0, 1000);
    progress_->setTextVisible(false);
    progress_->setFixedWidth(150);
    auto* empty = new QLabel(advice);
    empty->setAlignment(Qt::AlignCenter);
    empty->setForegroundRole(QPalette::PlaceholderText);
    empty->setWordWrap(true);
    empty->setMargin(60);
    charts_->addWidget(empty);

    auto* results = new QSplitter(Qt::Vertical);
    results->addWidget(charts_);
    results->addWidget(table_);
    results->setSizes({380, 190});
    auto* halves = new QSplitter;
    halves->addWidget(form_);
    halves->addWidget(results);
    halves->setChildrenCollapsible(false);
    halves->setStretchFactor(1, 1);
    halves->setSizes({350, 750});
    for (QWidget* part : std::initializer_list<QWidget*>{run_, progress_, status_, export_})
        foot_->addWidget(part, part == status_ ? 1 : 0);
    auto* column = new QVBoxLayout(this);
    column->addWidget(halves, 1);
    column->addWidget(messages_);
    column->addLayout(foot_);
    addButton("open", tr("Open in the &viewport"), [this] {
        openChosen();
    })->setToolTip(tr("Plays the chosen run from its start"));

    connect(run_, &QPushButton::clicked, this, [this] { isRunning() ? stop() : start(); });
    connect(export_, &QPushButton::clicked, this, &ExperimentPage::exportResults);
    connect(table_, &QTableView::activated, this, &ExperimentPage::openChosen);
    connect(table_->selectionModel(), &QItemSelectionModel::selectionChanged, this, &ExperimentPage::showState);
    connect(&ticks_, &QTimer::timeout, this, &ExperimentPage::takeUpdate);
    connect(&session, &Session::modelChanged, this, [this] {
        form_->setModel(*session_.model());
        if (model_ && !isRunning() && !runAlike(*model_, *session_.model()))
            say(tr("These results are of the earlier model, %1.").arg(model_->title.c_str()));
    });
    form_->setModel(*session.model());
    const auto offer = [this] { form_->offerAround(*session_.model(), session_.settings().parameters); };
    for (const auto signal : {&Session::modelChanged, &Session::settingsChanged})
        connect(&session, signal, this, offer);
    offer();
    showState();
}

ExperimentPage::~ExperimentPage() { stop(); }

void ExperimentPage::setCharts(QWidget* charts) { charts_->addWidget(charts); }

QPushButton* ExperimentPage::addButton(const char* name, const QString& text, const std::function<void()>& act) {
    QPushButton* const button = ofRow_.emplace_back(new QPushButton(text));
    button->setObjectName(name_ + '.' + name);
    button->setEnabled(false);
    foot_->insertWidget(foot_->count() - 1, button);
    connect(button, &QPushButton::clicked, this, act);
    return button;
}

bool ExperimentPage::attempt(const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const Cancelled&) {
        say(tr("Cancelled"));
    } catch (const std::exception& error) {
        messages_->display(ExperimentForm::reworded(error.what()));
    }
    return false;
}

bool ExperimentPage::mayDropResults() {
    if (unsaved_ < std::chrono::seconds(10) || table_->rows().empty()) return true;
    QMessageBox box(QMessageBox::NoIcon, tr("Unsaved results"),
                    tr("The results of this experiment are not saved. To keep them, cancel and press Export."),
                    QMessageBox::Discard | QMessageBox::Cancel, this);
    box.setDefaultButton(QMessageBox::Cancel);
    box.button(QMessageBox::Discard)->setText(tr("&Discard"));
    for (QAbstractButton* button : box.buttons()) button->setIcon({});
    return box.exec() == QMessageBox::Discard;
}

void ExperimentPage::say(const QString& text) { status_->setText(text); }

void ExperimentPage::showNotes(const std::vector<std::string>& notes) {
    if (!notes.empty()) messages_->inform(ExperimentForm::reworded(join(notes, ".\n").c_str()) + '.');
}

ExperimentSpec ExperimentPage::spec() const {
    ExperimentSpec spec = form_->spec();
    spec.model = workspace_.modelSource().toStdString();
    addStart(spec, *session_.model(), session_.settings());
    addView(spec);
    return spec;
}

// Null if the form keeps no agents.
std::shared_ptr<const Snapshot> ExperimentPage::snapshotToKeep() {
    std::shared_ptr<const Snapshot> now;
    if (form_->keptTypes().empty()) return now;
    const std::shared_future<Capture> capture = session_.capture(true).share();
    runWithDialog(this, tr("Reading the agents…"),
                  [&](const Progress& progress) { now = await(capture, progress).now.snapshot; });
    return now;
}

void ExperimentPage::open(const ExperimentSpec& spec) {
    messages_->hide();
    attempt([&] {
        const Protocol protocol = protocolOf(spec, openModel(spec.model));
        const Settings settings = computedAs(session_.settings(), *protocol.model, protocol.settings);
        if (!workspace_.showRun(spec.model.c_str(), protocol.model, settings, protocol.agents)) return;
        session_.setPlaying(protocol.agents.empty());
        form_->setSpec(*protocol.model, spec);
        takeView(spec);
        say(spec.title.c_str());
        showNotes(protocol.notes);
    });
}

// Agents that are kept go into tables beside it.
void ExperimentPage::save(const QString& path) {
    attempt([&] {
        ExperimentSpec saved = spec();
        if (saved.model.empty() || readModel(saved.model).text != session_.model()->text)
            throw InputError("An experiment's file names its model's file, so save the model first.");
        OutputFile file(QFileInfo(path).filesystemFilePath());
        const std::shared_ptr<const Snapshot> now = snapshotToKeep();
        for (const std::string& name : form_->keptTypes()) {
            const std::string table = QFileInfo(path).filesystemFilePath().replace_extension(name + ".csv");
            const std::size_t type = typeNamed(*now->model, name);
            OutputFile agents(table);
            writeAgents(agents, *now, type);
            agents.commit();
            saved.add("load", fmt::format("{}={}", name, table));
        }
        file.write(specText(saved, QFileInfo(path).filesystemFilePath()));
        file.commit();
        say(tr("Saved %1").arg(path));
    });
}

void ExperimentPage::start() {
    if (!session_.isEditable() || isRunning()) return;
    messages_->hide();
    Work work;
    const bool ready = attempt([&] {
        const std::shared_ptr<const Model> model = session_.frame()->model;
        ExperimentSpec asked = spec();
        addMethod(asked, session_.settings());
        const std::shared_ptr<const Snapshot> now = snapshotToKeep();
        std::vector<std::size_t> kept;
        for (const std::string& name : form_->keptTypes()) kept.push_back(typeNamed(*now->model, name));
        if (now && now->model != model) throw InputError("The model changed while its agents were being read.");
        work = prepare(asked, model, now ? agentsAsTheyAre(*now, kept) : std::vector<NewAgents>());
        model_ = model;
        source_ = asked.model;
    });
    if (!ready) return;
    session_.setPlaying(false);
    abandon_ = false;
    eta_ = {};
    counts_ = {};
    worker_ = std::jthread([this, work] {
        yieldToOtherThreads();
        QString ending;
        std::exception_ptr failure;
        try {
            ending = work({&abandon_}) ? tr("Done: %1") : tr("Stopped: %1");
        } catch (const std::exception&) {
            ending = tr("Failed: %1");
            failure = std::current_exception();
        }
        post([=, this] {
            worker_.join();
            if (failure) attempt([&] { std::rethrow_exception(failure); });
            say(ending.arg(summary()));
        });
    });
    charts_->setCurrentIndex(1);
    table_->show();
    ticks_.start(150);
    takeUpdate();
}

void ExperimentPage::post(std::function<void()> change) {
    const std::scoped_lock held(lock_);
    posted_.push_back(std::move(change));
}

void ExperimentPage::postProgress(std::uint64_t done, std::uint64_t all, bool madeNow) {
    const std::scoped_lock held(lock_);
    counts_ = {done, all, counts_[2] + (madeNow ? 1 : 0)};
}

void ExperimentPage::takeUpdate() {
    std::unique_lock held(lock_);
    const std::vector<std::function<void()>> changes = std::exchange(posted_, {});
    const auto [done, all, made] = counts_;
    held.unlock();
    if (!writesRows_) unsaved_ += ticks_.intervalAsDuration();
    say(all == 0 ? tr("Starting…") : eta_.text(done, all, made).c_str());
    progress_->setValue(all == 0 ? 0 : static_cast<int>(1000 * static_cast<double>(done) / static_cast<double>(all)));
    for (const std::function<void()>& change : changes) change();
    if (!isRunning()) ticks_.stop();
    table_->showNew();
    if (!changes.empty() || all == 0) redraw();
    showState();
}

void ExperimentPage::showState() {
    run_->setText(isRunning() ? tr("St&op") : tr("&Run"));
    progress_->setVisible(isRunning());
    export_->setEnabled(!table_->rows().empty());
    for (QPushButton* button : ofRow_) button->setEnabled(table_->chosen().has_value());
}

void ExperimentPage::openChosen() {
    if (!table_->chosen()) return;
    attempt([&] {
        const auto [protocol, run] = chosenRun();
        const Settings settings = computedAs(session_.settings(), *protocol->model, run.settings);
        const std::shared_ptr<const Model> open = session_.frame()->model;
        if (!workspace_.showRun(source_.c_str(), runAlike(*open, *model_) ? open : model_, settings, protocol->agents))
            return;
        window()->parentWidget()->raise();
        window()->parentWidget()->activateWindow();
        say(tr("It is playing in the main window, with seed %1. Here it ran for %2 steps.")
                .arg(settings.seed)
                .arg(run.steps));
    });
}

void ExperimentPage::exportResults() {
    auto* dialog =
        new ExportDialog(tr("Export results"), workspace_.stem() + '-' + name_, {"CSV", "SVG"}, std::nullopt, this);
    addExportOptions(*dialog);
    dialog->addRemark(tr("CSV has the table, and SVG the chart."));
    dialog->writer = [this](const ExportRequest& request) { return exporter(request); };
    connect(dialog, &ExportDialog::saved, this, [this](const QString& path) {
        if (path.endsWith(".csv", Qt::CaseInsensitive) && exportsRows()) unsaved_ = {};
        say(tr("Saved %1").arg(path));
    });
    dialog->open();
}

}  // namespace warren
