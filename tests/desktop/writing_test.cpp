// The editor, hot reload, templates, help and the tutorial.
#include <QAbstractItemView>
#include <QListWidget>
#include <QSaveFile>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTreeWidget>

#include "desktop/editor/code_edit.h"
#include "desktop/window_fixture.h"
#include "language/front_end.h"

namespace warren::test {

class Writing : public QObject, WindowFixture {
    Q_OBJECT

    static constexpr const char* counter =
        "param rate = 1\nworld lattice (9, 9) wrap\nagent Ant {\n  var age = 0\n  act { age += rate }\n}\n"
        "start { create 3 Ant }\nplot ages = sum Ant a: a.age\n";

    CodeEdit* editor() { return find<CodeEdit>("code"); }
    double ages() { return session_->history().series.column("ages").back(); }

    // Selects the first such text and types over it.
    void retype(const QString& old, const QString& text) {
        showTab("sideTabs", "Code");
        editor()->setFocus();
        editor()->setTextCursor(editor()->document()->find(old));
        QTest::keyClicks(editor(), text);
        completions()->hide();
    }

    QWidget* completions() {
        for (QWidget* popup : QApplication::topLevelWidgets())
            if (popup->objectName() == "completions") return popup;
        return nullptr;
    }

private Q_SLOTS:
    void cleanup() { close(); }

    void aHugePasteIsAMistakeLikeAnyOther() {
        open(modelFile(counter));
        editor()->appendPlainText(QString(QString(4000, '#') + '\n').repeated(270));
        QTRY_COMPARE(find<QLabel>("codeStatus")->text(), "1 mistake. The run keeps its old code.");
        editor()->undo();
        QTRY_COMPARE(find<QLabel>("codeStatus")->text(), "The run has this code.");
    }

    void applySwapsTheBehaviourIntoTheRunningWorld() {
        open(modelFile(counter));
        type("rate.box", "2");
        click("step", 5);
        const std::uint64_t before = hash();
        retype("act { age += rate }", "var extra = 100; act { age += rate * extra }");
        QTRY_COMPARE(find<QLabel>("codeStatus")->text(), "Not applied yet.");
        press(Qt::Key_Return, Qt::ControlModifier);
        QCOMPARE(find<QLabel>("codeStatus")->text(), "The run has this code.");
        QCOMPARE(session_->frame()->step, 5);
        QCOMPARE(session_->history().markers.back().text, "model=model.warren");
        session_->undoStack().undo();
        settle();
        QCOMPARE(hash(), before);
        session_->undoStack().redo();
        click("step");
        QCOMPARE(ages(), 3 * (10 + 200));

        click("play");
        retype("rate * extra", "0");
        click("apply");
        QTRY_VERIFY_WITH_TIMEOUT(window_->workspace().isCodeRunning(), patience);
        QVERIFY(session_->isPlaying());
        click("play");
        const double reached = ages();
        click("step");
        QVERIFY(ages() == reached && reached > 630);

        retype("create 3", "create 7");
        click("applyAndRestart");
        QCOMPARE(std::tuple(session_->frame()->step, count(0), inForce("rate")), std::tuple(0, 7UL, 2.0));
        QCOMPARE(message(), "");
    }

    void aWarningIsListedAndTheModelRuns() {
        open(modelFile("param idle = 1\nworld lattice (9) wrap\nagent A { }"));
        QVERIFY(find<QListWidget>("problems")->item(0)->text().startsWith("Line 1, warning: the parameter 'idle'"));
        QCOMPARE(find<QLabel>("codeStatus")->text(), "1 warning. The run has this code.");
    }

    void halfTypedCodeGetsADiagnosticAndTheRunGoesOn() {
        open(modelFile(counter));
        click("play");
        retype("rate }", ".5* }");
        auto* problems = find<QListWidget>("problems");
        QTRY_COMPARE(problems->count(), 1);
        QVERIFY(problems->item(0)->text().startsWith("Line 5: expected a value"));
        QCOMPARE(editor()->extraSelections().back().cursor.selectedText(), "}");
        editor()->moveCursor(QTextCursor::Start);
        click("apply");
        QCOMPARE(editor()->textCursor().blockNumber(), 4);
        const int step = session_->frame()->step;
        QTRY_VERIFY(session_->frame()->step > step + 3);
        QCOMPARE(session_->model()->text, counter);
    }

    void theEditorHighlightsCompletesIndentsAndFinds() {
        open(modelFile(counter));
        retype("var age = 0", "var age = 0 # act");
        const QList<QTextLayout::FormatRange> inks = editor()->textCursor().block().layout()->formats();
        QCOMPARE(inks.size(), 3);
        QCOMPARE(std::tuple(inks[0].start, inks[0].length, inks[2].start, inks[2].length), std::tuple(2, 3, 14, 5));

        QTest::keyClick(editor(), Qt::Key_Return);
        QTest::keyClicks(editor(), "rule go {");
        QTest::keyClick(editor(), Qt::Key_Return);
        QTest::keyClicks(editor(), "step_r");
        QVERIFY(completions()->isVisible());
        QTest::keyClick(completions(), Qt::Key_Return);
        QTest::keyClicks(editor(), "()");
        QTest::keyClick(editor(), Qt::Key_Return);
        QTest::keyClicks(editor(), "}");
        QVERIFY(editor()->toPlainText().contains("\n  rule go {\n    step_randomly()\n  }\n"));
        QTest::keyClick(editor(), Qt::Key_Slash, Qt::ControlModifier);
        QCOMPARE(editor()->textCursor().block().text(), "  # }");
        QTest::keyClick(editor(), Qt::Key_Slash, Qt::ControlModifier);

        press(Qt::Key_F, Qt::ControlModifier);
        QTest::keyClicks(find<QWidget>("find"), "ANT {");
        QCOMPARE(find<QLabel>("matches")->text(), "1 of 1");
        QCOMPARE(editor()->textCursor().selectedText(), "Ant {");
        type("find", "rate");
        find<QLineEdit>("replacement")->setText("birth_rate");
        click("replaceAll");
        QCOMPARE(editor()->toPlainText().count("birth_rate"), 2);
        QCOMPARE(window_->workspace().document().check()->parameters[0].name, "birth_rate");
    }

    void aFileThatAnotherEditorChangesIsAppliedUnlessThereAreEditsHere() {
        const QString path = modelFile(counter);
        open(path);
        click("step", 2);
        const auto saveElsewhere = [&](const char* act) {
            QSaveFile file(path);
            file.open(QIODevice::WriteOnly);
            file.write(QByteArray(counter).replace("age += rate", act));
            file.commit();
        };
        saveElsewhere("age += 10");
        QTRY_VERIFY_WITH_TIMEOUT(session_->model()->text.find("age += 10") != std::string::npos, patience);
        click("step");
        QCOMPARE(ages(), 36);
        modelFile(QByteArray(counter).replace("age += rate", "age +="));
        QTRY_VERIFY(message().contains("model.warren:5:16: error"));

        retype("age +=", "age += 5");
        saveElsewhere("age += 1000");
        QTRY_VERIFY(message("fileQuestion").contains("Another program has changed model.warren"));
        QVERIFY(editor()->toPlainText().contains("age += 5 "));
        click("Take the file's");
        click("step");
        QCOMPARE(ages(), 3036);
    }

    void eachTemplateRunsAndSavesAsAFileOfItsOwn() {
        open(modelFile(counter));
        const QList<QAction*> templates = window_->findChildren<QAction*>("template");
        QCOMPARE(templates.size(), 4);
        for (QAction* action : templates) {
            action->trigger();
            QTRY_VERIFY_WITH_TIMEOUT(session_->model()->title.c_str() == action->text() && session_->frame()->step > 2,
                                     patience);
        }
        click("play");
        QVERIFY(editor()->isVisible());
        retype("Scent", "Mine");
        expectDialogs({folder_.filePath("mine")});
        press(Qt::Key_S, Qt::ControlModifier);
        QCOMPARE(checkModel(contentsOf(folder_.filePath("mine.warren")).toStdString(), "")->title, "Mine");
        QCOMPARE(Workspace::recentFiles(),
                 (QStringList{folder_.filePath("mine.warren"), folder_.filePath("model.warren")}));
    }

    void helpExplainsTheWordAtTheCursor() {
        open(modelFile("world lattice (9) wrap\nagent A { act { step_randomly() } }"));
        retype("step_randomly", "step_away");
        press(Qt::Key_F1);
        const QTextCursor found = find<QTextBrowser>("helpText")->textCursor();
        QCOMPARE(found.block().text(), "step_towards, step_away, step_randomly");
        QVERIFY(
            find<QTextBrowser>("helpText")->viewport()->rect().contains(find<QTextBrowser>("helpText")->cursorRect()));

        auto* contents = find<QWidget>("help")->findChild<QTreeWidget*>();
        for (int page = contents->topLevelItemCount(); page-- > 0;) {
            contents->scrollToItem(contents->topLevelItem(page));
            QTest::mouseClick(contents->viewport(), Qt::LeftButton, {},
                              contents->visualItemRect(contents->topLevelItem(page)).center());
            QCOMPARE(find<QTextBrowser>("helpText")->document()->firstBlock().text(),
                     contents->topLevelItem(page)->text(0));
        }
    }
};

const int writing = addSuite("Writing", []() -> QObject* { return new Writing; });

}  // namespace warren::test

#include "writing_test.moc"
