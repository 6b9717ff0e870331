#include "language/front_end.h"

#include <random>

#include "core/text.h"
#include "files/model_library.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

Diagnostics diagnosticsOf(const std::string& text) {
    try {
        return checkModel(text, "test.warren")->warnings;
    } catch (const ModelError& error) {
        return error.diagnostics;
    }
}

// A line that ends "# error: message | hint" must get that diagnostic, and no other line may get any. In a model
// with no mistakes, the same goes for "# warning:".
TEST(Checker, ReportsWhatTheCasesExpect) {
    int expectations = 0;
    for (const auto& entry : std::filesystem::directory_iterator(WARREN_SOURCE "/tests/language/cases")) {
        const std::string text = readFile(entry.path());
        std::map<int, std::string> found;
        for (const Diagnostic& diagnostic : diagnosticsOf(text))
            found[diagnostic.where.line] += diagnostic.message + " | " + diagnostic.hint;
        int number = 0;
        for (const std::string& line : split(text, '\n')) {
            SCOPED_TRACE(entry.path().filename().string() + ": " + line);
            const std::string& said = found[++number];
            const std::size_t mark = std::min(line.find("# error:"), line.find("# warning:"));
            EXPECT_EQ(said.empty(), mark == std::string::npos) << said;
            if (mark == std::string::npos) continue;
            for (const std::string& part : split(line.substr(line.find(':', mark) + 1), '|'))
                EXPECT_THAT(said, HasSubstr(std::string(trim(part))));
            ++expectations;
        }
    }
    EXPECT_GT(expectations, 40);
}

TEST(Checker, HasNoDoubtsAboutTheBundledModels) {
    for (const std::string& name : bundledModels()) {
        const auto model = openModel(name);
        EXPECT_EQ(renderAll(model->warnings, name, model->text), "");
    }
}

TEST(Checker, PointsAtThePlaceWithACaret) {
    EXPECT_EQ(failureOf<ModelError>(
                  [] { checkModel("param rate = 1\nworld lattice (rtae) wrap # é\nagent A {}", "m.warren"); }),
              "m.warren:2:16: error: unknown name 'rtae'\n"
              "    2 | world lattice (rtae) wrap # é\n"
              "      |                ^~~~\n"
              "      = did you mean 'rate'?");
}

TEST(Checker, RefusesWhatIsMissingOrAbsurd) {
    const auto message = [](const std::string& text) { return diagnosticsOf(text).at(0).message; };
    EXPECT_EQ(message(""), "the model has no world");
    EXPECT_EQ(message("world lattice (5) wrap"), "the model has no agents and no grid");
    EXPECT_THAT(message("world lattice (0) wrap\nagent A {}"), HasSubstr("size along x is 0"));
    EXPECT_THAT(message("world continuous (1 / 0) wrap\nagent A {}"), HasSubstr("division by zero"));
    EXPECT_THAT(message("world lattice (1, 1, 1, 1, 1) wrap"), HasSubstr("at most four"));
    EXPECT_THAT(message("agent A\xB5 { }"), HasSubstr("unexpected character (byte 181)"));
    EXPECT_THAT(failureOf<ModelError>([] { checkModel(std::string(maxModelBytes + 1, ' '), "m"); }),
                HasSubstr("past the limit"));
    std::string chain = "world lattice (1";
    for (int i = 0; i < 100'000; ++i) chain += "+1";
    for (const std::string& deep :
         {chain, "world lattice " + std::string(100'000, '('), "plot a = " + std::string(100'000, '-')})
        EXPECT_THAT(message(deep), HasSubstr("nested more than"));
}

TEST(Checker, MarksParametersThatOnlyStartReads) {
    Words marked;
    const auto model = openModel("foxes-rabbits");
    for (const Parameter& parameter : model->parameters)
        if (parameter.needsRestart) marked.push_back(parameter.name);
    EXPECT_THAT(marked, ::testing::UnorderedElementsAre("patch", "rabbits", "foxes"));
}

TEST(Checker, ReadsLooksAndPresets) {
    const auto model = checkModel(R"(param a = 1 in 0..9
        param b = -2.5
        preset other "Text" { a = 3 }
        world continuous (9, 9) open
        agent A { look { colour = "#102030"; shape = diamond; size = 2 * a } })",
                                  "m");
    EXPECT_EQ(model->presets.at(0).values, (Values{3, -2.5}));
    EXPECT_EQ(model->agents[0].look.colour, 0x102030U);
    EXPECT_EQ(model->agents[0].look.shape, Shape::Diamond);
}

TEST(Checker, SurvivesHalfTypedModels) {
    std::mt19937 source(1);
    int refused = 0;
    for (const std::string& name : bundledModels()) {
        const std::string whole = openModel(name)->text;
        for (int trial = 0; trial < 300; ++trial) {
            std::string text = whole;
            text.replace(source() % text.size(), source() % 12, whole.substr(source() % whole.size(), source() % 12));
            refused += diagnosticsOf(text).empty() ? 0 : 1;
        }
    }
    EXPECT_GT(refused, 100);
}

}  // namespace
}  // namespace warren::test
