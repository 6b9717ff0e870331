// Opening and applying. saving.cpp holds saving and the questions about unsaved work, and importing.cpp the import of
// agents.
#include "desktop/workspace/workspace.h"

#include <QFileDialog>
#include <QRegularExpression>
#include <QScopedValueRollback>
#include <QSettings>

#include "experiments/experiment_file.h"
#include "experiments/presets.h"
#include "files/model_library.h"

namespace warren {

Workspace::Workspace(Session& session, QWidget* window) : session_(session), window_(window) {
    session.mayRestart = [this] { return mayRestart(); };
    connect(&session, &Session::opened, this, &Workspace::takeOpened);
    connect(&session, &Session::restarted, this, [this] {
        // It is another run now, and must not take the saved one's place.
        runPath_.clear();
        savedEdits_.clear();
        twinPath_.clear();
        twinSavedEdits_.clear();
        if (attached_ && whenOpened_) std::exchange(whenOpened_, {})();
        Q_EMIT changed();
    });
    // The copy has the original's past, but must not take its place in a file.
    connect(&session, &Session::twinsChanged, this, [this] {
        twinPath_.clear();
        twinSavedEdits_ = savedEdits_;
    });
    connect(&session, &Session::sidesSwapped, this, [this] {
        std::swap(runPath_, twinPath_);
        std::swap(savedEdits_, twinSavedEdits_);
        Q_EMIT changed();
    });
    connect(&session, &Session::historyGrew, this, [this] {
        if (givenLoads_ == 0 || !session_.isEditable() || edits(Marker::Kind::Agents).size() < givenLoads_) return;
        savedEdits_ = edits(Marker::Kind::Agents);
        savedEdits_.resize(std::exchange(givenLoads_, 0));
        Q_EMIT changed();
    });
    connect(&document_, &ModelDocument::checked, this, &Workspace::changed);
    connect(&document_, &ModelDocument::dataChangedOnDisk, this, &Workspace::takeNewData);
    connect(&document_, &ModelDocument::changedOnDisk, this, [this](bool conflicts) {
        if (conflicts) return;
        if (attempt([this] { document_.check(); }) && apply(false))
            Q_EMIT reported(tr("%1 has changed on disk, and is applied").arg(document_.name()));
    });
}

// It is the running code that gets them, as the editor's may be half written.
void Workspace::takeNewData() {
    if (!attached_) {
        apply(false);
        return;
    }
    attempt([this] {
        const Datasets before = session_.model()->data;
        const std::shared_ptr<const Model> model = document_.checkWithData(session_.model()->text);
        QStringList files;
        bool makesAgents = false;
        for (const auto& [key, data] : model->data) {
            if (before.contains(key) && haveSameValues({{key, data}}, {{key, before.at(key)}})) continue;
            files << QString::fromStdString(key.path);
            makesAgents = makesAgents || key.kind == DataKey::Kind::Agents || key.kind == DataKey::Kind::Links;
        }
        if (files.isEmpty()) return;
        session_.swapModel(model);
        if (makesAgents)
            Q_EMIT noted(tr("%1 has changed on disk. Restart to make the agents anew from it.").arg(files.join(", ")));
        else
            Q_EMIT reported(tr("%1 has changed on disk, and is applied").arg(files.join(", ")));
    });
}

bool Workspace::attempt(const std::function<void()>& work) {
    const QScopedValueRollback busy(busy_, true);
    try {
        work();
        return true;
    } catch (const Cancelled&) {
        Q_EMIT reported(tr("Cancelled"));
    } catch (const std::bad_alloc&) {
        Q_EMIT session_.failed(tr("there is not enough memory for that"));
    } catch (const std::exception& error) {
        Q_EMIT session_.failed(error.what());
    }
    return false;
}

QStringList Workspace::recentFiles() { return QSettings().value("recent").toStringList(); }

void Workspace::remember(const QString& path) {
    QStringList recent = recentFiles();
    recent.removeAll(path);
    recent.prepend(path);
    QSettings().setValue("recent", recent.mid(0, 10));
    QSettings().setValue("modelFolder", QFileInfo(path).absolutePath());
}

QString Workspace::stem() const {
    QString named = QFileInfo(runPath_.isEmpty() ? document_.name() : runPath_).completeBaseName();
    if (!source_.isEmpty() || !runPath_.isEmpty() || !document_.path().isEmpty() || !attached_) return named;
    // What has never been in a file goes by its title.
    static const QRegularExpression gaps(R"([^\p{L}\p{N}]+)");
    const QString title =
        QString(session_.model()->title.c_str()).left(60).toLower().split(gaps, Qt::SkipEmptyParts).join('-');
    return title.isEmpty() ? named : title;
}

bool Workspace::isCodeRunning() const {
    return attached_ && QString::fromStdString(session_.model()->text).toStdString() == document_.code() &&
           haveSameValues(session_.model()->data, document_.data());
}

void Workspace::load(const std::string& code, const QString& name, const QString& path, const QString& source,
                     const Datasets& held) {
    source_ = source;
    attached_ = false;
    whenOpened_ = {};
    givenLoads_ = 0;
    savedEdits_ = edits(Marker::Kind::Settings);  // the user has let them go
    document_.load(code, name, path, held);
    Q_EMIT loaded();
}

// Code with mistakes stays in the editor, to be mended, and the old run goes on.
// A bundled study opens on what its calibration found, as its defaults are only where the search begins.
void Workspace::start(bool isBundled) {
    const auto begin = [&] {
        const std::shared_ptr<const Model> model = document_.check();
        Settings settings = session_.methodFor(*model);
        for (const Preset& preset : model->presets)
            if (isBundled && isCalibrated(preset)) settings.parameters = preset.values;
        session_.start(model, settings, {});
    };
    if (!attempt(begin)) Q_EMIT codeWanted();
}

void Workspace::takeOpened() {
    attached_ = true;
    Q_EMIT document_.checked();
    if (const std::size_t warnings = session_.model()->warnings.size(); warnings > 0)
        Q_EMIT reported(warnings == 1 ? tr("The Code tab has a warning about this model")
                                      : tr("The Code tab has %1 warnings about this model").arg(warnings));
}

void Workspace::open(const QString& nameOrPath) {
    if (busy_) return;
    const std::string name = QFile::encodeName(nameOrPath).toStdString();
    const QFileInfo file(nameOrPath);
    if (isExperiment(name)) {
        if (session_.model() == nullptr) open(defaultModel);
        Q_EMIT experimentWanted(nameOrPath);
        return;
    }
    if (isSavedRun(name)) {
        std::optional<SavedRun> run;
        const Job read = [&](const Progress& progress) { run = openRun(name, session_.agentLimit(), progress); };
        if (!attempt([&] { runWithDialog(window_, tr("Opening %1…").arg(file.fileName()), read); }) || !mayDiscard())
            return;
        remember(file.absoluteFilePath());
        resume(std::move(*run), file.absoluteFilePath(), {});
        return;
    }
    // Saving what is unsaved may rewrite this very file, so it is read again after the question.
    ModelText found;
    const auto read = [&] { found = readModel(name); };
    if (!attempt(read) || !mayDiscard() || !attempt(read)) return;
    const QString path = found.bundled ? QString() : file.absoluteFilePath();
    if (!found.bundled) remember(path);
    load(found.text, QFileInfo(found.file.c_str()).fileName(), path, found.bundled ? nameOrPath : path);
    start(found.bundled);
}

QString Workspace::modelSource() const {
    QString name = QFileInfo(document_.name()).completeBaseName();
    if (!document_.path().isEmpty() || std::ranges::count(bundledModels(), name.toStdString()) == 0)
        return document_.path();
    return name;
}

bool Workspace::showRun(const QString& source, const std::shared_ptr<const Model>& model, const Settings& settings,
                        const std::vector<NewAgents>& agents) {
    const bool isOpen = attached_ && session_.model()->text == model->text;
    if (busy_ || !(isOpen ? mayCloseTwin() && mayRestart(false) : mayDiscard())) return false;
    if (!isOpen) {
        // Code that its file no longer holds must not be saved over that file unasked.
        ModelText found;
        try {
            found = readModel(source.toStdString());
        } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): then it has no file
        }
        const QString path =
            found.text != model->text || found.bundled ? QString() : QFileInfo(source).absoluteFilePath();
        load(model->text, QFileInfo(model->file.c_str()).fileName(), path, found.bundled ? source : path, model->data);
    }
    givenLoads_ = agents.size();
    session_.start(model, settings, agents);
    return true;
}

// Without a source, the run is a recovered one.
void Workspace::resume(SavedRun run, const QString& source, const QString& modelPath) {
    const Model& model = *run.capture.now.snapshot->model;
    const std::string code = run.draft.value_or(model.text);
    load(code, model.file.c_str(), modelPath, source.isEmpty() ? modelPath : source, model.data);
    whenOpened_ = [this, source, camera = run.view] {
        runPath_ = source;
        if (!source.isEmpty()) savedEdits_ = edits(Marker::Kind::Settings);
        if (camera) Q_EMIT viewOpened(*camera);
    };
    session_.resume(std::move(run.capture));
}

bool Workspace::recover(const QString& path, const QString& modelPath) {
    std::optional<SavedRun> run;
    std::string code;
    const Job read = [&](const Progress& progress) {
        if (isSavedRun(path.toStdString()))
            run = openRun(path.toStdString(), session_.agentLimit(), progress);
        else
            code = readModel(path.toStdString()).text;
    };
    if (!attempt([&] { runWithDialog(window_, tr("Recovering…"), read); }) || !mayDiscard()) return false;
    if (run)
        resume(std::move(*run), {}, modelPath);
    else
        load(code, modelPath.isEmpty() ? "recovered.warren" : QFileInfo(modelPath).fileName(), modelPath, modelPath);
    // What counts as saved is what its file holds, or the bundled model that it began as.
    std::string saved;
    try {
        saved = readModel((modelPath.isEmpty() ? stem() : modelPath).toStdString()).text;
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): then none of it is saved
    }
    document_.markSaved(saved);
    if (!run) start();
    return true;
}

void Workspace::browse() {
    const QString path =
        QFileDialog::getOpenFileName(window_, tr("Open"), QSettings().value("modelFolder").toString(),
                                     tr("Models, runs and experiments (*.warren *.wrun *.wexp);;All files (*)"));
    if (!path.isEmpty()) open(path);
}

void Workspace::reload() {
    if (!source_.isEmpty()) open(QString(source_));
}

void Workspace::openTemplate(const QString& resource) {
    QFile file(resource);
    if (!file.open(QIODevice::ReadOnly) || !mayDiscard()) return;
    load(file.readAll().toStdString(), "untitled.warren", {}, {});
    start();
    Q_EMIT codeWanted();
}

bool Workspace::apply(bool restarts) {
    std::shared_ptr<const Model> model;
    try {
        model = document_.check();
    } catch (const ModelError&) {
        return false;
    }
    if (!attached_)
        session_.start(model);
    else if (!isCodeRunning())
        session_.swapModel(model, restarts);
    else if (session_.cancel(); restarts)
        session_.restart();
    return true;
}

}  // namespace warren
