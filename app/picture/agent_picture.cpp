#include "picture/agent_picture.h"

#include <algorithm>
#include <cmath>

#include "picture/splats.h"
#include "picture/trails.h"

namespace warren {
namespace {

constexpr double smallestShape = 3.5;            // pixels across
constexpr std::size_t mostShapes = 60'000;       // software GL draws about this many in a frame's time
constexpr std::size_t mostKeptShapes = 100'000;  // more make a file that few programs can open
constexpr double widestSplat = 8;
constexpr std::uint16_t fullBin = 255;  // so that the sums of colours fit

// The pixels that the world covers within `region`.
QRect coveredBy(const Box& box, const Projection& projection, const QRect& region) {
    glm::dvec2 low(HUGE_VAL);
    glm::dvec2 high(-HUGE_VAL);
    for (int corner = 0; corner < 8; ++corner) {
        const Projection::Spot spot = projection(cornerOf(box, corner));
        if (spot.scale <= 0) return region;
        low = glm::min(low, spot.pixel - widestSplat);
        high = glm::max(high, spot.pixel + widestSplat);
    }
    return QRectF(QPointF(low.x, low.y), QPointF(high.x, high.y)).intersected(region).toAlignedRect() & region;
}

// Links and boxes are drawn as lines instead.
bool hasShape(const Frame& frame, std::size_t type) {
    const Frame::Layer& layer = frame.layers[type];
    return frame.model->agents[type].look.shape != Shape::None && layer.from.empty() && layer.extents.empty();
}

// Which way an agent points in the picture; zero if it has no heading. A lone number is an angle, except in one
// dimension.
glm::dvec2 headingOf(const Frame::Layer& layer, std::size_t row, const Projection& projection) {
    if (layer.headings.empty()) return {0, 0};
    glm::dvec3 heading = vectorAt(layer.headings, row);
    if (layer.headings.size() < layer.axes.size()) heading = {std::cos(heading.x), std::sin(heading.x), 0};
    const glm::dvec4 seen = projection.view * glm::dvec4(heading, 0);
    const double length = std::hypot(seen.x, seen.y);
    return length > 0 ? glm::dvec2(seen.x, -seen.y) / length : glm::dvec2(0);
}

// In three dimensions, the stronger cells of a grid are drawn as a cloud.
Frame::Layer cloudOf(const Frame::HeatMap& map, const World& world) {
    constexpr std::uint8_t faintest = 40;
    Frame::Layer cloud;
    cloud.size = static_cast<float>(world.extent[0] / static_cast<double>(map.sides[0]));
    for (std::size_t axis = 0; axis < 3; ++axis) cloud.axes.emplace_back(Storage::Float, map.tints.values.size());
    for (std::size_t cell = 0; cell < map.tints.values.size(); ++cell) {
        if (map.tints.values[cell] < faintest) continue;
        for (std::size_t axis = 0, rest = cell; axis < 3; rest /= map.sides[axis], ++axis)
            cloud.axes[axis].set(cloud.count, (static_cast<double>(rest % map.sides[axis]) + 0.5) * world.extent[axis] /
                                                      static_cast<double>(map.sides[axis]) -
                                                  (world.lattice ? 0.5 : 0));
        cloud.tints.values.push_back(map.tints.values[cell]);
        ++cloud.count;
    }
    return cloud;
}

}  // namespace

void AgentPicture::prepare(const Frame& frame, const Camera& camera, const Projection& projection,
                           const QRect& region) {
    shapes.clear();
    binned = {};
    const auto beginImage = [&] {
        if (!binned.isEmpty()) return;
        binned = coveredBy(camera.box(), projection, region);
        bins_.resize(static_cast<std::size_t>(binned.width()) * static_cast<std::size_t>(binned.height()));
        pixels.assign(bins_.size(), worldColour);
    };
    double smallest = HUGE_VAL;
    for (std::size_t type = 0; type < frame.layers.size(); ++type)
        if (hasShape(frame, type)) smallest = std::min(smallest, frame.layers[type].size * projection.pixelsPerUnit);
    bool anyBinned = false;
    for (std::size_t grid = 0; grid < frame.heatMaps.size(); ++grid) {
        beginImage();
        anyBinned = camera.isSolid();
        if (camera.isSolid())
            bin(cloudOf(frame.heatMaps[grid], frame.world), tintScale(frame.model->grids[grid]), projection);
        else
            paintHeatMap(frame, grid, camera, projection);
    }
    // Small types follow the first to be binned, so that all switch at one zoom; only a much larger type stays shaped.
    for (std::size_t type = 0; type < frame.layers.size(); ++type) {
        const Frame::Layer& layer = frame.layers[type];
        const bool shaped = smallest >= smallestShape || layer.size * projection.pixelsPerUnit >= 2 * smallestShape ||
                            (keepsShapes && layer.count <= mostKeptShapes);
        if (!hasShape(frame, type) || (shaped && collect(frame, type, projection, region))) continue;
        beginImage();
        bin(layer, tintScale(frame, type), projection);
        anyBinned = true;
    }
    if (anyBinned) resolve(std::min(smallest, widestSplat));
}

// Where several grids overlap, each channel takes the brightest.
void AgentPicture::paintHeatMap(const Frame& frame, std::size_t grid, const Camera& camera,
                                const Projection& projection) {
    const Frame::HeatMap& map = frame.heatMaps[grid];
    const TintScale scale = tintScale(frame.model->grids[grid]);
    const double margin = frame.world.lattice ? 0.5 : 0;
    const bool line = frame.world.dimensions == 1;
    const glm::dvec2 low = projection({-margin, line ? camera.box().low.y : -margin, 0}).pixel;
    const glm::dvec2 high =
        projection({frame.world.extent[0] - margin, line ? camera.box().high.y : frame.world.extent[1] - margin, 0})
            .pixel;
    const auto cellAt = [&](int axis, int pixel) {
        const double share = (pixel + 0.5 - low[axis]) / (high[axis] - low[axis]);
        return share >= 0 && share < 1
                   ? static_cast<std::ptrdiff_t>(share * static_cast<double>(map.sides[static_cast<std::size_t>(axis)]))
                   : -1;
    };
    std::vector<std::ptrdiff_t> columns;
    for (int x = binned.left(); x <= binned.right(); ++x) columns.push_back(cellAt(0, x));
    for (int y = 0; y < binned.height(); ++y) {
        const std::ptrdiff_t row = cellAt(1, binned.top() + y);
        if (row < 0) continue;
        const std::uint8_t* const tints = map.tints.values.data() + static_cast<std::size_t>(row) * map.sides[0];
        std::uint32_t* const out = pixels.data() + static_cast<std::ptrdiff_t>(y) * binned.width();
        for (std::size_t x = 0; x < columns.size(); ++x) {
            if (columns[x] < 0) continue;
            std::uint32_t colour = scale[tints[columns[x]]];
            if (!map.differs.empty())
                colour = map.differs[static_cast<std::size_t>(tints + columns[x] - map.tints.values.data())]
                             ? mixedColour(colour, differingColour, 0.45)
                             : mixedColour(colour, blackColour, 0.7);
            const auto brighter = [&](std::uint32_t mask) { return std::max(out[x] & mask, colour & mask); };
            out[x] = 0xFF000000 | (grid == 0 ? colour : brighter(0xFF) | brighter(0xFF00) | brighter(0xFF0000));
        }
    }
}

// False if there are too many in view.
bool AgentPicture::collect(const Frame& frame, std::size_t type, const Projection& projection, const QRect& region) {
    const Frame::Layer& layer = frame.layers[type];
    const glm::dvec2 low(region.left(), region.top());
    const glm::dvec2 high = low + glm::dvec2(region.width(), region.height());
    // Larger shapes cannot pass for splats, so more of them are worth a slow frame.
    const std::size_t most =
        mustBeQuick ? 3 * mostShapes * (layer.size * projection.pixelsPerUnit > widestSplat ? 10 : 1) : SIZE_MAX;
    const TintScale scale = tintScale(frame, type);
    std::vector<Sprite> corners;
    forEachSpot(layer, projection, [&](const Projection::Spot& spot, std::size_t row) {
        const double radius = layer.size * spot.scale / 2;
        const bool inView = glm::all(glm::greaterThan(spot.pixel + radius + 1.0, low)) &&
                            glm::all(glm::lessThan(spot.pixel - radius - 1.0, high));
        const std::uint32_t colour = scale[layer.tints.at(row)];
        if (radius <= 0 || !inView || corners.size() > most || colour == blackColour) return;
        const glm::vec2 heading = headingOf(layer, row, projection);
        corners.insert(corners.end(), 3,
                       {static_cast<float>(spot.pixel.x), static_cast<float>(spot.pixel.y),
                        static_cast<float>(std::clamp(spot.depth, 0.0, 0.999)), static_cast<float>(radius), heading.x,
                        heading.y, colour});
    });
    if (corners.size() > most) return false;
    shapes.push_back({type, std::move(corners)});
    return true;
}

// An agent covers the pixels whose centres it spans, and at least one, so that the cells of a lattice tile exactly.
void AgentPicture::bin(const Frame::Layer& layer, const TintScale& scale, const Projection& projection) {
    std::array<Bin, std::tuple_size_v<TintScale>> channels{};
    std::ranges::transform(scale, channels.begin(), [](Bin colour) {
        return (colour & 0xFFU) | (colour & 0xFF00U) << 8U | (colour & 0xFF0000U) << 16U;
    });
    const double size = layer.size;
    const int width = binned.width();
    const int height = binned.height();
    const glm::dvec2 origin(binned.left(), binned.top());
    const auto add = [bins = bins_.data(), width](int x, int y, Bin colours) {
        Bin& sum = bins[static_cast<std::ptrdiff_t>(y) * width + x];
        if (sum >> 48U < fullBin) sum += colours | Bin{1} << 48U;
    };
    if (layer.axes.size() >= 3) {
        // A throng of small agents fills every pixel that it would with one pixel each.
        const bool throng =
            mustBeQuick && layer.count > bins_.size() && size * projection.pixelsPerUnit < smallestShape;
        Splats splats;
        for (std::size_t first = 0; first < layer.count; first += Splats::most) {
            splats.project(layer, first, projection, binned, throng ? 1 : static_cast<float>(widestSplat));
            for (std::size_t i = 0; i < splats.count; ++i) {
                if (splats.top[i] >= splats.bottom[i] || splats.left[i] >= splats.right[i]) continue;
                const Bin lit =
                    channels[layer.tints.at(first + i)] * static_cast<Bin>(splats.light[i]) >> 8U & 0xFF00FF00FFU;
                if (throng) add(splats.left[i], splats.top[i], lit);
                for (int y = splats.top[i]; y < splats.bottom[i] && !throng; ++y)
                    for (int x = splats.left[i]; x < splats.right[i]; ++x) add(x, y, lit);
            }
        }
        return;
    }
    if (size * projection.pixelsPerUnit <= 1) {
        forEachSpot(layer, projection, [&](const Projection::Spot& spot, std::size_t row) {
            const glm::dvec2 at = spot.pixel - origin;
            if (at.x >= 0 && at.y >= 0 && at.x < width && at.y < height)
                add(static_cast<int>(at.x), static_cast<int>(at.y), channels[layer.tints.at(row)]);
        });
        return;
    }
    forEachSpot(layer, projection, [&](const Projection::Spot& spot, std::size_t row) {
        const double side = std::clamp(size * spot.scale, 1.0, widestSplat);
        const glm::dvec2 end = spot.pixel - origin + (side + 1) / 2;
        if (!(end.x >= 1 && end.y >= 1 && end.x - side < width && end.y - side < height)) return;
        const Bin lit = channels[layer.tints.at(row)];
        for (int y = std::max(0, static_cast<int>(end.y - side)); y < std::min(height, static_cast<int>(end.y)); ++y)
            for (int x = std::max(0, static_cast<int>(end.x - side)); x < std::min(width, static_cast<int>(end.x)); ++x)
                add(x, y, lit);
    });
}

// A pixel takes its agents' mean colour. Its opacity grows with the share of it that they cover, but never hides one.
// The bins are left empty.
void AgentPicture::resolve(double diameter) {
    std::array<std::uint32_t, fullBin + 1> opacity{};
    for (std::uint32_t agents = 1; agents <= fullBin; ++agents)
        opacity[agents] = static_cast<std::uint32_t>(256 * std::clamp(diameter * std::sqrt(1.8 * agents), 0.3, 1.0));
    for (Bin& bin : bins_) {
        if (bin == 0) continue;
        std::uint32_t& pixel = pixels.data()[&bin - bins_.data()];
        const auto agents = static_cast<std::uint32_t>(bin >> 48U);
        const auto channel = [&](unsigned number) {
            const auto total = static_cast<std::uint32_t>(bin >> (16 * number) & 0xFFFFU);
            const std::uint32_t behind = pixel >> (8 * number) & 0xFFU;
            return (total * opacity[agents] / agents + behind * (256 - opacity[agents])) >> 8U << (8 * number);
        };
        pixel = 0xFF000000 | channel(0) | channel(1) | channel(2);
        bin = 0;
    }
}

}  // namespace warren
