// The space that agents live in, with its size worked out from the parameters.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace warren {

constexpr std::size_t maxDimensions = 4;
constexpr std::array<const char*, maxDimensions> axisNames = {"x", "y", "z", "w"};

// Lattice positions are stored as reals, and single precision holds every whole number up to here.
constexpr double maxLatticeSide = 0x1p24;

enum class Edge : std::uint8_t { Walls, Wrap, Open };
enum class Precision : std::uint8_t { Single, Double };
constexpr std::array<const char*, 2> precisionNames = {"single", "double"};
constexpr const char* nameOf(Precision precision) { return precisionNames[static_cast<std::size_t>(precision)]; }

struct World {
    std::size_t dimensions = 2;
    bool lattice = false;
    Edge edge = Edge::Walls;
    std::array<double, maxDimensions> extent{};  // in an open world, only where random positions fall

    double volume() const {
        double product = 1;
        for (std::size_t axis = 0; axis < dimensions; ++axis) product *= extent[axis];
        return product;
    }
    bool operator==(const World&) const = default;
};

struct Bounds {
    std::array<double, maxDimensions> low{}, high{};
};

// Who sees whose changes, and who wins a contest. The last three update in place, one agent after another.
enum class Order : std::uint8_t { TwoPhase, TwoPhaseOrdered, Sweep, Shuffle, MonteCarlo };
constexpr std::array<const char*, 5> orderNames = {"two-phase", "two-phase-ordered", "sweep", "shuffle", "monte-carlo"};
constexpr bool isInPlace(Order order) { return order >= Order::Sweep; }

}  // namespace warren
