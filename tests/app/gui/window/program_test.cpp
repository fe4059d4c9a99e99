#include "app/gui/widgets/text.h"
#include "tests/support/suite.h"

#include <QImage>
#include <QProcess>
#include <QTemporaryDir>

namespace p3m::test {

/// Runs p3m-explorer itself, without a display.
class ProgramTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    /// The exit status, or −1 after a crash, and all that was printed.
    std::pair<int, QString> run(const QString& arguments, const QString& platform = {}) const {
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY"})
            environment.remove(name);
        environment.insert("QT_QPA_PLATFORM", platform);
        environment.insert("XDG_CONFIG_HOME", folder_.filePath("config"));
        QProcess program;
        program.setProcessEnvironment(environment);
        program.setWorkingDirectory(folder_.path());
        program.setProcessChannelMode(QProcess::MergedChannels);
        program.start(gui::pathText(buildPath("bin/p3m-explorer")), arguments.split(' ', Qt::SkipEmptyParts));
        const bool ended = program.waitForFinished(120'000) && program.exitStatus() == QProcess::NormalExit;
        return {ended ? program.exitCode() : -1, QString::fromUtf8(program.readAll())};
    }

private slots:
    void answersWithoutADisplay_data() {
        QTest::addColumn<QString>("arguments");
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("text");
        QTest::newRow("help") << "--help" << 0 << "Examples:";
        QTest::newRow("version") << "--version" << 0 << P3M_VERSION;
        QTest::newRow("unknown option") << "--meshes 3" << 2 << "--meshes";
        QTest::newRow("impossible value") << "--order 40" << 1 << "order";
        QTest::newRow("unknown lesson") << "--lesson figure-99" << 1 << "figure-7";
        QTest::newRow("no display") << "" << 1 << "no display";
        QTest::newRow("unknown view") << "--view nothing --screenshot out.png" << 1 << "nothing";
        QTest::newRow("missing file") << "absent.xyz --screenshot out.png" << 1 << "absent.xyz";
        QTest::newRow("unwritable picture") << "--screenshot absent/out.png" << 1 << "absent/out.png";
    }
    void answersWithoutADisplay() {
        QFETCH(QString, arguments);
        QFETCH(int, status);
        QFETCH(QString, text);
        const auto [actualStatus, output] = run(arguments);
        QVERIFY2(actualStatus == status && output.contains(text),
                 qPrintable(QString::number(actualStatus) + ": " + output));
    }

    void aDisplayThatCannotBeReachedIsNoCrash() {
        const auto [status, output] = run("", "xcb");
        QVERIFY2(status == 1 && output.contains("cannot open"), qPrintable(output));
    }

    void aScreenshotWaitsForTheMeasurementAndLeavesNoSettings() {
        QCOMPARE(run("--size 1200x700 --screenshot plain.png").first, 0);
        QCOMPARE(run("--size 1200x700 --validate --screenshot measured.png").first, 0);
        const QImage measured(folder_.filePath("measured.png"));
        QCOMPARE(measured.size(), QSize(1200, 700));
        QVERIFY(measured != QImage(folder_.filePath("plain.png")));
        QVERIFY(!QFile::exists(folder_.filePath("config/p3m-explorer")));
    }
};

P3M_TEST_SUITE(ProgramTest)

} // namespace p3m::test

#include "program_test.moc"
