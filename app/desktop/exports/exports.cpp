#include "desktop/exports/exports.h"

#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QSettings>
#include <QSpinBox>

#include "core/text.h"
#include "desktop/charts/charts_panel.h"
#include "desktop/exports/chart_export.h"
#include "files/rasters/grid_files.h"
#include "files/tables.h"
#include "picture/movie.h"
#include "picture/png_file.h"

namespace warren {
namespace {

constexpr QSize chartSize(1600, 800);
constexpr std::size_t chartColumns = 3200;

// The annotations are remembered, and copied pictures have them too.
PictureStyle styleOf(QSize size) {
    return {size, QSettings().value("legend").toBool(), QSettings().value("scaleBar").toBool()};
}

void addAnnotations(ExportDialog& dialog) {
    for (const auto& [key, text] :
         {std::pair("legend", QObject::tr("Legend")), std::pair("scaleBar", QObject::tr("Scale bar"))}) {
        auto* box = new QCheckBox(text);
        box->setChecked(QSettings().value(key).toBool());
        QObject::connect(box, &QCheckBox::toggled, [key = key](bool on) { QSettings().setValue(key, on); });
        dialog.addOption("", key, box);
    }
}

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
    Camera camera;
};

// From a copy of the run, which may go on past its end. The open run is not touched.
void shoot(const Film& film, const Capture& capture, Movie& movie, const Progress& progress) {
    Timeline timeline(capture, film.method, {SIZE_MAX, false, {}, std::chrono::duration<double>(HUGE_VAL)});
    Simulation& simulation = timeline.simulation();
    timeline.seek(film.first, Abandon(false), [&](std::int32_t) { progress(-1); });
    Scene scene{nullptr, {}, film.camera};
    for (;; timeline.step()) {
        const std::int32_t made = simulation.steps() - film.first;
        const auto report = [&](double) { progress(made < 0 ? -1 : made / (film.last - film.first + 1.0)); };
        report(0);
        if (made >= 0)
            scene.show(std::make_shared<const Frame>(
                simulation.frame(made % film.every == 0 ? film.frameOptions : FrameOptions())));
        if (made >= 0 && made % film.every == 0) movie.add(scene, report);
        if (simulation.steps() >= film.last) break;
    }
    movie.finish(progress);
}

}  // namespace

Exports::Exports(Session& session, Workspace& workspace, const Scene& scene, QWidget* window)
    : QObject(window), session_(session), workspace_(workspace), scene_(scene), window_(window) {}

ExportDialog& Exports::makeDialog(const QString& title, const QString& suffix, const QStringList& formats,
                                  std::optional<QSize> size) {
    auto* dialog = new ExportDialog(title, workspace_.stem() + suffix, formats, size, window_);
    connect(dialog, &ExportDialog::saved, this,
            [this](const QString& path) { Q_EMIT workspace_.reported(tr("Saved %1").arg(path)); });
    return *dialog;
}

void Exports::view(QSize shown) {
    ExportDialog& dialog =
        makeDialog(tr("Export view"), QString("-step-%1").arg(scene_.frame->step), {"PNG"}, shown * 2);
    addAnnotations(dialog);
    dialog.writer = [scene = scene_](const ExportRequest& request) -> Job {
        return [scene, request, style = styleOf(request.size)](const Progress& progress) {
            OutputFile file(request.path);
            writePng(file, scene, style, progress);
            file.commit();
        };
    };
    dialog.open();
}

void Exports::movie(QSize shown) {
    const QStringList formats = hasFfmpeg() ? QStringList{"MP4", "GIF", "PNG"} : QStringList{"PNG"};
    ExportDialog& dialog =
        makeDialog(tr("Export movie"), "", formats, QSize(shown.width() * 720 / shown.height() / 2 * 2, 720));
    const int end = session_.lastStep() > 1 ? session_.lastStep() : 200;
    const QSpinBox* first = addNumber(dialog, tr("From step"), "firstStep", 0, INT32_MAX - 1, 0);
    const QSpinBox* last = addNumber(dialog, tr("To step"), "lastStep", 0, INT32_MAX - 1, end);
    const QSpinBox* every = addNumber(dialog, tr("Steps a frame"), "every", 1, 1'000'000, end / 500 + 1);
    const QSpinBox* rate =
        addNumber(dialog, tr("Frames a second"), "frameRate", 1, greatestFrameRate, defaultFrameRate);
    addAnnotations(dialog);
    dialog.addRemark(hasFfmpeg() ? tr("MP4 and GIF are one file; PNG is one for each frame.")
                                 : tr("PNG writes a numbered file for each frame.\nInstall ffmpeg for MP4 and GIF."));
    if (session_.abstraction()) dialog.addRemark(tr("The movie shows the exact run."));
    dialog.firstFile = [](const QString& path) {
        return path.endsWith(".png", Qt::CaseInsensitive)
                   ? QString::fromStdString(Movie::framePath(path.toStdString(), 0))
                   : path;
    };
    dialog.writer = [=, this, camera = scene_.camera](const ExportRequest& request) -> Job {
        if (last->value() < first->value()) throw InputError("the last step comes before the first");
        const Film film{first->value(),      last->value(),           every->value(),
                        session_.settings(), session_.frameOptions(), camera};
        return [film, request, style = styleOf(request.size), rate = rate->value(),
                capture = session_.capture(true).share()](const Progress& progress) {
            Movie made(request.path, style, rate);
            shoot(film, await(capture, progress), made, progress);
        };
    };
    dialog.open();
}

void Exports::agents() {
    ExportDialog& dialog =
        makeDialog(tr("Export agents"), QString("-agents-%1").arg(scene_.frame->step), {"CSV", "VTK"}, std::nullopt);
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
    ExportDialog& dialog =
        makeDialog(tr("Export grid"), QString("-grid-%1").arg(scene_.frame->step), {"ASC", "CSV", "PNG"}, std::nullopt);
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

void Exports::copyView(QSize shown) {
    QImage image(shown * 2, QImage::Format_RGB32);
    drawPicture(scene_, styleOf(image.size()), [&](const Canvas& strip) {
        std::ranges::copy(strip.pixels, reinterpret_cast<QRgb*>(image.scanLine(strip.region.top())));
    });
    for (const auto& [key, value] : metadataOf(scene_)) image.setText(key.c_str(), value.c_str());
    QApplication::clipboard()->setImage(image);
    Q_EMIT workspace_.reported(tr("Copied the view"));
}

void Exports::copyChart(ChartsPanel& charts) {
    if (!hasChart(charts)) return;
    QApplication::clipboard()->setImage(
        chartImage(charts.current().drawing(chartColumns), *session_.frame(), chartSize));
    Q_EMIT workspace_.reported(tr("Copied the chart"));
}

}  // namespace warren
