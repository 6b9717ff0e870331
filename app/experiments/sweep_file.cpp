#include "experiments/sweep_file.h"

#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "core/system.h"
#include "core/text.h"
#include "files/csv_reader.h"
#include "files/output_file.h"

namespace warren {
namespace {

// Sorting holds them all in memory.
constexpr std::uint64_t mostSorted = 200'000;

// Without what an editor on Windows adds.
std::string plainText(std::string text) {
    if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
    std::erase(text, '\r');
    return text;
}

}  // namespace

SweepFile::SweepFile(std::filesystem::path path, const SweepTable& table, bool fresh)
    : path_(std::move(path)), table_(table) {
    file_.reset(openToAppend(path_));
    if (!file_) throw InputError(failure());
    const int descriptor = fileno(file_.get());
    isRegular_ = std::filesystem::is_regular_file(path_) && !descriptorNamed(path_);
    if (isRegular_ && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        throw InputError(fmt::format("another sweep is writing to {}", path_.string()));

    // A row that was cut short, as by a full disk, is made again.
    std::size_t whole = 0;
    if (isRegular_ && !fresh) {
        const std::string raw = readFile(path_), text = plainText(raw);
        const bool hasNoRows = text.find('\n') + 1 == text.size() && isSweepTable(text);
        whole = hasNoRows ? 0 : raw.rfind('\n') + 1;
        const std::string header = csvLine(table_.headings());
        const bool fits = text.starts_with(header)
                              ? std::ranges::all_of(rows(), [&](const Row& row) { return table_.owns(row); })
                              : header.starts_with(text);
        if (!fits && !hasNoRows)
            throw InputError(fmt::format(
                "{} is not of this sweep: it has {}. Name another file, or replace it (on the command line, with "
                "--fresh)",
                path_.string(),
                text.starts_with(header) ? "runs of another model, or with other settings or steps" : "other columns"));
    }
    if (isRegular_ && ftruncate(descriptor, static_cast<off_t>(whole)) != 0) throw InputError(failure());
    if (whole == 0) append(table_.headings());
}

std::string SweepFile::failure() const {
    return fmt::format("cannot write {}: {}", path_.string(), std::generic_category().message(errno));
}

std::vector<Row> SweepFile::rows() const {
    if (!isRegular_) return {};
    std::string text = plainText(readFile(path_));
    text.resize(text.rfind('\n') + 1);
    CsvReader reader(path_.string(), std::move(text), std::array{std::string("setup")});
    std::vector<Row> rows;
    while (reader.next()) {
        Row& row = rows.emplace_back();
        while (row.size() < table_.headings().size()) row.push_back(reader.text(row.size()));
    }
    return rows;
}

void SweepFile::append(const Row& row) {
    const std::string line = csvLine(row);
    if (std::fwrite(line.data(), 1, line.size(), file_.get()) != line.size() || std::fflush(file_.get()) != 0)
        throw RunError(failure());
    // The system outlives a killed process, but not a power cut.
    const auto now = std::chrono::steady_clock::now();
    if (now - synced_ < std::chrono::seconds(5)) return;
    fdatasync(fileno(file_.get()));
    synced_ = now;
}

void SweepFile::addMissing(const std::vector<Row>& made) {
    const std::vector<Row> held = rows();
    const std::set<Row> known(held.begin(), held.end());
    for (const Row& row : made)
        if (!known.contains(row)) append(row);
}

bool SweepFile::perform(const ExecutionContext& execution,
                        const std::function<void(std::uint64_t, const Row*)>& progress) {
    const bool finished = table_.perform(rows(), execution, [&](std::uint64_t done, const Row* row) {
        if (row != nullptr) append(*row);
        progress(done, row);
    });
    if (finished && isRegular_ && table_.sweep().runs() <= mostSorted)
        writeRows(path_, table_.headings(), table_.sorted(rows()));
    return finished;
}

bool isSweepTable(std::string_view text) { return trim(text.substr(0, text.find('\n'))).ends_with(",failure,setup"); }

void writeRows(const std::filesystem::path& path, const Row& headings, const std::vector<Row>& rows) {
    OutputFile file(path);
    file.write(csvLine(headings));
    for (const Row& row : rows) file.write(csvLine(row));
    file.commit();
}

}  // namespace warren
