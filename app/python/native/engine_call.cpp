#include "native/engine_call.h"

#include <unistd.h>

#include <cfenv>
#include <csignal>
#include <utility>

#include "language/diagnostics.h"
#include "study/protocol.h"

namespace warren::python {
namespace {

std::vector<std::string>& remarks() {
    thread_local std::vector<std::string> pending;
    return pending;
}

// Python only notes a signal, and acts on it when it next runs, which a long step would put off. This hears of it
// first. As in Python, only the main thread is interrupted.
class Interruption {
public:
    Interruption() {
        struct sigaction now{};
        isHeard_ = gettid() == getpid() && sigaction(SIGINT, nullptr, &now) == 0 && now.sa_handler != SIG_IGN &&
                   now.sa_handler != SIG_DFL;
        if (!isHeard_) return;
        raised_ = false;
        before_ = now;
        now.sa_sigaction = hear;
        now.sa_flags |= SA_SIGINFO;
        sigaction(SIGINT, &now, nullptr);
    }
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    ~Interruption() {
        if (isHeard_) sigaction(SIGINT, &before_, nullptr);
    }

    const Abandon& flag() const { return isHeard_ ? raised_ : never_; }

private:
    static void hear(int number, siginfo_t* details, void* context) {
        raised_ = true;
        if ((before_.sa_flags & SA_SIGINFO) != 0)
            before_.sa_sigaction(number, details, context);
        else
            before_.sa_handler(number);
    }

    static inline Abandon raised_{false};
    static inline struct sigaction before_{};
    Abandon never_{false};
    bool isHeard_ = false;
};

// Another extension may have told the processor to flush tiny numbers to zero, which would change results.
class StandardArithmetic {
public:
    StandardArithmetic() {
        std::fegetenv(&before_);
        std::fesetenv(FE_DFL_ENV);
    }
    StandardArithmetic(const StandardArithmetic&) = delete;
    StandardArithmetic& operator=(const StandardArithmetic&) = delete;
    ~StandardArithmetic() { std::fesetenv(&before_); }

private:
    std::fenv_t before_{};
};

nb::object fromErrors(const char* name) { return nb::module_::import_("warren._errors").attr(name); }

template <class... Details>
void raiseAs(const char* kind, const std::exception& error, Details... details) {
    const nb::object type = fromErrors(kind);
    PyErr_SetObject(type.ptr(), type(textOf(error.what()), details...).ptr());
}

}  // namespace

nb::str textOf(std::string_view bytes) {
    PyObject* const text = PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace");
    if (text == nullptr) throw nb::python_error();
    return nb::steal<nb::str>(text);
}

void tell(Remark /*kind*/, const std::string& text) { remarks().push_back(text); }

void callEngine(const std::function<void(const Abandon&)>& work) {
    std::exception_ptr failure;
    {
        const nb::gil_scoped_release released;
        const Interruption interruption;
        const StandardArithmetic arithmetic;
        try {
            work(interruption.flag());
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
    }
    const std::vector<std::string> said = std::exchange(remarks(), {});
    // Ctrl+C also reaches a compiler that is at work, and then it is the cause of the failure.
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if (failure) std::rethrow_exception(failure);
    for (const std::string& text : said) fromErrors("warn")(textOf(text));
}

void translateErrors() {
    nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
        try {
            std::rethrow_exception(thrown);
        } catch (const ModelError& error) {
            const auto first = std::ranges::find(error.diagnostics, false, &Diagnostic::isWarning);
            const Location where = first == error.diagnostics.end() ? Location() : first->where;
            raiseAs("ModelError", error, where.line, where.column);
        } catch (const InputError& error) {
            raiseAs("InputError", error);
        } catch (const RunError& error) {
            raiseAs("RunError", error);
        } catch (const StudyError& error) {
            raiseAs("RunError", error);
        }
    });
}

}  // namespace warren::python
