// warren [--max-agents N] [MODEL]
#include <QApplication>
#include <QCommandLineParser>
#include <QDir>
#include <QLibraryInfo>
#include <cstdio>

#include "desktop/main_window.h"
#include "desktop/theme.h"
#include "files/model_library.h"

namespace {

// Why no window can open, or null. Qt would abort with a message about plug-ins.
const char* displayTrouble() {
    const auto isSet = [](const char* variable) { return !qEnvironmentVariableIsEmpty(variable); };
    if (isSet("DISPLAY") || isSet("QT_QPA_PLATFORM")) return nullptr;
    if (!isSet("WAYLAND_DISPLAY")) return "there is no display to open a window on; warren-cli runs models without one";
    qputenv("QT_QPA_PLATFORM", "wayland");  // which Qt does not try by itself on every desktop
    QStringList folders = qEnvironmentVariable("QT_PLUGIN_PATH").split(':', Qt::SkipEmptyParts);
    folders << QLibraryInfo::path(QLibraryInfo::PluginsPath);
    for (const QString& folder : folders)
        if (!QDir(folder + "/platforms").entryList({"libqwayland*"}).isEmpty()) return nullptr;
    return "this desktop uses Wayland, and Qt's plug-in for that is missing; install the package qt6-wayland";
}

}  // namespace

int main(int argc, char** argv) {
    const char* const trouble = displayTrouble();
    if (trouble != nullptr) qputenv("QT_QPA_PLATFORM", "offscreen");  // --help still works
    warren::prepareApplication();
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("warren");
    QApplication::setApplicationName("warren");
    QApplication::setDesktopFileName("warren");
    QApplication::setApplicationVersion(WARREN_VERSION);

    QCommandLineParser parser;
    parser.setApplicationDescription("A workbench for spatial agent models.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument(
        "MODEL", "A bundled model's name, a .warren file, a saved .wrun, or an experiment's .wexp.", "[MODEL]");
    parser.addOption({"max-agents", "Stop a run past this many agents (20000000).", "N",
                      QString::number(warren::defaultAgentLimit)});
    parser.process(application);
    bool isNumber = false;
    const int agentLimit = parser.value("max-agents").toInt(&isNumber);
    if (!isNumber || agentLimit < 0) {
        std::fputs("warren: --max-agents must be a whole number in 0..2147483647\n", stderr);
        return 2;
    }
    if (trouble != nullptr) {
        std::fprintf(stderr, "warren: %s\n", trouble);
        return 1;
    }

    warren::Session session;
    session.setAgentLimit(static_cast<std::size_t>(agentLimit));
    warren::MainWindow window(session);
    window.show();
    window.workspace().open(parser.positionalArguments().value(0, warren::defaultModel));
    return QApplication::exec();
}
