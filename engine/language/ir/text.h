// A checked model as text for people to read, with every conversion, hidden see, random site and effect shown.
#pragma once

#include "language/ir/model.h"

namespace warren {

std::string irText(const Model& model);

}  // namespace warren
