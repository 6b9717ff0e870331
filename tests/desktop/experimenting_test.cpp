// The benchmark dialog.
#include <QSpinBox>
#include <QSvgRenderer>
#include <QTreeWidget>

#include "desktop/experiments/benchmark_dialog.h"
#include "desktop/window_fixture.h"

namespace warren::test {

class Experimenting : public QObject, WindowFixture {
    Q_OBJECT

    QString exported(const QString& file) {
        click("benchExport");
        type("path", folder_.filePath(file));
        QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        return folder_.filePath(file);
    }

private Q_SLOTS:
    void cleanup() { close(); }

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
