// The first three suites are those of Chisholm, Richmond and Maddock, "A Standardised Benchmark for Assessing the
// Performance of Fixed Radius Near Neighbours". `methods` is Table 1 of Scogings, Hawick and James, "Tools and
// Techniques for Optimisation of Microscopic Artificial Life Simulation Models".
#include "bench/suites.h"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "backends/opencl/opencl_backend.h"
#include "core/text.h"

namespace warren::bench {
namespace {

constexpr double circlesDensity = 0.01;

// The paper's defaults. The square has as many agents as the cube.
BenchCase circles(std::string line, int dimensions = 3) {
    return {std::move(line),
            dimensions == 3 ? "circles" : "circles-2d",
            "",
            std::nullopt,
            {{"width", dimensions == 3 ? "100" : "1000"},
             {"density", formatReal(circlesDensity)},
             {"k_att", "0.001"},
             {"k_rep", "0.001"}}};
}

// A world that the animals fill from the start. In 20 steps they breed to about this many, 0.7 to a cell.
BenchCase animats(std::string line, int grown) {
    const int agents = grown * 2 / 11;
    const std::string side = formatReal(std::round(std::sqrt(8.0 * agents)));
    return {std::move(line),
            "foxes-rabbits",
            "size=" + side,
            std::nullopt,
            {{"size", side},
             {"patch", side},
             {"rabbits", std::to_string(agents / 5 * 4)},
             {"foxes", std::to_string(agents / 5)}},
            Precision::Single,
            20};
}

BenchCase with(BenchCase base, const std::string& key, std::string_view value) {
    base.settings.emplace_back(key, value);
    return base;
}

BenchCase at(BenchCase base, const std::string& key, double value, std::optional<double> x) {
    base.point = fmt::format("{}={}", key, formatReal(value));
    base.x = x;
    return with(std::move(base), key, formatReal(value));
}

template <class Vary>
std::vector<BenchCase> inEachSpace(std::initializer_list<double> values, const Vary& vary) {
    std::vector<BenchCase> cases;
    for (const int dimensions : {3, 2})
        for (const Precision precision : {Precision::Single, Precision::Double})
            for (const double value : values) {
                BenchCase base = circles(fmt::format("{}D {}", dimensions, nameOf(precision)), dimensions);
                base.precision = precision;
                cases.push_back(vary(std::move(base), value, dimensions));
            }
    return cases;
}

Suite widthSuite() {
    return {"width",
            "Circles by width",
            "Widths from 50 to 300 at one density, in 3D and 2D and both precisions.",
            "agents",
            true,
            true,
            inEachSpace({50, 100, 150, 200, 250, 300}, [](BenchCase base, double width, int) {
                return at(std::move(base), "width", width, std::nullopt);
            })};
}

Suite radiusSuite() {
    return {"radius",
            "Circles by radius",
            "10,000 agents with radii from 1 to 15, in 3D and 2D and both precisions.",
            "agents in reach, if spread evenly",
            true,
            true,
            inEachSpace({1, 3, 5, 7, 9, 11, 13, 15}, [](BenchCase base, double radius, int dimensions) {
                const double ball =
                    (dimensions == 3 ? 4.0 / 3 : 1) * std::numbers::pi * std::pow(2 * radius, dimensions);
                return at(std::move(base), "r", radius, circlesDensity * ball);
            })};
}

Suite forceSuite() {
    return {"force",
            "Circles by force",
            "10,000 agents that move ever faster, which the paper calls entropy.",
            "force",
            false,
            true,
            inEachSpace({0, 0.02, 0.04, 0.06, 0.08, 0.1}, [](BenchCase base, double force, int) {
                return at(with(std::move(base), "k_rep", formatReal(force)), "k_att", force, force);
            })};
}

Suite clumpsSuite() {
    Suite suite{"clumps",
                "Circles as they clump",
                "Each structure, and auto, as attraction gathers 10,000 agents into clumps.",
                "steps of clumping",
                false,
                false,
                {}};
    for (const char* structure : {"auto", "grid", "z-grid", "hash-grid", "kd-tree", "aabb-tree"})
        for (const int steps : {0, 100, 200, 400}) {
            BenchCase& next = suite.cases.emplace_back(
                with(with(with(circles(structure), "k_att", "0.02"), "k_rep", "0.01"), "structure", structure));
            next.point = fmt::format("step {}", steps);
            next.x = next.settling = steps;
        }
    return suite;
}

Suite crowdSuite() {
    Suite suite{"crowd",
                "One dense crowd",
                "Each structure, and auto, with up to two fifths of 50,000 agents in one tiny region.",
                "share in the crowd",
                false,
                false,
                {}};
    for (const char* structure : {"auto", "grid", "z-grid", "hash-grid", "kd-tree", "aabb-tree"})
        for (const double share : {0.0, 0.1, 0.2, 0.4})
            suite.cases.push_back(
                at({structure, "clump", "", share, {{"particles", "50000"}, {"structure", structure}}}, "share", share,
                   share));
    return suite;
}

Suite methodsSuite() {
    Suite suite{"methods",
                "Foxes and rabbits by Methods A to D",
                "The animat paper's four ways to find a neighbour, with fitted exponents.",
                "agents",
                true,
                true,
                {}};
    for (const auto& [line, structure, exponent] : {std::tuple("A: all-pairs", "all-pairs", 2.69),
                                                    {"B: hash-grid", "hash-grid", 2.10},
                                                    {"C: matrix", "matrix", 1.73},
                                                    {"D: offset-table", "offset-table", 1.50}}) {
        suite.published.emplace_back(line, exponent);
        for (const int agents : {2000, 3500, 6000, 11000, 20000})
            suite.cases.push_back(with(animats(line, agents), "structure", structure));
    }
    return suite;
}

Suite depthSuite() {
    Suite suite{"depth",
                "Structures by depth correction",
                "10,000 Circles, with partitions from four times the reach to a quarter of it.",
                "depth correction",
                false,
                false,
                {}};
    for (const char* structure : {"grid", "z-grid", "hash-grid", "kd-tree", "aabb-tree"})
        for (const double depth : {-2, -1, 0, 1, 2})
            suite.cases.push_back(at(with(circles(structure), "structure", structure), "depth", depth, depth));
    return suite;
}

Suite threadsSuite() {
    Suite suite{"threads",
                "Structures by threads",
                "33,750 Circles on the CPU, from one thread to every core.",
                "threads",
                false,
                false,
                {}};
    for (const char* structure : {"grid", "z-grid", "hash-grid", "kd-tree", "aabb-tree"})
        for (int most = 1; most < 2 * coreCount(); most *= 2) {
            const double threads = std::min(most, coreCount());
            suite.cases.push_back(
                at(with(with(with(circles(structure), "width", "150"), "backend", "cpu"), "structure", structure),
                   "threads", threads, threads));
        }
    return suite;
}

Suite backendsSuite() {
    Suite suite{"backends",
                "Structures by back end",
                "Circles on the CPU and on OpenCL, with the structures that both have.",
                "agents",
                true,
                true,
                {}};
    for (const char* backend : {"cpu", "opencl"})
        for (const std::string_view structure : openClStructures)
            for (const double width : {40, 60, 80, 100, 150, 200})
                if (structure != "all-pairs" || width <= 100)
                    suite.cases.push_back(
                        at(with(with(circles(fmt::format("{} {}", backend, structure)), "backend", backend),
                                "structure", structure),
                           "width", width, std::nullopt));
    return suite;
}

Suite scalingSuite() {
    Suite suite{"scaling",
                "From 100,000 to a million agents",
                "Circles, and foxes and rabbits, each at one density.",
                "agents",
                true,
                true,
                {}};
    for (const double width : {216, 316, 465})
        suite.cases.push_back(at(circles("circles"), "width", width, std::nullopt));
    for (const int agents : {100'000, 316'000, 1'000'000}) suite.cases.push_back(animats("foxes-rabbits", agents));
    return suite;
}

}  // namespace

const std::vector<Suite>& suites() {
    static const std::vector all{widthSuite(),   radiusSuite(), forceSuite(),   clumpsSuite(),   crowdSuite(),
                                 methodsSuite(), depthSuite(),  threadsSuite(), backendsSuite(), scalingSuite()};
    return all;
}

const Suite& suiteNamed(std::string_view name) { return suites()[requireName("benchmark", name, namesOf(suites()))]; }

}  // namespace warren::bench
