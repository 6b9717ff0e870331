// Reads the data files that a model names. Their paths lead from the model's folder, and cannot leave it.
#pragma once

#include <filesystem>

#include "language/data_source.h"

namespace warren {

constexpr std::size_t mostDataFileBytes = std::size_t{2} << 30U;

class DataFolder {
public:
    // That of the bundled models.
    DataFolder() = default;
    explicit DataFolder(const std::filesystem::path& modelFile);

    // These throw InputError, with the path and the cause.
    std::string bytesOf(const std::string& path) const;

    // A file that has not changed since it was last read, in the same way, is not read again.
    std::shared_ptr<const Dataset> read(const DataKey& key, const Model& model);

    // It must outlive the source.
    DataSource source() {
        return [this](const DataKey& key, const Model& model) { return read(key, model); };
    }

    // All that have been asked for, also in vain. None of the bundled.
    std::vector<std::filesystem::path> filesAskedFor() const;

    // Whether one of those is no longer as it was when it was last asked for.
    bool hasChanged() const;

private:
    struct Known {
        std::string stamp, reading;  // of the file, and of all in the model that decides how it is read
        std::shared_ptr<const Dataset> data;
    };

    std::filesystem::path locate(const std::string& path) const;
    std::string stampOf(const std::string& path) const;

    std::filesystem::path folder_;
    std::map<DataKey, Known> known_;
};

// One that the user names, wherever it is.
std::shared_ptr<const Dataset> readRasterFile(const std::filesystem::path& path);

}  // namespace warren
