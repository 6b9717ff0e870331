#include "desktop/exports/chart_export.h"

#include <QBuffer>
#include <QGraphicsLayout>
#include <QGraphicsScene>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>

#include "desktop/charts/chart.h"
#include "desktop/theme.h"
#include "files/tables.h"
#include "picture/picture.h"

namespace warren {
namespace {

// It is written to from a job, and fails once that is cancelled.
class CancellableBuffer : public QBuffer {
public:
    explicit CancellableBuffer(const Progress& progress) : progress_(progress) { open(QIODevice::WriteOnly); }

protected:
    qint64 writeData(const char* bytes, qint64 length) override {
        try {
            progress_(-1);
        } catch (const Cancelled&) {
            return -1;
        }
        return QBuffer::writeData(bytes, length);
    }

private:
    const Progress& progress_;
};

void writeTable(OutputFile& file, const ChartTable& table, const Progress& progress) {
    file.write(headingRow(table.headings));
    const std::size_t rows = table.columns[0].size();
    for (std::size_t row = 0; row < rows; ++row) {
        std::vector<double> values;
        for (const std::vector<double>& column : std::span(table.columns).subspan(1))
            values.push_back(row < column.size() ? column[row] : std::nan(""));
        file.write(seriesRow(table.columns[0][row], values));
        progress(static_cast<double>(row) / static_cast<double>(rows));
    }
}

// The chart is laid out small and then scaled, so that text and lines keep their proportions at any size.
void paint(Drawing drawing, const Frame& frame, QSize size, QPaintDevice& device) {
    const double scale = std::min(size.width() / 720.0, size.height() / 300.0);
    QGraphicsScene scene;
    auto* chart = new Chart(paletteOf(Theme::Light));
    scene.addItem(chart);
    chart->setTitleFont(chart->legend()->font());
    chart->setTitleBrush(paletteOf(Theme::Light).text());
    const QString title = frame.model->title.c_str() + (drawing.title.isEmpty() ? "" : ": " + drawing.title);
    chart->setTitle(title.toHtmlEscaped() + "<div style='font-size: 5px'>&nbsp;</div>");  // room for the markers
    chart->setMargins({8, 8, 12, 0});
    chart->resize(QSizeF(size) / scale);
    // A legend below has one row, and would cut its names short to fit.
    int names = 0;
    for (const Drawing::Line& line : drawing.lines)
        names += line.name.isEmpty() ? 0 : QFontMetrics(chart->legend()->font()).horizontalAdvance(line.name) + 36;
    chart->legend()->setAlignment(names < chart->size().width() - 40 ? Qt::AlignBottom : Qt::AlignRight);
    drawing.cursor = drawing.handle = std::nullopt;
    chart->draw(std::move(drawing));
    chart->layout()->invalidate();
    chart->layout()->activate();

    QPainter painter(&device);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    painter.fillRect(QRect({}, size), Qt::white);
    scene.render(&painter, QRectF({}, size), chart->geometry(), Qt::IgnoreAspectRatio);
}

QByteArray vectorPicture(const Drawing& drawing, const Frame& frame, const ExportRequest& request) {
    const QString caption = captionOf(frame).c_str();
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (request.format == "svg") {
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setResolution(96);
        svg.setSize(request.size);
        svg.setViewBox(QRect({}, request.size));
        svg.setTitle("Warren chart");
        svg.setDescription(caption.toHtmlEscaped());  // Qt 6.4 writes it as it stands
        paint(drawing, frame, request.size, svg);
    } else {
        QPdfWriter pdf(&buffer);
        pdf.setTitle(caption);
        pdf.setCreator("Warren " WARREN_VERSION);
        pdf.setResolution(96);
        pdf.setPageSize(QPageSize(QSizeF(request.size) * 0.75, QPageSize::Point, "", QPageSize::ExactMatch));
        pdf.setPageMargins({});
        paint(drawing, frame, request.size, pdf);
    }
    return buffer.data();
}

std::string_view viewOf(const QByteArray& bytes) { return {bytes.data(), static_cast<std::size_t>(bytes.size())}; }

}  // namespace

QImage chartImage(const Drawing& drawing, const Frame& frame, QSize size) {
    QImage image(size, QImage::Format_RGB32);
    if (image.isNull()) throw RunError("there is not enough memory for a picture of this size");
    paint(drawing, frame, size, image);
    for (const auto& [key, value] : metadataOf(frame)) image.setText(key.c_str(), value.c_str());
    return image;
}

Job chartWriter(const Drawing& drawing, ChartTable table, const Frame& frame, const ExportRequest& request) {
    const bool isTable = request.format == "csv", isPng = request.format == "png";
    return
        [=, table = std::move(table), image = isPng ? chartImage(drawing, frame, request.size) : QImage(),
         bytes = isTable || isPng ? QByteArray() : vectorPicture(drawing, frame, request)](const Progress& progress) {
            OutputFile file(request.path);
            CancellableBuffer png(progress);
            const bool packed = !isPng || image.save(&png, "PNG");
            progress(-1);
            if (!packed) throw RunError("the picture could not be compressed as PNG");
            if (isTable) writeTable(file, table, progress);
            file.write(viewOf(isPng ? png.data() : bytes));
            file.commit();
        };
}

}  // namespace warren
