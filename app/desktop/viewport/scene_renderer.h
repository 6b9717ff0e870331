// Draws a frame with OpenGL 3.3: heat maps and binned agents, then lines, then shapes.
#pragma once

#include "desktop/viewport/flat_painter.h"

#include "picture/picture.h"

namespace warren {

class SceneRenderer : protected QOpenGLExtraFunctions {
public:
    SceneRenderer();
    SceneRenderer(const SceneRenderer&) = delete;
    SceneRenderer& operator=(const SceneRenderer&) = delete;
    ~SceneRenderer() { glDeleteFramebuffers(1, &binsSource_); }

    void clear(QSize size);

    // What follows is drawn in a pane of the window, which begins so many pixels from its left.
    void usePane(int left, QSize size);
    void draw(const Scene& scene, QSize picture);

    FlatPainter flat;
    AgentPicture agents;

private:
    void drawBins(const QRect& region);
    void drawShapes(const Frame& frame, bool solid, const QRect& region);

    QOpenGLShaderProgram program_;
    QOpenGLVertexArrayObject layout_;
    QOpenGLBuffer sprites_;
    Texture bins_;
    GLuint binsSource_ = 0;
    int left_ = 0;
};

}  // namespace warren
