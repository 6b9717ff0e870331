#include "files/agent_columns.h"

#include <set>

#include "core/text.h"

namespace warren {

std::vector<Heading> headingsOf(const AgentType& agent) {
    std::vector<Heading> headings;
    std::set<std::string> taken{"id"};
    for (const Field& field : agent.fields) {
        const bool position = &field == agent.fields.data();
        for (std::size_t i = 0; i < field.type.size; ++i) {
            const std::string suffix = field.type.is(Type::Kind::Vector) ? std::string("_") + axisNames[i] : "";
            std::string name = position ? axisNames[i] : field.name + suffix;
            while (!taken.insert(lowerCase(name)).second) name += '_';
            headings.push_back({name, field.column + i, field.type, position, field.name, i,
                                static_cast<std::size_t>(&field - agent.fields.data())});
        }
    }
    return headings;
}

}  // namespace warren
