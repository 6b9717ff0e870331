// Foxes and rabbits as the papers implement them: one thread, a matrix of cells,
// and a table of offsets sorted by distance (Method D), with a two-phase update.
// It has the rules of models/foxes-rabbits.warren and is the baseline for speed.
//
//   baseline-animats steps=600 seed=1 [name=value ...] > populations.csv
//
// Standard error gets "updates_per_second=...".
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <map>
#include <numeric>
#include <random>
#include <string>
#include <utility>
#include <vector>

// NOLINTBEGIN(bugprone-*,readability-function-size): written as a researcher would, and frozen as a yardstick
namespace {

std::map<std::string, double> settings = {
    {"steps", 600},         {"seed", 1},         {"size", 800},          {"patch", 300},        {"rabbits", 4000},
    {"foxes", 1000},        {"adjacent", 1.5},   {"rabbit_max_age", 40}, {"rabbit_vision", 20}, {"rabbit_birth", 0.4},
    {"rabbit_nearby", 1.5}, {"rabbit_crowd", 5}, {"fox_max_age", 100},   {"fox_vision", 20},    {"fox_birth", 0.3},
    {"fox_nearby", 0},      {"fox_crowd", 3},    {"fox_hungry", 2},      {"fox_starve", 15}};

struct Animat {
    int x, y, age, hunger;
};
struct Offset {
    int dx, dy, squared;
};
struct LaneSee {
    int index = -1;
    int squared = 0;
};

std::mt19937_64 generator;
std::vector<Offset> offsets;
int size = 0;
int margin = 0;  // empty cells around the world, so that a search needs no bounds check

double uniform() { return double(generator() >> 11) * 0x1p-53; }

struct Species {
    std::vector<Animat> all;
    std::vector<int> head, next;  // per cell, a linked list of occupants

    int& cell(int x, int y) { return head[(y + margin) * (size + 2 * margin) + x + margin]; }
    void index() {
        next.resize(all.size());
        for (int i = 0; i < int(all.size()); ++i) next[i] = std::exchange(cell(all[i].x, all[i].y), i);
    }
    void replace(std::vector<Animat>& future) {
        for (const Animat& a : all) cell(a.x, a.y) = -1;
        all.swap(future);
        future.clear();
    }
    // Among the equally near, each is chosen with the same probability.
    LaneSee nearest(const Animat& from, int self, double radius) {
        LaneSee best;
        int ties = 0;
        for (const Offset& o : offsets) {
            if (o.squared > radius * radius || (ties > 0 && o.squared > best.squared)) break;
            for (int j = cell(from.x + o.dx, from.y + o.dy); j >= 0; j = next[j])
                if (j != self && (++ties == 1 || generator() % ties == 0)) best = {j, o.squared};
        }
        return best;
    }
    bool fewerThan(int limit, const Animat& from, int self, double radius) {
        int count = 0;
        for (const Offset& o : offsets) {
            if (o.squared > radius * radius) break;
            for (int j = cell(from.x + o.dx, from.y + o.dy); j >= 0; j = next[j])
                if (j != self && ++count >= limit) return false;
        }
        return count < limit;
    }
};

void wander(Animat& a) {
    int k = int(generator() % 8);
    k += k >= 4;
    a.x += k % 3 - 1;
    a.y += k / 3 - 1;
}

// One cell towards (sign 1) or away from (sign -1) the other; on the same cell, a random step.
void stride(Animat& a, const Animat& other, int sign) {
    const double dx = other.x - a.x, dy = other.y - a.y, length = std::sqrt(dx * dx + dy * dy);
    if (length == 0) return wander(a);
    a.x += sign * int(std::lround(dx / length));
    a.y += sign * int(std::lround(dy / length));
}

void keep(std::vector<Animat>& future, Animat a) {
    a.x = std::clamp(a.x, 0, size - 1);
    a.y = std::clamp(a.y, 0, size - 1);
    future.push_back(a);
}

}  // namespace

int main(int argc, char** argv) {
    for (int i = 1; i < argc; ++i) {
        const std::string word = argv[i];
        const auto equals = word.find('=');
        settings.at(word.substr(0, equals)) = std::stod(word.substr(equals + 1));
    }
#define SETTING(name) const double name = settings.at(#name)
    SETTING(steps);
    SETTING(patch);
    SETTING(adjacent);
    SETTING(rabbit_max_age);
    SETTING(rabbit_vision);
    SETTING(rabbit_birth);
    SETTING(rabbit_nearby);
    SETTING(rabbit_crowd);
    SETTING(fox_max_age);
    SETTING(fox_vision);
    SETTING(fox_birth);
    SETTING(fox_nearby);
    SETTING(fox_crowd);
    SETTING(fox_hungry);
    SETTING(fox_starve);

    generator.seed(std::uint64_t(settings["seed"]));
    size = int(settings["size"]);
    margin = int(std::max({rabbit_vision, fox_vision, rabbit_nearby, fox_nearby, adjacent}));
    for (int y = -margin; y <= margin; ++y)
        for (int x = -margin; x <= margin; ++x) offsets.push_back({x, y, x * x + y * y});
    std::ranges::stable_sort(offsets, {}, &Offset::squared);

    Species rabbits, foxes;
    const auto populate = [&](Species& species, double count, double maxAge) {
        species.head.assign(std::size_t(size + 2 * margin) * (size + 2 * margin), -1);
        const auto place = [&] { return int((size - patch) / 2 + uniform() * patch); };
        for (int i = 0; i < count; ++i) keep(species.all, {place(), place(), int(uniform() * maxAge), 0});
    };
    populate(rabbits, settings["rabbits"], rabbit_max_age);
    populate(foxes, settings["foxes"], fox_max_age);
    const auto isAdjacent = [&](LaneSee s) { return s.index >= 0 && s.squared <= adjacent * adjacent; };

    std::vector<Animat> futureRabbits, futureFoxes;
    std::vector<int> order;
    std::vector<char> eaten;
    double updates = 0;
    std::printf("step,rabbits,foxes\n0,%zu,%zu\n", rabbits.all.size(), foxes.all.size());
    const auto start = std::chrono::steady_clock::now();
    for (int step = 1; step <= steps; ++step) {
        rabbits.index();
        foxes.index();
        updates += double(rabbits.all.size() + foxes.all.size());
        eaten.assign(rabbits.all.size(), 0);
        order.resize(foxes.all.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::shuffle(order, generator);  // decides who wins a contested rabbit

        for (int i : order) {
            const Animat& now = foxes.all[i];
            Animat fox{now.x, now.y, now.age + 1, now.hunger + 1};
            const bool hungry = now.hunger >= fox_hungry;
            const LaneSee prey = rabbits.nearest(now, -1, hungry ? fox_vision : adjacent);
            if (isAdjacent(prey)) {
                if (!std::exchange(eaten[prey.index], 1)) fox.hunger = 0;
            } else if (prey.index >= 0 && hungry) {
                stride(fox, rabbits.all[prey.index], 1);
            } else {
                const LaneSee mate = foxes.nearest(now, i, hungry ? adjacent : fox_vision);
                if (isAdjacent(mate) && foxes.fewerThan(int(fox_crowd), now, i, fox_nearby)) {
                    if (uniform() < fox_birth) keep(futureFoxes, {now.x, now.y, 0, fox.hunger});
                } else if (mate.index >= 0 && !hungry) {
                    stride(fox, foxes.all[mate.index], 1);
                } else {
                    wander(fox);
                }
            }
            if (fox.age < fox_max_age && fox.hunger < fox_starve) keep(futureFoxes, fox);
        }
        for (int i = 0; i < int(rabbits.all.size()); ++i) {
            if (eaten[i]) continue;
            const Animat& now = rabbits.all[i];
            Animat rabbit{now.x, now.y, now.age + 1, 0};
            if (const LaneSee threat = foxes.nearest(now, -1, adjacent); threat.index >= 0) {
                stride(rabbit, foxes.all[threat.index], -1);
            } else {
                const LaneSee mate = rabbits.nearest(now, i, rabbit_vision);
                if (isAdjacent(mate) && rabbits.fewerThan(int(rabbit_crowd), now, i, rabbit_nearby)) {
                    if (uniform() < rabbit_birth) keep(futureRabbits, {now.x, now.y, 0, 0});
                } else if (mate.index >= 0) {
                    stride(rabbit, rabbits.all[mate.index], 1);
                } else {
                    wander(rabbit);
                }
            }
            if (rabbit.age < rabbit_max_age) keep(futureRabbits, rabbit);
        }
        rabbits.replace(futureRabbits);
        foxes.replace(futureFoxes);
        std::printf("%d,%zu,%zu\n", step, rabbits.all.size(), foxes.all.size());
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::fprintf(stderr, "updates_per_second=%.0f\n", updates / seconds.count());
}
// NOLINTEND(bugprone-*,readability-function-size)
