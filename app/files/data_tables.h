// Reads tables as the data of a model. Each throws InputError.
#pragma once

#include <unordered_map>

#include "files/agent_sheet.h"

namespace warren {

// For `data`. A column that has a word in it is kept as words, and is a mistake only if the model reads it as numbers.
Dataset readDataTable(const std::string& file, std::string text);

// For `create ... from file`, with the columns that --load would take.
Dataset readAgentData(const std::string& file, std::string text, const Model& model, std::size_t type);

// Builds a column of words. An empty one is missing.
class WordColumn {
public:
    explicit WordColumn(std::string name) : column{std::move(name)} {}

    void add(const std::string& word);

    DataColumn column;

private:
    std::unordered_map<std::string, std::size_t> places_;
};

}  // namespace warren
