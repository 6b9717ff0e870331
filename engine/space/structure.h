// A partitioning structure answers "who is near this point?" for one set of points. All structures give the same
// answers: one only proposes candidates, and the test of distance and the breaking of ties are shared.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "core/columns.h"
#include "core/portable.h"
#include "core/world.h"
#include "space/matrix_view.h"
#include "space/scratch.h"

namespace warren {

// Views of padded Columns.
template <class Real>
struct Points {
    std::int32_t count = 0;
    std::array<const Real*, maxDimensions> axes{};
    const std::uint64_t* ids = nullptr;
    std::array<const Real*, maxDimensions> extents{};  // the sides of their boxes, if they have any
};

// Empty columns for the axes of some points.
template <class Real>
std::array<Column, maxDimensions> axisColumns() {
    constexpr Storage reals = sizeof(Real) == 8 ? Storage::Double : Storage::Float;
    return {Column(reals), Column(reals), Column(reals), Column(reals)};
}

// What will be asked of a structure.
struct IndexRequirement {
    World world;
    double nearest = 0;   // the least positive radius that is known beforehand, or 0
    double farthest = 0;  // the greatest radius; infinite if it differs between agents
    double size = 0;      // the partition size that the user suggests, or 0 for the least radius
    int depth = 0;        // partitions are that size over 2^depth

    bool isLive = false;  // whether agents move while it is in use, as under an in-place order

    // Of an open lattice: a box that holds the agents of all types, and so stands for the world in a matrix.
    std::array<std::int32_t, maxDimensions> low{}, sides{};

    World matrixWorld() const {
        World box = world;
        if (world.edge != Edge::Open) return box;
        box.edge = Edge::Walls;
        for (std::size_t axis = 0; axis < world.dimensions; ++axis) box.extent[axis] = sides[axis];
        return box;
    }

    bool operator==(const IndexRequirement&) const = default;
};

template <class Real>
struct Probe {
    const Real* centre = nullptr;
    Real squared = 0;           // the greatest squared distance in reach; not negative
    std::int32_t self = -1;     // the row of the point that stands at the centre and is not to be found, or -1
    const Real* box = nullptr;  // if set, those farther than this along an axis may be left out
};

// The rows from `begin` up to `end`.
struct Span {
    std::int32_t begin = 0, end = 0;
};

// Joins a span to the last if they touch.
inline void addSpan(std::vector<Span>& spans, Span span) {
    if (!spans.empty() && spans.back().end == span.begin)
        spans.back().end = span.end;
    else if (span.begin < span.end)
        spans.push_back(span);
}

// One thread's working memory, and where a search leaves what it found.
template <class Real>
struct Found {
    using Word = typename portable::Arithmetic<Real>::word;

    // Needed before searching among this many points.
    void reserve(std::size_t points, std::size_t dimensions, PagePlace place = PagePlace::Neighbours) {
        rows.reserve(points, place);
        for (std::size_t axis = 0; axis < dimensions; ++axis) offsets[axis].reserve(points, place);
    }

    std::vector<Span> candidates;
    std::int32_t count = 0;
    Scratch<Word> rows;                // as wide as a real, to share vector lanes
    std::size_t tested = 0, kept = 0;  // running totals
    std::array<Scratch<Real>, maxDimensions> offsets;
};

template <class Real>
struct NarrowPhase;

template <class Real>
class Structure {
public:
    Structure() = default;
    Structure(const Structure&) = delete;
    Structure& operator=(const Structure&) = delete;
    virtual ~Structure() = default;

    // Rebuilds the structure. Unless it leaves `order` empty, the caller must move row order[i] to row i. Either way
    // the caller then attaches the points as they now lie.
    void build(const Points<Real>& points, const IndexRequirement& requirement, std::vector<std::int32_t>& order);
    void attach(const Points<Real>& points) { points_ = points; }

    // These may be called from many threads at once, each with its own `found`.
    virtual void gather(const Probe<Real>& probe, Found<Real>& found) const;
    virtual std::int32_t count(const Probe<Real>& probe, Found<Real>& found) const;

    virtual std::int32_t nearest(const Probe<Real>& probe, std::uint64_t seerKey, Found<Real>& found) const;

    // Appends the boxes of the partitions that hold somebody, for drawing.
    virtual void outline(std::vector<Bounds>& /*partitions*/) const {}

    // What kernels may search for themselves, if anything.
    virtual MatrixView view() const { return {}; }

    // One kind can offer another structure, which follows the points of `built` as they move, appear and vanish. Their
    // columns have room for `room` rows and are not reallocated. Otherwise a LiveStructure serves.
    virtual Structure* followingMoves(const Structure& /*built*/, std::size_t /*room*/) { return nullptr; }
    virtual void update(std::int32_t /*row*/) {}  // after a row has changed, or has been added after the last
    virtual void remove(std::int32_t /*row*/) {}
    virtual void expect(std::int32_t /*later*/, std::int32_t /*soon*/) const {}  // rows that will be updated, or -1

    // For those who test the candidates themselves.
    void proposeOnly(const Probe<Real>& probe, Found<Real>& found) const {
        found.candidates.clear();
        propose(probe, found.candidates);
    }
    const Points<Real>& points() const { return points_; }
    const World& world() const { return requirement_.world; }
    const IndexRequirement& requirement() const { return requirement_; }
    const NarrowPhase<Real>& narrowPhase() const { return *narrowPhase_; }

    // How far along an axis a search must look, with allowance for rounding.
    Real reachAlong(const Probe<Real>& probe, std::size_t axis) const {
        const Real squared =
            probe.box != nullptr ? std::min(probe.squared, probe.box[axis] * probe.box[axis]) : probe.squared;
        return portable::Arithmetic<Real>::boxReach(squared, periods_[axis]);
    }

protected:
    virtual void arrange(std::vector<std::int32_t>& order) = 0;

    // Appends spans that do not overlap and that hold everyone in reach.
    virtual void propose(const Probe<Real>& probe, std::vector<Span>& candidates) const = 0;

    const NarrowPhase<Real>* narrowPhase_ = nullptr;
    Points<Real> points_;
    IndexRequirement requirement_;
    std::array<Real, maxDimensions> periods_{};  // the extent of an axis that wraps, and otherwise 0
    Real firstRadius_ = 0;                       // `nearest` widens its search from here; at 0 it searches once
};

}  // namespace warren
