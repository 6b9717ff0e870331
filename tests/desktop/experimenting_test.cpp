// The experiment window and the benchmark dialog.
#include <QCheckBox>
#include <QComboBox>
#include <QProcess>
#include <QSpinBox>
#include <QSvgRenderer>
#include <QTreeWidget>

#include "core/text.h"
#include "desktop/experiments/benchmark_dialog.h"
#include "desktop/experiments/experiment_page.h"
#include "desktop/experiments/heat_map_view.h"
#include "desktop/experiments/results_table.h"
#include "desktop/window_fixture.h"
#include "experiments/experiment_file.h"
#include "experiments/plans.h"
#include "files/model_library.h"

namespace warren::test {

constexpr const char* drifters = R"(
param speed = 1.0 in 0..5
param dots = 3
world continuous (100, 100) wrap
agent Dot { var way = 0.0; act { way += speed; step_randomly() } }
start { create dots Dot }
plot way = sum Dot d: d.way
)";

class Experimenting : public QObject, WindowFixture {
    Q_OBJECT

    void vary(const QString& kind, const QString& name, const QString& values) {
        find<QTreeWidget>(kind + ".vary")->findItems(name, Qt::MatchExactly).value(0)->setText(1, values);
    }

    const std::vector<Row>& rowsAfterRunning(const QString& kind) {
        click(kind + ".run");
        if (!QTest::qWaitFor([&] { return !find<ExperimentPage>(kind + ".page")->isRunning(); }, patience))
            qFatal("it never ended");
        if (const QString failure = message(qPrintable(kind + ".messages")); !failure.isEmpty())
            qFatal("%s", qPrintable(failure));
        return find<ResultsTable>(kind + ".table")->rows();
    }

    QString exported(const QString& file, const QString& button = "benchExport") {
        click(button);
        type("path", folder_.filePath(file));
        QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        return folder_.filePath(file);
    }

private Q_SLOTS:
    void cleanup() { close(); }

    // The way is speed times dots times steps, whatever the seed.
    void aSensitivityAnalysisHasTheCommandLinesIndices() {
        open(modelFile(drifters));
        trigger("sensitivity");
        type("speed.box", "3");
        QCOMPARE(find<QTreeWidget>("sensitivity.vary")->topLevelItem(0)->text(1), "1.5:4.5");
        vary("sensitivity", "speed", "0:2");
        vary("sensitivity", "dots", "1:4");
        find<QLineEdit>("sensitivity.samples")->setText("16");
        find<QLineEdit>("sensitivity.steps")->setText("3");
        QCOMPARE(rowsAfterRunning("sensitivity").size(), 16U * 5);
        QTRY_VERIFY(find<QLabel>("sensitivity.remarks")->text().startsWith("None of the variance of way.final"));
        QVERIFY(QSvgRenderer(exported("bars.svg", "sensitivity.export")).isValid());
        click("sensitivity.export");
        find<QComboBox>("sensitivity.which")->setCurrentIndex(1);
        type("path", folder_.filePath("window.csv"));
        const QString spec = folder_.filePath("a.wexp");
        find<ExperimentPage>("sensitivity.page")->save(spec);
        QCOMPARE(QProcess::execute(WARREN_CLI, {"sensitivity", spec, "--indices", folder_.filePath("cli.csv")}), 0);
        QCOMPARE(contentsOf(folder_.filePath("window.csv")), contentsOf(folder_.filePath("cli.csv")));
    }

    void aSweepFillsItsMapAndOpensTheRunThatWasPicked() {
        open(modelFile(drifters));
        trigger("sweep");
        vary("sweep", "speed", "1:3:0");
        click("sweep.run");
        QVERIFY2(message("sweep.messages").contains("its step is 0"), qPrintable(message("sweep.messages")));
        vary("sweep", "speed", "1:3:1");
        vary("sweep", "dots", "2,4");
        type("sweep.steps", "5");
        type("sweep.seeds", "2");
        const std::vector<Row> rows = rowsAfterRunning("sweep");
        QCOMPARE(rows.size(), 12U);
        auto* view = find<HeatMapView>("heatMap");
        QCOMPARE(view->map.value().at(2, 1).mean(), 3.0 * 4 * 5);
        QCOMPARE(view->map.value().at(2, 1).runs, 2U);
        QCOMPARE(contentsOf(exported("s.csv", "sweep.export")).count('\n'), 13);
        QVERIFY(QSvgRenderer(exported("s.svg", "sweep.export")).isValid());

        type("sweep.seeds", "3");
        type("sweep.out", folder_.filePath("rows.csv"));
        QCOMPARE(rowsAfterRunning("sweep").size(), 18U);
        QCOMPARE(contentsOf(folder_.filePath("rows.csv")).count('\n'), 19);

        QTest::mouseClick(view, Qt::LeftButton, {}, view->positionOf(2, 1).toPoint());
        const auto* table = find<ResultsTable>("sweep.table");
        const Row picked = table->rows()[table->chosen().value()];
        find<QAbstractButton>("sweep.open")->click();
        QTRY_VERIFY_WITH_TIMEOUT(session_->isEditable() && session_->step() > 5, patience);
        session_->seek(5);
        settle();
        QCOMPARE(inForce("speed"), 3.0);
        QCOMPARE(formatHash(hash()), picked[3]);

        QProcess headless;
        headless.start(WARREN_CLI, {"run", folder_.filePath("model.warren"), "--set", "speed=3", "--set", "dots=4",
                                    "--seed", picked[2].c_str(), "--steps", "5"});
        QVERIFY(headless.waitForFinished(patience) && headless.readAll().contains(picked[3].c_str()));
    }

    void aCalibrationUsesPaintedAgentsAndIsSavedAsAPresetAndAFile() {
        open(modelFile(drifters));
        session_->addAgents({0, {7, {{Population::firstAxis, std::vector<double>(7, 10)}}}, true});
        settle();
        trigger("calibrate");
        vary("calibrate", "speed", "0:4");
        choose("calibrate.goal", "Minimise");
        find<QComboBox>("calibrate.expression")->setEditText("abs(way - 70)");
        type("calibrate.steps", "5");
        type("calibrate.repeats", "1");
        find<QCheckBox>("calibrate.keep.Dot")->click();
        QCOMPARE(rowsAfterRunning("calibrate").size(), 400U);
        expectDialogs({"fitted"});
        click("calibrate.preset");
        QTRY_VERIFY_WITH_TIMEOUT(!session_->model()->presets.empty(), patience);
        QVERIFY(std::abs(session_->model()->presets[0].values[0] - 70.0 / 7 / 5) < 0.02);

        QVERIFY(window_->workspace().saveModel(false));
        expectDialogs({"Restart anyway"});
        find<QAbstractButton>("calibrate.open")->click();
        QTRY_VERIFY_WITH_TIMEOUT(session_->isEditable() && session_->step() > 0, patience);
        QCOMPARE(std::pair(count(0), session_->model()->presets.size()), std::pair(7UL, 1UL));
        QVERIFY(!window_->workspace().hasUnsavedEdits());
        find<ExperimentPage>("calibrate.page")->save(folder_.filePath("fit.wexp"));
        const ExperimentSpec spec = readSpec(folder_.filePath("fit.wexp").toStdString());
        QCOMPARE(calibrationOf(spec, openModel(spec.model)).protocol.agents.at(0).table.count, 7U);
    }

    void anExampleOpensItsModelAndCanBeStopped() {
        open(modelFile(drifters));
        find<QAction>("lotka-volterra.wexp")->trigger();
        QTRY_VERIFY_WITH_TIMEOUT(session_->isEditable() && session_->model()->file == "lotka-volterra.warren",
                                 patience);
        QCOMPARE(find<QLineEdit>("calibrate.target")->text(), "bundled:lotka-volterra.csv");
        find<QLineEdit>("calibrate.generations")->setText("100000");
        find<QAbstractButton>("calibrate.run")->click();
        QTRY_VERIFY_WITH_TIMEOUT(!find<ResultsTable>("calibrate.table")->rows().empty(), patience);
        QCOMPARE(rowsAfterRunning("calibrate").size() % 20, 0U);
        QVERIFY(find<QLabel>("calibrate.status")->text().startsWith("Stopped: the best warped distance of prey"));
    }

    void aBenchmarkFillsItsTableIsExportedAndCanBeStopped() {
        open("circles");

        trigger("benchmark");
        auto* dialog = find<BenchmarkDialog>("benchmarks");
        auto* table = find<QTreeWidget>("benchTable");
        choose("benchSuite", "Structures by threads");
        find<QSpinBox>("benchSteps")->setValue(1);
        find<QSpinBox>("benchRepeats")->setValue(1);
        session_->setPlaying(true);
        click("benchRun");
        QVERIFY(!session_->isPlaying());
        QTRY_VERIFY_WITH_TIMEOUT(!dialog->isRunning(), patience);
        const int rows = table->topLevelItemCount();
        QCOMPARE(rows, std::ssize(bench::suiteNamed("threads").cases));
        QCOMPARE(table->topLevelItem(rows - 1)->text(3), "33750");
        QCOMPARE(table->topLevelItem(rows - 1)->text(7), table->topLevelItem(0)->text(7));
        QCOMPARE(contentsOf(exported("b.csv")).count('\n'), rows + 1);
        QVERIFY(QSvgRenderer(exported("b.svg")).isValid());

        choose("benchSuite", "Circles by radius");
        find<QSpinBox>("benchSteps")->setValue(bench::mostSteps);
        click("benchRun");
        QVERIFY(dialog->isRunning());
        click("benchRun");
        QTRY_VERIFY_WITH_TIMEOUT(!dialog->isRunning(), patience);
        QCOMPARE(table->topLevelItemCount(), 0);
        choose("benchSuite", "Structures by threads");
        QCOMPARE(table->topLevelItemCount(), rows);
    }
};

const int experimenting = addSuite("Experimenting", []() -> QObject* { return new Experimenting; });

}  // namespace warren::test

#include "experimenting_test.moc"
