// Prints a CPU kernel that gives several grids their next values, a run of cells at a time.
//
// A sample at a fixed offset from the cell, and each cell of a search with one radius for all, becomes a tap: a pointer
// into a row of its grid. The loop over a run then has no branch, and the compiler vectorises it. A run that may hold a
// fault is done again by the ordinary Spread kernels, as is everything if the offsets are not whole cells. So those
// define every result. preludes/cpu_stencils.inc holds what this builds on.
#pragma once

#include "codegen/printer.h"

namespace warren {

// The grids that can change in a step, in groups that are sure to have the same cells.
std::vector<std::vector<std::size_t>> stencilGroups(const Model& model);

class StencilPrinter final : Printer {
public:
    static std::string of(const Model& model, const Target& target, Precision precision, Kernels& kernels,
                          std::size_t group);

private:
    // Along one axis, from the centre of the cell at hand: a constant, and values that are worked out before the loop.
    struct AxisShift {
        double constant = 0, size = 0;  // the size is that of the constant's parts together
        std::vector<std::string> terms{};
    };
    using Shift = std::vector<std::optional<AxisShift>>;  // by component; nothing for one that is no such place

    using Printer::Printer;

    void printKernel(std::size_t group);
    void printLoop(const std::function<void()>& body);
    std::string printOwnValue(std::size_t grid);
    void printChanges(std::size_t number);
    void printUpdates();

    Code print(const Expression& expression) override;
    Code printByTaps(const Expression& e);
    std::optional<Code> printInWords(const Expression& e);
    Code printWide(const Expression& expression) override;
    std::string draw(std::size_t site, std::size_t component) override;
    std::string selection(const std::string& condition, const std::string& yes, const std::string& no) const override;
    void faultIf(const std::string& failed, Location where, std::string_view problem,
                 const Expression* formula) override;
    Code beforeLoop(const Expression& expression);

    Shift shiftOf(const Expression& place);
    std::optional<AxisShift> shiftAlong(const Expression& coordinate, std::size_t axis);
    void move(std::optional<AxisShift>& shift, Op op, const Expression& by, std::size_t component);
    std::optional<std::size_t> tapAt(const Shift& shift);
    std::string read(std::size_t grid, std::size_t tap);

    bool isQuick(const Expression& whole);

    // stencil_searches.cpp
    std::optional<double> unrolledRadius(const ir::Fold& fold) const;
    bool canUnroll(const ir::Fold& fold) const;
    Code printUnrolled(const ir::Fold& fold, const Expression& e);
    Code printSumInOnePass(const Loop& loop, const Addends& addends);
    Code printSumInTwoPasses(const Loop& loop, const Addends& addends);

    std::vector<std::size_t> grids_;
    Writer outside_{"u"};  // what stands before the loops
    bool isOutside_ = false;
    std::map<std::string, Code> known_;
    std::map<std::size_t, Shift> shifts_;  // by local
    std::vector<std::vector<AxisShift>> taps_;
    std::set<std::pair<std::size_t, std::size_t>> reads_, readInLoop_;  // by grid and tap
    std::vector<std::size_t> drawn_;                                    // sites
    std::map<const Expression*, WholeRange> ranges_;                    // of a narrow grid's update
    std::set<const Expression*> repeated_;  // the shared values that are read as if each cell had its own
    int searched_ = 0;                      // the longest reach of a search
};

}  // namespace warren
