// Runs as people give them: with variables, without an echo, from a PDF, or past a limit.
#include "tests/core/engines/run_files.h"

namespace p3m::test {

class LammpsReadingTest : public QObject {
    Q_OBJECT

    static std::filesystem::path caseFile(const std::string& name) {
        return sourcePath("tests/data/lammps-runs") / name;
    }
    static Run runOf(const std::string& name, const RunOptions& options = {}) {
        return openRun({caseFile(name), {}, {}, options}).run;
    }

    static constexpr const char* forces = "pair_style coul/long 9\nkspace_style pppm 1e-4\nrun 0\n";
    /// Three lines, for 60 ions in a box of edge 22.
    static std::string ions() {
        return "units real\natom_style charge\nread_data \"" +
               caseFile("read-data-group/ions.data").string() + "\"\n";
    }
    static Run openText(const std::string& script, const RunOptions& options = {}) {
        const RunFolder folder;
        return openRun({folder.write("in", script), {}, {}, options}).run;
    }

private slots:
    void choosesWhatLammpsChose() {
        const std::map<std::string, std::pair<double, int>> logged{
            {"odd-blank-drops-command/in.run", {0.28819, 12}},
            {"unicode-minus-refused/in.run", {0.33384, 20}},
            {"printed-text-read-as-command/in.run", {0.28819, 12}},
            {"printed-text-read-as-command/run.log", {0.28819, 12}},
            {"read-data-group/in.run", {0.25966, 9}},
            {"short-script-not-recognised/in.run", {0.28819, 12}},
            {"script-and-log-refer-to-each-other/in.run", {0.29253, 12}},
            {"script-and-log-refer-to-each-other/log.lammps", {0.29253, 12}},
            {"log-without-echo/log.lammps", {0.34170, 24}}};
        for (const auto& [name, choice] : logged) {
            const Run run = runOf(name);
            QVERIFY2(run.method.mesh == MeshSize({choice.second, choice.second, choice.second}),
                     name.c_str());
            P3M_COMPARE_ABSOLUTE(run.alpha, choice.first, 1e-5);
            P3M_COMPARE_RELATIVE(run.prefactor, 332.06371, 1e-9);
        }
    }

    void takesVariablesFromTheUser() {
        P3M_VERIFY_REFUSED(runOf("getenv-variable/in.lmp"), "--var");
        for (const char* name : {"tight", "TIGHT"}) {
            const Run run = runOf("getenv-variable/in.lmp", {.variables = {{name, "1"}}});
            QVERIFY(run.accuracy == "pppm 1e-6" && run.method.mesh[0] == 40 && run.warnings.empty());
        }
        const std::string script = ions() + "variable e index 2\ndielectric $e\n" + forces;
        P3M_COMPARE_RELATIVE(openText(script, {.variables = {{"e", "4"}}}).prefactor, 332.06371 / 4, 1e-9);
        QVERIFY(mentions(openText(script, {.variables = {{"eps", "4"}}}).warnings,
                         "does not use the variable \"eps\""));
        P3M_VERIFY_REFUSED(openText("variable e equal 2\n" + script, {.variables = {{"e", "4"}}}),
                           "line 1: LAMMPS stops here");
    }

    void readsTheDumpThatAScriptNames() {
        const OpenedRun own = openRun({caseFile("read-dump/in.lmp")});
        const Frame dump = openTrajectory(caseFile("read-dump/relaxed.dump"))->readFrame(0);
        const Frame frame = own.trajectory->readFrame(0);
        QVERIFY(frame.positions == dump.positions && frame.cell == dump.cell &&
                frame.charges.size() == dump.positions.size());
        const std::string command = "read_dump \"" + caseFile("read-dump/relaxed.dump").string() + "\" ";
        P3M_VERIFY_REFUSED(openText(ions() + command + "77 x y z\n" + forces, {.mayStartEngine = false}),
                           "has no step 77");
        P3M_VERIFY_REFUSED(openText(ions() + command + "30 x y z\n" + forces, {.mayStartEngine = false}),
                           "lists other atoms");
    }

    void takesTheScriptBesideALog() {
        QVERIFY(mentions(runOf("log-without-echo/log.lammps").warnings, "taken from in.lmp"));
        const Run screen = runOf("screen-output-not-recognised/run.log");
        QVERIFY(screen.isPlainEwald && screen.alpha == 0.33687509 && screen.platform == Platform::cpu);

        const RunFolder folder;
        const auto log =
            folder.write("out", "Reading data file ...\n  1 by 2 by 3 MPI processor grid\nPPPM "
                                "initialization ...\n  G vector (1/distance) = 0.3\n"
                                "  grid = 8 8 8\n  stencil order = 5\nPer MPI rank memory allocation\n");
        folder.write("in.a", ions() + "include part\n");
        folder.write("part", forces);
        folder.write("in.ewald", ions() + "pair_style coul/long 9\nkspace_style ewald 1e-4\nrun 0\n");
        const Run run = openRun({log}).run;
        QVERIFY(run.alpha == 0.3 && run.ranks == 6 && mentions(run.warnings, "taken from in.a"));
        folder.write("in.b", ions() + forces);
        P3M_VERIFY_REFUSED(openRun({log}), "could have written it: in.a, in.b");
    }

    void opensEwaldDispForChargesAlone() {
        const Run run = openText(ions() + "pair_style coul/long 9\nkspace_style ewald/disp 1e-4\nrun 0\n");
        QVERIFY(run.isPlainEwald && !run.plainEwaldError && run.reportedError);
        P3M_VERIFY_REFUSED(
            openText(ions() + "pair_style lj/long/coul/long long long 9\nkspace_style ewald/disp 1e-4\n"),
            "dispersion");
    }

    void takesNoOutputForACommand() {
        const std::string log =
            "LAMMPS (29 Sep 2021)\n" + ions() +
            "set 1 OpenMP thread(s) per MPI task\nprint 'dielectric ${e} is water'\ndielectric 78 is water\n"
            "print 'dielectric 2' screen no\ndielectric 2\npair_style coul/long 9\nrun 1\nPer MPI rank "
            "memory\ndielectric 5\nLoop time of 1 on 1 procs\n" +
            forces;
        P3M_COMPARE_RELATIVE(openText(log).prefactor, 332.06371 / 2, 1e-9);
        const std::string later = "dielectric 3\nLoop time of 1 on 1 procs\ninfo all\nInfo-Info\ndielectric "
                                  "dipole\nInfo-Info\nrun 1\n";
        P3M_COMPARE_RELATIVE(openText(log + later, {.stage = 1}).prefactor, 332.06371 / 2, 1e-9);
    }

    void refusesCommandsThatLammpsWouldNotKnow() {
        P3M_VERIFY_REFUSED(openText(ions() + "Dielectric 2\n" + forces), "line 4: LAMMPS has no command");
        P3M_VERIFY_REFUSED(openText(ions() + "dielectric\u30002\n" + forces), "not ASCII");
    }

    void refusesWorkPastALimit() {
        P3M_VERIFY_REFUSED(openText(ions() + "replicate 100 100 100\n" + forces),
                           "line 4: this makes 60 million atoms");
        P3M_VERIFY_REFUSED(openText(ions() + "pair_style coul/long 880\nkspace_style pppm 1e-4\nrun 0\n"),
                           "line 4: the cutoff 880 spans 40 boxes");
        P3M_VERIFY_REFUSED(
            openText("label a\n" + QString("thermo 1\n").repeated(20).toStdString() + "jump SELF a\n"),
            "repeat more lines than the limit of 60000");
        std::string doubling = "variable v0 equal 1\n";
        for (int level = 1; level < 12; ++level)
            doubling += QString("variable v%1 equal v_v%2+v_v%2\n").arg(level).arg(level - 1).toStdString();
        P3M_VERIFY_REFUSED(openText(doubling + "label a\nthermo ${v11}\njump SELF a\n"),
                           "line 14: the script's formulas pass the limit");
        QCOMPARE(runOf("script-work-not-bounded/in.run").method.mesh[0],
                 12); // what it prints is not worked out
    }
};

P3M_TEST_SUITE(LammpsReadingTest)

} // namespace p3m::test

#include "lammps_reading_test.moc"
