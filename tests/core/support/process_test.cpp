#include "core/support/process.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

using namespace p3m;

class ProcessTest : public QObject {
    Q_OBJECT

    static ProgramCall callOf(std::string_view name, const std::vector<std::string>& arguments) {
        return {findProgram(name).value_or(name), arguments};
    }

    static QStringList linesOf(const ProgramCall& call) {
        Process process(call, {});
        QStringList lines;
        while (const auto line = process.nextLine())
            lines << QString::fromStdString(std::string(*line));
        return lines;
    }

private slots:
    void passesArgumentsAsTheyAre() {
        QCOMPARE(linesOf(callOf("printf", {"%s\n\n%s", "two words; $HOME", "*"})),
                 QStringList({"two words; $HOME", "", "*"}));
    }

    void runsInAFolderAndEnvironment() {
        const QTemporaryDir folder;
        ProgramCall call = callOf("sh", {"-c", "pwd -P; echo $HOME"});
        call.folder = std::filesystem::canonical(folder.path().toStdString());
        call.environment = {"HOME=elsewhere"};
        QCOMPARE(linesOf(call), QStringList({call.folder.c_str(), "elsewhere"}));
    }

    void streamsLongOutput() {
        const QStringList lines = linesOf(callOf("seq", {"100000"}));
        QCOMPARE(lines.size(), 100000);
        for (int index = 0; index < lines.size(); ++index)
            QCOMPARE(lines[index].toInt(), index + 1);
    }

    void tellsHowItEnded() {
        const ProcessEnd end = Process(callOf("sh", {"-c", "seq 50000; seq 50000 >&2; exit 3"}), {}).finish();
        QCOMPARE(end.exitCode, 3);
        QVERIFY(end.errors.ends_with("\n50000\n") && end.errors.size() < 10000);
        QVERIFY(Process(callOf("true", {}), {}).finish().succeeded());
        QVERIFY(!findProgram("no-such-program"));
        P3M_VERIFY_REFUSED(Process({test::sourcePath("no-such-program")}, {}),
                           "Could not start no-such-program");
    }

    void limitsMemory() {
#ifndef __linux__
        QSKIP("Memory is limited only on Linux");
#endif
        // The limit is set just after the start, so the shell waits for it.
        ProgramCall call = callOf(
            "sh",
            {"-c", "until [ $(ulimit -d) = 50000 ]; do :; done; dd if=/dev/zero of=/dev/null bs=$0 count=1",
             "1000000"});
        call.memoryLimit = 50'000 * 1024;
        call.timeLimit = std::chrono::minutes(1);
        QVERIFY(Process(call, {}).finish().succeeded());
        call.arguments.back() = "100000000";
        QVERIFY(!Process(call, {}).finish().succeeded());
    }

    void isBoundedAndCanBeStopped() {
        P3M_VERIFY_REFUSED(linesOf(callOf("head", {"-c", "3000000", "/dev/zero"})), "a line of more than");
        ProgramCall slow = callOf("sleep", {"1000"});
        std::stop_source stop;
        Process process(slow, {stop.get_token(), {}});
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, process.nextLine());
        slow.timeLimit = std::chrono::milliseconds(20);
        P3M_VERIFY_REFUSED(Process(slow, {}).finish(), "time limit");
    }
};

P3M_TEST_SUITE(ProcessTest)
#include "process_test.moc"
