// The part of Workspace that imports agents.
#include <QFileDialog>
#include <QRegularExpression>
#include <QSettings>

#include "core/text.h"
#include "desktop/workspace/import_dialog.h"
#include "desktop/workspace/workspace.h"
#include "files/agent_import.h"

namespace warren {
namespace {

// The window has a dialog where the command line has flags.
QString withoutFlags(const std::vector<std::string>& notes) {
    static const QRegularExpression flag("use --columns [^\n]*");
    return QString::fromStdString(join(notes, ".\n"))
               .replace(flag, QObject::tr("import it again and choose that column")) +
           '.';
}

}  // namespace

// Nothing if the user cancels. There is no question if the file can be read in only one way.
std::optional<AgentFile> Workspace::chooseColumns(const QString& path, const Model& model,
                                                  const std::vector<AgentFile>& others) {
    ImportDialog dialog(QFileInfo(path), model, others, window_);
    if (dialog.hasChoices() && dialog.exec() != QDialog::Accepted) return std::nullopt;
    return dialog.file();
}

void Workspace::importAgents(QStringList paths) {
    if (!session_.isEditable() || busy_) return;
    if (paths.isEmpty())
        paths =
            QFileDialog::getOpenFileNames(window_, tr("Import agents"), QSettings().value("importFolder").toString(),
                                          tr("Agents (*.csv *.tsv *.txt *.dat *.xml);;All files (*)"));
    if (paths.isEmpty()) return;
    QSettings().setValue("importFolder", QFileInfo(paths[0]).absolutePath());
    const std::shared_ptr<const Model> model = session_.frame()->model;
    attempt([&, settings = session_.settings()] {
        std::vector<AgentFile> files;
        for (const QString& path : paths) {
            std::optional<AgentFile> file = chooseColumns(path, *model, files);
            if (!file) throw Cancelled();
            files.push_back(std::move(*file));
        }
        std::vector<NewAgents> all;
        std::vector<std::string> notes;
        runWithDialog(window_, tr("Reading the agents…"), [&](const Progress& progress) {
            all = warren::importAgents(files, *model, settings, Arrival::Replace, notes, progress);
        });
        if (model.get() != session_.model()) throw InputError("the model changed while the file was being read");
        QStringList update;
        const int gesture = session_.newGesture();
        for (NewAgents& agents : all) {
            update << tr("%1 now has the agents of %2: %3 in all")
                          .arg(model->agents[agents.type].name.c_str(), QFileInfo(paths[update.size()]).fileName(),
                               QString::number(agents.table.count));
            session_.addAgents(std::move(agents), gesture);
        }
        Q_EMIT reported(update.join(". "));
        if (!notes.empty()) Q_EMIT noted(withoutFlags(notes).remove(QFileInfo(paths[0]).path() + '/'));
    });
}

}  // namespace warren
