// Text in, checked model out: by way of syntax/, checker/ and passes/, into the form that ir/ defines.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "language/data_source.h"
#include "language/ir/model.h"

namespace warren {

constexpr std::size_t maxModelBytes = 1 << 20;

// `file` names the text in messages. Throws ModelError with everything that is wrong, in the order of the text.
std::shared_ptr<const Model> checkModel(std::string text, std::string file, const DataSource& data = heldData({}));

// A plot's name, or an expression such as a plot has. In it, the names of plots hide those of parameters.
struct Question {
    std::string source;  // names it in messages
    std::string text;
    bool isCondition = false;  // if so, its plot is 1 or 0
};

// The model with these for its plots. It runs as the model does. Throws ModelError, which quotes the question.
std::shared_ptr<const Model> withPlots(const Model& model, std::span<const Question> questions);

}  // namespace warren
