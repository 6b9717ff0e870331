// What Dear ImGui draws over the viewport: the card of step, rates and counts, the legend, and the marks of the tools.
// Debian ships ImGui's OpenGL back end only as documentation, so its draw lists go through FlatPainter.
#pragma once

#include "desktop/viewport/flat_painter.h"
#include "desktop/viewport/marks.h"

struct ImGuiContext;

namespace warren {

class Overlay {
public:
    struct Content {
        const Frame* frame = nullptr;  // without one, there is no card
        std::string activity, hint;
        bool playing = false;
        double stepsPerSecond = 0, framesPerSecond = 0;
        Marks marks{};
        std::string warning{};  // shown even without the card
        std::string twin{};     // its letter. A twin has little room, so its card and legend are a line along the top.
    };

    Overlay();
    Overlay(const Overlay&) = delete;
    Overlay& operator=(const Overlay&) = delete;
    ~Overlay();

    // What the card and the legend take of a viewport.
    static Corners cornersOf(const Frame& frame, QSize size);

    // The pixels that a twin's line took when it was last drawn.
    float lineDepth() const { return lineDepth_; }

    // `size` is in logical pixels, and `ratio` says how many real ones each is.
    void draw(const Content& content, QSize size, double ratio, FlatPainter& painter);

private:
    void loadFont(double ratio);
    void panels(const Content& content, float width);
    void rates(const Content& content);
    void twinLine(const Content& content, float width);

    ImGuiContext* context_;
    Texture glyphs_;
    double ratio_ = 0;
    float lineDepth_ = 0;
    decltype(StepReport::milliseconds) phases_{};  // smoothed
};

}  // namespace warren
