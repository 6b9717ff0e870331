// The count-then-rows text, FLAME GPU's XML, and VTK.
#include "files/tables.h"
#include "language/front_end.h"
#include "support/agent_file.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr const char* text =
    "world continuous (9, 9) open\nenum Mood { calm, cross }\n"
    "agent Ant { var age = 7; var v = (0.0, 0.0); var mood = calm; var queen = no Ant }";

class Formats : public ::testing::Test {
protected:
    std::vector<Values> read(std::string_view bytes) {
        Settings settings(*model_);
        settings.precision = Precision::Double;
        std::vector<Values> columns;
        for (const auto& [column, values] :
             readAgents(writeText(folder_ / "a.dat", bytes), *model_, 0, settings).columns)
            columns.push_back(values);
        return columns;
    }
    std::string refusal(std::string_view bytes) {
        return failureOf<InputError>([&] { read(bytes); });
    }

    ScratchFolder folder_;
    std::shared_ptr<const Model> model_ = checkModel(text, "ants.warren");
};

TEST_F(Formats, ACountAndThenRowsWithAnySeparator) {
    for (const char* bytes : {"2\n1.5,2\n3,-4e1\n", "\357\273\2772\r\n1.5, 2\r\n\r\n3, -40", "2\n 1.5   2\n3 -40 \n",
                              "2;\n1,5;2\n3;-40\n", "2\n1,5\t2\n3\t-40\n", "2\n1,5 2\n3 -40\n"})
        EXPECT_THAT(read(bytes), ElementsAre(Values{1.5, 3}, Values{2, -40})) << bytes;
    EXPECT_THAT(read("0\n"), ElementsAre(Values{}, Values{}));
    EXPECT_THAT(read("2024\nx,y\n1,2\n"), ElementsAre(Values{1}, Values{2}));
    EXPECT_THAT(refusal("3\n1,2\n3,4\n"), HasSubstr("counting 3 rows, but 2 follow"));
    EXPECT_THAT(refusal("1\n1,2,3\n"), HasSubstr("line 2: 3 numbers, but a position in this world has 2"));
    EXPECT_THAT(refusal("2\n1,2\n3,oops\n"), HasSubstr("line 3, column 2 (y): 'oops'"));
}

TEST_F(Formats, StatesXmlGivesTheAgentsOfTheType) {
    EXPECT_THAT(
        read("<?xml version='1.0' encoding='UTF-16'?>\n<states><itno>0</itno><environment><x>9</x></environment>"
             "<xagent><name>Bee</name><x>8</x><y>8</y></xagent>"
             "<xagent><name>ant</name><id>5</id><x>1</x><Y> 2.5 </Y><v>3,4</v><mood>cross</mood></xagent><!-- note -->"
             "<xagent><mood>calm</mood><v>5,6</v><Y>0</Y><x>-1</x><name>ant</name></xagent></states>"),
        ElementsAre(Values{1, -1}, Values{2.5, 0}, Values{3, 5}, Values{4, 6}, Values{1, 0}));
    EXPECT_THAT(read("<states><xagent><name>Other</name><position>1,2</position></xagent></states>"),
                ElementsAre(Values{1}, Values{2}));
    EXPECT_THAT(read("<states/>"), ElementsAre(Values{}, Values{}));
}

TEST_F(Formats, AFaultInXmlHasItsLineAndColumn) {
    const std::string first = "<states>\n<xagent><name>Ant</name><x>1</x><y>2</y></xagent>\n";
    EXPECT_THAT(refusal(first + "<xagent><name>Ant</name>\n  <x>1,5</x><y>2</y></xagent></states>"),
                HasSubstr("line 4, column 6 (x): '1,5'"));
    EXPECT_THAT(refusal(first + "<xagent><name>Ant</name><x>1</x></xagent></states>"), HasSubstr("ends on line 3 (y)"));
    EXPECT_THAT(refusal(first + "<xagent><name>Ant</name><x>1</x><y>2"), HasSubstr("cut short"));
    EXPECT_THAT(refusal(first), HasSubstr("cut short"));
    EXPECT_THAT(refusal(first + "<xagent><x>1</y></xagent></states>"), HasSubstr("line 3, column"));
    EXPECT_THAT(refusal("<?xml version='1.0'?><svg/>"), HasSubstr("its root is <svg>"));
    EXPECT_THAT(refusal("<states><xagent><name>A</name></xagent><xagent><name>B</name></xagent></states>"),
                HasSubstr("but has A, B"));
}

TEST_F(Formats, AHeadingThatStandsTwiceIsAmbiguous) {
    EXPECT_THAT(refusal("x,y,age,age\n1,2,3,4\n"), HasSubstr("line 1, column 4 (age): column 3 has this heading too"));
    EXPECT_THAT(read("x,y,note,note,MOOD\n1,2,a,b,Cross\n"), ElementsAre(Values{1}, Values{2}, Values{1}));
}

TEST_F(Formats, VtkHasAVertexForEachAgentAndAnArrayForEachField) {
    Trial trial(
        std::string(text) +
        "\nstart { create 2 Ant { pos = (index, 0.1); v = (1, 2); mood = cross; if index == 1 { queen = Ant[0] } } }");
    OutputFile file(folder_ / "a.vtk");
    writeVtk(file, trial.snapshot(), 0);
    file.commit();
    const std::string vtk = readFile(folder_ / "a.vtk");
    EXPECT_THAT(vtk, ::testing::StartsWith(
                         "# vtk DataFile Version 3.0\nWarren: Ant at step 0, seed 1\nASCII\nDATASET POLYDATA\n"
                         "POINTS 2 float\n0 0.1 0\n1 0.1 0\nVERTICES 2 4\n1 0\n1 1\n"
                         "POINT_DATA 2\nFIELD fields 6\nid 1 2 long\n0\n1\n"));
    EXPECT_THAT(vtk,
                HasSubstr("age 1 2 int\n7\n7\nv 3 2 float\n1 2 0\n1 2 0\nmood 1 2 int\n1\n1\nqueen 1 2 long\n-1\n"));
}

TEST(Headings, CannotBecomeFormulasOrSplitTheRow) {
    EXPECT_EQ(headingRow({"step", "=1+1", "-x", "@a", "+b", "a,\"b\"", "c;=d"}),
              "step,\"'=1+1\",\"'-x\",\"'@a\",\"'+b\",\"a,\"\"b\"\"\",\"c;=d\"\n");
}

}  // namespace
}  // namespace warren::test
