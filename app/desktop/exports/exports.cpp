#include "desktop/exports/exports.h"

#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QSpinBox>

#include "core/text.h"
#include "desktop/charts/charts_panel.h"
#include "desktop/exports/chart_export.h"
#include "desktop/exports/picture_options.h"
#include "desktop/viewport/viewport.h"
#include "files/rasters/grid_files.h"
#include "files/tables.h"
#include "picture/look.h"
#include "picture/movie.h"
#include "picture/picture_file.h"

namespace warren {
namespace {

constexpr QSize chartSize(1600, 800);
constexpr std::size_t chartColumns = 3200;
constexpr int pictureHeight = 1200, movieHeight = 720;

QSpinBox* addNumber(ExportDialog& dialog, const QString& caption, const char* name, int least, int greatest,
                    int value) {
    auto* box = new QSpinBox;
    box->setRange(least, greatest);
    box->setValue(value);
    box->setFixedWidth(100);
    dialog.addOption(caption, name, box);
    return box;
}

struct Film {
    std::int32_t first, last, every;
    Settings method;
    FrameOptions frameOptions;
    Figure figure;
};

// From copies of the runs, which may go on past their ends. The open run is not touched.
void shoot(Film film, const std::vector<std::shared_future<Capture>>& captures, Movie& movie,
           const Progress& progress) {
    std::vector<std::unique_ptr<Timeline>> runs;
    std::vector<Simulation*> shown;
    for (const std::shared_future<Capture>& capture : captures) {
        Timeline& run = *runs.emplace_back(std::make_unique<Timeline>(
            await(capture, progress), film.method,
            Timeline::Options{SIZE_MAX, false, {}, std::chrono::duration<double>(HUGE_VAL)}));
        shown.push_back(&run.simulation());
        run.simulation().noteRules(film.frameOptions.showsRules());
        run.seek(film.first, Abandon(false), [&](std::int32_t) { progress(-1); });
        while (run.simulation().steps() < film.first) progress(-1), run.step();
    }
    for (Panel& panel : film.figure) panel.scene.trails = {};
    for (std::int32_t made = 0;; ++made) {
        const auto report = [&](double) { progress(made / (film.last - film.first + 1.0)); };
        report(0);
        lookAt(film.figure, shown,
               made % film.every == 0 ? film.frameOptions : FrameOptions{.colouredBy = film.frameOptions.colouredBy});
        if (made % film.every == 0) movie.add(film.figure, report);
        if (made == film.last - film.first) break;
        for (const std::unique_ptr<Timeline>& run : runs) run->step();
    }
    movie.finish(progress);
}

}  // namespace

Exports::Exports(Session& session, Workspace& workspace, const Viewport& viewport, QWidget* window)
    : QObject(window), session_(session), workspace_(workspace), viewport_(viewport), window_(window) {}

ExportDialog& Exports::makeDialog(const QString& title, const QString& suffix, const QStringList& formats,
                                  std::optional<QSize> size) {
    auto* dialog = new ExportDialog(title, workspace_.stem() + suffix, formats, size, window_);
    connect(dialog, &ExportDialog::saved, this,
            [this](const QString& path) { Q_EMIT workspace_.reported(tr("Saved %1").arg(path)); });
    return *dialog;
}

void Exports::view() {
    const Figure figure = viewport_.figure();
    ExportDialog& dialog = makeDialog(tr("Export view"), QString("-step-%1").arg(session_.frame()->step),
                                      {"PNG", "SVG", "PDF"}, snugSize(figure, viewport_.paneSize(), pictureHeight));
    addPictureOptions(dialog, figure, false);
    dialog.writer = [figure](const ExportRequest& request) -> Job {
        return [figure, request, style = savedStyle(request.size)](const Progress& progress) {
            OutputFile file(request.path);
            writePicture(file, pictureFormatOf(request.path), figure, style, progress);
            file.commit();
        };
    };
    dialog.open();
}

void Exports::movie() {
    const Figure figure = viewport_.figure();
    const QStringList formats = hasFfmpeg() ? QStringList{"MP4", "GIF", "PNG"} : QStringList{"PNG"};
    ExportDialog& dialog =
        makeDialog(tr("Export movie"), "", formats, snugSize(figure, viewport_.paneSize(), movieHeight));
    const int end = session_.lastStep() > 1 ? session_.lastStep() : 200;
    const QSpinBox* first = addNumber(dialog, tr("From step"), "firstStep", 0, INT32_MAX - 1, 0);
    const QSpinBox* last = addNumber(dialog, tr("To step"), "lastStep", 0, INT32_MAX - 1, end);
    const QSpinBox* every = addNumber(dialog, tr("Steps a frame"), "every", 1, 1'000'000, end / 500 + 1);
    const QSpinBox* rate =
        addNumber(dialog, tr("Frames a second"), "frameRate", 1, greatestFrameRate, defaultFrameRate);
    addPictureOptions(dialog, figure, true);
    dialog.addRemark(hasFfmpeg() ? tr("MP4 and GIF are one file; PNG is one for each frame.")
                                 : tr("PNG writes a numbered file for each frame.\nInstall ffmpeg for MP4 and GIF."));
    if (session_.abstraction()) dialog.addRemark(tr("The movie shows the exact run."));
    dialog.firstFile = [](const QString& path) {
        return path.endsWith(".png", Qt::CaseInsensitive)
                   ? QString::fromStdString(Movie::framePath(path.toStdString(), 0))
                   : path;
    };
    dialog.writer = [=, this](const ExportRequest& request) -> Job {
        if (last->value() < first->value()) throw InputError("the last step comes before the first");
        const Film film{first->value(),      last->value(),           every->value(),
                        session_.settings(), session_.frameOptions(), figure};
        std::vector<std::shared_future<Capture>> captures;
        captures.reserve(figure.size());
        for (std::size_t side = 0; side < figure.size(); ++side)
            captures.push_back(session_.capture(true, side != session_.side()).share());
        return [film, request, captures, style = savedStyle(request.size),
                rate = rate->value()](const Progress& progress) {
            Movie made(request.path, style, rate);
            shoot(film, captures, made, progress);
        };
    };
    dialog.open();
}

void Exports::agents() {
    ExportDialog& dialog = makeDialog(tr("Export agents"), QString("-agents-%1").arg(session_.frame()->step),
                                      {"CSV", "VTK"}, std::nullopt);
    auto* type = new QComboBox;
    for (const AgentType& agent : session_.model()->agents) type->addItem(agent.name.c_str());
    dialog.addOption(tr("Type"), "exportType", type);
    auto* compact = new QCheckBox(tr("Number the agents from 0"));
    compact->setToolTip(
        tr("An agent that was born in the run has an id of 19 digits, which spreadsheets, R and pandas round"));
    dialog.addOption(tr("Ids"), "compactIds", compact);
    if (session_.abstraction()) dialog.addRemark(tr("These are the agents of the exact run."));
    dialog.writer = [type, compact, capture = session_.capture(true).share()](const ExportRequest& request) -> Job {
        return [capture, request, name = type->currentText().toStdString(),
                compacts = compact->isChecked()](const Progress& progress) {
            OutputFile file(request.path);
            const Snapshot& now = *await(capture, progress).now.snapshot;
            const std::size_t number = requireName("agent type", name, namesOf(now.model->agents));
            (request.format == "vtk" ? writeVtk : writeAgents)(file, now, number, allTypesIf(compacts, *now.model),
                                                               progress);
            file.commit();
        };
    };
    dialog.open();
}

void Exports::grid() {
    ExportDialog& dialog = makeDialog(tr("Export grid"), QString("-grid-%1").arg(session_.frame()->step),
                                      {"ASC", "CSV", "PNG"}, std::nullopt);
    auto* name = new QComboBox;
    for (const Grid& grid : session_.model()->grids)
        if (!grid.isHidden()) name->addItem(grid.name.c_str());
    dialog.addOption(tr("Grid"), "exportGridName", name);
    dialog.addRemark(
        tr("ASC is for GIS, and keeps the place on the map.\nPNG scales any values that are not whole numbers up to "
           "65535."));
    dialog.writer = [this, name, capture = session_.capture(true).share()](const ExportRequest& request) -> Job {
        return [capture, request, chosen = name->currentText().toStdString(),
                workspace = &workspace_](const Progress& progress) {
            OutputFile file(request.path);
            const Capture& run = await(capture, progress);
            const std::string remark =
                writeGrid(file, request.path, run, gridNamed(*run.now.snapshot->model, chosen), progress);
            file.commit();
            if (!remark.empty()) Q_EMIT workspace->noted(QString::fromStdString(remark));
        };
    };
    dialog.open();
}

bool Exports::hasChart(const ChartsPanel& charts) {
    const QString excuse = charts.current().excuse();
    if (!excuse.isEmpty()) Q_EMIT session_.failed(tr("there is no chart to export. %1").arg(excuse));
    return excuse.isEmpty();
}

void Exports::chart(ChartsPanel& charts) {
    if (!hasChart(charts)) return;
    const QString name =
        charts.currentIndex() == 0 ? "chart" : charts.tabText(charts.currentIndex()).toLower().replace(' ', '-');
    ExportDialog& dialog = makeDialog(tr("Export chart"), "-" + name, {"PNG", "SVG", "PDF", "CSV"}, chartSize);
    dialog.writer = [drawing = charts.current().drawing(chartColumns), table = charts.current().table(),
                     frame = session_.frame()](const ExportRequest& request) {
        return chartWriter(drawing, table, *frame, request);
    };
    dialog.open();
}

void Exports::copyView() {
    const Figure figure = viewport_.figure();
    QApplication::clipboard()->setImage(
        imageOf(figure, savedStyle(snugSize(figure, viewport_.paneSize(), pictureHeight))));
    Q_EMIT workspace_.reported(tr("Copied the view"));
}

void Exports::copyChart(ChartsPanel& charts) {
    if (!hasChart(charts)) return;
    QApplication::clipboard()->setImage(
        chartImage(charts.current().drawing(chartColumns), *session_.frame(), chartSize));
    Q_EMIT workspace_.reported(tr("Copied the chart"));
}

}  // namespace warren
