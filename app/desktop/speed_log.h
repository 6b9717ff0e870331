// How much faster or slower each change of method made a run.
#pragma once

#include <QStringList>
#include <deque>

#include "run/run_update.h"

namespace warren {

// It compares the median time for each agent over the steps just before a change and just after it, so that neither one
// slow step nor a growing population misleads. Steps that ran beside a compiler are left out.
class SpeedLog {
public:
    void add(const RunProgress::Timing& timing);

    // One for each change that has been measured, the latest first.
    QStringList sentences() const;

    // The median of the last steps with the present method; nothing before there are any.
    std::optional<double> milliseconds() const;

    // As "3.1 times slower than", for a time that is so many times another.
    static QString comparison(double ratio);

private:
    struct Stretch {
        std::int32_t from = 0;  // the step of the change
        std::vector<std::string> choices;
        std::vector<double> first{};  // milliseconds for each agent
        std::deque<double> last{};
    };

    std::vector<Stretch> stretches_;
    std::deque<double> recent_;
};

}  // namespace warren
