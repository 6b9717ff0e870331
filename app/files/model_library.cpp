#include "files/model_library.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/embedded.h"
#include "core/system.h"
#include "core/text.h"
#include "files/encoding.h"
#include "language/front_end.h"

namespace warren {

std::span<const EmbeddedFile> modelFiles();

std::vector<std::string> bundledModels() {
    std::vector<std::string> names;
    for (const EmbeddedFile& file : modelFiles()) names.push_back(std::filesystem::path(file.name).stem());
    std::ranges::sort(names);
    return names;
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

std::shared_ptr<const Model> openModel(const std::string& nameOrPath) {
    const ModelText found = readModel(nameOrPath);
    return checkModel(found.text, found.file);
}

}  // namespace warren
