// The toolbar: play, step and restart, speed and seed, and how the run is computed.
#pragma once

#include <QToolBar>
#include <future>

#include "backends/opencl/devices.h"
#include "desktop/session.h"

class QComboBox;
class QLineEdit;
class QSpinBox;

namespace warren {

class RunBar : public QToolBar {
public:
    using DeviceFinder = std::function<DeviceList()>;

    RunBar(Session& session, const DeviceFinder& findDevices);

    QAction *play, *step, *restart;

private:
    void addTransport();
    void addSpeed();
    void addSeed();
    void addMethod();
    QList<QAction*> addLabelled(const QString& label, const QString& name, QWidget* widget, const QString& tip);
    void addOrder();
    void changeWhere(const Edit& edit);
    void showDevices();
    void showSettings();
    void showStatus();

    Session& session_;
    std::future<DeviceList> search_;  // loading an OpenCL driver can take a second
    QLineEdit* seed_ = nullptr;
    std::vector<DeviceInfo> devices_;
    QComboBox *order_ = nullptr, *structure_ = nullptr, *backend_ = nullptr, *device_ = nullptr;
    QSpinBox* threads_ = nullptr;
    QList<QAction*> backendItems_, deviceItems_, threadItems_;
    QAction* sequential_ = nullptr;
};

}  // namespace warren
