#include "desktop/experiments/sensitivity_page.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QPainter>
#include <QScrollArea>
#include <QSvgRenderer>

#include "core/text.h"
#include "desktop/experiments/results_table.h"
#include "experiments/sweep_file.h"
#include "files/output_file.h"

namespace warren {

// The chart that is exported, in the colours of the theme.
class SensitivityPage::Bars : public QWidget {
public:
    void take(std::optional<SensitivityReport> report) {
        report_ = std::move(report);
        setMinimumHeight(report_ ? QSvgRenderer(drawing()).defaultSize().height() : 0);
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.fillRect(rect(), palette().base());
        if (!report_) return;
        QSvgRenderer chart(drawing());
        chart.render(&painter, QRectF({}, chart.defaultSize()));
    }

private:
    QByteArray drawing() const {
        const auto colourOf = [this](QPalette::ColorRole role) { return palette().color(role).rgb() & 0xFFFFFFU; };
        return QByteArray::fromStdString(report_.value().svg(
            std::max(width(), 300),
            {colourOf(QPalette::Base), colourOf(QPalette::Text), colourOf(QPalette::AlternateBase)}));
    }

    std::optional<SensitivityReport> report_;
};

SensitivityPage::SensitivityPage(Session& session, Workspace& workspace)
    : RowsPage(ExperimentKind::Sensitivity, session, workspace,
               tr("Tick the parameters, give each a range that you find plausible, and press Run. Everything else is "
                  "as it is "
                  "set in the main window.\n\nBars show how much each one matters, and how much is chance.")),
      result_(new QComboBox),
      remarks_(new QLabel),
      bars_(new Bars) {
    result_->setObjectName("sensitivity.show");
    result_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* label = new QLabel(tr("&Show"));
    label->setBuddy(result_);
    remarks_->setObjectName("sensitivity.remarks");
    remarks_->setTextFormat(Qt::PlainText);
    remarks_->setWordWrap(true);
    auto* row = new QHBoxLayout;
    row->addWidget(label);
    row->addWidget(result_);
    row->addStretch();
    auto* scroller = new QScrollArea;
    scroller->setWidget(bars_);
    scroller->setWidgetResizable(true);
    scroller->setFrameShape(QFrame::NoFrame);
    auto* charts = new QWidget;
    auto* column = new QVBoxLayout(charts);
    column->setContentsMargins({});
    column->addLayout(row);
    column->addWidget(scroller, 1);
    column->addWidget(remarks_);
    setCharts(charts);
    connect(result_, &QComboBox::currentTextChanged, this, [this](const QString& text) {
        wish_ = text;
        redraw();
    });
    connect(&waiting_, &QTimer::timeout, this, &SensitivityPage::analyse);
}

void SensitivityPage::addView(ExperimentSpec& spec) const {
    if (!wish_.isEmpty()) spec.add("show", wish_.toStdString());
}

void SensitivityPage::offerViews() {
    const QSignalBlocker quiet(result_);
    result_->clear();
    for (const std::string& name : sweep_->results()) result_->addItem(name.c_str());
    result_->setCurrentIndex(std::max(0, result_->findText(wish_)));
    redraw();
}

void SensitivityPage::redraw() {
    isStale_ = sweep_ != nullptr;
    if (!waiting_.isActive()) waiting_.start(300);
}

void SensitivityPage::analyse() {
    if (report_.valid() && report_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    if (report_.valid())
        attempt([this] {
            const SensitivityReport report = report_.get();
            const std::string excuse = report.excuse();
            remarks_->setText(
                QString::fromStdString(excuse.empty() ? join(report.remarks(), " ") : "No bars: " + excuse + '.'));
            bars_->take(excuse.empty() ? std::optional(report) : std::nullopt);
        });
    if (!std::exchange(isStale_, false)) return waiting_.stop();
    report_ =
        std::async(std::launch::async, [sweep = sweep_, result = result_->currentText().toStdString(),
                                        rows = table_->rows()] { return SensitivityReport(*sweep, result, rows); });
}

Job SensitivityPage::exporter(const ExportRequest& request) const {
    if (request.format == "csv" && !exportsIndices_) return rowsWriter(request.path);
    return [request, sweep = sweep_, result = result_->currentText().toStdString(),
            rows = table_->rows()](const Progress&) {
        const SensitivityReport report(*sweep, result, rows);
        if (!report.excuse().empty()) throw InputError(report.excuse());
        request.format == "csv" ? writeRows(request.path, report.headings(), report.rows())
                                : writeWhole(request.path, report.svg());
    };
}

void SensitivityPage::addExportOptions(ExportDialog& dialog) {
    auto* table = new QComboBox;
    table->addItems({tr("A row for each run"), tr("The indices and their intervals")});
    exportsIndices_ = false;
    connect(table, &QComboBox::currentIndexChanged, this, [this](int row) { exportsIndices_ = row == 1; });
    dialog.addOption(tr("Table"), "sensitivity.which", table);
}

}  // namespace warren
