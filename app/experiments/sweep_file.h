// A sweep's CSV. Each row is written as it finishes, so a sweep that is killed loses none, and can go on from them.
#pragma once

#include <chrono>
#include <cstdio>

#include "experiments/sweep_table.h"

namespace warren {

class SweepFile {
public:
    // Unless it is `fresh`, it keeps the rows that are there. Throws InputError if they are of another sweep, or if one
    // is writing to it. The table outlives it.
    SweepFile(std::filesystem::path path, const SweepTable& table, bool fresh);

    // As SweepTable::perform. When every run is done, the rows are put in the sweep's order, so that the file does not
    // depend on who finished first.
    bool perform(const ExecutionContext& execution,
                 const std::function<void(std::uint64_t done, const Row* row)>& progress);

    // Of rows that were made without it.
    void addMissing(const std::vector<Row>& made);

    // Those that are in the file now; none if it is a pipe or a device.
    std::vector<Row> rows() const;
    bool canBeRead() const { return isRegular_; }

private:
    void append(const Row& row);
    std::string failure() const;

    std::filesystem::path path_;
    const SweepTable& table_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
    bool isRegular_ = false;
    std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

// By its first line.
bool isSweepTable(std::string_view text);

void writeRows(const std::filesystem::path& path, const Row& headings, const std::vector<Row>& rows);

}  // namespace warren
