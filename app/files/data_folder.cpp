#include "files/data_folder.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/embedded.h"
#include "core/system.h"
#include "core/text.h"
#include "files/data_tables.h"
#include "files/edge_list.h"
#include "files/encoding.h"
#include "files/rasters/raster_reader.h"
#include "language/ir/model.h"

namespace warren {

std::span<const EmbeddedFile> modelDataFiles();

namespace {

std::string readingOf(const DataKey& key, const Model& model) {
    std::string reading;
    const auto type = findNamed(model.agents, key.subject);
    if (!type) return reading;
    for (const Field& field : model.agents[*type].fields)
        reading += fmt::format("{} {} {} {};", field.name, static_cast<int>(field.type.kind), field.type.size,
                               join(model.choicesOf(field.type), ","));
    if (const auto& ends = model.agents[*type].ends) reading += fmt::format("{} {}", (*ends)[0], (*ends)[1]);
    return reading;
}

}  // namespace

DataFolder::DataFolder(const std::filesystem::path& modelFile)
    : folder_(std::filesystem::absolute(modelFile).parent_path()) {}

std::filesystem::path DataFolder::locate(const std::string& path) const {
    const auto refuse = [&](std::string_view cause) {
        return InputError(fmt::format("cannot read {}: {}", path, cause));
    };
    constexpr std::string_view rule =
        "the model's folder, and a model reads only what lies in that. Copy the file there";
    const std::filesystem::path plain = std::filesystem::path(path).lexically_normal();
    if (path.find('\0') != std::string::npos) throw refuse("that is no file's name");
    if (plain.is_absolute() || *plain.begin() == "..") throw refuse(fmt::format("the path leaves {}", rule));
    std::error_code error;
    const std::filesystem::path root = std::filesystem::canonical(folder_, error);
    const std::filesystem::path found = std::filesystem::canonical(folder_ / plain, error);
    if (error) {
        std::vector<std::string> beside;
        std::error_code ignored;
        for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored))
            if (beside.size() < 1000) beside.push_back(entry.path().filename());
        const std::optional<std::string> near = closestName(path, beside);
        throw refuse(error != std::errc::no_such_file_or_directory
                         ? error.message()
                         : fmt::format("there is no such file in the model's folder, {}{}",
                                       folder_.lexically_normal().string(),
                                       near && near != path ? fmt::format("; did you mean '{}'?", *near) : ""));
    }
    if (std::ranges::mismatch(root, found).in1 != root.end())
        throw refuse(fmt::format("it is a link that leaves {}", rule));
    if (!std::filesystem::is_regular_file(found, error)) throw refuse("it is a folder or a device, and not a file");
    if (std::filesystem::file_size(found, error) > mostDataFileBytes)
        throw refuse(fmt::format("it is larger than the limit of {} GB", mostDataFileBytes >> 30U));
    return found;
}

std::string DataFolder::bytesOf(const std::string& path) const {
    if (!folder_.empty()) return readFile(locate(path), mostDataFileBytes);
    for (const EmbeddedFile& file : modelDataFiles())
        if (path == fmt::format("data/{}", file.name)) return std::string(file.text);
    throw InputError(
        fmt::format("cannot read {}: data are looked for beside the model's file, so save the model first", path));
}

std::string DataFolder::stampOf(const std::string& path) const {
    std::error_code ignored;
    if (folder_.empty()) return "";
    return fmt::format("{} {}", std::filesystem::file_size(folder_ / path, ignored),
                       std::filesystem::last_write_time(folder_ / path, ignored).time_since_epoch().count());
}

std::shared_ptr<const Dataset> DataFolder::read(const DataKey& key, const Model& model) {
    using Kind = DataKey::Kind;
    if (key.kind == Kind::FirstValues) return nullptr;
    Known& known = known_[key];
    const std::string stamp = stampOf(key.path), reading = readingOf(key, model);
    if (known.data && known.stamp == stamp && known.reading == reading) return known.data;
    known = {stamp, reading, nullptr};
    std::string bytes = bytesOf(key.path);
    if (key.kind == Kind::Raster)
        return known.data = std::make_shared<const Dataset>(readRaster(key.path, std::move(bytes)));
    std::string text = asTableText(std::move(bytes), key.path);
    const std::size_t type = findNamed(model.agents, key.subject).value_or(0);
    return known.data = std::make_shared<const Dataset>(
               key.kind == Kind::Table    ? readDataTable(key.path, std::move(text))
               : key.kind == Kind::Agents ? readAgentData(key.path, std::move(text), model, type)
                                          : readEdgeList(key.path, text, model, type));
}

std::vector<std::filesystem::path> DataFolder::filesAskedFor() const {
    std::vector<std::filesystem::path> files;
    for (const auto& [key, known] : known_)
        if (!folder_.empty()) files.push_back(folder_ / key.path);
    return files;
}

bool DataFolder::hasChanged() const {
    return std::ranges::any_of(known_,
                               [this](const auto& entry) { return entry.second.stamp != stampOf(entry.first.path); });
}

std::shared_ptr<const Dataset> readRasterFile(const std::filesystem::path& path) {
    return std::make_shared<const Dataset>(readRaster(path, readFile(path, mostDataFileBytes)));
}

}  // namespace warren
