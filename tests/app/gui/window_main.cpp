#include "tests/support/suite.h"

#include <QApplication>

int main(int argumentCount, char** arguments) {
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argumentCount, arguments);
    return p3m::test::runSuites(argumentCount, arguments);
}
