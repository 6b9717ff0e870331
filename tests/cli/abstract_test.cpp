#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

TEST_F(Cli, AbstractWritesBothRunsAndAloneGivesTheSameApproximation) {
    const std::string command = "abstract mapk-oscillating --method greedy --steps 300 --at 200:inhibition=20";
    const nlohmann::json both = json(command + " --out both.csv");
    EXPECT_EQ(both["exact_hash"], json("run mapk-oscillating --steps 300 --at 200:inhibition=20")["hash"]);
    EXPECT_NE(both["hash"], both["exact_hash"]);
    EXPECT_LT(both["situations"], both["exact_situations"]);
    EXPECT_EQ(json(command + " --alone")["hash"], both["hash"]);

    const Words rows = linesOf("both.csv");
    ASSERT_EQ(rows.size(), 301U);
    EXPECT_EQ(rows[0],
              "step,active_agents,situations,meta_agents,levels,formed,dissolved,confidence,MAPK_PP_approximate,"
              "MKK_PP_approximate,exact_active_agents,exact_situations,MAPK_PP_exact,MKK_PP_exact,error");
    ASSERT_EQ(run(command), 0);
    EXPECT_EQ(out_, readFile(folder_ / "both.csv"));
    EXPECT_THAT(err_, HasSubstr("Approximate run by greedy"));
}

TEST_F(Cli, AbstractSaysWhenThereIsNothingToLearnAndDoesNoHarm) {
    for (const std::string method : {"greedy", "somo"}) {
        const nlohmann::json found = json("abstract wolf-sheep --steps 160 --set size=30 --method " + method);
        EXPECT_THAT(found["status"].get<std::string>(), HasSubstr("Nothing to learn"));
        EXPECT_EQ(found["hash"], found["exact_hash"]);
    }
}

TEST_F(Cli, AbstractMakesEveryEditAsRunDoesAndCountsNoneAsAnError) {
    const std::string edits = " mapk-oscillating --steps 10 --at 4:field.Species.7.amount=99 --at 10:erase.Species=0";
    const nlohmann::json found = json("abstract --method greedy" + edits);
    EXPECT_EQ(found["hash"], json("run --save edited.wrun" + edits)["hash"]);
    EXPECT_EQ(found["errors"]["MAPK_PP"], 0);
    expectRefused("abstract edited.wrun --method greedy", {{"--from 0 --alone", "the saved edit at step 4"}});
}

TEST_F(Cli, AbstractNamesWrongInput) {
    expectRefused("abstract coagulation", {{"", "--method is required"},
                                           {"--method sumo", "somo"},
                                           {"--method greedy --clusters 3", "not for --method greedy"},
                                           {"--method somo --threshold 30", "at most 1"},
                                           {"--method somo --interval 1", "--interval"},
                                           {"--method somo --alone --at 5:erase.Wound=0", "cannot go with --alone"}});
}

TEST_F(Cli, AbstractKeepsTheFileThatItLoads) {
    writeText(folder_ / "fox.csv", "x,y\n1,2\n");
    expectRefused("abstract foxes-rabbits --method somo --steps 1",
                  {{"--load Fox=fox.csv --out fox.csv", "is read by this command"}});
    EXPECT_EQ(readFile(folder_ / "fox.csv"), "x,y\n1,2\n");
}

}  // namespace
}  // namespace warren::test
