// Births that the CPU works out a vector at a time, against the interpreter.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "codegen/kernels.h"
#include "support/trial.h"

namespace warren::test {
namespace {

// The children are of two types, read their parent, its sees and its locals, and draw for themselves.
std::string ferns(std::string_view world) {
    return fmt::format(R"(
param divisor = 2
world {}
grid shade = random(1.0)
agent Fern {{
  var size = random(3.0)
  var rings = random(4)
  var tall = chance(0.5)
  var lean = (0.0, 1.0)
  see luck = random(1.0)
  see mate = nearest Fern within 1.5
  rule seed when chance(0.3) {{
    let gift = size / 4
    size -= gift
    spawn Fern {{ size = gift + parent.size / divisor + luck; tall = tall and not parent.tall; lean.x = if mate then mate.size else 0; pos += lean }}
    if tall {{ spawn Spore {{ if chance(0.5) {{ age = parent.rings + random(5) }} }} }}
  }}
  rule sprout when rings == 2 {{ spawn Fern {{ rings = count cell c within 1 where shade[c] > 0.5; lean = random_direction() }} }}
  act {{ if chance(0.35) {{ die }} }}
}}
agent Spore {{
  var age = 0
  var drift = normal(0, 1)
  act {{ age += 1; if age > 3 {{ die }} }}
}}
start {{ create 300 Fern {{ pos = random_position() }} }}
)",
                       world);
}

TEST(LaneBirths, GiveTheInterpretersBits) {
    for (const auto& [world, precision] : {std::pair{"lattice (20, 20) wrap", "precision=double"},
                                           std::pair{"continuous (20, 20) walls", "precision=single"}}) {
        SCOPED_TRACE(world);
        Trial fast(ferns(world), {precision, "threads=2"}, Compiling::Optimised);
        Trial plain(ferns(world), {precision, "backend=reference"});
        ASSERT_THAT(generateKernels(*fast.model(), Dialect::Cpp, Precision::Single).source,
                    ::testing::HasSubstr("bearNoted(lanes, born2"));
        EXPECT_EQ(fast.run(6).hash(), plain.run(6).hash());
        const auto failure = [](Trial& trial) {
            return failureOf<RunError>([&] { trial.again({"divisor=0"}).run(1); });
        };
        EXPECT_THAT(failure(fast), ::testing::HasSubstr("Fern.size"));
        EXPECT_EQ(failure(fast), failure(plain));
    }
}

}  // namespace
}  // namespace warren::test
