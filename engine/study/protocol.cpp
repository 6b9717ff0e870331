#include "study/protocol.h"

#include <algorithm>
#include <bit>
#include <map>

#include "backends/backend.h"
#include "core/portable.h"
#include "core/text.h"

namespace warren {
namespace {

// Welford's running mean and deviation.
class Summariser {
public:
    void add(double value) {
        if (std::isnan(value)) return;
        const double shift = value - mean_;
        mean_ += shift / ++count_;
        squares_ += shift * (value - mean_);
        sum_ += value;
        least_ = std::min(least_, value);
        greatest_ = std::max(greatest_, value);
    }

    Summary summary(double last) const {
        if (count_ == 0) return {{last, NAN, NAN, NAN, NAN, NAN}};
        return {{last, sum_ / count_, least_, greatest_, std::sqrt(squares_ / count_), sum_}};
    }

private:
    double count_ = 0, mean_ = 0, squares_ = 0, sum_ = 0, least_ = HUGE_VAL, greatest_ = -HUGE_VAL;
};

bool hasCondition(const Protocol& protocol) { return !protocol.stop.empty() && protocol.stop != extinction; }

}  // namespace

std::shared_ptr<const Model> Protocol::askedModel() const {
    std::vector<Question> all = questions;
    if (hasCondition(*this)) all.push_back({"--stop", stop, true});
    return withPlots(*model, all);
}

std::uint64_t Protocol::digest(const std::string& code) const {
    std::uint64_t digest = 0;
    const auto add = [&](auto value) {
        if constexpr (std::is_floating_point_v<decltype(value)>)
            digest = portable::combine(digest, std::bit_cast<std::uint64_t>(value));
        else
            digest = portable::combine(digest, static_cast<std::uint64_t>(value));
    };
    for (const char character : code + '\0' + stop) add(static_cast<unsigned char>(character));
    for (const auto& [key, data] : model->data) add(digestOf(*data));
    add(steps), add(from), add(settings.precision), add(settings.order), add(settings.agentLimit);
    std::ranges::for_each(settings.parameters, add);
    for (const RuleList& list : settings.rules)
        for (const RuleChoice& choice : list) add(choice.enabled ? choice.rule + 1 : 0);
    for (const NewAgents& some : agents) {
        add(some.type), add(some.table.count);
        // A sweep's table keeps this digest, in which references stand among the other columns, as reals.
        std::map<std::size_t, std::vector<double>> columns(some.table.columns.begin(), some.table.columns.end());
        for (const auto& [column, references] : some.table.references)
            for (const std::uint64_t reference : references) columns[column].push_back(static_cast<double>(reference));
        for (const auto& [column, values] : columns) add(column), std::ranges::for_each(values, add);
    }
    return digest;
}

RunExecutor::RunExecutor(const Protocol& protocol, std::shared_ptr<const Model> asked, BackendMaker maker)
    : protocol_(protocol), asked_(std::move(asked)), maker_(std::move(maker)) {}

void RunExecutor::start(const Settings& settings) {
    const auto make = [this](std::shared_ptr<const Model> model, const Settings& under) {
        try {
            return maker_(std::move(model), under);
        } catch (const std::runtime_error& error) {
            throw StudyError(error.what());
        }
    };
    if (simulation_)
        simulation_->restart(asked_, settings);
    else
        simulation_ = std::make_unique<Simulation>(asked_, settings, make);
    for (const NewAgents& agents : protocol_.agents) simulation_->apply(simulation_->editsFor(agents));
}

bool RunExecutor::play(const Run& run, const Abandon& abandon, Outcome& outcome) {
    Simulation& simulation = *simulation_;
    const std::size_t questions = protocol_.questions.size();
    const bool watches = protocol_.summarises || protocol_.keepsSeries || hasCondition(protocol_);
    std::vector<Summariser> summarisers(questions);
    std::vector<double> plots;
    outcome.series.resize(protocol_.keepsSeries ? questions : 0);
    for (std::vector<std::size_t> before = simulation.counts();; outcome.steps = simulation.steps()) {
        const std::vector<std::size_t> counts = simulation.counts();
        for (std::size_t type = 0; type < counts.size() && protocol_.stop == extinction; ++type)
            outcome.stopped = outcome.stopped || (before[type] > 0 && counts[type] == 0);
        before = counts;
        outcome.stopped = outcome.stopped || simulation.hasEnded();
        if (watches || outcome.stopped || outcome.steps == run.steps) plots = simulation.plots();
        if (hasCondition(protocol_)) outcome.stopped = outcome.stopped || plots.back() == 1;
        for (std::size_t question = 0; question < questions && watches; ++question) {
            if (outcome.steps >= protocol_.from) summarisers[question].add(plots[question]);
            if (protocol_.keepsSeries) outcome.series[question].push_back(plots[question]);
        }
        if (outcome.stopped || outcome.steps == run.steps) break;
        if (!simulation.step(abandon)) return false;
    }
    for (std::size_t question = 0; question < questions; ++question)
        outcome.summaries.push_back(summarisers[question].summary(plots[question]));
    outcome.hash = simulation.hash();
    return true;
}

std::optional<Outcome> RunExecutor::perform(const Run& run, const Abandon& abandon) {
    Outcome outcome;
    try {
        start(run.settings);
        return play(run, abandon, outcome) ? std::optional(std::move(outcome)) : std::nullopt;
    } catch (const StudyError&) {
        throw;
    } catch (const DeviceError& error) {
        outcome.failure = error.what();
        simulation_.reset();
    } catch (const std::runtime_error& error) {
        outcome.failure = error.what();
    } catch (const std::bad_alloc&) {
        outcome.failure = "there is not enough memory for this run";
        simulation_.reset();
    }
    return Outcome{split(outcome.failure, '\n')[0], false, outcome.steps, 0, {}, {}};
}

}  // namespace warren
