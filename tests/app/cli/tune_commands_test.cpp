#include "core/scenario/saved/exploration.h"
#include "tests/app/cli/run_p3mx.h"

#include <QTemporaryDir>

namespace p3m::test {

class TuneCommandsTest : public QObject {
    Q_OBJECT

    static QString optionsOf(const QJsonValue& method, const QJsonValue& alpha) {
        return QString(" --mesh %1,%2,%3 --order %4 --cutoff %5 --alpha %6")
            .arg(method["mesh"][0].toInt())
            .arg(method["mesh"][1].toInt())
            .arg(method["mesh"][2].toInt())
            .arg(method["order"].toInt())
            .arg(method["cutoff"].toDouble())
            .arg(alpha.toDouble());
    }

private slots:
    void tunesToWhatEstimateConfirms() {
        const QString system = " --json --particles 30000 --q2 10776 --box 60,67,90 --units real";
        const QJsonValue json = runP3mx("tune --target 0.01" + system).json();
        const QJsonValue tuned = json["tuned"];
        QVERIFY(tuned["total"].toDouble() <= 0.01 && tuned["total"].toDouble() > 0.009);
        QVERIFY(tuned["measured_total"].isNull());
        QCOMPARE(tuned["alternatives"].toArray().size(), 3);
        // The curves use Kolafa and Perram's formula, which is a few per cent lower than the exact mean.
        for (const QString& options :
             {optionsOf(json["method"], tuned["alpha"]),
              optionsOf(tuned["alternatives"][0], tuned["alternatives"][0]["alpha"])}) {
            const double total =
                runP3mx("estimate" + system + options).json()["curve"][0]["total"].toDouble();
            QVERIFY(total <= 0.01 && total > 0.009);
        }
    }

    void keepsWhatIsGiven() {
        const QJsonValue json = runP3mx("tune --json --target 1e-4 --mesh 17,19,23 --alpha 0.7").json();
        QCOMPARE(json["method"]["mesh"].toArray(), (QJsonArray{17, 19, 23}));
        QCOMPARE(json["tuned"]["alpha"].toDouble(), 0.7);
        QVERIFY(
            runP3mx("tune --target 1e-4 --order 4 --cutoff 4").output.contains("Locked     order, cutoff\n"));
        QVERIFY(runP3mx("tune --target 1e-4 --order 4 --csv")
                    .output.startsWith("mesh_a,mesh_b,mesh_c,order,cutoff,"));
    }

    void tunesToWhatValidateMeasures() {
        const QString system =
            " --json --generate slab --charges 300:1,300:-1 --box 20 --relative --engine lammps";
        const QJsonValue json = runP3mx("tune --measured --target 1e-5" + system).json();
        const double measured = json["tuned"]["measured_total"].toDouble();
        QVERIFY(measured <= 1e-5 && measured > 0.5e-5);
        const QJsonValue check =
            runP3mx("validate" + system + optionsOf(json["method"], json["tuned"]["alpha"])).json();
        P3M_COMPARE_RELATIVE(check["curve"][0]["measured"]["total"].toDouble(), measured, 1e-6);
    }

    void tellsThatFewChargesScatter() {
        for (const char* options :
             {"--charges 1:1,1:-1 --box 1 --target 1e-3", "--charges 5:1,5:-1 --box 100 --target 1e-2"}) {
            const P3mxRun run = runP3mx(QString("tune ") + options);
            QCOMPARE(run.status, 0);
            QVERIFY(run.errors.contains("scatters widely"));
            QCOMPARE(runP3mx(QString("tune ") + options).output, run.output);
        }
    }

    void exportsGivenOrTunedSettings() {
        const P3mxRun given = runP3mx(
            "export --to lammps --mesh 24 --order 6 --cutoff 4.5 --alpha 0.7 --scheme ad --interlaced");
        QVERIFY(given.output.endsWith(
            "pppm/stagger 1e-4\nkspace_modify gewald 0.7 mesh 24 24 24 order 6 diff ad\n"));
        QVERIFY(!given.output.contains("\npair_style"));

        const QJsonValue tuned = runP3mx("tune --json --engine openmm --target 1e-4 --measured").json();
        const QJsonValue exported = runP3mx("export --json --to openmm --target 1e-4 --measured").json();
        QCOMPARE(exported["tuned"], tuned["tuned"]);
        QVERIFY(
            exported["export"]["lines"].toString().contains(QString("setPMEParameters(%1, %2,")
                                                                .arg(tuned["tuned"]["alpha"].toDouble())
                                                                .arg(tuned["method"]["mesh"][0].toInt())));
        QVERIFY(runP3mx("export --to lammps --target 1e-8").errors.contains("erfc"));
    }

    void exportsSavedWorkAsItWasLeft() {
        const QTemporaryDir folder;
        const std::filesystem::path path = folder.filePath("work.json").toStdString();
        saveExploration(
            {{.method = {.mesh = MeshSize{45, 45, 45}}, .target = 1e-2, .locks = {.order = true}}}, path);
        QVERIFY(runP3mx("export --to lammps", {path}).output.contains("mesh 45 45 45 order 5"));
        const QJsonValue tuned = runP3mx("tune --json", {path}).json()["method"];
        QVERIFY(tuned["mesh"][0].toInt() < 20 && tuned["order"] == 5);
    }

    void refusesWithTheCause() {
        const std::vector<std::pair<QString, QString>> cases{
            {"tune", "--target"},
            {"tune --target 1e-30", "best error within reach is"},
            {"tune --target 1e-3 --charges 10:0", "charged"},
            {"tune --target 1e-3 --alpha 0.5,0.6", "one α"},
            {"tune --target 1e-3 --particles 100 --q2 100 --measured", "--charges"},
            {"tune --target 1e-3 --engine gromacs --scheme ik", "use spme"},
            {"export", "--to"},
            {"export --to tinker", "choose one of"},
            {"export --to lammps --engine openmm", "different engines"},
            {"export --to lammps --measured", "--target"},
            {"export --to lammps --mesh 14,17,22", "use mesh 15,18,24"},
            {"export --to espresso --box 10,10,10,80,90,90", "rectangular"}};
        for (const auto& [options, cause] : cases) {
            const P3mxRun run = runP3mx(options);
            QVERIFY2(run.status == 1 && run.output.isEmpty() && run.errors.contains(cause),
                     qPrintable(options + ": " + run.errors));
        }
    }

    void theVerdictFollowsTheMeasurement() {
        for (const QString command : {"tune", "export --to lammps"}) {
            const QJsonValue json = runP3mx(command + " --cutoff 7 --target 0.01 --measured --json",
                                            {sourcePath("tests/data/cases/drude-pairs.data")})
                                        .json();
            QVERIFY(json["tuned"]["measured_total"].toDouble(1) <= 0.01);
            QVERIFY(json["tuned"]["total"].toDouble() > 0.01);
            QVERIFY(json["verdict"]["meets_target"].toBool());
            QVERIFY(json["verdict"]["headline"].toString().endsWith("target met."));
        }
    }

    void everyFrameMeetsAnEstimatedTarget() {
        const std::filesystem::path file = sourcePath("tests/data/cases/growing-cell.xyz");
        const QJsonValue json =
            runP3mx("export --frames 0:1:1 --target 1e-4 --to lammps --json", {file}).json();
        const QString options =
            "estimate --json --engine lammps" + optionsOf(json["method"], json["tuned"]["alpha"]);
        for (const char* frame : {" --frame 0", " --frame 1"})
            QVERIFY(runP3mx(options + frame, {file}).json()["curve"][0]["total"].toDouble(1) <= 1e-4);
    }
};

P3M_TEST_SUITE(TuneCommandsTest)

} // namespace p3m::test

#include "tune_commands_test.moc"
