#include "codegen/target.h"

#include "space/narrow_phase.h"

namespace warren {
namespace {

// The engine hands over a batch. Loops run whole rounds and have no branch, so the compiler vectorises them.
class CppTarget final : public Target {
public:
    std::string_view primitives() const override { return "cpu_primitives.inc"; }
    std::vector<std::string_view> access() const override {
        return {"matrix_view.h",  "inner_rings.inc", "cpu_interface.h",
                "cpu_access.inc", "cpu_vectors.inc", "cpu_lanes.inc"};
    }
    bool hasLanes() const override { return true; }

    Loop loopOver(Writer& out, const SearchCode& search) const override {
        return {[&out, search](const LoopBody& body) { forEachNeighbour(out, search, body); },
                [&out, search](const SumPasses& passes) { sum(out, search, passes); }};
    }

private:
    static void forEachNeighbour(Writer& out, const SearchCode& search, const LoopBody& body) {
        out.line("NearBatch near;");
        out.line("const Batch batch = gatherNear(env, {}, {}, {}, {}, {}, {}, {}, {}, me->row, me->cell, near);",
                 search.type, search.idColumn, search.centre, search.squared, search.self, search.box, search.tile,
                 search.seerIdColumn);
        openRounds(out);
        // A test of k against the count would have the compiler split the loop there, and finish it lane by lane.
        const std::string row = out.bind("int", "(int)((const word*)batch.rows)[k]");
        NeighbourCode neighbour{
            out.bind("int", fmt::format("{0} < 0 ? 0 : {0}", row)), {}, out.bind("bool", row + " >= 0")};
        for (std::size_t axis = 0; axis < search.dimensions; ++axis)
            neighbour.offset.push_back(out.bind("real", fmt::format("batch.offsets[{}][k]", axis)));
        body(neighbour);
        out.close();
    }

    static void sum(Writer& out, const SearchCode& search, const SumPasses& passes) {
        Code kept;
        forEachNeighbour(out, search, [&](const NeighbourCode& neighbour) {
            const Code terms = passes.terms(neighbour);
            for (const std::string& term : terms) {
                kept.push_back(fmt::format("batch.terms[{}][k]", kept.size()));
                out.line("{} = {};", kept.back(), term);
            }
            passes.first(terms);
        });
        passes.between();
        openRounds(out);
        passes.second(kept);
        out.close();
    }

    static void openRounds(Writer& out) {
        out.line("#pragma GCC ivdep");
        static_assert(neighbourRound == 16, "W_ROUND must follow");
        out.open("for (int k = 0, end = ((int)batch.count + W_ROUND - 1) & -W_ROUND; k < end; ++k)");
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
                [&out, search](const SumPasses& passes) { sum(out, search, passes); }};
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
    static void sum(Writer& out, const SearchCode& search, const SumPasses& passes) {
        Code kept;
        out.line("Walk walk; Batch batch; int held = 0; bool filled = false;");
        out.open("for (int pass = 0; pass < 2; ++pass)");
        out.line("const bool walks = pass == 0 || filled;");
        out.line("if (walks) {}", startWalk(search));
        out.open("do");
        out.open("if (walks)");
        forEachOfBatch(out, search, [&](const NeighbourCode& neighbour) {
            const Code terms = passes.terms(neighbour);
            for (const std::string& term : terms) {
                kept.push_back(fmt::format("batch.values[{}][k]", kept.size()));
                out.line("{} = {};", kept.back(), term);
            }
            out.line("if (pass == 0) {{");
            passes.first(terms);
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
    }
};

}  // namespace

Loop walkingTwice(Writer& out, const std::function<void(const LoopBody&)>& forEach) {
    const auto sum = [&out, forEach](const SumPasses& passes) {
        out.open("for (int pass = 0; pass < 2; ++pass)");
        forEach([&](const NeighbourCode& neighbour) {
            const Code terms = passes.terms(neighbour);
            out.open("if (pass == 0)");
            passes.first(terms);
            out.otherwise();
            passes.second(terms);
            out.close();
        });
        out.line("if (pass == 1) break;");
        passes.between();
        out.close();
    };
    return {forEach, sum};
}

std::unique_ptr<Target> makeTarget(Dialect dialect) {
    if (dialect == Dialect::Cpp) return std::make_unique<CppTarget>();
    return std::make_unique<OpenClTarget>();
}

}  // namespace warren
