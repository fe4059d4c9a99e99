#include "tests/app/cli/run_p3mx.h"
#include "tests/support/lammps_systems.h"
#include "tests/support/model_runs.h"

#include <QRegularExpression>

namespace p3m::test {

class CheckCommandTest : public QObject {
    Q_OBJECT

    static std::filesystem::path caseFile(const std::string& name) {
        return sourcePath("tests/data/cases") / name;
    }
    static std::filesystem::path pairsRun() { return sourcePath("tests/data/saved/in.pairs"); }

private slots:
    void answersInAFewLines() {
        const EngineFolder folder;
        const std::filesystem::path run = spceWater(6).with("1e-4", "1e-6").writeInto(folder);
        const QJsonValue json = runP3mx("check --json", {run}).json();
        QCOMPARE(json["run"]["engine"], "lammps");
        QVERIFY(json["run"]["slab"].isNull() && json["method"]["slab"].isNull());
        const QJsonValue present = json["present"];
        QVERIFY(present["measured"].toDouble() < json["run"]["reported_error"].toDouble());
        QVERIFY(present["uncertainty"].toDouble() > 0 && present["energy_error"].isDouble());
        QVERIFY(json["proposed"]["measured"].toDouble(1) <= present["measured"].toDouble());
        QVERIFY(json["proposed"]["cost"]["seconds"].toDouble(1) < present["cost"]["seconds"].toDouble());
        QCOMPARE(json["proposed"]["method"]["cutoff"], 9);
        QCOMPARE(json["export"]["replaces"].toArray(), QJsonArray{"kspace_style pppm 1e-6"});

        const QString text = runP3mx("check", {run}).output;
        QVERIFY(text.contains(json["export"]["lines"].toString()) && text.count('\n') < 25);
        QVERIFY(text.startsWith("Fine") && !text.contains("LAMMPS believes"));
        QVERIFY(runP3mx("check --verbose", {run}).output.contains("LAMMPS believes"));

        const QJsonValue relative = runP3mx("check --json --relative", {run}).json();
        P3M_COMPARE_RELATIVE(relative["present"]["measured"].toDouble(),
                             present["measured"].toDouble() / json["reference"]["nonbonded_force"].toDouble(),
                             1e-9);
    }

    void namesABetterAlphaWhereNothingIsFaster() {
        const GromacsFolder folder(threeSiteWater());
        folder.write("grompp.mdp", usualMdpOf(threeSiteWater()) + "ewald-rtol = 3e-5\n");
        const QJsonValue json =
            runP3mx("check --json --temperature 900 --keep order", {folder.path("grompp.mdp")}).json();
        QVERIFY2(json["proposed"].isNull() && json["export"]["lines"].toString().isEmpty(),
                 qPrintable(json["verdict"]["headline"].toString()));
        const QString line = json["verdict"]["details"].toArray().last().toString();
        QVERIFY2(line.startsWith("ewald-rtol"), qPrintable(line));
        const QString text =
            runP3mx("check --temperature 900 --keep order", {folder.path("grompp.mdp")}).output;
        QVERIFY(text.simplified().contains("Keep your settings") && text.contains("\n" + line + "\n"));
    }

    void everyCommandTakesARunAndOptionsOverrideIt() {
        const QJsonValue checked = runP3mx("check --json", {pairsRun()}).json();
        const QJsonValue validated = runP3mx("validate --json --alpha 0.4", {pairsRun()}).json();
        QCOMPARE(validated["method"], checked["method"]);
        P3M_COMPARE_RELATIVE(validated["curve"][0]["measured"]["total"].toDouble(),
                             checked["present"]["measured"].toDouble(), 1e-9);
        P3M_COMPARE_RELATIVE(runP3mx("inspect --json", {pairsRun()}).json()["system"]["prefactor"].toDouble(),
                             332.06371 / 2, 1e-6);
        QVERIFY(
            runP3mx("export", {pairsRun()}).output.endsWith("gewald 0.4 mesh 16 16 16 order 4 diff ik\n"));
        QVERIFY(runP3mx("export --to gromacs", {pairsRun()}).output.contains("rcoulomb    = 0.7\n"));
        QCOMPARE(runP3mx("tune --json --target 0.01", {pairsRun()}).json()["method"]["cutoff"], 7);
        QVERIFY(runP3mx("tune --json --target 0.01 --free-cutoff", {pairsRun()}).json()["method"]["cutoff"] !=
                7);
        QCOMPARE(runP3mx("estimate --json --influence plain", {pairsRun()}).json()["method"]["influence"],
                 "plain");

        const QJsonValue changed = runP3mx("check --json --order 6", {pairsRun()}).json();
        QVERIFY(changed["method"]["order"] == 6 && changed["run"]["reported_error"].isNull());
        QVERIFY(changed["present"]["measured"].toDouble(1) < checked["present"]["measured"].toDouble());
        QCOMPARE(runP3mx("check --json", {sourcePath("tests/data/saved/version-2.json")})
                     .json()["present"]["alpha"],
                 0.38);
    }

    void holdsOnEveryFrameOfASnapshot() {
        const EngineFolder folder;
        folder.write("in", "units lj\natom_style charge\nread_restart r\npair_style coul/long 4\n"
                           "kspace_style pppm 1e-2\nkspace_modify gewald 0.6 mesh 8 8 8\nrun 0\n");
        QVERIFY(runP3mx("check", {folder.path("in")}).errors.contains("--snapshot"));
        const auto measured = [&](const QString& options) {
            return runP3mx("check --json " + options + " --snapshot",
                           {caseFile("growing-cell.xyz"), folder.path("in")})
                .json()["present"]["measured"]
                .toDouble();
        };
        QVERIFY(measured("--frame 0") != measured("--frame 1"));
        QCOMPARE(measured("--frames 0:1"), std::max(measured("--frame 0"), measured("--frame 1")));
    }

    void timesInLammps() {
        if (!isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        // A missed target always gets a proposal, so nothing here depends on which setting is the faster.
        const QJsonValue json = runP3mx("check --json --time --mesh 8 --target 0.01", {pairsRun()}).json();
        QVERIFY(json["present"]["measured"].toDouble() > 0.01 &&
                json["proposed"]["measured"].toDouble(1) <= 0.01);
        for (const char* settings : {"present", "proposed"})
            QVERIFY(json[settings]["cost"]["timed_seconds"].toDouble() > 0);
        const QJsonValue tuned = runP3mx("tune --json --time --target 0.01", {pairsRun()}).json()["tuned"];
        QVERIFY(!tuned["alternatives"].toArray().isEmpty());
        for (const QJsonValue other : tuned["alternatives"].toArray())
            QVERIFY(tuned["cost"]["timed_seconds"].toDouble(1) <= other["cost"]["timed_seconds"].toDouble());
    }

    void relativeTargetsLeaveOutBondedPairs() {
        for (const QString basis : {"", " --measured"}) {
            const QJsonValue json =
                runP3mx("export --json --to lammps --cutoff 7 --target 1e-4 --relative" + basis,
                        {caseFile("drude-pairs.data")})
                    .json();
            P3M_COMPARE_RELATIVE(json["force_scale"]["force"].toDouble(), 21.3, 0.01);
            QVERIFY(json["method"]["mesh"][0].toInt() > 10);
        }
    }

    void warnsOfGuessedUnits() {
        const QString command = "export --to lammps --cutoff 9 --target 0.03";
        QVERIFY(runP3mx(command, {caseFile("no-units.data")}).errors.contains("--units"));
        QVERIFY(runP3mx(command + " --json", {caseFile("no-units.data")})
                    .json()["warnings"][0]
                    .toString()
                    .contains("--units"));
        QVERIFY(!runP3mx(command + " --units real", {caseFile("no-units.data")}).errors.contains("--units"));
    }

    void aFilesNameDoesNotSteerTheTerminal() {
        const EngineFolder folder;
        const QString name = "in.\x1b[2J\a\u009b";
        std::filesystem::rename(spceWater(6).with("1e-4", "1e-2").writeInto(folder), folder.path(name));
        for (const QString& file : {name, QString(name + "absent")}) {
            const P3mxRun run = runP3mx("check", {folder.path(file)});
            const QString all = run.output + run.errors;
            QVERIFY2(all.contains("[2J") && !all.contains(QRegularExpression("[\\x1b\\x07\\x9b]")),
                     qPrintable(all));
        }
    }

    void refusesWithTheCause() {
        const auto refusal = [](const QString& options, const std::vector<std::filesystem::path>& paths) {
            const P3mxRun run = runP3mx(options, paths);
            return run.status == 1 && run.output.isEmpty() ? run.errors : QString();
        };
        QVERIFY(refusal("check", {}).contains("needs a run"));
        QVERIFY(refusal("check", {caseFile("drude-pairs.data")}).contains("needs a run"));
        QVERIFY(refusal("check --engine openmm", {pairsRun()}).contains("run of LAMMPS"));
        QVERIFY(refusal("check --mesh 14", {pairsRun()}).contains("use mesh 15"));
        QVERIFY(refusal("estimate --snapshot x", {caseFile("drude-pairs.data")})
                    .contains("drude-pairs.data describes no run"));
        const EngineFolder folder;
        folder.write("empty.mdp", "");
        folder.write("in.empty", "");
        for (const QString options : {"check", "check --snapshot x"}) {
            QVERIFY(
                refusal(options, {folder.path("empty.mdp")}).contains("coulombtype is Cut-off, the default"));
            QVERIFY(refusal(options, {folder.path("in.empty")})
                        .contains(QRegularExpression("is empty|an empty file")));
            QVERIFY(refusal(options, {folder.path("absent.mdp")}).contains("No such file"));
        }
        QVERIFY(refusal("check --csv", {pairsRun()}).contains("Use --json"));
        QVERIFY(refusal("tune --time --target 1e-3", {}).contains("--engine lammps"));
        QVERIFY(refusal("export --to gromacs --time --target 1e-3", {}).contains("not in GROMACS"));
        QVERIFY(
            refusal("export --to lammps --scheme ad", {caseFile("metal-zero-tilt.data")}).contains("use ik"));
    }
};

P3M_TEST_SUITE(CheckCommandTest)

} // namespace p3m::test

#include "check_command_test.moc"
