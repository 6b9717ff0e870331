// The approximate mode: its switch, its marks, its tree and its charts.
#include <QComboBox>
#include <QTreeWidget>

#include "desktop/window_fixture.h"
#include "picture/tint_scale.h"

namespace warren::test {

class Abstracting : public QObject, WindowFixture {
    Q_OBJECT

    static constexpr const char* vats =
        "param rate = 0.001 in 0..1\nworld continuous (50, 50) walls\n"
        "agent Vat { look { size = 6 }; var amount = 0.0; act { amount -= rate * amount } }\n"
        "start { create 4 Vat { amount = 1 + index; pos = (10 + 10 * index, 10) } }\n"
        "plot total = sum Vat v: v.amount";

    int markedPixels() {
        return pixelsOf(QImage(save("exportView", "view.png", {640, 400})), 0xFF000000 | subsumedColour);
    }

private Q_SLOTS:
    void cleanup() { close(); }

    void itIsSwitchedOnAndOffMidRunAndTheExactRunNeverNotices() {
        open(modelFile(vats));
        session_->setSpeed(0);
        click("step", 140);
        const std::uint64_t exact = hash();
        click("restart");
        click("step", 20);
        QVERIFY(!session_->frame()->approximation);

        trigger("hierarchical");
        QCOMPARE(find<QComboBox>("abstractionMethod")->currentText(), "Hierarchical");
        QCOMPARE(find<QLabel>("abstractionStatus")->text(), "Only watching until step 100.");
        click("step", 120);
        QCOMPARE(hash(), exact);
        auto* tree = find<QTreeWidget>("hierarchy");
        QCOMPARE(tree->topLevelItemCount(), 1);
        QCOMPARE(tree->topLevelItem(0)->text(1), "4");
        QCOMPARE(tree->topLevelItem(0)->child(1)->childCount(), 2);
        QVERIFY(markedPixels() > 4000);
        QCOMPARE(QImage(folder_.filePath("view.png")).text("Approximation"), "hierarchical");
        for (const char* chart : {"Active agents", "Confidence", "Error", "Plot: total"})
            choose("abstractionChart", chart);
        const QList<QByteArray> rows = contentsOf(save("exportChart", "measures.csv")).trimmed().split('\n');
        QVERIFY(rows.first().endsWith("total_exact,error") && rows.last().startsWith("140,1,0,1,2,"));

        type("rate.box", "0.05");
        click("step");
        QCOMPARE(tree->topLevelItemCount(), 0);
        QCOMPARE(count(0), 4U);

        choose("abstractionMethod", "Off (exact)");
        QVERIFY(!session_->frame()->approximation && !tree->isVisible());
        QCOMPARE(message(), "");
    }
};

const int abstracting = addSuite("Abstracting", []() -> QObject* { return new Abstracting; });

}  // namespace warren::test

#include "abstracting_test.moc"
