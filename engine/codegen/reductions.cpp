// The part of Printer that reduces what a loop goes through to one value.
#include "codegen/printer.h"

namespace warren {

// Its variables have a block of their own, as reductions can nest.
Code Printer::printReduction(const Reducing& what, const Loop& loop) {
    Code result;
    for (std::size_t i = 0; i < what.type.size; ++i)
        out_.line("{} {};", typeName(what.type), result.emplace_back(out_.freshName()));
    out_.open("");
    using enum Reduction;
    const Code value = match(
        what.reduction, [&](Case<Count>) { return printTally(what, loop); },
        [&](Case<Any>) { return Code{printTally(what, loop)[0] + " != 0"}; },
        [&](Case<Sum>) { return what.type.holdsReals() ? printExactSum(what, loop) : printTally(what, loop); },
        [&](Case<Mean>) {
            Code sums = printExactSum(what, loop);
            for (std::string& sum : sums) sum = fmt::format("found == 0 ? 0 : {} / (real)found", sum);
            return sums;
        },
        [&](Case<Min>) { return printExtreme(what, loop, true); },
        [&](Case<Max>) { return printExtreme(what, loop, false); },
        [&](Case<Best, Random>) { return printBest(what, loop); },
        [](Case<Nearest, Median, Deviation, Gini, Quantile>) -> Code {
            throw std::logic_error("this reduction is worked out by its own function");
        });
    for (std::size_t i = 0; i < result.size(); ++i) out_.line("{} = {};", result[i], value[i]);
    out_.close();
    return result;
}

// The sum of integer terms, or of a 1 for each if there is no term.
Code Printer::printTally(const Reducing& what, const Loop& loop) {
    out_.line("{} total[{}] = {{0}};", what.tally, loop.forTotals ? "Lines::round" : "1");
    (loop.forTotals ? loop.forTotals : loop.forEach)([&](const NeighbourCode& each) {
        const auto [counts, term] = what.visit(each, {});
        // The compiler would turn a choice into a branch, which it can then fail to vectorise.
        out_.line("total[{0}] += -({2})({1}) & ({2}){3};", each.lane, counts, what.tally, term.empty() ? "1" : term[0]);
    });
    return {loop.forTotals ? "sumOfLanes(total)" : "(int)total[0]"};
}

// Reals are compared as ordered words, so that -0 and 0 cannot depend on the order.
Code Printer::printExtreme(const Reducing& what, const Loop& loop, bool least) {
    out_.line("u32 found = 0;");
    out_.line("const word nothing = {}(word)(~(u64)0 >> (65 - 8 * sizeof(word))){};", least ? "" : "-",
              least ? "" : " - 1");
    out_.line("word best = nothing;");
    (loop.forTotals ? loop.forTotals : loop.forEach)([&](const NeighbourCode& each) {
        const auto [counts, term] = what.visit(each, what.where);
        out_.line("found += {} ? 1 : 0;", counts);
        const std::string ordered =
            out_.bind("word", what.type.holdsReals() ? fmt::format("orderedOf({})", term[0]) : term[0]);
        const std::string offered = out_.bind("word", selection(counts, ordered, "nothing"));
        out_.line("best = {0} {1} best ? {0} : best;", offered, least ? "<" : ">");
    });
    return {fmt::format("found == 0 ? 0 : {}(best)", what.type.holdsReals() ? "fromOrdered" : "(int)")};
}

// A sum shows a term that is not finite itself.
Code Printer::printExactSum(const Reducing& what, const Loop& loop) {
    const auto visit = [&](const NeighbourCode& each) {
        Visit seen = what.visit(each, {});
        for (std::string& term : seen.term) term = out_.bind("real", selection(seen.counts, term, "0"));
        return seen;
    };
    return loop.sum({what.type.size, visit});
}

Code Printer::printBest(const Reducing& what, const Loop& loop) {
    Code chosen;
    for (std::size_t i = 0; i < what.type.size; ++i)
        out_.line("{} {} = {};", typeName(what.type), chosen.emplace_back(out_.freshName()),
                  what.type.is(Type::Kind::Cell) ? literal(noCell, realType) : "-1");
    const auto chooseIf = [&](const std::string& condition, const NeighbourCode& each) {
        out_.open("if ({})", condition);
        for (std::size_t i = 0; i < chosen.size(); ++i) out_.line("{} = {};", chosen[i], each.value[i]);
        out_.close();
    };
    const bool isRandom = what.reduction == Reduction::Random;
    out_.line("bool drawn = false;");
    if (isRandom && !what.term && loop.at) {
        const std::string key = out_.bind("u64", draw(what.site, 1));
        out_.open("for (int attempt = 0; attempt < {} && attempt < {} && !drawn; ++attempt)", loop.size, mostTries);
        const NeighbourCode each = what.identify(
            loop.at(out_.bind("int", fmt::format("drawBelow(combine({}, (u64)attempt), {})", key, loop.size))));
        out_.line("drawn = {};", what.visit(each, {}).counts);
        chooseIf("drawn", each);
        out_.close();
    }
    out_.open("if (!drawn)");
    out_.line("Best best = noBest();");
    const std::string key = out_.bind("u64", draw(what.site));
    loop.forEach([&](const NeighbourCode& found) {
        const NeighbourCode each = what.identify(found);
        const auto scoreOf = [&](const std::string& term) {
            return what.term->type.holdsReals() ? fmt::format("orderedOf({})", term) : term;
        };
        if (what.preview) {
            const std::string term = what.preview(each);
            out_.line("if (best.found && {} < best.score && isFinite((real){})) continue;", scoreOf(term), term);
        }
        auto [counts, term] = what.visit(each, what.where);
        std::string score = what.term ? scoreOf(term[0]) : "0";
        if (isRandom && what.term) {
            faultIf(fmt::format("{} & ({} < 0)", counts, term[0]), what.where, negativeWeight, nullptr);
            counts += fmt::format(" && {} > 0", term[0]);
            score = fmt::format("orderedOf(weightedScore(tieRank({}, {}), {}))", key, each.id, term[0]);
        }
        chooseIf(fmt::format("{} && considerBest(&best, {}, {}, {})", counts, score, key, each.id), each);
    });
    out_.close();
    return chosen;
}

}  // namespace warren
