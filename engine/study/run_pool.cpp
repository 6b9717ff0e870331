#include "study/run_pool.h"

#include <algorithm>
#include <numeric>

namespace warren {
namespace {

using namespace std::chrono_literals;

// MPI cannot wake a sleeping thread, so messages are looked for this often. With none to look for, it only bounds how
// long an abandoned experiment goes on.
constexpr std::chrono::microseconds withRanks = 2ms, alone = 20ms;

// While runs come back more often than this, a few are given ahead so that no thread waits for its next. With slow
// runs that would only leave some threads idle at the end.
constexpr std::chrono::milliseconds quickRun = 100ms;
constexpr int givenAhead = 4;

enum class Note : std::uint8_t { Task, Result, Failure, Close };

// These serve for putting and for taking.
auto settingsParts(auto& s) {
    return std::tie(s.seed, s.precision, s.agentLimit, s.parameters, s.rules, s.order, s.structure, s.partition,
                    s.depth, s.backend, s.device, s.threads);
}
auto protocolParts(auto& p) { return std::tie(p.stop, p.from, p.summarises, p.keepsSeries); }
auto questionParts(auto& q) { return std::tie(q.source, q.text, q.isCondition); }
auto agentParts(auto& a) { return std::tie(a.type, a.table.count, a.table.columns, a.table.references, a.replaces); }
auto outcomeParts(auto& o) { return std::tie(o.failure, o.stopped, o.steps, o.hash, o.summaries, o.series); }

Packet openingOf(const Protocol& protocol, int threads) {
    Packet order =
        Packet::of(Service::Study, threads, protocol.model->text, protocol.model->file, packed(protocol.model->data),
                   protocolParts(protocol), protocol.questions.size(), protocol.agents.size());
    for (const Question& question : protocol.questions) order.put(questionParts(question));
    for (const NewAgents& agents : protocol.agents) order.put(agentParts(agents));
    return order;
}

Protocol protocolIn(Packet& order) {
    Protocol protocol;
    std::string text, file;
    std::vector<std::string> data;
    order.take(text, file, data, protocolParts(protocol));
    protocol.model = checkModel(text, file, heldData(unpackedDatasets(data)));
    protocol.questions.resize(order.take<std::size_t>());
    protocol.agents.resize(order.take<std::size_t>());
    for (Question& question : protocol.questions) order.take(questionParts(question));
    for (NewAgents& agents : protocol.agents) order.take(agentParts(agents));
    return protocol;
}

// Runs on one device would only take turns.
int runsAtOnceOf(const Settings& settings, std::uint64_t mostAtOnce, std::size_t ranks) {
    if (settings.backend == BackendKind::OpenCl) return 1;
    return static_cast<int>(std::min((mostAtOnce - 1) / ranks + 1, static_cast<std::uint64_t>(settings.threads)));
}

}  // namespace

RunPool::RunPool(const Protocol& protocol, std::uint64_t mostAtOnce, const ExecutionContext& execution)
    : execution_(execution),
      runsAtOnce_(
          runsAtOnceOf(protocol.settings, mostAtOnce, execution.cluster != nullptr ? execution.cluster->ranks() : 1)),
      threadsOfRun_(protocol.settings.threads / runsAtOnce_),
      workerPool_(protocol, runsAtOnce_, execution.maker),
      given_(execution.cluster != nullptr ? execution.cluster->ranks() : 1) {
    if (execution_.cluster != nullptr) execution_.cluster->sendToOthers(openingOf(protocol, runsAtOnce_));
}

// Whatever is still on its way must not be taken for an answer to a later order.
RunPool::~RunPool() {  // NOLINT(bugprone-exception-escape): only if the ranks are out of step, which ends the job
    if (execution_.cluster == nullptr) return;
    execution_.cluster->sendToOthers(Packet::of(Note::Close));
    for (std::size_t rank = 1; rank < given_.size(); ++rank)
        while (execution_.cluster->receive(rank).take<Note>() != Note::Close) {
        }
}

void RunPool::give(std::size_t rank, WorkerPool::Task task) {
    ++given_[rank];
    auto& [number, run] = task;
    run.settings.threads = threadsOfRun_;
    if (rank == 0)
        workerPool_.add(std::move(task));
    else
        execution_.cluster->send(rank, Packet::of(Note::Task, number, run.steps, settingsParts(run.settings)));
}

std::vector<WorkerPool::Result> RunPool::takeFrom(std::size_t rank) {
    if (rank == 0) return workerPool_.take(given_.size() > 1 ? withRanks : alone);
    std::vector<WorkerPool::Result> results;
    while (std::optional<Packet> packet = execution_.cluster->poll(rank)) {
        if (packet->take<Note>() == Note::Failure)
            throw StudyError("on rank " + std::to_string(rank) + ", " + packet->take<std::string>());
        auto& [number, outcome] = results.emplace_back();
        packet->take(number, outcomeParts(outcome));
    }
    return results;
}

bool RunPool::perform(const std::function<std::optional<WorkerPool::Task>()>& next,
                      const std::function<void(WorkerPool::Result)>& done) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point began = Clock::now();
    const auto workers = static_cast<std::int64_t>(given_.size()) * runsAtOnce_;
    std::int64_t finished = 0;
    for (bool more = true; more || std::reduce(given_.begin(), given_.end()) > 0;) {
        const bool quick = (Clock::now() - began) * workers < quickRun * finished;
        while (more && std::ranges::min(given_) < runsAtOnce_ * (quick ? givenAhead : 1)) {
            std::optional<WorkerPool::Task> task = next();
            more = task.has_value();
            if (task)
                give(static_cast<std::size_t>(std::ranges::min_element(given_) - given_.begin()), std::move(*task));
        }
        for (std::size_t rank = 0; rank < given_.size(); ++rank) {
            for (WorkerPool::Result& result : takeFrom(rank)) {
                --given_[rank];
                ++finished;
                done(std::move(result));
            }
        }
        if (execution_.abandon != nullptr && *execution_.abandon) return false;
    }
    return true;
}

void servePool(Cluster& cluster, Packet order, const BackendMaker& maker) {
    const int threads = order.take<int>();
    const Protocol protocol = protocolIn(order);
    WorkerPool workerPool(protocol, threads, maker);
    try {
        for (;;) {
            while (std::optional<Packet> packet = cluster.poll(0)) {
                if (packet->take<Note>() == Note::Close) return cluster.send(0, Packet::of(Note::Close));
                WorkerPool::Task task;
                packet->take(task.first, task.second.steps, settingsParts(task.second.settings));
                workerPool.add(std::move(task));
            }
            for (const auto& [number, outcome] : workerPool.take(withRanks))
                cluster.send(0, Packet::of(Note::Result, number, outcomeParts(outcome)));
        }
    } catch (const StudyError& error) {
        cluster.send(0, Packet::of(Note::Failure, std::string(error.what())));
    }
    while (cluster.receive(0).take<Note>() != Note::Close) {
    }
    cluster.send(0, Packet::of(Note::Close));
}

}  // namespace warren
