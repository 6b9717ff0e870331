#include "core/dataset.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "core/errors.h"
#include "core/portable.h"

namespace warren {
namespace {

class Packer {
public:
    void number(std::uint64_t value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); }
    void real(double value) { number(std::bit_cast<std::uint64_t>(value)); }
    void text(std::string_view value) {
        number(value.size());
        bytes += value;
    }
    void texts(const std::vector<std::string>& values) {
        number(values.size());
        for (const std::string& value : values) text(value);
    }

    std::string bytes;
};

class Unpacker {
public:
    explicit Unpacker(std::string_view bytes) : left_(bytes) {}

    static void require(bool holds) {
        if (!holds) throw InputError("it is damaged: the data that it holds make no sense");
    }

    std::string_view take(std::size_t count, std::size_t width) {
        require(count <= left_.size() / width);
        const std::string_view taken = left_.substr(0, count * width);
        left_.remove_prefix(taken.size());
        return taken;
    }
    std::uint64_t number() {
        std::uint64_t value = 0;
        std::memcpy(&value, take(1, sizeof value).data(), sizeof value);
        return value;
    }
    double real() {
        const auto value = std::bit_cast<double>(number());
        require(std::isfinite(value));
        return value;
    }
    std::string text() { return std::string(take(number(), 1)); }
    std::vector<std::string> texts() {
        std::vector<std::string> values;
        for (std::uint64_t count = number(); count > 0; --count) values.push_back(text());
        return values;
    }
    bool isDone() const { return left_.empty(); }

private:
    std::string_view left_;
};

DataColumn columnIn(Unpacker& from, std::size_t count) {
    DataColumn column{from.text(), {}, from.texts(), from.number() != 0, from.text(), from.text()};
    const std::string_view values = from.take(count, sizeof(double));
    column.values.resize(count);
    std::ranges::copy(values, reinterpret_cast<char*>(column.values.data()));
    const auto words = static_cast<double>(column.words.size());
    Unpacker::require(std::ranges::all_of(column.values, [&](double x) {
        return std::isnan(x) || (words == 0 ? std::isfinite(x) : x >= 0 && x < words && x == std::floor(x));
    }));
    return column;
}

}  // namespace

std::string columnOfField(std::string_view field, std::size_t component) {
    return fmt::format("{}.{}", field, component);
}

std::uint64_t digestOf(const Dataset& data) {
    std::uint64_t digest = portable::combine(data.rows, data.width);
    const auto add = [&](std::uint64_t value) { digest = portable::combine(digest, value); };
    const auto addText = [&](const std::string& text) {
        for (const char letter : text) add(static_cast<unsigned char>(letter));
        add(text.size());
    };
    add(data.isColour ? 1 : 0);
    add(std::bit_cast<std::uint64_t>(data.white));
    for (const DataColumn& column : data.columns) {
        addText(column.name);
        add(column.isWhole ? 1 : 0);
        std::ranges::for_each(column.words, addText);
        for (const double value : column.values) add(std::isnan(value) ? 1 : std::bit_cast<std::uint64_t>(value));
    }
    return digest;
}

bool haveSameValues(const Datasets& a, const Datasets& b) {
    return std::ranges::equal(a, b, [](const auto& x, const auto& y) {
        return x.first == y.first && (x.second == y.second || digestOf(*x.second) == digestOf(*y.second));
    });
}

std::string packed(const Dataset& data) {
    Packer to;
    to.text(data.file);
    to.number(data.rows);
    to.number(data.width);
    to.real(data.white);
    to.number(data.isColour ? 1 : 0);
    to.number(data.place ? 1 : 0);
    if (const std::optional<MapPlace>& place = data.place)
        for (const double value : {place->west, place->south, place->cellWidth, place->cellHeight}) to.real(value);
    to.number(data.columns.size());
    for (const DataColumn& column : data.columns) {
        to.text(column.name);
        to.texts(column.words);
        to.number(column.isWhole ? 1 : 0);
        to.text(column.firstGap);
        to.text(column.firstWord);
        to.bytes.append(reinterpret_cast<const char*>(column.values.data()), column.values.size() * sizeof(double));
    }
    return std::move(to.bytes);
}

Dataset unpackedDataset(std::string_view bytes) {
    Unpacker from(bytes);
    Dataset data{from.text(), from.number(), {}, from.number(), from.real(), from.number() != 0};
    if (from.number() != 0) data.place = {from.real(), from.real(), from.real(), from.real()};
    Unpacker::require(data.rows <= INT32_MAX && data.width <= mostRasterCells);
    for (std::uint64_t count = from.number(); count > 0; --count)
        data.columns.push_back(columnIn(from, data.rows * std::max<std::size_t>(data.width, 1)));
    Unpacker::require(from.isDone() && (data.width == 0 || (data.rows > 0 && data.columns.size() == 1)));
    return data;
}

std::vector<std::string> packed(const Datasets& all) {
    std::vector<std::string> parts;
    for (const auto& [key, data] : all)
        parts.insert(parts.end(), {std::string(1, static_cast<char>(key.kind)), key.path, key.subject, packed(*data)});
    return parts;
}

Datasets unpackedDatasets(const std::vector<std::string>& parts) {
    Datasets all;
    for (std::size_t first = 0; first < parts.size(); first += 4)
        all[{static_cast<DataKey::Kind>(parts[first][0]), parts[first + 1], parts[first + 2]}] =
            std::make_shared<const Dataset>(unpackedDataset(parts[first + 3]));
    return all;
}

}  // namespace warren
