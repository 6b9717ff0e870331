// Reads the agents of one type from FLAME GPU's states XML: an <xagent> for each, with its <name> and an element for
// each variable. An array such as <v>1,2</v> gives the columns v_x and v_y; one named pos or position gives x and y.
#pragma once

#include <memory>

#include "files/table_reader.h"

namespace warren {

bool isXml(std::string_view text);

// If the file has agents of only one name, they are read whatever it is.
std::unique_ptr<TableReader> readStatesXml(const std::string& file, const std::string& text, const std::string& type);

}  // namespace warren
