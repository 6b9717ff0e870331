#include <Random123/philox.h>
#include <gmock/gmock.h>

#include <random>

#include "core/columns.h"
#include "core/portable.h"
#include "core/text.h"

namespace warren::portable {
namespace {

TEST(Random, IsPhiloxAsRandom123DefinesIt) {
    std::mt19937_64 source(1);
    for (int i = 0; i < 1000; ++i) {
        const u64 seed = source(), id = source();
        const auto step = static_cast<u32>(source()), site = static_cast<u32>(source());
        const auto expected = r123::Philox4x32()({{static_cast<u32>(id), static_cast<u32>(id >> 32), step, site}},
                                                 {{static_cast<u32>(seed), static_cast<u32>(seed >> 32)}});
        ASSERT_EQ(drawBits(seed, id, step, site), u64{expected[1]} << 32 | expected[0]);
    }
}

TEST(Random, DrawsStayInRangeAtTheExtremes) {
    EXPECT_EQ(drawBelow(0, 7), 0);
    EXPECT_EQ(drawBelow(~u64{0}, 7), 6);
    EXPECT_EQ(drawBelow(~u64{0}, INT32_MAX), INT32_MAX - 1);
    EXPECT_EQ(drawBelow(~u64{0}, -3), 0);
    EXPECT_LT(Arithmetic<float>::drawUnit(~u64{0}), 1);
    EXPECT_LT(Arithmetic<double>::drawUnit(~u64{0}), 1);
    EXPECT_TRUE(Arithmetic<float>::drawChance(~u64{0}, 1));
    EXPECT_FALSE(Arithmetic<float>::drawChance(0, 0));
    EXPECT_FALSE(Arithmetic<float>::drawChance(u64{1} << 30, 1e-12F));
}

template <class Real>
class Reals : public ::testing::Test {
protected:
    using Maths = Arithmetic<Real>;

    Real between(double least, double greatest) {
        return static_cast<Real>(std::uniform_real_distribution(least, greatest)(source_));
    }
    Real ofAnySize(double decades) { return static_cast<Real>(std::pow(10, between(-decades, decades))); }

    static double ulps(Real found, long double exact) {
        const auto rounded = std::abs(static_cast<Real>(exact));
        return static_cast<double>(std::abs(found - exact) / (std::nextafter(rounded, Real(INFINITY)) - rounded));
    }

    static Real exactSum(const std::vector<Real>& terms) {
        typename Maths::word largest = 0;
        for (const Real term : terms) largest = Maths::largerSize(largest, term);
        const auto scale = Maths::sumScale(largest, static_cast<int>(terms.size()));
        i64 high = 0, low = 0;
        for (const Real term : terms) {
            high += Maths::sumHigh(term, scale);
            low += Maths::sumLow(term, scale);
        }
        return Maths::sumValue(high, low, scale);
    }

    std::mt19937_64 source_{7};
};
using Precisions = ::testing::Types<float, double>;
TYPED_TEST_SUITE(Reals, Precisions, );

TYPED_TEST(Reals, FunctionsAreWithinFourUlp) {
    using Maths = Arithmetic<TypeParam>;
    using Long = long double;
    const double decades = sizeof(TypeParam) == 8 ? 300 : 37;
    for (int i = 0; i < 20000; ++i) {
        const TypeParam angle = i % 2 == 0 ? this->between(-7, 7) : this->ofAnySize(6);
        ASSERT_LE(this->ulps(Maths::realSin(angle), std::sin(Long(angle))), 4) << angle;
        ASSERT_LE(this->ulps(Maths::realCos(angle), std::cos(Long(angle))), 4) << angle;
        const TypeParam power = this->between(-2.3 * decades, 2.3 * decades);
        ASSERT_LE(this->ulps(Maths::realExp(power), std::exp(Long(power))), 4) << power;
        const TypeParam base = i % 2 == 0 ? this->between(0.5, 2) : this->ofAnySize(decades);
        ASSERT_LE(this->ulps(Maths::realLog(base), std::log(Long(base))), 4) << base;
        const TypeParam exponent = power / std::max(std::abs(std::log(base)), TypeParam(0.01));
        ASSERT_LE(this->ulps(Maths::realPow(base, exponent), std::pow(Long(base), Long(exponent))), 4)
            << base << ' ' << exponent;
        const TypeParam y = this->between(-1, 1) * this->ofAnySize(1), x = this->between(-1, 1);
        ASSERT_LE(this->ulps(Maths::realAtan2(y, x), std::atan2(Long(y), Long(x))), 4) << y << ' ' << x;
    }
}

TYPED_TEST(Reals, FunctionsHaveTheirSpecialValues) {
    using Maths = Arithmetic<TypeParam>;
    EXPECT_EQ(Maths::realPow(-2, 3), -8);
    EXPECT_EQ(Maths::realPow(3, 2), 9);
    EXPECT_EQ(Maths::realPow(0, 0), 1);
    EXPECT_EQ(Maths::realExp(-1e6), 0);
    EXPECT_FALSE(Maths::isFinite(Maths::realExp(1e6)));
    EXPECT_EQ(Maths::realLog(1), 0);
    EXPECT_EQ(Maths::realAtan2(0, 0), 0);
    EXPECT_LE(std::abs(Maths::realSin(TypeParam(3e30))), 1);
    EXPECT_EQ(Maths::realModulo(-1, 8), 7);
    EXPECT_EQ(Maths::intModulo(INT32_MIN, -1), 0);
}

TYPED_TEST(Reals, SumsIgnoreOrderAndAreAccurateAtAnyMagnitude) {
    for (const double magnitude : {1e-30, 1e-20, 1.0, 1e20, 1e30}) {
        std::vector<TypeParam> terms(1000);
        long double exact = 0;
        for (TypeParam& term : terms)
            exact += term = static_cast<TypeParam>(magnitude * this->between(-0.5, 1) * this->ofAnySize(3));
        const TypeParam sum = this->exactSum(terms);
        EXPECT_LE(this->ulps(sum, exact), 1.01) << magnitude;
        std::ranges::shuffle(terms, this->source_);
        EXPECT_EQ(this->exactSum(terms), sum);
    }
}

TYPED_TEST(Reals, ReachIsTheLastSquareWhoseRootIsWithinTheRadius) {
    for (int i = 0; i < 10000; ++i) {
        const TypeParam radius = this->ofAnySize(10);
        const TypeParam reach = Arithmetic<TypeParam>::squaredReach(radius);
        ASSERT_LE(std::sqrt(reach), radius);
        ASSERT_GT(std::sqrt(std::nextafter(reach, TypeParam(INFINITY))), radius);
    }
}

TEST(StateHash, CoversEveryValueAndIgnoresTheOrderOfRows) {
    const auto hash = [](std::initializer_list<std::array<double, 3>> rows) {
        State state;
        Population& agents =
            state.emplace_back(std::array{Storage::Bits64, Storage::Float, Storage::Int32}, rows.size());
        for (std::size_t row = 0; row < rows.size(); ++row)
            for (std::size_t column = 0; column < 3; ++column)
                agents.columns[column].set(row, rows.begin()[row][column]);
        return hashOf(state);
    };
    const u64 plain = hash({{0, 1.5, 7}, {1, 2.5, 8}});
    EXPECT_EQ(hash({{1, 2.5, 8}, {0, 1.5, 7}}), plain);
    EXPECT_NE(hash({{0, 1.5, 8}, {1, 2.5, 7}}), plain);
    EXPECT_NE(hash({{0, 1.5000001, 7}, {1, 2.5, 8}}), plain);
    EXPECT_NE(hash({{2, 1.5, 7}, {1, 2.5, 8}}), plain);
}

TEST(Text, NumbersReadBackExactlyAndOnlyWhole) {
    for (const double value : {0.1, 1e-300, 123456789.0, -2.5, 0.0001, 1e22})
        EXPECT_EQ(parseReal(formatReal(value)), value);
    EXPECT_EQ(formatReal(2e6), "2000000");
    for (const char* bad : {"", "1,5", "nan", "inf", "1e999", "2x", "+-1"}) EXPECT_FALSE(parseReal(bad)) << bad;
}

}  // namespace
}  // namespace warren::portable
