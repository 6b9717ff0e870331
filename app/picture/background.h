// The backgrounds of a picture, and the colours that suit each.
#pragma once

#include <array>
#include <cstdint>

namespace warren {

enum class Background : std::uint8_t { Dark, White, Clear };
constexpr std::array<const char*, 3> backgroundNames = {"dark", "white", "clear"};

// A colour of the viewport, as 0xAARRGGBB, with its opacity kept. For print, its lightness is turned round and its hue
// stays: what stood out from the dark stands out from the paper, and a ramp still runs one way.
std::uint32_t inkOn(Background background, std::uint32_t colour);

// The same for an opaque pixel, which is clear where there is only background.
std::uint32_t pixelOn(Background background, std::uint32_t pixel);

}  // namespace warren
