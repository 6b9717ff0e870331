#include "language/interpreter/state_view.h"

#include "core/portable.h"

namespace warren {

StateView::StateView(const Model& ofModel, const State& state, const Inputs& under, Precision precision)
    : model(ofModel),
      inputs(under),
      numbers(precision),
      state_(state),
      gone_(model.agents.size()),
      rows_(model.agents.size()) {
    for (const Grid& grid : model.grids) sides_.push_back(evaluateSides(model, grid, inputs.parameters));
    for (const auto& [type, field] : model.chains) {
        const auto* const references =
            state[type].columns[model.agents[type].fields[field].column].data<std::uint64_t>();
        links_.emplace_back(references, references + count(type));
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
        const auto& [name, type, initial, column] = model.agents[agent.type].fields[number];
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
    return found != rows.end() && isAlive(type, found->second) ? static_cast<double>(found->second) : nobody;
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

std::vector<Neighbour> StateView::within(std::size_t type, const Value& centre, double radius) const {
    std::vector<Neighbour> found;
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
            if (squared <= reach && isAlive(type, row)) found.push_back({row, apart});
        }
    };
    if (state_[type].columns[Population::firstAxis].storage() == Storage::Float)
        lookAtAll(static_cast<float>(numbers.squaredReach(radius)));
    else
        lookAtAll(numbers.squaredReach(radius));
    return found;
}

std::vector<Neighbour> StateView::linkedTo(std::size_t chain, std::uint64_t id, const Value& centre) const {
    std::vector<Neighbour> found;
    const std::size_t type = model.chains[chain].type;
    for (std::size_t row = 0; row < links_[chain].size(); ++row)
        if (links_[chain][row] == id + 1 && isAlive(type, row))
            found.push_back({row, offset(centre, field(type, row, 0))});
    return found;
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
