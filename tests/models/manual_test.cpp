// The models and commands in the docs, and what the docs say of them.
#include "analysis/spectrum.h"
#include "language/front_end.h"
#include "run/edit_text.h"
#include "support/cli.h"

namespace warren::test {
namespace {

Words blocksOn(const std::string& name, const std::string& language) {
    const std::string page = readFile(WARREN_SOURCE "/docs/" + name);
    Words blocks;
    for (std::size_t begin = 0; (begin = page.find("```" + language + '\n', begin)) != std::string::npos;) {
        begin = page.find('\n', begin);
        blocks.push_back(page.substr(begin, page.find("```", begin) - begin));
    }
    return blocks;
}

Words modelsOn(const std::string& name) { return blocksOn(name, "warren"); }

// The examples run as they are written, but for fewer steps, with step 18 for step 200, and without a launcher: the
// tests of ranks have that.
constexpr const char* shortening = R"sh(
warren-cli() {
    local words=() steps=20
    [[ $1 =~ ^(run|compare|abstract|sweep|calibrate|sensitivity)$ ]] || { "$cli" "$@"; return; }
    [[ ! $1 =~ ^(sweep|calibrate|sensitivity)$ && -z $launched ]] || steps=1
    while (($#)); do
        if [[ $1 == --steps ]]; then shift 2; else words+=("$(sed -E 's/^200(:|$)/18\1/' <<<"$1")"); shift; fi
    done
    "$cli" "${words[@]}" --steps $steps
}
build/bin/warren-cli() { warren-cli "$@"; }
mpiexec() { launched=yes "${@:3}"; }
)sh";

TEST_F(Cli, TheCommandsOfTheManualRun) {
    writeText(folder_ / "epidemic.warren", modelsOn("tutorial.md").back());
    ASSERT_EQ(run("run epidemic.warren --steps 1 --save epidemic.wrun"), 0);
    Words pages = {"../README.md"};
    for (const auto& file : std::filesystem::directory_iterator(WARREN_SOURCE "/docs"))
        if (file.path().extension() == ".md") pages.push_back(file.path().filename());
    int blocks = 0;
    for (const std::string& page : pages)
        for (const std::string& block : blocksOn(page, "sh")) {
            // The others install, build or submit to Slurm.
            if (!block.starts_with("\nwarren-cli") && !block.starts_with("\nbuild/") && !block.starts_with("\nmpiexec"))
                continue;
            writeText(folder_ / "script", "cli='" WARREN_CLI "'" + (shortening + block));
            EXPECT_EQ(run("--version >out && bash -e script"), 0) << block << err_;
            ++blocks;
        }
    EXPECT_GE(blocks, 6);
    writeText(folder_ / "farm.wexp", blocksOn("experiments.md", "wexp").at(0));
    EXPECT_EQ(run("calibrate farm.wexp --steps 1"), 0) << err_;
}

TEST(Manual, ItsModelsRun) {
    const Words models = modelsOn("language.md");
    EXPECT_FALSE(models.empty());
    for (const std::string& model : models) {
        Trial trial(model);
        const std::uint64_t first = trial.hash();
        EXPECT_NE(trial.run(5).hash(), first);
    }
}

TEST(Tutorial, BuildsAnEpidemicThatComesInWaves) {
    const Words versions = modelsOn("tutorial.md");
    ASSERT_EQ(versions.size(), 3U);
    Trial trial(versions[0]);
    const Values places = trial.run(10).field("Person", "pos");
    trial.apply(trial.editsFor(checkModel(versions[1], "epidemic.warren")));
    EXPECT_EQ(trial.field("Person", "pos"), places);
    EXPECT_EQ(trial.run(10).plot("well"), 6000);

    trial.apply(Edits{parseFieldEdit(*trial.model(), {0, 0}, 1, "ill", Precision::Single)});
    EXPECT_LT(trial.run(200).plot("well"), 300);
    EXPECT_EQ(trial.plot("ill"), 0);

    Trial waves(versions[2]);
    Values well, ill;
    for (int step = 0; step < 1000; ++step) {
        well.push_back(waves.run(1).plot("well"));
        ill.push_back(waves.plot("ill"));
    }
    const double period = spectrumOf(well).dominant.value().period;
    EXPECT_NEAR(period, 115, 5);
    EXPECT_NEAR(lagBehind(well, ill, period).value(), 22, 3);
}

}  // namespace
}  // namespace warren::test
