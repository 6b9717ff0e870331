#include "runs/picture_request.h"

#include <fmt/format.h>

#include <algorithm>

#include "files/flag_text.h"
#include "picture/scene.h"
#include "run/network_layout.h"

namespace warren {
namespace {

void addColouring(FrameOptions& colouring, const std::string& flag, const Model& model) {
    if (flag == "rule") {
        for (const AgentType& agent : model.agents)
            if (!agent.rules.empty()) colouring.colouredBy[agent.name] = firedRule;
        if (!colouring.showsRules()) throw InputError("--colour-by rule needs a model with rules");
        return;
    }
    const auto [type, name] = cut(flag, '=', "--colour-by TYPE=FIELD, TYPE=rule, or rule");
    const AgentType& agent = model.agents[typeNamed(model, type)];
    std::vector<std::string> choices = colouringFields(agent);
    const std::size_t fields = choices.size();
    if (!agent.rules.empty()) choices.emplace_back("rule");
    if (choices.empty()) throw InputError(agent.name + " has no field and no rule to be coloured by");
    const std::size_t chosen = requireName("field", name, choices);
    colouring.colouredBy[agent.name] = chosen < fields ? choices[chosen] : firedRule;
}

}  // namespace

PictureStyle styleOf(const PictureRequest& request) {
    const std::string size = lowerCase(request.size);
    const auto [width, height] = cut(size, 'x', "--size WIDTHxHEIGHT");

    return {{smallNumber(width, "a picture's width", longestSide, 1),
             smallNumber(height, "a picture's height", longestSide, 1)},
            request.legend,
            request.scaleBar,
            static_cast<Background>(
                requireName("background", request.background, {backgroundNames.begin(), backgroundNames.end()})),
            request.crop};
}

FrameOptions colouringOf(const PictureRequest& request, const Model& model) {
    FrameOptions colouring;
    if (!request.layout.empty())
        colouring.forceLayout = requireName("layout", request.layout, {"positions", "force"}) == 1;
    if (colouring.forceLayout == true && !hasLinks(model))
        throw InputError("--layout force is for networks, and this model has no links");
    if (!request.colourByOrder.empty() &&
        !model.agents[colouring.colouredByOrder.emplace(typeNamed(model, request.colourByOrder))].firstRank)
        throw InputError(
            fmt::format("--colour-by-order needs a type with 'evolve rules', which {} has not", request.colourByOrder));
    for (const std::string& flag : request.colourBy) addColouring(colouring, flag, model);
    return colouring;
}

}  // namespace warren
