// Tables as NumPy, R, pandas, Mesa and NetLogo write them.
#include "files/csv_reader.h"
#include "files/series_reader.h"
#include "language/front_end.h"
#include "support/agent_file.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsNan;

class OtherPrograms : public ::testing::Test {
protected:
    std::vector<Values> agentsIn(std::string_view bytes, const std::map<std::string, std::string>& choices = {}) {
        notes_.clear();
        const AgentFile file{0, writeText(folder_ / "a.csv", bytes), choices};
        const std::vector<NewAgents> loaded =
            importAgents({&file, 1}, *model_, Settings(*model_), Arrival::Replace, notes_);
        std::vector<Values> columns;
        for (const auto& [column, values] : loaded.at(0).table.columns) columns.push_back(values);
        return columns;
    }

    std::pair<Values, Values> seriesIn(std::string_view bytes, const std::string& heading = "n",
                                       const std::string& time = "") {
        const SeriesTable table = readSeries("s.csv", readTable(writeText(folder_ / "s.csv", bytes)), {heading}, time);
        notes_ = table.notes;
        Values values;
        for (const Values& row : table.rows) values.push_back(row.at(0));
        return {table.steps, values};
    }

    ScratchFolder folder_;
    Words notes_;
    std::shared_ptr<const Model> model_ =
        checkModel("world continuous (9, 9) walls\nagent A { var energy = 0.0 }", "m");
};

TEST_F(OtherPrograms, WritePositionsInManyWays) {
    for (const char* text : {
             "# x y\n1.5e+00 2.5e+00\n3.0e+00 4.0e+00\n",
             "# made by hand, for a test\n# x,y\n1.5 2.5\n# half way\n3 4\n",
             "# x y\n1.5,2.5\n3,4\n",
             "1.5 2.5\n3\t4\n",
             "Positions of x and y\n1,5;2,5\n3;4\n",
             "\"x\" \"y\" \"note\"\n\"1\" 1.5 2.5 \"a b\"\n\"2\" 3 4 \"\"\n",
             "x\ty\n1\t1.5\t2.5\n2\t3\t4\n",
             "Sites, x, and y\n\nX (m),Y [m]\n1.5,2.5\n3,4\n",
             "x (m)  y (m)\n1.5  2.5\n3  4\n",
             "\"\",\"x..m.\",\"y..m.\"\n\"1\",1.5,2.5\n\"2\",3,4\n",
             "AgentID,pos\n1,\"(1.5, 2.5)\"\n2,\"(np.int64(3), np.int64(4))\"\n",
             "Position\n[1.5 2.5]\n[3. 4.]\n",
             ("\"export-world data (NetLogo 6.4.0)\"\n\n\"TURTLES\"\n\"who\",\"xcor\",\"ycor\"\n\"0\",\"1.5\",\"2.5\"\n"
              "\"1\",\"3\",\"4\"\n\n\"PATCHES\"\n\"pxcor\",\"pycor\",\"pcolor\"\n\"0\",\"0\",\"5\"\n"),
         })
        EXPECT_THAT(agentsIn(text), ElementsAre(Values{1.5, 3}, Values{2.5, 4})) << text;
}

TEST_F(OtherPrograms, ColumnsCanBeChosenByHeadingOrNumber) {
    const std::string survey = "Survey of 2024\nsite;H\xF6he;east;north\nA;7;1;2\n";
    EXPECT_THAT(failureOf<InputError>([&] { agentsIn(survey); }), HasSubstr("choose from site, Höhe, east, north"));
    EXPECT_THAT(agentsIn(survey, {{"x", "East"}, {"y", "4"}, {"energy", "Höhe"}}),
                ElementsAre(Values{1}, Values{2}, Values{7}));
    EXPECT_THAT(failureOf<InputError>([&] { agentsIn("0,1,2\n1,3,4\n"); }), HasSubstr("has no header"));
    EXPECT_THAT(agentsIn("0,1,2\n1,3,4\n", {{"x", "2"}, {"y", "3"}}), ElementsAre(Values{1, 3}, Values{2, 4}));
    EXPECT_THAT(failureOf<InputError>([&] { agentsIn("x y energy\n1 2 3\n1 3\n"); }), HasSubstr("line 3: 2 cells"));
    EXPECT_THAT(failureOf<InputError>([&] { agentsIn("\x89PNG\r\n\x1A\n\x01\x02"); }), HasSubstr("is a binary file"));
    EXPECT_THAT(failureOf<InputError>([&] { agentsIn("PK\3\4..."); }), HasSubstr("save the sheet as CSV"));
}

TEST_F(OtherPrograms, SurprisesAreTold) {
    agentsIn("Step,x,y,enrgy\n0,-1,2,5\n0,3,4,5\n1,3,10,5\n");
    EXPECT_THAT(notes_, ElementsAre(HasSubstr("--columns energy=enrgy"), HasSubstr("differ in 'Step'"),
                                    HasSubstr("2 of the 3 agents")));
}

TEST_F(OtherPrograms, AGapKeepsItsPlaceInTime) {
    for (const char* text : {"n,m\n0,0\n,\n\n4,4\n,\n", "n\n0\n\"\"\n4\n", "n\n\n0\n\nNA\n\n4\n",
                             "n m\n0 0\nnan 1\n4 4\n", "n;m\n0;0\n#N/A;#N/A\n4;4\n"}) {
        EXPECT_THAT(seriesIn(text).second, ElementsAre(0, IsNan(), 4)) << text;
        EXPECT_THAT(notes_.at(0), HasSubstr("rows are taken as the steps"));
    }
    EXPECT_THAT(seriesIn("n\n0\n\n4\n").second, ElementsAre(0, 4));
    EXPECT_THAT(notes_.back(), HasSubstr("write NA there"));
    EXPECT_THAT(failureOf<InputError>([&] { seriesIn("n\n0\n#DIV/0!\n4\n"); }), HasSubstr("line 3"));
    EXPECT_THAT(seriesIn("n\n0,5\n2\n").second, ElementsAre(0.5, 2));
}

TEST_F(OtherPrograms, NameTheStepsInManyWays) {
    for (const std::string clock : {"step", "Time (days)", "TICK", "\"[step]\""})
        EXPECT_EQ(seriesIn(clock + ",n\n0,1\n,\n10,2\n"), std::pair(Values{0, 10}, Values{1, 2})) << clock;
    EXPECT_EQ(seriesIn("day,time,n\n3,9,1\n5,8,2\n", "n", "day").first, (Values{3, 5}));
    EXPECT_EQ(seriesIn("time,n\n9,1\n8,2\n", "n", "rows").first, (Values{0, 1}));
    EXPECT_EQ(seriesIn("time,n\n12:00,1\n12:30,2\n").first, (Values{0, 1}));
}

TEST_F(OtherPrograms, SeveralRunsAreNotOneSeries) {
    const std::string table = R"csv("BehaviorSpace results (NetLogo 6.4.0)"
"m.nlogo"
"min-pxcor","max-pxcor","min-pycor","max-pycor"
"-25","25","-25","25"
"[run number]","rate","[step]","n"
"1","2","0","5"
"2","2","0","6"
"1","2","1","7"
)csv";
    EXPECT_THAT(failureOf<InputError>([&] { seriesIn(table); }),
                HasSubstr("step 0 is repeated, as the table holds several runs"));
    EXPECT_THAT(failureOf<InputError>([&] { seriesIn(table, "sheep"); }),
                HasSubstr("choose from [run number], rate, [step], n"));
}

TEST_F(OtherPrograms, NetLogosPlotHasASeriesForEachPen) {
    const std::string plot = R"csv("export-plot data (NetLogo 6.4.0)"
"m.nlogo"

"""populations"""
"x min","x max","y min","y max"
"0","100","0","100"

"pen name","pen down?","mode"
"""sheep""","true","0"
"""wolves""","true","0"

"""sheep""",,,,"""wolves"""
"x","y","color","pen down?","x","y","color","pen down?"
"0","100","15","true","5","50","105","true"
"5","90","15","true"
)csv";
    EXPECT_EQ(seriesIn(plot, "sheep"), std::pair(Values{0, 5}, Values{100, 90}));
    EXPECT_THAT(seriesIn(plot, "wolves").second, ElementsAre(IsNan(), 50));
}

}  // namespace
}  // namespace warren::test
