#include "language/interpreter/state_view.h"

#include <numeric>

#include "core/portable.h"

namespace warren {

Candidates listOf(std::vector<Candidate> list) {
    const std::size_t size = list.size();
    return {size, [held = std::move(list)](std::size_t number) { return held[number]; }};
}

StateView::StateView(const Model& ofModel, const State& state, const Inputs& under, Precision precision)
    : model(ofModel),
      inputs(under),
      numbers(precision),
      state_(state),
      gone_(model.agents.size()),
      rows_(model.agents.size()) {
    for (std::size_t type = 0; type < model.agents.size(); ++type) firstCounts_.push_back(count(type));
    for (const Grid& grid : model.grids) sides_.push_back(evaluateSides(model, grid, inputs.parameters));
    for (const auto& [type, field] : model.chains) {
        const auto* const references =
            state[type].columns[model.agents[type].fields[field].column].data<std::uint64_t>();
        links_.emplace_back(references, references + count(type));
    }
    for (const Adjacency& adjacency : model.adjacencies) {
        const AgentType& link = model.agents[adjacency.link];
        auto& ends = ends_.emplace_back();
        for (const std::size_t end : {0U, 1U}) {
            const Column& column = state[adjacency.link].columns[link.fields[link.ends.value()[end]].column];
            ends[end].assign(column.data<std::uint64_t>(), column.data<std::uint64_t>() + count(adjacency.link));
        }
    }
}

// A reference is stored as an id plus one, or 0 for nobody.
Value StateView::field(std::size_t type, std::size_t row, std::size_t number) const {
    const Field& read = model.agents[type].fields[number];
    const Column* const columns = &state_[type].columns[read.column];
    if (read.type.is(Type::Kind::Agent)) return scalar(find(read.type.of, columns->data<std::uint64_t>()[row] - 1));
    if (!read.type.is(Type::Kind::Vector)) return scalar(columns->get(row));
    Value vector{};
    for (std::size_t axis = 0; axis < read.type.size; ++axis) vector[axis] = columns[axis].get(row);
    return vector;
}

void StateView::store(const AgentRecord& agent, Population& into, std::size_t row) const {
    for (Column& column : into.columns) column.reserve(row + 1, into.count);
    into.count = std::max(into.count, row + 1);
    into.columns[0].data<std::uint64_t>()[row] = agent.id;
    for (std::size_t number = 0; number < agent.fields.size(); ++number) {
        const auto& [name, type, initial, column, array] = model.agents[agent.type].fields[number];
        const Value& value = agent.fields[number];
        if (!type.is(Type::Kind::Agent)) {
            for (std::size_t axis = 0; axis < type.size; ++axis) into.columns[column + axis].set(row, value[axis]);
        } else if (value[0] == nobody) {
            into.columns[column].data<std::uint64_t>()[row] = 0;
        } else {
            const auto other = static_cast<std::size_t>(value[0]);
            into.columns[column].data<std::uint64_t>()[row] = (toBeMade.empty() ? idOf(type.of, other) : other) + 1;
        }
    }
}

double StateView::find(std::size_t type, std::uint64_t id) const {
    if (!toBeMade.empty()) return id < toBeMade[type] ? static_cast<double>(id) : nobody;
    auto& rows = rows_[type];
    for (std::size_t row = rows.size(); row < count(type); ++row) rows.emplace(idOf(type, row), row);
    const auto found = rows.find(id);
    return found != rows.end() && (findsTheDead || isAlive(type, found->second)) ? static_cast<double>(found->second)
                                                                                 : nobody;
}

void StateView::remove(std::size_t type, std::size_t row) {
    gone_[type].resize(count(type));
    gone_[type][row] = true;
}

Value StateView::offset(const Value& from, const Value& to) const {
    Value result{};
    for (std::size_t axis = 0; axis < inputs.world.dimensions; ++axis) {
        result[axis] = numbers.real(to[axis] - from[axis]);
        if (inputs.world.edge == Edge::Wrap)
            result[axis] = numbers.shortestOffset(result[axis], inputs.world.extent[axis]);
    }
    return result;
}

std::vector<Candidate> StateView::within(std::size_t type, const Value& centre, double radius) const {
    std::vector<Candidate> found;
    const auto lookAtAll = [&]<class Real>(Real reach) {
        const World& world = inputs.world;
        for (std::size_t row = 0; row < count(type); ++row) {
            Value apart{};
            Real squared = 0;
            for (std::size_t axis = 0; axis < world.dimensions && squared <= reach; ++axis) {
                Real along = state_[type].columns[Population::firstAxis + axis].template data<Real>()[row] -
                             static_cast<Real>(centre[axis]);
                if (world.edge == Edge::Wrap)
                    along = portable::Arithmetic<Real>::shortestOffset(along, static_cast<Real>(world.extent[axis]));
                squared += along * along;
                apart[axis] = along;
            }
            if (squared <= reach && isAlive(type, row)) found.push_back(candidate(type, row, apart));
        }
    };
    if (state_[type].columns[Population::firstAxis].storage() == Storage::Float)
        lookAtAll(static_cast<float>(numbers.squaredReach(radius)));
    else
        lookAtAll(numbers.squaredReach(radius));
    return found;
}

std::vector<Candidate> StateView::linkedTo(std::size_t chain, std::uint64_t id, const Value& centre) const {
    std::vector<Candidate> found;
    const std::size_t type = model.chains[chain].type;
    for (std::size_t row = 0; row < links_[chain].size(); ++row)
        if (links_[chain][row] == id + 1 && isAlive(type, row))
            found.push_back(candidate(type, row, offset(centre, field(type, row, 0))));
    return found;
}

std::vector<Candidate> StateView::across(std::size_t adjacency, std::uint64_t id, const Value& centre) const {
    const auto [type, seer, seen] = model.adjacencies[adjacency];
    const AgentType& link = model.agents[type];
    const auto& ends = ends_[adjacency];
    std::vector<Candidate> found;
    for (std::size_t row = 0; row < ends[0].size(); ++row)
        for (const std::size_t own : {0U, 1U}) {
            if (link.fields[link.ends.value()[own]].type.of != seer || ends[own][row] != id + 1) continue;
            if (const double other = find(seen, ends[1 - own][row] - 1); other != nobody && isAlive(type, row))
                found.push_back({scalar(other), idOf(type, row),
                                 offset(centre, field(seen, static_cast<std::size_t>(other), 0)), row});
            break;
        }
    return found;
}

std::size_t StateView::rowByAge(std::size_t type, std::size_t number) const {
    if (number >= firstCounts_[type]) return number;
    std::vector<std::size_t>& roster = rosters_[type];
    if (roster.empty()) {
        roster.resize(firstCounts_[type]);
        std::iota(roster.begin(), roster.end(), 0);
        std::ranges::sort(roster, {}, [&](std::size_t row) { return idOf(type, row); });
    }
    return roster[number];
}

// Past the wall of a lattice there are cells, but nobody stands on them.
std::optional<Value> StateView::cellHolding(const Occupancy& occupancy, Value place) const {
    if (occupancy.grid) {
        const std::optional<std::size_t> cell = cellAt(*occupancy.grid, place);
        return cell ? std::optional(scalar(static_cast<double>(*cell))) : std::nullopt;
    }
    World world = inputs.world;
    if (world.edge == Edge::Walls) world.edge = Edge::Open;
    for (std::size_t axis = 0; axis < maxDimensions; ++axis)
        place[axis] = axis < world.dimensions ? numbers.confined(place[axis], world, axis) : 0;
    return place;
}

std::vector<Candidate> StateView::standingAt(const Occupancy& occupancy, const Value& place) const {
    std::vector<Candidate> found;
    const std::optional<Value> wanted = cellHolding(occupancy, place);
    for (std::size_t row = 0; wanted && row < count(occupancy.type); ++row)
        if (isAlive(occupancy.type, row) && cellHolding(occupancy, field(occupancy.type, row, 0)) == wanted)
            found.push_back(candidate(occupancy.type, row));
    return found;
}

Candidates StateView::cellsAround(std::optional<std::size_t> grid, const Value& centre,
                                  std::optional<double> radius) const {
    const World& world = inputs.world;
    std::array<int, maxDimensions> first{}, size{}, side{};
    Value scale{};
    double all = 1;
    for (std::size_t axis = 0; axis < world.dimensions; ++axis) {
        side[axis] = grid ? static_cast<int>(sides_[*grid][axis]) : static_cast<int>(world.extent[axis]);
        scale[axis] = grid ? cellsPerUnit(*grid, axis) : 1;
        std::tie(first[axis], size[axis]) =
            radius ? numbers.cellsInReach(centre[axis], *radius, scale[axis], side[axis], world)
                   : std::pair(0, side[axis]);
        all = std::min(all * size[axis], 2.0 * mostTurns);
    }
    const double reach = radius ? numbers.squaredReach(*radius) : HUGE_VAL;
    return {static_cast<std::size_t>(all), [=, this, &world](std::size_t number) -> std::optional<Candidate> {
                Candidate cell;
                for (std::size_t axis = 0; axis < world.dimensions; number /= static_cast<std::size_t>(size[axis++])) {
                    int along = first[axis] + static_cast<int>(number % static_cast<std::size_t>(size[axis]));
                    if (world.edge == Edge::Wrap) along = (along % side[axis] + side[axis]) % side[axis];
                    cell.id = portable::combine(cell.id, static_cast<std::uint64_t>(along));
                    cell.value[axis] =
                        grid ? numbers.real(numbers.real(along + 0.5) / scale[axis]) : numbers.real(along);
                }
                const Value apart = offset(centre, cell.value);
                if (radius && numbers.dot(apart, apart, world.dimensions) > reach) return std::nullopt;
                return cell;
            }};
}

double StateView::cellsPerUnit(std::size_t grid, std::size_t axis) const {
    return numbers.real(static_cast<double>(sides_[grid][axis]) / inputs.world.extent[axis]);
}

// On a lattice, a whole position is the middle of its cell. Cells are numbered with x changing fastest.
std::optional<std::size_t> StateView::cellAt(std::size_t grid, const Value& place) const {
    const World& world = inputs.world;
    std::size_t cell = 0;
    for (std::size_t axis = world.dimensions; axis-- > 0;) {
        const auto side = static_cast<double>(sides_[grid][axis]);
        const double from = world.lattice ? numbers.real(place[axis] + 0.5) : place[axis];
        double along = std::floor(numbers.real(from * cellsPerUnit(grid, axis)));
        if (along < 0 || along >= side) {
            if (world.edge == Edge::Open) return std::nullopt;
            along = world.edge == Edge::Wrap ? Numbers().modulo(numbers.integer(along), side)
                                             : std::clamp(along, 0.0, side - 1);
        }
        cell = cell * sides_[grid][axis] + static_cast<std::size_t>(along);
    }
    return cell;
}

double StateView::valueOf(std::size_t grid, std::size_t cell) const {
    return state_[model.agents.size() + grid].columns[1].get(cell);
}

Value StateView::centreOf(std::size_t grid, std::size_t cell) const {
    Value centre{};
    for (std::size_t axis = 0; axis < inputs.world.dimensions; cell /= sides_[grid][axis++]) {
        const double middle = numbers.real(static_cast<double>(cell % sides_[grid][axis]) + 0.5);
        centre[axis] = numbers.real(numbers.real(middle / cellsPerUnit(grid, axis)) - (inputs.world.lattice ? 0.5 : 0));
    }
    return centre;
}

// A share of the way to the mean of the cells that share a face. Walls let nothing through; an open edge loses it.
double StateView::diffused(std::size_t grid, std::size_t cell, double share) const {
    const World& world = inputs.world;
    const double own = valueOf(grid, cell);
    double around = 0;
    for (std::size_t axis = 0, stride = 1; axis < world.dimensions; stride *= sides_[grid][axis++]) {
        const std::size_t side = sides_[grid][axis], along = cell / stride % side;
        const auto beside = [&](std::size_t other, bool crossesEdge) {
            if (crossesEdge && world.edge != Edge::Wrap) return world.edge == Edge::Walls ? own : 0;
            return valueOf(grid, cell - along * stride + other % side * stride);
        };
        around = numbers.real(
            around + numbers.real(beside(along + side - 1, along == 0) + beside(along + 1, along + 1 == side)));
    }
    const double mean = numbers.real(around / static_cast<double>(2 * world.dimensions));
    return numbers.real(own + numbers.real(share * numbers.real(mean - own)));
}

}  // namespace warren
