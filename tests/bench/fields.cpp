// Two models of cells alone, as one would first write them: plain loops over a torus, on one thread.
// usage: baseline-fields life|gray-scott SIDE STEPS
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>
#include <string>
#include <vector>

// NOLINTBEGIN(bugprone-*): written as a researcher would, and frozen as a yardstick
namespace {

// A square with a border of one cell, which repeats the opposite side.
template <class T>
struct Field {
    explicit Field(int side) : side(side), cells(static_cast<std::size_t>(side + 2) * (side + 2)) {}

    T* row(int y) { return cells.data() + static_cast<std::size_t>(y + 1) * (side + 2) + 1; }

    void wrap() {
        for (int y = 0; y < side; ++y) row(y)[-1] = row(y)[side - 1], row(y)[side] = row(y)[0];
        for (int x = -1; x <= side; ++x) row(-1)[x] = row(side - 1)[x], row(side)[x] = row(0)[x];
    }

    double mean() {
        double total = 0;
        for (int y = 0; y < side; ++y) total = std::accumulate(row(y), row(y) + side, total);
        return total / side / side;
    }

    int side;
    std::vector<T> cells;
};

template <class Step>
double millisecondsEach(int steps, Step step) {
    const auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < steps; ++i) step();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count() / steps;
}

void life(int side, int steps) {
    Field<int> now(side), next(side);
    std::mt19937 random(1);
    for (int y = 0; y < side; ++y)
        for (int x = 0; x < side; ++x) now.row(y)[x] = std::bernoulli_distribution(0.35)(random);
    const double time = millisecondsEach(steps, [&] {
        now.wrap();
        for (int y = 0; y < side; ++y) {
            const int *a = now.row(y - 1), *b = now.row(y), *c = now.row(y + 1);
            int* __restrict out = next.row(y);
            for (int x = 0; x < side; ++x) {
                const int n = a[x - 1] + a[x] + a[x + 1] + b[x - 1] + b[x + 1] + c[x - 1] + c[x] + c[x + 1];
                out[x] = (n == 3) | ((n == 2) & b[x]);
            }
        }
        std::swap(now, next);
    });
    std::printf("ms_per_step=%g density=%g\n", time, now.mean());
}

void grayScott(int side, int steps) {
    constexpr float feed = 0.06F, kill = 0.062F;
    Field<float> u(side), v(side), nextU(side), nextV(side);
    for (int y = 0; y < side; ++y)
        for (int x = 0; x < side; ++x) {
            const bool seeded = x % 32 < 12 && y % 32 < 12;
            u.row(y)[x] = seeded ? 0.5F : 1.0F;
            v.row(y)[x] = seeded ? 0.25F : 0.01F;
        }
    const double time = millisecondsEach(steps, [&] {
        u.wrap(), v.wrap();
        for (int y = 0; y < side; ++y) {
            const float *ua = u.row(y - 1), *ub = u.row(y), *uc = u.row(y + 1);
            const float *va = v.row(y - 1), *vb = v.row(y), *vc = v.row(y + 1);
            float* __restrict uo = nextU.row(y), * __restrict vo = nextV.row(y);
#pragma GCC ivdep
            for (int x = 0; x < side; ++x) {
                const float reacted = ub[x] * vb[x] * vb[x];
                uo[x] =
                    ub[x] + 0.16F * (ub[x + 1] + ub[x - 1] + uc[x] + ua[x] - 4 * ub[x]) - reacted + feed * (1 - ub[x]);
                vo[x] = vb[x] + 0.08F * (vb[x + 1] + vb[x - 1] + vc[x] + va[x] - 4 * vb[x]) + reacted -
                        (feed + kill) * vb[x];
            }
        }
        std::swap(u, nextU), std::swap(v, nextV);
    });
    std::printf("ms_per_step=%g v=%g\n", time, v.mean());
}

}  // namespace

int main(int count, char** words) {
    if (count != 4) return std::fputs("usage: baseline-fields life|gray-scott SIDE STEPS\n", stderr), 2;
    (std::string(words[1]) == "life" ? life : grayScott)(std::atoi(words[2]), std::atoi(words[3]));
}
// NOLINTEND(bugprone-*)
