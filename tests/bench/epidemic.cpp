// Walkers who pass on a disease in a continuous torus, as one would first write it: a uniform grid of the ill, one
// thread. It has the rules of models/epidemic.warren. usage: baseline-epidemic PEOPLE SIDE STEPS
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numbers>
#include <numeric>
#include <vector>

// NOLINTBEGIN(bugprone-*): written as a researcher would, and frozen as a yardstick
namespace {

constexpr float reach = 1.5F, spread = 0.3F, recover = 0.1F, wane = 0.02F;
enum Health : std::uint8_t { well, ill, immune };

struct Person {
    float x, y;
    Health health;
};

float uniform() {
    static std::uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return static_cast<float>(state >> 40) * 0x1p-24F;
}

}  // namespace

int main(int count, char** words) {
    if (count != 4) return std::fputs("usage: baseline-epidemic PEOPLE SIDE STEPS\n", stderr), 2;
    const float side = std::strtof(words[2], nullptr);
    const int steps = std::atoi(words[3]), cells = static_cast<int>(side / reach);
    std::vector<Person> people(std::strtoul(words[1], nullptr, 10)), sources;
    for (Person& p : people) p = {uniform() * side, uniform() * side, uniform() < 0.01F ? ill : well};

    const auto cellOf = [&](float at) {
        return std::min(static_cast<int>(at / side * static_cast<float>(cells)), cells - 1);
    };
    const auto wrapped = [&](float at) { return at < 0 ? at + side : at >= side ? at - side : at; };
    const auto gap = [&](float d) { return std::min(std::abs(d), side - std::abs(d)); };
    std::vector<int> first;
    const auto exposed = [&](const Person& p) {
        for (int dy = -1; dy <= 1; ++dy)
            for (int dx = -1; dx <= 1; ++dx) {
                const int cell = (cellOf(p.y) + dy + cells) % cells * cells + (cellOf(p.x) + dx + cells) % cells;
                for (int i = first[cell]; i < first[cell + 1]; ++i) {
                    const float x = gap(sources[i].x - p.x), y = gap(sources[i].y - p.y);
                    if (x * x + y * y <= reach * reach) return true;
                }
            }
        return false;
    };

    const auto start = std::chrono::steady_clock::now();
    for (int step = 0; step < steps; ++step) {
        first.assign(static_cast<std::size_t>(cells) * cells + 1, 0);
        for (const Person& p : people)
            if (p.health == ill) ++first[cellOf(p.y) * cells + cellOf(p.x)];
        std::partial_sum(first.begin(), first.end(), first.begin());
        sources.resize(first.back());
        for (const Person& p : people)
            if (p.health == ill) sources[--first[cellOf(p.y) * cells + cellOf(p.x)]] = p;
        for (Person& p : people) {
            if (p.health == well)
                p.health = exposed(p) && uniform() < spread ? ill : well;
            else if (p.health == ill)
                p.health = uniform() < recover ? immune : ill;
            else
                p.health = uniform() < wane ? well : immune;
            const float angle = uniform() * 2 * std::numbers::pi_v<float>;
            p.x = wrapped(p.x + std::cos(angle)), p.y = wrapped(p.y + std::sin(angle));
        }
    }
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    int sick = 0;
    for (const Person& p : people) sick += p.health == ill;
    std::printf("ms_per_step=%g ill=%d\n", time.count() / steps, sick);
}
// NOLINTEND(bugprone-*)
