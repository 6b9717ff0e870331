// The bundled slime as one would write it by hand. usage: baseline-slime CELLS SIDE STEPS
#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "plain.h"

// NOLINTBEGIN(bugprone-*): written as a researcher would, and frozen as a yardstick
int main(int count, char** words) {
    if (count != 4) return 2;
    constexpr float sensorDistance = 7, sensorAngle = 0.5F, turn = 0.5F, spread = 0.4F, decay = 0.1F, saturation = 5;
    struct Cell {
        float x, y, angle;
    };
    const int side = std::stoi(words[2]);
    std::vector<Cell> cells(std::stoul(words[1]));
    for (Cell& c : cells)
        c = {plain::uniform() * side, plain::uniform() * side, plain::uniform() * 2 * std::numbers::pi_v<float>};
    std::vector<float> scent(side * side), next(scent.size());
    const auto at = [&](float x, float y) {
        return plain::wrapped(static_cast<int>(std::floor(y)), side) * side +
               plain::wrapped(static_cast<int>(std::floor(x)), side);
    };
    const auto inside = [&](float place) { return place < 0 ? place + side : place >= side ? place - side : place; };
    const auto step = [&] {
        for (int y = 0; y < side; ++y) {
            const float *above = &scent[plain::wrapped(y - 1, side) * side], *row = &scent[y * side],
                        *below = &scent[plain::wrapped(y + 1, side) * side];
            const auto diffuse = [&](int left, int x, int right) {
                next[y * side + x] = row[x] + spread * ((row[left] + row[right] + above[x] + below[x]) / 4 - row[x]);
            };
            diffuse(side - 1, 0, 1);
            for (int x = 1; x < side - 1; ++x) diffuse(x - 1, x, x + 1);
            diffuse(side - 2, side - 1, 0);
        }
        for (Cell& c : cells) {
            const auto sense = [&](float angle) {
                return scent[at(c.x + sensorDistance * std::cos(angle), c.y + sensorDistance * std::sin(angle))];
            };
            const float left = sense(c.angle + sensorAngle), ahead = sense(c.angle),
                        right = sense(c.angle - sensorAngle);
            if (ahead < std::min(left, right))
                c.angle += plain::uniform() < 0.5F ? turn : -turn;
            else if (ahead < std::max(left, right))
                c.angle += left > right ? turn : -turn;
            c.x = inside(c.x + std::cos(c.angle)), c.y = inside(c.y + std::sin(c.angle));
            next[at(c.x, c.y)] += 1;
        }
        std::ranges::transform(next, scent.begin(), [&](float s) { return std::min(s * (1 - decay), saturation); });
    };
    plain::time(std::stoi(words[3]), step, [&] {
        return std::ranges::count_if(cells, [&](const Cell& c) { return scent[at(c.x, c.y)] > saturation / 2; });
    });
}
// NOLINTEND(bugprone-*)
