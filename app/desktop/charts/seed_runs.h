// The open run, or its twins, made again with other seeds on threads of their own. The bands grow as the seeds come in,
// and go when the run that they are of has changed.
#pragma once

#include <list>

#include "desktop/session.h"
#include "experiments/band_table.h"

namespace warren {

class SeedRuns : public QObject {
    Q_OBJECT

public:
    explicit SeedRuns(Session& session);
    ~SeedRuns() override;

    // From the run's own seed on, and as far as the run has got.
    void start(int seeds);

    // It does not wait. The seeds that are done stay.
    void cancel();
    void clear();

    bool isRunning() const { return running_; }
    const BandTable* table() const { return shown_.table.get(); }
    const BandTable::Plot* plot(const std::string& name) const;
    std::size_t done() const { return shown_.done; }

    // The progress, and then what the seeds say of their last step.
    QStringList sentences() const;

Q_SIGNALS:
    void changed();

private:
    struct Tally {
        std::shared_ptr<const BandTable> table{};
        std::size_t done = 0;
        std::vector<std::string> warnings{};
    };
    struct Batch;

    std::vector<std::vector<Marker>> edits() const;
    void collect();

    Session& session_;
    std::shared_ptr<Batch> batch_;
    std::list<std::future<void>> threads_;  // a cancelled one may still be compiling
    QTimer ticks_;
    Tally shown_;
    std::vector<std::vector<Marker>> edits_;  // by side, as they were at the start
    std::int32_t last_ = 0;
    int wanted_ = 0;
    bool running_ = false;
};

}  // namespace warren
