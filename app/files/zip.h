// ZIP archives, through QuaZip.
#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "files/output_file.h"
#include "files/progress.h"

namespace warren {

class ZipWriter {
public:
    // The bytes stay the caller's until write().
    void add(std::string name, std::vector<std::string_view> parts);
    void addCopy(std::string name, std::string bytes);

    void write(OutputFile& file, const Progress& progress) const;

private:
    struct Entry {
        std::string name;
        std::vector<std::string_view> parts;
        std::unique_ptr<std::string> owned{};
    };
    std::vector<Entry> entries_;
};

// Every failure is an InputError whose message says what is wrong, to follow the file's name.
class ZipReader {
public:
    ZipReader(const std::filesystem::path& path, Progress progress);
    ZipReader(const ZipReader&) = delete;
    ZipReader& operator=(const ZipReader&) = delete;
    ~ZipReader();

    bool has(const std::string& name);

    // Refuses an entry of more than `limit` bytes without unpacking it. Returns its size.
    std::size_t open(const std::string& name, std::size_t limit);

    // The next bytes of the open entry, which must be read to its end before it is closed.
    void read(void* bytes, std::size_t size);
    std::size_t left() const { return left_; }
    void close();

    std::string text(const std::string& name, std::size_t limit);

private:
    struct Archive;

    [[noreturn]] void refuse(const std::string& problem) const;

    std::unique_ptr<Archive> archive_;
    Progress progress_;
    std::string name_;
    std::size_t size_ = 0, left_ = 0;
};

}  // namespace warren
