#include "files/xml_reader.h"

#include <fmt/format.h>

#include <QXmlStreamReader>
#include <algorithm>
#include <set>

#include "core/errors.h"
#include "core/text.h"
#include "core/world.h"

namespace warren {
namespace {

class StatesReader : public TableReader {
public:
    StatesReader(const std::string& file, const std::string& text, const std::string& type)
        : text_(QString::fromStdString(text)) {
        file_ = file;
        chooseName(type);
        rewind();
        if (!readWanted()) header_ = {axisNames.begin(), axisNames.end()};
        for (const Variable& variable : variables_) header_.push_back(variable.name);
        rewind();
    }

    bool next() override {
        if (!readWanted()) return false;
        cells_.clear();
        for (std::size_t column = 0; column < header_.size(); ++column) {
            const Variable* const variable = find(column);
            cells_.push_back(variable != nullptr ? variable->value : "");
        }
        return true;
    }

    double shareRead() const override {
        return static_cast<double>(xml_.characterOffset()) / static_cast<double>(text_.size());
    }

private:
    struct Variable {
        std::string name, value;
        qint64 line, column;
    };

    const Variable* find(std::size_t column) const {
        if (column < variables_.size() && variables_[column].name == header_[column]) return &variables_[column];
        const auto found = std::ranges::find(variables_, header_[column], &Variable::name);
        return found == variables_.end() ? nullptr : &*found;
    }

    std::string placeOf(std::size_t column) const override {
        const Variable* const variable = find(column);
        return variable != nullptr ? fmt::format("line {}, column {}", variable->line, variable->column)
                                   : fmt::format("in the agent that ends on line {}", xml_.lineNumber());
    }

    void rewind() {
        xml_.clear();
        xml_.addData(text_);
        if (xml_.readNextStartElement() && !is("states"))
            throw InputError(fmt::format("{} is XML, but not FLAME GPU's: its root is <{}>, not <states>", file_,
                                         xml_.name().toString().toStdString()));
    }

    bool is(const char* element) const { return xml_.name().compare(QLatin1String(element), Qt::CaseInsensitive) == 0; }

    void chooseName(const std::string& type) {
        std::set<std::string> names;
        for (rewind(); readAgent();) {
            if (lowerCase(name_) == lowerCase(type)) {
                wanted_ = name_;
                return;
            }
            names.insert(wanted_ = name_);
        }
        if (names.size() > 1)
            throw InputError(fmt::format("{} has no agents named {}, but has {:.300}", file_, type,
                                         join({names.begin(), names.end()}, ", ")));
    }

    bool readWanted() {
        while (readAgent())
            if (lowerCase(name_) == lowerCase(wanted_)) return true;
        return false;
    }

    bool readAgent() {
        variables_.clear();
        name_.clear();
        bool found = false;
        while (!found && xml_.readNextStartElement())
            if (found = is("xagent"); !found) xml_.skipCurrentElement();
        while (found && xml_.readNextStartElement()) readVariable();
        if (xml_.hasError())
            throw InputError(fmt::format(
                "{}, line {}, column {}: {}", file_, xml_.lineNumber(), xml_.columnNumber() + 1,
                xml_.error() == QXmlStreamReader::PrematureEndOfDocumentError ? "the file is cut short"
                                                                              : xml_.errorString().toStdString()));
        return found;
    }

    void readVariable() {
        Variable variable{xml_.name().toString().toStdString(), "", xml_.lineNumber(), xml_.columnNumber() + 1};
        const bool isName = is("name"), isPosition = is("pos") || is("position");
        variable.value = xml_.readElementText(QXmlStreamReader::SkipChildElements).trimmed().toStdString();
        if (isName) {
            name_ = variable.value;
            return;
        }
        variables_.push_back(variable);
        requireFewColumns(variables_.size(), static_cast<std::size_t>(variable.line));
        const std::vector<std::string> parts = split(variable.value.substr(0, 4096), ',');
        for (std::size_t i = 0; (isPosition || parts.size() > 1) && i < std::min(parts.size(), maxDimensions); ++i)
            variables_.push_back({(isPosition ? "" : variable.name + "_") + axisNames[i], std::string(trim(parts[i])),
                                  variable.line, variable.column});
    }

    QString text_;
    QXmlStreamReader xml_;
    std::string wanted_, name_;
    std::vector<Variable> variables_;
};

}  // namespace

bool isXml(std::string_view text) {
    const std::string start = lowerCase(trim(text).substr(0, 7));
    return start.starts_with("<?xml") || start.starts_with("<!") || start == "<states";
}

std::unique_ptr<TableReader> readStatesXml(const std::string& file, const std::string& text, const std::string& type) {
    return std::make_unique<StatesReader>(file, text, type);
}

}  // namespace warren
