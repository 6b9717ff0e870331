#include "core/text.h"
#include "files/agent_columns.h"
#include "files/flag_text.h"
#include "files/model_library.h"
#include "files/rasters/grid_files.h"
#include "files/run_archive.h"
#include "language/front_end.h"
#include "language/interpreter/formulas.h"
#include "native/bindings.h"
#include "runs/run_plan.h"

namespace warren::python {
namespace {

std::shared_ptr<const Dataset> rasterOf(const std::string& grid, const ArrayIn<double>& array) {
    const std::string name = fmt::format("the array for '{}'", grid);
    if (array.ndim() < 1 || array.ndim() > 2 || array.size() == 0 || array.size() > mostRasterCells)
        throw InputError(fmt::format("{} must have one or two dimensions, and 1 to {} cells", name, mostRasterCells));
    const std::size_t width = array.shape(array.ndim() - 1);
    Dataset raster{name, array.size() / width, {{"", copyOf(array)}}, width};
    if (std::ranges::any_of(raster.columns[0].values, [](double value) { return std::isinf(value); }))
        throw InputError(name + " has a value that is infinite");
    return std::make_shared<const Dataset>(std::move(raster));
}

void checkShape(const Model& model, const std::string& grid, const ArrayIn<double>& array) {
    if (model.dimensions() == 1) return;
    if (array.ndim() == 1)
        throw InputError(fmt::format("the array for '{}' must have rows and columns, as the world has", grid));
    const Sides sides = evaluateSides(model, model.grids[gridNamed(model, grid)], defaultParameters(model));
    if (sides[0] != sides[1] && array.shape(0) == sides[0] && array.shape(1) == sides[1])
        tell(Remark::Warning,
             fmt::format("'{0}' has {2} rows of {1} cells, and its array has {1} rows of {2}, so the array is "
                         "stretched. If its first index is x, give numpy.rot90(array)",
                         grid, sides[0], sides[1]));
}

// With a text, `source` only names it, and says where its data files are.
CheckedModel checked(const std::filesystem::path& source, const std::optional<std::string>& text,
                     const std::map<std::string, ArrayIn<double>>& grids) {
    FirstValues firstValues;
    for (const auto& [name, array] : grids) firstValues[name] = rasterOf(name, array);
    return fromEngine([&](const Abandon&) {
        if (!text && isSavedRun(source))
            throw InputError(source.string() +
                             " is a saved run, not a model. warren.Run opens it, and its .model is one");
        const CheckedModel result{openModel(text ? ModelText{*text, source} : readModel(source), firstValues)};
        for (const auto& [name, array] : grids) checkShape(*result.model, name, array);
        tellWarningsOf(*result.model, tell);
        return result;
    });
}

// For pickle: its text, its file's name, and its data as a saved run holds them.
std::vector<nb::bytes> partsOf(const CheckedModel& self) {
    std::vector<std::string> parts = packed(self.model->data);
    parts.insert(parts.end(), {self.model->text, self.model->file});
    std::vector<nb::bytes> all;
    all.reserve(parts.size());
    for (const std::string& part : parts) all.emplace_back(part.data(), part.size());
    return all;
}

CheckedModel fromParts(const std::vector<nb::bytes>& all) {
    if (all.size() < 2) throw InputError("that is not a pickled model");
    std::vector<std::string> parts;
    parts.reserve(all.size());
    for (const nb::bytes& part : all) parts.emplace_back(part.c_str(), part.size());
    return fromEngine([&](const Abandon&) {
        return CheckedModel{
            checkModel(parts.end()[-2], parts.back(), heldData(unpackedDatasets({parts.begin(), parts.end() - 2})))};
    });
}

auto parametersOf(const CheckedModel& self) {
    using Bound = std::optional<double>;
    std::vector<std::tuple<std::string, Kind, double, Bound, Bound, nb::str>> all;
    for (const Parameter& some : self.model->parameters)
        all.emplace_back(some.name, kindOf(*self.model, some.type), some.value,
                         some.bounded ? Bound(some.least) : Bound(), some.bounded ? Bound(some.greatest) : Bound(),
                         textOf(some.help));
    return all;
}

}  // namespace

Kind kindOf(const Model& model, Type type) {
    return {type == boolType             ? "bool"
            : type == intType            ? "int"
            : type.is(Type::Kind::Enum)  ? "enum"
            : type.is(Type::Kind::Agent) ? "reference"
                                         : "real",
            model.choicesOf(type)};
}

void bindModel(nb::module_& module) {
    module.def("bundled_models", bundledModels);
    module.def("open_model", checked, nb::arg("source"), nb::arg("text").none(), nb::arg("grids"));
    module.def("model_from_parts", fromParts);
    module.def("require_name", requireName);
    nb::class_<CheckedModel>(module, "Model")
        .def_prop_ro("text", [](const CheckedModel& self) { return textOf(self.model->text); })
        .def_prop_ro("title", [](const CheckedModel& self) { return textOf(self.model->title); })
        .def_prop_ro("types", [](const CheckedModel& self) { return namesOf(self.model->agents); })
        .def_prop_ro("dimensions", [](const CheckedModel& self) { return self.model->dimensions(); })
        .def("parts", partsOf)
        .def("parameters", parametersOf)
        .def("grid_kind",
             [](const CheckedModel& self, const std::string& name) {
                 return kindOf(*self.model, self.model->grids[gridNamed(*self.model, name)].type);
             })
        .def("columns", [](const CheckedModel& self, const std::string& type) {
            std::map<std::string, Kind> kinds;
            for (const Heading& heading : headingsOf(self.model->agents[typeNamed(*self.model, type)]))
                kinds[heading.name] = kindOf(*self.model, heading.type);
            return kinds;
        });
}

}  // namespace warren::python
