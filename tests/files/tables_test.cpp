#include "files/tables.h"

#include "language/front_end.h"
#include "support/agent_file.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

class Tables : public ::testing::Test {
protected:
    AgentTable read(std::string_view text) {
        return readAgents(writeText(folder_ / "in.csv", text), *model_, 0, Settings(*model_));
    }
    std::string refusal(std::string_view text) {
        return failureOf<InputError>([&] { read(text); });
    }

    std::string loadedAndDumped(std::string_view text) {
        Simulation simulation(model_, Settings(*model_));
        simulation.apply(simulation.editsFor(NewAgents{0, read(text), true}));
        simulation.step();
        OutputFile file(folder_ / "out.csv");
        writeAgents(file, simulation.snapshot(), 0);
        file.commit();
        return readFile(folder_ / "out.csv");
    }

    ScratchFolder folder_;
    std::shared_ptr<const Model> model_ =
        checkModel("world continuous (9, 9) open\nagent A { var age = 3; var v = (0.0, 0.0); var ill = false }", "m");
};

TEST_F(Tables, TakeATypographicMinus) { EXPECT_EQ(read("x,y\n\u22121.5,2").columns.at(0).second[0], -1.5); }

TEST_F(Tables, AreReadAsPeopleSaveThem) {
    using namespace std::string_view_literals;
    std::string wide = "\xFF\xFE";
    for (const char c : "x\ty\r\n1.5\t2.5\r\n"sv) (wide += c) += '\0';
    for (const std::string& text :
         Words{"x,y\n1.5,2.5", "\xEF\xBB\xBFx,y\r\n1.5,2.5\r\n", "x;y\r1,5;2,5\r",
               "Survey 3\n\nname, Y , X\n\"a, b\",2.5,1.5\n,,\n", "\"x\",\"y\"\n\"1,5\",\"2,5\"\n", wide}) {
        const AgentTable table = read(text);
        ASSERT_EQ(table.count, 1U) << text;
        EXPECT_EQ(table.columns.at(0).second[0], 1.5) << text;
        EXPECT_EQ(table.columns.at(1).second[0], 2.5) << text;
    }
}

TEST_F(Tables, ADoubtfulCellIsNamed) {
    EXPECT_THAT(refusal("x,y\n1,2\n\n3,four\n"), HasSubstr("line 4, column 2 (y): 'four' is not a finite number"));
    EXPECT_THAT(refusal("x;y\n1,234;2\n"), HasSubstr("thousands separator"));
    EXPECT_THAT(refusal("x,y\n1,5,2,5\n"), HasSubstr("line 2: 4 cells, but the header has 2"));
    EXPECT_THAT(refusal("x,y,age\n1,2,0.5\n"), HasSubstr("32-bit integer"));
    EXPECT_THAT(refusal("x,y\n1e39,2\n"), HasSubstr("too large"));
    EXPECT_THAT(refusal("x,y\n1\n"), HasSubstr("the cell is empty"));
    EXPECT_THAT(refusal("x,y,note\n1,2,\"open\n3,4,\n"), HasSubstr("never closed"));
    EXPECT_THAT(refusal("x,z\n1,2\n"), HasSubstr("no column 'y'"));
    EXPECT_THAT(refusal(""), HasSubstr("is empty"));
}

TEST_F(Tables, ADumpKeepsTheFilesOrderAndTheDefaults) {
    EXPECT_EQ(loadedAndDumped("x,y,v_y,ill\n8,0.1,1e-7,TRUE\n-2,16777216,0,0\n"),
              "id,x,y,age,v_x,v_y,ill\n0,8,0.1,3,0,1e-07,1\n1,-2,16777216,3,0,0,0\n");
}

TEST_F(Tables, EnumsAndReferencesMakeTheRoundTrip) {
    model_ = checkModel(
        "enum Mood { calm, cross }\nworld lattice (9) wrap\nagent A { var mood = calm; var pal = no A }", "m");
    const std::string text = "id,x,mood,pal\n0,3,cross,1\n1,4,calm,\n";
    EXPECT_EQ(loadedAndDumped(text), text);
    EXPECT_THAT(refusal("x,mood\n1,glum"), HasSubstr("'glum' is not one of calm, cross"));
}

TEST_F(Tables, AFieldNeverSharesAHeading) {
    model_ = checkModel("world lattice (9) wrap\nagent A { var x = 1; var ID = 2 }", "m");
    const std::string text = "id,x,x_,ID_\n0,3,4,5\n";
    EXPECT_EQ(loadedAndDumped(text), text);
    EXPECT_EQ(loadedAndDumped("id,x\n0,3\n"), "id,x,x_,ID_\n0,3,1,2\n");
}

TEST(OutputFiles, KeepTheOldFileUntilTheNewIsWhole) {
    const ScratchFolder folder;
    const std::string path = writeText(folder / "result.csv", "old");
    OutputFile(path).write("half");
    EXPECT_EQ(readFile(path), "old");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / ""), {}), 1);

    OutputFile full("/dev/full");
    full.write("x");
    EXPECT_THAT(failureOf<RunError>([&] { full.commit(); }), HasSubstr("No space left"));
}

}  // namespace
}  // namespace warren::test
