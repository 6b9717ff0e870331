// Builds checked expressions: the typing rules of operators and built-in functions, and the implicit conversions.
// A mistake is reported once and gives an expression of Unknown type, which every rule then lets pass.
#pragma once

#include <string>
#include <vector>

#include "language/ir/model.h"
#include "language/syntax/syntax.h"

namespace warren {

// Ends the checking. The diagnostics say what has been found until then.
struct TooManyMistakes : std::exception {};

class Typing {
public:
    Typing(const Model& model, Diagnostics& diagnostics) : model_(model), diagnostics_(diagnostics) {}

    Expression fail(Location where, std::string message, std::string hint = "");
    std::string describe(Type type) const;

    // An integer becomes a real, a reference says whether it found anybody, and in one dimension a number is a vector.
    Expression convert(Expression value, Type wanted, std::string_view role);
    static Expression asPosition(Expression value);  // of a cell; anything else stays as it is
    Expression requireNumber(Expression value, std::string_view role);

    Expression unary(const syntax::Name& symbol, Expression operand);
    Expression binary(const syntax::Name& symbol, Expression left, Expression right);
    Expression conditional(Location where, Expression condition, Expression yes, Expression no);
    Expression vector(Location where, std::vector<Expression> components);
    Expression member(Expression owner, const syntax::Name& name);
    // `others` are the model's own functions, to suggest.
    Expression call(const syntax::Name& function, std::vector<Expression> arguments, std::vector<std::string> others);
    Expression wrongCount(const syntax::Name& function, std::size_t wanted, std::size_t given);

    // Random call sites are numbered in the order they are checked.
    std::size_t newSite() { return sites_++; }

    // These are apart, so that making a model's rules evolve leaves its other draws as they were.
    std::size_t newMutationSite() { return mutationSites_++; }

private:
    bool unify(Expression& a, Expression& b);
    Expression arithmetic(Op op, const syntax::Name& symbol, Expression left, Expression right);
    Expression comparison(const syntax::Name& symbol, Expression left, Expression right);
    Expression mismatch(const syntax::Name& symbol, Type left, Type right);
    Expression draw(Distribution distribution, Location where, std::vector<Expression> arguments);
    Expression apply(Op op, const syntax::Name& function, std::vector<Expression> arguments);

    const Model& model_;
    Diagnostics& diagnostics_;
    std::size_t sites_ = 0, mutationSites_ = std::size_t{1} << 23U;
};

}  // namespace warren
