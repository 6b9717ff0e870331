// Charts, pictures, movies and tables.
#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QPainter>
#include <QSlider>
#include <QSpinBox>
#include <QSvgRenderer>
#include <clocale>

#include "analysis/low_pass.h"
#include "desktop/charts/charts_panel.h"
#include "desktop/window_fixture.h"
#include "picture/movie.h"

namespace warren::test {

class Publishing : public QObject, WindowFixture {
    Q_OBJECT

    static constexpr const char* waves =
        "param swing = 60.0\nworld continuous (9, 9) wrap\nagent A { act { pos.x += 0.5 } }\nstart { create 1 A { pos "
        "= (0.5, 2) } }\n"
        "plot prey = 100 + swing * sin(2 * pi * step / 40)\nplot hunters = 50 + 10 * sin(2 * pi * (step - 7) / 40)";

    static double preyAt(int step) { return 100 + 60 * std::sin(2 * M_PI * step / 40); }
    ChartView& chart() {
        return *static_cast<ChartView*>(find<ChartsPanel>("charts")->current().findChild<QChartView*>());
    }

    QString hover(QPointF value) {
        const QPointF place = chart().shown().positionOf(value);
        QMouseEvent move(QEvent::MouseMove, place, place, Qt::NoButton, {}, {});
        QApplication::sendEvent(chart().viewport(), &move);
        return chart().findChild<QLabel*>("readout")->text();
    }

    QList<QPointF> firstLine(Drawing::Style style) {
        const auto& lines = chart().shown().drawing().lines;
        const auto found = std::ranges::find(lines, style, &Drawing::Line::style);
        return found == lines.end() ? QList<QPointF>{{}} : found->points;
    }

private Q_SLOTS:
    void cleanup() { close(); }

    void theCutOffRedrawsAtOnceAndTheChartExports() {
        open("foxes-rabbits");
        choose("preset", "cycles");
        click("step", 120);
        auto* slider = find<QSlider>("cutOff");
        QTest::keyClick(slider, Qt::Key_PageDown);
        const int period = find<QSpinBox>("period")->value();
        QVERIFY(period < 10);
        const std::vector<double> filtered = lowPass(session_->history().series.columns[0], period);
        const QList<QPointF> bold = firstLine(Drawing::Style::Bold);
        QCOMPARE(bold.size(), 121);
        const auto [least, most] = std::ranges::minmax(session_->history().series.columns[0]);
        for (int step = 0; step <= 120; ++step)
            QVERIFY(std::abs(bold.at(step).y() - std::clamp(filtered[static_cast<std::size_t>(step)], least, most)) <
                    1e-6);

        const QImage png(save("exportChart", "chart.png", {1200, 500}));
        QCOMPARE(png.size(), QSize(1200, 500));
        QCOMPARE(png.pixel(2, 2), 0xFFFFFFFF);
        QCOMPARE(png.text("Step"), "120");
        QVERIFY(pixelsOf(png, sky) > 200 && pixelsOf(png, orange) > 200);
        QSvgRenderer svg(save("exportChart", "chart.svg", {1200, 500}));
        QVERIFY(contentsOf(folder_.filePath("chart.svg")).contains("Foxes and rabbits, seed 1, step 120"));
        QImage drawn(1200, 500, QImage::Format_RGB32);
        QPainter painter(&drawn);
        svg.render(&painter);
        QVERIFY(pixelsOf(drawn, sky) > 200 && pixelsOf(drawn, orange) > 200);
        QVERIFY(contentsOf(save("exportChart", "chart.pdf", {1200, 500})).startsWith("%PDF"));
        const QList<QByteArray> rows = contentsOf(save("exportChart", "chart.csv", {1, 1})).split('\n');
        QCOMPARE(rows[0], "step,rabbits,foxes,rabbits_lowpass,foxes_lowpass");
        QCOMPARE(rows[121].split(',')[1].toDouble(), session_->history().series.columns[0][120]);
        QCOMPARE(rows[121].split(',')[3].toDouble(), filtered[120]);
    }

    void theViewExportsAgentsWhereTheyAreAtAnySize() {
        open(modelFile(R"(world lattice (100, 100) walls
            agent Block { look { colour = sky; shape = square } }
            agent Ball { look { colour = orange } }
            start { create 400 Block { pos = (10 + index % 20, 70 + floor(index / 20)) }; create 1 Ball { pos = (80, 20) } })"));
        // The world fills 97% of the shorter side, with y upwards.
        for (const QSize size : {QSize(200, 150), QSize(800, 600), QSize(2500, 2100)}) {
            const QImage image(save("exportView", QString("view%1.png").arg(size.width()), size));
            QCOMPARE(image.size(), size);
            const double cell = 0.97 * size.height() / 100;
            const auto at = [&](double x, double y) {
                return image.pixel(static_cast<int>(size.width() / 2.0 + (x - 49.5) * cell),
                                   static_cast<int>(size.height() / 2.0 - (y - 49.5) * cell));
            };
            QCOMPARE(at(11, 88), sky);
            QCOMPARE(at(80, 20), orange);
            QCOMPARE(at(20, 20), night);
            if (size.width() == 200)
                QVERIFY(std::abs(pixelsOf(image, sky) / (400 * cell * cell) - 1) < 0.08);  // binned
            if (size.width() == 2500)
                QVERIFY(std::abs(pixelsOf(image, orange) / (cell * cell) - 0.72) < 0.05);  // a disc, less its rim
        }

        save("exportView", "missing/view.png", {10, 10});
        QVERIFY(find<QLabel>("notice")->text().contains("missing/view.png: No such file or directory"));
    }

    void heatMapsLinksBoxesHeadingsAndTintsAreDrawnWhereTheyAre() {
        open(modelFile(R"(world continuous (100, 100) walls
            grid heat = if pos.x < 20 then 1.0 else 0.0 { cell = 10; colour = orange }
            agent Bird { look { shape = triangle; size = 20; heading = v; colour_by = hot; colours = (orange, sky) }
                         var v = (1.0, 0.0); var hot = true }
            agent Box { look { colour = red }; extent size = (20.0, 10.0) }
            agent Tie { look { colour = green; from = a; to = b }; var a = no Bird; var b = no Box }
            start {
              create 1 Bird { pos = (50, 80) }; create 1 Box { pos = (50, 20) }
              create 1 Tie { a = Bird[0]; b = Box[0] }; create 1 Tie { a = Bird[0] }
            })"));
        const QImage image(save("exportView", "parts.png", {2000, 2000}));
        const auto at = [&](double x, double y) {
            return image.pixel(static_cast<int>(1000 + (x - 50) * 19.4), static_cast<int>(1000 - (y - 50) * 19.4));
        };
        const QImage screen = window_->viewport().grabFramebuffer();
        for (const glm::dvec3 place : {glm::dvec3(10, 30, 0), {25, 30, 0}, {56, 80, 0}, {50, 87, 0}, {55, 20, 0}})
            QVERIFY(std::abs(qRed(screen.pixel(pixelOf(place))) - qRed(at(place.x, place.y))) <= 1);
        QCOMPARE(at(10, 50), orange);
        QCOMPARE(at(25, 50), night);
        QCOMPARE(at(58, 80), sky);  // the tip points along x
        QCOMPARE(at(50, 87), night);
        QCOMPARE(at(50, 50), 0xFF009E73);
        QCOMPARE(at(60, 20), 0xFFD55E00);
        QCOMPARE(at(62, 20), night);
        QVERIFY(pixelsOf(image, 0xFF009E73) < 3 * 60 * 20);  // the tie to nobody is not drawn
    }

    void aLongSeriesCostsItsWidthAndKeepsItsSpike() {
        std::vector<double> samples(1'000'000, 1);
        samples[654'321] = 50;
        const QList<QPointF> points = outline(samples, 500);
        QVERIFY(points.size() <= 1001);
        QVERIFY(points.contains({654'321, 50}));
    }

    void theSpectrumAndThePhasePlaneMeasureAKnownCycle() {
        open(modelFile(waves));
        click("step", 300);
        showTab("charts", "Spectrum");
        QTRY_COMPARE(find<QLabel>("periodAndLag")->text(),
                     "Dominant period 40.0 steps\nLag of hunters: 7.0 steps behind");
        choose("leader", "hunters");
        choose("follower", "prey");
        QVERIFY(find<QLabel>("periodAndLag")->text().endsWith("Lag of prey: 7.0 steps ahead"));
        QVERIFY(contentsOf(save("exportChart", "spectrum.csv")).startsWith("period,hunters,prey\n"));

        showTab("charts", "Phase");
        const QPointF now(preyAt(300), 50 + 10 * std::sin(2 * M_PI * 293 / 40));
        QVERIFY((chart().shown().drawing().lines.back().points.at(0) - now).manhattanLength() < 1e-6);
        QVERIFY(hover(now).contains("prey: " + brief(now.x())));
    }

    void chartsZoomShowValuesGoLogarithmicAndKeepARun() {
        open(modelFile(waves));
        click("step", 200);
        QTRY_COMPARE(chart().shown().xScale().range.high, 200);
        QVERIFY(hover({90, 100}).startsWith("Step 90\nprey: 160\n"));
        const QPointF pointer = chart().shown().positionOf({90, 100});
        QWheelEvent wheel(pointer, pointer, {}, {0, 720}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(chart().viewport(), &wheel);
        QVERIFY(std::abs(chart().shown().xScale().range.length() - 200 / std::pow(1.25, 6)) < 1e-6);
        QVERIFY(std::abs(chart().shown().xScale().shareOf(90) - 0.45) < 1e-6);
        QTest::mouseDClick(chart().viewport(), Qt::LeftButton);
        QCOMPARE(chart().shown().xScale().range.high, 200);

        click("logAxis");
        const Chart::Scale scale = chart().shown().yScale();
        QVERIFY(std::abs(scale.shareOf(160) - 2 * scale.shareOf(80) + scale.shareOf(40)) < 1e-9);

        click("keepRun");
        click("restart");
        type("swing.box", "30");
        click("step", 20);
        QTRY_VERIFY(hover({10, 100}).contains("prey: 130, kept 160"));
        QCOMPARE(firstLine(Drawing::Style::Earlier).back().x(), 200);
    }

    void clustersAreCountedAndColoured() {
        open(modelFile(
            "world lattice (60, 60) walls\nagent A { look { shape = square } }\nagent B { }\nstart {\n"
            "create 30 A { pos = (index, 5) }; create 4 A { pos = (2 * index, 20) }; create 1 B { pos = (30, 5) } }"));
        showTab("charts", "Clusters");
        QTRY_COMPARE(find<QLabel>("clusterFigures")->text(), "1 cluster, and 4 alone\nLargest 31, mean size 31.0");
        choose("clusterType", "A");
        type("linkDistance", "2");
        QTRY_COMPARE(find<QLabel>("clusterFigures")->text(), "2 clusters, and 0 alone\nLargest 30, mean size 17.0");
        QCOMPARE(contentsOf(save("exportChart", "sizes.csv")), "size,clusters\n30,1\n4,1\n");
        click("colourByCluster");
        showTab("charts", "Populations");
        click("step");
        const QImage screen = window_->viewport().grabFramebuffer();
        QCOMPARE(screen.pixel(pixelOf({3, 5, 0})), screen.pixel(pixelOf({25, 5, 0})));
        QVERIFY(screen.pixel(pixelOf({3, 5, 0})) != screen.pixel(pixelOf({4, 20, 0})));
    }

    void moviesAgentsAndTheClipboardGetTheRun() {
        open(modelFile(waves));
        click("step", 4);
        type("swing.box", "5");
        const QImage now(save("exportView", "now.png", {160, 120}, [this] { click("legend"); }));
        const std::uint64_t before = hash();
        save("exportMovie", "film.png", {160, 120}, [this] {
            find<QSpinBox>("lastStep")->setValue(9);
            find<QSpinBox>("every")->setValue(2);
        });
        QCOMPARE(QDir(folder_.path()).entryList({"film*"}).size(), 5);
        QCOMPARE(QImage(folder_.filePath("film-00002.png")), now);
        QCOMPARE(QImage(folder_.filePath("film-00001.png")).text("Parameters"), "swing=60");
        QCOMPARE(QImage(folder_.filePath("film-00004.png")).text("Parameters"), "swing=5");
        QCOMPARE(hash(), before);
        if (hasFfmpeg()) QVERIFY(contentsOf(save("exportMovie", "film.gif", {64, 48})).startsWith("GIF89a"));

        QCOMPARE(contentsOf(save("exportAgents", "a.csv")), "id,x,y\n0,2.5,2\n");
        QVERIFY(contentsOf(save("exportAgents", "a.vtk")).contains("POINTS 1 float\n2.5 2 0\n"));
        trigger("copyView");
        QCOMPARE(QApplication::clipboard()->image().size(), QSize(1200, 1200));  // as square as the world
        QVERIFY(pixelsOf(QApplication::clipboard()->image(), sky) > 50);
        trigger("copyChart");
        QCOMPARE(QApplication::clipboard()->image().text("Step"), "4");
    }

    // ctest runs it again under German and French locales.
    void numbersHaveAPointInEveryLocale() {
        if (qEnvironmentVariableIsSet("LOCPATH")) QCOMPARE(std::localeconv()->decimal_point, ",");
        open(modelFile(waves));
        expectDialogs({write("in.csv", "x;y\n1,5;2,5\n")});
        trigger("import");
        type("swing.box", "0.25");
        QCOMPARE(find<QLineEdit>("swing.box")->text(), "0.25");
        QTRY_VERIFY_WITH_TIMEOUT(find<QComboBox>("device")->count() > 0, patience);
        choose("backend", "OpenCL");
        click("step", 10);
        QCOMPARE(contentsOf(save("exportAgents", "out.csv")), "id,x,y\n0,6.5,2.5\n");
        QVERIFY(contentsOf(save("exportChart", "chart.csv")).contains("\n10,100.25,"));
        QVERIFY(QSvgRenderer(save("exportChart", "chart.svg")).isValid());
        expectDialogs({folder_.filePath("a.wrun")});
        trigger("saveRun");
        const std::uint64_t saved = hash();
        open(folder_.filePath("a.wrun"));
        QCOMPARE(hash(), saved);
        QCOMPARE(inForce("swing"), 0.25);
    }
};

const int publishing = addSuite("Publishing", []() -> QObject* { return new Publishing; });

}  // namespace warren::test

#include "publishing_test.moc"
