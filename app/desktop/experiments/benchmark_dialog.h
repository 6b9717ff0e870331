// Runs a suite of benchmarks on a thread of its own, and shows its table and chart as they fill.
#pragma once

#include <QDialog>
#include <thread>

#include "bench/report.h"

class QComboBox;
class QLabel;
class QProgressBar;
class QPushButton;
class QSpinBox;
class QStackedWidget;
class QTreeWidget;

namespace warren {

class ChartView;
class Session;
struct Readout;

class BenchmarkDialog : public QDialog {
    Q_OBJECT

public:
    // The session is paused for a measurement, which it would disturb.
    BenchmarkDialog(Session& session, QWidget* parent);
    ~BenchmarkDialog() override;

    bool isRunning() const { return worker_.joinable(); }
    void reject() override;

private:
    QLayout* makeControls();
    bench::Report& shown();
    void start();
    void take(const bench::Result& result);
    void finish();
    void showSuite();
    void showState();
    void draw();
    Readout readout(QPointF position);
    void exportResults();

    Session& session_;
    std::vector<bench::Report> reports_;  // by suite
    QComboBox *suite_, *backend_;
    QSpinBox *threads_, *steps_, *repeats_;
    QLabel *summary_, *fits_, *status_;
    QPushButton *run_, *export_;
    QProgressBar* progress_;
    QTreeWidget* table_;
    ChartView* chart_;
    QStackedWidget* chartPages_;
    Abandon abandon_{false};
    std::jthread worker_;
};

}  // namespace warren
