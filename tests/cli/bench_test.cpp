// What `bench` measures and writes. No test here depends on how long anything takes.
#include <cmath>
#include <set>

#include "bench/measure.h"
#include "core/text.h"
#include "files/model_library.h"
#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST(Bench, EveryCaseIsWithinWhatItsModelAllows) {
    for (const bench::Suite& suite : bench::suites())
        for (const bench::BenchCase& some : suite.cases)
            EXPECT_NO_THROW(bench::settingsOf(some, *openModel(some.model), {})) << suite.name << ' ' << some.point;
}

TEST_F(Cli, BenchTimesThePapersCirclesAndTheSameStepsAsRun) {
    const auto suite = json("bench width --points 2 --steps 2 --repeats 2 --csv b.csv --charts charts")["suites"][0];
    std::vector<int> agents;
    for (const auto& result : suite["results"]) agents.push_back(result["agents"]);
    EXPECT_EQ(agents, (std::vector{1250, 10000, 1250, 10000, 25, 100, 25, 100}));
    EXPECT_EQ(suite["results"][2]["hash"], json("run circles --set width=50 --precision double --steps 3")["hash"]);
    const std::vector<std::string> rows = split(trim(readFile(folder_ / "b.csv")), '\n');
    ASSERT_EQ(rows.size(), 9U);
    EXPECT_THAT(rows[2], StartsWith("width,3D single,width=100,circles,"));
    EXPECT_EQ(parseReal(split(rows[2], ',')[7]), suite["results"][1]["ms_per_step"].get<double>());
    EXPECT_THAT(readFile(folder_ / "charts/width.svg"), AllOf(HasSubstr(">2D double<"), HasSubstr(">agents<")));
}

TEST_F(Cli, BenchFitsTheExponentsOfMethodsThatGiveOneResult) {
    const auto suite = json("bench methods --points 3 --steps 1 --repeats 1")["suites"][0];
    std::set<std::string> hashes, structures;
    for (const auto& result : suite["results"]) {
        hashes.insert(result["hash"].get<std::string>());
        structures.insert(result["structure"].get<std::string>());
    }
    EXPECT_EQ(std::pair(hashes.size(), structures.size()), std::pair(3UL, 4UL));
    double x = 0, y = 0, xx = 0, xy = 0;
    for (const std::size_t point : {9U, 10U, 11U}) {
        const double logN = std::log(suite["results"][point]["agents"].get<double>());
        const double logT = std::log(suite["results"][point]["ms_per_step"].get<double>());
        x += logN, y += logT, xx += logN * logN, xy += logN * logT;
    }
    EXPECT_NEAR(suite["fits"][3]["exponent"].get<double>(), (3 * xy - x * y) / (3 * xx - x * x), 1e-9);
    EXPECT_EQ(suite["fits"][3]["published_exponent"], 1.5);
}

TEST_F(Cli, BenchGoesOnPastACaseThatCannotRunAndNamesWrongInput) {
    const auto results = json("bench backends --points 1 --steps 1 --repeats 1 --device 99")["suites"][0]["results"];
    EXPECT_TRUE(results[0]["failure"].is_null());
    EXPECT_THAT(results[5]["failure"].get<std::string>(), HasSubstr("device"));
    const std::map<std::string, std::string> refused = {{"widht", "did you mean 'width'?"},
                                                        {"width --steps 0", "--steps must be"},
                                                        {"width --backend gpu", "gpu"},
                                                        {"width --csv nowhere/a.csv", "cannot write nowhere/a.csv"},
                                                        {"--json", "no benchmark is named"}};
    expectRefused("bench", refused);
}

}  // namespace
}  // namespace warren::test
