#include "core/engines/namd/configuration.h"
#include "core/engines/namd/log.h"
#include "core/engines/namd/settings.h"
#include "core/engines/namd/tcl_expression.h"
#include "tests/core/engines/angstrom_runs.h"

namespace p3m::test {

class NamdRunsTest : public QObject {
    Q_OBJECT

    OpenedRun open(const std::string& text) const { return openRun({folder_.write("run.namd", text)}); }
    OpenedRun openEdited(const QString& from, const QString& to) const {
        return open(edited(smallNamdConfiguration, from, to));
    }

    /// The value that this Tcl gives the keyword cutoff: "unknown" or "absent" if it gives none.
    std::string cutoffAfter(const std::string& tcl) const {
        const auto path = folder_.write("piece.namd", tcl);
        const auto keywords = engines::namd::readConfiguration(
            io::InputFile(path, {}), {.path = path, .runOptions = {.variables = {{"RC", "11"}}}}, {});
        const auto* const cutoff = keywords.find("cutoff");
        return cutoff == nullptr ? "absent" : cutoff->value.value_or("unknown");
    }

    RunFolder folder_;

private slots:
    void initTestCase() { writeSmallAtoms(folder_); }

    void readsAConfigurationAndItsLogAlike() {
        const OpenedRun input = open(smallNamdConfiguration);
        const OpenedRun log = openRun({folder_.write("run.log", smallNamdLog)});
        for (const OpenedRun* const opened : {&input, &log}) {
            const Run& run = opened->run;
            QCOMPARE(run.engine, Engine::namd);
            QVERIFY(run.method ==
                    Method({{24, 24, 27}, 4, 9, Scheme::spme, false, {}, MeshOrigin::cellCentre}));
            P3M_COMPARE_RELATIVE(std::erfc(9 * run.alpha) / 9, 1e-6, 1e-12);
            QCOMPARE(run.prefactor, 332.0636);
            QCOMPARE(run.stepsPerMeshForce, 2);
            QCOMPARE(run.dynamics.temperature, std::optional(310.0));
            QCOMPARE(run.dynamics.timeStep, std::optional(2.0));
            QVERIFY(run.dynamics.hasBarostat && !run.dynamics.isMinimisation &&
                    !run.dynamics.hasOtherConstraints);
            QCOMPARE(run.dynamics.constraints, (std::vector<Bond>{{0, 1}, {0, 2}, {1, 2}, {4, 3}, {5, 6}}));
            QCOMPARE(run.meshLines.size(), 2U);
            const Configuration atoms = atomsOfRun(*opened);
            QCOMPARE(atoms.cell.edge(2), 25.3);
            QVERIFY(norm(atoms.cell.toCartesian({0.5, 0.5, 0.5}) - Vec3{1, 2, 3}) < 1e-12);
            QCOMPARE(std::ranges::count(atoms.molecules->exclusions, Exclusion{3, 6, 0.5}), 1);
        }
        QVERIFY(!input.run.platform && log.run.platform == Platform::gpu && log.run.ranks == 8);
    }

    void followsTheKeywords() {
        for (const auto& [policy, pairs] : {std::pair{"none", 0U}, {"1-2", 5U}, {"1-3", 8U}, {"1-4", 9U}})
            QCOMPARE(atomsOfRun(openEdited("scaled1-4", policy)).molecules->exclusions.size(), pairs);
        QCOMPARE(openEdited(" all", " water").run.dynamics.constraints.size(), 3U);
        QVERIFY(openEdited("run 1000", "").run.dynamics.isMinimisation);
        QCOMPARE(openEdited("fullElectFrequency 2", "nonbondedFreq 3").run.stepsPerMeshForce, 3);
        QCOMPARE(openEdited("run 1000", "for {} {} {} {langevinTemp $t; run 10}").run.dynamics.temperature,
                 std::optional(310.0));

        const auto written = folder_.write("end.coor", smallPdb);
        QCOMPARE(openEdited("timestep", "outputName end; timestep").run.laterFrame.value().path, written);

        folder_.write("any name", "# NAMD\n0 30 0 0 0 30 0 0 0 40 5 5 5\n");
        const OpenedRun restarted = openEdited("PMEGridSizeZ", "extendedSystem {any name}\n#");
        QCOMPARE(restarted.run.method.mesh, (MeshSize{32, 32, 40}));
        QVERIFY(atomsOfRun(restarted).cell.origin() == Vec3({-10, -10, -15}));

        const OpenedRun amber =
            openEdited("structure ", "amber on; parmfile small.parm7; ambercoor small.rst7\n#");
        P3M_COMPARE_RELATIVE(figuresOf(amber).energy, figuresOf(open(smallNamdConfiguration)).energy, 1e-12);

        // A snapshot brings its own cell, which NAMD keeps around the same centre.
        const auto path = folder_.write("run.namd", smallNamdConfiguration);
        QVERIFY(norm(atomsOfRun(openRun({path, path.parent_path() / "small.pdb"})).cell.origin() -
                     Vec3{-24, -23, -22}) < 1e-12);
    }

    void evaluatesExpressionsAsTclDoes() {
        for (const auto& [text, value] : {std::pair{"7/2", "3"},
                                          {"-7/2", "-4"},
                                          {"7/2.", "3.5"},
                                          {"-7%3", "2"},
                                          {"2*3.0", "6.0"},
                                          {"2**3**2", "512"},
                                          {"1+2*3-4-1", "2"},
                                          {"1e-1+1", "1.1"},
                                          {"int(7.9)+round(1.5)", "9"},
                                          {"max(1, 2.5)", "2.5"},
                                          {"1 < 2 && !0 ? 8 : 9", "8"},
                                          {"\"a\" eq \"b\"", "0"},
                                          {"npt == \"npt\"", "1"},
                                          {"1.0 == 1", "1"},
                                          {"1/0", "none"},
                                          {"010+1", "none"},
                                          {"rand()", "none"},
                                          {"1 2", "none"},
                                          {"(1", "none"}})
            QCOMPARE(engines::namd::evaluateExpression(text).value_or("none").c_str(), value);
    }

    void knowsAValueOnlyIfItIsCertain() {
        folder_.write("part.tcl", "set r 13\nreturn\nset r 14\n");
        for (const auto& [tcl, value] :
             {std::pair{"set a 1; set b ${a}2; CUTOFF $b", "12"},
              {"cutoff=12", "12"},
              {"cutoff \\\n 12", "12"},
              {"set r(x) 9; set k x; cutoff \"$::r($k)\"", "9"},
              {"cutoff $env(RC)", "11"},
              {"source part.tcl; cutoff $r", "13"},
              {"if 0 {cutoff 1} elseif {[set RC] == 11} then {cutoff 2} else {cutoff 3}", "2"},
              {"set r 9; proc f {} {set r 3}; f; cutoff $r", "9"},
              {"set r 9; if {[info exists r]} {cutoff $r}", "9"},
              {"# cutoff 1; cutoff 2 \\\ncutoff 3", "absent"},
              {"puts {cutoff 1}; puts \"a; cutoff 2\"", "absent"},
              {"proc f {} {cutoff 1}", "absent"},
              {"exit; cutoff 1", "absent"},
              {"run 0; cutoff 1", "absent"},
              {"cutoff [exec echo 12]", "unknown"},
              {"cutoff $never", "unknown"},
              {"set r 9; incr r; cutoff $r", "unknown"},
              {"set r 9; foreach r {1 2} {}; cutoff $r", "unknown"},
              {"set r 9; while {[go]} {set r 10}; cutoff $r", "unknown"},
              {"set r 9; puts [gets stdin r]; cutoff $r", "unknown"},
              {"set r(x) 9; array set r {x 3}; cutoff $r(x)", "unknown"},
              {"set r 9; proc f {} {global r; set r 3}; f; cutoff $r", "unknown"},
              {"if {[file exists x]} {cutoff 1}", "unknown"},
              {"if {[file exists x]} {} else {cutoff 1}", "unknown"},
              {"switch $x {a {cutoff 1} default {cutoff 2}}", "unknown"},
              {"proc f {} {f; cutoff 1}; f", "unknown"},
              {"eval cutoff 12", "unknown"}})
            QVERIFY2(cutoffAfter(tcl) == value, tcl);
    }

    void runsNothingAndBoundsItsWork() {
        const auto mark = folder_.write("run.namd", "").parent_path() / "mark";
        QCOMPARE(cutoffAfter("exec touch " + mark.string() + "; while 1 {}; cutoff 9").c_str(), "9");
        QVERIFY(!std::filesystem::exists(mark));
        P3M_VERIFY_REFUSED(cutoffAfter("source piece.namd"), "piece.namd, line 1: the Tcl nests deeper");
        P3M_VERIFY_REFUSED(cutoffAfter("set a " + std::string(100'000, '[')), "nests too deeply");
        std::string doubling = "set a 1\nproc p0 {} {}\n";
        for (int level = 1; level < 30; ++level)
            doubling +=
                QString("set a $a$a; proc p%1 {} {p%2; p%2}\n").arg(level).arg(level - 1).toStdString();
        QCOMPARE(cutoffAfter(doubling + "cutoff $a").c_str(), "unknown");
        P3M_VERIFY_REFUSED(cutoffAfter(doubling + "p29"), "more than the limit");
    }

    void refusesWhatItCannotRead() {
        P3M_VERIFY_REFUSED(openEdited("PME yes", "PME no"), "does not turn PME on");
        P3M_VERIFY_REFUSED(openEdited("Spacing 1.0", "Spacing [f]"),
                           "run.namd, line 19: only running the Tcl");
        P3M_VERIFY_REFUSED(openEdited("0 $edge 0", "0 $b 0"), "line 12: only running the Tcl");
        P3M_VERIFY_REFUSED(openEdited("Spacing 1.0", "Spacing 1,2"), "expected a number");
        P3M_VERIFY_REFUSED(openEdited("PMEGridSpacing 1.0", ""), "neither PMEGridSpacing nor PMEGridSizeX");
        P3M_VERIFY_REFUSED(openEdited("timestep", "cutoff 12; timestep"), "only once");
        P3M_VERIFY_REFUSED(openEdited("PMEGridSizeZ ", "PMEGridSizeZ\u00A0"), "plain letters");
        P3M_VERIFY_REFUSED(openEdited("1.0\n}", "1.0\n"), "line 17: the { here is never closed");
        P3M_VERIFY_REFUSED(openEdited("timestep", "extendedSystem gone.xsc; timestep"), "gone.xsc");
        P3M_VERIFY_REFUSED(openEdited("timestep", "binCoordinates gone.coor; timestep"), "gone.coor");
        QVERIFY(mentions(openEdited("timestep", "source gone.tcl; timestep").run.warnings, "gone.tcl"));
        QVERIFY(mentions(openEdited("timestep", "PMETolerence 1e-5; timestep").run.warnings, "PMETolerence"));
        const std::string log = smallNamdLog;
        P3M_VERIFY_REFUSED(openRun({folder_.write("run.log", log.substr(0, log.find("24 27") + 4))}),
                           "lacks some");
    }

    void editsGiveTheSettingInEveryFile() {
        const std::string main =
            edited(smallNamdConfiguration, "PMEGridSizeZ", "source parts/mesh.tcl\nPMEGridSizeZ");
        const std::string part = "PMETolerance \\\n  1e-5\n";
        std::filesystem::create_directory(folder_.write("run.namd", "").parent_path() / "parts");
        folder_.write("parts/mesh.tcl", part);
        const OpenedRun opened = open(main);
        Method method = opened.run.method;
        method.mesh = {10, 12, 15};
        method.order = 6;
        const EngineInput input = exportedFor(opened, method, 0.2712);
        QVERIFY(mentions(input.warnings, "have not been run"));
        folder_.write("parts/mesh.tcl", withEditsTo("parts/mesh.tcl", part, input.edits));
        const Run after = open(withEditsTo("run.namd", main, input.edits)).run;
        QVERIFY(after.method == method && after.warnings.empty());
        P3M_COMPARE_RELATIVE(after.alpha, 0.2712, 1e-9);

        // A line with another command in it cannot go.
        const EngineInput byHand = exportedFor(openEdited(";# odd", "; margin 2"), method, 0.3);
        QVERIFY(byHand.edits.empty() && byHand.replaces.empty() &&
                mentions({byHand.lines}, "Delete the old lines"));
        method.order = 5;
        P3M_VERIFY_REFUSED(exportedFor(opened, method, 0.3), "even orders 4 to 10, not 5: use order 6");
    }

    void givesThePrintedEnergy() {
        P3M_REQUIRE_SAMPLES();
        for (const char* const name : {"tiny.namd", "tiny.log"}) {
            const RunFigures figures = figuresOf(openRun({samplePath("runs/namd/tiny") / name}));
            P3M_COMPARE_ABSOLUTE(figures.energy, -1987.3846, 5e-5);
            P3M_COMPARE_ABSOLUTE(figures.forceError, 0.001063, 5e-7);
        }
    }

    void choosesTheMeshesOfTheLogs() {
        P3M_REQUIRE_SAMPLES();
        using namespace engines::namd;
        for (const char* const name : {"00002.log", "npt_run.log", "test_namd.testlog"}) {
            const Keywords logged =
                readLog(io::InputFile(samplePath("runs/namd/logs") / name, {}), {}).keywords;
            for (std::size_t axis = 0; axis < 3; ++axis)
                QCOMPARE(
                    meshCountFor(logged.numbers("cellbasisvector" + std::to_string(axis + 1), 3).at(axis) /
                                 logged.positive("pmegridspacing").value()),
                    logged.integer(std::string("pmegridsize") + "xyz"[axis], 1, 1000).value());
        }
    }
};

P3M_TEST_SUITE(NamdRunsTest)

} // namespace p3m::test

#include "namd_runs_test.moc"
