#include "support/garden.h"

#include <fmt/format.h>

#include "language/front_end.h"
#include "run/edit_text.h"

namespace warren::test {

// A fixture holds this run, so it must never change.
std::shared_ptr<const Model> garden(int version) {
    constexpr const char* text = R"(model "Garden"
{0}
param size = 20 in 5..99
param thirst = 0.25 in 0..1
enum Mood {{ calm, busy }}
world continuous (size, size) wrap
grid water = 1.0 {{ cell = 4; diffuse = 0.5 }}
var rains = 0
agent Bee {{
  {1}
  var mood = calm
  var course = random_direction()
  var friend = no Bee
  see near = nearest Bee within 3
  rule meet when near {{ friend = near; mood = busy; if chance(0.1) {{ spawn Bee }} }}
  rule rest {{ mood = calm }}
  act {{ pos += course; water[pos] -= thirst }}
}}
start {{ create 30 Bee {{ pos = random_position() }} }}
every 4 {{ rains += 1 }}
plot {2} = count Bee
)";
    return checkModel(version == 1 ? fmt::format(text, "", "", "bees")
                                   : fmt::format(text, "param wind = true", "var luck = random(100)", "swarm"),
                      "garden.warren");
}

Timeline::Options everyStep(std::size_t budget) { return {budget, true, {}, std::chrono::seconds(0)}; }

void tend(Timeline& timeline, std::int32_t step) {
    const Model& model = *timeline.simulation().model();
    const AgentTable two{2, {{1, {3.5, 4.5}}, {2, {7, 7}}}};
    std::optional<Change> change;
    if (step == 0) change = NewAgents{0, two, false};
    if (step == 2) change = Edits{parseEdit(model, "thirst", "0.5"), parseEdit(model, "size", "12")};
    if (step == 3) change = Edits{parseEdit(model, "structure", "kd-tree")};
    if (step == 4)
        change =
            Edits{ChangeAgents{0, false, {1, 2, 3}}, parseFieldEdit(model, {0, 5}, 2, "0.5, -0.25", Precision::Single)};
    if (step == 6) change = garden(2);
    if (step == 7) change = Edits{parseEdit(model, "order", "shuffle")};
    if (step == 9) change = NewAgents{0, two, true};
    if (step == 10) change = Edits{parseEdit(model, "rules.Bee", "rest")};
    if (change) timeline.apply(timeline.simulation().editsFor(*change));
}

std::unique_ptr<Timeline> tendedGarden(Timeline::Options options, std::vector<std::uint64_t>& hashes) {
    const auto model = garden();
    Settings settings(*model);
    settings.seed = UINT64_MAX - 6;
    auto timeline = std::make_unique<Timeline>(model, settings, std::move(options));
    for (std::int32_t step = 0; step <= 12; ++step) {
        if (step > 0) timeline->step();
        tend(*timeline, step);
        hashes.push_back(timeline->simulation().hash());
    }
    return timeline;
}

}  // namespace warren::test
