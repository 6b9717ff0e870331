#include <future>

#include "experiments/plans.h"
#include "experiments/sweep_file.h"
#include "native/bindings.h"
#include "run/edit_text.h"

namespace warren::python {
namespace {

using Entries = std::vector<std::pair<std::string, std::string>>;
using Points = std::vector<std::pair<Row, std::uint64_t>>;  // the values of each run, and its seed

// Every value is checked here, before any run is made, and is written as the command line writes it.
SweepTable tableOf(const std::shared_ptr<const Model>& model, ExperimentSpec spec, const Row& names,
                   const Points& points) {
    if (points.empty()) throw InputError("there are no runs to make");
    std::vector<Sweep::Point> listed;
    for (const auto& [values, seed] : points) {
        Row& written = listed.emplace_back(Sweep::Point{{}, seed}).values;
        for (const std::string& name : names)
            written.push_back(
                nameAndValues(describe(*model, parseEdit(*model, name, values.at(written.size())))).second);
    }
    // An empty list would stand for all the orders of a type's rules, and a comma stands for none of the rules.
    for (std::size_t factor = 0; factor < names.size(); ++factor)
        spec.add("vary", names[factor] + '=' + (listed[0].values[factor].empty() ? "," : listed[0].values[factor]));
    Sweep sweep = sweepOf(spec, model);
    sweep.listed = std::move(listed);
    if (const std::string inexactness = inexactnessOf(sweep.protocol.settings); !inexactness.empty())
        tell(Remark::Warning, inexactness);
    return {std::move(sweep), spec};
}

// The runs of a sweep, made on threads of their own while Python watches.
class Batch {
public:
    Batch(SweepTable table, const std::optional<std::filesystem::path>& out) : table_(std::move(table)) {
        if (out) file_.emplace(*out, table_, false);
        work_ = std::async(std::launch::async, [this] { return perform(); }).share();
    }
    Batch(const Batch&) = delete;
    Batch& operator=(const Batch&) = delete;
    ~Batch() { cancel(); }

    const Row& headings() const { return table_.headings(); }
    std::uint64_t done() const { return done_; }
    bool wait() const { return work_.wait_for(std::chrono::milliseconds(100)) == std::future_status::ready; }
    const std::vector<Row>& rows() const { return work_.get(); }

    void cancel() {
        abandon_ = true;
        work_.wait();
        file_.reset();
    }

private:
    std::vector<Row> perform() {
        std::vector<Row> rows;
        const bool isKept = file_ && file_->canBeRead();
        const auto take = [&](std::uint64_t now, const Row* row) {
            done_ = now;
            if (row != nullptr && !isKept) rows.push_back(*row);
        };
        const ExecutionContext execution{&abandon_};
        if (!(file_ ? file_->perform(execution, take) : table_.perform({}, execution, take))) return {};
        rows = table_.sorted(isKept ? file_->rows() : std::move(rows));
        rows.resize(std::min(rows.size(), table_.sweep().runs()));
        return rows;
    }

    SweepTable table_;
    std::optional<SweepFile> file_;
    Abandon abandon_{false};
    std::atomic<std::uint64_t> done_ = 0;
    std::shared_future<std::vector<Row>> work_;
};

Batch* begun(const CheckedModel& model, const Entries& entries, const Row& names, const Points& points,
             const std::optional<std::filesystem::path>& out) {
    return fromEngine([&](const Abandon&) {
               return std::make_unique<Batch>(tableOf(model.model, {.entries = entries}, names, points), out);
           })
        .release();
}

nb::list rowsAsText(const Batch& self) {
    nb::list rows;
    for (const Row& row : self.rows()) {
        nb::list cells;
        for (const std::string& cell : row) cells.append(textOf(cell));
        rows.append(cells);
    }
    return rows;
}

}  // namespace

void bindBatch(nb::module_& module) {
    module.def("begin_batch", begun, nb::arg("model"), nb::arg("entries"), nb::arg("names"), nb::arg("points"),
               nb::arg("out").none(), nb::rv_policy::take_ownership);
    nb::class_<Batch>(module, "Batch")
        .def("headings", &Batch::headings)
        .def("done", &Batch::done)
        .def("wait", &Batch::wait, nb::call_guard<nb::gil_scoped_release>())
        .def("cancel", &Batch::cancel, nb::call_guard<nb::gil_scoped_release>())
        .def("rows", rowsAsText);
}

}  // namespace warren::python
