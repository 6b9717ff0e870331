// Saved runs: that they hold everything, and that no accident to one does harm.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "files/archive_format.h"
#include "files/run_archive.h"
#include "files/zip.h"
#include "run/edit_text.h"
#include "support/garden.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using Json = nlohmann::json;
using Parts = std::map<std::string, std::string>;

class Archive : public ::testing::Test {
protected:
    // Rewound, so that it has a future too.
    void SetUp() override {
        timeline_ = tendedGarden(everyStep(), hashes_);
        timeline_->seek(8);
        run_ = {timeline_->capture(), View{{0, 0, 0}, {12, 12, 0}, {1, -2, 0}, 2.5, 0.1, 0.2}, "a picture",
                "half-typed .5*"};
        saveRun(path_, run_);
    }

    void expectWhole(SavedRun opened) {
        EXPECT_EQ(std::tie(opened.view, opened.thumbnail, opened.draft),
                  std::tie(run_.view, run_.thumbnail, run_.draft));
        const Record &record = opened.capture.record, &expected = run_.capture.record;
        EXPECT_EQ(record.series.names, (Words{"bees", "swarm"}));
        for (std::size_t plot = 0; plot < 2; ++plot)
            EXPECT_THAT(record.series.columns[plot],
                        ::testing::Pointwise(::testing::NanSensitiveDoubleEq(), expected.series.columns[plot]));
        ASSERT_EQ(record.log.size(), expected.log.size());
        for (std::size_t entry = 0; entry < record.log.size(); ++entry)
            EXPECT_EQ(std::tie(record.log[entry].step, record.log[entry].text),
                      std::tie(expected.log[entry].step, expected.log[entry].text));
        Timeline resumed(std::move(opened.capture), Settings(), {});
        EXPECT_EQ(resumed.simulation().hash(), hashes_[8]);
        for (const int step : {12, 0, 2, 4, 6, 7}) {
            resumed.seek(step);
            EXPECT_EQ(resumed.simulation().hash(), hashes_[static_cast<std::size_t>(step)]) << step;
        }
    }

    // Why the file is refused once its parts have been changed.
    std::string refusalAfter(const std::function<void(Json& manifest, Parts& parts)>& change) {
        Parts parts;
        ZipReader reader(path_, unwatched);
        for (const char* name : {"run.json", "model.warren", "other-models/1.warren", "state.bin", "series.bin",
                                 "edits.jsonl", "edits.bin"})
            parts[name] = reader.text(name, SIZE_MAX);
        Json manifest = Json::parse(parts["run.json"]);
        parts.erase("run.json");
        change(manifest, parts);
        parts.emplace("run.json", manifest.dump());
        ZipWriter writer;
        for (const auto& [name, bytes] : parts) writer.add(name, {bytes});
        OutputFile file(other_);
        writer.write(file, unwatched);
        file.commit();
        return failureOf<InputError>([&] { openRun(other_); });
    }

    // Saves a later step over the file in a process that may write only so much. Returns its wait status.
    int saveWithRoomFor(std::size_t bytes, sighandler_t atTheLimit) {
        timeline_->seek(12);
        const SavedRun later{timeline_->capture()};
        const pid_t child = fork();
        if (child == 0) {
            const rlimit room{bytes, bytes}, noCore{0, 0};
            setrlimit(RLIMIT_FSIZE, &room);
            setrlimit(RLIMIT_CORE, &noCore);
            std::signal(SIGXFSZ, atTheLimit);
            _exit(failureOf<RunError>([&] { saveRun(path_, later); }).ends_with("run.wrun: File too large") ? 7 : 0);
        }
        int status = 0;
        waitpid(child, &status, 0);
        return status;
    }

    ScratchFolder folder_;
    std::filesystem::path path_ = folder_ / "run.wrun", other_ = folder_ / "other.wrun";
    std::vector<std::uint64_t> hashes_;
    std::unique_ptr<Timeline> timeline_;
    SavedRun run_;
};

TEST_F(Archive, HoldsTheWholeRunWithItsPastAndItsFuture) { expectWhole(openRun(path_)); }

// The fixture of version 2 is opened by Landscapes.ASavedRunHoldsItsDataAndItsEditsOfCells.
TEST_F(Archive, EachReleasedVersionStillOpensWhole) {
    static_assert(archive::version == 2, "a new version needs a fixture");
    expectWhole(openRun(WARREN_SOURCE "/tests/files/fixtures/garden-v1.wrun"));
}

TEST_F(Archive, AnEditedTorusSavedAtStepFiveGoesOnAsAnUnbrokenRun) {
    for (const char* precision : {"precision=single", "precision=double"}) {
        Trial unbroken("foxes-rabbits", {"preset=cycles", "edge=wrap", "seed=3", precision});
        Timeline timeline(unbroken.model(), unbroken.settings(), {});
        for (int step = 0; step < 5; ++step) timeline.step();
        timeline.apply({parseEdit(*unbroken.model(), "rules.Rabbit", "breed,wander,flee")});
        saveRun(other_, {timeline.capture()});

        Timeline elsewhere(openRun(other_).capture,
                           settingsOf(*unbroken.model(), {"structure=kd-tree", "threads=3"}, {}), {});
        for (int step = 5; step < 10; ++step) elsewhere.step();
        EXPECT_EQ(elsewhere.simulation().hash(), unbroken.run(5).set({"rules.Rabbit=breed,wander,flee"}).run(5).hash());
    }
}

TEST_F(Archive, ARunThatBranchedOffBeforeANewModelForgetsItsPlots) {
    timeline_->seek(3);
    timeline_->apply({ChangeAgents{0, true}});
    saveRun(other_, {timeline_->capture()});
    EXPECT_EQ(openRun(other_).capture.record.series.names, Words{"bees"});
}

TEST_F(Archive, AnEmptyWorldSaves) {
    timeline_->apply({ChangeAgents{0, true}});
    saveRun(other_, {timeline_->capture()});
    Timeline resumed(openRun(other_).capture, Settings(), {});
    EXPECT_TRUE(resumed.step());
    EXPECT_EQ(resumed.simulation().counts()[0], 0U);
}

TEST_F(Archive, CutShortOrWithAByteChangedItIsRefusedOrStillRight) {
    const std::string whole = readFile(path_);
    for (std::size_t size = 2; size < whole.size(); size += 97)
        EXPECT_THAT(failureOf<InputError>([&] { openRun(writeText(other_, whole.substr(0, size))); }),
                    AllOf(HasSubstr("other.wrun"), HasSubstr("cut short")));
    int refused = 0;
    for (std::size_t place = 0; place < whole.size(); place += 7) {
        std::string changed = whole;
        changed[place] ^= 0x14;
        try {
            const SavedRun opened = openRun(writeText(other_, changed));
            EXPECT_EQ(hashOf(opened.capture.now.snapshot->state), hashes_[8]) << place;
            EXPECT_EQ(opened.capture.record.log.size(), run_.capture.record.log.size()) << place;
        } catch (const InputError&) {
            ++refused;
        }
    }
    EXPECT_GT(refused, 300);
    EXPECT_THAT(failureOf<InputError>([&] { openRun(writeText(other_, "")); }), HasSubstr("it is empty"));
    EXPECT_THAT(failureOf<InputError>([&] { openRun(writeText(other_, "x,y\n")); }), HasSubstr("not a saved run"));
    EXPECT_THAT(failureOf<InputError>([&] { openRun(folder_ / "none.wrun"); }), HasSubstr("No such file"));
}

TEST_F(Archive, ANewerOrOversizedOneIsRefusedByName) {
    EXPECT_EQ(refusalAfter([](Json& json, Parts& parts) { json["later"] = parts["notes.txt"] = "is ignored"; }), "");
    EXPECT_THAT(refusalAfter([](Json& json, Parts&) { json = {{"format", "warren-run"}, {"version", 99}}; }),
                HasSubstr("newer Warren, in format version 99"));
    EXPECT_THAT(refusalAfter([](Json& json, Parts&) { json["counts"]["Bee"] = 4'000'000'000; }),
                HasSubstr("past the limit of 20000000"));
    EXPECT_THAT(refusalAfter([](Json& json, Parts&) { json["counts"]["Bee"] = 19'000'000; }),
                HasSubstr("fewer agents"));
    EXPECT_THAT(refusalAfter([](Json& json, Parts&) { json["end"] = 2'000'000'000; }),
                HasSubstr("one sample for each step"));
    EXPECT_THAT(refusalAfter([](Json&, Parts& parts) { parts["model.warren"].resize(2'000'000, ' '); }),
                HasSubstr("too large"));
    EXPECT_THAT(failureOf<InputError>([&] { openRun(path_, 5); }), HasSubstr("--max-agents"));
}

TEST_F(Archive, WhatNoRunCouldHoldIsRefused) {
    const std::size_t bees = run_.capture.now.snapshot->state[0].count;
    const auto poked = [&](std::size_t place, auto value) {
        return refusalAfter(
            [&](Json&, Parts& parts) { std::memcpy(&parts["state.bin"][place], &value, sizeof value); });
    };
    EXPECT_THAT(poked(8 * bees, NAN), HasSubstr("pos: it is not a finite number"));
    EXPECT_THAT(poked(8 * bees, 1e9F), HasSubstr("hash"));
    EXPECT_THAT(poked(20 * bees, 2), HasSubstr("mood: 2 is not the number of one of its choices"));
    EXPECT_THAT(poked(0, std::array{7UL, 7UL}), HasSubstr("two agents have one id"));
    EXPECT_THAT(refusalAfter([](Json& json, Parts&) { json["now"]["parameters"]["size"] = 1000; }),
                HasSubstr("out of range"));
    EXPECT_THAT(refusalAfter([](Json& json, Parts&) { json["now"]["parameters"]["size"] = 30; }),
                HasSubstr("do not follow"));
    EXPECT_THAT(refusalAfter([](Json& json, Parts&) { json["start"]["rules"]["Bee"].erase(0); }),
                HasSubstr("listed once"));
    EXPECT_THAT(refusalAfter([](Json& json, Parts&) { json["start"]["model"] = 2; }),
                HasSubstr("'model' is not a whole number"));
    EXPECT_THAT(refusalAfter([](Json& json, Parts&) { json.erase("seed"); }), HasSubstr("'seed' not found"));
    EXPECT_THAT(refusalAfter([](Json&, Parts& parts) { parts.erase("series.bin"); }),
                HasSubstr("series.bin is missing"));
    EXPECT_THAT(refusalAfter([](Json&, Parts& parts) { parts["edits.jsonl"] = std::string(100'000, '['); }),
                HasSubstr("nests"));
    EXPECT_THAT(refusalAfter([](Json&, Parts& parts) { parts["model.warren"] += "}"; }),
                HasSubstr("its model has mistakes"));
}

TEST_F(Archive, TheOldFileSurvivesAProcessKilledWhileSaving) {
    const std::string old = readFile(path_);
    const int status = saveWithRoomFor(1000, [](int) { raise(SIGKILL); });
    EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    EXPECT_EQ(readFile(path_), old);
}

TEST_F(Archive, TheOldFileAndTheRunSurviveAFullDiskOrACancelledSave) {
    const std::string old = readFile(path_);
    EXPECT_EQ(WEXITSTATUS(saveWithRoomFor(1000, SIG_IGN)), 7);
    EXPECT_THAT(failureOf<RunError>([&] { saveRun("/dev/full", run_); }), HasSubstr("No space left on device"));
    EXPECT_THROW(saveRun(path_, {timeline_->capture()}, [](double) { throw Cancelled(); }), Cancelled);
    EXPECT_EQ(readFile(path_), old);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder_ / ""), {}), 1);
    EXPECT_EQ(timeline_->simulation().hash(), hashes_[12]);
}

}  // namespace
}  // namespace warren::test
