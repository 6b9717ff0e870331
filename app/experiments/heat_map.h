// One result of a sweep over two of the things that it varies, averaged over all the others.
#pragma once

#include "experiments/sweep_table.h"
#include "picture/ticks.h"

namespace warren {

class HeatMap {
public:
    // Each value of a factor has a column or a row. Where there are too many, or they are drawn from an interval, each
    // has a band of them, and is labelled with its middle.
    struct Axis {
        std::optional<std::size_t> placeOf(const Row& row) const;

        std::string name;
        std::size_t column = 0;  // of the table
        std::vector<std::string> labels{};
        std::optional<Interval> banded{};
    };

    struct Cell {
        double mean() const { return runs > 0 ? sum / static_cast<double>(runs) : NAN; }

        double sum = 0;
        std::size_t runs = 0;
        std::optional<std::size_t> firstRow{};  // even one with no value
    };

    // The factors, and then the seed.
    static std::vector<std::string> axesOf(const SweepTable& table);

    // Throws InputError for a name that it lacks.
    HeatMap(const SweepTable& table, const std::string& acrossName, const std::string& upName,
            const std::string& shown);

    // Takes in those that it has not seen, which are at the end.
    void update(const std::vector<Row>& rows);

    const Cell& at(std::size_t x, std::size_t y) const { return cells_[y * across.labels.size() + x]; }

    // Of the cells' means; empty if none has one.
    std::optional<Interval> range() const;

    Axis across, up;
    std::string result;

private:
    std::function<double(const Row&)> reader_;
    std::vector<Cell> cells_;
    std::size_t seen_ = 0;
};

// From dark blue to yellow, as 0xRRGGBB.
std::uint32_t heatColour(double value, Interval range);

// The maps that a spec asks for: its `across` and `up`, or else one for each pair of factors.
std::vector<HeatMap> heatMapsOf(const SweepTable& table, const ExperimentSpec& spec);

// On one scale of colour.
std::string svgOf(const std::vector<HeatMap>& maps, const std::string& title);

}  // namespace warren
