// warren [MODEL]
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
    QApplication::setApplicationVersion(WARREN_VERSION);

    QCommandLineParser parser;
    parser.setApplicationDescription("A workbench for spatial agent models.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument(
        "MODEL", "A bundled model's name, a .warren file, a saved .wrun, or an experiment's .wexp.", "[MODEL]");
    parser.process(application);
    if (headless) {
        std::fputs("warren: there is no display to open a window on; warren-cli runs models without one\n", stderr);
        return 1;
    }

    warren::Session session;
    warren::MainWindow window(session);
    window.show();
    window.workspace().open(parser.positionalArguments().value(0, warren::defaultModel));
    return QApplication::exec();
}
