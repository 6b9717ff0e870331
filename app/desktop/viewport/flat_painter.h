// Draws coloured or textured triangles, given in pixels. It serves the scene and Dear ImGui alike.
// Like every OpenGL class here, it is made, used and destroyed with its context current.
#pragma once

#include <QOpenGLBuffer>
#include <QOpenGLExtraFunctions>
#include <QOpenGLShaderProgram>
#include <QOpenGLVertexArrayObject>

#include <span>

#include "picture/line_picture.h"

namespace warren {

// Loads shaders/NAME.vert and NAME.frag. Throws RunError with the driver's words.
void loadShaders(QOpenGLShaderProgram& program, const QString& name);

class Texture : protected QOpenGLExtraFunctions {
public:
    Texture();
    Texture(const Texture&) = delete;
    Texture& operator=(const Texture&) = delete;
    ~Texture() { glDeleteTextures(1, &name_); }

    // Each pixel is 0xAARRGGBB, from the top row.
    void set(QSize size, const void* pixels);
    GLuint name() const { return name_; }

private:
    GLuint name_ = 0;
    QSize size_;
};

class FlatPainter : protected QOpenGLExtraFunctions {
public:
    struct Vertex {
        float x, y, u, v;
        std::uint32_t rgba;
    };

    FlatPainter();

    // `region` is the part of the picture that the GL viewport shows.
    void draw(std::span<const Vertex> triangles, const QRectF& region, const Texture* texture = nullptr);

    void drawLines(std::span<const Stroke> lines, int width, const QRectF& region);
    void fill(std::span<const Stroke> rectangles, const QRectF& region);

private:
    void draw(GLenum primitive, std::span<const Vertex> vertices, const QRectF& region, const Texture& texture);

    QOpenGLShaderProgram program_;
    QOpenGLVertexArrayObject layout_;
    QOpenGLBuffer vertices_;
    Texture white_;
};

}  // namespace warren
