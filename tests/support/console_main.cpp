#include "tests/support/suite.h"

#include <QCoreApplication>

int main(int argumentCount, char** arguments) {
    const QCoreApplication application(argumentCount, arguments);
    return p3m::test::runSuites(argumentCount, arguments);
}
