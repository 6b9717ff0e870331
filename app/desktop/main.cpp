// warren [--max-agents N] [MODEL]
#include <QApplication>
#include <QCommandLineParser>
#include <cstdio>

#include "desktop/main_window.h"
#include "desktop/theme.h"
#include "files/model_library.h"

int main(int argc, char** argv) {
    // Without a display, Qt would abort with a message about plug-ins.
    const auto isUnset = [](const char* variable) { return qEnvironmentVariableIsEmpty(variable); };
    const bool headless = isUnset("DISPLAY") && isUnset("WAYLAND_DISPLAY") && isUnset("QT_QPA_PLATFORM");
    if (headless) qputenv("QT_QPA_PLATFORM", "offscreen");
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
    if (headless) {
        std::fputs("warren: there is no display to open a window on; warren-cli runs models without one\n", stderr);
        return 1;
    }

    warren::Session session;
    session.setAgentLimit(static_cast<std::size_t>(agentLimit));
    warren::MainWindow window(session);
    window.show();
    window.workspace().open(parser.positionalArguments().value(0, warren::defaultModel));
    return QApplication::exec();
}
