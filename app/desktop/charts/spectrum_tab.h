// How strongly two plots oscillate at each period, the dominant period of the first, and the lag of the second.
#pragma once

#include "analysis/spectrum.h"
#include "desktop/charts/chart_tab.h"

class QCheckBox;
class QSpinBox;

namespace warren {

class SpectrumTab : public ChartTab {
public:
    SpectrumTab(Session& session, ChartData& data);

    ChartTable table() override;
    QString excuse() const override;
    bool usesFilter() const override { return true; }
    bool compares() const override { return true; }

private:
    struct Shown {
        Plotted plot;
        bool isEarlier;
        Spectrum spectrum;
    };

    Drawing makeDrawing(std::size_t columns) override;
    Readout readout(QPointF position) override;
    std::span<const double> samplesOf(const Curves& curves, const QComboBox& plot) const;
    void leaveOutTransient();
    void measure();
    Drawing::Line responseOver(Interval periods) const;
    QString summary() const;

    QComboBox *leader_, *follower_;
    QCheckBox* settles_;
    QSpinBox* from_;
    QLabel* figures_ = nullptr;
    std::vector<Shown> shown_;  // the leader first
    QString measuredFor_;
    int foundFrom_ = 0;  // the first step that was chosen automatically
};

}  // namespace warren
