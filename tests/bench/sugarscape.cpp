// models/sugarscape.warren as one would write it by hand: all choose a cell, and the first to ask for it gets it.
// usage: baseline-sugarscape FORAGERS SIDE STEPS
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "plain.h"

// NOLINTBEGIN(bugprone-*): written as a researcher would, and frozen as a yardstick
int main(int count, char** words) {
    if (count != 4) return 2;
    struct Forager {
        int cell, vision, metabolism, wealth, spot;
    };
    const int side = std::stoi(words[2]);
    std::vector<int> capacity(side * side);
    for (int cell = 0; cell < side * side; ++cell)
        for (const int top : {15, 35}) {
            const auto far = static_cast<int>(std::hypot(cell % side % 50 - top, cell / side % 50 - top) / 5);
            capacity[cell] = std::max(capacity[cell], 4 - far);
        }
    std::vector<int> sugar = capacity;
    std::vector<char> taken(capacity.size());
    std::vector<Forager> foragers;
    while (foragers.size() < std::stoul(words[1]))
        if (const int cell = plain::below(side * side); taken[cell] == 0) {
            taken[cell] = 1;
            foragers.push_back({cell, 1 + plain::below(6), 1 + plain::below(4), 5 + plain::below(21), cell});
        }
    const auto step = [&] {
        for (Forager& f : foragers) {
            const int x = f.cell % side, y = f.cell / side;
            int best = 100 * sugar[f.spot = f.cell], ties = 1;
            for (int far = 1; far <= f.vision; ++far)
                for (const int cell :
                     {y * side + plain::wrapped(x - far, side), y * side + plain::wrapped(x + far, side),
                      plain::wrapped(y - far, side) * side + x, plain::wrapped(y + far, side) * side + x}) {
                    const int worth = 100 * sugar[cell] - far;
                    if (taken[cell] != 0 || worth < best) continue;
                    ties = worth > best ? 1 : ties + 1;
                    best = worth;
                    if (ties == 1 || plain::below(ties) == 0) f.spot = cell;
                }
        }
        for (Forager& f : foragers) {
            if (f.spot == f.cell || taken[f.spot] == 0) {
                taken[f.cell] = 0;
                taken[f.cell = f.spot] = 1;
                f.wealth += sugar[f.cell];
                sugar[f.cell] = 0;
            }
            if ((f.wealth -= f.metabolism) <= 0) taken[f.cell] = 0;
        }
        std::erase_if(foragers, [](const Forager& f) { return f.wealth <= 0; });
        std::ranges::transform(sugar, capacity, sugar.begin(),
                               [](int now, int most) { return std::min(now + 1, most); });
    };
    plain::time(std::stoi(words[3]), step, [&] { return foragers.size(); });
}
// NOLINTEND(bugprone-*)
