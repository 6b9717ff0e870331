// The test of distance that every CPU structure shares, on the widest vectors this processor has.
#pragma once

#include "space/structure.h"

namespace warren {

// Kernels work through neighbours in rounds of this many, so this many entries with row -1 follow the last.
constexpr std::size_t neighbourRound = 16;

template <class Real>
struct NarrowPhase {
    // For the world of the points. Its functions are found once, as they are called for every search.
    static const NarrowPhase& of(std::size_t dimensions, bool wrap);

    // Appends to the rows and offsets of `found` those of its candidates that are in reach.
    void (*keepInReach)(const Points<Real>& points, const World& world, const Probe<Real>& probe, Found<Real>& found);

    // Copies into `tile`, with their positions in place of offsets, those of `found`'s candidates that are in reach of
    // a box. It has these half sides about the probe's centre.
    void (*fillTile)(const Points<Real>& points, const World& world, const Probe<Real>& probe, const Real* half,
                     const Found<Real>& found, Found<Real>& tile);

    // Replaces what is found by those of the tile that are in reach, and returns how many they are. The last three
    // are a probe's.
    std::int32_t (*keepOfTile)(const Found<Real>& tile, const World& world, Found<Real>& found, const Real* centre,
                               std::int32_t self, Real squared);
};

}  // namespace warren
