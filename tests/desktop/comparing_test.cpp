// Twins, seeds, and a change of back end while the run goes on.
#include <QSettings>
#include <QSpinBox>
#include <QTabWidget>
#include <semaphore>

#include "backends/backend.h"
#include "desktop/charts/charts_panel.h"
#include "desktop/window_fixture.h"
#include "files/run_archive.h"

namespace warren::test {

constexpr const char* swimmers = R"(
param stroke = 1.0 in 0..5
world continuous (100, 100) wrap
agent Swimmer { look { colour = sky; size = 3 }; var way = 0.0; act { let leg = random(stroke); way += leg; pos.x += leg } }
start { create 50 Swimmer { pos = random_position() } }
plot way = sum Swimmer s: s.way
)";

class Comparing : public QObject, WindowFixture {
    Q_OBJECT

    std::uint64_t hashOn(std::size_t side) {
        return hashOf(session_->capture(false, side != session_->side()).get().now.snapshot->state);
    }

    // The run with this seed, and with a stroke of 3 from some step on.
    std::unique_ptr<Simulation> alone(int steps, int editedAt = -1, std::uint64_t seed = 1) {
        Settings settings(*session_->model());
        settings.seed = seed;
        settings.backend = BackendKind::Reference;
        auto run = std::make_unique<Simulation>(session_->frame()->model, settings);
        for (; run->steps() < steps; run->step())
            if (run->steps() == editedAt) run->apply(Edits{SetParameter{0, 3}});
        return run;
    }

    QString said(const char* label) { return find<QLabel>(label)->accessibleName(); }
    const SeedRuns& seeds() { return find<ChartsPanel>("charts")->seeds(); }

    void forkAtStep3() {
        open(modelFile(swimmers));
        click("step", 3);
        press(Qt::Key_T, Qt::ControlModifier);
        QVERIFY(session_->hasTwin());
    }

    void editStroke() {
        session_->change({SetParameter{0, 3}});
        settle();
    }

private Q_SLOTS:
    void cleanup() { close(); }

    void stepsGoOnDuringASwitchAndItsGainIsPutInWords() {
        std::binary_semaphore gate(0);
        session_ = std::make_unique<Session>([&](std::shared_ptr<const Model> model, const Settings& settings) {
            if (settings.backend == BackendKind::Reference) gate.acquire();
            return makeBackend(std::move(model), settings);
        });
        window_ = std::make_unique<MainWindow>(*session_);
        window_->show();
        window_->workspace().open(modelFile(swimmers));
        QTRY_VERIFY_WITH_TIMEOUT(session_->step() > 10, patience);
        session_->change({SetBackend{BackendKind::Reference}});
        const int asked = session_->step();
        const bool wentOn = QTest::qWaitFor([&] { return session_->step() > asked + 20; }, patience);
        const BackendKind meanwhile = session_->frame()->settings.backend, shown = session_->settings().backend;
        gate.release();
        QVERIFY(wentOn);
        QCOMPARE(meanwhile, BackendKind::Cpu);
        QCOMPARE(shown, BackendKind::Reference);
        QTRY_COMPARE_WITH_TIMEOUT(session_->speedLog().sentences().size(), 1, patience);
        QVERIFY(session_->speedLog().sentences()[0].contains("the run with the interpreter is"));
        close();
    }

    void untouchedTwinsKeepOneHashHoweverTheyAreComputed() {
        forkAtStep3();
        click("step", 4);
        QVERIFY(said("verdict").startsWith("Identical"));
        choose("backend", "Reference");
        click("step", 4);
        QCOMPARE(session_->twin().frame->settings.backend, BackendKind::Cpu);
        QCOMPARE(hashOn(0), alone(11)->hash());
        QCOMPARE(hashOn(1), hashOn(0));
        QVERIFY2(said("verdict").startsWith("The hashes agree. B is"), qPrintable(said("verdict")));
        click("keepA");  // with no question
        QVERIFY(!session_->hasTwin());
        QCOMPARE(session_->settings().backend, BackendKind::Cpu);
    }

    void anEditChangesOnlyOneAndUndoFollowsTheTwin() {
        forkAtStep3();
        editStroke();
        click("step", 4);
        QCOMPARE(hashOn(0), alone(7)->hash());
        QCOMPARE(hashOn(1), alone(7, 3)->hash());
        QCOMPARE(said("verdict"), "All agents differ");
        QCOMPARE(said("apartB"), "stroke=3 at step 3");
        showTab("charts", "Difference");
        QCOMPARE(find<ChartsPanel>("charts")->current().table().columns[1].back(),
                 alone(7, 3)->plots()[0] - alone(7)->plots()[0]);

        QTest::mouseClick(&window_->viewport(), Qt::LeftButton, {}, {20, 100});
        settle();
        QCOMPARE(session_->side(), 0U);
        QCOMPARE(session_->settings().parameters[0], 1);
        QVERIFY(!session_->undoStack().canUndo());
        click("editB");
        undo();
        QCOMPARE(inForce("stroke"), 1);
    }

    void theBrushAndTheMarksKeepToTheirPane() {
        forkAtStep3();
        press(Qt::Key_M);
        const auto coloured = [this] {
            const QImage view = window_->viewport().grabFramebuffer();
            const QRect left(0, 40, view.width() / 2 - 4, view.height() - 48);
            return std::pair(
                pixelsOf(view.copy(left), sky) > 0,
                pixelsOf(view.copy(left.translated(view.width() / 2 + 4, 0).adjusted(0, 0, -8, 0)), sky) > 0);
        };
        QTRY_COMPARE(coloured(), std::pair(false, false));
        press(Qt::Key_B);
        QTest::qWait(100);
        QTest::mouseClick(&window_->viewport(), Qt::LeftButton, {},
                          pixelOf({50, 50, 0}) + QPoint(window_->viewport().paneSize().width(), 0));
        settle();
        QCOMPARE(std::pair(session_->twin().frame->layers[0].count, count(0)), std::pair(50UL, 70UL));
        QTRY_COMPARE(coloured(), std::pair(false, true));
        QCOMPARE(QImage(save("exportView", "both.png")).text("Twins").left(7), "A | B: ");
    }

    void closingLosesNothingWithoutAsking() {
        forkAtStep3();
        editStroke();
        click("step", 2);
        expectDialogs({"Cancel"});
        click("keepA");
        QVERIFY(session_->hasTwin());
        QVERIFY(questions_.last().contains("stroke=3 at step 3"));
        click("editA");
        expectDialogs({"Cancel"});
        window_->workspace().open("boids");
        expectDialogs({"Cancel"});
        QVERIFY(!window_->close());
        QVERIFY(session_->hasTwin());

        const QString path = folder_.filePath("b.wrun");
        expectDialogs({"Save", path});
        click("keepA");
        QVERIFY(!session_->hasTwin());
        QCOMPARE(hash(), alone(5)->hash());
        QCOMPARE(hashOf(openRun(path.toStdString()).capture.now.snapshot->state), alone(5, 3)->hash());
        QVERIFY(!window_->workspace().hasUnsavedEdits());

        trigger("compare");
        editStroke();
        trigger("compare");  // A has nothing of its own
        QVERIFY(!session_->hasTwin() && window_->workspace().hasUnsavedEdits());
    }

    void seedsRepeatTheEditsAndPairTheTwins() {
        forkAtStep3();
        editStroke();
        click("step", 4);
        find<QSpinBox>("seeds")->setValue(3);
        click("repeat");
        QTRY_VERIFY_WITH_TIMEOUT(!seeds().isRunning(), patience);
        std::vector<double> edited;
        double gap = 0;
        for (std::uint64_t seed = 1; seed <= 3; ++seed)
            gap += edited.emplace_back(alone(7, 3, seed)->plots()[0]) - alone(7, -1, seed)->plots()[0];
        std::ranges::sort(edited);
        QCOMPARE(seeds().plot("way")->bands[1].median.back(), edited[1]);
        QCOMPARE(seeds().plot("way")->difference.back().value, gap / 3);
        QVERIFY(find<QLabel>("difference.words")->text().contains("3 seeds, at step 7"));

        click("step");
        QVERIFY(seeds().table() != nullptr);
        session_->seek(5);
        session_->change({SetParameter{0, 2}});
        settle();
        QVERIFY(seeds().table() == nullptr);
    }

    void seedsCanBeCancelledAndTheRunGoesOnBesideThem() {
        open("foxes-rabbits");
        click("repeat");
        QVERIFY(message().contains("make some steps first"));
        click("step", 30);
        find<QSpinBox>("seeds")->setValue(1000);
        click("repeat");
        QTRY_VERIFY_WITH_TIMEOUT(seeds().done() > 0, patience);
        click("step", 5);
        QCOMPARE(session_->step(), 35);
        QVERIFY(seeds().isRunning());
        click("repeat");
        QVERIFY(!seeds().isRunning() && seeds().done() < 1000);
        QCOMPARE(seeds().plot("foxes")->bands[0].median.size(), 31U);
    }
};

const int comparing = addSuite("Comparing", []() -> QObject* { return new Comparing; });

}  // namespace warren::test

#include "comparing_test.moc"
