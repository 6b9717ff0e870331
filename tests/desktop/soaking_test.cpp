// Random edits, switches, reloads and rewinds while the window plays. It is short unless WARREN_SOAK_SECONDS is set.
#include <malloc.h>

#include <QElapsedTimer>
#include <QTabWidget>

#include "core/rng.h"
#include "desktop/window_fixture.h"
#include "language/front_end.h"
#include "run/edit_text.h"

namespace warren::test {

class Soaking : public QObject, WindowFixture {
    Q_OBJECT

    static constexpr const char* meadow = R"(param size = 60 in 20..90; param birth = 0.1 in 0..0.3
world lattice (size, size) wrap
grid scent = 0.0 { diffuse = 0.3; update = 0.9 * scent }
agent Hare {
  var age = 0
  see crowd = count Hare within 2
  see mate = nearest Hare within 3
  rule starve when crowd > 5 and chance(0.5) { die }
  rule breed when mate and chance(birth) claim mate { spawn Hare }
  rule wander { step_randomly() }
  act { age += 1; scent[pos] += 1 }
}
start { create 300 Hare { pos = random_position() } }
plot hares = count Hare
)";
    static constexpr int actionsBetweenReloads = 60;

    template <class Item>
    Item anyOf(std::initializer_list<Item> items) {
        return std::data(items)[rng_.below(items.size())];
    }

    void set(const char* key, std::initializer_list<const char*> values) {
        session_->change({parseEdit(*session_->model(), key, anyOf(values))});
    }

    void act() {
        const auto someStep = [this] { return rng_.below(static_cast<std::size_t>(session_->lastStep()) + 1); };
        const auto showAnyTab = [this](QTabWidget* tabs) {
            tabs->setCurrentIndex(static_cast<int>(rng_.below(static_cast<std::size_t>(tabs->count()))));
        };
        using Method = AbstractionOptions::Method;
        switch (rng_.below(22)) {
        case 0: return set("birth", {"0.05", "0.1", "0.3"});
        case 1: return set("size", {"30", "60", "90"});
        case 2: return set("rules.Hare", {"starve,breed,wander", "starve,wander", "starve,wander,breed"});
        case 3: return set("order", {"two-phase", "two-phase", "two-phase-ordered", "shuffle"});
        case 4: return set("structure", {"auto", "grid", "kd-tree", "cycle"});
        case 5: return set("threads", {"1", "2", "3"});
        case 6: return isLong_ ? set("backend", {"cpu", "cpu", "opencl"}) : set("depth", {"0", "1"});
        case 7: return session_->addAgents({0, {3, {{1, {4, 5, 6}}, {2, {7, 7, 8}}}}, false});
        case 8: return session_->change({ChangeAgents{0, false, {rng_.below(300)}}});
        case 9:
            return session_->swapModel(checkModel(meadow + std::string(anyOf({"", "var spare = 1"})), "model.warren"));
        case 10: return session_->seek(static_cast<std::int32_t>(someStep()));
        case 11: return rng_.below(3) > 0 ? session_->undoStack().undo() : session_->undoStack().redo();
        case 12: return session_->inspect(AgentKey{0, rng_.below(300)});
        case 13: return showAnyTab(find<QTabWidget>("charts"));
        case 14: return session_->abstract(anyOf<std::optional<AbstractionOptions>>({{}, {}, {{Method::Somo, 0}}}));
        case 15: return session_->fork();
        case 16: return session_->editSide(rng_.below(2));
        case 17:
            return rng_.below(2) > 0 ? session_->keepSide(rng_.below(2)) : session_->markDifferences(rng_.below(2) > 0);
        case 18: return session_->colourBy({{"Hare", anyOf({firedRule, "spare", ""})}});
        case 19: return find<QAbstractButton>("repeat")->click();
        default: return session_->setPlaying(false);
        }
    }

    // Through a file, and from step 0.
    void expectTheSameReplay() {
        session_->setPlaying(false);
        settle();
        const std::uint64_t reached = hash();
        const std::string path = folder_.filePath("soak.wrun").toStdString();
        window_->workspace().runSaver(path.c_str(), true)(unwatched);
        Timeline replay(openRun(path).capture, Settings(), {});
        replay.seek(0);
        replay.seek(session_->step());
        QCOMPARE(replay.simulation().hash(), reached);
    }

    static double megabytesInUse() {
        const struct mallinfo2 heap = mallinfo2();
        return static_cast<double>(heap.uordblks + heap.hblkhd) / (1U << 20U);
    }

    Rng rng_{1};
    const int seconds_ = qEnvironmentVariableIntValue("WARREN_SOAK_SECONDS");
    const bool isLong_ = seconds_ > 0;

private Q_SLOTS:
    void cleanup() { close(); }

    void memoryStaysFlatAndTheRunReplaysToItsHash() {
        open(modelFile(meadow));
        session_->setSpeed(300);
        std::vector<double> megabytes;
        QElapsedTimer clock;
        for (clock.start(); megabytes.empty() || clock.elapsed() < qint64{1000} * seconds_;) {
            for (int action = 0; action < actionsBetweenReloads; ++action) {
                if (rng_.below(4) > 0) session_->setPlaying(true);
                act();
                QTest::qWait(static_cast<int>(rng_.below(isLong_ ? 100 : 20)));
            }
            expectTheSameReplay();
            if (QTest::currentTestFailed()) return;
            if (megabytes.size() % 2 == 0)
                session_->start(checkModel(meadow, "model.warren"));
            else
                session_->resume(openRun(folder_.filePath("soak.wrun").toStdString()).capture);
            session_->setPlaying(false);
            settle();
            megabytes.push_back(megabytesInUse());
        }
        if (!isLong_) return;
        // The first quarter fills the caches. The least of a stretch leaves out what a reopened run holds.
        const auto quarter = std::ssize(megabytes) / 4;
        const double early = *std::min_element(megabytes.begin() + quarter, megabytes.begin() + 2 * quarter + 1);
        const double late = *std::min_element(megabytes.end() - quarter - 1, megabytes.end());
        qInfo("%zu actions; the heap is %.1f MB in the second quarter and %.1f MB in the last",
              megabytes.size() * actionsBetweenReloads, early, late);
        QVERIFY(late <= 1.05 * early + 2);
    }
};

const int soaking = addSuite("Soaking", []() -> QObject* { return new Soaking; });

}  // namespace warren::test

#include "soaking_test.moc"
