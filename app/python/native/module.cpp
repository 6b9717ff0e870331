#include "native/bindings.h"

NB_MODULE(_native, module) {
    namespace python = warren::python;
    python::nb::set_leak_warnings(false);  // a notebook still holds its runs when it ends
    python::translateErrors();
    module.attr("version") = WARREN_VERSION;
    python::bindModel(module);
    python::bindRun(module);
    python::bindBatch(module);
}
