// The classes of warren._native, which _native.pyi describes.
#pragma once

#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "language/ir/model.h"
#include "native/engine_call.h"

namespace warren::python {

struct CheckedModel {
    std::shared_ptr<const Model> model;
};

template <class Number>
using ArrayIn = nb::ndarray<const Number, nb::c_contig, nb::device::cpu>;

template <class Number>
std::vector<Number> copyOf(const ArrayIn<Number>& array) {
    return {array.data(), array.data() + array.size()};
}

// One of bool, int, real, enum and reference, and the names of its values if it has any.
using Kind = std::pair<std::string, std::vector<std::string>>;
Kind kindOf(const Model& model, Type type);

void bindModel(nb::module_& module);
void bindRun(nb::module_& module);
void bindBatch(nb::module_& module);

}  // namespace warren::python
