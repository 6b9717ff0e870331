#include "language/checker/declarations.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/text.h"
#include "language/checker/agents.h"
#include "language/checker/look.h"
#include "language/checker/parameters.h"
#include "language/checker/statements.h"
#include "language/syntax/parser.h"

namespace warren {
namespace {

using Place = Scope::Place;

// Declarations can be written in any order. They are checked in the order in which they can depend on each other.
class Checker {
public:
    Checker(const syntax::Model& written, Model& model, Diagnostics& diagnostics)
        : written_(written),
          model_(model),
          diagnostics_(diagnostics),
          checking_{model, Typing(model, diagnostics), written.functions} {}

    void run() {
        model_.title = written_.title.empty() ? std::filesystem::path(model_.file).stem().string() : written_.title;
        model_.description = written_.description;
        checkParameters(written_, checking_);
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
        Scope asking = scope(Place::Plot);
        for (const Plot& plot : model_.plots) asking.bindings.push_back({plot.name, plot.value});
        Expression value = asking.check(parseLoneExpression(question.text, diagnostics_));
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
        if (written_.agents.empty() && diagnostics_.empty())
            fail({}, "the model has no agents", "declare a type: agent Dot { }");
        Namespace populations;
        for (const syntax::Agent& agent : written_.agents) {
            checking_.claim(populations, agent.name);
            model_.agents.emplace_back().name = agent.name.text;
        }
        for (const auto& [name, value] : written_.variables) {
            checking_.claim(checking_.values, name);
            Expression initial = scope(Place::Formula).check(value);
            model_.globals.push_back({name.text, true, std::move(initial)});
        }
        for (const syntax::Grid& grid : written_.grids) {
            checking_.claim(populations, grid.first.name);
            checking_.claim(checking_.values, grid.first.name);
            Expression initial =
                checking_.typing.requireNumber(scope(Place::Cell).check(grid.first.value), "the value of a grid");
            model_.grids.push_back(
                {grid.first.name.text, initial.type, initial, constant(1, realType, grid.first.name.where)});
        }
        for (std::size_t type = 0; type < written_.agents.size(); ++type)
            checkFields(written_.agents[type], type, checking_);
    }

    void declareGlobals() {
        Scope outside = scope(Place::Plot);
        for (const syntax::Definition& see : written_.sees) outside.later.push_back(see.name.text);
        for (const auto& [name, value] : written_.sees) {
            checking_.claim(checking_.values, name);
            outside.owner = name.text;
            Expression checked = outside.check(value);
            model_.globals.push_back({name.text, false, std::move(checked)});
        }
    }

    void checkGridSettings(std::size_t number) {
        Grid& grid = model_.grids[number];
        grid.look.colour = paletteColour(model_.agents.size() + number);
        Scope cell = scope(Place::Cell);
        cell.grid = number;
        for (const syntax::Definition& setting : written_.grids[number].settings) {
            const auto& [name, value] = setting;
            if (name.text == "update")
                grid.update = cell.checkAs(value, grid.type, fmt::format("'{}'", grid.name));
            else if (name.text == "cell")
                grid.cell = scope(Place::Formula).checkAs(value, realType, "the side of a cell");
            else if (name.text == "diffuse" && grid.type == intType)
                fail(name.where, "a grid of integers cannot diffuse", "write its first value with a point, as in 0.0");
            else if (name.text == "diffuse")
                grid.diffuse = scope(Place::Formula).checkAs(value, realType, "the share that diffuses");
            else if (!checkColouring(grid.look, setting, checking_))
                fail(name.where, fmt::format("a grid has no '{}'", name.text),
                     suggestion(name.text, {"cell", "diffuse", "update", "colour", "colours", "range"}));
        }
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
};

}  // namespace

void checkDeclarations(const syntax::Model& written, Model& model, Diagnostics& diagnostics) {
    Checker(written, model, diagnostics).run();
}

void checkWithPlots(const syntax::Model& written, Model& model, std::span<const Question> questions) {
    Diagnostics diagnostics;
    Checker checker(written, model, diagnostics);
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
