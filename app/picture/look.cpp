#include "picture/look.h"

#include "run/divergence.h"

namespace warren {

void lookAt(Figure& figure, std::span<const std::unique_ptr<Timeline>> runs, const FrameOptions& options) {
    std::vector<Frame> frames;
    for (const std::unique_ptr<Timeline>& run : runs) frames.push_back(run->simulation().frame(options));
    if (runs.size() > 1 && options.marksDifferences)
        divergenceOf({&runs[0]->simulation(), &runs[1]->simulation()}, {frames.data(), &frames[1]});
    for (std::size_t side = 0; side < runs.size(); ++side)
        figure[side].scene.show(std::make_shared<const Frame>(std::move(frames[side])));
    if (runs.size() > 1) shareCamera(figure[0].scene, figure[1].scene);
}

}  // namespace warren
