#include "desktop/speed_log.h"

#include <QObject>
#include <algorithm>

#include "analysis/intervals.h"

namespace warren {
namespace {

constexpr std::size_t stepsCompared = 40, fewestCompared = 3;

template <class Times>
double medianOf(const Times& times) {
    std::vector<double> sorted(times.begin(), times.end());
    std::ranges::sort(sorted);
    return quantileOf(sorted, 0.5);
}

void keepLast(std::deque<double>& times, double time) {
    times.push_back(time);
    if (times.size() > stepsCompared) times.pop_front();
}

}  // namespace

void SpeedLog::add(const RunProgress::Timing& timing) {
    if (stretches_.empty() || stretches_.back().choices != timing.choices) {
        // One that was too short to measure, as while a number is stepped through, is forgotten.
        if (stretches_.size() > 1 && stretches_.back().first.size() < fewestCompared) stretches_.pop_back();
        if (stretches_.empty() || stretches_.back().choices != timing.choices)
            stretches_.push_back({timing.step - 1, timing.choices});
        recent_.clear();
    }
    if (timing.isDisturbed) return;
    Stretch& now = stretches_.back();
    const double each = timing.times.total() / static_cast<double>(std::max<std::size_t>(timing.agents, 1));
    if (now.first.size() < stepsCompared) now.first.push_back(each);
    keepLast(now.last, each);
    keepLast(recent_, timing.times.total());
}

QString SpeedLog::comparison(double ratio) {
    const double factor = std::max(ratio, 1 / ratio);
    if (!(factor >= 1.1)) return QObject::tr("about as fast as");
    return (ratio > 1 ? QObject::tr("%1 times slower than") : QObject::tr("%1 times as fast as"))
        .arg(factor, 0, 'f', factor < 10 ? 1 : 0);
}

QStringList SpeedLog::sentences() const {
    QStringList all;
    for (std::size_t number = 1; number < stretches_.size(); ++number) {
        const Stretch &before = stretches_[number - 1], &after = stretches_[number];
        if (before.last.empty() || after.first.size() < fewestCompared) continue;
        QStringList from, to;
        for (std::size_t choice = 0; choice < after.choices.size(); ++choice) {
            if (before.choices[choice] == after.choices[choice]) continue;
            from << before.choices[choice].c_str();
            to << after.choices[choice].c_str();
        }
        all.prepend(
            QObject::tr("From step %1, the run with %2 is %3 with %4.")
                .arg(after.from)
                .arg(to.join(" and "), comparison(medianOf(after.first) / medianOf(before.last)), from.join(" and ")));
    }
    return all;
}

std::optional<double> SpeedLog::milliseconds() const {
    return recent_.empty() ? std::nullopt : std::optional(medianOf(recent_));
}

}  // namespace warren
