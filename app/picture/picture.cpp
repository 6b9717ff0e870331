#include "picture/picture.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "picture/annotations.h"
#include "run/shadow_run.h"

namespace warren {
namespace {

constexpr int pixelsPerStrip = 4'000'000;

void drawShapes(Canvas& canvas, const Frame& frame, const AgentPicture& agents, bool solid) {
    std::vector<std::pair<const AgentPicture::Sprite*, Shape>> sprites;
    for (const auto& [type, corners] : agents.shapes) {
        const auto first = std::ssize(sprites);
        for (std::size_t corner = 0; corner < corners.size(); corner += 3)
            sprites.emplace_back(&corners[corner], frame.model->agents[type].look.shape);
        // Who covers whom must not depend on how the agents happen to be stored.
        std::ranges::sort(sprites.begin() + first, sprites.end(), {}, [](const auto& sprite) {
            return std::tie(sprite.first->y, sprite.first->x, sprite.first->colour, sprite.first->headingX,
                            sprite.first->headingY);
        });
    }
    if (solid)
        std::ranges::stable_sort(sprites, std::greater(), [](const auto& sprite) { return sprite.first->depth; });
    for (const auto& [sprite, shape] : sprites) canvas.shape(*sprite, shape, solid);
}

}  // namespace

void Scene::show(std::shared_ptr<const Frame> next) {
    frame = std::move(next);
    camera.frame(*frame);
    trails.follow(frame);
}

void drawPicture(const Scene& scene, const PictureStyle& style, const std::function<void(const Canvas&)>& take) {
    const Frame& frame = *scene.frame;
    const bool hasLegend = style.legend || frame.approximation;
    Camera camera = scene.camera;
    camera.keepClear(hasLegend && camera.isFitted() ? legendCorner(frame, style.size) : Corners());
    const Projection projection = camera.projection({style.size.width(), style.size.height()});
    const int rows = pixelsPerStrip / style.size.width();
    AgentPicture agents;
    agents.mustBeQuick = false;
    for (int top = 0; top < style.size.height(); top += rows) {
        Canvas canvas(QRect(0, top, style.size.width(), std::min(rows, style.size.height() - top)));
        agents.prepare(frame, camera, projection, canvas.region);
        canvas.copy(agents.binned, agents.pixels);
        const LinePicture lines(frame, scene.trails, camera, projection, canvas.region);
        for (const Stroke& fill : lines.fills) canvas.fill(fill);
        for (const Stroke& line : lines.lines) canvas.line(line, lineWidthFor(style.size));
        drawShapes(canvas, frame, agents, camera.isSolid());
        drawLabels(canvas, frame, projection, style.size);
        if (hasLegend) drawLegend(canvas, frame, style.size);
        if (style.scaleBar) drawScaleBar(canvas, frame, projection, style.size);
        take(canvas);
    }
}

std::string captionOf(const Frame& frame) {
    return fmt::format("{}, seed {}, step {}", frame.model->title, frame.settings.seed, frame.step);
}

Metadata metadataOf(const Frame& frame) {
    const Model& model = *frame.model;
    std::vector<std::string> parameters;
    parameters.reserve(model.parameters.size());
    for (const Parameter& parameter : model.parameters)
        parameters.push_back(parameter.name + "=" +
                             formatValue(parameter, frame.settings.parameters[parameters.size()]));
    return {{"Title", model.title},
            {"Description", fmt::format("seed {}, step {}", frame.settings.seed, frame.step)},
            {"Model", std::filesystem::path(model.file).filename()},
            {"Seed", std::to_string(frame.settings.seed)},
            {"Step", std::to_string(frame.step)},
            {"Parameters", join(parameters, " ")},
            {"Software", "Warren " WARREN_VERSION}};
}

Metadata metadataOf(const Scene& scene) {
    Metadata metadata = metadataOf(*scene.frame);
    if (scene.frame->approximation) metadata.emplace_back("Approximation", scene.frame->approximation->method);
    return metadata;
}

}  // namespace warren
