// The bundled wealth model as one would write it by hand. usage: baseline-wealth PEOPLE STEPS
#include <algorithm>
#include <string>
#include <vector>

#include "plain.h"

// NOLINTBEGIN(bugprone-*): written as a researcher would, and frozen as a yardstick
int main(int count, char** words) {
    if (count != 3) return 2;
    constexpr int coins = 5;
    const int people = std::stoi(words[1]);
    std::vector<int> wealth(people, coins), next;
    std::vector<float> x(people, 12);
    const auto step = [&] {
        next = wealth;
        for (int i = 0; i < people; ++i) {
            if (wealth[i] > 0) --next[i], ++next[(i + 1 + plain::below(people - 1)) % people];
            x[i] += 0.2F * ((std::max(wealth[i] - 1, 0) + plain::uniform()) * 12 / coins - x[i]);
        }
        wealth.swap(next);
    };
    plain::time(std::stoi(words[2]), step, [&] { return 1.0 * std::ranges::count(wealth, 0) / people; });
}
// NOLINTEND(bugprone-*)
