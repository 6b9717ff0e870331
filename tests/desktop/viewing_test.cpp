// Room for the world, colours from the menu, the filter's controls, and the preview of a picture.
#include <QCheckBox>
#include <QComboBox>
#include <QMenuBar>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QSpinBox>
#include <QSvgRenderer>

#include "core/text.h"
#include "desktop/charts/charts_panel.h"
#include "desktop/window_fixture.h"

namespace warren::test {

class Viewing : public QObject, WindowFixture {
    Q_OBJECT

    ChartView& chart() { return *find<ChartsPanel>("charts")->current().findChild<ChartView*>(); }

    void colourBy(const char* choice) {
        Q_EMIT find<QMenu>("colourBy")->aboutToShow();
        trigger(choice);
    }

private Q_SLOTS:
    void cleanup() { close(); }

    void theWorldCanTakeTheSidePanelAndTheScreen() {
        open("foxes-rabbits");
        const Viewport& view = window_->viewport();
        const QSize usual = view.size();
        click("foldButton");
        QTRY_VERIFY(view.width() > usual.width() + 200);
        click("unfold");
        QTRY_COMPARE(view.size(), usual);

        press(Qt::Key_F11);
        QTRY_VERIFY(view.width() == window_->width() && view.height() > 0.8 * window_->height());
        QVERIFY(!window_->menuBar()->isVisible() && chart().isVisible());
        press(Qt::Key_Period);
        QCOMPARE(session_->step(), 1);
        press(Qt::Key_Escape);
        QTRY_COMPARE(view.size(), usual);

        press(Qt::Key_2, Qt::ControlModifier);
        QTRY_VERIFY(find<QPlainTextEdit>("code")->isVisible());
        QCOMPARE(find<QPlainTextEdit>("code")->horizontalScrollBar()->maximum(), 0);
    }

    // The rules of a paused run are found by making its last step again.
    void aMenuColoursByFieldOrRule() {
        open("foxes-rabbits");
        click("step", 3);
        const std::uint64_t before = hash();
        colourBy("colour.rule");
        const Frame::Layer& foxes = session_->frame()->layers[1];
        QCOMPARE(foxes.key->choices[2], "hunt");
        const auto hunting = static_cast<double>(session_->frame()->report.fired[1][1]);
        const auto shown = static_cast<double>(std::ranges::count(foxes.tints.values, 2));
        QVERIFY(hunting > 0 && shown <= hunting && shown > 0.9 * hunting);  // a few have died of age since
        colourBy("colour.Rabbit.age");
        QCOMPARE(session_->frame()->layers[0].key->name, "age");
        QCOMPARE(session_->frame()->layers[1].key->name, firedRule);
        colourBy("colour.look");
        QVERIFY(!session_->frame()->layers[0].key);
        QCOMPARE(hash(), before);
    }

    void aStudyOpensOnWhatItsCalibrationFound() {
        for (const auto& [model, preset] : {std::pair("lotka-volterra", "fitted"), std::pair("pulse-flock", "clock")}) {
            open(model);
            QCOMPARE(find<QComboBox>("preset")->currentText(), preset);
        }
    }

    void theChartLeadsToACycleAndTheSpectrumSetsTheFilter() {
        open("foxes-rabbits");
        QVERIFY(find<QLabel>("words")->text().contains("href='boom-bust'"));
        session_->setSpeed(0);
        Q_EMIT find<QLabel>("words")->linkActivated("boom-bust");
        QTRY_VERIFY_WITH_TIMEOUT(session_->step() > 1200, patience);
        session_->setPlaying(false);
        type("window", "300");
        QTRY_COMPARE(chart().shown().xScale().range.low, session_->lastStep() - 300);
        QCOMPARE(std::ranges::count(chart().shown().drawing().lines, Drawing::Style::Raw, &Drawing::Line::style), 3);

        showTab("charts", "Spectrum");
        QVERIFY(find<QSpinBox>("spectrumFrom")->value() > 40);  // the first boom
        const auto placeOf = [this](double period) {
            return QPoint(qRound(chart().shown().positionOf({period, 1}).x()), 50);
        };
        drag(chart().viewport(), placeOf(find<QSpinBox>("period")->value()), placeOf(80));
        QVERIFY(std::abs(find<QSpinBox>("period")->value() - 80) <= 2);
        type("spectrumFrom", "0");
        QVERIFY(!find<QCheckBox>("spectrumAuto")->isChecked());
        QCOMPARE(find<QSpinBox>("spectrumFrom")->value(), 0);
    }

    void thePreviewFollowsTheOptionsAndTheFileFollowsThePreview() {
        open("foxes-rabbits");
        const auto whiteShare = [](const QImage& image) {
            return 1.0 * pixelsOf(image, 0xFFFFFFFF) / image.width() / image.height();
        };
        const auto previewed = [&] { return whiteShare(find<QLabel>("preview")->pixmap().toImage()); };
        const QImage whole(save("exportView", "a.png", {}, [&] {
            QTRY_COMPARE(previewed(), 0.0);
            find<QComboBox>("background")->setCurrentIndex(1);
            QTRY_VERIFY(previewed() > 0.8);
        }));
        QVERIFY(whiteShare(whole) > 0.95);
        const QImage cropped(save("exportView", "b.png", {}, [&] { find<QCheckBox>("crop")->click(); }));
        QVERIFY(1 - whiteShare(cropped) > 3 * (1 - whiteShare(whole)));
        QCOMPARE(QSvgRenderer(save("exportView", "c.svg")).defaultSize(), cropped.size());
        QVERIFY(contentsOf(save("exportView", "d.pdf")).startsWith("%PDF"));
    }
};

const int viewing = addSuite("Viewing", []() -> QObject* { return new Viewing; });

}  // namespace warren::test

#include "viewing_test.moc"
