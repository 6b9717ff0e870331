// Finds the separator and the header of a table, under whatever title it has.
#pragma once

#include <span>

#include "files/csv_rows.h"

namespace warren {

struct CsvLayout {
    CsvRows rows;                     // at the first row of data
    std::vector<std::string> header;  // empty if the text holds no table
    std::size_t headerLine = 0;       // 0 if there is none, and the columns are named column1, column2 and so on
};

// The header is a row with one of the `keys`, above values. If no row has one, it is found by the shape of the rows.
CsvLayout layoutOf(std::string_view text, std::span<const std::string> keys);

}  // namespace warren
