// Rasters and tables of data, as a user brings them. GDAL writes files for these tests, and reads those of Warren.
#include "files/run_archive.h"
#include "support/cli.h"

namespace warren::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Landscapes : public Cli {
protected:
    void SetUp() override {
        writeText(folder_ / "dem.asc",
                  "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 4100000.5\ncellsize 30\nNODATA_value -9999\n1.5 2 "
                  "3\n4 -9999 6\n");
    }

    void model(const std::string& text, const std::string& world = "lattice (3, 2) walls") {
        writeText(folder_ / "m.warren", "world " + world + "\n" + text);
    }

    Words cells(const std::string& flags = "", const std::string& source = "m.warren") {
        EXPECT_EQ(run(fmt::format("run {} --backend reference --steps 0 --dump-grid g=o.csv {}", source, flags)), 0)
            << err_;
        return linesOf("o.csv");
    }

    std::string shell(const std::string& command) {
        EXPECT_EQ(std::system(fmt::format("cd '{}' && {} >said", (folder_ / "").string(), command).c_str()), 0)
            << command;
        return readFile(folder_ / "said");
    }
};

TEST_F(Landscapes, WhatGdalWritesIsRead) {
    for (const auto& [file, flags] :
         std::map<std::string, std::string>{{"a.tif", ""},
                                            {"b.tif", "-co COMPRESS=DEFLATE -co TILED=YES -ot Float64"},
                                            {"c.asc", "-of AAIGrid"},
                                            {"d.img", "-of HFA"},
                                            {"e.tif", "-a_ullr 0 0 90 60"}}) {
        shell(fmt::format("gdal_translate -q {} dem.asc {}", flags, file));
        model(fmt::format("grid g = file \"{}\" {{ missing = -1 }}", file));
        EXPECT_EQ(cells(), (file == "e.tif" ? Words{"4,-1,6", "1.5,2,3"} : Words{"1.5,2,3", "4,-1,6"})) << file;
    }
    shell("gdal_translate -q -of PNG -ot UInt16 -scale 0 6 0 60000 -a_nodata 0 dem.asc f.png");
    model("grid g = file \"f.png\" { missing = 7 }");
    EXPECT_THAT(cells(), ElementsAre("15000,20000,30000", "40000,7,60000"));
    model("grid g = file \"a.tif\" { missing = 0 }");
    EXPECT_EQ(run("check m.warren", "PATH=/nowhere"), 2);
    EXPECT_THAT(err_, HasSubstr("GDAL, which is not installed"));
}

TEST_F(Landscapes, WhatPillowPandasAndNumPyWriteIsRead) {
    model("grid g = 0.0");
    for (const auto& file : std::filesystem::directory_iterator(WARREN_SOURCE "/tests/files/fixtures/rasters")) {
        const std::string name = file.path().filename();
        EXPECT_EQ(cells("--load-grid g=" + file.path().string()),
                  (name.starts_with("greys")  ? Words{"0,51,102", "153,204,255"}
                   : name.starts_with("mask") ? Words{"0,0,0", "1,1,1"}
                                              : Words{"0,13107,26214", "39321,52428,65535"}))
            << name;
    }
}

TEST_F(Landscapes, HeadersAndMatricesAreReadAsPeopleWriteThem) {
    model("grid g = file \"in\" { missing = 9 }");
    const char* const windows =
        "NCOLS 3\r\nNRows 2\r\nXLLCENTER 15\r\nyllcenter 15\r\nCellSize 30\r\nnodata_value nan\r\nnan nan nan\r\n1.5 2 "
        "3\r\n";
    for (const char* text :
         {windows, "nrows 2\nncols 3\n-9999 -9999\n-9999 1,5\n2 3e0", "NA,NA,NA\n1.5,2,3\n", ",,\n1.5,2,3",
          "\xEF\xBB\xBF;;\r\n1,5;2;3\r\n", "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",NA,NA,NA\n\"2\",1.5,2,3\n",
          "# heights\nnan\tnan\tnan\n1.5\t2\t3\n\n"}) {
        writeText(folder_ / "in", text);
        EXPECT_THAT(cells(), ElementsAre("9,9,9", "1.5,2,3")) << text;
    }
    writeText(folder_ / "in", ",5,7\n1,2,3\n4,5,6\n");
    cells();
    EXPECT_THAT(err_, ::testing::HasSubstr("first row and column are taken for names"));
    writeText(folder_ / "in", "#DIV/0!,5,7\n1,2,3\n4,5,6\n");
    expectRefused("run", {{"m.warren", "has numbers, but also '#DIV/0!'"}});
}

TEST_F(Landscapes, ARasterIsFittedWithNorthUpOnEveryBackEnd) {
    model(
        "grid g = file \"dem.asc\" { missing = -1; cell = 5 }\nagent A { var h = 0.0 }\n"
        "start { create 1 A { pos = (1, 19); h = g[pos] } }\nplot north_west = sum A a: a.h",
        "continuous (30, 20) wrap");
    for (const char* backend : {"reference", "cpu", "opencl"}) {
        EXPECT_THAT(cells(fmt::format("--backend {} --series s.csv", backend)),
                    ElementsAre("1.5,1.5,2,2,3,3", "1.5,1.5,2,2,3,3", "4,4,-1,-1,6,6", "4,4,-1,-1,6,6"));
        EXPECT_EQ(linesOf("s.csv").back(), "0,1.5");
    }
}

TEST_F(Landscapes, ADumpKeepsThePlaceOnTheMapAndGdalReadsIt) {
    const auto placeOf = [&](const std::string& file) {
        return nlohmann::json::parse(shell("gdalinfo -json " + file))["geoTransform"];
    };
    shell("gdal_translate -q dem.asc dem.tif");
    model("grid h = file \"dem.tif\" { missing = -9999 }\ngrid g = 2 * h");
    cells("--dump-grid g=g.asc --dump-grid h=h.asc");
    EXPECT_EQ(placeOf("g.asc"), placeOf("dem.asc"));
    EXPECT_EQ(trim(shell("gdallocationinfo -valonly -geoloc g.asc 500075 4100010")), "12");
    model("grid g = 0.0");
    EXPECT_THAT(cells("--at 0:grid.g=h.asc --save a.wrun"), ElementsAre("1.5,2,3", "4,-9999,6"));
    cells("--dump-grid g=later.asc", "a.wrun");
    EXPECT_EQ(placeOf("later.asc"), placeOf("dem.asc"));
    cells("--dump-grid g=g.png", "a.wrun");
    EXPECT_THAT(err_, HasSubstr("0 stands for -9999 and 65535 for 6"));
}

TEST_F(Landscapes, ColoursAreMatchedToAnEnum) {
    model(
        "enum Plan { floor, wall, exit }\ngrid g = if pos.x == 0 then floor else if pos.y == 0 then wall else exit { "
        "colours = (\"#FFFFFF\", \"#000000\", \"#00FF00\") }");
    const Words plan = cells("--dump-grid g=plan.png");
    model(
        "enum Plan { floor, wall, exit }\ngrid g = file \"plan.png\" { colours = (white, black, green) }\nplot exits = "
        "count g c where c == exit");
    EXPECT_EQ(cells(), plan);
    EXPECT_THAT(plan, ElementsAre("0,2,2", "0,1,1"));
    model("enum Plan { floor, wall }\ngrid g = file \"plan.png\" { colours = (white, black) }");
    expectRefused("check",
                  {{"m.warren", "plan.png, row 1 from the top, column 2: the colour \"#00FF00\" is not among"}});
    model("grid g = file \"plan.png\"");
    expectRefused("check", {{"m.warren", "plan.png is in colour"}});
}

TEST_F(Landscapes, BadFilesAreRefusedByNameAndCause) {
    std::filesystem::create_directory(folder_ / "in");
    std::filesystem::create_symlink(folder_ / "dem.asc", folder_ / "in/link.asc");
    std::filesystem::create_directory_symlink(folder_ / "", folder_ / "in/up");
    writeText(folder_ / "in/gap.asc", readFile(folder_ / "dem.asc"));
    writeText(folder_ / "in/ragged.asc", "ncols 3\nnrows 2\n1 2\n3 4 5 6\n");
    writeText(folder_ / "in/short.asc", "ncols 8000\nnrows 8000\n1 2\n");
    writeText(folder_ / "in/huge.asc", "ncols 100000\nnrows 100000\n1\n");
    writeText(folder_ / "in/ragged.csv", "1,2,3\n4,5\n6,7,8\n");
    writeText(folder_ / "in/word.csv", "1,2,3\n4,five,6\n");
    shell(
        "gdal_create -q -outsize 9000 9000 -co SPARSE_OK=YES in/huge.tif && gdal_translate -q -of PNG -co NBITS=1 -co "
        "ZLEVEL=1 in/huge.tif in/huge.png");
    shell("gdal_translate -q -of VRT dem.asc in/elsewhere.tif");
    for (const auto& [path, message] :
         std::map<std::string, std::string>{{"gap.as", "no such file in the model's folder"},
                                            {"../dem.asc", "the path leaves the model's folder"},
                                            {(folder_ / "dem.asc").string(), "the path leaves"},
                                            {"link.asc", "link.asc: it is a link that leaves"},
                                            {"up/dem.asc", "it is a link that leaves"},
                                            {".", "it is a folder"},
                                            {"gap.asc", "gap.asc, row 2 from the top, column 2: this cell has no data"},
                                            {"ragged.asc", "ragged.asc, line 3: the raster is ragged"},
                                            {"short.asc", "short.asc has 2 values"},
                                            {"ragged.csv", "ragged.csv, line 2: the raster is ragged"},
                                            {"word.csv", "word.csv, line 2, column 2"},
                                            {"huge.asc", "huge.asc is too large"},
                                            {"huge.tif", "huge.tif is too large"},
                                            {"huge.png", "huge.png is too large"},
                                            {"elsewhere.tif", "can point to other files"}}) {
        writeText(folder_ / "in/m.warren", fmt::format("world lattice (3, 2) walls\ngrid g = file \"{}\"", path));
        expectRefused("check", {{"in/m.warren", message}});
    }
    model("grid g = file \"dem.asc\" { missing = 0 }");
    expectRefused("run m.warren", {{"--dump-grid g=g.tif", ".asc, .png or .csv"},
                                   {"--dump-grid q=q.asc", "unknown grid 'q'"},
                                   {"--load-grid q=dem.asc", "unknown grid 'q'"},
                                   {"--dump-grid g=dem.asc", "dem.asc"}});
}

TEST_F(Landscapes, ASeriesIsReadByRowUntilItEnds) {
    writeText(folder_ / "rain.csv", "Day;Rain (mm);windy;note\n1;2;TRUE;dry\n2;0,5;FALSE;\n3;NA;TRUE;storm\n");
    model(R"(data weather = file "rain.csv" { missing = 7 }
        agent A { var wet = 0.0; var days = 0; act { wet += weather.rain[step]; if weather.windy[step] { days += weather.day[step] } } }
        start { create rows(weather) A }
        plot wet = sum A a: a.wet
        plot days = sum A a: a.days)");
    for (const char* backend : {"reference", "cpu", "opencl"}) {
        EXPECT_EQ(run(fmt::format("run m.warren --steps 4 --series s.csv --backend {}", backend)), 1);
        EXPECT_THAT(err_, HasSubstr("a row outside rain.csv (which has 3 rows, counted from 0) in A.wet, in step 4"));
        EXPECT_THAT(linesOf("s.csv"), ElementsAre("step,wet,days", "0,0,0", "1,6,3", "2,7.5,3", "3,28.5,12"));
    }
    for (const auto& [column, message] : std::map<std::string, std::string>{
             {"rain", "rain.csv, line 4, column 2 (Rain (mm)): a value is missing"}, {"rian", "did you mean 'rain'"}}) {
        model(fmt::format("grid g = 0\ndata weather = file \"rain.csv\"\nplot p = weather.{}[step]", column));
        expectRefused("check", {{"m.warren", message}});
    }
}

TEST_F(Landscapes, ASavedRunHoldsItsDataAndItsEditsOfCells) {
    writeText(folder_ / "other.csv", "1,2\n3,4\n");
    writeText(folder_ / "rain.csv", "mm\n1\n2\n3\n4\n5\n6\n");
    model("data weather = file \"rain.csv\"\ngrid g = file \"dem.asc\" { missing = 0; update = g + weather.mm[step] }");
    const std::string straight = json("run m.warren --steps 5 --at 2:grid.g=other.csv")["hash"];
    json("run m.warren --steps 3 --at 2:grid.g=other.csv --save a.wrun");
    for (const char* file : {"other.csv", "rain.csv", "dem.asc"}) std::filesystem::remove(folder_ / file);
    for (const std::string source : {"a.wrun", WARREN_SOURCE "/tests/files/fixtures/land-v2.wrun"}) {
        EXPECT_EQ(json("run " + source + " --steps 2")["hash"], straight);
        EXPECT_THAT(cells("--from 1", source), ElementsAre("2.5,3,4", "5,1,7"));
        EXPECT_THAT(cells("", source), ElementsAre("4,5,5", "6,7,7"));
    }
}

TEST_F(Landscapes, OtherDataReplaceAGridInASwapAndMakeAnotherSweep) {
    model("param k = 1 in 1..2\ngrid h = file \"dem.asc\" { missing = 0 }\ngrid g = 2 * h\nplot p = k * (sum g)");
    json("run m.warren --steps 1 --save a.wrun");
    const std::string sweep = "sweep m.warren --vary k=1,2 --steps 1 --out t.csv";
    EXPECT_EQ(run(sweep), 0) << err_;
    writeText(folder_ / "dem.asc", "5\n6\n");
    EXPECT_EQ(run(sweep), 2);
    EXPECT_THAT(cells("--at 1:model=m.warren", "a.wrun"), ElementsAre("10,10,10", "12,12,12"));
}

}  // namespace
}  // namespace warren::test
