#include "codegen/target.h"

#include "space/narrow_phase.h"

namespace warren {
namespace {

// Prints the parts of an exact sum, for a loop to place.
class SumPasses {
public:
    SumPasses(Writer& out, std::size_t size) : out_(out), size_(size) {
        out_.line("int found = 0;");
        eachComponent("word largest{0} = 0; i64 high{0} = 0, low{0} = 0; SumScale scale{0} = sumScale(0, 0);");
    }

    void first(const Visit& visit) {
        out_.line("found += {} ? 1 : 0;", visit.counts);
        eachComponent("largest{0} = largerSize(largest{0}, {1});", visit.term);
    }
    void between() { eachComponent("scale{0} = sumScale(largest{0}, found);"); }
    void second(const Code& term) {
        eachComponent("high{0} += sumHigh({1}, scale{0}); low{0} += sumLow({1}, scale{0});", term);
    }
    Code result() {
        Code sums;
        for (std::size_t i = 0; i < size_; ++i)
            sums.push_back(
                out_.bind("real", fmt::format("checkedSum(largest{0}, sumValue(high{0}, low{0}, scale{0}))", i)));
        return sums;
    }

private:
    void eachComponent(std::string_view pattern, const Code& term = {}) {
        for (std::size_t i = 0; i < size_; ++i)
            out_.line("{}", fmt::format(fmt::runtime(pattern), i, term.empty() ? "" : term[i]));
    }

    Writer& out_;
    std::size_t size_;
};

// The engine hands over a batch. Loops run whole rounds and have no branch, so the compiler vectorises them.
class CppTarget final : public Target {
public:
    std::string_view primitives() const override { return "cpu_primitives.inc"; }
    std::vector<std::string_view> access() const override {
        return {"matrix_view.h",   "inner_rings.inc",   "grid_cells.inc", "cpu_interface.h",
                "cpu_vectors.inc", "cpu_grid_walk.inc", "cpu_access.inc", "cpu_batches.inc",
                "cpu_sums.inc",    "cpu_tallies.inc",   "cpu_lanes.inc",  "cpu_stencils.inc"};
    }
    bool hasLanes() const override { return true; }

    Loop loopOver(Writer& out, const SearchCode& search) const override {
        Loop loop{[&out, search](const LoopBody& body) { forEachNeighbour(out, search, body); },
                  [&out, search](const Addends& addends) { return sum(out, search, addends); }};
        if (search.suitsLines)
            loop.forTotals = [&out, search](const LoopBody& body) { forEachNeighbour(out, search, body, true); };
        return loop;
    }

private:
    static void forEachNeighbour(Writer& out, const SearchCode& search, const LoopBody& body,
                                 bool mayReadLines = false) {
        static_assert(neighbourRound == 16, "W_ROUND must follow");
        out.line("const Near near = {{{}, {}, {}, {}, {}, {}, {}, {}, {}, me->row}};", search.type, search.idColumn,
                 search.centre, search.squared, search.self, search.box, search.neighbourhood, search.isSameForAll,
                 search.seerIdColumn);
        out.open(
            "forEachNear<{}>(env, near, me->held, [&](int k, int lane, int row, bool live, Offset offset) W_INLINE",
            mayReadLines);
        NeighbourCode neighbour{out.bind("int", search.rowOfFound), {}, "live"};
        if (mayReadLines) neighbour.lane = "lane";
        for (std::size_t axis = 0; axis < search.dimensions; ++axis)
            neighbour.offset.push_back(out.bind("real", fmt::format("offset.along[{}]", axis)));
        body(neighbour);
        out.close(");");
    }

    static Code sum(Writer& out, const SearchCode& search, const Addends& addends) {
        bool allCount = false;
        out.line("int found = 0; Batch batch = env->batch;");
        forEachNeighbour(out, search, [&](const NeighbourCode& neighbour) {
            const Visit visit = addends.visit(neighbour);
            allCount = visit.counts == neighbour.live;
            out.line("found += {} ? 1 : 0;", visit.counts);
            for (std::size_t i = 0; i < addends.size; ++i) out.line("batch.terms[{}][k] = {};", i, visit.term[i]);
        });
        out.line("batch.count = me->held.count;");
        // That lets the compiler drop the counting. Only on a lattice can a batch have a gap, where the seer was.
        if (allCount) out.line("if (!W_LATTICE) found = (int)batch.count;");
        out.line("real sums[{}]; sumTerms(batch, found, sums);", addends.size);
        Code sums;
        for (std::size_t i = 0; i < addends.size; ++i) sums.push_back(fmt::format("sums[{}]", i));
        return sums;
    }
};

// A work item walks the structure itself.
class OpenClTarget final : public Target {
public:
    std::string_view primitives() const override { return "opencl_primitives.cl"; }
    std::vector<std::string_view> access() const override {
        return {"grid_cells.inc", "opencl_index.cl", "opencl_access.cl"};
    }
    bool hasLanes() const override { return false; }

    Loop loopOver(Writer& out, const SearchCode& search) const override {
        return {[&out, search](const LoopBody& body) { forEachNeighbour(out, search, body); },
                [&out, search](const Addends& addends) { return sum(out, search, addends); }};
    }

private:
    static std::string startWalk(const SearchCode& search) {
        return fmt::format("startWalk(env, &walk, {}, {}, {}, {}, {}, {});", search.type, search.idColumn,
                           search.centre, search.squared, search.self, search.box);
    }

    static void forEachOfBatch(Writer& out, const SearchCode& search, const LoopBody& body) {
        out.line("held = fillBatch(env, &walk, &batch);");
        out.open("for (int k = 0; k < held; ++k)");
        NeighbourCode neighbour{"batch.rows[k]", {}, "true"};
        for (std::size_t axis = 0; axis < search.dimensions; ++axis)
            neighbour.offset.push_back(out.bind("real", fmt::format("batch.values[{}][k]", axis)));
        body(neighbour);
        out.close();
    }

    static void forEachNeighbour(Writer& out, const SearchCode& search, const LoopBody& body) {
        out.line("Walk walk; Batch batch; {}", startWalk(search));
        out.open("for (int held = W_BATCH; held >= W_BATCH;)");
        forEachOfBatch(out, search, body);
        out.close();
    }

    // The second pass walks only if the first filled a batch.
    static Code sum(Writer& out, const SearchCode& search, const Addends& addends) {
        SumPasses passes(out, addends.size);
        Code kept;
        out.line("Walk walk; Batch batch; int held = 0; bool filled = false;");
        out.open("for (int pass = 0; pass < 2; ++pass)");
        out.line("const bool walks = pass == 0 || filled;");
        out.line("if (walks) {}", startWalk(search));
        out.open("do");
        out.open("if (walks)");
        forEachOfBatch(out, search, [&](const NeighbourCode& neighbour) {
            const Visit visit = addends.visit(neighbour);
            for (const std::string& term : visit.term) {
                kept.push_back(fmt::format("batch.values[{}][k]", kept.size()));
                out.line("{} = {};", kept.back(), term);
            }
            out.line("if (pass == 0) {{");
            passes.first(visit);
            out.line("}}");
        });
        out.close();
        out.line("filled |= held >= W_BATCH;");
        out.open("for (int k = 0; k < pass * held; ++k)");
        passes.second(kept);
        out.close();
        out.close(" while (held >= W_BATCH);");
        out.line("if (pass == 1) break;");
        passes.between();
        out.close();
        return passes.result();
    }
};

}  // namespace

Loop walkingTwice(Writer& out, const std::function<void(const LoopBody&)>& forEach) {
    const auto sum = [&out, forEach](const Addends& addends) {
        SumPasses passes(out, addends.size);
        out.open("for (int pass = 0; pass < 2; ++pass)");
        forEach([&](const NeighbourCode& neighbour) {
            const Visit visit = addends.visit(neighbour);
            out.open("if (pass == 0)");
            passes.first(visit);
            out.otherwise();
            passes.second(visit.term);
            out.close();
        });
        out.line("if (pass == 1) break;");
        passes.between();
        out.close();
        return passes.result();
    };
    return {forEach, sum};
}

std::unique_ptr<Target> makeTarget(Dialect dialect) {
    if (dialect == Dialect::Cpp) return std::make_unique<CppTarget>();
    return std::make_unique<OpenClTarget>();
}

}  // namespace warren
