// Reads a table of numbers, as programs and spreadsheets save it: with commas, semicolons or tabs, with quotes, and
// with title, blank and empty rows. A decimal comma is accepted only where it cannot be a thousands separator.
#pragma once

#include <filesystem>

#include "files/table_reader.h"

namespace warren {

// A table's file, as UTF-8.
std::string readTable(const std::filesystem::path& path);

class CsvReader : public TableReader {
public:
    // The header is the first row that has the heading `key`.
    CsvReader(std::string file, std::string text, const std::string& key);

    // A file with no header: a line that counts the rows, and then rows that have exactly these columns. Spaces can
    // separate them too.
    CsvReader(std::string file, std::string text, std::vector<std::string> header);
    static bool isCounted(std::string_view text);

    bool next() override;
    double shareRead() const override { return static_cast<double>(place_) / static_cast<double>(text_.size()); }

private:
    std::string placeOf(std::size_t column) const override;
    bool findHeader(const std::string& key);
    bool readRow();
    std::string readCell();
    void findDecimalMark();

    std::string text_;
    char separator_ = ',';
    bool unclosed_ = false;  // the last cell read ran to the end of the file inside quotes
    std::size_t place_ = 0, line_ = 0, nextLine_ = 1, rows_ = 0;
    std::optional<std::size_t> promised_;  // by the count
};

}  // namespace warren
