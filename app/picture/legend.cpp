#include "picture/legend.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "language/checker/look.h"
#include "run/rule_orders.h"

namespace warren {
namespace {

constexpr std::size_t mostChoices = 12;

// A ramp, or a swatch for each choice.
void addRows(std::vector<LegendRow>& rows, const std::string& title, const std::vector<std::string>& choices,
             const TintScale& scale, const Frame::Tints& tints) {
    rows.push_back({shortened(title)});
    if (choices.empty())
        rows.back().ramp = {scale, fmt::format("{:.3g}", tints.least), fmt::format("{:.3g}", tints.greatest)};
    for (std::size_t choice = 0; choice < std::min(choices.size(), mostChoices); ++choice)
        rows.push_back({shortened(choices[choice]), scale[choice]});
    if (choices.size() > mostChoices) rows.push_back({fmt::format("and {} more", choices.size() - mostChoices)});
}

}  // namespace

std::string shortened(const std::string& name, std::size_t letters) {
    if (name.size() <= letters) return name;
    const std::size_t end = (letters - 2) / 2;
    return fmt::format("{}...{}", name.substr(0, end), name.substr(name.size() - end));
}

float heightOf(const std::vector<LegendRow>& rows) {
    float height = 0;
    for (const LegendRow& row : rows) height += row.height();
    return height;
}

std::vector<LegendRow> cutTo(std::vector<LegendRow> rows, float height) {
    float taken = heightOf(rows);
    if (taken <= height) return rows;
    const std::size_t all = rows.size();
    for (; !rows.empty() && taken + 1 > height; rows.pop_back()) taken -= rows.back().height();
    rows.push_back({fmt::format("and {} more", all - rows.size())});
    return rows;
}

bool isPlain(const Frame& frame, std::size_t type) {
    const Look& look = frame.model->agents[type].look;
    return !frame.layers[type].key && look.shape != Shape::None && !frame.layers[type].byCluster &&
           !frame.layers[type].colouredOrders;
}

std::vector<LegendRow> legendOf(const Frame& frame, bool withPlainTypes) {
    const Model& model = *frame.model;
    std::vector<LegendRow> rows;
    bool clustered = false;
    for (std::size_t type = 0; type < frame.layers.size(); ++type) {
        const AgentType& agent = model.agents[type];
        const TintScale scale = ownScale(frame, type);
        if (withPlainTypes && isPlain(frame, type)) rows.push_back({shortened(agent.name), agent.look.colour});
        if (frame.layers[type].byCluster && !std::exchange(clustered, true))
            rows.insert(rows.end(), {{"A hue for each cluster"}, {"alone", scale[0]}});
        if (const auto& orders = frame.layers[type].colouredOrders) {
            rows.push_back({shortened(agent.name) + ", by order"});
            for (const std::string& order : *orders)
                rows.push_back({shortened(order, 40), scale[tintOfOrder(agent, order)]});
            rows.push_back({"rarer orders", scale[0]});
        } else if (const auto& key = frame.layers[type].key; key && !frame.layers[type].byCluster) {
            addRows(rows, agent.name + (key->name == firedRule ? ": " : ".") + key->name, key->choices, scale,
                    frame.layers[type].tints);
        }
    }
    for (std::size_t number = 0; number < frame.heatMaps.size(); ++number) {
        const Grid& grid = model.grids[number];
        const std::vector<std::uint32_t>& colours = grid.look.colours;
        const bool isBlank = !colours.empty() && std::ranges::count(colours, blackColour) == std::ssize(colours);
        if (!isBlank)
            addRows(rows, grid.name, model.choicesOf(grid.type), tintScale(grid), frame.heatMaps[number].tints);
    }
    if (frame.marksDifferences && !frame.layers.empty()) rows.push_back({"alike in both", alikeColour});
    if (frame.marksDifferences && !frame.heatMaps.empty()) rows.push_back({"cells that differ", differingColour});
    if (std::ranges::count(frame.layers, Frame::Mark::Subsumed, &Frame::Layer::marked) > 0)
        rows.insert(rows.end(), {{"Abstraction"}, {"subsumed", subsumedColour}});
    return rows;
}

}  // namespace warren
