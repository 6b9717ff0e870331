#include "language/checker/start.h"

#include "language/checker/agent_files.h"
#include "language/checker/links.h"
#include "language/checker/statements.h"

namespace warren {

void checkStart(const syntax::Block& written, Checking& checking) {
    using Kind = syntax::Statement::Kind;
    Scope scope(checking, Scope::Place::Start);
    AgentFiles files(written, checking);
    for (const syntax::Statement& statement : written) {
        if (statement.kind == Kind::Let)
            checkStartLet(statement, scope);
        else if (!statement.file.text.empty())
            files.add(statement, scope);
        else if (statement.kind == Kind::Create)
            checkCreation(statement, scope.checkAs(statement.value, intType, "the number to create"), scope);
        else if (statement.kind == Kind::Connect)
            checkConnection(statement, scope);
        else
            checking.typing.fail(statement.name.where, "the start block holds only 'let', 'create' and 'connect'",
                                 "put this in the block of a create");
    }
    files.resolveReferences();
}

}  // namespace warren
