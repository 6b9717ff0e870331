// Saved runs, the questions about unsaved work, dropped files, and recovery.
#include <QApplication>
#include <QDropEvent>
#include <QMenu>
#include <QMimeData>
#include <QPlainTextEdit>

#include "desktop/window_fixture.h"
#include "desktop/workspace/autosave.h"

namespace warren::test {

class Saving : public QObject, WindowFixture {
    Q_OBJECT

    static constexpr const char* walk =
        "param pace = 1.0\nworld continuous (50, 50) wrap\nagent A { act { pos += pace * random_direction() } }\n"
        "start { create 40 A }\nplot x = mean A a: a.pos.x\n";

    QString path(const char* name) { return folder_.filePath(name); }

    void drop(QObject* target, const QString& file) {
        QMimeData files;
        files.setUrls({QUrl::fromLocalFile(file)});
        QDragEnterEvent enter({5, 5}, Qt::CopyAction, &files, Qt::LeftButton, {});
        QDropEvent release({5, 5}, Qt::CopyAction, &files, Qt::LeftButton, {});
        QApplication::sendEvent(target, &enter);
        QVERIFY(enter.isAccepted());
        QApplication::sendEvent(target, &release);
    }

private Q_SLOTS:
    void cleanup() { close(); }

    void aSavedRunOpensAsItWasLeft() {
        open(modelFile(walk));
        const std::uint64_t start = hash();
        click("step", 5);
        type("pace.box", "3");
        click("step", 5);
        window_->viewport().zoom(3);
        drag(&window_->viewport(), {300, 200}, {340, 180});
        find<QPlainTextEdit>("code")->appendPlainText("# to do");
        const View view = window_->viewport().camera().view();
        const std::vector<double> series = session_->history().series.columns[0];
        expectDialogs({path("a")});
        press(Qt::Key_S, Qt::ControlModifier);
        QVERIFY(QImage::fromData(QByteArray::fromStdString(openRun(path("a.wrun").toStdString()).thumbnail)).width() >
                100);
        click("step", 5);
        const std::uint64_t later = hash();

        open(path("a.wrun"));
        QCOMPARE(std::tuple(session_->frame()->step, inForce("pace")), std::tuple(10, 3.0));
        QVERIFY(window_->viewport().camera().view() == view && session_->history().series.columns[0] == series);
        QVERIFY(find<QPlainTextEdit>("code")->toPlainText().endsWith("# to do"));
        click("step", 5);
        QCOMPARE(hash(), later);
        type("timelineStep", "0");
        QCOMPARE(hash(), start);
        QVERIFY(window_->close());
    }

    void aBadFileOrAFullDiskLeavesTheOpenRun() {
        open(modelFile(walk));
        type("pace.box", "2");
        expectDialogs({path("good.wrun")});
        trigger("saveRun");
        const QByteArray good = contentsOf(path("good.wrun"));
        type("pace.box", "3");
        click("step", 3);
        const std::uint64_t before = hash();
        QByteArray corrupt = good;
        corrupt[good.indexOf("state.bin") + 40] ^= 1;
        for (const auto& [bytes, cause] :
             {std::pair(good.left(good.size() / 2), "cut short"), {corrupt, "it is damaged"}}) {
            window_->workspace().open(write("bad.wrun", bytes));
            QVERIFY2(message().contains("bad.wrun") && message().contains(cause), qPrintable(message()));
        }
        QFile::remove(path("good.wrun"));
        QFile::link("/dev/full", path("good.wrun"));
        expectDialogs({"Save"});
        QVERIFY(!window_->close());
        QVERIFY(message().contains("good.wrun: No space left on device"));
        QCOMPARE(hash(), before);
    }

    void unsavedWorkIsAskedAboutBeforeItIsLost() {
        const QString model = modelFile(walk);
        open(model);
        type("threads", "1");
        window_->workspace().reload();
        QTRY_VERIFY(session_->isEditable());
        click("play");
        press(Qt::Key_B);
        drag(&window_->viewport(), pixelOf({20, 20, 0}), pixelOf({30, 30, 0}));
        const std::size_t painted = count(0);
        expectDialogs({"Cancel", "Cancel", "Cancel", "Restart anyway"});
        QVERIFY(!window_->close());
        window_->workspace().open("eden");
        click("restart");
        QVERIFY(count(0) == painted && painted > 40);
        click("restart");
        QCOMPARE(count(0), 40U);

        find<QPlainTextEdit>("code")->appendPlainText("# mine");
        expectDialogs({"Save"});
        QVERIFY(window_->close());
        QCOMPARE(questions_.last(), "The changes to model.warren are not saved.");
        QVERIFY(contentsOf(model).endsWith("# mine"));
    }

    void droppedAndRecentFilesOpen() {
        open(modelFile(walk));
        drop(&window_->viewport(), write("three.xml", "<states><xagent><x>1</x><y>2</y></xagent></states>"));
        QTRY_COMPARE(count(0), 1U);
        drop(find<QPlainTextEdit>("code")->viewport(), write("bad.csv", "x,y\n1,2\n3,oops\n"));
        QTRY_VERIFY(message().contains("bad.csv, line 3, column 2 (y)"));
        expectDialogs({"Discard"});
        drop(window_.get(), write("other.warren", QByteArray(walk).replace("40", "7")));
        QTRY_COMPARE_WITH_TIMEOUT(count(0), 7U, patience);
        Q_EMIT find<QMenu>("fileMenu")->aboutToShow();
        find<QMenu>("recent")->actions().at(1)->trigger();
        QTRY_COMPARE_WITH_TIMEOUT(count(0), 40U, patience);
    }

    // A crash leaves the folder as it is at that moment, so a copy of it stands in for one.
    void workIsRecoveredAfterACrash() {
        const QString model = modelFile(walk);
        open(model);
        click("step", 4);
        type("pace.box", "5");
        find<QPlainTextEdit>("code")->appendPlainText("# unsaved");
        const std::uint64_t lost = hash();
        const auto autosaves = [] { return Autosave::folder().entryInfoList({"*.wrun"}); };
        QTRY_VERIFY_WITH_TIMEOUT(!autosaves().isEmpty() && openRun(autosaves()[0].filesystemFilePath()).draft,
                                 patience);
        {
            Session other;
            const MainWindow beside(other);
            QVERIFY(beside.findChild<QWidget*>("recovery")->isHidden());
        }
        for (const QFileInfo& file : Autosave::folder().entryInfoList({"*.wrun", "*.path"}))
            QFile::copy(file.filePath(), Autosave::folder().filePath("crashed." + file.suffix()));

        open(write("other.warren", walk));
        QVERIFY(message("recovery").contains("did not close properly"));
        click("Recover");
        QCOMPARE(std::tuple(session_->frame()->step, hash(), inForce("pace")), std::tuple(4, lost, 5.0));
        expectDialogs({"Save", path("rescued.wrun")});
        QVERIFY(window_->close());
        QVERIFY(contentsOf(model).endsWith("# unsaved"));
        window_.reset();
        QVERIFY(autosaves().isEmpty());
    }
};

const int saving = addSuite("Saving", []() -> QObject* { return new Saving; });

}  // namespace warren::test

#include "saving_test.moc"
