#include "language/front_end.h"

#include <fmt/format.h>

#include "language/checker/declarations.h"
#include "language/checker/typing.h"
#include "language/checker/warnings.h"
#include "language/interpreter/formulas.h"
#include "language/passes/passes.h"
#include "language/syntax/limits.h"
#include "language/syntax/parser.h"

namespace warren {

std::shared_ptr<const Model> checkModel(std::string text, std::string file, const DataSource& data) {
    if (text.size() > maxModelBytes)
        throw ModelError({{{}, fmt::format("this text is past the limit of {} bytes for a model", maxModelBytes), ""}},
                         file, text);
    if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
    auto model = std::make_shared<Model>();
    model->file = std::move(file);
    model->text = std::move(text);

    Diagnostics diagnostics;
    const syntax::Model written = parse(model->text, diagnostics);
    try {
        if (isWithinLimits(written, diagnostics)) checkDeclarations(written, data, *model, diagnostics);
    } catch (const TooManyMistakes&) {
        diagnostics.pop_back();
    }
    if (!diagnostics.empty()) {
        tidy(diagnostics);
        throw ModelError(std::move(diagnostics), model->file, model->text);
    }
    evaluateWorld(*model, defaultParameters(*model));
    for (const Preset& preset : model->presets) evaluateWorld(*model, preset.values);
    addWarnings(*model);
    runPasses(*model);
    return model;
}

std::shared_ptr<const Model> withPlots(const Model& model, std::span<const Question> questions) {
    auto asked = std::make_shared<Model>();
    asked->file = model.file;
    asked->text = model.text;
    Diagnostics none;
    checkWithPlots(parse(asked->text, none), heldData(model.data), *asked, questions);
    runPasses(*asked);
    return asked;
}

}  // namespace warren
