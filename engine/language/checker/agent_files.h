// Checks `create ... from file` and `connect ... by file`. Each becomes an ordinary creation, whose block starts by
// reading its agent's row.
#pragma once

#include <unordered_map>

#include "language/checker/scope.h"

namespace warren {

// Those of a start block, whose references can lead to each other's agents, in any order.
class AgentFiles {
public:
    AgentFiles(const syntax::Block& start, Checking& checking) : start_(start), checking_(checking) {}

    void add(const syntax::Statement& written, const Scope& scope);

    // Once every creation of the start has been checked.
    void resolveReferences();

private:
    struct Read {
        std::shared_ptr<const Dataset> data;
        std::size_t creation;
        Location where;
        bool isEdgeList = false;
    };

    // The agents of one type that have ids, each with its number counted from the first of them.
    struct Ids {
        std::unordered_map<std::string, double> numbers{};
        Expression first{};
        std::string file{};
    };

    void createNodes(const Dataset& edges, std::size_t link, Location where);
    Expression countBefore(std::size_t type, std::size_t creation) const;
    void gatherIds(const Read& read);
    void resolve(const Read& read, std::size_t field, const DataColumn& column);
    Expression shiftOfNumbers(const Read& read, std::size_t type, const std::vector<std::string>& ids);

    const syntax::Block& start_;
    Checking& checking_;
    std::vector<Read> read_;
    std::map<std::size_t, Ids> ids_;  // by type
};

Statement creationFromFileInEvent(const syntax::Statement& written, const Scope& scope);

}  // namespace warren
