#include "desktop/viewport/scene_renderer.h"

#include <QColor>

#include "picture/line_picture.h"

namespace warren {
namespace {

QVector3D channelsOf(QRgb colour) {
    return QVector3D(static_cast<float>(qRed(colour)), static_cast<float>(qGreen(colour)),
                     static_cast<float>(qBlue(colour))) /
           255;
}

}  // namespace

SceneRenderer::SceneRenderer() {
    initializeOpenGLFunctions();
    loadShaders(program_, "shape");
    glGenFramebuffers(1, &binsSource_);
    const QOpenGLVertexArrayObject::Binder binder(&layout_);
    sprites_.create();
    sprites_.setUsagePattern(QOpenGLBuffer::StreamDraw);
    sprites_.bind();
    using Sprite = AgentPicture::Sprite;
    program_.setAttributeBuffer(0, GL_FLOAT, offsetof(Sprite, x), 4, sizeof(Sprite));
    program_.setAttributeBuffer(1, GL_FLOAT, offsetof(Sprite, headingX), 2, sizeof(Sprite));
    program_.setAttributeBuffer(2, GL_UNSIGNED_BYTE, offsetof(Sprite, colour), 4, sizeof(Sprite));
    for (int attribute = 0; attribute < 3; ++attribute) program_.enableAttributeArray(attribute);
}

void SceneRenderer::usePane(int left, QSize size) {
    left_ = left;
    glViewport(left, 0, size.width(), size.height());
}

void SceneRenderer::clear(QSize size) {
    usePane(0, size);
    const QVector3D background = channelsOf(worldColour);
    glClearColor(background.x(), background.y(), background.z(), 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
}

void SceneRenderer::draw(const Scene& scene, QSize picture) {
    const auto& [shown, trails, camera] = scene;
    const Frame& frame = *shown;
    const QRect region({}, picture);

    const Projection projection = camera.projection({picture.width(), picture.height()});
    agents.prepare(frame, camera, projection, region);
    drawBins(region);
    const LinePicture lines(frame, trails, camera, projection, region);
    flat.fill(lines.fills, region);
    flat.drawLines(lines.lines, lineWidthFor(picture), region);
    drawShapes(frame, camera.isSolid(), region);
}

void SceneRenderer::drawBins(const QRect& region) {
    if (agents.binned.isEmpty()) return;
    bins_.set(agents.binned.size(), agents.pixels.data());
    // A driver may force antialiasing, and then refuses a blit from another format.
    GLint multisampled = 0;
    glGetIntegerv(GL_SAMPLE_BUFFERS, &multisampled);
    if (multisampled != 0) {
        const QRectF box(agents.binned);
        const auto at = [&](float u, float v) {
            return FlatPainter::Vertex{static_cast<float>(box.x() + u * box.width()),
                                       static_cast<float>(box.y() + v * box.height()), u, v, 0xFFFFFFFF};
        };
        flat.draw(std::array{at(0, 0), at(1, 0), at(1, 1), at(0, 0), at(1, 1), at(0, 1)}, region, &bins_);
        return;
    }
    // A blit needs no shader and no blending, which makes it several times cheaper than a quad under software GL.
    const QRect area = agents.binned.translated(QPoint(left_, 0) - region.topLeft());
    GLint target = 0;
    glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &target);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, binsSource_);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, bins_.name(), 0);
    const int top = region.height() - area.top();
    glBlitFramebuffer(0, 0, area.width(), area.height(), area.left(), top, area.left() + area.width(),
                      top - area.height(), GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, static_cast<GLuint>(target));
}

void SceneRenderer::drawShapes(const Frame& frame, bool solid, const QRect& region) {
    if (agents.shapes.empty()) return;
    if (solid) {
        glEnable(GL_DEPTH_TEST);
        glClear(GL_DEPTH_BUFFER_BIT);
    }
    const QOpenGLVertexArrayObject::Binder binder(&layout_);
    program_.bind();
    program_.setUniformValue("region", QVector4D(QVector2D(region.topLeft()), static_cast<float>(region.width()),
                                                 static_cast<float>(region.height())));
    program_.setUniformValue("background", channelsOf(worldColour));
    program_.setUniformValue("solid", solid);
    sprites_.bind();
    for (const auto& [type, corners] : agents.shapes) {
        program_.setUniformValue("shape", static_cast<int>(frame.model->agents[type].look.shape));
        sprites_.allocate(corners.data(), static_cast<int>(corners.size() * sizeof(AgentPicture::Sprite)));
        glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(corners.size()));
    }
    glDisable(GL_DEPTH_TEST);
}

}  // namespace warren
