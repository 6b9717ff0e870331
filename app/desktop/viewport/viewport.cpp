#include "desktop/viewport/viewport.h"

#include <QGuiApplication>
#include <QLabel>
#include <QMouseEvent>
#include <cmath>

#include "desktop/viewport/overlay.h"
#include "desktop/viewport/picking.h"
#include "desktop/viewport/scene_renderer.h"

namespace warren {
namespace {

// In milliseconds. Under software GL, more frames than this would only take the cores from the run.
constexpr qint64 framePeriod = 25;

glm::dvec2 vectorOf(const QPointF& point) { return {point.x(), point.y()}; }

}  // namespace

Viewport::Viewport(Session& session) : session_(session), brush_(session) {
    setObjectName("viewport");
    sincePaint_.start();
    pace_.setSingleShot(true);
    pace_.setTimerType(Qt::PreciseTimer);
    connect(&pace_, &QTimer::timeout, this, [this] { update(); });
    connect(&session, &Session::opened, this, [this] {
        scene_ = {};
        scene_.show(session_.frame());
        makeRoom();
    });
    connect(&session, &Session::restarted, this, [this] { scene_.trails = twin_.trails = {}; });
    connect(&session, &Session::sidesSwapped, this, [this] { std::swap(scene_.trails, twin_.trails); });
    connect(&session, &Session::twinsChanged, this, [this] {
        twin_ = session_.hasTwin() ? scene_ : Scene();
        pointerSide_ = 0;
        takeFrame();
    });
    connect(&session, &Session::frameArrived, this, &Viewport::takeFrame);
    connect(&session, &Session::statusChanged, this, [this] {
        steps_.reset();
        frames_.reset();
        update();
    });
}

Viewport::~Viewport() {
    if (context() == nullptr) return;
    context()->disconnect(this);
    release();
}

QWidget* Viewport::embed() {
    QOpenGLContext trial;
    if (!trial.create() || trial.format().version() < std::pair(3, 3)) {
        auto* excuse = new QLabel(
            tr("The viewport needs OpenGL 3.3, which this display lacks. The run and its charts still work."));
        excuse->setAlignment(Qt::AlignCenter);
        QObject::setParent(excuse);
        return excuse;
    }
    QWidget* container = QWidget::createWindowContainer(this);
    container->setAccessibleName(tr("View of the world"));
    container->setFocusPolicy(Qt::StrongFocus);
    container->setMinimumSize(240, 160);
    return container;
}

void Viewport::showEvent(QShowEvent* /*event*/) {
    if (parent() != nullptr) parent()->installEventFilter(this);
}

// On Wayland, Qt 6.4 does not expose a child window along with its parent, and it stays blank until it is resized.
bool Viewport::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Expose)
        QTimer::singleShot(0, this, [this] {
            if (isExposed() || !isVisible() || parent() == nullptr || !parent()->isExposed()) return;
            const QSize wanted = size();
            resize(wanted - QSize(1, 1));
            resize(wanted);
        });
    return false;
}

void Viewport::release() {
    makeCurrent();
    overlays_ = {};
    renderer_.reset();
    lost_ = true;
    doneCurrent();
}

void Viewport::makeRoom() {
    Corners corners;
    if (overlayShown_ && scene_.frame && !twin_.frame) corners = Overlay::cornersOf(*scene_.frame, size());
    if (overlayShown_ && twin_.frame && overlays_[1])
        corners = {0.99, 0, (std::max(overlays_[0]->lineDepth(), overlays_[1]->lineDepth()) + 3.0) / height()};
    scene_.camera.keepClear(corners);
}

Figure Viewport::figure() const {
    if (!twin_.frame) return {{scene_}};
    Figure both;
    for (std::size_t side = 0; side < 2; ++side) {
        const std::string apart = session_.onSide(side).apartFrom(session_.onSide(1 - side));
        both.push_back({sceneOn(side), (side == 0 ? "A" : "B") + (apart.empty() ? "" : ": " + apart)});
        both.back().scene.camera = scene_.camera;
    }
    return both;
}

void Viewport::takeFrame() {
    scene_.show(session_.frame());
    if (session_.hasTwin()) {
        twin_.show(session_.twin().frame);
        shareCamera(scene_, twin_);
    }
    makeRoom();
    const std::optional<AgentKey> agent = session_.frameOptions().inspected;
    if (const auto place = follows_ && agent ? placeOf(*scene_.frame, *agent) : std::nullopt)
        scene_.camera.centreOn(*place);
    steps_.note(scene_.frame->step);
    redrawSoon();
}

void Viewport::redrawSoon() {
    if (!pace_.isActive()) pace_.start(static_cast<int>(std::max<qint64>(0, framePeriod - sincePaint_.elapsed())));
}

void Viewport::initializeGL() {
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &Viewport::release, Qt::UniqueConnection);
    lost_ = false;
    try {
        renderer_ = std::make_unique<SceneRenderer>();
        for (std::unique_ptr<Overlay>& overlay : overlays_) overlay = std::make_unique<Overlay>();
    } catch (const RunError& error) {
        QTimer::singleShot(0, this, [this, message = QString(error.what())] { Q_EMIT session_.failed(message); });
    }
}

// After the driver has been reset, or the machine has slept. All that was in the context is made again from the frame.
void Viewport::renewContext() {
    QOpenGLContext* const lost = context();
    lost->setFormat(requestedFormat());
    if (!lost->create() || !lost->makeCurrent(this)) return;
    initializeGL();
}

void Viewport::paintGL() {
    if (!context()->isValid() || lost_) renewContext();
    if (!overlays_[1]) return;
    sincePaint_.restart();
    renderer_->clear(size() * devicePixelRatio());
    frames_.note(static_cast<double>(++framesDrawn_));
    const auto depths = [this] { return std::pair(overlays_[0]->lineDepth(), overlays_[1]->lineDepth()); };
    const auto before = depths();
    twin_.camera = scene_.camera;
    for (std::size_t side = 0; side < (twin_.frame ? 2 : 1); ++side) paintPane(side);
    if (depths() == before) return;
    makeRoom();
    redrawSoon();
}

void Viewport::paintPane(std::size_t side) {
    const Frame* const frame = sceneOn(side).frame.get();
    const QSize pixels = paneSize() * devicePixelRatio();
    renderer_->usePane(static_cast<int>(side) * pixels.width(), pixels);
    if (frame != nullptr) renderer_->draw(sceneOn(side), pixels);
    const bool isEdited = side == session_.side();
    Overlay::Content content{overlayShown_ ? frame : nullptr,
                             isEdited ? session_.activity().toStdString() : "",
                             "",
                             session_.isPlaying(),
                             steps_.perSecond(),
                             frames_.perSecond(),
                             marksOn(side)};
    if (!content.activity.empty()) content.activity += "...";
    if (frame == nullptr && session_.isIdle())
        content.activity = "No model is running. Choose one, or use File > Open.";
    if (content.frame != nullptr && hintShown_ && !twin_.frame) content.hint = hint();
    if (frame != nullptr && frame->approximation) content.warning = tr("Approximate run").toStdString();
    if (twin_.frame) content.twin = side == 0 ? "A" : "B";
    if (twin_.frame && isEdited) content.marks.boxes.push_back({{1, 1}, extent() - 1.0, 0x56B4E9});
    overlays_[side]->draw(content, paneSize(), devicePixelRatio(), renderer_->flat);
}

std::string Viewport::hint() const {
    if (brush_.tool == Tool::Paint) return "Drag to paint\nRight-drag to pan";
    if (brush_.tool == Tool::Erase) return "Drag to erase\nRight-drag to pan";
    if (scene_.frame && scene_.frame->layers.empty() && !camera().isSolid())
        return "Drag to pan\nScroll to zoom\nPoint to read a cell";
    return camera().isSolid() ? "Drag to orbit\nShift+drag to pan\nScroll to zoom\nClick to inspect"
                              : "Drag to pan\nScroll to zoom\nClick to inspect";
}

Marks Viewport::marksOn(std::size_t side) const {
    Marks marks;
    if (!sceneOn(side).frame) return marks;
    const Frame& frame = *sceneOn(side).frame;
    const bool isEdited = side == session_.side();
    marks.labels = labelsOf(frame, projection(), extent(), Marks::lineHeight);
    if (session_.frameOptions().inspected) marks.addInspection(frame, projection());
    if (!pointer_ || pointerSide_ != side) return marks;
    marks.pointer = vectorOf(*pointer_);
    if (brush_.tool != Tool::Inspect && !isEdited)
        marks.card = "Click to edit this twin";
    else if (brush_.tool != Tool::Inspect)
        marks.rings.push_back({marks.pointer, static_cast<float>(brush_.radius), 0xFFFFFF});
    else if (!session_.isPlaying() && !dragged_)
        marks.addHover(frame, projection());
    if (brush_.tool == Tool::Inspect && !dragged_) marks.addCellHover(frame, projection());
    return marks;
}

void Viewport::setTool(Tool tool) {
    brush_.tool = tool;
    hintShown_ = tool != Tool::Inspect;
    setCursor(tool == Tool::Inspect ? Qt::ArrowCursor : Qt::CrossCursor);
    update();
}

void Viewport::setView(const View& view) {
    scene_.camera.setView(view);
    if (session_.frame()) takeFrame();
}

void Viewport::follow(bool follows) {
    if (std::exchange(follows_, follows) == follows) return;
    if (session_.frame()) takeFrame();
    Q_EMIT followingChanged(follows);
}

void Viewport::moved() {
    hintShown_ = false;
    update();
}

void Viewport::fit() {
    follow(false);
    scene_.camera.fit();
    if (session_.frame()) takeFrame();
}

void Viewport::zoom(double factor) {
    if (session_.frame()) scene_.camera.zoom(factor, projection().middle, extent());
    moved();
}

void Viewport::showOverlay(bool shown) {
    overlayShown_ = shown;
    makeRoom();
    update();
}

void Viewport::drag(glm::dvec2 pixels, bool pans) {
    if (!session_.frame()) return;
    if (scene_.camera.isSolid() && !pans) {
        scene_.camera.orbit(pixels);
    } else {
        follow(false);
        scene_.camera.pan(pixels, extent());
    }
    moved();
}

bool Viewport::event(QEvent* event) {
    if (event->type() == QEvent::Resize) makeRoom();
    if (event->type() == QEvent::Leave ||
        (event->type() == QEvent::Resize && QGuiApplication::mouseButtons() == Qt::NoButton)) {
        pointer_.reset();
        update();
    }
    return QOpenGLWindow::event(event);
}

bool Viewport::brushes(const QMouseEvent& event) const {
    return scene_.frame && pressedOnEdited_ && brush_.tool != Tool::Inspect && event.buttons() == Qt::LeftButton &&
           !event.modifiers().testFlag(Qt::ShiftModifier);
}

QPointF Viewport::inPane(const QPointF& position) const {
    return position - QPointF(static_cast<double>(pointerSide_) * paneSize().width(), 0);
}

void Viewport::mousePressEvent(QMouseEvent* event) {
    pointerSide_ = sideAt(event->position());
    pressedOnEdited_ = pointerSide_ == session_.side();
    pointer_ = pressed_ = inPane(event->position());
    dragged_ = false;
    if (!brushes(*event)) return;
    brush_.press(vectorOf(pressed_), projection());
    moved();
}

void Viewport::mouseMoveEvent(QMouseEvent* event) {
    constexpr double slack = 3;  // a hand that clicks moves a little
    if (event->buttons() == Qt::NoButton) pointerSide_ = sideAt(event->position());
    const QPointF last = std::exchange(pointer_, inPane(event->position())).value_or(inPane(event->position()));
    if (brushes(*event)) {
        brush_.move(vectorOf(*pointer_), projection());
    } else if (event->buttons() != Qt::NoButton && (dragged_ || (*pointer_ - pressed_).manhattanLength() > slack)) {
        drag(vectorOf(*pointer_ - (std::exchange(dragged_, true) ? last : pressed_)),
             event->buttons() != Qt::LeftButton || event->modifiers().testFlag(Qt::ShiftModifier));
    }
    redrawSoon();
}

void Viewport::mouseReleaseEvent(QMouseEvent* event) {
    if (std::exchange(dragged_, false) || event->button() != Qt::LeftButton || !scene_.frame) return;
    if (!pressedOnEdited_)
        session_.editSide(pointerSide_);
    else if (brush_.tool == Tool::Inspect)
        session_.inspect(agentAt(*scene_.frame, projection(), vectorOf(inPane(event->position()))));
    moved();
}

void Viewport::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    if (brush_.tool != Tool::Inspect) return;
    fit();
    dragged_ = true;  // so that the release picks nobody from the new view
}

void Viewport::wheelEvent(QWheelEvent* event) {
    pointerSide_ = sideAt(event->position());
    if (session_.frame())
        scene_.camera.zoom(std::pow(1.25, event->angleDelta().y() / 120.0),
                           follows_ ? projection().middle : vectorOf(inPane(event->position())), extent());
    moved();
}

void Viewport::keyPressEvent(QKeyEvent* event) {
    const auto pressed = [&](int key) { return event->key() == key ? 30.0 : 0.0; };
    const glm::dvec2 pixels(pressed(Qt::Key_Left) - pressed(Qt::Key_Right),
                            pressed(Qt::Key_Up) - pressed(Qt::Key_Down));
    if (pixels == glm::dvec2(0))
        QOpenGLWindow::keyPressEvent(event);
    else
        drag(pixels, event->modifiers().testFlag(Qt::ShiftModifier));
}

}  // namespace warren
