#include "experiments/experiment_file.h"

#include <algorithm>

#include "core/embedded.h"
#include "core/system.h"
#include "files/csv_reader.h"
#include "files/encoding.h"
#include "files/flag_text.h"
#include "files/model_library.h"

namespace warren {

std::span<const EmbeddedFile> experimentFiles();

namespace {

namespace fs = std::filesystem;

constexpr int specFormat = 1;
constexpr std::size_t longestSpec = 1 << 20;
constexpr std::string_view bundledMark = "bundled:";

// Hands `move` each path in the spec, and puts what it returns in its place.
template <class Move>
void movePaths(ExperimentSpec& spec, const Move& move) {
    if (std::ranges::count(bundledModels(), spec.model) == 0) spec.model = move(spec.model);
    for (auto& [key, value] : spec.entries) {
        if (key == "target" && !value.starts_with(bundledMark)) value = move(value);
        if (key != "load") continue;
        const auto [type, file] = cut(value, '=', "load = TYPE=FILE");
        value = fmt::format("{}={}", type, move(std::string(file)));
    }
}

// A # after a blank starts a comment, unless it may belong to a title, a heading or the name of a file that exists.
// An expression keeps its comment, which the language passes over: a sweep's table knows its sweep by that text.
std::string meantValue(std::string_view key, std::string_view written, const fs::path& folder) {
    if (key == "model" || key == "target" || key == "load") {
        const std::string_view file = key == "load" ? trim(written.substr(written.find('=') + 1)) : written;
        if (std::error_code ignored; fs::exists(folder / file, ignored)) return std::string(written);
    }
    std::string value(trim(withPlainSpaces(std::string(written))));
    const std::size_t mark = value.starts_with('#') ? 0 : std::min(value.find(" #"), value.find("\t#"));
    std::string before(trim(value.substr(0, mark)));
    const bool isExpression = key == "maximise" || key == "minimise" || (key == "stop" && before != "extinction");
    // A heading can be "# of hares" or "plot #2".
    const bool endsInHeading =
        key == "time" || ((key == "compare" || key == "columns") && before.find('=') != std::string::npos);
    const bool standsApart = mark != std::string::npos && value.compare(mark + 1, 2, "# ") == 0;
    const bool mayBeHeading = endsInHeading && (!standsApart || before.empty() || before.ends_with('='));
    return key == "title" || isExpression || mayBeHeading ? value : before;
}

void takeLine(ExperimentSpec& spec, std::string_view line, const fs::path& folder, std::vector<std::string>& seen) {
    const auto [writtenKey, writtenValue] = cut(line, '=', "KEY = VALUE");
    const std::string key(trim(withPlainSpaces(std::string(writtenKey)))),
        value = meantValue(key, writtenValue, folder);
    const std::vector<std::string> head = {"format", "experiment", "model", "title"};
    if (seen.size() < 2 && key != head[seen.size()])
        throw InputError(
            "an experiment starts with 'format = 1', and then 'experiment = sweep', 'calibrate' or 'sensitivity'");
    const bool inHead = std::ranges::count(head, key) > 0;
    if (std::ranges::count(seen, key) > 0 && (inHead || !specKey(key, spec.kind).repeats))
        throw InputError(fmt::format("'{}' is given twice", key));
    seen.emplace_back(key);
    if (key == "format" && smallNumber(value, "the format", INT32_MAX, 1) > specFormat)
        throw InputError(
            fmt::format("it has format {}, which needs a newer Warren than this {}", value, WARREN_VERSION));
    if (key == "experiment")
        spec.kind = static_cast<ExperimentKind>(
            requireName("experiment", value, {experimentKindNames.begin(), experimentKindNames.end()}));
    if (key == "model") spec.model = value;
    if (key == "title") spec.title = value;
    if (inHead) return;
    if (!specKey(key, spec.kind).serves(spec.kind))
        throw InputError(fmt::format("'{}' means nothing to this kind of experiment", key));
    spec.add(key, value);
}

ExperimentSpec parseSpec(const std::string& text, const std::string& file) {
    ExperimentSpec spec;
    std::vector<std::string> seen;
    for (int number = 0; const std::string& line : split(text, '\n')) {
        ++number;
        try {
            if (const std::string plain(trim(withPlainSpaces(line))); !plain.empty() && !plain.starts_with('#'))
                takeLine(spec, trim(line), fs::path(file).parent_path(), seen);
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}, line {}: {:.300}", file, number, error.what()));
        }
    }
    if (spec.model.empty()) throw InputError(file + " names no model");
    return spec;
}

}  // namespace

bool isExperiment(const std::string& path) { return lowerCase(path).ends_with(".wexp"); }

std::vector<std::string> bundledExperiments() {
    std::vector<std::string> names = namesOf(experimentFiles());
    std::erase_if(names, [](const std::string& name) { return !isExperiment(name); });
    return names;
}

ExperimentSpec bundledSpec(const std::string& name) { return parseSpec(embeddedText(experimentFiles(), name), name); }

ExperimentSpec readSpec(const std::string& path) {
    if (std::error_code ignored; !fs::exists(path, ignored) && !fs::path(path).has_parent_path()) {
        if (findNamed(experimentFiles(), path)) return bundledSpec(path);
        throw InputError(fmt::format("'{}' is neither a file nor a bundled experiment; {}", path,
                                     suggestion(path, bundledExperiments())));
    }
    ExperimentSpec spec = parseSpec(asUtf8(readFile(path, longestSpec)), path);
    movePaths(spec, [&](const std::string& named) { return (fs::path(path).parent_path() / named).string(); });
    return spec;
}

std::string specText(const ExperimentSpec& spec, const fs::path& path) {
    ExperimentSpec moved = spec;
    movePaths(moved, [&](const std::string& named) {
        return fs::proximate(fs::absolute(named), fs::absolute(path).parent_path()).string();
    });
    std::string text =
        fmt::format("format = {}\nexperiment = {}\nmodel = {}\n", specFormat, nameOf(moved.kind), moved.model);
    if (!moved.title.empty()) text += fmt::format("title = {}\n", moved.title);
    for (const auto& [key, value] : moved.entries) text += fmt::format("{} = {}\n", key, join(split(value, '\n'), " "));
    return text;
}

std::string readTarget(const std::string& path) {
    if (!path.starts_with(bundledMark)) return readTable(path);
    const std::size_t table = requireName("bundled table", path.substr(bundledMark.size()), namesOf(experimentFiles()));
    return std::string(experimentFiles()[table].text);
}

}  // namespace warren
