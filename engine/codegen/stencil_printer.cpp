#include "codegen/stencil_printer.h"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

#include "core/text.h"

namespace warren {
namespace {

constexpr std::size_t mostDrawnAhead = 6, mostFused = 4;
constexpr std::string_view ownKey = "(u64)row";

bool haveSameCells(const Grid& a, const Grid& b) { return fingerprintOf(a.cell) == fingerprintOf(b.cell); }

const Expression& partOf(const Expression& vector, std::size_t axis) {
    return vector.is<ir::MakeVector>() ? vector.as<ir::MakeVector>()->components[axis] : vector;
}

}  // namespace

std::vector<std::vector<std::size_t>> stencilGroups(const Model& model) {
    std::vector<std::vector<std::size_t>> groups;
    for (std::size_t number = 0; number < model.grids.size(); ++number) {
        const Grid& grid = model.grids[number];
        if (!grid.spreads()) continue;
        const auto fitting = std::ranges::find_if(groups, [&](const std::vector<std::size_t>& group) {
            return group.size() < mostFused && haveSameCells(model.grids[group[0]], grid);
        });
        (fitting == groups.end() ? groups.emplace_back() : *fitting).push_back(number);
    }
    return groups;
}

std::string StencilPrinter::of(const Model& model, const Target& target, Precision precision, Kernels& kernels,
                               std::size_t group) {
    Writer out;
    StencilPrinter printer(model, target, precision, kernels, out);
    printer.printKernel(group);
    return out.text();
}

void StencilPrinter::printKernel(std::size_t group) {
    grids_ = kernels_.stencils[group];
    enter(0, {0, std::string(ownKey)});
    for (const std::size_t grid : grids_)
        if (model_.grids[grid].isChangedByAgents()) printChanges(grid);
    printUpdates();
    const Writer loops = std::exchange(out_, Writer());

    out_.open("extern \"C\" u32 {}(const Environment* shared, int begin, int end)",
              KernelId{KernelKind::Stencil, group}.name());
    out_.line("const Environment own = *shared, *const env = &own;");
    out_.line("u32 fault = W_NO_FAULT; int bad = 0;");
    out_.line("const auto intModulo = [](int a, int b) W_INLINE {{ return moduloByDoubles(a, b); }};");
    out_.line("const auto intQuotient = [](int a, int b) W_INLINE {{ return quotientByDoubles(a, b); }};");
    out_.paste(outside_.text());
    out_.line("Stencil<{}> stencil(env, {}, {}, begin);", taps_.size() + 1, cellsOfGrid(grids_[0]), searched_);
    for (std::size_t tap = 0; tap < taps_.size(); ++tap)
        for (std::size_t axis = 0; const AxisShift& shift : taps_[tap]) {
            std::string total = fmt::format("{:a}", shift.constant), size = fmt::format("{:a}", shift.size);
            for (const std::string& term : shift.terms) {
                total += " + " + term;
                size += fmt::format(" + realAbs({})", term);
            }
            out_.line("stencil.aim({}, {}, {}, {});", tap, axis++, total, size);
        }
    out_.line("const bool isUsable = stencil.isValid && bad == 0;");
    out_.open("while (stencil.nextRun(end))");
    out_.line("bad = !isUsable;");
    out_.open("if (isUsable)");
    for (const auto& [grid, tap] : reads_)
        out_.line("const auto* const tap{0}_{1} = stencil.line({1}, W_STATE({2}));", grid, tap, gridColumn(grid));
    out_.paste(loops.text());
    out_.close();
    for (const std::size_t grid : grids_)
        out_.line(
            "if (bad != 0) fault = noteFault(fault, true, {}(env, stencil.first, stencil.first + stencil.count));",
            KernelId{KernelKind::Spread, grid}.name());
    out_.close();
    out_.line("return fault;");
    out_.close();
}

void StencilPrinter::printLoop(const std::function<void()>& body) {
    Writer whole = std::exchange(out_, Writer());
    body();
    const auto isNarrow = [&](std::size_t grid) { return kernels_.isNarrow(grid); };
    const bool hasBytes =
        std::ranges::any_of(grids_, isNarrow) || std::ranges::any_of(std::views::keys(readInLoop_), isNarrow);
    whole.line("typedef {} Narrowest;", hasBytes ? "Narrow" : "int");
    whole.open("bad |= stencil.forEachCell<Narrowest, {}>([&](int i, bool atEdge) W_INLINE",
               std::ranges::count(out_.text(), '\n') < 80);
    whole.line("const int row = stencil.first + i; int bad = 0;");
    for (const auto& [grid, tap] : std::exchange(readInLoop_, {}))
        whole.line("const auto read{0}_{1} = atEdge ? stencil.atEdge({1}, tap{0}_{1}, i) : tap{0}_{1}[i];", grid, tap);
    whole.paste(out_.text());
    out_ = whole;
    out_.line("return bad;");
    out_.close(");");
}

// After diffusion. This is `diffused` of preludes/links.inc, in which the cell beyond a wall is the cell itself.
std::string StencilPrinter::printOwnValue(std::size_t grid) {
    const Shift here(model_.dimensions(), AxisShift());
    std::string own = read(grid, tapAt(here).value());
    const std::optional<Expression>& share = model_.grids[grid].diffuse;
    if (!share) return own;
    std::string around = "(real)0";
    for (std::size_t axis = 0; axis < here.size(); ++axis) {
        const auto beside = [&](const char* sign) {
            Shift shift = here;
            shift[axis] = {0, 0, {fmt::format("{}1 / env->reals[{}]", sign, kernels_.layout.gridScales[grid] + axis)}};
            if (hasUnitCells(grid)) shift[axis] = {*sign == '-' ? -1.0 : 1.0, 1};
            return read(grid, tapAt(shift).value());
        };
        const std::string below = beside("-"), above = beside("");
        around = out_.bind("real", fmt::format("{} + ({} + {})", around, below, above));
    }
    return out_.bind("real",
                     fmt::format("{0} + {1} * ({2} / (2 * W_DIMENSIONS) - {0})", own, beforeLoop(*share)[0], around));
}

void StencilPrinter::printChanges(std::size_t number) {
    const Grid& grid = model_.grids[number];
    out_.line("alignas(64) {} own{}[W_RUN];", cellName(number), number);
    if (grid.diffuse) {
        out_.open("if (W_LAST_PHASE)");
        printLoop([&] { out_.line("own{}[i] = {};", number, printOwnValue(number)); });
        out_.otherwise();
    }
    out_.line("stencil.copy(own{}, W_STATE({}) + stencil.first);", number, gridColumn(number));
    if (grid.diffuse) out_.close();
    const char* const kind = grid.type == realType ? "Real" : "Int";
    if (grid.isAssigned)
        out_.line(
            "stencil.forEachList({0}, [&](int i, int first) {{ own{1}[i] = after{2}Changes(env, first, 0, own{1}[i]); "
            "}});",
            BufferLayout::changes(model_.agents.size() + number), number, kind);
    if (grid.isAddedTo)
        out_.line(
            "stencil.forEachList({0}, [&](int i, int first) {{ own{1}[i] = with{2}Sum(env, first, -1, own{1}[i]); }});",
            kernels_.layout.grid[number], number, kind);
    out_.open("if (!W_LAST_PHASE)");
    out_.line("stencil.copy(W_NEXT({}) + stencil.first, own{});", gridColumn(number), number);
    if (grid.type == realType) out_.line("for (int i = 0; i < stencil.count; ++i) bad |= !isFinite(own{}[i]);", number);
    out_.close();
}

void StencilPrinter::printUpdates() {
    out_.open("if (W_LAST_PHASE)");
    for (const std::size_t grid : grids_)
        out_.line("auto* const next{} = W_NEXT({}) + stencil.first;", grid, gridColumn(grid));
    out_.open("const auto update = [&]() W_INLINE");
    printLoop([&] {
        Code values;
        for (const std::size_t number : grids_) {
            const Grid& grid = model_.grids[number];
            grid_ = number;
            cellValue_ = grid.isChangedByAgents() ? fmt::format("own{}[i]", number) : printOwnValue(number);
            ranges_.clear();
            if (grid.update && kernels_.isNarrow(number))
                ranges_ = wholeRanges(model_, kernels_.cellRanges, *grid.update);
            guard_ = grid.update && isQuick(*grid.update) ? "true" : "";
            values.push_back(out_.bind(typeName(grid.type), grid.update ? print(*grid.update)[0] : cellValue_));
            if (grid.type == realType) faultUnlessFinite(values.back(), {});
        }
        for (std::size_t i = 0; i < values.size(); ++i) out_.line("next{}[i] = {};", grids_[i], values[i]);
    });
    out_.close(";");
    for (std::size_t slot = 0; slot < drawn_.size(); ++slot)
        out_.line("stencil.draw({}, drawnAhead[{}]);", drawn_[slot], slot);
    outside_.line("alignas(64) u64 drawnAhead[{}][W_RUN];", drawn_.size() + 1);
    out_.line("update();");
    out_.close();
}

void StencilPrinter::faultIf(const std::string& failed, Location /*where*/, std::string_view /*problem*/,
                             const Expression* /*formula*/) {
    out_.line("bad |= {} & ({});", guard_.empty() ? "true" : guard_, failed);
}

std::string StencilPrinter::selection(const std::string& condition, const std::string& yes,
                                      const std::string& no) const {
    return fmt::format("blend({}, {}, {})", condition, yes, no);
}

Code StencilPrinter::beforeLoop(const Expression& e) {
    const std::string text = fingerprintOf(e);
    if (const auto found = known_.find(text); found != known_.end()) return found->second;
    std::swap(out_, outside_);
    const std::string guard = std::exchange(guard_, "");
    isOutside_ = true;
    Code values = Printer::print(e);
    isOutside_ = false;
    if (e.is<ir::Step>()) values = {out_.bind("int", values[0])};
    guard_ = guard;
    std::swap(out_, outside_);
    return known_[text] = values;
}

// Comparing 64-bit integers would halve the width of the loop, so a global that needs them is left to the fallback.
Code StencilPrinter::printWide(const Expression& e) { return print(e); }

// Whole runs are drawn ahead, which the vector unit does faster than the loop could draw for just some cells.
std::string StencilPrinter::draw(std::size_t site, std::size_t component) {
    if (key_ != ownKey || drawn_.size() == mostDrawnAhead) return Printer::draw(site, component);
    drawn_.push_back(site * maxDimensions + component);
    return fmt::format("drawnAhead[{}][i]", drawn_.size() - 1);
}

StencilPrinter::Shift StencilPrinter::shiftOf(const Expression& e) {
    Shift shift(e.type.size);
    if (e.is<ir::CellCentre>()) return Shift(e.type.size, AxisShift());
    if (const auto* const local = e.as<ir::Local>(); local != nullptr && shifts_.contains(local->local))
        return shifts_[local->local];
    if (const auto* const cell = e.as<ir::CellPosition>()) return shiftOf(*cell->cell);
    if (const auto* const vector = e.as<ir::MakeVector>()) {
        for (std::size_t axis = 0; axis < shift.size(); ++axis)
            shift[axis] = shiftAlong(vector->components[axis], axis);
        return shift;
    }
    const auto* const applied = e.as<ir::Operation>();
    if (applied == nullptr || (applied->op != Op::Add && applied->op != Op::Subtract) || !e.type.is(Type::Kind::Vector))
        return shift;
    const bool isSwapped = applied->op == Op::Add && applied->operands[0].uniform;
    const Expression& by = applied->operands[isSwapped ? 0 : 1];
    if (!by.uniform) return shift;
    shift = shiftOf(applied->operands[isSwapped ? 1 : 0]);
    for (std::size_t axis = 0; axis < shift.size(); ++axis) move(shift[axis], applied->op, by, axis);
    return shift;
}

// Of a real, such as pos.x + 1.
std::optional<StencilPrinter::AxisShift> StencilPrinter::shiftAlong(const Expression& e, std::size_t axis) {
    if (const auto* const component = e.as<ir::Component>())
        return component->axis == axis ? shiftOf(*component->vector)[axis] : std::nullopt;
    const auto* const applied = e.as<ir::Operation>();
    if (applied == nullptr || (applied->op != Op::Add && applied->op != Op::Subtract) || !applied->operands[1].uniform)
        return std::nullopt;
    std::optional<AxisShift> shift = shiftAlong(applied->operands[0], axis);
    move(shift, applied->op, applied->operands[1], 0);
    return shift;
}

void StencilPrinter::move(std::optional<AxisShift>& shift, Op op, const Expression& by, std::size_t component) {
    if (!shift) return;
    if (const std::optional<double> known = constantOf(partOf(by, component))) {
        shift->constant += op == Op::Add ? *known : -*known;
        shift->size += std::abs(*known);
    } else {
        shift->terms.push_back((op == Op::Add ? "" : "-") + beforeLoop(by)[component]);
    }
    if (!(shift->size < 1e6)) shift.reset();
}

std::optional<std::size_t> StencilPrinter::tapAt(const Shift& shift) {
    std::vector<AxisShift> whole;
    for (const std::optional<AxisShift>& along : shift) {
        if (!along) return std::nullopt;
        whole.push_back(*along);
    }
    const auto found = std::ranges::find_if(taps_, [&](const std::vector<AxisShift>& tap) {
        return std::ranges::equal(tap, whole, [](const AxisShift& a, const AxisShift& b) {
            return a.constant == b.constant && a.terms == b.terms;
        });
    });
    const auto tap = static_cast<std::size_t>(found - taps_.begin());
    if (tap == taps_.size()) taps_.push_back(whole);
    for (std::size_t axis = 0; axis < whole.size(); ++axis)
        taps_[tap][axis].size = std::max(taps_[tap][axis].size, whole[axis].size);
    return tap;
}

std::string StencilPrinter::read(std::size_t grid, std::size_t tap) {
    reads_.emplace(grid, tap);
    readInLoop_.emplace(grid, tap);
    return fmt::format("read{}_{}", grid, tap);
}

// Whether working out both sides of every choice costs less than branching.
bool StencilPrinter::isQuick(const Expression& whole) {
    return !anyNode(whole, [&](const Expression& e) {
        const auto* const inner = e.as<ir::Reduce>();
        const auto* const drawn = e.as<ir::Draw>();
        const auto* const sample = e.as<ir::Sample>();
        return (inner != nullptr && (!canUnroll(*inner->fold) || contains<ir::Draw>(e))) ||
               e.operandsIf(Op::Shuffled) != nullptr ||
               (drawn != nullptr && drawn->distribution != Distribution::Chance) ||
               (sample != nullptr && !haveSameCells(model_.grids[sample->grid], model_.grids[grids_[0]]));
    });
}

// A number that is cast to a narrow type lets the compiler work it out in that type.
Code StencilPrinter::print(const Expression& e) {
    if (isOutside_) return Printer::print(e);
    Code value = printByTaps(e);
    const auto known = ranges_.find(&e);
    if (e.type == boolType || e.is<ir::Constant>() || known == ranges_.end() || !known->second.fits<std::int16_t>())
        return value;
    return {out_.bind(known->second.fits<std::int8_t>() ? "Narrow" : "Short", value[0])};
}

// These are defined by integers of 64 bits, which few vector units can convert. Those of 32 settle nearly every case,
// and the rest is left to the fallback.
std::optional<Code> StencilPrinter::printInWords(const Expression& e) {
    if (const auto* const drawn = e.as<ir::Draw>(); drawn != nullptr && drawn->distribution == Distribution::Chance) {
        const std::string bits = draw(drawn->site, 0);
        const std::string margin =
            out_.bind("int", fmt::format("chanceMargin((u32)({} >> 32), {})", bits, print(drawn->operands[0])[0]));
        faultIf(margin + " == 0", {}, "", nullptr);
        return Code{out_.bind("bool", margin + " < 0")};
    }
    const auto* const applied = e.as<ir::Operation>();
    if (applied == nullptr || infoOf(applied->op).signature != Signature::Rounding || e.uniform) return std::nullopt;
    const std::string value = print(applied->operands[0])[0];
    const std::string fits = out_.bind("bool", fmt::format("realAbs({}) < 0x1p30f", value));
    faultIf("!" + fits, {}, "", nullptr);
    const char* const form = applied->op == Op::Floor  ? "(int)realFloor({})"
                             : applied->op == Op::Ceil ? "-(int)realFloor(-{})"
                                                       : "(int)realRound({})";
    return Code{
        out_.bind("int", fmt::format(fmt::runtime(form), out_.bind("real", fmt::format("{} ? {} : 0", fits, value))))};
}

Code StencilPrinter::printByTaps(const Expression& e) {
    if (e.uniform || e.is<ir::Global>() || e.is<ir::Step>()) {
        if (repeated_.contains(&e)) {
            const std::string each = outside_.freshName();
            outside_.line("const Repeated {}({});", each, beforeLoop(e)[0]);
            return {out_.bind("real", each + ".values[i]")};
        }
        if (e.type != boolType || guard_.empty()) return beforeLoop(e);
        return {out_.bind("bool", fmt::format("forCell<Narrowest>({}, i)", beforeLoop(e)[0]))};
    }
    if (e.is<ir::CellCentre>()) {
        Code centre;
        for (std::size_t axis = 0; axis < e.type.size; ++axis)
            centre.push_back(
                out_.bind("real", fmt::format("stencil.centre({}, i, {})", axis, hasUnitCells(grids_[0]))));
        return centre;
    }
    // These choose by an operand alone, and GCC cannot vectorise such a choice if it is the same for every cell.
    const auto* const drawn = e.as<ir::Draw>();
    if (const auto* const operands = drawn != nullptr ? &drawn->operands : e.operandsIf(Op::Pow))
        for (const Expression& operand : *operands)
            if (operand.type == realType && !constantOf(operand)) repeated_.insert(&operand);
    if (std::optional<Code> value = printInWords(e)) return std::move(*value);
    if (const auto* const bind = e.as<ir::Bind>(); bind != nullptr && bind->value->type.is(Type::Kind::Vector))
        shifts_[bind->local] = shiftOf(*bind->value);
    if (const auto* const cell = e.as<ir::CellPosition>(); cell != nullptr && shiftOf(*cell->cell)[0])
        return print(*cell->cell);
    if (const auto* const sample = e.as<ir::Sample>();
        sample != nullptr && haveSameCells(model_.grids[sample->grid], model_.grids[grids_[0]]))
        if (const auto tap = tapAt(shiftOf(*sample->place)))
            return {out_.bind(typeName(e.type), read(sample->grid, *tap))};
    if (const auto* const inner = e.as<ir::Reduce>(); inner != nullptr && canUnroll(*inner->fold))
        return printUnrolled(*inner->fold, e);
    if (const auto* const ends = e.operandsIf(Op::Offset);
        ends != nullptr && ends->front().is<ir::CellCentre>() && ends->back().is<ir::CellPosition>()) {
        Code offset;
        for (const std::optional<AxisShift>& along : shiftOf(ends->back()))
            if (along) offset.push_back(literal(along->constant, realType));
        if (!offset.empty()) return offset;
    }
    return Printer::print(e);
}

}  // namespace warren
