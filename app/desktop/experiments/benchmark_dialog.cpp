#include "desktop/experiments/benchmark_dialog.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QSpinBox>
#include <QSplitter>
#include <QStackedWidget>
#include <QTreeWidget>

#include "desktop/charts/chart_view.h"
#include "desktop/exports/export_dialog.h"
#include "desktop/session.h"
#include "desktop/theme.h"
#include "files/output_file.h"

namespace warren {
namespace {

QSpinBox* countBox(int most, int value) {
    auto* box = new QSpinBox;
    box->setRange(1, most);
    box->setValue(value);
    return box;
}

QTreeWidgetItem* tableRow(const std::vector<std::string>& cells) {
    auto* row = new QTreeWidgetItem;
    const bool failed = cells.size() < bench::tableHeadings().size();
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        // The last column has room for a reason.
        const bool isReason = failed && cell + 1 == cells.size();
        const auto column = static_cast<int>(isReason ? bench::tableHeadings().size() - 1 : cell);
        row->setText(column, cells[cell].c_str());
        if (isReason) row->setToolTip(column, plainTip(cells[cell].c_str()));
        if (isReason) row->setForeground(column, errorColour());
        if (cell >= bench::wordColumns && !isReason) row->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
    }
    return row;
}

}  // namespace

BenchmarkDialog::BenchmarkDialog(Session& session, QWidget* parent)
    : QDialog(parent),
      session_(session),
      suite_(new QComboBox),
      backend_(new QComboBox),
      threads_(countBox(maxThreads, coreCount())),
      steps_(countBox(bench::mostSteps, bench::Options().steps)),
      repeats_(countBox(bench::mostRepeats, bench::Options().repeats)),
      summary_(new QLabel),
      fits_(new QLabel),
      status_(new QLabel),
      run_(new QPushButton),
      export_(new QPushButton(tr("&Export…"))),
      progress_(new QProgressBar),
      table_(new QTreeWidget),
      chart_(new ChartView),
      chartPages_(new QStackedWidget) {
    setObjectName("benchmarks");
    setWindowTitle(tr("Benchmarks"));
    resize(860, 660);
    for (const bench::Suite& suite : bench::suites()) {
        reports_.push_back({&suite, {}});
        suite_->addItem(suite.title.c_str());
    }
    backend_->addItems({"CPU", "OpenCL"});
    summary_->setForegroundRole(QPalette::PlaceholderText);
    summary_->setWordWrap(true);

    fits_->setObjectName("benchFits");
    fits_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    status_->setObjectName("benchStatus");
    status_->setTextFormat(Qt::PlainText);
    status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    run_->setObjectName("benchRun");
    run_->setDefault(true);
    export_->setObjectName("benchExport");
    progress_->setTextVisible(false);
    progress_->setFixedWidth(180);
    table_->setObjectName("benchTable");
    table_->setAccessibleName(tr("Results"));
    table_->setHeaderItem(tableRow(bench::tableHeadings()));
    table_->setRootIsDecorated(false);
    for (int column = 0; const int width : {124, 100, 100, 80, 84, 70, 96}) table_->setColumnWidth(column++, width);
    chart_->zoomsBothAxes = true;
    chart_->readout = [this](QPointF position) { return readout(position); };

    auto* noChart = new QLabel(tr("The chart appears with the first result."));
    noChart->setForegroundRole(QPalette::PlaceholderText);
    noChart->setAlignment(Qt::AlignCenter);
    chartPages_->addWidget(noChart);
    chartPages_->addWidget(chart_);

    auto* results = new QSplitter(Qt::Vertical);
    results->addWidget(chartPages_);
    results->addWidget(table_);
    results->setSizes({320, 200});
    auto* closeButton = new QPushButton(tr("Close"));
    auto* foot = new QHBoxLayout;
    foot->addWidget(progress_);
    foot->addWidget(status_, 1);
    foot->addWidget(export_);
    foot->addWidget(closeButton);
    auto* column = new QVBoxLayout(this);
    column->addLayout(makeControls());
    column->addWidget(summary_);
    column->addWidget(results, 1);
    column->addWidget(fits_);
    column->addLayout(foot);

    connect(suite_, &QComboBox::currentIndexChanged, this, &BenchmarkDialog::showSuite);
    connect(run_, &QPushButton::clicked, this, [this] { isRunning() ? abandon_.store(true) : start(); });
    connect(export_, &QPushButton::clicked, this, &BenchmarkDialog::exportResults);
    connect(closeButton, &QPushButton::clicked, this, &BenchmarkDialog::reject);
    connect(chart_, &ChartView::needsDrawing, this, &BenchmarkDialog::draw);
    showSuite();
}

BenchmarkDialog::~BenchmarkDialog() { abandon_ = true; }

QLayout* BenchmarkDialog::makeControls() {
    auto* row = new QHBoxLayout;
    const auto add = [&](const QString& caption, const char* name, QWidget* control, const QString& tip) {
        auto* label = new QLabel(caption);
        label->setBuddy(control);
        control->setObjectName(name);
        control->setToolTip(tip);
        row->addWidget(label);
        row->addWidget(control);
        row->addSpacing(6);
    };
    add(tr("&Suite"), "benchSuite", suite_, tr("What to measure"));
    add(tr("&Back end"), "benchBackend", backend_, tr("For the suites that do not vary it"));
    add(tr("&Threads"), "benchThreads", threads_, tr("For the suites that do not vary them"));
    add(tr("Ste&ps"), "benchSteps", steps_, tr("The steps that are timed"));
    add(tr("Repe&ats"), "benchRepeats", repeats_, tr("How often the same steps are timed. The median counts."));
    row->addStretch();
    row->addWidget(run_);
    return row;
}

bench::Report& BenchmarkDialog::shown() { return reports_[static_cast<std::size_t>(suite_->currentIndex())]; }

void BenchmarkDialog::start() {
    session_.setPlaying(false);
    bench::Report& report = shown();
    report = {report.suite, {steps_->value(), repeats_->value()}};
    report.options.method = {{"backend", backend_->currentText().toLower().toStdString()},
                             {"device", nameOf(session_.settings().device)},
                             {"threads", std::to_string(threads_->value())}};
    abandon_ = false;
    worker_ = std::jthread([this, suite = report.suite, options = report.options] {
        bench::Meter meter(options);
        for (const bench::BenchCase& next : suite->cases) {
            const std::optional<bench::Result> result = meter.measure(next, abandon_);
            if (!result) break;
            QMetaObject::invokeMethod(this, [this, result = *result] { take(result); });
        }
        QMetaObject::invokeMethod(this, &BenchmarkDialog::finish);
    });
    showSuite();
}

void BenchmarkDialog::take(const bench::Result& result) {
    shown().results.push_back(result);
    table_->addTopLevelItem(tableRow(bench::tableCells(result)));
    table_->scrollToBottom();
    showState();
}

void BenchmarkDialog::finish() {
    worker_.join();
    showState();
}

void BenchmarkDialog::reject() {
    abandon_ = true;
    QDialog::reject();
}

void BenchmarkDialog::showSuite() {
    summary_->setText(shown().suite->summary.c_str());
    table_->clear();
    for (const bench::Result& result : shown().results) table_->addTopLevelItem(tableRow(bench::tableCells(result)));
    chart_->zoom = {};
    showState();
}

void BenchmarkDialog::showState() {
    const bench::Report& report = shown();
    const std::size_t done = report.results.size(), all = report.suite->cases.size();
    for (QWidget* control : std::initializer_list<QWidget*>{suite_, backend_, threads_, steps_, repeats_})
        control->setEnabled(!isRunning());
    run_->setText(isRunning() ? tr("St&op") : tr("&Run"));
    export_->setEnabled(done > 0 && !isRunning());
    progress_->setVisible(isRunning());
    progress_->setRange(0, static_cast<int>(all));
    progress_->setValue(static_cast<int>(done));
    if (isRunning() && done < all)
        status_->setText(tr("%1 of %2: %3 at %4")
                             .arg(done + 1)
                             .arg(all)
                             .arg(report.suite->cases[done].line.c_str(), report.suite->cases[done].point.c_str()));
    else if (done == 0)
        status_->setText(tr("Run measures %1 cases. It pauses the open model.").arg(all));
    else
        status_->setText(tr("%1 of %2 cases are measured.")
                             .arg(std::ranges::count(report.results, "", &bench::Result::failure))
                             .arg(all));
    QString fits;
    for (const bench::Line& line : bench::linesOf(report))
        if (line.correlation)
            fits += QString("<tr><td>%1&emsp;<td>%2").arg(line.name.c_str(), bench::describeFit(line).c_str());
    fits_->setText("<table>" + fits + "</table>");
    fits_->setVisible(!fits.isEmpty());
    draw();
}

void BenchmarkDialog::draw() {
    const bench::Suite& suite = *shown().suite;
    const bool counts = std::ranges::all_of(
        suite.cases, [](const bench::BenchCase& some) { return some.x && *some.x == std::floor(*some.x); });
    Drawing drawing{suite.title.c_str(),
                    {suite.across.c_str(), suite.logarithmic, counts, chart_->zoom.x},
                    {tr("ms a step"), suite.logarithmic, false, chart_->zoom.y}};
    for (const bench::Line& line : bench::linesOf(shown())) {
        QList<QPointF> points;
        for (std::size_t i = 0; i < line.x.size(); ++i) points.append({line.x[i], line.milliseconds[i]});
        drawing.lines.push_back({line.name.c_str(), line.colour, Drawing::Style::Bold, points});
        drawing.lines.push_back({"", line.colour, Drawing::Style::Dots, points});
    }
    chartPages_->setCurrentIndex(drawing.lines.empty() ? 0 : 1);
    chart_->draw(std::move(drawing));
}

Readout BenchmarkDialog::readout(QPointF position) {
    Readout found;
    double least = 30;  // pixels
    for (const bench::Result& result : shown().results) {
        const QPointF point(result.x(), result.milliseconds);
        const double distance = (chart_->shown().positionOf(point) - position).manhattanLength();
        if (!result.failure.empty() || !(distance < least)) continue;
        least = distance;
        found = {
            {result.of->line.c_str(), result.of->point.c_str(), tr("%1 ms a step").arg(brief(result.milliseconds))},
            {point}};
    }
    return found;
}

void BenchmarkDialog::exportResults() {
    auto* dialog = new ExportDialog(tr("Export results"), ("bench-" + shown().suite->name).c_str(),
                                    {"CSV", "JSON", "SVG"}, std::nullopt, this);
    dialog->addRemark(tr("CSV has the table, JSON the fits too, and SVG the chart."));
    dialog->writer = [report = shown()](const ExportRequest& request) -> Job {
        return [report, request](const Progress&) {
            writeWhole(request.path, request.format == "svg"   ? bench::svgOf(report)
                                     : request.format == "csv" ? bench::csvOf({&report, 1})
                                                               : bench::jsonOf({&report, 1}));
        };
    };
    connect(dialog, &ExportDialog::saved, this,
            [this](const QString& path) { status_->setText(tr("Saved %1").arg(path)); });
    dialog->open();
}

}  // namespace warren
