// A sum rounds once. An optimised CPU kernel adds in doubles where they lose nothing, which these try to catch out.
#include <cmath>
#include <random>

#include "support/trial.h"

namespace warren::test {
namespace {

ON_EACH_BACKEND(Sums);

constexpr const char* adders = R"(
param gain = 1.0
world continuous (100000) walls
agent Term { var size = 0.0 }
agent Adder {
  var total = (0.0, 0.0)
  act { total = sum Term t within 1: gain * t.size * (1, -1) }
})";

// Gives each list of terms to an adder of its own.
Trial& load(Trial& trial, const std::vector<Values>& lists) {
    Values adderPlaces, places, sizes;
    for (const Values& list : lists) {
        adderPlaces.push_back(4 * static_cast<double>(adderPlaces.size()));
        places.insert(places.end(), list.size(), adderPlaces.back());
        sizes.insert(sizes.end(), list.begin(), list.end());
    }
    return trial.place("Adder", {adderPlaces}).place("Term", {places, sizes});
}

// A whole number, half its last bit, and two terms that leave a trace to tip the rounding up. They are shuffled.
Values tippedTie(int whole, int traceBit, std::mt19937& source) {
    Values terms(static_cast<std::size_t>(whole), 1.0);
    const double small = std::ldexp(1.0, 23 - traceBit);
    terms.insert(terms.end(), {whole * 0x1p-24, small * (1 + 0x1p-23), -small});
    std::ranges::shuffle(terms, source);
    return terms;
}

TEST_P(Sums, RoundOnceHoweverFarApartTheirTermsAre) {
    std::mt19937 source(1);
    std::vector<Values> lists = {{}, {0, -0.0}, {0x1p-149, 0x1p-148}, {0x1p127, 0x1p127, -0x1p127}, {1, 0x1p-24}};
    Values expected = {0, 0, 0x3p-149, 0x1p127, 1};
    for (int whole = 1; whole <= 64; whole *= 2)
        for (int trial = 0; trial < 8 * 24; ++trial) {
            lists.push_back(tippedTie(whole, 31 + trial % 24, source));
            expected.push_back(whole * (1 + 0x1p-23));
        }
    Trial trial(adders, on(), Compiling::Optimised);
    EXPECT_EQ(load(trial, lists).run(1).field("Adder", "total"), expected);
    for (double& total : expected) total = -total;
    EXPECT_EQ(trial.field("Adder", "total", 1), expected);
}

TEST_P(Sums, FaultOnATermOrATotalThatIsNotFinite) {
    Trial trial(adders, on(), Compiling::Optimised);
    for (const Values& terms : {Values{1e38, -1e38}, Values{1e38, 1e-20}, Values{3e37, 3e37}}) {
        load(trial.again({"gain=10"}), {terms});
        EXPECT_THAT(failureOf<std::runtime_error>([&] { trial.run(1); }),
                    ::testing::HasSubstr(":7:17: error: a value that is not a finite number"));
    }
}

}  // namespace
}  // namespace warren::test
