#include "core/support/atomic_file.h"
#include "core/workbench/examples.h"
#include "tests/app/cli/run_p3mx.h"
#include "tests/support/reference_tables.h"

#include <QTemporaryDir>

using namespace p3m;
using test::runP3mx;

class CommandsTest : public QObject {
    Q_OBJECT
    const std::filesystem::path chains_ = examplesFolder() / "polyelectrolyte/polyelectrolyte.lammpstrj";
    QTemporaryDir temporary_;
    const std::filesystem::path folder_ = temporary_.path().toStdString();

private slots:
    void estimateHasEveryPromisedKey() {
        const QJsonValue json = runP3mx("estimate --json --alpha 1,0.4").json();
        for (const auto& [object, keys] :
             {std::pair{"system",
                        "particles charged sum_q sum_q2 cell volume prefactor length_unit force_unit"},
              {"method", "scheme interlaced mesh order cutoff"},
              {"optimum", "alpha total"},
              {"crossing", "alpha total"}})
            for (const QString& key : QString(keys).split(' '))
                QVERIFY2(!json[object][key].isUndefined(), qPrintable(key));
        QVERIFY(json["warnings"].isArray());
        const QJsonValue point = json["curve"][0];
        P3M_COMPARE_RELATIVE(point["full"].toDouble(), 1.6530987440e-05, 1e-6);
        P3M_COMPARE_RELATIVE(point["analytic"].toDouble(), 1.6520421193e-05, 1e-6);
        P3M_COMPARE_RELATIVE(point["real"].toDouble(), 200 / std::sqrt(4e5) * std::exp(-16), 1e-12);
        QCOMPARE(point["total"].toDouble(), std::hypot(point["real"].toDouble(), point["full"].toDouble()));
        QVERIFY(point["analytic_in_range"].toBool());
        QVERIFY(runP3mx("estimate --json --scheme ad").json()["curve"][0]["analytic"].isNull());
    }

    void sumsStandForTheirChargeSet() {
        QCOMPARE(runP3mx("estimate --csv --scheme spme --particles 200 --q2 1000 --q4 8200").output,
                 runP3mx("estimate --csv --scheme spme --charges 50:1,50:-1,50:3,50:-3,77:0").output);
    }

    void relativeErrorsSayWhatTheyAreOver() {
        const double absolute = runP3mx("estimate --json").json()["optimum"]["total"].toDouble();
        P3M_COMPARE_RELATIVE(runP3mx("estimate --json --relative").json()["optimum"]["total"].toDouble(),
                             absolute / std::pow(0.1, 2.0 / 3), 1e-12);
        const QJsonValue measured = runP3mx("validate --json --relative").json();
        P3M_COMPARE_RELATIVE(measured["optimum"]["total"].toDouble(),
                             absolute / measured["reference"]["rms_force"].toDouble(), 1e-12);
        QVERIFY(runP3mx("estimate --relative --generate paper").output.contains("relative to the rms force"));
    }

    void forcesFileHoldsTheReferenceForces() {
        QCOMPARE(runP3mx("validate --alpha 1 --mesh 16 --order 4 --scheme ad --forces", {folder_ / "forces"})
                     .status,
                 0);
        std::ifstream file(folder_ / "forces");
        for (std::string comment; file.peek() == '#';)
            std::getline(file, comment);
        for (const auto& row : test::referenceRows("paper-system.tsv")) {
            for (std::size_t column = 0; column < 6; ++column) {
                double written = 1e9;
                file >> written;
                P3M_COMPARE_ABSOLUTE(written,
                                     test::numberIn(row[4 + column]) +
                                         (column < 3 ? 0 : test::numberIn(row[10 + column])),
                                     1e-10);
            }
        }
    }

    void piecesOfATrajectoryJoin() {
        const auto rows = [&](const QString& frames) {
            return runP3mx("validate --csv --alpha 0.07 --mesh 16 --cutoff 40 --frames " + frames, {chains_})
                .output.split('\n', Qt::SkipEmptyParts);
        };
        const QStringList whole = rows("0:-1:5");
        QCOMPARE(whole.size(), 6);
        QVERIFY(whole[0].startsWith("frame,alpha,") && whole[5].startsWith("20,0.07,"));
        QCOMPARE(rows("0:9:5") + rows("10:99:5").mid(1), whole);
    }

    void inspectGivesNullForWhatIsMissing() {
        writeFileAtomically(folder_ / "bare.xyz", "2\n\nNa 0 0 0.5\nCl 1 1 1\n");
        const QJsonValue bare = runP3mx("inspect --json", {folder_ / "bare.xyz"}).json()["system"];
        QVERIFY(bare["cell"].isNull() && bare["sum_q2"].isNull() && bare["volume"].isNull());
        QCOMPARE(bare["first_position"][2].toDouble(), 0.5);
        QVERIFY(runP3mx("validate --box 2", {folder_ / "bare.xyz"}).errors.contains("--type-charges"));
        QVERIFY(
            runP3mx("validate --type-charges Na:1,Cl:-1", {folder_ / "bare.xyz"}).errors.contains("--box"));
        QCOMPARE(runP3mx("inspect --json", {chains_}).json()["system"]["frames"].toInt(), 21);
    }

    void savedWorkOpensAndOptionsOverrideIt() {
        const QJsonValue json =
            runP3mx("validate --json --order 6", {test::sourcePath("tests/data/saved/version-1.json")})
                .json();
        QCOMPARE(json["method"]["order"].toInt(), 6);
        QCOMPARE(json["method"]["cutoff"].toDouble(), 43.5);
        QCOMPARE(json["curve"].toArray().size(), 11);
        QCOMPARE(json["frames"].toArray().size(), 3);
    }

    void everySampleValidates() {
        P3M_REQUIRE_SAMPLES();
        std::ifstream manifest(test::samplePath("manifest.tsv"));
        std::string line;
        int validated = 0;
        for (std::getline(manifest, line); std::getline(manifest, line);) {
            const auto row = splitAt(line, '\t');
            if (row[0].ends_with("ini_struct_deserno.dat")) // a Tcl block file
                continue;
            std::vector paths{test::samplePath(row[0])};
            if (row[1] != "-")
                paths.insert(paths.end(), {"--topology", test::samplePath(row[1])});
            const QJsonValue found = runP3mx("inspect --json", paths).json();
            QString options = row[7] == "-" ? "validate --json --box 90" : "validate --json";
            if (row[4] == "-") {
                QStringList charges;
                for (const auto& type : found["types"].toArray())
                    charges << type.toString() + (charges.size() % 2 == 0 ? ":1" : ":-1");
                options += " --type-charges " + charges.join(',');
            }
            const test::P3mxRun run =
                runP3mx(options + " --sample 500 --alpha " +
                            QString::number(runP3mx(QString(options).replace("validate", "estimate"), paths)
                                                .json()["optimum"]["alpha"]
                                                .toDouble()),
                        paths);
            const QJsonValue point = run.json()["curve"][0];
            QVERIFY2(run.status == 0 &&
                         point["measured"]["total"].toDouble(1e99) < 300 * point["total"].toDouble(),
                     qPrintable(line.c_str() + run.errors));
            ++validated;
        }
        QVERIFY(validated > 40);
    }

    void refusalsAreOneMessageWithTheCause_data() {
        QTest::addColumn<QString>("cause");
        for (const auto& [options, cause] : {std::pair{"estimate --order 13", "order"},
                                             {"estimate --order 1 --scheme ad", "order 2"},
                                             {"estimate --mesh 0", "mesh"},
                                             {"estimate --mesh 99999", "mesh"},
                                             {"estimate --mesh 3.5", "whole number"},
                                             {"estimate --cutoff -1", "cutoff"},
                                             {"estimate --cutoff 1e9", "cutoff"},
                                             {"estimate --alpha nan", "--alpha"},
                                             {"estimate --alpha 0", "--alpha"},
                                             {"estimate --alpha-range 0.1:1:1000000000", "10000"},
                                             {"estimate --box 10,10,10,10,20,170", "volume"},
                                             {"estimate --charges 10:0", "no charged particle"},
                                             {"estimate --scheme pme", "spme"},
                                             {"estimate --prefactor 0", "prefactor"},
                                             {"estimate --q2 5", "--particles"},
                                             {"estimate --frobnicate", "--frobnicate"},
                                             {"estimate absent.xyz", "absent.xyz"},
                                             {"validate --mesh 4096", "TB of memory"},
                                             {"validate --particles 9 --q2 9", "--charges"},
                                             {"validate --forces out", "one α"},
                                             {"validate --charges 4000000000:1", "at most"},
                                             {"validate --threads 0", "--threads"},
                                             {"inspect", "FILE"}})
            QTest::newRow(options) << cause;
    }

    void refusalsAreOneMessageWithTheCause() {
        QFETCH(QString, cause);
        const test::P3mxRun run = runP3mx(QTest::currentDataTag());
        QVERIFY(run.status == 1 || run.status == 2);
        QVERIFY2(run.output.isEmpty() && run.errors.contains(cause) && run.errors.count('\n') == 1,
                 qPrintable(run.errors));
    }

    void helpListsOnlyWhatACommandUses() {
        const std::map<QString, QStringList> users{
            {"--csv", {"estimate", "validate", "tune"}},
            {"--seeds", {"validate", "tune", "export"}},
            {"--generate", {"estimate", "validate", "tune", "export"}},
            {"--q2", {"estimate", "tune", "export"}},
            {"--frames", {"check", "validate", "tune", "export"}},
            {"--free-cutoff", {"check", "tune", "export"}},
            {"--influence", {"estimate", "validate", "tune"}},
            {"--alpha-range", {"estimate", "validate"}},
            {"--mesh", {"check", "estimate", "validate", "tune", "export"}},
            {"--threads", {"check", "estimate", "validate", "inspect", "tune", "export"}}};
        for (const QString command : {"check", "estimate", "validate", "inspect", "tune", "export"}) {
            const QString help = runP3mx(command + " --help").output.section("Examples:", 0, 0);
            for (const auto& [option, commands] : users)
                QVERIFY2(help.contains("\n  " + option + " ") == commands.contains(command),
                         qPrintable(command + " " + option));
            QCOMPARE(help.contains("--csv"), users.at("--csv").contains(command));
        }
    }

    void unlistedOptionsAreStillAccepted() {
        QCOMPARE(runP3mx("inspect --mesh 16 --target 1", {chains_}).output,
                 runP3mx("inspect", {chains_}).output);
        QCOMPARE(runP3mx("tune --target 1e-3 --alpha-range 1:2:3 --json").json()["curve"].toArray().size(),
                 3);
    }

    void helpAndVersion() {
        QVERIFY(runP3mx("--version").output.contains(P3M_VERSION));
        for (const QString command : {"", "estimate", "validate", "inspect", "tune", "export"})
            QVERIFY(runP3mx(command + " --help").output.contains("Examples:\n  p3mx " + command));
    }
};

P3M_TEST_SUITE(CommandsTest)
#include "commands_test.moc"
