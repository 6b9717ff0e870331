#include "desktop/run_bar.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>
#include <QSpinBox>
#include <QStandardItemModel>
#include <QToolButton>
#include <algorithm>

#include "core/text.h"
#include "desktop/theme.h"
#include "run/structure_choice.h"

namespace warren {
namespace {

// Steps a second; the last means no limit.
constexpr std::array speeds = {1.0,  2.0,   5.0,   10.0,  15.0, 20.0, 30.0, 45.0, Session::defaultSpeed,
                               90.0, 120.0, 200.0, 500.0, 0.0};
constexpr int openClRow = static_cast<int>(BackendKind::OpenCl);

// Greys a choice out if there is a reason to.
void offer(QComboBox& box, int row, const QString& tip, const std::string& refusal) {
    QStandardItem& item = *static_cast<QStandardItemModel*>(box.model())->item(row);
    item.setEnabled(refusal.empty());
    item.setToolTip(plainTip(refusal.empty() ? tip : QObject::tr("Not available: %1.").arg(refusal.c_str())));
}

}  // namespace

RunBar::RunBar(Session& session, const DeviceFinder& findDevices)
    : QToolBar(tr("Run")),
      play(addAction(icon("play-fill"), tr("&Play"))),
      step(addAction(icon("skip-end-fill"), tr("&Step"))),
      restart(addAction(icon("skip-start-fill"), tr("&Restart"))),
      session_(session),
      search_(std::async(std::launch::async, findDevices)) {
    setObjectName("runBar");
    setMovable(false);
    setIconSize({18, 18});
    setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    toggleViewAction()->setVisible(false);
    addTransport();
    addSpeed();
    addSeed();
    addOrder();
    addSeparator();
    addMethod();

    auto* waiting = new QTimer(this);
    connect(waiting, &QTimer::timeout, this, [this, waiting] {
        if (search_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
        waiting->stop();
        showDevices();
    });
    waiting->start(100);
    connect(&session, &Session::settingsChanged, this, &RunBar::showSettings);
    connect(&session, &Session::statusChanged, this, &RunBar::showStatus);
    showStatus();
}

QList<QAction*> RunBar::addLabelled(const QString& label, const QString& name, QWidget* widget, const QString& tip) {
    auto* text = new QLabel(label);
    text->setContentsMargins(8, 0, 4, 0);
    text->setForegroundRole(QPalette::PlaceholderText);
    widget->setObjectName(name);
    widget->setAccessibleName(label);
    widget->setToolTip(tip);
    return {addWidget(text), addWidget(widget)};
}

void RunBar::addTransport() {
    const auto describe = [this](QAction* action, const char* name, const QKeySequence& keys, const QString& tip) {
        action->setShortcut(keys);
        action->setToolTip(QString("%1 (%2)").arg(tip, keys.toString(QKeySequence::NativeText)));
        widgetForAction(action)->setObjectName(name);
    };
    describe(play, "play", Qt::Key_Space, tr("Play or pause"));
    describe(step, "step", Qt::Key_Period, tr("Make one step"));
    describe(restart, "restart", Qt::CTRL | Qt::Key_R, tr("Start again with this seed and these parameters"));
    widgetForAction(play)->setMinimumWidth(78);  // so that nothing moves when Play becomes Pause
    connect(play, &QAction::triggered, this, [this] { session_.setPlaying(!session_.isPlaying()); });
    connect(step, &QAction::triggered, &session_, &Session::stepOnce);
    connect(restart, &QAction::triggered, &session_, &Session::restart);
}

void RunBar::addSpeed() {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setRange(0, speeds.size() - 1);
    slider->setPageStep(2);
    slider->setFixedWidth(84);
    addLabelled(tr("Speed"), "speed", slider, tr("The most steps a second"));
    auto* shown = new QLabel;
    shown->setFixedWidth(42);
    shown->setContentsMargins(6, 0, 0, 0);
    addWidget(shown);
    connect(slider, &QSlider::valueChanged, this, [this, shown](int place) {
        const double speed = speeds[static_cast<std::size_t>(place)];
        shown->setText(speed > 0 ? tr("%1/s").arg(speed) : tr("max"));
        session_.setSpeed(speed);
    });
    slider->setValue(static_cast<int>(std::ranges::find(speeds, Session::defaultSpeed) - speeds.begin()));
}

void RunBar::addSeed() {
    seed_ = new QLineEdit;
    seed_->setFixedWidth(56);
    addLabelled(tr("Seed"), "seed", seed_, tr("One seed gives one run. Changing it restarts."));
    connect(seed_, &QLineEdit::editingFinished, this, [this] {
        if (const auto seed = parseUnsigned(trim(seed_->text().toStdString())))
            session_.setSeed(*seed);
        else
            Q_EMIT session_.failed(tr("the seed must be a whole number from 0, not '%1'").arg(seed_->text()));
        seed_->setText(QString::number(session_.settings().seed));
    });
    connect(seed_, &QLineEdit::returnPressed, seed_, &QWidget::clearFocus);
}

void RunBar::addOrder() {
    const std::array summaries = {tr("Everyone sees the start of the step. Contests go by a hash."),
                                  tr("Everyone sees the start of the step. Contests go to the lowest id."),
                                  tr("In place, in the order of the ids."),
                                  tr("In place, in a new random order each step."),
                                  tr("In place, each turn going to a random agent.")};
    order_ = new QComboBox;
    for (const char* name : orderNames) order_->addItem(name);
    for (int row = 0; const QString& summary : summaries) offer(*order_, row++, summary, "");
    addLabelled(tr("Order"), "order", order_, tr("The update order. Unlike what follows, it changes the result."));
    connect(order_, &QComboBox::activated, this, [this](int row) { changeWhere(SetOrder{static_cast<Order>(row)}); });
}

void RunBar::addMethod() {
    structure_ = new QComboBox;
    structure_->setMaxVisibleItems(20);
    for (const StructureOption& option : structureOptions()) structure_->addItem(option.name.c_str());
    addLabelled(tr("Structure"), "structure", structure_,
                tr("How neighbours are found. It changes the speed, never the result."));
    connect(structure_, &QComboBox::activated, this,
            [this] { session_.change({SetStructure{structure_->currentText().toStdString()}}); });

    backend_ = new QComboBox;
    for (const BackendKind kind : {BackendKind::Cpu, BackendKind::OpenCl, BackendKind::Reference})
        backend_->addItem(titleOf(kind));
    offer(*backend_, static_cast<int>(BackendKind::Cpu), tr("Compiles the model for this computer's cores"),
          whyNoCompiler().empty() ? "" : "there is no C++ compiler; install g++");
    offer(*backend_, static_cast<int>(BackendKind::Reference),
          tr("Interprets the model, one agent at a time. It is slow, and needs no compiler."), "");
    offer(*backend_, openClRow, "", "still looking for devices");
    backendItems_ = addLabelled(tr("Back end"), "backend", backend_,
                                tr("Where steps are computed. It changes the speed, never the result."));
    connect(backend_, &QComboBox::activated, this,
            [this](int row) { changeWhere(SetBackend{static_cast<BackendKind>(row)}); });

    threads_ = new QSpinBox;
    threads_->setRange(1, maxThreads);
    threads_->setKeyboardTracking(false);
    threadItems_ = addLabelled(tr("Threads"), "threads", threads_, tr("How many CPU threads share a step"));
    connect(threads_, &QSpinBox::valueChanged, this, [this](int threads) { session_.change({SetThreads{threads}}); });

    device_ = new QComboBox;
    device_->setFixedWidth(130);
    deviceItems_ = addLabelled(tr("Device"), "device", device_, tr("Which OpenCL device runs the model"));
    for (QAction* item : deviceItems_) item->setVisible(false);
    auto* note = new QLabel(tr("This order is sequential: one CPU thread"));
    note->setContentsMargins(12, 0, 0, 0);
    note->setForegroundRole(QPalette::Link);
    sequential_ = addWidget(note);
    sequential_->setVisible(false);
    connect(device_, &QComboBox::activated, this,
            [this](int row) { session_.change({SetDevice{static_cast<std::size_t>(row)}}); });
}

// For an edit that may move the run to where its structure does not exist.
void RunBar::changeWhere(const Edit& edit) {
    Edits edits{edit};
    const Settings wanted = edited(session_.settings(), edits);
    const std::string refusal = structureRefusal(*session_.model(), wanted, wanted.structure);
    if (!refusal.empty()) edits.emplace_back(SetStructure{"auto"});
    session_.change(edits);
    if (!refusal.empty())
        Q_EMIT session_.failed(
            tr("the structure is now auto, not %1: %2.").arg(wanted.structure.c_str(), refusal.c_str()));
}

void RunBar::showDevices() {
    const DeviceList list = search_.get();
    devices_ = list.devices;
    offer(*backend_, openClRow, tr("The whole step runs on a GPU or another OpenCL device"), list.whyNone);
    if (list.devices.empty())
        backend_->setToolTip(plainTip(tr("OpenCL is not available: %1.").arg(list.whyNone.c_str())));
    for (const DeviceInfo& device : list.devices) {
        device_->addItem(fontMetrics().elidedText(QString("%1: %2").arg(device.kind.c_str(), device.name.c_str()),
                                                  Qt::ElideRight, device_->width() - 32));
        offer(*device_, device_->count() - 1, QString("%1\n%2").arg(device.name.c_str(), device.platform.c_str()), "");
    }
    // A driver that cannot be loaded is listed too, greyed out, so that its owner learns why.
    for (const std::string& reason : list.brokenDrivers) {
        device_->addItem(tr("Unusable driver"));
        offer(*device_, device_->count() - 1, "", reason);
    }
    showSettings();
}

void RunBar::showSettings() {
    if (session_.model() == nullptr) return;
    const Settings& settings = session_.settings();
    int row = 0;
    for (const StructureOption& option : structureOptions())
        offer(*structure_, row++, option.summary.c_str(), structureRefusal(*session_.model(), settings, option.name));
    const QSignalBlocker blocker(threads_);
    seed_->setText(QString::number(settings.seed));
    structure_->setCurrentText(settings.structure.c_str());
    backend_->setCurrentIndex(static_cast<int>(settings.backend));
    if (!devices_.empty())
        device_->setCurrentIndex(static_cast<int>(settings.device.value_or(bestDevice(devices_, settings.precision))));
    threads_->setValue(settings.threads);
    order_->setCurrentIndex(static_cast<int>(settings.order));
    const bool parallel = !isInPlace(settings.order), interprets = settings.backend == BackendKind::Reference;
    sequential_->setVisible(!parallel && !interprets);
    structure_->setEnabled(!interprets);
    for (QAction* item : backendItems_) item->setVisible(parallel || interprets);
    for (QAction* item : threadItems_) item->setVisible(parallel && settings.backend == BackendKind::Cpu);
    for (QAction* item : deviceItems_) item->setVisible(parallel && settings.backend == BackendKind::OpenCl);
}

void RunBar::showStatus() {
    play->setText(session_.isPlaying() ? tr("&Pause") : tr("&Play"));
    play->setIcon(icon(session_.isPlaying() ? "pause-fill" : "play-fill"));
    for (QAction* action : actions()) action->setEnabled(session_.isEditable());
}

}  // namespace warren
