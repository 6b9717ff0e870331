// Agents and links from files.
#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class NetworkFiles : public Cli {
protected:
    void model(const std::string& start) {
        writeText(folder_ / "m.warren", R"(world continuous (10, 10) walls
            agent Tie { var a = no Node; var b = no Node; var weight = 1.0 }
            agent Node { var s = 0.0; var boss = no Node; act { s += sum Node n across Tie t: t.weight } }
            start { )" + start + " }");
    }

    // One column of the nodes after a step.
    Words nodes(std::size_t column, const std::string& backend = "reference") {
        EXPECT_EQ(run("run m.warren --steps 1 --dump Node=o.csv --backend " + backend), 0) << err_;
        Words cells;
        for (const std::string& line : linesOf("o.csv")) cells.push_back(split(line, ',').at(column));
        return {cells.begin() + 1, cells.end()};
    }
};

TEST_F(NetworkFiles, WhatNetworkXAndIgraphWriteIsRead) {
    for (const auto& file : std::filesystem::directory_iterator(WARREN_SOURCE "/tests/files/fixtures/edges")) {
        const std::string name = file.path().filename();
        writeText(folder_ / "e.txt", readFile(file));
        for (const std::string create : {"", "create 5 Node; "}) {
            model(create + "connect Tie by file \"e.txt\"");
            if (name.starts_with("sparse") && !create.empty())
                expectRefused("run", {{"m.warren", "e.txt refers to Node 128, but the start makes too few"}});
            else
                EXPECT_EQ(nodes(3), (name.starts_with("unweighted") ? Words{"3", "1", "2", "3", "1"}
                                                                    : Words{"4", "0.5", "5.5", "14", "8"}))
                    << name;
        }
    }
}

TEST_F(NetworkFiles, IdsLeadToTheAgentsOfAFile) {
    writeText(folder_ / "people.csv", "id,x,y,s,boss\ncy,1,2,100,ann\nann,3,4,200,\nbob,5,6,300,cy\n");
    writeText(folder_ / "e.csv", "from,to,weight\nann,bob,2\nbob,ann,4\ncy,cy,8\n");
    model(
        R"(create 1 Node; create Node from file "people.csv" { s += pos.x }; connect Tie by file "e.csv" { weight += 1 })");
    for (const char* backend : {"reference", "cpu", "opencl"}) {
        EXPECT_THAT(nodes(3, backend), ElementsAre("0", "110", "211", "313")) << backend;
        EXPECT_THAT(nodes(4, backend), ElementsAre("", "2", "", "1")) << backend;
    }
    writeText(folder_ / "e.csv", "ann,dee\n");
    expectRefused("check", {{"m.warren", "e.csv refers to the Node 'dee', which is not in people.csv"}});
}

TEST_F(NetworkFiles, HeadersAreToldFromLinksAndIdsMayCountFromOne) {
    model("create 3 Node; connect Tie by file \"e.csv\"");
    for (const char* text :
         {"a,b\nb,c\n", "a,b\nx,y\ny,z", "first;second\n0;1\n1.0;2\n", "# Nodes: 3\n0\t1\n1\t2\n",
          "sep=;\nweight;target;source\n1;0;1\n1;1;2\n", "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",2,3\n"}) {
        writeText(folder_ / "e.csv", text);
        EXPECT_THAT(nodes(3), ElementsAre("1", "2", "1")) << text;
    }
    EXPECT_THAT(err_, HasSubstr("are taken to count from 1"));
    for (const auto& [text, note] : std::map<std::string, std::string>{
             {"a,b\n", "e.csv has no links"}, {"a,b,weight\n0,1,\n", "'weight' of e.csv is empty"}}) {
        writeText(folder_ / "e.csv", text);
        nodes(3);
        EXPECT_THAT(err_, HasSubstr(note));
    }
    for (const auto& [text, message] :
         std::map<std::string, std::string>{{"0 1\n2\n", "e.csv, line 2: a link needs the ids of its two ends"},
                                            {"0 1 2\n1 2 heavy\n", "line 2: for 'weight', 'heavy' is not a number"},
                                            {"0 1\n1 3\n", "refers to Node 3"},
                                            {"p q\nr s\n", "e.csv names 4 of Node"}}) {
        writeText(folder_ / "e.csv", text);
        expectRefused("run", {{"m.warren", message}});
    }
}

}  // namespace
}  // namespace warren::test
