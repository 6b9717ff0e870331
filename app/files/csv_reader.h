// Reads a table of numbers, as programs and spreadsheets save it: with commas, semicolons, tabs, bars or spaces, with
// quotes, and with title, comment and blank rows. A decimal comma is accepted only where it cannot be a thousands
// separator.
#pragma once

#include <filesystem>
#include <memory>

#include "files/csv_layout.h"
#include "files/table_reader.h"

namespace warren {

// A table's file, as UTF-8.
std::string readTable(const std::filesystem::path& path);

class CsvReader : public TableReader {
public:
    // The header is the row that has one of these headings, if any does. Throws InputError if there is no table.
    CsvReader(std::string file, std::string text, std::span<const std::string> keys);

    // A file with no header: a line that counts the rows, and then rows that have exactly these columns.
    static std::unique_ptr<CsvReader> counted(std::string file, std::string text, std::vector<std::string> header);
    static bool isCounted(std::string_view text);

    // Before the first row. From then on a row with no values is a row too, and one with too few cells is refused.
    void readAsMatrix();

    bool next() override;
    double shareRead() const override { return layout_.rows.shareRead(); }
    bool hasHeader() const override { return layout_.headerLine > 0 || promised_; }

    // What next() has just passed over. An empty row has cells with nothing in them, as in `,,` or `""`.
    struct Passed {
        std::size_t emptyRows = 0, blankLines = 0;
    };
    Passed passed() const { return passed_; }

private:
    std::string placeOf(std::size_t column) const override;
    void findDecimalMark();

    std::string text_;
    CsvLayout layout_;
    CsvRow row_;
    std::size_t rows_ = 0;
    Passed passed_;
    bool isMatrix_ = false;
    std::optional<std::size_t> promised_;  // by the count
};

}  // namespace warren
