// A run split among ranks, which are threads here, against the same run whole.
#include <deque>
#include <mutex>
#include <thread>

#include "backends/mpi/split_backend.h"
#include "support/trial.h"

namespace warren::test {
namespace {

struct PostOffice {
    std::mutex lock;
    std::map<std::pair<std::size_t, std::size_t>, std::deque<Transport::Words>> boxes;  // by sender and receiver
};

class ThreadTransport final : public Transport {
public:
    ThreadTransport(PostOffice& office, std::size_t own, std::size_t all) : office_(office) {
        rank = own;
        ranks = all;
    }

    void send(std::size_t to, Words message) override {
        const std::scoped_lock held(office_.lock);
        office_.boxes[{rank, to}].push_back(std::move(message));
    }

    std::optional<Words> poll(std::size_t from) override {
        const std::scoped_lock held(office_.lock);
        std::deque<Words>& box = office_.boxes[{from, rank}];
        if (box.empty()) return std::nullopt;
        Words message = std::move(box.front());
        box.pop_front();
        return message;
    }

    void abort() override {}

private:
    PostOffice& office_;
};

class ThreadRanks {
public:
    explicit ThreadRanks(std::size_t ranks) : leader_(std::make_unique<ThreadTransport>(office_, 0, ranks)) {
        for (std::size_t rank = 1; rank < ranks; ++rank)
            followers_.emplace_back([=, this] {
                Cluster cluster(std::make_unique<ThreadTransport>(office_, rank, ranks));
                SplitFollower follower(cluster);
                for (Packet order; (order = cluster.receive(0)).take<Service>() == Service::Split;)
                    follower.obey(order);
            });
    }
    ThreadRanks(const ThreadRanks&) = delete;
    ThreadRanks& operator=(const ThreadRanks&) = delete;
    ~ThreadRanks() { leader_.sendToOthers(Packet::of(Service::Leave)); }

    BackendMaker maker() {
        return [this](const auto& model, const Settings& settings) {
            return makeSplitBackend(model, settings.precision, Compiling::Quick, leader_);
        };
    }

private:
    PostOffice office_;
    Cluster leader_;
    std::vector<std::jthread> followers_;
};

// Contests of both kinds, leaps over whole slabs, a drifting crowd, global sums and events.
std::string splitModel(const std::string& world, const std::string& phase) {
    return "world " + world + R"( edge
param edge = walls
param reach = 2.5
param height = 40
param poison = 1000
var winter = false
see middle = mean Ant a: a.pos
agent Ant {
  var worth = random(1.0)
  see mate = nearest Ant within reach
  see press = sum Ant a within 2 * reach: a.worth * a.offset
  rule leap when chance(0.05) { pos = random_position() }
  rule pair when not winter claim mate { worth = mate.worth / 2; if chance(0.4) { spawn Ant } }
  rule herd { step_towards(middle) }
  act { worth += sin(length(press)) / 10 + 1 / (poison - step); pos.y += 1 }
}
agent Lion {
  var meals = 0
  )" + phase +
           R"(
  rule eat take nearest Ant within reach { meals += 1 }
  act { step_randomly() }
}
start { create 300 Ant { pos = random_position() / 2 }; create 25 Lion { pos = random_position() } }
every 4 { winter = not winter; create 7 Ant { pos = random_position() } }
plot worth = mean Ant a: a.worth
plot rich = count Ant a where a.worth > 0.5
plot most = max Lion l: l.meals
)";
}

class Split : public ::testing::TestWithParam<std::tuple<std::string, std::string, std::string>> {};

TEST_P(Split, GivesTheBitsOfTheWholeRunOnAnyNumberOfRanks) {
    const auto& [world, phase, precision] = GetParam();
    Trial whole(splitModel(world, phase), {precision, "threads=1"});
    for (const auto& [ranks, words] : std::map<std::size_t, Words>{{2, {"edge=wrap", "threads=2"}},
                                                                   {3, {"edge=open", "order=two-phase-ordered"}},
                                                                   {4, {"edge=walls", "structure=cycle", "threads=1"}},
                                                                   {7, {"edge=wrap", "reach=6", "order=two-phase"}}}) {
        SCOPED_TRACE(ranks);
        whole.again(words).again({"height=40", "poison=1000"});
        ThreadRanks cluster(ranks);
        Simulation split(whole.model(), whole.settings(), cluster.maker());
        const auto stepBoth = [&](int steps) {
            for (Simulation* run : {&split, static_cast<Simulation*>(&whole)}) {
                run->watch(AgentKey{1, 3});
                for (int step = 0; step < steps; ++step) run->step();
            }
            EXPECT_EQ(std::tuple(split.hash(), split.plots(), split.counts(), split.report().fired,
                                 split.report().acted, split.report().choices.size()),
                      std::tuple(whole.hash(), whole.plots(), whole.counts(), whole.report().fired,
                                 whole.report().acted, whole.report().choices.size()));
        };
        const auto setBoth = [&](const Words& changes) {
            const Settings before = whole.settings();
            split.apply(difference(before, whole.set(changes).settings()));
        };
        stepBoth(13);
        setBoth({"height=25", "poison=15"});
        stepBoth(2);
        const std::string failure = failureOf<RunError>([&] { whole.step(); });
        EXPECT_THAT(failure, ::testing::HasSubstr("division by zero"));
        EXPECT_EQ(failureOf<RunError>([&] { split.step(); }), failure);
        setBoth({"poison=1000"});
        stepBoth(2);
        EXPECT_EQ(hashOf(split.state()), whole.hash());
    }
}

INSTANTIATE_TEST_SUITE_P(Of, Split,
                         ::testing::Values(std::tuple("lattice (30, height)", "", "precision=single"),
                                           std::tuple("continuous (12, 4 * height, 9)", "phase hunt",
                                                      "precision=double")),
                         [](const auto& info) { return info.index == 0 ? "Lattice" : "Phases"; });

// Cells that are searched, claimed, added to and assigned from near and far, with a route and measures of them.
TEST(SplitRun, TakesGrids) {
    Trial whole(R"(
world lattice (23, 17) wrap
grid food = random(1.0) { diffuse = 0.2; update = food + 0.01 * (count cell c within 1.5 where wall[c]) }
grid wall = chance(0.1)
grid mark = 0 { cell = 2 }
grid route = path_length(food > 1, not wall)
see plenty = mean food
agent Ant {
  var load = 0.0
  see spot = best cell c within 2 where not wall[c]: food[c] - route[c]
  rule eat when food[spot] > plenty claim spot { load += food[spot]; food[spot] = 9; food[spot] = 0; pos = spot.pos }
  act { food[random_position()] += random(0.3); mark[random_position()] = random(99) }
  phase build
  act { step_randomly(); mark[pos] += 1; if chance(0.02) { wall[pos] = not wall[pos] } }
}
start { create 250 Ant { pos = random_position() } }
plot marks = sum mark
plot middle = median food
plot walls = count wall
)");
    for (const std::size_t ranks : {2U, 4U, 5U}) {
        ThreadRanks cluster(ranks);
        Simulation split(whole.model(), whole.again().settings(), cluster.maker());
        for (int step = 0; step < 12; ++step) split.step();
        EXPECT_EQ(split.hash(), whole.run(12).hash()) << ranks;
        EXPECT_EQ(split.plots(), whole.plots());
        EXPECT_EQ(hashOf(split.state()), whole.hash());
    }
}

TEST(SplitRun, FollowsACrowdThatMoves) {
    const Trial whole(
        "world continuous (100, 100) open\nagent Dot { act { pos.y += 3 } }\nstart { create 4000 Dot { pos = "
        "random_position() } }");
    ThreadRanks cluster(4);
    Simulation split(whole.model(), whole.settings(), cluster.maker());
    std::size_t fairest = SIZE_MAX;
    for (int step = 0; step < 70; ++step) {
        split.step();
        if (step >= 50) fairest = std::min(fairest, split.report().mostHeld);
    }
    EXPECT_LT(fairest, 1050U);
}

}  // namespace
}  // namespace warren::test
