#include "fuzz/readers.h"

#include <fstream>

#include "codegen/kernels.h"
#include "core/system.h"
#include "files/agent_import.h"
#include "files/csv_reader.h"
#include "files/data_folder.h"
#include "files/encoding.h"
#include "files/run_archive.h"
#include "files/series_reader.h"
#include "files/zip.h"
#include "language/front_end.h"

namespace warren::test {
namespace {

std::filesystem::path scratchFile(std::string_view bytes) {
    static const ScratchFolder folder;
    std::ofstream(folder / "input", std::ios::binary) << bytes;
    return folder / "input";
}

void feedLanguage(std::string_view text) {
    const auto model = checkModel(asUtf8(std::string(text)), "fuzzed.warren");
    for (const Dialect dialect : {Dialect::Cpp, Dialect::OpenCl}) generateKernels(*model, dialect, Precision::Single);
}

void feedImport(std::string_view bytes) {
    static const auto model = checkModel(
        "enum Mood { calm, bold }\nworld continuous (9, 9) wrap\n"
        "agent Bee { var age = 0; var mass = 0.5; var fed = true; var mood = calm; var v = (0, 0); var mate = no Bee }",
        "bees.warren");
    const std::filesystem::path path = scratchFile(bytes);
    try {
        readSeries(path, readTable(path), {"age"}, "");
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): it may still be a table of agents
    }
    std::vector<std::string> notes;
    importAgents(std::array{AgentFile{0, path}}, *model, Settings(*model), Arrival::Replace, notes);
}

// Each way in which a model can read a file. It is taken if any takes it.
void feedData(std::string_view bytes) {
    DataFolder folder(scratchFile(bytes));
    std::size_t refusals = 0;
    const std::array uses = {R"(grid g = file "input" { missing = 0 })",
                             R"(grid g = file "input" { missing = calm; colours = (black, white) })",
                             R"(data t = file "input" { missing = 0 }; plot p = t.age[0] + rows(t))",
                             R"(start { create Bee from file "input" })",
                             R"(start { connect Tie by file "input" })",
                             R"(start { create 9 Bee; connect Tie by file "input" })"};
    for (const char* use : uses) try {
            const auto model = checkModel(
                "enum Mood { calm, bold }\nworld lattice (3, 2) wrap\nagent Bee { var age = 0; var mate = no Bee }\n"
                "agent Tie { var a = no Bee; var b = no Bee; var weight = 1.0; var mood = calm }\n" +
                    std::string(use),
                "data.warren", folder.source());
            Settings settings(*model);
            settings.backend = BackendKind::Reference;
            Simulation(model, settings).hash();
            if (!haveSameValues(model->data, unpackedDatasets(packed(model->data)))) std::abort();
        } catch (const InputError&) {
            ++refusals;
        }
    if (refusals == uses.size()) throw InputError("it is no data");
}

void feedArchive(std::string_view bytes) {
    constexpr std::string_view mark = "\n@@";
    const std::filesystem::path path = scratchFile(bytes);
    if (bytes.starts_with(mark)) {
        ZipWriter writer;
        for (std::size_t begin = 0, end = 0; begin < bytes.size(); begin = end) {
            end = std::min(bytes.find(mark, begin + 1), bytes.size());
            const std::string_view part = bytes.substr(begin + mark.size(), end - begin - mark.size());
            if (const std::size_t line = part.find('\n'); line < 100)
                writer.add(std::string(part.substr(0, line)), {part.substr(line + 1)});
        }
        OutputFile file(path);
        writer.write(file, unwatched);
        file.commit();
    }
    openRun(path);
}

}  // namespace

bool feed(std::string_view reader, std::string_view bytes) {
    try {
        (reader == "language" ? feedLanguage
         : reader == "import" ? feedImport
         : reader == "data"   ? feedData
                              : feedArchive)(bytes);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace warren::test
