// How Python calls the engine: without the GIL, with Ctrl+C heeded, and with what the engine has to say turned into
// warnings and exceptions.
#pragma once

#include <nanobind/nanobind.h>

#include <functional>

#include "backends/step_report.h"
#include "runs/run_request.h"

namespace warren::python {

namespace nb = nanobind;

// The work touches no Python object. Its flag is raised by SIGINT, which Python then hears of as usual.
void callEngine(const std::function<void(const Abandon&)>& work);

template <class Work>
auto fromEngine(const Work& work) {
    std::optional<std::invoke_result_t<Work, const Abandon&>> result;
    callEngine([&](const Abandon& abandon) { result.emplace(work(abandon)); });
    return std::move(*result);
}

// For use inside such work. Each becomes a warning when the call ends.
void tell(Remark kind, const std::string& text);

void translateErrors();

// A message can quote a file's bytes, which need not be UTF-8.
nb::str textOf(std::string_view bytes);

}  // namespace warren::python
