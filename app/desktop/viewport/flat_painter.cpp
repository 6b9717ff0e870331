#include "desktop/viewport/flat_painter.h"

#include <QColor>
#include <glm/geometric.hpp>

#include "core/errors.h"

namespace warren {
namespace {

FlatPainter::Vertex vertexAt(glm::vec2 place, QRgb colour) {
    return {place.x, place.y, 0, 0, qRgba(qBlue(colour), qGreen(colour), qRed(colour), qAlpha(colour))};
}

}  // namespace

void loadShaders(QOpenGLShaderProgram& program, const QString& name) {
    if (!program.addShaderFromSourceFile(QOpenGLShader::Vertex, ":/shaders/" + name + ".vert") ||
        !program.addShaderFromSourceFile(QOpenGLShader::Fragment, ":/shaders/" + name + ".frag") || !program.link())
        throw RunError("the viewport needs OpenGL 3.3, and this driver refused its shaders: " +
                       program.log().toStdString());
}

Texture::Texture() {
    initializeOpenGLFunctions();
    glGenTextures(1, &name_);
    glBindTexture(GL_TEXTURE_2D, name_);
    for (const GLenum filter : {GLenum{GL_TEXTURE_MIN_FILTER}, GLenum{GL_TEXTURE_MAG_FILTER}})
        glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST);
    for (const GLenum axis : {GLenum{GL_TEXTURE_WRAP_S}, GLenum{GL_TEXTURE_WRAP_T}})
        glTexParameteri(GL_TEXTURE_2D, axis, GL_CLAMP_TO_EDGE);
}

void Texture::set(QSize size, const void* pixels) {
    glBindTexture(GL_TEXTURE_2D, name_);
    if (size == size_)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size.width(), size.height(), GL_BGRA, GL_UNSIGNED_BYTE, pixels);
    else
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size.width(), size.height(), 0, GL_BGRA, GL_UNSIGNED_BYTE, pixels);
    size_ = size;
}

FlatPainter::FlatPainter() {
    initializeOpenGLFunctions();
    loadShaders(program_, "flat");
    const std::uint32_t white = 0xFFFFFFFF;
    white_.set({1, 1}, &white);
    const QOpenGLVertexArrayObject::Binder binder(&layout_);
    vertices_.create();
    vertices_.setUsagePattern(QOpenGLBuffer::StreamDraw);
    vertices_.bind();
    program_.setAttributeBuffer(0, GL_FLOAT, offsetof(Vertex, x), 2, sizeof(Vertex));
    program_.setAttributeBuffer(1, GL_FLOAT, offsetof(Vertex, u), 2, sizeof(Vertex));
    program_.setAttributeBuffer(2, GL_UNSIGNED_BYTE, offsetof(Vertex, rgba), 4, sizeof(Vertex));
    for (int attribute = 0; attribute < 3; ++attribute) program_.enableAttributeArray(attribute);
}

void FlatPainter::draw(std::span<const Vertex> triangles, const QRectF& region, const Texture* texture) {
    draw(GL_TRIANGLES, triangles, region, texture != nullptr ? *texture : white_);
}

void FlatPainter::draw(GLenum primitive, std::span<const Vertex> vertices, const QRectF& region,
                       const Texture& texture) {
    if (vertices.empty()) return;
    const QOpenGLVertexArrayObject::Binder binder(&layout_);
    program_.bind();
    program_.setUniformValue("region", QVector4D(QVector2D(region.topLeft()), static_cast<float>(region.width()),
                                                 static_cast<float>(region.height())));
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, texture.name());
    vertices_.bind();
    vertices_.allocate(vertices.data(), static_cast<int>(vertices.size_bytes()));
    glDrawArrays(primitive, 0, static_cast<GLsizei>(vertices.size()));
}

// A core profile need not draw wide lines, so those are quads.
void FlatPainter::drawLines(std::span<const Stroke> lines, int width, const QRectF& region) {
    std::vector<Vertex> vertices;
    for (const auto& [from, to, colour] : lines) {
        if (width == 1) {
            vertices.insert(vertices.end(), {vertexAt(from, colour), vertexAt(to, colour)});
        } else if (from != to) {
            const glm::vec2 across =
                glm::normalize(glm::vec2(from.y - to.y, to.x - from.x)) * static_cast<float>(width) / 2.0F;
            for (const glm::vec2 corner :
                 {from + across, to + across, to - across, from + across, to - across, from - across})
                vertices.push_back(vertexAt(corner, colour));
        }
    }
    draw(width == 1 ? GL_LINES : GL_TRIANGLES, vertices, region, white_);
}

void FlatPainter::fill(std::span<const Stroke> rectangles, const QRectF& region) {
    std::vector<Vertex> triangles;
    for (const auto& [from, to, colour] : rectangles)
        for (const glm::vec2 corner : {from, glm::vec2(to.x, from.y), to, from, to, glm::vec2(from.x, to.y)})
            triangles.push_back(vertexAt(corner, colour));
    draw(triangles, region);
}

}  // namespace warren
