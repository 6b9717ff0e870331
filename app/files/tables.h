// Writes agents and series. Numbers read back exactly, and in a CSV a value that is missing is an empty cell.
#pragma once

#include <span>
#include <string>

#include "files/agent_columns.h"
#include "files/output_file.h"
#include "files/progress.h"
#include "run/series.h"
#include "run/simulation.h"

namespace warren {

// In the order of the ids, and with a reference to the dead as nobody. The types in `compacted` are numbered from 0 in
// that order, in references too: the id of an agent that was born in a run has 19 digits, which other programs round.
Population agentsToExport(const Snapshot& snapshot, std::size_t type, const std::vector<std::size_t>& compacted);
std::vector<std::size_t> allTypesIf(bool all, const Model& model);

// Without the entries past the length of an array.
std::vector<Heading> headingsInUse(const Snapshot& snapshot, std::size_t type);

// With the columns of agent_columns.h after the id. An enum is written by name, and a reference as an id, or as nothing
// if it is to nobody.
void writeAgents(OutputFile& file, const Snapshot& snapshot, std::size_t type,
                 const std::vector<std::size_t>& compacted = {}, const Progress& progress = unwatched);

// Legacy VTK polygon data: a vertex for each agent, and an array for each field. An enum is written as its number.
void writeVtk(OutputFile& file, const Snapshot& snapshot, std::size_t type,
              const std::vector<std::size_t>& compacted = {}, const Progress& progress = unwatched);

// No text can split the row, or become a formula in a spreadsheet.
std::string textCell(const std::string& text);
std::string headingRow(const std::vector<std::string>& headings);
std::string seriesRow(double first, std::span<const double> values);

void writeSeries(OutputFile& file, const Series& series);
void writeHistogram(OutputFile& file, std::span<const Bin> bins);

}  // namespace warren
