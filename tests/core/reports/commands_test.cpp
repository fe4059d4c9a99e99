#include "core/commands/command.h"
#include "core/io/trajectory.h"
#include "tests/support/suite.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace p3m::test {

class CommandsTest : public QObject {
    Q_OBJECT

    static QJsonObject jsonOf(const Request& request) {
        return QJsonDocument::fromJson(QByteArray::fromStdString(runCommand(request).json)).object();
    }

private slots:
    void arraysGiveTheNumbersOfTheirFile() {
        const std::filesystem::path file = sourcePath("resources/examples/water/data.water");
        const Frame frame = openTrajectory(file)->readFrame(0);
        const auto particles = std::make_shared<const Configuration>(
            Configuration{frame.cell.value(), frame.positions, frame.charges, frame.ids, frame.molecules});
        const Options options{
            {"--units", "real"}, {"--cutoff", "9"}, {"--target", "1e-3"}, {"--relative", ""}};
        for (const char* command : {"estimate", "validate", "tune"}) {
            const QJsonObject ofFile = jsonOf({command, file, options});
            const QJsonObject ofArrays = jsonOf({command, {}, options, particles});
            QVERIFY(!ofFile["curve"].toArray().isEmpty());
            for (const char* key : {"curve", "method", "force_scale", "tuned"})
                QCOMPARE(ofArrays[key], ofFile[key]);
        }
    }

    void givesEveryFormThatIsWanted() {
        const Answer answer = runCommand({.command = "estimate", .wantsText = true, .wantsCsv = true});
        QVERIFY(answer.json.starts_with('{') && answer.csv.starts_with("alpha,") && !answer.text.empty());
        QVERIFY(runCommand({"estimate"}).text.empty());
    }

    void refusesWhatItDoesNotKnow() {
        P3M_VERIFY_REFUSED(runCommand({"guess"}), "guess");
        P3M_VERIFY_REFUSED(runCommand({"estimate", {}, {{"--measured", ""}}}), "--measured");
        const auto particles =
            std::make_shared<const Configuration>(Configuration{Cell(), {{0, 0, 0}, {1, 1, 1}}, {1}});
        P3M_VERIFY_REFUSED(runCommand({"estimate", "in.water", {}, particles}), "not both");
        QVERIFY(!refusalOf([&] { runCommand({"estimate", {}, {}, particles}); }).isEmpty());
    }

    void verboseSaysWhyEachCandidateLost() {
        const Options options{{"--generate", "clusters"},
                              {"--cutoff", "3"},
                              {"--target", "1e-4"},
                              {"--measured", ""},
                              {"--verbose", ""}};
        const QString text = QString::fromStdString(
                                 runCommand({.command = "tune", .options = options, .wantsText = true}).text)
                                 .simplified();
        QCOMPARE(text.count(": chosen"), 1);
        QVERIFY2(text.contains("misses, with") && text.contains("% more time"), qPrintable(text));
    }
};

P3M_TEST_SUITE(CommandsTest)

} // namespace p3m::test

#include "commands_test.moc"
