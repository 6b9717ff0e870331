#include "desktop/viewport/brush.h"

#include <glm/geometric.hpp>

#include "desktop/viewport/picking.h"
#include "run/value_text.h"

namespace warren {

void Brush::press(glm::dvec2 pixel, const Projection& projection) {
    gesture_ = session_.newGesture();
    erased_.clear();
    painted_.clear();
    dab({last_ = pixel}, projection);
}

void Brush::move(glm::dvec2 pixel, const Projection& projection) {
    const double spacing =
        grid ? std::max(0.5, radius / 4) : std::max(2.0, tool == Tool::Erase ? radius / 3 : radius * 0.75);
    std::vector<glm::dvec2> pixels;
    while (glm::distance(pixel, last_) >= spacing) pixels.push_back(last_ += glm::normalize(pixel - last_) * spacing);
    if (tool == Tool::Erase || grid) pixels.push_back(pixel);
    dab(pixels, projection);
}

void Brush::dab(const std::vector<glm::dvec2>& pixels, const Projection& projection) {
    if (!session_.isEditable() || (!grid && type.value_or(0) >= session_.model()->agents.size())) return;
    if (session_.frame()->isLaidOut && (grid || tool == Tool::Paint))
        Q_EMIT session_.noted(
            QObject::tr("The network is laid out, so the view has no places to paint. Press L to show positions."));
    else if (grid)
        setCells(pixels, projection);
    else if (tool == Tool::Erase)
        erase(pixels, projection);
    else
        paint(pixels, projection);
}

// In three dimensions the brush is a ball at the depth of the camera's target. What falls outside the world is dropped.
void Brush::paint(const std::vector<glm::dvec2>& pixels, const Projection& projection) {
    const World& world = session_.frame()->world;
    const double margin = world.lattice ? 0.5 : 0;
    NewAgents agents{type.value_or(0), {}, false};
    for (std::size_t axis = 0; axis < world.dimensions; ++axis)
        agents.table.columns.emplace_back(Population::firstAxis + axis, std::vector<double>());
    std::uniform_real_distribution across(-1.0, 1.0);
    for (const glm::dvec2& pixel : pixels) {
        for (int made = 0; made < flow;) {
            const glm::dvec3 offset(across(scatter_), across(scatter_), world.dimensions >= 3 ? across(scatter_) : 0);
            if (glm::length(offset) > 1) continue;
            ++made;
            const glm::dvec3 point =
                projection.pointAt(pixel) + offset * (flow > 1 ? radius / projection.pixelsPerUnit : 0);
            const Value place = {point.x, point.y, point.z, (across(scatter_) + 1) / 2 * world.extent[3] - margin};
            bool inside = true;
            for (std::size_t axis = 0; axis < world.dimensions && world.edge != Edge::Open; ++axis)
                inside = inside && place[axis] >= -margin && place[axis] < world.extent[axis] - margin;
            for (std::size_t axis = 0; axis < world.dimensions && inside; ++axis)
                agents.table.columns[axis].second.push_back(place[axis]);
            agents.table.count += inside ? 1 : 0;
        }
    }
    if (agents.table.count > 0) session_.addAgents(std::move(agents), gesture_);
}

// Those whose centres the brush covers, and always the one under the pointer. In four dimensions, the first slice.
void Brush::setCells(const std::vector<glm::dvec2>& pixels, const Projection& projection) {
    const Frame& frame = *session_.frame();
    const World& world = frame.world;
    if (frame.model.get() != session_.model() || grid.value() >= frame.model->grids.size()) return;
    const Grid& painted = frame.model->grids[*grid];
    const double given = tool == Tool::Erase ? 0 : value;
    if (const std::string refusal = refusalOf(*frame.model, painted.type, given, frame.settings.precision);
        !refusal.empty()) {
        Q_EMIT session_.failed(QString::fromStdString(refusal));
        return;
    }
    SetCells edit{*grid, evaluateSides(*frame.model, painted, frame.settings.parameters)};
    const glm::dvec3 sides(edit.sides[0], edit.sides[1], edit.sides[2]);
    const glm::dvec3 used(1, world.dimensions > 1, world.dimensions > 2);
    const glm::dvec3 size =
        glm::mix(glm::dvec3(1), glm::dvec3(world.extent[0], world.extent[1], world.extent[2]) / sides, used);
    const double reach = radius / projection.pixelsPerUnit;
    for (const glm::dvec2& pixel : pixels) {
        const glm::dvec3 centre = (projection.pointAt(pixel) + (world.lattice ? 0.5 : 0)) * used / size;
        const glm::ivec3 low = glm::clamp(glm::floor(centre - reach / size), glm::dvec3(0), sides);
        const glm::ivec3 high = glm::clamp(glm::floor(centre + reach / size), glm::dvec3(-1), sides - 1.0);
        for (int z = low.z; z <= high.z; ++z)
            for (int y = low.y; y <= high.y; ++y)
                for (int x = low.x; x <= high.x; ++x) {
                    const glm::dvec3 cell(x, y, z);
                    const auto number = static_cast<std::uint32_t>(x + sides.x * (y + sides.y * z));
                    const bool isCovered =
                        glm::length((cell + 0.5 - centre) * used * size) <= reach || cell == glm::floor(centre);
                    if (isCovered && painted_.insert(number).second) edit.cells.push_back(number);
                }
    }
    edit.values = std::make_shared<const std::vector<double>>(edit.cells.size(), given);
    if (!edit.cells.empty()) session_.change({edit}, gesture_);
}

void Brush::erase(const std::vector<glm::dvec2>& pixels, const Projection& projection) {
    const Frame& frame = *session_.frame();
    Edits edits;
    for (std::size_t each = 0; each < frame.layers.size(); ++each) {
        if (type.value_or(each) != each) continue;
        ChangeAgents edit{each};
        for (const glm::dvec2& pixel : pixels)
            for (const std::uint64_t id : idsWithin(frame, each, projection, pixel, radius))
                if (erased_.emplace(each, id).second) edit.removed.push_back(id);
        if (!edit.removed.empty()) edits.emplace_back(std::move(edit));
    }
    session_.change(edits, gesture_);
}

}  // namespace warren
