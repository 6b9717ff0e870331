// The live picture of the run, or of twins in two panes with one camera, with its mouse and keyboard controls. It is a
// native window rather than a QOpenGLWidget, which would have OpenGL composite every panel for each frame: under
// software GL that costs more than the scene.
#pragma once

#include <QElapsedTimer>
#include <QOpenGLWindow>

#include "desktop/viewport/brush.h"
#include "desktop/viewport/marks.h"
#include "desktop/viewport/rate_meter.h"
#include "picture/picture.h"

namespace warren {

class Overlay;
class SceneRenderer;

class Viewport : public QOpenGLWindow {
    Q_OBJECT

public:
    explicit Viewport(Session& session);
    ~Viewport() override;

    // The widget that shows and owns this window; without OpenGL 3.3, one that says so.
    QWidget* embed();

    void fit();
    void zoom(double factor);
    void showOverlay(bool shown);

    void setTool(Tool tool);
    void setView(const View& view);

    // Keeps the inspected agent in the middle, until the user pans.
    void follow(bool follows);
    bool follows() const { return follows_; }

    Brush& brush() { return brush_; }
    const Scene& scene() const { return scene_; }
    Figure figure() const;  // twins have their captions
    QSize paneSize() const { return {width() / (twin_.frame ? 2 : 1), height()}; }
    const Camera& camera() const { return scene_.camera; }
    Projection projection() const { return camera().projection(extent()); }
    Marks marks() const { return marksOn(session_.side()); }
    std::size_t framesDrawn() const { return framesDrawn_; }

Q_SIGNALS:
    void followingChanged(bool follows);

protected:
    bool event(QEvent* event) override;
    void initializeGL() override;
    void paintGL() override;
    void showEvent(QShowEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    glm::dvec2 extent() const { return {paneSize().width(), height()}; }
    std::size_t sideAt(const QPointF& position) const {
        return position.x() >= paneSize().width() && twin_.frame ? 1 : 0;
    }
    QPointF inPane(const QPointF& position) const;
    const Scene& sceneOn(std::size_t side) const { return side == session_.side() ? scene_ : twin_; }
    Marks marksOn(std::size_t side) const;
    void paintPane(std::size_t side);
    void makeRoom();
    void takeFrame();
    void drag(glm::dvec2 pixels, bool pans);
    void moved();
    void release();
    void renewContext();
    void redrawSoon();
    bool brushes(const QMouseEvent& event) const;
    std::string hint() const;

    Session& session_;
    Scene scene_, twin_;
    Brush brush_;
    std::unique_ptr<SceneRenderer> renderer_;
    std::array<std::unique_ptr<Overlay>, 2> overlays_;  // by side
    RateMeter steps_, frames_;
    QTimer pace_;
    QElapsedTimer sincePaint_;
    std::optional<QPointF> pointer_;  // in its pane, while it is inside
    std::size_t pointerSide_ = 0;     // a drag keeps to the pane in which it began
    QPointF pressed_;
    std::size_t framesDrawn_ = 0;
    bool overlayShown_ = true, hintShown_ = true, dragged_ = false, pressedOnEdited_ = true, follows_ = false,
         lost_ = false;
};

}  // namespace warren
