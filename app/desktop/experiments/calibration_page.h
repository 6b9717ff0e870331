// A calibration in the window, with its scores by generation, and the best run beside the target.
#pragma once

#include "desktop/experiments/experiment_page.h"
#include "experiments/calibration_result.h"

namespace warren {

class ChartView;

class CalibrationPage : public ExperimentPage {
public:
    CalibrationPage(Session& session, Workspace& workspace);

private:
    Work prepare(const ExperimentSpec& spec, const std::shared_ptr<const Model>& model,
                 std::vector<NewAgents> agents) override;
    void redraw() override;
    QString summary() const override;
    std::pair<const Protocol*, Run> chosenRun() const override;
    Job exporter(const ExportRequest& request) const override;

    void take(const std::vector<Calibration::Trial>& generation);
    void drawCurve();
    void drawFit();
    void savePreset();

    std::shared_ptr<const Calibration> plan_;
    CalibrationResult calibrationResult_;
    std::vector<Calibration::Trial> trials_;
    std::optional<std::size_t> bestRow_;
    ChartView *curve_, *fit_;
};

}  // namespace warren
