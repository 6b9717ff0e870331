#include "picture/look.h"

#include "run/divergence.h"

namespace warren {

void lookAt(Figure& figure, const std::vector<Simulation*>& runs, const FrameOptions& options) {
    std::vector<Frame> frames;
    frames.reserve(runs.size());
    for (Simulation* const run : runs) frames.push_back(run->frame(options));
    if (runs.size() > 1 && options.marksDifferences) divergenceOf({runs[0], runs[1]}, {frames.data(), &frames[1]});
    for (std::size_t side = 0; side < runs.size(); ++side)
        figure[side].scene.show(std::make_shared<const Frame>(std::move(frames[side])));
    if (runs.size() > 1) shareCamera(figure[0].scene, figure[1].scene);
}

}  // namespace warren
