#include "run/frame.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "backends/backend.h"
#include "core/text.h"
#include "run/rule_orders.h"

namespace warren {
namespace {

// A cell on a lattice, and otherwise small enough that the agents of a full world do not hide each other.
double usualSize(const World& world, std::size_t agents) {
    if (world.lattice) return 1;
    const double perSide = std::pow(static_cast<double>(std::max<std::size_t>(agents, 1)),
                                    1 / std::clamp(static_cast<double>(world.dimensions), 2.0, 3.0));
    return std::ranges::max(world.extent) / std::max(60.0, 3 * perSide);
}

class FrameFiller {
public:
    FrameFiller(Frame& frame, Backend& backend)
        : frame_(frame), model_(*frame.model), backend_(backend), counts_(backend.agentCounts()) {}

    Frame::Layer layer(std::size_t type) {
        const AgentType& agent = model_.agents[type];
        const Look& look = agent.look;
        Frame::Layer layer;
        layer.count = counts_[type];
        layer.axes = vectors(type, 0);
        const double size = look.size ? evaluate(*look.size, {frame_.settings.parameters}).value[0] : 0;
        layer.size = static_cast<float>(
            size > 0 && size < 1e30 ? size : usualSize(frame_.world, std::reduce(counts_.begin(), counts_.end())));
        if (look.colourBy) colourByField(layer, type, *look.colourBy);
        if (look.heading) layer.headings = vectors(type, *look.heading);
        if (look.label)
            layer.labels = std::move(backend_.readColumns(type, {&agent.fields[*look.label].column, 1}).columns[0]);
        if (agent.extent) layer.extents = vectors(type, *agent.extent);
        if (look.from) layer.fromRows = rowsReferredTo(type, *look.from);
        if (look.to) layer.toRows = rowsReferredTo(type, *look.to);
        layer.ids = words(type, 0);
        return layer;
    }

    void recolour(Frame::Layer& layer, std::size_t type, const std::string& name) {
        const AgentType& agent = model_.agents[type];
        if (name == firedRule && !agent.rules.empty())
            colourByRule(layer, type);
        else if (std::ranges::count(colouringFields(agent), name) > 0)
            colourByField(layer, type, findNamed(agent.fields, name).value());
    }

    Frame::HeatMap heatMap(std::size_t number) {
        const Grid& grid = model_.grids[number];
        const Sides sides = evaluateSides(model_, grid, frame_.settings.parameters);
        Population read = backend_.readColumns(model_.agents.size() + number, std::array{std::size_t{1}});
        auto values = std::make_shared<const Column>(read.columns[0].copy(read.count));
        return {{sides[0], sides[1], sides[2]},
                tints(asFloats(std::move(read)), sides[0] * sides[1] * sides[2], grid.type, grid.look),
                values};
    }

    void addOrders(Frame::Layer& layer, std::size_t type, bool colours) {
        const AgentType& agent = model_.agents[type];
        OrderCensus census = censusOf(agent, backend_.readColumns(type, rankColumnsOf(agent)));
        layer.ranks = std::move(census.ranks);
        if (!colours) return;
        std::vector<std::uint8_t> tints(census.orders.size());
        std::vector<std::string>& names = layer.colouredOrders.emplace();
        for (std::size_t order = 0; order < std::min(ordersShown, tints.size()); ++order)
            tints[order] = tintOfOrder(agent, names.emplace_back(census.orders[order].order));
        layer.tints.values.resize(layer.count);
        std::ranges::transform(census.orderOf, layer.tints.values.begin(),
                               [&](std::uint32_t order) { return tints[order]; });
    }

private:
    void colourByField(Frame::Layer& layer, std::size_t type, std::size_t number) {
        const AgentType& agent = model_.agents[type];
        const Field& field = agent.fields[number];
        const bool isLooks = number == agent.look.colourBy;
        const Look plain;
        layer.tints = tints(vectors(type, number), layer.count, field.type, isLooks ? agent.look : plain);
        layer.key = {field.name, model_.choicesOf(field.type), isLooks};
    }

    // Tint 0 is for those that fired none, as the newborn have.
    void colourByRule(Frame::Layer& layer, std::size_t type) {
        layer.key = {firedRule, namesOf(model_.agents[type].rules)};
        layer.key->choices.insert(layer.key->choices.begin(), "none");
        layer.tints.values.assign(layer.count, 0);
        if (!frame_.report.firedByAgent) return;
        const FiredRules& fired = (*frame_.report.firedByAgent)[type];
        const std::vector<std::int32_t> rows =
            backend_.readColumns(type, std::array{std::size_t{0}}).rowsOf(fired.references);
        for (std::size_t entry = 0; entry < rows.size(); ++entry)
            if (rows[entry] >= 0)
                layer.tints.values.data()[rows[entry]] =
                    static_cast<std::uint8_t>(std::min(fired.rules[entry] + 1, 255));
    }

    Frame::Vectors floats(std::size_t population, std::size_t first, std::size_t count) {
        std::vector<std::size_t> columns(count);
        std::iota(columns.begin(), columns.end(), first);
        return asFloats(backend_.readColumns(population, columns));
    }

    static Frame::Vectors asFloats(Population read) {
        for (Column& column : read.columns) {
            if (column.storage() == Storage::Float) continue;
            Column converted(Storage::Float, read.count);
            for (std::size_t row = 0; row < read.count; ++row) converted.set(row, column.get(row));
            column = std::move(converted);
        }
        return std::move(read.columns);
    }

    Frame::Vectors vectors(std::size_t type, std::size_t number) {
        const Field& field = model_.agents[type].fields[number];
        return floats(type, field.column, std::min<std::size_t>(field.type.size, 3));
    }

    std::vector<std::uint64_t> words(std::size_t type, std::size_t column) {
        const Population read = backend_.readColumns(type, {&column, 1});
        return {read.ids(), read.ids() + read.count};
    }

    std::vector<std::int32_t> rowsReferredTo(std::size_t type, std::size_t number) {
        const Field& field = model_.agents[type].fields[number];
        return backend_.readColumns(field.type.of, std::array{std::size_t{0}}).rowsOf(words(type, field.column));
    }

    // A vector counts by its length.
    Frame::Tints tints(Frame::Vectors columns, std::size_t count, Type type, const Look& look) const {
        const std::span values(columns[0].data<float>(), count);
        for (std::size_t axis = 1; axis < columns.size(); ++axis)
            for (std::size_t row = 0; row < count; ++row)
                values[row] = std::hypot(values[row], columns[axis].data<float>()[row]);
        Frame::Tints result{std::vector<std::uint8_t>(count), 0, 255};
        if (look.range && model_.choicesOf(type).empty()) {
            const Value range = evaluate(*look.range, {frame_.settings.parameters}).value;
            result.least = range[0];
            result.greatest = range[1];
        } else if (count > 0 && model_.choicesOf(type).empty()) {
            const auto [least, greatest] = std::ranges::minmax(values);
            result.least = least;
            result.greatest = greatest > least ? greatest : least + 1;
        }
        const auto scale = static_cast<float>(255 / (result.greatest - result.least));
        std::ranges::transform(values, result.values.begin(),
                               [scale, least = static_cast<float>(result.least)](float value) {
                                   const float place = (value - least) * scale + 0.5F;
                                   return static_cast<std::uint8_t>(place > 0 ? std::min(place, 255.0F) : 0);
                               });
        return result;
    }

    Frame& frame_;
    const Model& model_;
    Backend& backend_;
    std::vector<std::size_t> counts_;
};

}  // namespace

bool FrameOptions::showsRules() const {
    return std::ranges::any_of(colouredBy, [](const auto& entry) { return entry.second == firedRule; });
}

void Frame::Layer::mark(const std::vector<bool>& rows, Mark why) {
    if (std::ranges::find(rows, true) == rows.end()) return;
    marked = why;
    tints.values.resize(count);
    for (std::size_t row = 0; row < count; ++row)
        tints.values[row] = rows[row] ? markedTint : std::min<std::uint8_t>(tints.values[row], markedTint - 1);
}

std::vector<std::string> colouringFields(const AgentType& agent) {
    std::vector<std::string> names;
    for (const Field& field : std::span(agent.fields).subspan(1))
        if (!field.type.is(Type::Kind::Agent) && !field.name.empty()) names.push_back(field.name);
    return names;
}

void placeLinks(Frame& frame) {
    for (std::size_t type = 0; type < frame.layers.size(); ++type) {
        const AgentType& agent = frame.model->agents[type];
        Frame::Layer& layer = frame.layers[type];
        const auto endsOf = [&](std::optional<std::size_t> field, const std::vector<std::int32_t>& rows) {
            Frame::Vectors ends;
            for (const Column& axis : field ? frame.layers[agent.fields[*field].type.of].axes : layer.axes) {
                auto* const end = ends.emplace_back(Storage::Float, layer.count).data<float>();
                for (std::size_t row = 0; row < layer.count; ++row)
                    end[row] = !field ? axis.data<float>()[row] : rows[row] < 0 ? NAN : axis.data<float>()[rows[row]];
            }
            return ends;
        };
        if (!agent.look.from && !agent.look.to) continue;
        layer.from = endsOf(agent.look.from, layer.fromRows);
        layer.to = endsOf(agent.look.to, layer.toRows);
    }
}

void fillFrame(Frame& frame, Backend& backend, const FrameOptions& options) {
    const Model& model = *frame.model;
    FrameFiller filler(frame, backend);
    for (std::size_t type = 0; type < model.agents.size(); ++type) {
        frame.layers.push_back(filler.layer(type));
        const auto asked = options.colouredBy.find(model.agents[type].name);
        const bool isAsked = asked != options.colouredBy.end();
        if (isAsked) filler.recolour(frame.layers.back(), type, asked->second);
        if (model.agents[type].firstRank)
            filler.addOrders(frame.layers.back(), type, options.colouredByOrder == type && !isAsked);
    }
    placeLinks(frame);
    for (std::size_t grid = 0; grid < model.grids.size() && !model.grids[grid].isHidden(); ++grid)
        frame.heatMaps.push_back(filler.heatMap(grid));
    if (options.histograms) frame.histograms = backend.histograms(frame.step);
}

}  // namespace warren
