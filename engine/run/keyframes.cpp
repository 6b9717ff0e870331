#include "run/keyframes.h"

#include <algorithm>
#include <cmath>

namespace warren {
namespace {

std::int32_t stepOf(const Keyframe& keyframe) { return keyframe.snapshot->steps; }

std::size_t bytesOf(const Keyframe& keyframe) {
    constexpr std::size_t upkeep = 1024;  // the report, the rules and the allocator's own
    std::size_t bytes = upkeep + keyframe.snapshot->settings.parameters.size() * sizeof(double);
    for (const Population& population : keyframe.snapshot->state)
        bytes += population.bytes() + population.columns.size() * (sizeof(Column) + Column::padding);
    return bytes;
}

}  // namespace

void Keyframes::add(Keyframe keyframe) {
    const auto place = std::ranges::lower_bound(all_, stepOf(keyframe), {}, stepOf) - all_.begin();
    if (place < std::ssize(all_) && stepOf(all_.begin()[place]) == stepOf(keyframe))
        drop(static_cast<std::size_t>(place));
    bytes_ += bytesOf(keyframe);
    all_.insert(all_.begin() + place, std::move(keyframe));
}

void Keyframes::drop(std::size_t number) {
    bytes_ -= bytesOf(all_[number]);
    all_.erase(all_.begin() + static_cast<std::ptrdiff_t>(number));
}

void Keyframes::thin(std::size_t budget, std::int32_t step, bool keepsOne) {
    while (bytes_ > budget && all_.size() > (keepsOne && latest(step) != nullptr ? 1 : 0)) {
        // What is missed is the gap that a keyframe would leave, and less so far away.
        const Keyframe* const nearest = latest(step);
        const auto loss = [&](const Keyframe& keyframe) {
            if (&keyframe == nearest) return HUGE_VAL;
            const double before = &keyframe == all_.data() ? 0 : stepOf((&keyframe)[-1]);
            const double after = stepOf(&keyframe == &all_.back() ? keyframe : (&keyframe)[1]);
            return (after - before) / std::sqrt(1.0 + std::abs(stepOf(keyframe) - step));
        };
        drop(static_cast<std::size_t>(std::ranges::min_element(all_, {}, loss) - all_.begin()));
    }
}

void Keyframes::truncate(std::int32_t step, std::size_t applied) {
    while (!all_.empty() && (stepOf(all_.back()) > step || all_.back().applied > applied)) drop(all_.size() - 1);
}

const Keyframe* Keyframes::latest(std::int32_t step) const {
    const auto after = std::ranges::upper_bound(all_, step, {}, stepOf);
    if (after != all_.begin()) return &after[-1];
    return origin_ && stepOf(*origin_) <= step ? &*origin_ : nullptr;
}

}  // namespace warren
