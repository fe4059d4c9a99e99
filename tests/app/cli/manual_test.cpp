#include "core/support/atomic_file.h"
#include "tests/app/cli/run_p3mx.h"

#include <QDirIterator>
#include <QFile>
#include <QRegularExpression>
#include <QTemporaryDir>

using namespace p3m;

/// Holds the manual and the README to the programs: commands run, files open, options exist and links lead
/// somewhere.
class ManualTest : public QObject {
    Q_OBJECT

    static QString pathOf(const QString& relative) {
        return QString::fromStdString(test::sourcePath(relative.toStdString()));
    }

    static QString textOf(const QString& relative) {
        QFile file(pathOf(relative));
        return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
    }

    static QStringList pages() {
        QStringList pages{"README.md", "CONTRIBUTING.md"};
        for (const QString& name : QDir(pathOf("docs")).entryList({"*.md"}))
            pages << "docs/" + name;
        return pages;
    }

    /// What the pattern's first group captures, for each match.
    static QStringList matchesIn(const QString& text, const QString& pattern) {
        QStringList found;
        for (const auto& match :
             QRegularExpression(pattern, QRegularExpression::MultilineOption).globalMatch(text))
            found << match.captured(1);
        return found;
    }

    static QStringList anchorsOf(const QString& page) {
        QStringList anchors = matchesIn(textOf(page), "^#+ (.*)$");
        for (QString& anchor : anchors) {
            anchor = anchor.toLower().replace(' ', '-');
            anchor.removeIf([](QChar letter) { return !letter.isLetterOrNumber() && letter != '-'; });
        }
        return anchors;
    }

    static bool windowIsBuilt() { return std::filesystem::exists(test::buildPath("bin/p3m-explorer")); }

    /// Runs a command in the scratch folder. It gives what was printed if that fails, and else nothing.
    QString failureOf(const QString& command) const {
        QProcess shell;
        shell.setWorkingDirectory(scratch_.path());
        shell.setProcessChannelMode(QProcess::MergedChannels);
        shell.setEnvironment(
            {"HOME=" + scratch_.path(), "QT_QPA_PLATFORM=offscreen",
             "PATH=" + QString::fromStdString(test::buildPath("bin")) + ":" + qEnvironmentVariable("PATH")});
        shell.start("bash", {"-eo", "pipefail", "-c", command});
        const bool ended = shell.waitForFinished(300'000) && shell.exitStatus() == QProcess::NormalExit;
        return ended && shell.exitCode() == 0 ? QString() : "It failed: " + shell.readAll();
    }

    QTemporaryDir scratch_;

private slots:
    /// The files that the manual's commands name.
    void initTestCase() {
        QVERIFY(QFile::link(pathOf("resources"), scratch_.filePath("resources")));
        QVERIFY(QFile::copy(pathOf("tests/data/snapshots/brine.xtc"), scratch_.filePath("traj.xtc")));
        QVERIFY(QFile::copy(pathOf("tests/data/snapshots/brine.top"), scratch_.filePath("topol.top")));
        writeFileAtomically(scratch_.filePath("ions.txt").toStdString(),
                            "1 Na 1.5 2.5 3.5\n2 Cl 4.5 5.5 6.5\n");
    }

    // The recipe for many machines has a suite of its own, and .ci/run itself runs the commands that build.
    void commandRuns_data() {
        QTest::addColumn<QString>("command");
        int commands = 0;
        for (const QString& page : pages())
            for (const QString& command : matchesIn(textOf(page), "^(?:    )?(p3m(?:x|-explorer) .*)$"))
                if (command.startsWith("p3mx") || windowIsBuilt())
                    QTest::addRow("%s %d", qPrintable(page), ++commands) << command;
        QVERIFY(commands > 10);
    }

    void commandRuns() {
        QFETCH(QString, command);
        if (command.startsWith("p3m-explorer") && !command.contains("--screenshot"))
            command += " --screenshot window.png";
        const QString failure = failureOf(command);
        QVERIFY2(failure.isEmpty(), qPrintable(command + "\n" + failure));
    }

    void savedWorkOpens() {
        const QStringList files = matchesIn(textOf("docs/lessons.md"), "```json\n([^`]*)```");
        QVERIFY(!files.empty());
        for (const QString& file : files) {
            writeFileAtomically(scratch_.filePath("work.json").toStdString(), file.toStdString());
            QCOMPARE(failureOf("p3mx estimate work.json"), "");
        }
    }

    void everyOptionExists() {
        QString help = "--view --screenshot --lesson"; // the window's, which its commands above use
        for (const QString command : {"check", "estimate", "validate", "inspect", "tune", "export"})
            help += "\n" + test::runP3mx(command + " --help").output;
        const QStringList options = matchesIn(help, "(--[a-z0-9-]+)");
        for (const QString& page : pages())
            for (const QString& option : matchesIn(textOf(page), "`(--[a-z0-9-]+)"))
                QVERIFY2(options.contains(option), qPrintable(page + " names " + option));
    }

    void everyLinkResolves() {
        for (const QString& page : pages())
            for (const QString& link : matchesIn(textOf(page), "][(](?!https?:)([^) ]+)[)]")) {
                const QString file = link.section('#', 0, 0);
                const QString target = file.isEmpty() ? page : QFileInfo(page).path() + "/" + file;
                QVERIFY2(QFile::exists(pathOf(target)) &&
                             (!link.contains('#') || anchorsOf(target).contains(link.section('#', 1))),
                         qPrintable(page + " links to " + link));
            }
    }

    void everySourceThatAPageNamesExists() {
        for (const QString& page : pages())
            for (const QString& source : matchesIn(textOf(page), "`((?:core|app|tests)/[\\w/.]+)`"))
                QVERIFY2(QFile::exists(pathOf(source)), qPrintable(page + " names " + source));
    }

    void everyPageThatASourceNamesExists() {
        for (const QString folder : {"core", "app"})
            for (QDirIterator files(pathOf(folder), QDir::Files, QDirIterator::Subdirectories);
                 files.hasNext();) {
                const QString source = files.next();
                for (const QString& page : matchesIn(textOf(source), "(?:docs/|\")([a-z-]+[.]md)"))
                    QVERIFY2(QFile::exists(pathOf("docs/" + page)), qPrintable(source + " names " + page));
            }
    }
};

P3M_TEST_SUITE(ManualTest)
#include "manual_test.moc"
