// The columns of an agent type in a file: x, y and so on, then the fields. A vector field v is v_x, v_y and so on.
#pragma once

#include <string>
#include <vector>

#include "language/ir/model.h"

namespace warren {

struct Heading {
    std::string name;
    std::size_t column;
    Type type;
    bool required;
    std::string field;
    std::size_t component;
    std::size_t number = 0;  // of the field
};

std::vector<Heading> headingsOf(const AgentType& agent);

}  // namespace warren
