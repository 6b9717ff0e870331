// The bundled network-epidemic as one would write it by hand, with a list of contacts for each person.
// usage: baseline-network-epidemic PEOPLE STEPS
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "plain.h"

// NOLINTBEGIN(bugprone-*): written as a researcher would, and frozen as a yardstick
int main(int count, char** words) {
    if (count != 3) return 2;
    enum Health : char { Susceptible, Ill, Immune };
    const int people = std::stoi(words[1]);
    std::vector<std::vector<int>> contacts(people);
    for (int i = 0; i < people; ++i)
        for (int k = 1; k <= 2; ++k) {
            const int other = plain::uniform() < 0.03F ? plain::below(people) : (i + k) % people;
            contacts[i].push_back(other);
            contacts[other].push_back(i);
        }
    std::vector<Health> health(people, Susceptible), next(people);
    for (int i = 0; i < 3; ++i) health[plain::below(people)] = Ill;
    const auto step = [&] {
        for (int i = 0; i < people; ++i) {
            if (health[i] == Susceptible) {
                int exposure = 0;
                for (const int other : contacts[i]) exposure += health[other] == Ill;
                next[i] = exposure > 0 && plain::uniform() < 1 - std::pow(1 - 0.06, exposure) ? Ill : Susceptible;
            } else if (health[i] == Ill) {
                next[i] = plain::uniform() < 0.03F ? Immune : Ill;
            } else {
                next[i] = plain::uniform() < 0.006F ? Susceptible : Immune;
            }
        }
        health.swap(next);
    };
    plain::time(std::stoi(words[2]), step, [&] { return std::ranges::count(health, Ill); });
}
// NOLINTEND(bugprone-*)
