// Genetic programming after Koza: trees, tournaments, and the crossing and mutation of subtrees. As in Keijzer's linear
// scaling, only the shape of a formula evolves, and least squares gives its size.
#include <algorithm>
#include <array>
#include <span>

#include "study/abstraction/predictor.h"

namespace warren {
namespace {

constexpr std::size_t programCount = 24, generationCount = 8, tournamentSize = 3, mostSymbols = 15;
constexpr double mutationRate = 0.3, costOfSymbol = 0.02;

// Damp is a / sqrt(1 + b^2): a division that cannot fail.
struct Symbol {
    enum class Kind : std::uint8_t { Input, Number, Add, Subtract, Multiply, Damp } kind;
    double number = 0;
};

// In prefix order.
using Formula = std::vector<Symbol>;

void grow(Formula& formula, int depth, Rng& rng) {
    if (depth == 0 || rng.uniform() < 0.25) {
        formula.push_back({rng.uniform() < 0.7 ? Symbol::Kind::Input : Symbol::Kind::Number, rng.normal()});
        return;
    }
    formula.push_back({static_cast<Symbol::Kind>(2 + rng.below(4))});
    for (int side = 0; side < 2; ++side) grow(formula, depth - 1, rng);
}

std::span<const Symbol> anySubtree(const Formula& formula, Rng& rng) {
    const std::size_t first = rng.below(formula.size());
    std::size_t end = first;
    for (int open = 1; open > 0; ++end) open += formula[end].kind >= Symbol::Kind::Add ? 1 : -1;
    return std::span(formula).subspan(first, end - first);
}

Formula grafted(const Formula& stock, std::span<const Symbol> scion, Rng& rng) {
    const std::span<const Symbol> cut = anySubtree(stock, rng);
    Formula child(stock.data(), cut.data());
    child.insert(child.end(), scion.begin(), scion.end());
    child.insert(child.end(), cut.data() + cut.size(), stock.data() + stock.size());
    return child.size() <= mostSymbols ? child : stock;
}

double valueOf(const Symbol*& next, double input) {
    const Symbol symbol = *next++;
    if (symbol.kind == Symbol::Kind::Input) return input;
    if (symbol.kind == Symbol::Kind::Number) return symbol.number;
    const double a = valueOf(next, input), b = valueOf(next, input);
    if (symbol.kind == Symbol::Kind::Add) return a + b;
    if (symbol.kind == Symbol::Kind::Subtract) return a - b;
    return symbol.kind == Symbol::Kind::Multiply ? a * b : a / std::sqrt(1 + b * b);
}

struct Program {
    Eigen::MatrixXd operator()(const Eigen::VectorXd& inputs) const {
        Eigen::MatrixXd features = Eigen::MatrixXd::Ones(inputs.size(), std::ssize(formulas) + 1);
        for (Eigen::Index column = 0; const Formula& formula : formulas)
            features.col(column++) = inputs.unaryExpr([&](double input) {
                const Symbol* next = formula.data();
                return valueOf(next, input);
            });
        return features;
    }

    void judge(const Examples& examples) {
        const auto symbols = static_cast<double>(formulas[0].size() + formulas[1].size());
        cost = examples.misfitOf((*this)(examples.inputs)) * (1 + costOfSymbol * symbols);
    }

    std::array<Formula, 2> formulas;
    double cost = HUGE_VAL;
};

const Program& winnerAmong(const std::vector<Program>& programs, Rng& rng) {
    const Program* best = &programs[rng.below(programs.size())];
    for (std::size_t round = 1; round < tournamentSize; ++round)
        if (const Program& rival = programs[rng.below(programs.size())]; rival.cost < best->cost) best = &rival;
    return *best;
}

}  // namespace

Features evolveFormulas(const Examples& examples, Rng& rng) {
    std::vector<Program> programs(programCount);
    for (Program& program : programs) {
        for (Formula& formula : program.formulas) grow(formula, 2, rng);
        program.judge(examples);
    }
    const auto best = [&] { return *std::ranges::min_element(programs, {}, &Program::cost); };
    for (std::size_t generation = 0; generation < generationCount; ++generation) {
        std::vector<Program> children{best()};
        while (children.size() < programCount) {
            Program& child = children.emplace_back(winnerAmong(programs, rng));
            Formula donor;
            if (rng.uniform() < mutationRate)
                grow(donor, 2, rng);
            else
                donor = winnerAmong(programs, rng).formulas[0];
            std::swap(child.formulas[0], child.formulas[rng.below(2)]);
            child.formulas[0] = grafted(child.formulas[0], anySubtree(donor, rng), rng);
            child.judge(examples);
        }
        programs = std::move(children);
    }
    return best();
}

}  // namespace warren
