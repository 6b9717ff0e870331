// The bundled civil-violence as one would write it by hand, with a matrix of who is at large on each cell.
// usage: baseline-civil-violence SIDE STEPS
#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "plain.h"

// NOLINTBEGIN(bugprone-*): written as a researcher would, and frozen as a yardstick
int main(int count, char** words) {
    if (count != 3) return 2;
    constexpr int vision = 7;
    enum Kind : char { Quiet, Active, Jailed, Cop };
    struct Agent {
        int cell, term;
        float hardship, caution;
        Kind kind;
    };
    const int side = std::stoi(words[1]), cells = side * side;
    std::mt19937 random(1);
    std::vector<int> order(cells), holder(cells, -1), empty, suspects;
    std::iota(order.begin(), order.end(), 0);
    std::ranges::shuffle(order, random);
    std::vector<Agent> agents;
    for (int i = 0; i < 0.74 * cells; ++i) {
        agents.push_back({order[i], 0, plain::uniform(), plain::uniform(), i < 0.7 * cells ? Quiet : Cop});
        holder[order[i]] = i;
    }
    order.resize(agents.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<std::pair<int, int>> offsets;
    for (int y = -vision; y <= vision; ++y)
        for (int x = -vision; x <= vision; ++x)
            if (x * x + y * y <= vision * vision) offsets.emplace_back(x, y);

    const auto turn = [&](int number) {
        Agent& me = agents[number];
        if (me.term > 0) return static_cast<void>(--me.term);
        empty.clear(), suspects.clear();
        int cops = 0;
        const int x = me.cell % side, y = me.cell / side;
        for (const auto& [dx, dy] : offsets) {
            const int cell = plain::wrapped(y + dy, side) * side + plain::wrapped(x + dx, side), other = holder[cell];
            if (other < 0)
                empty.push_back(cell);
            else if (agents[other].kind == Cop)
                ++cops;
            else if (agents[other].kind == Active && other != number)
                suspects.push_back(other);
        }
        int spot = empty.empty() ? me.cell : empty[plain::below(empty.size())];
        if (me.kind != Cop) {
            const int ratio = cops / (1 + static_cast<int>(suspects.size()));
            me.kind = me.hardship * (1 - 0.82) - me.caution * (1 - std::exp(-2.3 * ratio)) > 0.1 ? Active : Quiet;
        } else if (!suspects.empty()) {
            Agent& suspect = agents[suspects[plain::below(suspects.size())]];
            suspect.kind = Jailed, suspect.term = plain::below(31), spot = suspect.cell;
        }
        if (holder[me.cell] == number) holder[me.cell] = -1;
        holder[me.cell = spot] = number;
    };
    const auto step = [&] {
        std::ranges::shuffle(order, random);
        std::ranges::for_each(order, turn);
    };
    plain::time(std::stoi(words[2]), step, [&] { return std::ranges::count(agents, Jailed, &Agent::kind); });
}
// NOLINTEND(bugprone-*)
