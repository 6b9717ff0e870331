// A picture as it was asked for, in the words of the flags of `warren-cli run`. Each function throws InputError.
#pragma once

#include <string>
#include <vector>

namespace warren {

struct FrameOptions;
struct Model;
struct PictureStyle;

struct PictureRequest {
    std::string size = "1200x1200", background = "dark", colourByOrder{}, layout{};
    std::vector<std::string> colourBy{};
    bool crop = false, legend = false, scaleBar = false;
};

PictureStyle styleOf(const PictureRequest& request);

// Without clusters.
FrameOptions colouringOf(const PictureRequest& request, const Model& model);

}  // namespace warren
