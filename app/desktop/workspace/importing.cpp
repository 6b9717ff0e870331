// The part of Workspace that imports agents and grids.
#include <QFileDialog>
#include <QInputDialog>
#include <QRegularExpression>
#include <QSettings>

#include "core/text.h"
#include "desktop/workspace/import_dialog.h"
#include "desktop/workspace/workspace.h"
#include "files/agent_import.h"
#include "files/rasters/grid_files.h"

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

void Workspace::importGrid(QString path) {
    if (!session_.isEditable() || busy_) return;
    const std::shared_ptr<const Model> model = session_.frame()->model;
    attempt([&, settings = session_.settings()] {
        QStringList names;
        for (const Grid& grid : model->grids)
            if (grid.canBeSet()) names << QString::fromStdString(grid.name);
        if (names.isEmpty())
            throw InputError("this model has no grid to put a raster in; declare one, as in: grid height = 0.0");
        if (path.isEmpty())
            path =
                QFileDialog::getOpenFileName(window_, tr("Import a grid"), QSettings().value("importFolder").toString(),
                                             tr("Rasters (*.asc *.png *.csv *.tif *.tiff *.txt);;All files (*)"));
        if (path.isEmpty()) return;
        const QFileInfo file(path);
        QSettings().setValue("importFolder", file.absolutePath());
        bool isChosen = true;
        const int likeliest = std::max(0, static_cast<int>(names.indexOf(file.baseName())));
        const QString name = names.size() == 1
                                 ? names[0]
                                 : QInputDialog::getItem(window_, tr("Import a grid"),
                                                         tr("The grid that takes %1:").arg(file.fileName()), names,
                                                         likeliest, false, &isChosen);
        if (!isChosen) throw Cancelled();
        SetCells edit;
        std::vector<std::string> notes;
        runWithDialog(window_, tr("Reading %1…").arg(file.fileName()), [&](const Progress& progress) {
            edit = warren::importGrid(file.filesystemFilePath(), *model, gridNamed(*model, name.toStdString()),
                                      settings, notes);
            progress(1);
        });
        if (model.get() != session_.model()) throw InputError("the model changed while the file was being read");
        session_.change({edit});
        Q_EMIT reported(tr("%1 now has the values of %2").arg(name, file.fileName()));
        if (!notes.empty()) Q_EMIT noted(withoutFlags(notes));
    });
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
