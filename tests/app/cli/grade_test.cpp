#include "tests/app/cli/run_p3mx.h"
#include "tests/support/engine_runs.h"

namespace p3m::test {

class GradeCommandTest : public QObject {
    Q_OBJECT

    static std::string water(const std::string& kspace) {
        return "units real\natom_style full\nread_data data.water\npair_style lj/cut/coul/long "
               "10\nkspace_style " +
               kspace + "\nfix 1 all shake 1e-6 50 0 b 1 a 1\ntimestep 2\n";
    }

    static QJsonValue checked(const EngineFolder& folder, const std::string& script,
                              const QString& options = {}) {
        std::filesystem::copy_file(sourcePath("resources/examples/water/data.water"),
                                   folder.path("data.water"), std::filesystem::copy_options::skip_existing);
        folder.write("in.water", script);
        return runP3mx("check --json " + options, {folder.path("in.water")}).json();
    }

    static std::filesystem::path casePath(const std::string& name) {
        return sourcePath("tests/data/cases/advice") / name;
    }
    static QJsonValue ofCase(const std::string& name, const QString& options = {}) {
        return runP3mx("check --json " + options, {casePath(name)}).json();
    }

    static QStringList kindsIn(const QJsonValue& json) {
        QStringList kinds;
        for (const QJsonValue note : json["notes"].toArray())
            kinds << note["kind"].toString();
        return kinds;
    }

private slots:
    void aCoarseRunIsMendedAndThenFine() {
        const EngineFolder folder;
        const std::string barostat = "fix 2 all npt temp 300 300 100 iso 1 1 1000\nrun 10\n";
        const QJsonValue json = checked(folder, water("pppm 1e-2") + barostat);
        QCOMPARE(json["present"]["grade"], "coarse");
        const QJsonValue effects = json["present"]["effects"];
        QVERIFY(effects["distortion"].toDouble() > 0.5 && effects["heating"].toDouble() > 2);
        QCOMPARE(json["proposed"]["grade"], "fine");
        QVERIFY(json["proposed"]["effects"]["distortion"].toDouble(1) <= 0.025 &&
                json["proposed"]["effects"]["heating"].toDouble(1) <= 0.1);
        const QJsonValue after =
            checked(folder, water("pppm 1e-2") + json["export"]["lines"].toString().toStdString() + barostat);
        QCOMPARE(after["present"]["grade"], "fine");
        P3M_COMPARE_RELATIVE(after["present"]["measured"].toDouble(), json["proposed"]["measured"].toDouble(),
                             1e-6);
    }

    void theDensityFollowsTheMeanPressureErrorAlone() {
        const EngineFolder folder;
        const auto densityWith = [&](const std::string& settings, const std::string& ensemble) {
            return checked(folder, water("pppm 1e-4") + "kspace_modify " + settings + "\nfix 2 all " +
                                       ensemble + "\nrun 10\n")["present"]["effects"]["density"];
        };
        const std::string barostat = "npt temp 300 300 100 iso 1 1 1000";
        // In LAMMPS, 26 frames of this water have 925 ± 12 atm with the first, and 23 ± 35 with the second.
        QVERIFY(densityWith("mesh 8 8 8 gewald 0.45", barostat).toDouble() > 0.02);
        QCOMPARE(densityWith("mesh 8 8 8 gewald 0.22", barostat), 0);
        QVERIFY(densityWith("mesh 8 8 8 gewald 0.45", "nve").isNull());
    }

    void aTargetSteersTheAdviceAndNotTheGrade() {
        const EngineFolder folder;
        const QJsonValue loose = checked(folder, water("pppm 1e-6") + "run 0\n", "--target 0.5");
        QCOMPARE(loose["present"]["grade"], "fine");
        QVERIFY(loose["proposed"]["grade"] != "fine" &&
                loose["verdict"]["headline"].toString().contains("your target is loose"));
        const QJsonValue kept = checked(folder, water("pppm 1e-2") + "run 0\n",
                                        "--keep order,scheme --platform cpu --temperature 600");
        QVERIFY(kept["proposed"]["method"]["order"] == 5 && kept["proposed"]["method"]["scheme"] == "ik" &&
                kept["present"]["effects"]["temperature"] == 600);
    }

    void theWorstStageLeadsAndNoMeshIsPinnedForTwoBoxes() {
        const EngineFolder folder;
        const std::string script =
            water("pppm 1e-4") + "kspace_modify mesh 15 15 15 gewald 0.28\nrun 0\nreplicate 3 1 1\nrun 0\n";
        const QJsonValue json = checked(folder, script);
        QVERIFY(json["present"]["grade"] == "fine" && json["run"]["stages"][1]["grade"] != "fine");
        QVERIFY2(json["verdict"]["headline"].toString().contains("stage 1"),
                 qPrintable(json["verdict"]["headline"].toString()));
        QVERIFY(!json["export"]["edits"].toArray().isEmpty() &&
                !json["export"]["lines"].toString().contains("mesh 1"));
        QCOMPARE(checked(folder, script, "--stage -1")["present"]["measured"],
                 json["run"]["stages"][1]["measured"]);
        QVERIFY(checked(folder, water("pppm 1e-6") + "run 0\nreplicate 2 1 1\nrun 0\n")["proposed"].isNull());
    }

    void namesWhatTheGradeDoesNotCover() {
        const EngineFolder folder;
        const QJsonValue ramp =
            checked(folder, water("pppm 1e-3") + "fix 2 all nvt temp 300 1000 100\nrun 10\n");
        QVERIFY(ramp["present"]["grade"] == "fine" && kindsIn(ramp).contains("temperature_ramp"));
        QVERIFY(kindsIn(checked(folder, water("pppm 1e-4") + "fix 2 all evaporate 10 1 some 1\nrun 10\n"))
                    .contains("left_out"));
    }

    void pairsWithoutTheirTableArePaidFor() {
        const EngineFolder folder;
        const QJsonValue json = checked(folder, water("pppm 1e-4") + "run 0\n", "--target 2e-5");
        QVERIFY(json["export"]["lines"].toString().contains("table 0"));
        QVERIFY(json["proposed"]["cost"]["pairs"].toDouble() >
                1.5 * json["present"]["cost"]["pairs"].toDouble());
    }

    void aPlainEwaldRunGetsAMeshUnlessOneIsGiven() {
        const EngineFolder folder;
        const QJsonValue own = checked(folder, water("ewald 1e-4") + "run 0\n");
        QVERIFY(own["proposed"]["grade"] == "fine" &&
                own["proposed"]["measured"].toDouble(1) <= own["present"]["measured"].toDouble());
        QCOMPARE(checked(folder, water("ewald 1e-4") + "run 0\n", "--mesh 4")["present"]["grade"], "coarse");
    }

    void aStretchIsGradedAtItsEnd() {
        const QJsonValue json = ofCase("run-feature-not-named/in.run");
        P3M_COMPARE_RELATIVE(json["present"]["measured"].toDouble(), 0.0026, 0.03);
        P3M_COMPARE_RELATIVE(json["present"]["measured_after_deformation"].toDouble(), 0.084, 0.03);
        QVERIFY(kindsIn(json).contains("deformation") && json["present"]["grade"] != "fine");
    }

    void figuresCompareLikeWithLike() {
        const QJsonValue charged = ofCase("net-charge-pressure/in.lmp")["present"];
        P3M_COMPARE_RELATIVE(charged["pressure_error"].toDouble() + charged["background_pressure"].toDouble(),
                             395.0, 0.005);
        QVERIFY(!kindsIn(ofCase("rounding-charge-warnings/in.lmp")).contains("net_charge") &&
                ofCase("rounding-charge-warnings/in.lmp")["present"]["background_pressure"] == 0);
        QVERIFY(ofCase("mostly-uncharged/in.lmp")["verdict"]["details"][1].toString().contains(
            "0.0031, which makes it about right"));
    }

    void savingsComeFromTheLog() {
        const QJsonValue json = ofCase("many-ranks-log-ignored/run.log");
        QVERIFY(json["run"]["ranks"] == 256 && json["run"]["platform"] == "cpu");
        P3M_COMPARE_ABSOLUTE(json["run"]["mesh_share"].toDouble(), 0.8, 0.005);
        const QJsonValue cost = json["present"]["cost"];
        P3M_COMPARE_ABSOLUTE((cost["assignment"].toDouble() + cost["transforms"].toDouble()) /
                                 cost["seconds"].toDouble(),
                             0.8, 0.005);
    }

    void anUnknownPlatformGetsAdviceThatHoldsEverywhere() {
        const QJsonValue unknown = ofCase("mostly-uncharged/in.lmp");
        QVERIFY(unknown["run"]["platform"].isNull() && unknown["proposed"].isNull() &&
                kindsIn(unknown).contains("faster_elsewhere"));
        QCOMPARE(ofCase("mostly-uncharged/in.lmp", "--platform cpu")["proposed"]["method"]["scheme"], "ad");
        const EngineFolder folder;
        const QJsonValue gpu = checked(folder, water("pppm 1e-6") + "run 0\n", "--platform gpu");
        QVERIFY(gpu["proposed"]["method"]["scheme"] == "ik" &&
                !gpu["verdict"]["headline"].toString().contains('%'));
    }

    void aBuildersGridIsCalledThat() {
        const QStringList kinds = kindsIn(ofCase("sparse-lattice-overstated/in.lmp"));
        QVERIFY(kinds.contains("builder_grid") && kinds.contains("later_frame"));
        const QJsonValue later =
            runP3mx("check --json --snapshot", {casePath("sparse-lattice-overstated/after.data"),
                                                casePath("sparse-lattice-overstated/in.lmp")})
                .json();
        P3M_COMPARE_RELATIVE(later["present"]["measured"].toDouble(), 0.024, 0.05);
        QVERIFY(!kindsIn(later).contains("builder_grid") && !kindsIn(later).contains("later_frame"));
    }
};

P3M_TEST_SUITE(GradeCommandTest)

} // namespace p3m::test

#include "grade_test.moc"
