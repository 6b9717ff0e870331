// Grids that the CPU holds in a byte for each cell.
#include "codegen/whole_ranges.h"
#include "language/front_end.h"
#include "support/trial.h"

namespace warren::test {
namespace {

constexpr const char* excitable = R"(
param rest = 9 in 1..100
param stock = 5
world lattice (70, 9) wrap
enum Cover { bare, scrub, wood }
grid wave = random(rest) { update = if wave == 0 and (count cell c within 1.5 where wave[c] == 1) < 2 then 0 else (wave + 1) % rest }
grid spin = 2 * random(2) - 1 { update = sign(sum cell c within 2: spin[c] * wave[c]) }
grid cover = bare { update = if wave[pos + (1, 0)] + wave + wave[pos - (1, 0)] > 130 then wood else cover }
grid age = 0 { update = age + 40 }
grid copy = 0 { update = min(age, 300) }
grid store = stock
grid marks = 0
grid visits = 0
agent Ant { act { step_randomly(); marks[pos] = -3 * spin[pos]; visits[pos] += 1; if wave[pos] > 3 { cover[pos] = scrub } } }
start { create 100 Ant { pos = random_position() } }
plot waves = sum wave
plot ups = count spin s where s > 0
)";

TEST(NarrowCells, AreThoseThatCannotOutgrowAByte) {
    EXPECT_THAT(cellRanges(*checkModel(excitable, "excitable.warren")),
                ::testing::ElementsAre(WholeRange{0, 99}, WholeRange{-1, 1}, WholeRange{0, 2}, WholeRange{},
                                       WholeRange{}, WholeRange{}, WholeRange{-3, 3}, WholeRange{}));
}

TEST(NarrowCells, GiveTheInterpretersBitsWhateverIsPutInThem) {
    Trial fast(excitable, {}, Compiling::Optimised), plain(excitable, {"backend=reference"});
    const auto expectTheSame = [&] {
        EXPECT_EQ(fast.run(5).hash(), plain.run(5).hash());
        EXPECT_EQ(fast.plots(), plain.plots());
    };
    for (const Words& words : std::vector<Words>{{"order=shuffle"}, {"order=two-phase", "rest=100"}}) {
        for (Trial* trial : {&fast, &plain}) trial->again(words);
        expectTheSame();
    }
    // The first is in the grid's range, the second in a byte's, and the third in neither.
    for (const double value : {1, 90, -70000}) {
        SCOPED_TRACE(value);
        for (Trial* trial : {&fast, &plain})
            trial->apply(Edits{SetCells{1, {70, 9, 1, 1}, {5, 6}, std::make_shared<Values>(2, value)}});
        EXPECT_EQ(fast.hash(), plain.hash());
        expectTheSame();
    }
}

}  // namespace
}  // namespace warren::test
