#include "picture/picture.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "picture/annotations.h"
#include "run/shadow_run.h"

namespace warren {
namespace {

constexpr int pixelsPerStrip = 4'000'000;

void drawShapes(Surface& surface, const Frame& frame, const AgentPicture& agents, bool solid) {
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
    for (const auto& [sprite, shape] : sprites) surface.shape(*sprite, shape, solid);
}

}  // namespace

void drawFigure(Surface& surface, const Figure& figure, const PictureLayout& layout) {
    AgentPicture agents;
    agents.mustBeQuick = false;
    agents.keepsShapes = surface.isScalable();
    for (std::size_t number = 0; number < figure.size(); ++number) {
        const auto& [frame, trails, camera] = figure[number].scene;
        const PictureLayout::View& view = layout.views[number];
        surface.clip(surface.region);
        drawCaption(surface, figure[number].caption, view.area, layout.line);
        const QRect part = view.area & surface.region;
        if (part.isEmpty()) continue;
        Projection projection = view.projection;
        projection.middle += glm::dvec2(view.area.left(), view.area.top());
        surface.clip(part);
        agents.prepare(*frame, camera, projection, part);
        surface.copy(agents.binned, agents.pixels);
        const LinePicture lines(*frame, trails, camera, projection, part);
        for (const Stroke& fill : lines.fills) surface.fill(fill);
        for (const Stroke& line : lines.lines) surface.line(line, lineWidthFor(layout.size));
        drawShapes(surface, *frame, agents, camera.isSolid());
        drawLabels(surface, *frame, view, layout.line);
    }
    surface.clip(surface.region);
    for (const PictureLayout::View& view : std::span(layout.views).subspan(1))
        surface.line({{view.area.left(), view.area.top()}, {view.area.left(), view.area.bottom()}, 0xFF6B7488},
                     lineWidthFor(layout.size));
    drawStrip(surface, figure, layout);
}

void drawPicture(const Figure& figure, const PictureLayout& layout, Background background,
                 const std::function<void(const Canvas&)>& take) {
    const int width = layout.size.width(), height = layout.size.height(), rows = pixelsPerStrip / width;
    for (int top = 0; top < height; top += rows) {
        Canvas canvas(QRect(0, top, width, std::min(rows, height - top)), background);
        drawFigure(canvas, figure, layout);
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

Metadata metadataOf(const Figure& figure) {
    const Frame& frame = *figure[0].scene.frame;
    Metadata metadata = metadataOf(frame);
    if (frame.approximation) metadata.emplace_back("Approximation", frame.approximation->method);
    if (figure.size() > 1) metadata.emplace_back("Twins", figure[0].caption + " | " + figure[1].caption);
    return metadata;
}

}  // namespace warren
