// Parameters, rules, methods and the camera, checked against the engine run on its own.
#include <QComboBox>
#include <QListWidget>
#include <QScreen>
#include <QSlider>

#include "desktop/panels/rule_list.h"
#include "desktop/window_fixture.h"
#include "run/edit_text.h"
#include "support/faulty_device.h"

namespace warren::test {

class Running : public QObject, WindowFixture {
    Q_OBJECT

private Q_SLOTS:
    void cleanup() { close(); }

    void editsSwitchesAndALostDeviceGiveTheEnginesOwnRun() {
        open("foxes-rabbits");
        choose("preset", "cycles");
        QCOMPARE(session_->frame()->step, 0);
        Simulation expected(session_->frame()->model, session_->settings());
        const auto advance = [&](const char* key, const char* value) {
            expected.apply(Edits{parseEdit(*expected.model(), key, value)});
            for (int i = 0; i < 4; ++i) expected.step();
            click("step", 4);
        };
        type("fox_birth.box", "0.75");
        advance("fox_birth", "0.75");

        auto* rules = find<RuleListView>("Rabbit.rules");
        drag(rules, rules->rowArea(1).center(), rules->rowArea(0).center());
        QTest::mouseClick(rules, Qt::LeftButton, {}, rules->tickArea(2).center());
        advance("rules.Rabbit", "breed,flee,wander");

        choose("structure", "all-pairs");
        type("threads", "3");
        advance("threads", "1");
        QCOMPARE(session_->frame()->structure, "all-pairs");
        QCOMPARE(session_->frame()->settings.threads, 3);
        choose("structure", "grid");
        QTRY_VERIFY_WITH_TIMEOUT(find<QComboBox>("device")->count() > 0, patience);
        choose("backend", "OpenCL");
        advance("threads", "1");
        QCOMPARE(session_->frame()->settings.backend, BackendKind::OpenCl);

        QCOMPARE(message(), "");
        QCOMPARE(session_->frame()->step, 16);
        QCOMPARE(session_->history().series.samples, 17U);
        QCOMPARE(session_->history().series.columns[0].back(), expected.plots()[0]);
        QCOMPARE(session_->history().series.columns[1].back(), expected.plots()[1]);
        QCOMPARE(session_->history().markers.front().text, "fox_birth=0.75");
        const StepReport report = expected.frame().report;
        QTRY_COMPARE(rules->share(1), static_cast<double>(report.fired[0][1]) / static_cast<double>(report.acted[0]));

        deviceIsLost = true;
        advance("threads", "1");
        deviceIsLost = false;
        QVERIFY(message().endsWith("out of resources. The run goes on on the CPU."));
        QCOMPARE(find<QComboBox>("backend")->currentText(), "CPU");
        QCOMPARE(hash(), expected.hash());
    }

    void aDragIsOneUndoAndEveryEditCanBeUndone() {
        open("foxes-rabbits");
        const Settings first = session_->settings();
        auto* slider = find<QSlider>("rabbit_birth.slider");
        drag(slider, {slider->width() * 4 / 10, slider->height() / 2}, {slider->width() - 1, slider->height() / 2});
        QCOMPARE(inForce("rabbit_birth"), 1);
        QCOMPARE(session_->undoStack().count(), 1);
        QTest::keyClick(find<QWidget>("Fox.rules"), Qt::Key_Down, Qt::AltModifier);
        type("seed", "9");
        find<QAction>("doublePrecision")->trigger();
        choose("preset", "cycles");
        QCOMPARE(session_->frame()->settings.seed, 9U);
        QCOMPARE(session_->frame()->settings.precision, Precision::Double);
        QCOMPARE(session_->undoStack().count(), 5);

        find<QWidget>("Fox.rules")->setFocus();
        window_->activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(window_.get()));
        for (int i = 0; i < 5; ++i) QTest::keyClick(window_.get(), Qt::Key_Z, Qt::ControlModifier);
        settle();
        QVERIFY(session_->frame()->settings == first);
        QCOMPARE(find<QLineEdit>("rabbit_birth.box")->text(), "0.4");
    }

    void aRestartKeepsTheSeedAndAnEmptyWorldIsDrawnPlottedAndSaved() {
        open(
            modelFile("param life = 9\nworld lattice (9, 9) wrap\nagent A { act { if step >= life { die } } }\n"
                      "start { create 4 A { pos = random_position() } }\nplot living = count A"));
        type("seed", "77");
        const std::uint64_t first = hash();
        type("life.box", "0");
        click("restart");
        QCOMPARE(session_->frame()->settings.seed, 77U);
        QCOMPARE(hash(), first);
        QVERIFY(pixelsOf(QImage(save("exportView", "full.png", {90, 90})), sky) > 0);

        click("step", 2);
        const std::size_t drawn = window_->viewport().framesDrawn();
        window_->viewport().zoom(1.1);
        QTRY_VERIFY(window_->viewport().framesDrawn() > drawn);
        QCOMPARE(pixelsOf(QImage(save("exportView", "empty.png", {90, 90})), sky), 0);
        QVERIFY(session_->history().series.columns[0] == std::vector<double>({4, 0, 0}));
        expectDialogs({folder_.filePath("empty.wrun")});
        trigger("saveRun");
        QCOMPARE(openRun(folder_.filePath("empty.wrun").toStdString()).capture.now.snapshot->state[0].count, 0U);
    }

    void theViewportOutlivesItsContext() {
        open("foxes-rabbits");
        Viewport& viewport = window_->viewport();
        const auto picture = [&] {
            viewport.showOverlay(false);
            const std::size_t drawn = viewport.framesDrawn();
            std::ignore = QTest::qWaitFor([&] { return viewport.framesDrawn() > drawn; });
            QTest::qWait(100);
            return viewport.screen()->grabWindow(viewport.winId()).toImage();
        };
        const QImage before = picture();
        QVERIFY(pixelsOf(before, night) > 1000);
        const std::size_t drawn = viewport.framesDrawn();
        viewport.context()->create();
        QCOMPARE(picture(), before);
        QVERIFY(viewport.framesDrawn() > drawn);
    }

    void theFittedWorldKeepsOffTheOverlayAndAgentsHaveTheirLabels() {
        open(
            modelFile("world continuous (100, 40) walls\nagent A { look { label = n; colour_by = n }; var n = 0 }\n"
                      "start { create 2 A { pos = (100 * index, 40); n = 7 + index } }"));
        Viewport& viewport = window_->viewport();
        QVERIFY(pixelOf({0, 40, 0}).y() > 170 && pixelOf({0, 0, 0}).y() < viewport.height());  // under the card
        const std::vector<Label> labels = viewport.marks().labels;
        QCOMPARE(labels.size(), 2U);
        QCOMPARE(labels[1].text, "8");
        QVERIFY(std::abs(labels[1].corner.x - pixelOf({100, 40, 0}).x()) < 6);
        viewport.showOverlay(false);
        QVERIFY(std::abs(pixelOf({0, 40, 0}).x() - 0.015 * viewport.width()) < 1);
    }

    void theViewportPansZoomsFitsAndOrbits() {
        open("foxes-rabbits");
        auto* viewport = &window_->viewport();
        const auto place = [&] {
            return viewport->camera().projection({viewport->width(), viewport->height()})({20, 30, 0}).pixel;
        };
        const glm::dvec2 first = place();
        drag(viewport, {300, 200}, {340, 180});
        QVERIFY(glm::distance(place(), first + glm::dvec2(40, -20)) < 1e-6);
        const QPointF pointer(place().x, place().y);
        QWheelEvent wheel(pointer, pointer, {}, {0, 1200}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(viewport, &wheel);
        QVERIFY(glm::distance(place(), first + glm::dvec2(40, -20)) < 1e-6);
        QVERIFY(!viewport->camera().isFitted());
        QTest::mouseDClick(viewport, Qt::LeftButton);
        QVERIFY(place() == first);

        auto* gallery = find<QListWidget>("gallery");
        QListWidgetItem* circles = gallery->findItems("Circles", Qt::MatchExactly).at(0);
        gallery->scrollToItem(circles);
        QTest::mouseClick(gallery->viewport(), Qt::LeftButton, {}, gallery->visualItemRect(circles).center());
        for (int row = 0; row < gallery->count(); ++row)
            if (gallery->item(row)->flags() != Qt::NoItemFlags)
                QCOMPARE(gallery->item(row)->icon().pixmap(64).width(), 64);
        QTRY_COMPARE_WITH_TIMEOUT(session_->model()->title, "Circles", patience);
        click("play");
        const QImage before(save("exportView", "before.png", {300, 300}));
        const glm::dvec2 corner = place();
        drag(viewport, {300, 200}, {400, 200});
        QVERIFY(viewport->camera().isFitted() && glm::distance(place(), corner) > 10);
        QVERIFY(QImage(save("exportView", "after.png", {300, 300})) != before);
    }

    void mistakesAreNamedAndLoseNothing() {
        open("foxes-rabbits", [] { return DeviceList{{}, "no OpenCL platform is installed"}; });
        auto* backend = find<QComboBox>("backend");
        QTRY_VERIFY(backend->itemData(1, Qt::ToolTipRole).toString().contains("no OpenCL platform"));
        QVERIFY(!backend->model()->flags(backend->model()->index(1, 0)).testFlag(Qt::ItemIsEnabled));

        const int step = session_->frame()->step;
        type("fox_birth.box", "7");
        QCOMPARE(message(), "7 is out of range for 'fox_birth', which must be in 0..1");
        QCOMPARE(inForce("fox_birth"), 0.3);
        window_->workspace().open(modelFile("world lattice (5) wrap\nagent A { var a = .5* }"));
        QVERIFY(message().contains("model.warren:2:23: error: expected a value"));

        qputenv("WARREN_CXX", "/nowhere/g++");
        window_->workspace().open("circles");
        session_->setPlaying(false);
        settle();
        qunsetenv("WARREN_CXX");
        QVERIFY(message().contains("compiler '/nowhere/g++'"));
        click("step");
        QCOMPARE(session_->model()->title, "Foxes and rabbits");
        QVERIFY(session_->frame()->step > step);
    }

    void withNoCompilerTheInterpreterRunsAndSaysSo() {
        qputenv("WARREN_CXX", "/nowhere/g++");
        const auto restore = qScopeGuard([] { qunsetenv("WARREN_CXX"); });
        window_.reset();
        session_ = std::make_unique<Session>();
        window_ = std::make_unique<MainWindow>(*session_);
        window_->show();
        window_->workspace().open(modelFile("world lattice (5) wrap\nagent A { }\nstart { create 3 A }"));
        QTRY_VERIFY(message().contains("No C++ compiler was found"));
        QTRY_VERIFY(session_->step() > 2);
        QCOMPARE(find<QComboBox>("backend")->currentText(), "Reference");
    }

    void ordersPartitionsAndChoicesAreEditsAndTheSpeedTabMarksThem() {
        open("foxes-rabbits");
        choose("preset", "cycles");
        choose("structure", "grid");
        showTab("charts", "Speed");
        click("step", 2);
        choose("structure", "kd-tree");
        type("depth", "1");
        type("partition", "4");
        choose("edge.choice", "wrap");
        click("step", 2);
        choose("order", "shuffle");
        QVERIFY(!find<QWidget>("backend")->isVisible());
        click("step", 2);
        const Frame& frame = *session_->frame();
        QVERIFY(frame.settings.order == Order::Shuffle && frame.world.edge == Edge::Wrap && frame.settings.depth == 1 &&
                frame.settings.partition == 4);

        const History& speed = session_->speedHistory();
        QCOMPARE(speed.series.samples, 7U);
        QVERIFY(std::ranges::any_of(
            speed.markers, [](const auto& marker) { return marker.step == 2 && marker.text == "now kd-tree"; }));
        const auto* figures = find<QLabel>("figures");
        QTRY_VERIFY((figures->text() + figures->toolTip()).contains("Thread balance 100%"));
        const QImage plain(save("exportView", "plain.png", {600, 600}));
        QTest::keyClick(find<QWidget>("drawPartitions"), Qt::Key_Select);
        settle();
        QVERIFY(!session_->frame()->partitions.empty());
        QVERIFY(pixelsOf(QImage(save("exportView", "cut.png", {600, 600})), night) < pixelsOf(plain, night) - 5000);
    }

    void rulesMoveWithinTheirPhaseAndTheDefaultsCanBeChosen() {
        open(modelFile(
            "param p = 1\nworld lattice (9) wrap\nagent A { rule a { }; phase later; rule b { }; rule c { } }"));
        auto* later = static_cast<RuleListView*>(window_->findChildren<QWidget*>("A.rules").at(1));
        drag(later, later->rowArea(1).center(), later->rowArea(-3).center());
        QCOMPARE(session_->history().markers.back().text, "rules.A=a,c,b");
        type("p.box", "5");
        choose("preset", "defaults");
        QCOMPARE(inForce("p"), 1);
    }

    void theWindowStaysAliveDuringASlowStep() {
        open(
            modelFile("world continuous (500, 500) wrap\nagent A { var n = 0; act { n = count A within 2 } }\n"
                      "start { create 400000 A { pos = random_position() } }"));
        choose("structure", "all-pairs");
        click("play");
        for (int turn = 0; turn < 3; ++turn) {
            const std::size_t drawn = window_->viewport().framesDrawn();
            window_->viewport().zoom(1.1);
            QTRY_VERIFY(window_->viewport().framesDrawn() > drawn);
        }
        expectDialogs({folder_.filePath("slow.wrun")});
        trigger("saveRun");
        click("play");
        QCOMPARE(session_->frame()->step, 0);
        QCOMPARE(openRun(folder_.filePath("slow.wrun").toStdString()).capture.now.snapshot->state[0].count, 400'000U);
    }
};

const int running = addSuite("Running", []() -> QObject* { return new Running; });

}  // namespace warren::test

#include "running_test.moc"
