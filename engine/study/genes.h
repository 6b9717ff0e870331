// What a calibration searches over: parameters, and perhaps the number of steps.
#pragma once

#include "study/optimisers.h"
#include "study/protocol.h"

namespace warren {

struct Gene {
    // Within the range, whatever the share. Each whole number has an equal part of the shares from 0 to 1.
    double valueAt(double share) const;

    std::string name;
    std::optional<std::size_t> parameter;  // without one, it is the number of steps
    double low = 0, high = 0;
    bool whole = false;
};

// `name` is a parameter, a table or `steps`, and `range` is LOW:HIGH, or empty for the model's. Throws InputError.
std::vector<Gene> genesOf(const Model& model, const std::string& name, std::string_view range);

// What a user says of the tables that hold a model's if-then rules, a row for each rule.
struct RuleTables {
    std::vector<std::string> tables;
    std::string count;  // the parameter that says how many are used, if any
    std::string tested,
        caused;  // a rule depends on another if its row of one has an entry of the other's row of the other
};

// Throws InputError if they are not tables of genes with as many rows each.
RuleGenes ruleGenesOf(const Model& model, const std::vector<Gene>& genes, const RuleTables& named);

}  // namespace warren
