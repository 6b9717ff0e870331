// The models in the docs, and what the docs say of them.
#include "analysis/spectrum.h"
#include "language/checker.h"
#include "run/edit_text.h"
#include "support/trial.h"

namespace warren::test {
namespace {

Words modelsOn(const std::string& name) {
    const std::string page = readFile(WARREN_SOURCE "/docs/" + name);
    Words models;
    for (std::size_t begin = 0; (begin = page.find("```warren", begin)) != std::string::npos;) {
        begin = page.find('\n', begin);
        models.push_back(page.substr(begin, page.find("```", begin) - begin));
    }
    return models;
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
