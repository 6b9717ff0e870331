#include "space/narrow_phase.h"

#include <limits>

// Highway includes this file again for each kind of vector unit.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "space/narrow_phase.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace warren::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// For each mask, the lanes that it keeps. Highway 1.0 has such tables too, but GCC copies them at every use.
template <class Word, std::size_t lanes>
constexpr auto packings = [] {
    std::array<std::array<Word, lanes>, std::size_t{1} << lanes> table{};
    for (std::size_t mask = 0; mask < table.size(); ++mask)
        for (std::size_t lane = 0, kept = 0; lane < lanes; ++lane)
            if ((mask >> lane & 1U) != 0) table[mask][kept++] = static_cast<Word>(lane);
    return table;
}();

// Tests a vector of candidates at a time, and packs those that pass into a Found. It holds local copies of all that it
// reads, which its stores cannot alias. The arithmetic is that of core/portable/geometry.inc, lane by lane.
template <class Real, std::size_t dimensions, bool wrap>
class Sieve {
public:
    using Word = typename Found<Real>::Word;
    using Reals = hn::CappedTag<Real, neighbourRound>;
    using Words = hn::RebindToSigned<Reals>;
    using Vector = hn::Vec<Reals>;
    // Not a std::array: its functions are compiled for no vector unit, and on ARM could not be inlined here.
    struct Vectors {
        HWY_INLINE Vectors() {}  // an implicit one would be compiled so too
        HWY_INLINE Vector& operator[](std::size_t axis) { return along[axis]; }
        HWY_INLINE const Vector& operator[](std::size_t axis) const { return along[axis]; }

        Vector along[dimensions];
    };
    using Axes = std::array<const Real*, dimensions>;

    static void keepInReach(const Points<Real>& points, const World& world, const Probe<Real>& probe,
                            Found<Real>& found) {
        Sieve sieve(world, probe, found, found.count);
        const std::size_t tested = sieve.forEachRound(points, found, [&](const Vectors& place, auto row, auto inSpan) {
            const Vectors offset = sieve.offsetTo(place);
            sieve.keep(offset, row, sieve.isInReach(offset, hn::And(inSpan, hn::Ne(row, sieve.self_))));
        });
        sieve.finish(found, tested, 0);
    }

    static void fillTile(const Points<Real>& points, const World& world, const Probe<Real>& probe, const Real* half,
                         const Found<Real>& found, Found<Real>& tile) {
        Sieve sieve(world, probe, tile, 0);
        Vectors sides;
        for (std::size_t axis = 0; axis < dimensions; ++axis) sides[axis] = hn::Set(Reals(), half[axis]);
        sieve.forEachRound(points, found, [&](const Vectors& place, auto row, auto inSpan) {
            Vectors gap = sieve.offsetTo(place);
            for (std::size_t axis = 0; axis < dimensions; ++axis)
                gap[axis] = hn::Max(hn::Sub(hn::Abs(gap[axis]), sides[axis]), hn::Zero(Reals()));
            sieve.keep(place, row, sieve.isInReach(gap, inSpan));
        });
        sieve.finish(tile, 0, std::numeric_limits<Real>::quiet_NaN());
    }

    static std::int32_t keepOfTile(const Found<Real>& tile, const World& world, Found<Real>& found, const Real* centre,
                                   std::int32_t self, Real squared) {
        Sieve sieve(world, {centre, squared, self}, found, 0);
        Axes axes;
        for (std::size_t axis = 0; axis < dimensions; ++axis) axes[axis] = tile.offsets[axis].data();
        const Word* const rows = tile.rows.data();
        const auto count = static_cast<std::size_t>(tile.count);
        for (std::size_t first = 0; first < count; first += hn::Lanes(Reals())) {
            const Vectors offset = sieve.offsetTo(load(axes, first));
            const auto row = hn::LoadU(Words(), rows + first);
            sieve.keep(offset, row, sieve.isInReach(offset, hn::Ne(row, sieve.self_)));
        }
        sieve.finish(found, count, 0);
        return found.count;
    }

private:
    HWY_INLINE Sieve(const World& world, const Probe<Real>& probe, Found<Real>& into, std::int32_t count)
        : reach_(hn::Set(Reals(), probe.squared)),
          self_(hn::Set(Words(), probe.self)),
          rows_(into.rows.data()),
          before_(static_cast<std::size_t>(count)),
          count_(before_) {
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            centre_[axis] = hn::Set(Reals(), probe.centre[axis]);
            if constexpr (wrap) extent_[axis] = hn::Set(Reals(), static_cast<Real>(world.extent[axis]));
            columns_[axis] = into.offsets[axis].data();
        }
    }

    static HWY_INLINE Vectors load(const Axes& axes, std::size_t first) {
        Vectors place;
        for (std::size_t axis = 0; axis < dimensions; ++axis) place[axis] = hn::LoadU(Reals(), axes[axis] + first);
        return place;
    }

    // Returns how many candidates there were.
    template <class Visit>
    HWY_INLINE std::size_t forEachRound(const Points<Real>& points, const Found<Real>& found, const Visit& visit) {
        Axes axes;
        std::copy_n(points.axes.begin(), dimensions, axes.begin());
        const auto lanes = static_cast<std::int32_t>(hn::Lanes(Reals()));
        std::size_t tested = 0;
        for (const Span span : found.candidates) {
            tested += static_cast<std::size_t>(span.end - span.begin);
            const auto end = hn::Set(Words(), span.end);
            for (std::int32_t first = span.begin; first < span.end; first += lanes) {
                const auto row = hn::Add(hn::Iota(Words(), 0), hn::Set(Words(), first));
                visit(load(axes, static_cast<std::size_t>(first)), row, hn::Lt(row, end));
            }
        }
        return tested;
    }

    HWY_INLINE Vectors offsetTo(Vectors place) const {
        for (std::size_t axis = 0; axis < dimensions; ++axis) {
            Vector& d = place[axis] = hn::Sub(place[axis], centre_[axis]);
            if constexpr (wrap) {
                const Vector middle = hn::Mul(extent_[axis], hn::Set(Reals(), Real(0.5)));
                d = hn::IfThenElse(hn::Gt(d, middle), hn::Sub(d, extent_[axis]),
                                   hn::IfThenElse(hn::Lt(d, hn::Neg(middle)), hn::Add(d, extent_[axis]), d));
            }
        }
        return place;
    }

    // The lanes that do not count are made NaN. That is free where an operation can be masked, as joining masks is not.
    HWY_INLINE auto isInReach(const Vectors& offset, hn::Mask<Words> counts) const {
        Vector squared =
            hn::IfThenElse(hn::RebindMask(Reals(), counts), hn::Mul(offset[0], offset[0]), hn::NaN(Reals()));
        for (std::size_t axis = 1; axis < dimensions; ++axis)
            squared = hn::Add(squared, hn::Mul(offset[axis], offset[axis]));
        return hn::Le(squared, reach_);
    }

    // The numbers of the kept lanes, side by side.
    static HWY_INLINE hn::Vec<Words> lanesOf(hn::Mask<Reals> kept) {
        if constexpr (constexpr std::size_t lanes = hn::MaxLanes(Reals()); lanes <= 8) {
            std::array<std::uint8_t, 8> bits{};
            hn::StoreMaskBits(Reals(), kept, bits.data());
            return hn::LoadU(Words(), packings<Word, lanes>[bits[0]].data());
        } else {
            return hn::Compress(hn::Iota(Words(), 0), hn::RebindMask(Words(), kept));
        }
    }

    HWY_INLINE void keep(const Vectors& values, hn::Vec<Words> row, hn::Mask<Reals> kept) {
        const auto packed = hn::IndicesFromVec(Reals(), lanesOf(kept));
        for (std::size_t axis = 0; axis < dimensions; ++axis)
            hn::StoreU(hn::TableLookupLanes(values[axis], packed), Reals(), columns_[axis] + count_);
        hn::StoreU(hn::BitCast(Words(), hn::TableLookupLanes(hn::BitCast(Reals(), row), packed)), Words(),
                   rows_ + count_);
        count_ += hn::CountTrue(Reals(), kept);
    }

    HWY_INLINE void finish(Found<Real>& into, std::size_t tested, Real padding) {
        for (std::size_t k = 0; k < neighbourRound; k += hn::Lanes(Reals())) {
            for (Real* const column : columns_) hn::StoreU(hn::Set(Reals(), padding), Reals(), column + count_ + k);
            hn::StoreU(hn::Set(Words(), -1), Words(), rows_ + count_ + k);
        }
        into.tested += tested;
        into.kept += count_ - before_;
        into.count = static_cast<std::int32_t>(count_);
    }

    Vectors centre_, extent_;
    Vector reach_;
    hn::Vec<Words> self_;
    std::array<Real*, dimensions> columns_{};
    Word* rows_;
    std::size_t before_, count_;
};

template <class Real, std::size_t dimensions, bool wrap>
constexpr NarrowPhase<Real> phaseOf = {Sieve<Real, dimensions, wrap>::keepInReach,
                                       Sieve<Real, dimensions, wrap>::fillTile,
                                       Sieve<Real, dimensions, wrap>::keepOfTile};

template <class Real>
constexpr std::array phases = {phaseOf<Real, 1, false>, phaseOf<Real, 1, true>,  phaseOf<Real, 2, false>,
                               phaseOf<Real, 2, true>,  phaseOf<Real, 3, false>, phaseOf<Real, 3, true>,
                               phaseOf<Real, 4, false>, phaseOf<Real, 4, true>};

const NarrowPhase<float>* floatPhases() { return phases<float>.data(); }
const NarrowPhase<double>* doublePhases() { return phases<double>.data(); }

}  // namespace
}  // namespace warren::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace warren {

HWY_EXPORT(floatPhases);
HWY_EXPORT(doublePhases);

template <class Real>
const NarrowPhase<Real>& NarrowPhase<Real>::of(std::size_t dimensions, bool wrap) {
    static_assert(neighbourRound * sizeof(Real) <= Column::padding);
    const std::size_t number = 2 * (dimensions - 1) + (wrap ? 1 : 0);
    if constexpr (sizeof(Real) == 4)
        return HWY_DYNAMIC_DISPATCH(floatPhases)()[number];
    else
        return HWY_DYNAMIC_DISPATCH(doublePhases)()[number];
}

template struct NarrowPhase<float>;
template struct NarrowPhase<double>;

}  // namespace warren
#endif
