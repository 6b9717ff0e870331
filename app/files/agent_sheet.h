// One file of agents: CSV, a count followed by rows of positions, or FLAME GPU's states XML. The content says which it
// is, not the name. This finds the column of each field, and reads the cells.
#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include "files/agent_columns.h"
#include "files/table_reader.h"
#include "run/simulation.h"

namespace warren {

struct AgentFile {
    std::size_t type = 0;
    std::filesystem::path path;

    // By one of headingsOf, by a vector's name, or by "id": the file's column, as a heading or a number from 1, or
    // empty to take none. Whatever is not here is found by its name.
    std::map<std::string, std::string> columns{};

    std::optional<std::string> text{};  // if it has been read already
};

class AgentSheet {
public:
    // It is then at the first row, if there is one. Throws InputError, here and below.
    AgentSheet(const AgentFile& file, const Model& model);

    // The columns of the position must be there.
    void requirePositions() const;

    // Each field that has no column, with an unused one that is nearly its name.
    std::vector<std::pair<std::string, std::string>> nearMisses() const;

    bool hasRow() const { return hasRow_; }
    void next() { hasRow_ = table_->next(); }

    // Of the row. An id is the same text however its number was written, and is empty for nobody.
    double value(std::size_t heading, Precision precision) const;
    std::string idIn(std::size_t column) const;

    const TableReader& table() const { return *table_; }

    const std::vector<Heading> headings;
    std::vector<std::optional<std::size_t>> sources;  // by heading
    std::optional<std::size_t> ids;

private:
    std::optional<std::size_t> chosenColumn(const std::string& choice) const;
    void findSources(const AgentFile& file);
    double numberIn(std::size_t heading) const;

    const Model& model_;
    std::string typeName_;
    std::unique_ptr<TableReader> table_;
    bool hasRow_ = false;
};

}  // namespace warren
