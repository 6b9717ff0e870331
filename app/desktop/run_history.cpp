#include "desktop/run_history.h"

#include <algorithm>

#include "core/text.h"
#include "run/edit_text.h"

namespace warren {

void RunHistory::begin(const Frame& first) {
    for (History* history : {&plots, &speed, &orders}) *history = {{}, {}, history->rewrites + 1};
    speedLog = {};
    method_.clear();
    firstModel_ = first.model;
    firstSettings_ = first.settings;
}

void RunHistory::take(const RunProgress& progress) {
    if (progress.frame) frame = progress.frame;
    if (progress.restarted) begin(*progress.restarted);
    for (const RunProgress::Patch& patch : progress.patches) {
        plots.rewrites += patch.firstSample < plots.series.samples ? 1 : 0;
        plots.series.splice(patch.firstSample, patch.samples);
        plots.markers.resize(patch.firstMarker);
        plots.markers.insert(plots.markers.end(), patch.markers.begin(), patch.markers.end());
        for (const Marker& marker : patch.markers)
            if (marker.kind == Marker::Kind::Method || marker.text.starts_with("order="))
                speed.markers.push_back(marker);
    }
    for (const auto& [step, names, values] : progress.orderShares) {
        orders.rewrites += static_cast<std::size_t>(step) < orders.series.samples ? 1 : 0;
        orders.series.set(static_cast<std::size_t>(step), names, values);
    }
    const std::vector<std::string> stages(StepTimes::stageNames.begin(), StepTimes::stageNames.end());
    for (const RunProgress::Timing& timing : progress.timings) {
        if (static_cast<std::size_t>(timing.step) < speed.series.samples) {
            ++speed.rewrites;
            std::erase_if(speed.markers, [&](const Marker& marker) { return marker.step >= timing.step; });
        }
        if (!method_.empty() && timing.method != method_)
            speed.markers.push_back({timing.step - 1, "now " + timing.method});
        method_ = timing.method;
        speed.series.set(static_cast<std::size_t>(timing.step), stages,
                         std::span(timing.times.milliseconds).first(timing.times.mayHaveCompiled ? 0 : stages.size()));
        speedLog.add(timing);
    }
}

void RunHistory::swapWith(RunHistory& other) {
    std::swap(*this, other);
    for (History RunHistory::* history : {&RunHistory::plots, &RunHistory::speed, &RunHistory::orders})
        (this->*history).rewrites = (other.*history).rewrites =
            std::max((this->*history).rewrites, (other.*history).rewrites) + 1;
}

std::optional<double> RunHistory::startingValue(const std::string& parameter) const {
    const std::optional<std::size_t> number =
        firstModel_ ? findNamed(firstModel_->parameters, parameter) : std::nullopt;
    return number ? std::optional(firstSettings_.parameters[*number]) : std::nullopt;
}

bool RunHistory::startsAs(const RunHistory& twin) const {
    return firstModel_ == twin.firstModel_ && firstSettings_.precision == twin.firstSettings_.precision &&
           std::ranges::none_of(difference(twin.firstSettings_, firstSettings_), changesResult);
}

std::string RunHistory::apartFrom(const RunHistory& twin) const {
    std::vector<std::string> parts;
    if (firstModel_ != twin.firstModel_)
        parts.emplace_back("its own code");
    else if (const Edits edits = difference(twin.firstSettings_, firstSettings_); !edits.empty())
        parts.push_back(describe(*firstModel_, edits));
    if (firstSettings_.precision != twin.firstSettings_.precision)
        parts.push_back(std::string(nameOf(firstSettings_.precision)) + " precision");
    if (const std::string edits = ownEditsOf(plots.markers, twin.plots.markers); !edits.empty()) parts.push_back(edits);
    return join(parts, ", ");
}

}  // namespace warren
