// The part of Session that makes changes which can be undone.
#include "desktop/session.h"
#include "run/carry_over.h"
#include "run/edit_text.h"

namespace warren {
namespace {

constexpr int seekGesture = 1;

}  // namespace

// The run works out what undoes a change, and keeps it in the ticket.
class Session::EditCommand : public QUndoCommand {
public:
    EditCommand(Session& session, const QString& name, Change change, int gesture)
        : QUndoCommand(name),
          session_(session),
          model_(session.model_),
          changes_{std::move(change)},
          gesture_(gesture) {}

    void redo() override {
        for (const Change& change : changes_) session_.send(model_, change, ticket_);
    }
    void undo() override {
        session_.runner_.undo(ticket_);
        session_.sent();
    }

    // Returns whether the change belongs to this command's gesture, and so has been made.
    bool extend(const Change& change, int gesture) {
        if (gesture == 0 || gesture != gesture_ || model_ != session_.model_) return false;
        const auto isSetting = [](const Change& some) {
            return std::holds_alternative<Edits>(some) && !changesAgentsOrCells(std::get<Edits>(some)[0]);
        };
        if (isSetting(change) && isSetting(changes_.back())) changes_.pop_back();
        session_.send(model_, changes_.emplace_back(change), ticket_);

        return true;
    }

private:
    Session& session_;
    std::shared_ptr<const Model> model_;
    std::vector<Change> changes_;
    Runner::Ticket ticket_ = std::make_shared<Reversal>();
    int gesture_;
};

class Session::RestartCommand : public QUndoCommand {
public:
    RestartCommand(Session& session, const QString& name, Settings wanted)
        : QUndoCommand(name),
          session_(session),
          model_(session.model_),
          before_(session.settings_),
          after_(std::move(wanted)) {}

    void redo() override { restartWith(after_); }
    void undo() override { restartWith(before_); }

private:
    void restartWith(const Settings& settings) {
        if (model_ == session_.model_)
            session_.restartWith(settings);
        else
            Q_EMIT session_.failed(tr("that restart was of another version of the model"));
    }

    Session& session_;
    std::shared_ptr<const Model> model_;
    Settings before_, after_;
};

// Without this, undoing after a look into the past would be an edit there, and drop the future.
class Session::SeekCommand : public QUndoCommand {
public:
    SeekCommand(Session& session, std::int32_t step)
        : QUndoCommand(tr("rewind")),
          session_(session),
          from_(session.step()),
          wasAtEnd_(from_ == session.lastStep()),
          to_(step) {}

    void redo() override { session_.goTo(to_); }
    void undo() override {
        to_ = session_.step();  // where the run has got to since, which is where later edits were made
        session_.goTo(wasAtEnd_ ? INT32_MAX : from_);
    }
    int id() const override { return seekGesture; }
    bool mergeWith(const QUndoCommand* later) override {
        to_ = static_cast<const SeekCommand*>(later)->to_;
        return true;
    }

private:
    Session& session_;
    std::int32_t from_;
    bool wasAtEnd_;
    std::int32_t to_;
};

void Session::push(const QString& name, Change change, int gesture) {
    // The stack hands out its commands as constant, though it changes them itself to merge them.
    auto* const last =
        undoStack().canRedo()
            ? nullptr
            : dynamic_cast<EditCommand*>(const_cast<QUndoCommand*>(undoStack().command(undoStack().index() - 1)));
    if (last == nullptr || !last->extend(change, gesture))
        undoStack().push(new EditCommand(*this, name, std::move(change), gesture));
}

void Session::send(const std::shared_ptr<const Model>& model, const Change& change, const Runner::Ticket& ticket) {
    runner_.change(model, change, ticket);
    sent();
    const Edits* const edits = std::get_if<Edits>(&change);
    if (edits == nullptr || model != model_ || changesAgentsOrCells(edits->front())) return;
    settings_ = edited(settings_, *edits);
    Q_EMIT settingsChanged();
}

bool Session::accepts(const Settings& settings) {
    try {
        validate(*model_, settings);
        return true;
    } catch (const InputError& error) {
        Q_EMIT failed(error.what());
        Q_EMIT settingsChanged();
        return false;
    }
}

void Session::change(const Edits& edits, int gesture) {
    if (!isEditable() || edits.empty()) return;
    const Settings wanted = edited(settings_, edits);
    if ((wanted == settings_ && !changesAgentsOrCells(edits[0])) || !accepts(wanted)) return;
    const QString name = describe(*model_, edits[0]).c_str();
    const auto* const cells = std::get_if<SetCells>(edits.data());
    push(std::holds_alternative<ChangeAgents>(edits[0]) ? tr("erase")
         : cells != nullptr
             ? (cells->cells.empty() ? tr("import %1") : tr("paint %1")).arg(model_->grids[cells->grid].name.c_str())
         : gesture != 0 ? name.section('=', 0, 0)
                        : name,
         edits, gesture);
}

void Session::addAgents(NewAgents agents, int gesture) {
    if (!isEditable()) return;
    const QString name =
        (agents.replaces ? tr("import %1") : tr("paint %1")).arg(model_->agents[agents.type].name.c_str());
    push(name, std::move(agents), gesture);
}

void Session::swapModel(std::shared_ptr<const Model> model, bool restarts) {
    if (!isEditable() || (restarts && !mayRestart())) return;
    swapping_ = std::move(model);
    swapRestarts_ = restarts;
    runner_.prepare(swapping_, settings_);
    sent();
    Q_EMIT statusChanged();
}

void Session::finishSwap() {
    const std::shared_ptr<const Model> model = std::exchange(swapping_, nullptr);
    const Settings carried = edited(settings_, Edits{swapTo(model, *model_, settings_)});
    push(tr("apply"), model, 0);
    if (swapRestarts_) runner_.restart(model, carried);
}

void Session::seek(std::int32_t step) {
    step = std::clamp(step, 0, lastStep());
    if (isEditable() && (step != this->step() || playing_)) undoStack().push(new SeekCommand(*this, step));
}

void Session::goTo(std::int32_t step) {
    sought_ = std::min(step, lastStep());
    playing_ = false;
    runner_.seek(step);
    sent();
    Q_EMIT statusChanged();
}

void Session::restartWith(const Settings& wanted) {
    settings_ = wanted;
    runner_.restart(model_, settings_);
    sent();
    Q_EMIT settingsChanged();
}

void Session::pushRestart(const QString& name, const Settings& wanted) {
    if (!isEditable() || !accepts(wanted)) return;
    if (const auto model = model_; mayRestart() && model == model_)
        undoStack().push(new RestartCommand(*this, name, wanted));
    else
        Q_EMIT settingsChanged();
}

void Session::choosePreset(const Preset& preset) {
    Settings wanted = settings_;
    wanted.parameters = preset.values;
    pushRestart(tr("preset %1").arg(preset.name.c_str()), wanted);
}

void Session::setSeed(std::uint64_t seed) {
    Settings wanted = settings_;
    if (std::exchange(wanted.seed, seed) != seed) pushRestart(tr("seed=%1").arg(seed), wanted);
}

void Session::setPrecision(Precision precision) {
    Settings wanted = settings_;
    if (std::exchange(wanted.precision, precision) != precision)
        pushRestart(precision == Precision::Double ? tr("double precision") : tr("single precision"), wanted);
}

}  // namespace warren
