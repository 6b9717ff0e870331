#include <png.h>

#include "core/programs.h"
#include "picture/labels.h"
#include "picture/legend.h"
#include "picture/line_picture.h"
#include "picture/movie.h"
#include "picture/png_file.h"
#include "support/trial.h"

namespace warren::test {
namespace {

using ::testing::HasSubstr;

constexpr std::uint32_t sky = 0xFF56B4E9, orange = 0xFFF0821E, white = 0xFFFFFFFF;

struct Decoded {
    explicit Decoded(const std::string& bytes) {
        image.version = PNG_IMAGE_VERSION;
        png_image_begin_read_from_memory(&image, bytes.data(), bytes.size());
        image.format = PNG_FORMAT_BGRA;
        pixels.resize(std::size_t{image.width} * image.height);
        png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr);
    }
    double count(std::uint32_t colour) const { return static_cast<double>(std::ranges::count(pixels, colour)); }

    png_image image{};
    std::vector<std::uint32_t> pixels;
};

Scene sceneOf(Simulation& simulation, const FrameOptions& frameOptions = {}) {
    Scene scene;
    scene.show(std::make_shared<const Frame>(simulation.frame(frameOptions)));
    return scene;
}

constexpr const char* blocks = R"(model "Blöcke"
    param n = 20
    world lattice (100, 100) walls
    agent Block { look { colour = sky; shape = square }; act { pos.x += 1 } }
    start { create n * n Block { pos = (10 + index % n, 40 + floor(index / n)) }; create 1 Block { pos = (60, 70) } })";

// The link is 10 across and 10 up. It leaves at (100, 55) and comes back at (0, 55).
TEST(Picture, ALinkAcrossAWrappingEdgeIsDrawnInTwoParts) {
    Trial trial(R"(world continuous (100, 100) wrap
        agent Bead { }
        agent Tie { look { from = a; to = b }; var a = no Bead; var b = no Bead }
        start { create 2 Bead { pos = (95 + 10 * index, 50 + 10 * index) }; create 1 Tie { a = Bead[0]; b = Bead[1] } })");
    const Scene scene = sceneOf(trial);
    const Projection projection = scene.camera.projection({500, 500});
    const LinePicture picture(*scene.frame, scene.trails, scene.camera, projection, {0, 0, 500, 500});
    ASSERT_EQ(picture.lines.size(), 4U + 2);  // after the sides of the world
    const std::array<glm::dvec3, 4> ends = {{{95, 50, 0}, {100, 55, 0}, {0, 55, 0}, {5, 60, 0}}};
    for (std::size_t end = 0; end < ends.size(); ++end) {
        const Stroke& line = picture.lines[4 + end / 2];
        EXPECT_LT(glm::distance(glm::dvec2(end % 2 == 0 ? line.from : line.to), projection(ends[end]).pixel), 0.01)
            << end;
    }
}

TEST(Picture, HasNoSeamBetweenStripsAndSaysWhichRunItIs) {
    Trial trial(blocks, {"seed=42"});
    const std::string png = pngOf({{sceneOf(trial.run(3))}}, {{2300, 3478}});  // the first strip ends in the middle
    const Decoded picture(png);
    EXPECT_EQ(std::pair(picture.image.width, picture.image.height), std::pair(2300U, 3478U));
    EXPECT_NEAR(picture.count(sky) / (401 * 22.31 * 22.31), 1, 0.005);
    using namespace std::string_literals;
    for (const std::string& chunk :
         {"Model\0test.warren"s, "Seed\00042"s, "Step\0003"s, "Parameters\0n=20"s, "Blöcke"s})
        EXPECT_THAT(png, HasSubstr(chunk));
}

TEST(Picture, TheScaleBarHasARoundLengthAndTheLegendASwatch) {
    Trial trial(blocks);
    const Decoded plain(pngOf({{sceneOf(trial)}}, {{1100, 720}})),
        annotated(pngOf({{sceneOf(trial)}}, {{1100, 720}, true, true}));
    EXPECT_EQ(plain.count(white), 0);
    // Lines of text are 20 pixels high, so the strip takes 36. The bar is ten cells long, and four pixels thick.
    const double cell = 0.97 * (720 - 36) / 100;
    EXPECT_NEAR(annotated.count(white) / 4, 10 * cell, 1);
    EXPECT_NEAR(annotated.count(sky), 401 * cell * cell + 110, 800);
}

constexpr const char* filledWorld =
    "world lattice (10, 10) walls\nagent A { look { colour = sky; shape = square } }\n"
    "start { create 100 A { pos = (index % 10, floor(index / 10)) } }";

TEST(Picture, TheLegendAndTheScaleBarStandUnderTheWorldAndTakeLittleOfIt) {
    Trial trial(filledWorld);
    const Decoded picture(pngOf({{sceneOf(trial)}}, {{720, 720}, true, true}));
    const auto side = static_cast<double>(std::ranges::count(std::span(picture.pixels).subspan(720UL * 360, 720), sky));
    EXPECT_GT(side, 0.9 * 720);
    EXPECT_NEAR(picture.count(sky), side * side + 110, 2 * side);  // a whole square, and the swatch
}

// By the Web Content Accessibility Guidelines.
double contrastWithWhite(std::uint32_t colour) {
    const auto light = [&](unsigned shift) {
        return std::pow(((colour >> shift & 0xFFU) / 255.0 + 0.055) / 1.055, 2.4);
    };
    return 1.05 / (0.2126 * light(16) + 0.7152 * light(8) + 0.0722 * light(0) + 0.05);
}

TEST(Picture, ForPrintTheBackgroundIsWhiteOrClearAndEveryBrightColourStandsOut) {
    Trial trial(blocks);
    const auto on = [&](Background background) {
        return Decoded(pngOf({{sceneOf(trial)}}, {{500, 500}, false, false, background}));
    };
    const Decoded dark = on(Background::Dark), paper = on(Background::White), clear = on(Background::Clear);
    EXPECT_NEAR(paper.count(white), dark.count(worldColour), 2000);
    EXPECT_NEAR(clear.count(0), dark.count(worldColour), 2000);
    EXPECT_EQ(paper.count(inkOn(Background::White, sky)), dark.count(sky));
    EXPECT_EQ(clear.count(inkOn(Background::White, sky)), dark.count(sky));
    for (const std::uint32_t colour : {sky, orange, white, 0xFFF0E442U, 0xFF2FCB9BU})
        EXPECT_GT(contrastWithWhite(inkOn(Background::White, colour)), 3) << std::hex << colour;
    double last = 0;
    for (std::uint32_t grey = 0x20; grey <= 0xFF; grey += 8)
        EXPECT_GT(contrastWithWhite(inkOn(Background::White, grey * 0x010101)),
                  std::exchange(last, contrastWithWhite(inkOn(Background::White, grey * 0x010101))) - 1e-9);
}

// The agents span 51 cells by 31, and the margin is 4% of the longer side.
TEST(Picture, CroppingKeepsEveryAgentAndLittleElse) {
    Trial trial(blocks);
    const Decoded picture(pngOf({{sceneOf(trial)}}, {{1000, 1000}, false, false, Background::Dark, true}));
    const double cell = 1000 / (51 * 1.04);
    EXPECT_EQ(picture.image.width, 1000U);
    EXPECT_NEAR(picture.image.height, (31 + 51 * 0.04) * cell, 1);
    EXPECT_NEAR(picture.count(sky) / (401 * cell * cell), 1, 0.01);
}

TEST(Picture, TwinsStandSideBySideAtOneScale) {
    Trial small(blocks, {"n=10"}), large(blocks);
    const Decoded picture(pngOf({{sceneOf(small), "A"}, {sceneOf(large), "B: n=20"}}, {{1400, 720}}));
    std::array<double, 2> painted{};
    for (std::size_t pixel = 0; pixel < picture.pixels.size(); ++pixel)
        painted[pixel % 1400 / 700] += picture.pixels[pixel] == sky ? 1 : 0;
    EXPECT_NEAR(painted[1] / painted[0], 401.0 / 101, 0.1);
}

TEST(Picture, ALongLegendCountsWhatItLeavesOut) {
    const std::vector<LegendRow> rows(9, {"a"});
    EXPECT_EQ(cutTo(rows, 9).back().text, "a");
    EXPECT_EQ(cutTo(rows, 5).size(), 5U);
    EXPECT_EQ(cutTo(rows, 5).back().text, "and 5 more");
    EXPECT_EQ(shortened("Species_number_17", 12), "Speci...er_17");
}

TEST(Picture, LabelsNameAgentsWhileThereIsRoom) {
    Trial trial(R"(param crowd = 0
        enum Kind { oak, ash }
        world continuous (100, 100) walls
        agent Tree { look { label = kind; size = 10 }; var kind = oak }
        agent Gauge { look { label = level; shape = none }; var level = 2 / 3 }
        agent Post { look { label = number }; var number = 16777217 }
        start {
          create 2 Tree { pos = (50 + index, 50); kind = if index == 0 then ash else oak }
          create 1 + crowd Gauge { pos = (10, 90) }
          create 1 Post { pos = (80, 20) }
        })");
    const auto labels = [&] {
        const Scene scene = sceneOf(trial);
        return labelsOf(*scene.frame, scene.camera.projection({1000, 1000}), {1000, 1000}, 16);
    };
    const std::vector<Label> few = labels();
    ASSERT_EQ(few.size(), 3U);
    EXPECT_THAT(few[0].text, ::testing::AnyOf("ash", "oak"));
    EXPECT_NEAR(few[0].corner.y, 500 + 5 * 9.7, 3);
    EXPECT_EQ(few[1].text, "0.667");
    EXPECT_NEAR(few[1].corner.x + textWidth("0.667", 16) / 2, 15 + 10 * 9.7, 0.01);
    EXPECT_EQ(few[2].text, "16777217");
    EXPECT_GT(Decoded(pngOf({{sceneOf(trial)}}, {{1000, 1000}})).count(0xFFF2F4F8), 200);
    trial.again({"crowd=300"});
    EXPECT_TRUE(labels().empty());
}

TEST(Picture, DoesNotDependOnHowTheRunWasComputed) {
    Trial one("boids", {"structure=grid", "boids=200"}),
        other("boids", {"structure=kd-tree", "threads=1", "boids=200"});
    EXPECT_TRUE(pngOf({{sceneOf(one.run(20))}}, {{500, 500}, true}) ==
                pngOf({{sceneOf(other.run(20))}}, {{500, 500}, true}));
}

TEST(Picture, ClustersGetHuesAndLonersGrey) {
    Trial trial(blocks);
    const Scene scene = sceneOf(trial, {false, ClusterQuery{{}, 1, true}});
    EXPECT_EQ(scene.frame->clusterSizes, (std::vector<std::size_t>{400, 1}));
    const Decoded picture(pngOf({{scene}}, {{1031, 1031}}));
    EXPECT_NEAR(picture.count(0xFF555C6B), 100, 22);
    EXPECT_NEAR(picture.count(picture.pixels[1031 * 515 + 215]), 40'000, 500);
}

TEST(Picture, TrailsFollowAgentsAndACloudShowsAGrid) {
    Trial trial(
        "world continuous (100, 100) open\nagent A { look { trail = 3 }; act { pos.x += 10 } }\nstart { create 1 A { "
        "pos = (0, 50) } }");
    Scene scene = sceneOf(trial);
    for (int step = 0; step < 6; ++step) scene.show(std::make_shared<const Frame>(trial.run(1).frame()));
    const LinePicture lines(*scene.frame, scene.trails, scene.camera, scene.camera.projection({1000, 1000}),
                            {0, 0, 1000, 1000});
    ASSERT_EQ(lines.lines.size(), 3U);
    EXPECT_NEAR(lines.lines[0].to.x, 15 + 30 * 9.7, 0.01);
    EXPECT_NEAR(lines.lines[2].from.x, 15 + 60 * 9.7, 0.01);

    Trial cube(
        "world lattice (21, 21, 21) walls\ngrid g = if length(pos - (10, 10, 10)) < 3 then 1 else 0 { colour = orange "
        "}\nagent A { }");
    const Decoded cloud(pngOf({{sceneOf(cube)}}, {{200, 200}}));
    EXPECT_GT(cloud.pixels[200 * 100 + 100] >> 16U & 0xFFU, (orange >> 16U & 0xFFU) / 2);
    EXPECT_EQ(cloud.pixels[200 * 100 + 130], worldColour);
}

TEST(Movie, HasAFrameForEachPictureInEveryFormat) {
    const ScratchFolder folder;
    Trial trial(blocks);
    for (const std::string name : {"a.png", "-b%d.mp4", "c.GIF"}) {
        if (!hasFfmpeg() && name != "a.png") GTEST_SKIP() << "ffmpeg is not installed";
        Movie movie(folder / name, {{121, 90}}, 10);
        trial.again();
        for (int frame = 0; frame < 4; ++frame) movie.add({{sceneOf(trial.run(2))}});
        movie.finish();
        if (name == "a.png") {
            EXPECT_TRUE(readFile(folder / "a-00003.png") == pngOf({{sceneOf(trial)}}, {{121, 90}}));
            continue;
        }
        EXPECT_THAT(readFile(folder / name), HasSubstr("seed 1, step 2 to 8"));
        ASSERT_TRUE(runProgram("ffprobe",
                               {findProgram("ffprobe").value(), "-v", "error", "-count_frames", "-show_entries",
                                "stream=nb_read_frames,height", "-of", "csv", folder / name},
                               folder / "log"));
        EXPECT_EQ(readFile(folder / "log"), "stream,90,4\n");
    }
    EXPECT_THAT(failureOf<InputError>([&] { Movie(folder / "d.avi", {{9, 9}}, 10); }), HasSubstr(".mp4, .gif or .png"));
}

}  // namespace
}  // namespace warren::test
