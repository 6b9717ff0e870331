#include "language/checker/declarations.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/text.h"
#include "language/checker/agents.h"
#include "language/checker/data_tables.h"
#include "language/checker/look.h"
#include "language/checker/parameters.h"
#include "language/checker/rasters.h"
#include "language/checker/start.h"
#include "language/checker/statements.h"
#include "language/syntax/parser.h"

namespace warren {
namespace {

using Place = Scope::Place;

// Declarations can be written in any order. They are checked in the order in which they can depend on each other.
class Checker {
public:
    Checker(const syntax::Model& written, const DataSource& data, Model& model, Diagnostics& diagnostics)
        : written_(written),
          model_(model),
          diagnostics_(diagnostics),
          checking_{model, Typing(model, diagnostics), written.functions} {
        checking_.agents = written.agents;
        checking_.source = data;
    }

    void run() {
        model_.title = written_.title.empty() ? std::filesystem::path(model_.file).stem().string() : written_.title;
        model_.description = written_.description;
        checkParameters(written_, checking_);
        declareDataTables(written_.tables, checking_);
        // Without the number of dimensions, everything that touches a position would seem wrong.
        if (!declareWorld()) return;
        declareTypes();
        declareGlobals();
        for (std::size_t grid = 0; grid < written_.grids.size(); ++grid) checkGridSettings(grid);
        model_.phases = phasesOf(written_.agents, checking_);
        for (std::size_t type = 0; type < written_.agents.size(); ++type)
            checkBehaviour(written_.agents[type], type, checking_);
        checkStart(written_.start, checking_);
        for (const syntax::Event& event : written_.events)
            model_.events.push_back({scope(Place::Formula).checkAs(event.step, intType, "a number of steps"),
                                     event.repeats, checkBlock(event.body, scope(Place::Event))});
        for (const syntax::Definition& plot : written_.plots) declarePlot(plot);
        declareSettings();
        for (const syntax::Parameter& parameter : written_.parameters)
            if (const auto& [name, where] = parameter.name; !checking_.usedParameters.contains(name))
                checking_.warn(where,
                               fmt::format("the parameter '{}' is never used, so changing it does nothing", name),
                               "use it, or remove it");
        Namespace functions;
        for (std::size_t number = 0; number < written_.functions.size(); ++number) {
            checking_.claim(functions, written_.functions[number].name);
            scope(Place::Creation).checkFunction(number);
        }
    }

    // After run().
    Plot answer(const Question& question) {
        const auto named = findNamed(model_.plots, trim(question.text));
        if (named && !question.isCondition) return model_.plots[*named];
        Expression value = withPlotNames().check(parseLoneExpression(question.text, diagnostics_));
        Typing& typing = checking_.typing;
        if (question.isCondition)
            value = typing.conditional({}, typing.convert(std::move(value), boolType, "a condition"),
                                       constant(1, intType), constant(0, intType));
        value = typing.requireNumber(std::move(value), "an objective");
        if (!diagnostics_.empty()) throw ModelError(diagnostics_, question.source, question.text);
        return {question.text, std::move(value), std::nullopt};
    }

private:
    Scope scope(Place place) { return {checking_, place}; }

    void fail(Location where, std::string message, std::string hint = "") {
        checking_.typing.fail(where, std::move(message), std::move(hint));
    }

    std::size_t choose(const syntax::Name& word, std::string_view what, const std::vector<std::string>& words) {
        const auto found = std::ranges::find(words, word.text);
        if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
        if (!word.text.empty())
            fail(word.where, fmt::format("unknown {} '{}'", what, word.text), suggestion(word.text, words));
        return 0;
    }

    bool declareWorld() {
        if (!written_.world) {
            if (diagnostics_.empty()) fail({}, "the model has no world", "add one: world continuous (100, 100) wrap");
            return false;
        }
        const syntax::World& world = *written_.world;
        model_.lattice = choose(world.kind, "kind of world", {"continuous", "lattice"}) == 1;
        const auto parameter = findNamed(model_.parameters, world.edge.text);
        checking_.usedParameters.insert(world.edge.text);
        if (parameter && model_.parameters[*parameter].type == enumType(0))
            model_.edge = {ir::Parameter{*parameter}, enumType(0), world.edge.where};
        else
            model_.edge =
                constant(static_cast<double>(choose(world.edge, "edge", model_.enumerations[0].members)), enumType(0));
        if (world.extent.size() > maxDimensions) {
            fail(world.extent[maxDimensions].name.where, "a world has at most four dimensions");
            return false;
        }
        for (const syntax::Expression& side : world.extent)
            model_.extent.push_back(model_.lattice
                                        ? scope(Place::Formula).checkAs(side, intType, "the side of a lattice")
                                        : scope(Place::Formula).checkAs(side, realType, "the side of a world"));
        return !model_.extent.empty();
    }

    void declareTypes() {
        if (written_.agents.empty() && written_.grids.empty() && diagnostics_.empty())
            fail({}, "the model has no agents and no grid", "declare a type: agent Dot { }");
        Namespace populations;
        for (const syntax::Agent& agent : written_.agents) {
            checking_.claim(populations, agent.name);
            model_.agents.emplace_back().name = agent.name.text;
        }
        for (const syntax::Agent& agent : written_.agents) keepLengths(agent.fields);
        keepLengths(written_.variables);
        for (const syntax::Definition& variable : written_.variables) declareVariable(variable);
        for (const syntax::Grid& grid : written_.grids) {
            checking_.claim(populations, grid.first.name);
            declareGrid(grid);
        }
        for (std::size_t type = 0; type < written_.agents.size(); ++type)
            checkFields(written_.agents[type], type, checking_);
    }

    // A run keeps the value with which it started of each parameter that sizes an array, and agents read that.
    void keepLengths(const std::vector<syntax::Definition>& variables) {
        for (const syntax::Definition& variable : variables) {
            const auto& [name, where] = variable.length.name;
            const auto parameter = findNamed(model_.parameters, name);
            if (parameter && model_.parameters[*parameter].type == intType &&
                checking_.lengths.emplace(*parameter, model_.globals.size()).second)
                model_.globals.push_back({" " + name, true, {ir::Parameter{*parameter}, intType, where}});
        }
    }

    void declareVariable(const syntax::Definition& written) {
        const auto& [name, value, size] = written;
        checking_.claim(checking_.values, name);
        const Expression initial = scope(Place::Formula).check(value);
        if (!size.present()) {
            model_.globals.push_back({name.text, true, initial});
            return;
        }
        const auto [length, capacity] = scope(Place::Formula).checkLength(size, globalEntries_);
        globalEntries_ += capacity;
        checking_.spend(capacity * sizeOf(initial) * sizeof initial, name.where);
        model_.globalArrays.push_back({name.text, model_.globals.size(), capacity, length, initial});
        for (std::size_t entry = 0; entry < capacity; ++entry) {
            model_.globals.push_back({fmt::format("{}_{}", name.text, entry), true, initial});
            checking_.claim(checking_.values, {model_.globals.back().name, name.where});
        }
    }

    // Its first value can read the grids above it.
    void declareGrid(const syntax::Grid& written) {
        const syntax::Name& name = written.first.name;
        checking_.claim(checking_.values, name);
        const std::optional<Expression> marks = scope(Place::Cell).marksOfRoute(written.first.value);
        const bool isFromFile = !written.file.text.empty();
        Expression initial = marks        ? *marks
                             : isFromFile ? constant(0, realType, name.where)
                                          : scope(Place::Cell).check(written.first.value);
        Expression cell = constant(1, realType, name.where);
        if (model_.choicesOf(initial.type).empty())
            initial = checking_.typing.requireNumber(std::move(initial), "the value of a grid");
        for (const syntax::Definition& setting : written.settings)
            if (setting.name.text == "cell")
                cell = scope(Place::Formula).checkAs(setting.value, realType, "the side of a cell");
        model_.grids.push_back({name.text, initial.type, initial, cell});
        model_.grids.back().isRoute = marks.has_value();
        checkRaster(written, model_.grids.back(), checking_);
    }

    void declareSettings() {
        model_.order = static_cast<Order>(choose(written_.order, "order", {orderNames.begin(), orderNames.end()}));
        model_.precision = static_cast<Precision>(
            choose(written_.precision, "precision", {precisionNames.begin(), precisionNames.end()}));
        Namespace histograms;
        for (const syntax::Definition& histogram : written_.histograms) {
            checking_.claim(histograms, histogram.name);
            model_.histograms.push_back(scope(Place::Plot).checkHistogram(histogram));
        }
        if (written_.stop.present()) model_.stop = withPlotNames().checkAs(written_.stop, boolType, "a condition");
    }

    // The names of plots hide those of parameters.
    Scope withPlotNames() {
        Scope asking = scope(Place::Plot);
        for (const Plot& plot : model_.plots) asking.bindings.push_back({plot.name, plot.value});
        return asking;
    }

    void declareGlobals() {
        Scope outside = scope(Place::Plot);
        for (const syntax::Definition& see : written_.sees) outside.later.push_back(see.name.text);
        for (const auto& [name, value, none] : written_.sees) {
            checking_.claim(checking_.values, name);
            outside.owner = name.text;
            Expression checked = outside.check(value);
            model_.globals.push_back({name.text, false, std::move(checked)});
        }
    }

    void checkGridSettings(std::size_t number) {
        Grid grid = model_.grids[number];  // an update can add a hidden grid, and so move the others
        grid.look.colour = paletteColour(model_.agents.size() + number);
        Scope cell = scope(Place::Cell);
        cell.grid = number;
        for (const syntax::Definition& setting : written_.grids[number].settings) {
            const auto& [name, value, none] = setting;
            if (name.text == "update" && grid.isRoute)
                fail(name.where, "a grid of path lengths has no 'update'", "it follows the grids that it reads");
            else if (name.text == "update")
                grid.update = cell.checkAs(value, grid.type, fmt::format("'{}'", grid.name));
            else if (name.text == "diffuse" && grid.type == intType)
                fail(name.where, "a grid of integers cannot diffuse", "write its first value with a point, as in 0.0");
            else if (name.text == "diffuse" && !model_.choicesOf(grid.type).empty())
                fail(name.where, "only a grid of reals can diffuse");
            else if (name.text == "diffuse")
                grid.diffuse = scope(Place::Formula).checkAs(value, realType, "the share that diffuses");
            else if (name.text != "cell" && !isRasterSetting(name.text) &&
                     !checkColouring(grid.look, setting, checking_))
                fail(name.where, fmt::format("a grid has no '{}'", name.text),
                     suggestion(name.text,
                                {"cell", "diffuse", "update", "colour", "colours", "range", "missing", "enum"}));
        }
        model_.grids[number] = std::move(grid);
    }

    void declarePlot(const syntax::Definition& written) {
        checking_.claim(plots_, written.name);
        const std::size_t first = model_.aggregates.size();
        Plot plot{written.name.text, checking_.typing.requireNumber(scope(Place::Plot).check(written.value), "a plot"),
                  std::nullopt};
        if (model_.aggregates.size() == first + 1) plot.subject = model_.aggregates.back().seen;
        model_.plots.push_back(std::move(plot));
    }

    const syntax::Model& written_;
    Model& model_;
    Diagnostics& diagnostics_;
    Checking checking_;
    Namespace plots_{{"step", 0}};
    std::size_t globalEntries_ = 0;
};

}  // namespace

void checkDeclarations(const syntax::Model& written, const DataSource& data, Model& model, Diagnostics& diagnostics) {
    Checker(written, data, model, diagnostics).run();
}

void checkWithPlots(const syntax::Model& written, const DataSource& data, Model& model,
                    std::span<const Question> questions) {
    Diagnostics diagnostics;
    Checker checker(written, data, model, diagnostics);
    checker.run();
    std::vector<Plot> plots;
    for (const Question& question : questions) {
        try {
            plots.push_back(checker.answer(question));
        } catch (const TooManyMistakes&) {
            throw ModelError(diagnostics, question.source, question.text);
        }
    }
    model.plots = std::move(plots);
}

}  // namespace warren
