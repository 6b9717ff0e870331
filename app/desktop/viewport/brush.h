// Turns strokes of the pointer into edits that add or remove agents, or set cells. A stroke is undone as one.
#pragma once

#include <random>
#include <set>

#include "desktop/session.h"
#include "picture/camera.h"

namespace warren {

enum class Tool : std::uint8_t { Inspect, Paint, Erase };

class Brush {
public:
    explicit Brush(Session& session) : session_(session) {}

    // The pixels are logical ones.
    void press(glm::dvec2 pixel, const Projection& projection);
    void move(glm::dvec2 pixel, const Projection& projection);

    Tool tool = Tool::Inspect;
    std::optional<std::size_t> type = 0;  // only erasing can do without one
    std::optional<std::size_t> grid;      // if set, it is painted in place of agents
    double value = 1;                     // that painting gives its cells; erasing gives 0
    double radius = 20;
    int flow = 20;  // agents in one dab; a single one lands exactly under the pointer

private:
    void dab(const std::vector<glm::dvec2>& pixels, const Projection& projection);
    void paint(const std::vector<glm::dvec2>& pixels, const Projection& projection);
    void erase(const std::vector<glm::dvec2>& pixels, const Projection& projection);

    void setCells(const std::vector<glm::dvec2>& pixels, const Projection& projection);

    Session& session_;
    glm::dvec2 last_{0};
    int gesture_ = 0;
    std::set<std::pair<std::size_t, std::uint64_t>> erased_;  // in this stroke: the frame may still show them
    std::set<std::uint32_t> painted_;                         // the cells of this stroke
    std::mt19937_64 scatter_{std::random_device()()};         // the places are logged, so this need not repeat
};

}  // namespace warren
