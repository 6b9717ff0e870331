#include "files/model_library.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/embedded.h"
#include "core/system.h"
#include "core/text.h"
#include "files/data_folder.h"
#include "files/encoding.h"
#include "files/rasters/grid_files.h"
#include "language/front_end.h"

namespace warren {

std::span<const EmbeddedFile> modelFiles();

std::vector<std::string> bundledModels() {
    std::vector<std::string> names;
    for (const EmbeddedFile& file : modelFiles()) names.push_back(std::filesystem::path(file.name).stem());
    std::ranges::sort(names);
    return names;
}

std::vector<ModelCategory> modelCategories() {
    std::vector<ModelCategory> categories = {
        {"Ecology",
         {"foxes-rabbits", "foxes-rabbits-evolving", "foxes-rabbits-continuous", "wolf-sheep", "lotka-volterra",
          "ants"}},
        {"Society", {"schelling", "sugarscape", "wealth", "opinions", "culture", "civil-violence", "dilemma"}},
        {"Maps and networks", {"evacuation", "watershed", "network-epidemic"}},
        {"Flocks and swarms",
         {"boids", "boids-3d", "vicsek", "slime", "particle-life", "builders", "pulse-flock", "tile-flock"}},
        {"Cells and patterns", {"life", "fire", "ising", "gray-scott", "eden"}},
        {"Biochemistry", {"coagulation", "mapk-sigmoid", "mapk-oscillating"}},
    };
    std::vector<std::string> others = bundledModels();
    for (const ModelCategory& category : categories)
        for (const std::string& name : category.models) std::erase(others, name);
    categories.push_back({"Particles and benchmarks", others});
    return categories;
}

ModelText readModel(const std::string& nameOrPath) {
    if (const auto bundled = findNamed(modelFiles(), nameOrPath + ".warren"))
        return {std::string(modelFiles()[*bundled].text), nameOrPath + ".warren", true};
    std::error_code ignored;
    if (nameOrPath.find_first_of("./") == std::string::npos && !std::filesystem::exists(nameOrPath, ignored))
        throw InputError(fmt::format("'{}' is neither a file nor a bundled model; {}", nameOrPath,
                                     suggestion(nameOrPath, bundledModels())));
    return {asUtf8(readFile(nameOrPath, maxModelBytes)), nameOrPath};
}

std::shared_ptr<const Model> openModel(const ModelText& found, const FirstValues& firstValues) {
    Datasets given;
    for (const auto& [grid, raster] : firstValues) given[{DataKey::Kind::FirstValues, "", grid}] = raster;
    DataFolder folder = found.bundled ? DataFolder() : DataFolder(found.file);
    std::shared_ptr<const Model> model = checkModel(found.text, found.file, heldData(given, folder.source()));
    for (const auto& [grid, raster] : firstValues) gridNamed(*model, grid);
    return model;
}

std::shared_ptr<const Model> openModel(const std::string& nameOrPath, const FirstValues& firstValues) {
    return openModel(readModel(nameOrPath), firstValues);
}

}  // namespace warren
