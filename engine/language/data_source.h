// Where the checker gets the data that a model names. The engine reads no file itself.
#pragma once

#include <functional>

#include "core/dataset.h"

namespace warren {

struct Model;

// The model is checked as far as its types. Throws InputError, which names the file and the cause. Only for first
// values can it give null, which means that the grid keeps its own.
using DataSource = std::function<std::shared_ptr<const Dataset>(const DataKey& key, const Model& model)>;

// These data, and for any others the source `otherwise`, if there is one.
DataSource heldData(Datasets held, DataSource otherwise = {});

}  // namespace warren
