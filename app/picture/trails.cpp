#include "picture/trails.h"

#include <unordered_map>
#include <utility>

namespace warren {
namespace {

constexpr std::size_t mostFollowed = 5000;  // more trails than this would only be a blur

std::vector<Trails::Segment> movesBetween(const Frame::Layer& before, const Frame::Layer& after) {
    const std::size_t oneIn = after.count / mostFollowed + 1;
    std::unordered_map<std::uint64_t, std::size_t> rows;
    for (std::size_t row = 0; row < before.count; ++row)
        if (before.ids[row] % oneIn == 0) rows.emplace(before.ids[row], row);
    std::vector<Trails::Segment> segments;
    for (std::size_t row = 0; row < after.count; ++row)
        if (const auto found = rows.find(after.ids[row]); found != rows.end())
            segments.push_back({vectorAt(before.axes, found->second), vectorAt(after.axes, row), after.tints.at(row)});
    return segments;
}

}  // namespace

glm::dvec3 vectorAt(const Frame::Vectors& columns, std::size_t row) {
    glm::dvec3 vector(0);
    for (std::size_t axis = 0; axis < columns.size(); ++axis)
        vector[static_cast<int>(axis)] = columns[axis].data<float>()[row];
    return vector;
}

void Trails::follow(const std::shared_ptr<const Frame>& frame) {
    const std::shared_ptr<const Frame> before = std::exchange(last_, frame);
    if (before && (before->model != frame->model || before->step > frame->step)) legs_.clear();
    if (!before || before->model != frame->model || before->step >= frame->step) return;
    const std::vector<AgentType>& agents = frame->model->agents;
    for (std::size_t type = 0; type < agents.size(); ++type)
        if (frame->step - before->step <= agents[type].look.trail)
            legs_.push_back({type, frame->step,
                             std::make_shared<const std::vector<Segment>>(
                                 movesBetween(before->layers[type], frame->layers[type]))});
    std::erase_if(legs_, [&](const Leg& leg) { return frame->step - leg.step >= agents[leg.type].look.trail; });
}

}  // namespace warren
