// The part of Printer that prints grids: sampling, and what becomes of each cell.
#include "codegen/printer.h"
#include "core/text.h"

namespace warren {

std::string_view Printer::cellName(std::size_t grid) const {
    return kernels_.isNarrow(grid) ? "Narrow" : storedName(model_.grids[grid].type);
}

std::string Printer::gridColumn(std::size_t grid) const {
    return fmt::format("{}, {}", cellName(grid), kernels_.layout.firstColumn[model_.agents.size() + grid] + 1);
}

// As an array.
std::string Printer::printPoint(const Expression& place) {
    const Code point = print(place);
    for (const std::string& along : point) faultUnlessFinite(along, place.where);
    std::string name = out_.freshName();
    out_.line("const real {}[] = {{{}}};", name, join(point, ", "));
    return name;
}

std::string Printer::printCellAt(std::size_t grid, const Expression& place) {
    return out_.bind(
        "int", fmt::format("{}(env, {}, {})", isRare_ ? "rareCellAt" : "cellAt", cellsOfGrid(grid), printPoint(place)));
}

Code Printer::printNode(const ir::CellValue& /*node*/, const Expression& e) {
    return {out_.bind(typeName(e.type), cellValue_)};
}

Code Printer::printNode(const ir::CellPosition& node, const Expression& e) {
    Code cell = print(*node.cell);
    faultIf(fmt::format("{} == {}", cell[0], literal(noCell, realType)), e.where, ofNobody, nullptr);
    return cell;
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

void Printer::printCell(std::size_t number, bool first) {
    const Grid& grid = model_.grids[number];
    const std::size_t ids = kernels_.layout.firstColumn[model_.agents.size() + number];
    const std::size_t place = kernels_.layout.grid[number];
    grid_ = number;
    enter(0, {0, "(u64)row"});
    cellValue_ = "value";
    part_.clear();
    out_.line(
        "{} value = {};", typeName(grid.type),
        first ? (grid.raster ? "0" : print(grid.initial)[0]) : fmt::format("W_STATE({})[row]", gridColumn(number)));
    if (!first) {
        if (grid.diffuse)
            out_.line("if (W_LAST_PHASE) value = diffused(env, {}, {}, row, {});", ids + 1, place,
                      print(*grid.diffuse)[0]);
        const char* const kind = grid.type == realType ? "Real" : "Int";
        if (grid.isAssigned)
            out_.line("value = after{}Changes(env, env->links[env->integers[{}] + row], 0, value);", kind,
                      BufferLayout::changes(model_.agents.size() + number));
        if (grid.isAddedTo)
            out_.line("value = with{}Sum(env, env->links[env->integers[{}] + row], -1, value);", kind, place);
        out_.open("if (W_LAST_PHASE)");
        if (grid.update) out_.line("value = {};", print(*grid.update)[0]);
        out_.close();
    }
    if (grid.type == realType)
        faultUnlessFinite("value", (first ? grid.initial : grid.update.value_or(grid.initial)).where);
    if (first && !target_.hasLanes()) out_.line("W_NEXT(u64, {})[row] = (u64)row;", ids);
    out_.line("W_NEXT({})[row] = value;", gridColumn(number));
    grid_.reset();
}

}  // namespace warren
