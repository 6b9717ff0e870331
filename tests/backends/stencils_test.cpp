// Grids that the CPU takes a row at a time, against the interpreter, which takes a cell at a time.
#include <fmt/format.h>

#include "codegen/kernels.h"
#include "support/trial.h"

namespace warren::test {
namespace {

struct Shape {
    std::string world, east, far;
    Words sizes;
};

// Grids that read each other at fixed and at chosen offsets, search, draw, diffuse, and are changed by agents.
std::string landscape(const Shape& shape) {
    return fmt::format(R"(
param size = 5
param edge = walls
param stride = 2.0
param divisor = 1.0
world {0} edge
grid heat = random(1.0) {{ diffuse = 0.3; update = 0.9 * heat + 0.01 * ash[pos + {1}] }}
grid ash = random(4) {{ update = (ash[pos - {1}] + ash[pos + stride * {2}] + (if chance(0.2) then 1 else 0)) % 5 }}
grid alive = chance(0.4) {{ update = (count cell c within 1 where alive[c]) % 2 == 1 or heat > 1.5 }}
grid wave = random(1.0) {{ update = 0.5 * (mean cell c within 1: wave[c]) + 0.1 * laplacian(heat) + pos.x / (99 * divisor) }}
grid coarse = random(1.0) {{ cell = 2; diffuse = 0.5; update = 0.5 * coarse[pos + 2 * {1}] + 0.1 * heat }}
agent Ant {{
  act {{ step_randomly(); heat[pos] += 0.25; coarse[pos] -= 0.125 }}
  phase burn
  act {{ if chance(0.3) {{ ash[pos] = 4 }} }}
}}
start {{ create 70 Ant {{ pos = random_position() }} }}
)",
                       shape.world, shape.east, shape.far);
}

using Stencils = ::testing::TestWithParam<int>;

TEST_P(Stencils, GiveTheBitsOfOneCellAtATime) {
    const Shape shape = std::array<Shape, 4>{{
        {"lattice (size)", "(pos - pos + 1)", "(pos - pos + 9)", {"size=2", "size=2100"}},
        {"lattice (size, 7)", "(1, 0)", "(9, -1)", {"size=1", "size=3", "size=1100"}},
        {"continuous (size, 6, 4)", "(1, 0, -1)", "(0, 1, 3)", {"size=2", "size=38"}},
        {"lattice (size, 4, 3, 5)", "(1, 0, 0, 1)", "(-2, 1, 1, 0)", {"size=2", "size=19"}},
    }}[static_cast<std::size_t>(GetParam() - 1)];
    const std::string precision = GetParam() % 2 == 1 ? "precision=double" : "precision=single";
    Trial fast(landscape(shape), {precision}, Compiling::Optimised);
    Trial plain(landscape(shape), {precision, "backend=reference"});
    for (const std::string& size : shape.sizes)
        for (const std::string edge : {"edge=walls", "edge=wrap", "edge=open"})
            for (const std::string stride : {"stride=2", "stride=0.5"}) {
                const Words words{size, edge, stride};
                SCOPED_TRACE(::testing::PrintToString(words));
                EXPECT_EQ(fast.again(words).run(4).hash(), plain.again(words).run(4).hash());
            }
    const auto failure = [](Trial& trial) { return failureOf<RunError>([&] { trial.again({"divisor=0"}).run(1); }); };
    EXPECT_THAT(failure(fast), ::testing::HasSubstr("wave"));
    EXPECT_EQ(failure(fast), failure(plain));
}

// A radius that is a parameter is unrolled only so far, and beyond that is left to the ordinary code.
TEST(StencilSearches, FollowARadiusThatIsAParameter) {
    const std::string model = R"(
param edge = walls
param reach = 1.5
world lattice (70, 9) edge
grid spots = random(1.0) { update = pow((mean cell c within reach: spots[c]), abs(reach)) + (if chance(0.1 * reach) then 0.1 else 0) }
grid party = random(9) { update = party[random cell c within 1] }
)";
    for (const std::string precision : {"precision=single", "precision=double"}) {
        Trial fast(model, {precision}, Compiling::Optimised), plain(model, {precision, "backend=reference"});
        for (const std::string edge : {"edge=walls", "edge=wrap"})
            for (const std::string reach : {"reach=-1", "reach=1", "reach=2.3", "reach=2.9", "reach=3"})
                EXPECT_EQ(fast.again({edge, reach}).run(3).hash(), plain.again({edge, reach}).run(3).hash())
                    << precision << ' ' << edge << ' ' << reach;
    }
}

// They divide by way of doubles, and round by way of 32 bits. These cells hold the numbers that could tell.
TEST(StencilArithmetic, HoldsAtTheEndsOfTheIntegers) {
    const std::string model = R"(
param hard = [-2147483647, -1073741825, -7, -2, -1, 1, 2, 3, 46341, 1073741824, 2147483647]
param scale = 1.0
world lattice (48, 48) wrap
grid a = hard[pos.x % 11] - div(pos.x, 11) % 2
grid b = if pos.y > 43 then -2147483647 - 1 else hard[pos.y % 11]
grid quotient = 0 { update = div(a, b) + div(a, 7) }
grid rest = 0 { update = a % b + a % 6 + a % -6 }
grid whole = 0 { update = floor(scale * rest / 64) + ceil(-scale * pos.x / 2) + round(scale * (pos.y - 9) / 2) }
agent Walker {
  var n = 0
  act { n = div(a[pos], b[pos]) + a[pos] % b[pos] }
}
start { create 48 * 48 Walker { pos = (index % 48, div(index, 48)) } }
)";
    Trial fast(model, {}, Compiling::Optimised), plain(model, {"backend=reference"});
    for (const std::string scale : {"scale=1", "scale=1e9"})
        EXPECT_EQ(fast.again({scale}).run(2).hash(), plain.again({scale}).run(2).hash()) << scale;
}

INSTANTIATE_TEST_SUITE_P(InDimensions, Stencils, ::testing::Range(1, 5), ::testing::PrintToStringParamName());

}  // namespace
}  // namespace warren::test
