// An immutable picture of a run after one step: all that the viewport and the panels see of it.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "backends/step_report.h"
#include "core/columns.h"
#include "language/interpreter/statistics.h"
#include "run/settings.h"

namespace warren {

class Backend;
struct Approximation;
struct Inspection;

struct ClusterQuery {
    std::optional<std::size_t> type;  // without one, all types together
    double reach = 1;
    bool colours = false;  // whether the layers are to show them

    bool operator==(const ClusterQuery&) const = default;
};

// In place of a field's name: the rule that each agent fired in the last step.
constexpr const char* firedRule = "rule fired";

// What a frame holds only if it is asked for.
struct FrameOptions {
    bool partitions = false;
    std::optional<ClusterQuery> clusters{};
    std::optional<AgentKey> inspected{};
    bool marksSubsumed = true;  // in an approximate run
    bool histograms = false;
    std::optional<std::size_t> colouredByOrder{};  // a type whose rules evolve
    std::optional<bool> forceLayout{};             // of a network; without it, as opensLaidOut says

    // By the name of a type: the field that colours it, whatever its look says. Names that the model lacks are ignored.
    std::map<std::string, std::string> colouredBy{};
    bool marksDifferences = false;  // from a twin

    bool showsRules() const;
    bool operator==(const FrameOptions&) const = default;
};

struct Frame {
    // Columns of floats, for at most three axes.
    using Vectors = std::vector<Column>;

    // Values as places on a scale of colours.
    struct Tints {
        std::vector<std::uint8_t> values;  // a choice, or from 0 at `least` to 255 at `greatest`; empty for one colour
        double least = 0, greatest = 1;

        std::uint8_t at(std::size_t row) const { return values.empty() ? 0 : values[row]; }
    };

    // What the tints of a layer stand for, if they come from a field or from the rules.
    struct Key {
        std::string name;
        std::vector<std::string> choices;  // none for a number
        bool isLooks = false;              // whether it is the look's own, and so has the look's colours
    };

    // Why some agents have a colour of their own: they are subsumed by a meta-agent, or just as they are in a twin.
    enum class Mark : std::uint8_t { None, Subsumed, Alike };

    // What a look does not ask for is empty.
    struct Layer {
        static constexpr std::uint8_t markedTint = 255;

        // By row. If any is marked, the last tint stands for those agents alone.
        void mark(const std::vector<bool>& rows, Mark why);

        std::size_t count = 0;
        Vectors axes;
        float size = 1;  // in world units
        Tints tints;
        Vectors headings, extents;
        Vectors from, to;                            // the ends of links; not a number where one is gone
        std::vector<std::int32_t> fromRows, toRows;  // of those ends that are references; -1 where one is gone
        std::optional<Column> labels;
        std::vector<std::uint64_t> ids;
        bool byCluster = false;  // then a tint is a hue from 1, or 0 for an agent on its own
        std::optional<Key> key;
        Mark marked = Mark::None;

        // Where rules evolve, as in an OrderCensus. If it is coloured by order, the others than these have tint 0.
        std::vector<std::vector<double>> ranks;
        std::optional<std::vector<std::string>> colouredOrders;
    };

    // In four dimensions, the first slice.
    struct HeatMap {
        std::array<std::size_t, 3> sides{};
        Tints tints;
        std::shared_ptr<const Column> values;
        std::vector<bool> differs{};  // by cell, from a twin, if that is marked
    };

    std::shared_ptr<const Model> model;
    Settings settings;
    World world;
    std::int32_t step = 0;
    std::string structure;            // the one in use
    std::string inexactness;          // why this back end's results may differ, if they may
    StepReport report;                // of the last step; empty before the first
    std::vector<Layer> layers{};      // by type
    std::vector<HeatMap> heatMaps{};  // by grid, but for a hidden one, which is the last

    std::vector<Bounds> partitions{};
    std::vector<std::vector<Bin>> histograms{};
    std::optional<std::vector<std::size_t>> clusterSizes{};  // the largest first
    std::shared_ptr<const Inspection> inspection{};          // while the run plays, it may be a few steps old
    std::shared_ptr<const Approximation> approximation{};    // set if this is not the exact run
    bool marksDifferences = false;
    bool isLaidOut = false;  // if so, the world and the positions are those of a layout, and there are no heat maps
};

// Fills in `from` and `to` of each layer, from the positions and the rows.
void placeLinks(Frame& frame);

// The fields that can colour a type: those with a number, a vector or a choice.
std::vector<std::string> colouringFields(const AgentType& agent);

// Adds the layers and the heat maps.
void fillFrame(Frame& frame, Backend& backend, const FrameOptions& options);

}  // namespace warren
