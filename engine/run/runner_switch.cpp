// The part of Runner that changes how a run is computed. Another back end may take many seconds to compile, so it is
// made ready on another thread while the old one goes on stepping.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "backends/backend.h"
#include "run/runner.h"

namespace warren {

Settings Runner::wantedSettings(Timeline& timeline) const {
    const auto waiting = switches_.find(&timeline);
    return edited(timeline.simulation().settings(), waiting != switches_.end() ? waiting->second.edits : Edits());
}

// The last ticket gets what undoes them all.
void Runner::changeMethod(Timeline& timeline, Edits edits, std::vector<Ticket> tickets) {
    Simulation& simulation = timeline.simulation();
    const Settings wanted = edited(wantedSettings(timeline), edits);
    validate(*simulation.model(), wanted);
    auto earlier = switches_.extract(&timeline);
    if (earlier) tickets.insert(tickets.begin(), earlier.mapped().tickets.begin(), earlier.mapped().tickets.end());
    edits = difference(simulation.settings(), wanted);
    if (!needsOwnBackend(simulation.settings(), wanted)) {
        timeline.apply(edits, tickets.empty() ? nullptr : tickets.back().get());
        return;
    }
    Switch& next = switches_[&timeline] = {simulation.model(), wanted, std::move(edits), std::move(tickets), {}};
    if (earlier && earlier.mapped().model == next.model && !needsOwnBackend(earlier.mapped().method, wanted)) {
        next.backend = std::move(earlier.mapped().backend);
        return;
    }
    const auto warming = std::make_shared<std::packaged_task<std::unique_ptr<Backend>()>>(
        [snapshot = simulation.snapshot(), wanted, maker = maker_] {
            return Simulation::warmBackend(snapshot, wanted, maker);
        });
    next.backend = warming->get_future();
    publish(
        [&](RunUpdate&) { switching_ = fmt::format("Getting the {} back end ready", titleOf(backendInUse(wanted))); });
    inBackground([warming] { (*warming)(); });
}

// Returns whether the ticket was of such a change.
bool Runner::undoMethod(const Ticket& ticket) {
    if (const auto waiting = switches_.find(timeline_.get());
        waiting != switches_.end() && std::ranges::count(waiting->second.tickets, ticket) > 0) {
        switches_.erase(waiting);
        return true;
    }
    if (ticket->back.empty() || std::ranges::any_of(ticket->back, changesResult)) return false;
    changeMethod(*timeline_, std::exchange(*ticket, {}).back, {});
    return true;
}

Timeline* Runner::readyToSwitch() const {
    for (const auto& [timeline, waiting] : switches_)
        if (waiting.backend.wait_for(std::chrono::seconds(0)) == std::future_status::ready) return timeline;
    return nullptr;
}

void Runner::finishSwitch(Timeline& timeline) {
    Switch ready = std::move(switches_.extract(&timeline).mapped());
    frameIsStale_ = true;
    const Settings& now = timeline.simulation().settings();
    const Settings wanted = edited(now, ready.edits);
    if (ready.model != timeline.simulation().model() || needsOwnBackend(ready.method, wanted)) {
        changeMethod(timeline, std::move(ready.edits), std::move(ready.tickets));
        return;
    }
    try {
        warmed_ = ready.backend.get();
        timeline.apply(difference(now, wanted), ready.tickets.empty() ? nullptr : ready.tickets.back().get());
    } catch (const std::runtime_error& error) {
        publish([&](RunUpdate& update) { update.failures.emplace_back(error.what()); });
    }
    warmed_.reset();
}

}  // namespace warren
