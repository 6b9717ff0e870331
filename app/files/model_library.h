// Finds a model by the name of a bundled one, or by its path.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "language/ir/model.h"

namespace warren {

constexpr const char* defaultModel = "foxes-rabbits";

std::vector<std::string> bundledModels();

// The bundled models by subject, each in one.
struct ModelCategory {
    std::string name;
    std::vector<std::string> models;
};
std::vector<ModelCategory> modelCategories();

struct ModelText {
    std::string text, file;
    bool bundled = false;
};

// Throws InputError if there is no such model.
ModelText readModel(const std::string& nameOrPath);

// Also throws ModelError if it has mistakes, or its data have. `firstValues` are rasters, by the names of the grids
// whose own they replace.
using FirstValues = std::map<std::string, std::shared_ptr<const Dataset>>;
std::shared_ptr<const Model> openModel(const ModelText& found, const FirstValues& firstValues = {});
std::shared_ptr<const Model> openModel(const std::string& nameOrPath, const FirstValues& firstValues = {});

}  // namespace warren
