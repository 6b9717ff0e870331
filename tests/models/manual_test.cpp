// The models and commands in the docs, and what the docs say of them.
#include <regex>
#include <set>
#include "analysis/spectrum.h"
#include "core/text.h"
#include "files/model_library.h"
#include "language/front_end.h"
#include "language/vocabulary.h"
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

std::vector<std::smatch> matchesIn(const std::string& text, const std::regex& pattern) {
    return {std::sregex_iterator(text.begin(), text.end(), pattern), {}};
}

class Manual : public Cli {
protected:
    // An example that has no world goes into the first model of the dictionary, at the places that it names.
    std::shared_ptr<const Model> modelOf(const std::string& example) {
        writeText(folder_ / "terrain.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n3 -9999\n");
        writeText(folder_ / "rain.csv", "mm\n1\n2\n");
        writeText(folder_ / "wolves.csv", "x,y\n1,2\n");
        std::string text = meadow_, place = "# At the end";
        for (const std::string& line : split(example, '\n')) {
            if (line.starts_with("# In "))
                place = line;
            else
                text.insert(text.find(place), line + '\n');
        }
        const bool isWhole = example.find("\nworld ") != std::string::npos;
        return openModel(ModelText{isWhole ? example : text, folder_ / "example.warren"});
    }

    // A plot can say in a comment what it is at the start, or after a step.
    void tryExample(const std::string& example) {
        static const std::regex claim(R"(plot (\w+) .*# (after a step )?is (\S+))");
        SCOPED_TRACE(example);
        try {
            Trial trial(modelOf(example), {"backend=reference"});
            EXPECT_EQ(renderAll(trial.model()->warnings, "", trial.model()->text), "");

            for (const bool isAfter : {false, true})
                for (trial.run(isAfter ? 1 : 0); const std::smatch& found : matchesIn(example, claim))
                    if (found[2].matched == isAfter) {
                        EXPECT_NEAR(trial.plot(found[1]), parseReal(found[3].str()).value(), 1e-6) << found[0];
                    }
            EXPECT_EQ(trial.run(3).steps(), 4);
        } catch (const std::runtime_error& error) {
            ADD_FAILURE() << error.what();
        }
    }

    const std::string meadow_ = modelsOn("dictionary.md").at(0);
};

TEST_F(Manual, ItsExamplesRunAndGiveWhatTheySay) {
    for (const char* page : {"language.md", "data.md", "contests.md", "cookbook.md", "dictionary.md"}) {
        EXPECT_FALSE(modelsOn(page).empty()) << page;
        for (const std::string& example : modelsOn(page)) tryExample(example);
    }
}

TEST_F(Manual, EachPhraseOfThePhrasebookFitsSomewhere) {
    const std::regex code("`([^`]+)`");
    int phrases = 0;
    for (const std::string& line : split(readFile(WARREN_SOURCE "/docs/phrasebook.md"), '\n')) {
        const std::string cell = line.starts_with('|') ? split(line, '|').at(3) : "";
        for (const std::smatch& found : matchesIn(cell, code)) {
            const std::string phrase = found[1];
            const Words places = {phrase, "# In Wolf\n" + phrase, "# In start\n" + phrase,
                                  "# In Wolf\nact { " + phrase + " }", "# In Wolf\nsee it = " + phrase};
            EXPECT_TRUE(std::ranges::any_of(places, [&](const std::string& example) {
                return failureOf<InputError>([&] { modelOf(example); }).empty();
            })) << phrase;
            ++phrases;
        }
    }
    EXPECT_GT(phrases, 50);
}

// A colour, a shape or another spelling is explained in the entry of its setting.
TEST_F(Manual, TheDictionaryHasEveryWord) {
    const std::string page = readFile(WARREN_SOURCE "/docs/dictionary.md");
    std::string headings;
    for (const std::string& line : split(page, '\n'))
        if (line.starts_with("### ")) headings += line;
    Words words = builtinFunctions();
    for (const auto list :
         std::initializer_list<std::span<const std::string_view>>{keywords, builtinValues, builtinMembers, moves})
        words.insert(words.end(), list.begin(), list.end());
    for (const std::string& word : words) EXPECT_NE(headings.find('`' + word + '`'), std::string::npos) << word;
    for (const std::string& word : lookWords()) EXPECT_NE(page.find('`' + word + '`'), std::string::npos) << word;
    EXPECT_EQ(modelsOn("dictionary.md").size(), matchesIn(headings, std::regex("###")).size() + 1);
}

TEST_F(Manual, ItsLinksLeadSomewhere) {
    const std::regex link(R"(\]\(([^)#]*)(#[^)]*)?\))"), dropped("[^a-z0-9 _-]");
    std::vector<std::filesystem::path> pages = {WARREN_SOURCE "/README.md"};
    for (const auto& file : std::filesystem::directory_iterator(WARREN_SOURCE "/docs"))
        if (file.path().extension() == ".md") pages.push_back(file.path());
    std::set<std::string> anchors;
    for (const std::filesystem::path& page : pages)
        for (const std::string& line : split(readFile(page), '\n')) {
            if (!line.starts_with("##")) continue;
            std::string anchor = std::regex_replace(lowerCase(line.substr(line.find(' ') + 1)), dropped, "");
            std::ranges::replace(anchor, ' ', '-');
            anchors.insert(page.string() + '#' + anchor);
        }
    for (const std::filesystem::path& page : pages)
        for (const std::string text = readFile(page); const std::smatch& found : matchesIn(text, link)) {
            const std::filesystem::path to = found[1].length() > 0 ? page.parent_path() / found[1].str() : page;
            EXPECT_TRUE(found[2].matched ? anchors.contains(to.string() + found[2].str()) : std::filesystem::exists(to))
                << page << found[0];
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
