// Every structure against brute force, on seeded random worlds.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "core/portable.h"
#include "core/text.h"
#include "space/catalogue.h"
#include "space/live_structure.h"
#include "space/tile.h"

namespace warren {
namespace {

template <class Real>
class Scene {
public:
    Scene(unsigned seed, const StructureKind& kind) : source_(seed), kind_(kind) {
        world_ = {1 + seed % 4, seed / 4 % 2 == 0, static_cast<Edge>(seed / 8 % 3), {}};
        const double longest = world_.dimensions <= 2 ? 150 : 14;
        for (std::size_t axis = 0; axis < world_.dimensions; ++axis)
            world_.extent[axis] =
                world_.lattice ? std::ceil(longest * unit() * unit()) : static_cast<Real>(0.1 + longest * unit());
        radii_ = {
            0, 1, 1.5, 3 * unit(), longest * unit() * unit(), world_.extent[0] / 2, seed % 5 == 0 ? 3 * longest : 2};
        count_ = seed % 11 == 0 ? seed % 3 : static_cast<std::size_t>(300 * unit() * unit()) + 1;
        for (Column& axis : axes_) axis.reserve(count_);
        for (std::size_t row = 0; row < count_; ++row) {
            // A fifth are clumped, and some share a spot with the one before.
            const std::array<Real, maxDimensions> place = somewhere(unit() < 0.2 ? 0.02 : 1);
            const bool twin = row > 0 && unit() < 0.1;
            for (std::size_t axis = 0; axis < maxDimensions; ++axis)
                axes_[axis].set(row, twin ? axes_[axis].get(row - 1) : place[axis]);
            ids_.push_back(source_());
        }
    }

    // False if the structure refuses this world.
    bool compare() {
        IndexRequirement requirement{world_, unit() < 0.8 ? radii_[source_() % radii_.size()] : 0,
                                     std::ranges::max(radii_), unit() < 0.8 ? 0 : 0.5 + 20 * unit(),
                                     static_cast<int>(source_() % 4) - 2};
        for (std::size_t axis = 0; axis < world_.dimensions && world_.edge == Edge::Open; ++axis) {
            requirement.low[axis] = -1 - static_cast<int>(world_.extent[axis] / 20);
            requirement.sides[axis] = static_cast<int>(world_.extent[axis]) + 1 - 2 * requirement.low[axis];
        }
        if (!kind_.refusalOf(requirement).empty()) return false;
        const auto structure = kind_.make<Real>(world_.dimensions);
        std::vector<std::int32_t> order;
        // The second build meets points that are already in its order.
        for (int build = 0; build < 2; ++build) {
            structure->build(points(), requirement, order);
            if (!order.empty()) rearrange(order);
            structure->attach(points());
            compareSearches(*structure);
        }
        for (const double radius : radii_) compareTiles(*structure, static_cast<Real>(radius));

        // As under an in-place order: some move, and the last vanishes.
        LiveStructure<Real> live(*structure, points(), requirement, count_);
        for (std::size_t move = 0; move < count_ / 2; ++move) {
            const std::size_t row = source_() % count_;
            const std::array<Real, maxDimensions> place = somewhere(1);
            for (std::size_t axis = 0; axis < maxDimensions; ++axis) axes_[axis].set(row, place[axis]);
            live.update(static_cast<std::int32_t>(row));
        }
        if (count_ > 0) live.remove(static_cast<std::int32_t>(--count_));
        compareSearches(live);
        return true;
    }

private:
    void compareSearches(const Structure<Real>& structure) {
        for (int trial = 0; trial < 16; ++trial) {
            const int self = count_ > 0 && trial % 2 == 0 ? static_cast<int>(source_() % count_) : -1;
            std::array<Real, maxDimensions> centre = somewhere(1);
            for (std::size_t axis = 0; axis < maxDimensions && self >= 0; ++axis)
                centre[axis] = points().axes[axis][self];
            for (const double radius : radii_)
                check(structure,
                      {centre.data(), portable::Arithmetic<Real>::squaredReach(static_cast<Real>(radius)), self},
                      static_cast<Real>(radius));
        }
    }

    // The points are their own seers, and some of them do not look.
    void compareTiles(const Structure<Real>& structure, Real radius) {
        Tile<Real> tile;
        Found<Real> found;
        found.reserve(count_, maxDimensions);
        const Points<Real> all = points();
        for (int row = 0; row < all.count; row += unit() < 0.8 ? 1 : 3) {
            std::array<Real, maxDimensions> centre{};
            for (std::size_t axis = 0; axis < maxDimensions; ++axis) centre[axis] = all.axes[axis][row];
            const Probe<Real> probe{centre.data(), portable::Arithmetic<Real>::squaredReach(radius), row};
            tile.gather(structure, probe, {all.axes.data(), row, all.count}, found);
            ASSERT_EQ(rowsOf(found), inReach(probe, radius)) << "tiled, radius " << radius;
        }
    }

    double unit() { return std::uniform_real_distribution(0.0, 1.0)(source_); }

    std::array<Real, maxDimensions> somewhere(double share) {
        std::array<Real, maxDimensions> place{};
        const bool far = world_.edge == Edge::Open && !kind_.growsWithArea && unit() < 0.005;
        for (std::size_t axis = 0; axis < world_.dimensions; ++axis) {
            const double x = far ? (unit() - 0.5) * 1e7 : (1.1 * unit() - 0.05) * share * world_.extent[axis];
            place[axis] = portable::Arithmetic<Real>::confine(static_cast<Real>(x),
                                                              static_cast<Real>(world_.extent[axis]), world_.lattice,
                                                              world_.edge == Edge::Walls, world_.edge == Edge::Wrap);
        }
        return place;
    }

    Points<Real> points() const {
        Points<Real> all{static_cast<std::int32_t>(count_), {}, ids_.data()};
        for (std::size_t axis = 0; axis < maxDimensions; ++axis) all.axes[axis] = axes_[axis].template data<Real>();
        return all;
    }

    void rearrange(const std::vector<std::int32_t>& order) {
        for (Column& axis : axes_) axis.gather(axis.copy(count_), order);
        const std::vector<std::uint64_t> before = ids_;
        for (std::size_t row = 0; row < count_; ++row) ids_[row] = before.at(static_cast<std::size_t>(order.at(row)));
    }

    Real squaredTo(const Real* centre, int row) const {
        Real squared = 0;
        for (std::size_t axis = 0; axis < world_.dimensions; ++axis) {
            Real offset = std::abs(points().axes[axis][row] - centre[axis]);
            if (world_.edge == Edge::Wrap) offset = std::min(offset, static_cast<Real>(world_.extent[axis]) - offset);
            squared += offset * offset;
        }
        return squared;
    }

    std::vector<int> inReach(const Probe<Real>& probe, Real radius) const {
        std::vector<int> rows;
        for (int row = 0; row < static_cast<int>(count_); ++row)
            if (row != probe.self && std::sqrt(squaredTo(probe.centre, row)) <= radius) rows.push_back(row);
        return rows;
    }

    static std::vector<int> rowsOf(const Found<Real>& found) {
        std::vector<int> rows(static_cast<std::size_t>(found.count));
        for (std::size_t k = 0; k < rows.size(); ++k) rows[k] = static_cast<int>(found.rows.data()[k]);
        std::ranges::sort(rows);
        return rows;
    }

    void check(const Structure<Real>& structure, const Probe<Real>& probe, Real radius) {
        const std::uint64_t key = source_();
        const std::vector<int> expected = inReach(probe, radius);
        const auto closest = std::ranges::min_element(expected, {}, [&](int row) {
            return std::pair(squaredTo(probe.centre, row), portable::tieRank(key, ids_.data()[row]));
        });

        Found<Real> found;
        found.reserve(count_, maxDimensions);
        ASSERT_EQ(structure.nearest(probe, key, found), expected.empty() ? -1 : *closest) << "radius " << radius;
        ASSERT_EQ(structure.count(probe, found), std::ssize(expected)) << "radius " << radius;
        structure.gather(probe, found);
        ASSERT_EQ(rowsOf(found), expected) << "radius " << radius;
    }

    std::mt19937_64 source_;
    const StructureKind& kind_;
    World world_;
    std::vector<double> radii_;
    std::size_t count_ = 0;
    std::array<Column, maxDimensions> axes_ = axisColumns<Real>();
    std::vector<std::uint64_t> ids_;
};

class Structures : public ::testing::TestWithParam<std::string> {};

TEST_P(Structures, AgreeWithBruteForce) {
    int served = 0;
    for (unsigned seed = 0; seed < 480 && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        const StructureKind& kind = structureKind(GetParam());
        served += (seed < 360 ? Scene<float>(seed, kind).compare() : Scene<double>(seed, kind).compare()) ? 1 : 0;
    }
    EXPECT_GE(served, 150);
}

INSTANTIATE_TEST_SUITE_P(All, Structures, ::testing::ValuesIn(namesOf(structureKinds())),
                         [](const auto& info) { return join(split(info.param, '-'), "_"); });

}  // namespace
}  // namespace warren
