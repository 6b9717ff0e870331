// The part of Session that forks a run into twins, and says which of them the edits go to.
#include "desktop/session.h"

namespace warren {

QUndoStack& Session::otherUndoStack() { return undoStacks_[&undoStack() == undoStacks_.data() ? 1 : 0]; }

void Session::fork() {
    if (!isEditable() || hasTwin_) return;
    cancel();
    abstract(std::nullopt);
    runner_.fork();
    changingSides_ = true;
    sent();
    Q_EMIT statusChanged();
}

// Nothing can be edited until the run says that it has done so, as the edit would join the wrong twin's undo stack.
void Session::editSide(std::size_t side) {
    if (!isEditable() || !hasTwin_ || side == side_) return;
    if (swapping_) cancel();
    runner_.swapTwins();
    changingSides_ = true;
    sent();
    Q_EMIT statusChanged();
}

void Session::keepSide(std::size_t side) {
    if (!isEditable() || !hasTwin_) return;
    editSide(side);
    runner_.dropTwin();
    changingSides_ = true;
    sent();
    Q_EMIT statusChanged();
}

void Session::markDifferences(bool marked) {
    if (std::exchange(frameOptions_.marksDifferences, marked) != marked) sendFrameOptions();
}

void Session::takeTwins(const RunUpdate& update) {
    if (update.hasTwin && !hasTwin_) twin_ = own_;
    if (update.swapped) {
        own_.swapWith(twin_);
        side_ = 1 - side_;
        undoGroup_.setActiveStack(&otherUndoStack());
    }
    twin_.take(update.twin);
    if (update.divergence) divergence_ = update.divergence;
    if (update.settled || update.idle || update.swapped) changingSides_ = false;
    if (!std::exchange(hasTwin_, update.hasTwin) || hasTwin_) return;
    twin_ = {};
    divergence_.reset();
    side_ = 0;
    otherUndoStack().clear();
}

}  // namespace warren
