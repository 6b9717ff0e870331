// The inspector, the brush, the timeline, and the undoing of each.
#include <QCheckBox>
#include <QComboBox>
#include <QListWidget>
#include <QSlider>

#include "desktop/window_fixture.h"
#include "run/edit_text.h"

namespace warren::test {

class Inspecting : public QObject, WindowFixture {
    Q_OBJECT

    static constexpr const char* pond =
        "param sight = 12.0\nworld continuous (100, 100) walls\nenum Mood { calm, bold }\n"
        "agent Fish { look { size = 2; colour = sky } }\n"
        "agent Pike { look { size = 2; colour = orange }; var speed = 1.0; var mood = calm\n"
        "  see prey = nearest Fish within sight; see shoal = count Fish within 2 * sight\n"
        "  rule chase when prey { pos += speed * prey.direction }; rule drift { pos.y += speed } }\n"
        "start { create 3 Fish { pos = (50 + 4 * index, 40) }; create 2 Pike { pos = (40 + 40 * index, 40) } }\n"
        "plot fish = count Fish";

    void clickAt(glm::dvec3 place) {
        QTest::mouseClick(&window_->viewport(), Qt::LeftButton, {}, pixelOf(place));
        settle();
    }
    QString text(const char* name) { return find<QWidget>(name)->property("text").toString(); }

    // What `edit` does changes the hash, and undo and redo give the same two hashes again.
    void expectUndone(const std::function<void()>& edit) {
        const std::uint64_t before = hash();
        const std::size_t markers = session_->history().markers.size();
        edit();
        const std::uint64_t after = hash();
        QVERIFY(after != before && session_->history().markers.size() > markers);
        find<QWidget>("timeline")->setFocus();
        undo();
        QCOMPARE(hash(), before);
        QCOMPARE(session_->history().markers.size(), markers);
        press(Qt::Key_Y, Qt::ControlModifier);
        QCOMPARE(hash(), after);
    }

private Q_SLOTS:
    void cleanup() { close(); }

    void aClickShowsFieldsSeesRadiiAndTheRuleAndFieldsCanBeEdited() {
        open(modelFile(pond));
        click("step", 2);
        clickAt({42, 40, 0});
        QVERIFY(find<QWidget>("inspector")->isVisible());
        QCOMPARE(text("pos.field"), "42, 40");
        QCOMPARE(text("firedRule"), "chase");
        QVERIFY(text("prey.see").contains("Fish 0"));
        QCOMPARE(text("shoal.see"), "3");
        QCOMPARE(text("shoal.reach"), "within 24");
        const Marks marks = window_->viewport().marks();
        QCOMPARE(marks.rings.at(0).radius, static_cast<float>(12 * window_->viewport().projection().pixelsPerUnit));
        QCOMPARE(QPointF(marks.lines.at(0).to.x, marks.lines.at(0).to.y).toPoint(), pixelOf({50, 40, 0}));

        expectUndone([this] { type("pos.field", "20, 10"); });
        expectUndone([this] { choose("mood.field", "bold"); });
        QCOMPARE(text("prey.see"), "nobody");
        type("speed.field", "fast");
        QCOMPARE(message(), "'fast' is not a number, which 'speed' must be");
        QVERIFY(find<QWidget>("speed.field")->hasFocus());
        type("speed.field", "5");
        const QPoint middle = pixelOf(window_->viewport().camera().box().high / 2.0);
        click("follow");
        click("step", 3);
        QCOMPARE(text("firedRule"), "drift");
        QVERIFY((pixelOf({20, 25, 0}) - middle).manhattanLength() <= 2);
        clickAt({20, 45, 0});
        QVERIFY(!session_->frameOptions().inspected);
    }

    void theBrushPaintsAndErasesAndAStrokeIsOneUndo() {
        open(modelFile(pond));
        press(Qt::Key_B);
        choose("brushType", "Pike");
        type("brushRadius", "10");
        expectUndone([this] { drag(&window_->viewport(), pixelOf({10, 80, 0}), pixelOf({90, 80, 0})); });
        QCOMPARE(session_->undoStack().count(), 1);
        QVERIFY(count(1) > 200 && count(0) == 3);
        const Frame::Layer& pikes = session_->frame()->layers[1];
        const double reach = 11 / window_->viewport().projection().pixelsPerUnit;
        for (std::size_t row = 0; row < pikes.count; ++row)
            QVERIFY(pikes.ids[row] < 2 || std::abs(pikes.axes[1].get(row) - 80) < reach);

        press(Qt::Key_E);
        type("brushRadius", "25");
        expectUndone([this] { drag(&window_->viewport(), pixelOf({5, 80, 0}), pixelOf({95, 80, 0})); });
        QCOMPARE(count(1), 2U);
        choose("brushType", "Fish");
        drag(&window_->viewport(), pixelOf({30, 40, 0}), pixelOf({90, 40, 0}));
        QCOMPARE(std::tuple(count(0), count(1), session_->history().series.columns[0].back()),
                 std::tuple(0UL, 2UL, 0.0));

        click("step", 3);
        find<QWidget>("timeline")->setFocus();
        undo();
        QCOMPARE(std::tuple(count(0), session_->frame()->step), std::tuple(3UL, 3));
    }

    void aPaintedWallTrapsTheCrowdUntilItIsUndone() {
        open("evacuation");
        const auto trapped = [this] { return session_->history().series.columns[1].back(); };
        press(Qt::Key_B);
        choose("brushType", "plan");
        choose("brushChoice", "wall");
        type("brushRadius", "4");
        expectUndone([this] { drag(&window_->viewport(), pixelOf({4, 37, 0}), pixelOf({10, 37, 0})); });
        QCOMPARE(session_->undoStack().count(), 1);
        click("step", 2);
        QVERIFY2(trapped() > 30 && trapped() < 90,
                 qPrintable(QString::number(trapped())));  // the one office behind that door
        undo();
        click("step");
        QCOMPARE(trapped(), 0);
    }

    void aGridIsImportedExportedAndFollowsItsFile() {
        const auto total = [this] { return session_->history().series.columns[0].back(); };
        write("land.csv", "1,2\n3,4\n");
        open(modelFile("world lattice (2, 2) walls\ngrid g = file \"land.csv\"\nplot total = sum g"));
        QCOMPARE(total(), 10);
        write("land.csv", "1,2\n3,40\n");
        QTRY_COMPARE_WITH_TIMEOUT(total(), 46, 20'000);
        write("land.csv", "1,2\n3\n5,6\n");
        QTRY_VERIFY(message().contains("land.csv, line 2: the raster is ragged"));
        QCOMPARE(total(), 46);
        expectDialogs({write("other.asc", "ncols 1\nnrows 2\nxllcorner 7\nyllcorner 9\ncellsize 10\n5\n6\n")});
        expectUndone([this] { trigger("importGrid"); });
        QCOMPARE(contentsOf(save("exportGrid", "out.asc")),
                 "ncols 2\nnrows 2\nxllcorner 7\nyllcorner 9\ndx 5\ndy 10\nNODATA_value -9999\n5 5\n6 6\n");
    }

    void aNetworkOpensLaidOutAndCanBeShownByPosition() {
        open("network-epidemic");
        const std::uint64_t before = hash();
        QVERIFY(session_->frame()->isLaidOut);
        press(Qt::Key_L);
        QVERIFY(!session_->frame()->isLaidOut);
        QCOMPARE(hash(), before);
    }

    void anImportAndAShrunkenWorldAreUndoneExactly() {
        open("foxes-rabbits");
        click("step", 2);
        expectUndone([this] { type("size.box", "100"); });
        expectDialogs({write("foxes.txt", "2\n1 2\n3 4\n"), "Fox"});
        expectUndone([this] { trigger("import"); });
        QCOMPARE(count(1), 2U);
    }

    void anImportAsksForColumnsAndSaysWhoWasMoved() {
        open("foxes-rabbits");
        expectDialogs({write("survey.csv", "site,east,north\nA,5,6\nB,-20,7\n"), "Fox,x=east,y=north"});
        trigger("import");
        QCOMPARE(count(1), 2U);
        QCOMPARE(session_->frame()->layers[1].axes[1].get(0) + session_->frame()->layers[1].axes[1].get(1), 13);
        QVERIFY(message().contains("1 of the 2 agents of survey.csv stood outside the world"));
    }

    void rewindThenReplayGivesTheSameHashAndAnEditThereBranches() {
        open("foxes-rabbits");
        choose("preset", "cycles");
        const std::uint64_t start = hash();
        click("step", 10);
        type("fox_birth.box", "0.9");
        click("step", 10);
        press(Qt::Key_B);
        drag(&window_->viewport(), pixelOf({20, 20, 0}), pixelOf({90, 90, 0}));
        click("step", 10);
        const std::uint64_t end = hash();

        auto* slider = find<QSlider>("timeline");
        for (int round = 0; round < 3; ++round) {
            drag(slider, {slider->width() - 4, slider->height() / 2}, {0, slider->height() / 2});
            QCOMPARE(std::tuple(session_->frame()->step, hash(), text("fox_birth.box")),
                     std::tuple(0, start, QString("0.3")));
            click("step", 30);
            QCOMPARE(std::tuple(hash(), text("fox_birth.box")), std::tuple(end, QString("0.9")));
        }

        type("timelineStep", "5");
        type("rabbit_birth.box", "0.1");
        QCOMPARE(slider->maximum(), 5);
        slider->setFocus();
        undo();
        undo();
        QCOMPARE(std::tuple(session_->frame()->step, hash()), std::tuple(30, end));

        type("timelineStep", "6");
        press(Qt::Key_Comma);
        Simulation expected(session_->frame()->model, session_->settings());
        type("rabbit_birth.box", "0.1");
        click("step", 20);
        for (int step = 0; step < 25; ++step, expected.step())
            if (step == 5) expected.apply(Edits{parseEdit(*expected.model(), "rabbit_birth", "0.1")});
        QCOMPARE(hash(), expected.hash());
        QCOMPARE(session_->history().series.samples, 26U);
    }

    void anEditMadeLongAfterARewindIsRedoneOnce() {
        open(modelFile(pond));
        click("step", 4);
        type("timelineStep", "1");
        click("step", 5);
        press(Qt::Key_B);
        drag(&window_->viewport(), pixelOf({20, 80, 0}), pixelOf({40, 80, 0}));
        const std::uint64_t painted = hash();
        find<QWidget>("timeline")->setFocus();
        undo();
        undo();
        press(Qt::Key_Y, Qt::ControlModifier);
        press(Qt::Key_Y, Qt::ControlModifier);
        QCOMPARE(std::tuple(session_->frame()->step, hash()), std::tuple(6, painted));
        QVERIFY(window_->windowTitle().contains("•"));
    }

    // ctest runs it again at scales of 1.5 and 2.
    void picturesAndClicksDoNotDependOnTheScale() {
        open(modelFile(pond));
        Viewport& viewport = window_->viewport();
        QCOMPARE(viewport.devicePixelRatio(), qEnvironmentVariable("QT_SCALE_FACTOR", "1").toDouble());
        const QImage picture(save("exportView", "view.png", {800, 600}));
        QCOMPARE(picture.size(), QSize(800, 600));
        QCOMPARE(picture.pixel(400 + 582 * 30 / 100, 300 + 582 / 10), orange);
        QCOMPARE(QImage(save("exportChart", "chart.png", {800, 600})).size(), QSize(800, 600));

        // Each click goes to where the screen really shows that fish.
        viewport.showOverlay(false);
        viewport.zoom(2);
        for (const std::uint64_t fish : {2U, 0U, 1U}) {
            const QPoint pixel = pixelOf({50 + 4 * static_cast<double>(fish), 40, 0});
            QTRY_COMPARE(viewport.grabFramebuffer().pixel(pixel * viewport.devicePixelRatio()), sky);
            QTest::mouseClick(&viewport, Qt::LeftButton, {}, pixel);
            QVERIFY(session_->frameOptions().inspected == (AgentKey{0, fish}));
            settle();
        }
    }

    void arraysHistogramsAndOrdersAreShownAndAStopPauses() {
        open(
            modelFile("world continuous (100, 100) walls\n"
                      "agent A { look { size = 2 }; evolve rules 1; var row[3] = 7; var n = 0\n"
                      "  rule a { }; rule b { }; act { n += 1; if step == 0 and pos.x < 30 { spawn A; die } } }\n"
                      "start { create 4 A { pos = (20 + 20 * index, 40) } }\n"
                      "histogram ages = A a: a.n\nstop when step == 5"));
        clickAt({40, 40, 0});
        QTRY_COMPARE(text("row_2.field"), "7");
        showTab("charts", "Orders");
        click("play");
        QTRY_VERIFY_WITH_TIMEOUT(session_->frame()->step == 5, patience);
        settle();
        QCOMPARE(session_->frame()->step, 5);
        QVERIFY(session_->frame()->layers[0].ranks[0] == std::vector({0.75, 0.25}));
        QVERIFY(contentsOf(save("exportChart", "orders.csv")).contains("b, a"));
        showTab("charts", "Histograms");
        QTRY_VERIFY(text("histogramFigures").startsWith("4 agents"));
        QCOMPARE(contentsOf(save("exportChart", "ages.csv")), "low,high,count\n4,5,1\n5,6,3\n");
    }

    void theGalleryIsSearchedByAuthor() {
        open("life");
        QTest::keyClicks(find<QLineEdit>("modelSearch"), "axelrod");
        QStringList shown;
        const auto* gallery = find<QListWidget>("gallery");
        for (int row = 0; row < gallery->count(); ++row)
            if (!gallery->isRowHidden(row)) shown << gallery->item(row)->text();
        QCOMPARE(shown, QStringList({"Society", "Culture"}));
    }
};

const int inspecting = addSuite("Inspecting", []() -> QObject* { return new Inspecting; });

}  // namespace warren::test

#include "inspecting_test.moc"
