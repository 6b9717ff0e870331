// A tab with a chart that follows the run. A subclass says what is drawn, and can put controls in a column beside it.
#pragma once

#include <QWidget>

#include "desktop/charts/chart_view.h"
#include "desktop/charts/curves.h"
#include "desktop/session.h"

class QComboBox;
class QFormLayout;
class QSpinBox;

namespace warren {

class ChartTab : public QWidget {
public:
    // As it is zoomed on the screen. `columns` is about the chart's width in pixels.
    Drawing drawing(std::size_t columns);
    virtual ChartTable table() = 0;

    // Why there is nothing to draw; empty if there is something.
    virtual QString excuse() const { return {}; }

    virtual bool usesFilter() const { return false; }
    virtual bool compares() const { return false; }

    bool isLog() const { return log_; }
    void setLog(bool log);
    void redraw();
    void showSide(bool shown);  // the column of controls, if it has one

protected:
    ChartTab(Session& session, ChartData& data);

    virtual Drawing makeDrawing(std::size_t columns) = 0;
    virtual Readout readout(QPointF position) = 0;

    void redrawSoon();
    void addControl(const QString& caption, QWidget* control, const char* name, const QString& tip);

    // A box of the model's plots, which starts at this one.
    QComboBox* addPlotChoice(const QString& caption, const char* name, int first, const QString& tip);

    // With `automatic`, that box stands beside it.
    QSpinBox* addFirstStep(const char* name, QWidget* automatic = nullptr);

    // Words under the controls.
    QLabel* addFigures(const char* name);

    QString needsPlots(std::size_t count) const;

    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;

    Session& session_;
    ChartData& data_;
    ChartView* view_;
    std::function<void()> whenShown_;

private:
    QLabel* excuse_;
    QWidget* side_;
    QFormLayout* form_;
    QTimer refresh_;
    int pause_ = 0;  // milliseconds between redrawings
    bool log_ = false;
};

}  // namespace warren
