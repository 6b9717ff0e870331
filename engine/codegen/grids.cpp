// The part of Printer that prints grids: sampling, deposits, and what becomes of each cell.
#include "codegen/printer.h"
#include "core/text.h"

namespace warren {

std::string Printer::gridColumn(std::size_t grid) const {
    return fmt::format("{}, {}", typeName(model_.grids[grid].type),
                       kernels_.layout.firstColumn[model_.agents.size() + grid] + 1);
}

std::string Printer::printCellAt(std::size_t grid, const Expression& place) {
    const Code point = print(place);
    for (const std::string& along : point) faultUnlessFinite(along, place.where);
    const std::string name = out_.freshName();
    out_.line("const real {}[] = {{{}}};", name, join(point, ", "));
    return out_.bind("int", fmt::format("cellAt(env, {}, {}, {})", kernels_.layout.grid[grid],
                                        kernels_.layout.gridScales[grid], name));
}

Code Printer::printNode(const ir::CellValue& node, const Expression& /*e*/) {
    return {grid_ ? "value" : fmt::format("W_STATE({})[row]", gridColumn(node.grid))};
}

Code Printer::printNode(const ir::Sample& node, const Expression& e) {
    return {out_.bind(typeName(e.type), fmt::format("{0} < 0 ? 0 : W_STATE({1})[{0}]",
                                                    printCellAt(node.grid, *node.place), gridColumn(node.grid)))};
}

Code Printer::printNode(const ir::CellCentre& /*node*/, const Expression& e) {
    Code centre;
    for (std::size_t axis = 0; axis < e.type.size; ++axis)
        centre.push_back(
            out_.bind("real", fmt::format("centreOfCell(env, {}, {}, row, {})", kernels_.layout.grid[grid_.value()],
                                          kernels_.layout.gridScales[*grid_], axis)));
    return centre;
}

// In place, only one agent acts at a time, and the next must see what it left.
void Printer::printNode(const ir::Deposit& node, Location where) {
    const std::size_t grid = node.grid;
    const bool real = model_.grids[grid].type == realType;
    const std::string amount = out_.bind(typeName(model_.grids[grid].type), print(node.amount)[0]);
    if (real) faultUnlessFinite(amount, where);
    const std::string cell = printCellAt(grid, node.place);
    out_.open("if ({} >= 0 && W_IN_PLACE)", cell);
    const std::string stored = fmt::format("W_LIVE({})[{}]", gridColumn(grid), cell);
    out_.line("{} = {};", stored,
              real ? fmt::format("{} + {}", stored, amount) : fmt::format("intAdd({}, {})", stored, amount));
    out_.close();
    out_.line("if ({0} >= 0 && !W_IN_PLACE) deposit = addDeposit(env, {1}, {0}, deposit, {2}({3}));", cell,
              kernels_.layout.grid[grid], real ? "bitsOf" : "", amount);
}

void Printer::printCell(std::size_t number, bool first) {
    const Grid& grid = model_.grids[number];
    const std::size_t ids = kernels_.layout.firstColumn[model_.agents.size() + number];
    const std::size_t place = kernels_.layout.grid[number];
    grid_ = number;
    subject_ = {0, "(u64)row"};
    part_.clear();
    out_.line("{} value = {};", typeName(grid.type),
              first ? print(grid.initial)[0] : fmt::format("W_STATE({})[row]", gridColumn(number)));
    if (!first) {
        if (grid.diffuse)
            out_.line("if (W_LAST_PHASE) value = diffused(env, {}, {}, row, {});", ids + 1, place,
                      print(*grid.diffuse)[0]);
        out_.line("value = with{}Deposits(env, {}, row, value);", grid.type == realType ? "Real" : "Int", place);
        out_.open("if (W_LAST_PHASE)");
        if (grid.update) out_.line("value = {};", print(*grid.update)[0]);
        out_.close();
    }
    if (grid.type == realType)
        faultUnlessFinite("value", (first ? grid.initial : grid.update.value_or(grid.initial)).where);
    out_.line("W_NEXT(u64, {})[row] = (u64)row;", ids);
    out_.line("W_NEXT({})[row] = value;", gridColumn(number));
    grid_.reset();
}

}  // namespace warren
