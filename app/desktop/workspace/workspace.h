// What the user has open, as files: the code and the run. It opens and saves them, and asks before work is lost.
// Failures go to the Session's failed(), and leave what was open as it was.
#pragma once

#include <QStringList>

#include "desktop/job.h"
#include "desktop/session.h"
#include "desktop/workspace/model_document.h"
#include "files/agent_sheet.h"
#include "files/run_archive.h"

namespace warren {

class Workspace : public QObject {
    Q_OBJECT

public:
    Workspace(Session& session, QWidget* window);

    // A bundled model's name, a model's file or a saved run.
    void open(const QString& nameOrPath);
    void browse();
    void reload();
    void openTemplate(const QString& resource);
    void importAgents(QStringList paths = {});  // those of several files can refer to each other

    void importGrid(QString path = {});

    // Plays a run of an experiment. `source` is what modelSource() was for its model. False if the user keeps their
    // work.
    bool showRun(const QString& source, const std::shared_ptr<const Model>& model, const Settings& settings,
                 const std::vector<NewAgents>& agents);

    // An autosave, whose work is still unsaved. `modelPath` is the file that its code belonged to, if any.
    bool recover(const QString& path, const QString& modelPath);

    // These return false if the code has mistakes, if saving fails, or if the user thinks better of it.
    bool apply(bool restarts);
    bool saveModel(bool asks);
    bool saveRun(bool asks, bool ofTwin = false);
    bool mayDiscard();

    // Ends a comparison, after asking if the other twin has edits of its own that are not saved.
    void keepSide(std::size_t side);

    // Empty if the user names none. `tail` ends the name that is offered.
    QString askForPath(QWidget* parent, const QString& title, const QString& filter, const QString& suffix,
                       const QString& tail = {}) const;

    // Takes the run as it is now. The job can then go on beside it.
    Job runSaver(const QString& path, bool atOnce, bool ofTwin = false);

    ModelDocument& document() { return document_; }
    const QString& source() const { return source_; }
    QString modelSource() const;  // the code's file, or the bundled model that it began as, or nothing
    QString stem() const;
    bool isCodeRunning() const;
    bool hasUnsavedEdits() const;
    bool isBusy() const { return busy_; }
    static QStringList recentFiles();

    std::function<View()> view;  // of the camera, to be saved

Q_SIGNALS:
    void changed();  // its names, or whether it is saved
    void loaded();   // other code is in the editor
    void codeWanted();
    void viewOpened(const View& view);
    void experimentWanted(const QString& path);

    void reported(const QString& text);
    void noted(const QString& text);  // what must not be missed

private:
    bool attempt(const std::function<void()>& work);
    void load(const std::string& code, const QString& name, const QString& path, const QString& source,
              const Datasets& held = {});
    void takeNewData();
    void resume(SavedRun run, const QString& source, const QString& modelPath);
    std::optional<AgentFile> chooseColumns(const QString& path, const Model& model,
                                           const std::vector<AgentFile>& others);
    void start(bool isBundled = false);
    void takeOpened();
    void remember(const QString& path);

    std::vector<Marker> edits(Marker::Kind least, bool ofTwin = false) const;
    bool mayRestart();
    bool mayRestart(bool ofTwin);
    bool mayClose(std::size_t side);
    bool mayCloseTwin() { return !session_.hasTwin() || mayClose(1 - session_.side()); }

    Session& session_;
    QWidget* window_;
    ModelDocument document_;
    QString source_, runPath_;
    bool attached_ = false;  // whether the run is of the document's model, perhaps in another version
    bool busy_ = false;
    std::vector<Marker> savedEdits_;
    QString twinPath_;  // these two are the same of the twin
    std::vector<Marker> twinSavedEdits_;
    std::size_t givenLoads_ = 0;  // edits on their way that an experiment made, and so are not the user's work
    std::function<void()> whenOpened_;
};

}  // namespace warren
