#include "tests/core/engines/run_files.h"

namespace p3m::test {

/// Reading .mdp files and logs, and fitting lines into them.
class GromacsInputTest : public QObject {
    Q_OBJECT

    Run runOf(const std::string& text, const std::string& name = "run.mdp") const {
        return openRun({folder_.write(name, text)}).run;
    }

    static EngineInput linesFor(const Run& run, double cutoff) {
        Method method = run.method;
        method.mesh = {24, 24, 24};
        method.cutoff = cutoff;
        return exportTo(Engine::gromacs, {.ensemble = {Cell::cubic(3), {100, 0, 100, 100}, run.prefactor},
                                          .method = method,
                                          .alpha = 3,
                                          .error = 0.1,
                                          .typicalForce = 100,
                                          .units = UnitSystem::gromacs,
                                          .epsilon = run.epsilon,
                                          .run = std::make_shared<Run>(run)});
    }

    RunFolder folder_;

private slots:
    void initTestCase() { folder_.writeWater(); }

    void readsAnMdpFileAndALog() {
        for (const Run& run :
             {runOf(smallMdp), runOf(smallMdp, "settings.txt"), runOf(smallMdrunLog, "md.log")}) {
            QCOMPARE(run.engine, Engine::gromacs);
            QVERIFY(run.method == Method({{20, 20, 17}, 4, 0.9, Scheme::spme, false, {}, MeshOrigin::zero}));
            P3M_COMPARE_RELATIVE(std::erfc(0.9 * run.alpha), 1e-6, 1e-12);
            QCOMPARE(run.prefactor, 138.935458 / 2);
            QCOMPARE(run.epsilon, 40);
            QVERIFY(!run.slab && run.unmodelled.empty());
        }
    }

    void takesTheDefaults() {
        const Run run = runOf("coulombtype = PME\n");
        QCOMPARE(describe(run.method), "mesh 16, order 4, cutoff 1, spme");
        P3M_COMPARE_RELATIVE(run.alpha, 3.12341, 1e-5);
        QCOMPARE(run.accuracy, "ewald-rtol 1e-5, fourierspacing 0.12");
        QVERIFY(!run.epsilon);
    }

    void findsSiblingsOnlyWhereTheyAreClear() {
        const RunFolder folder;
        const auto mdp = folder.write("npt.mdp", smallMdp);
        QCOMPARE(lackOf({mdp}), Need::positions);
        const std::string gro = groFileOf(threeSiteWater().configuration);
        const auto first = folder.write("em.gro", gro);
        QCOMPARE(lackOf({mdp}), Need::charges);
        const auto topology = folder.write("topol.top", gromacsTopologyOf(threeSiteWater()));
        const OpenedRun opened = openRun({mdp});
        QVERIFY(mentions(opened.run.warnings, "em.gro") && mentions(opened.run.warnings, "topol.top"));
        QVERIFY(opened.trajectory->files() == std::vector({topology, mdp, first}));
        folder.write("nvt.gro", gro);
        P3M_VERIFY_REFUSED(openRun({mdp}),
                           "em.gro and nvt.gro lie beside it. Give the run's own as --snapshot");
        QVERIFY(openRun({mdp, first, {topology}}).run.warnings.empty());
        folder.write("npt.gro", gro);
        QVERIFY(mentions(openRun({mdp}).run.warnings, "npt.gro"));
    }

    void recognisesSlabs() {
        QCOMPARE(runOf("coulombtype = PME\newald-geometry = 3dc\n").slab, 1);
        const Run walled = runOf("coulombtype = PME\npbc = xy\nnwall = 2\n");
        QCOMPARE(walled.slab, 3);
        QVERIFY(mentions(walled.unmodelled, "3dc"));
    }

    void namesWhatIsNotModelled() {
        QVERIFY(mentions(runOf("coulombtype = p3m_ad\n").unmodelled, "P3M-AD"));
        for (const auto& [line, word] :
             std::map<std::string, std::string>{{"vdw-type = pme", "LJ-PME"},
                                                {"free_energy = yes", "state A"},
                                                {"mts = yes", "mts"},
                                                {"nnpot-active = true", "neural"},
                                                {"qmmm-cp2k-active = true", "quantum"}})
            QVERIFY2(mentions(runOf("coulombtype = PME\n" + line).unmodelled, word), line.c_str());
        QVERIFY(mentions(runOf(edited(smallMdrunLog, "= false", "= true"), "md.log").unmodelled, "quantum"));
        QVERIFY(mentions(runOf("coulombtype = PME\newald-rtol = 1e-12").warnings, "pair kernel"));
    }

    void namesTheVirtualSitesOfATopology() {
        const RunFolder folder;
        folder.writeWater(fourSiteWater());
        QVERIFY(mentions(openRun({folder.write("run.mdp", smallMdp)}).run.unmodelled, "virtual sites"));
    }

    void saysThatMdrunRetuned() {
        const std::string log = smallMdrunLog;
        for (const char* line : {"              optimal pme grid 16 16 14, coulomb cutoff 1.125\n",
                                 "   final    1.125 nm  1.130 nm      16  16  14   0.125 nm  0.325 nm\n"})
            QVERIFY(mentions(runOf(log + line, "md.log").warnings, "mesh 16,16,14 and cutoff 1.125"));
        QVERIFY(!mentions(runOf(log + "optimal pme grid 20 20 17, coulomb cutoff 0.900\n", "md.log").warnings,
                          "retuned"));
        QVERIFY(mentions(runOf(log + log, "md.log").warnings, "more than one run"));
    }

    void refusesWithLineAndCause() {
        P3M_VERIFY_REFUSED(runOf("\ncoulombtype = Reaction-Field\n"),
                           "run.mdp, line 2: the run's coulombtype is");
        P3M_VERIFY_REFUSED(runOf("coulombtype = Ewald\n"), "uses no mesh");
        P3M_VERIFY_REFUSED(runOf("nsteps = 5\n"), "Cut-off, the default");
        P3M_VERIFY_REFUSED(runOf("coulombtype = PME\nCoulomb_Type = PME\n"), "is set on line 1 too");
        P3M_VERIFY_REFUSED(runOf("coulombtype = PME\nrcoulomb 1\n"), "line 2: expected key = value");
        P3M_VERIFY_REFUSED(runOf(edited(smallMdp, "0.9", "long")), "line 4: expected a finite number");
        P3M_VERIFY_REFUSED(runOf(edited(smallMdp, "1e-6", "2")), "line 6: expected a number below 1");
        P3M_VERIFY_REFUSED(runOf("coulombtype = PME\npbc = no\n"), "line 2: expected xyz");
        P3M_VERIFY_REFUSED(runOf(edited(smallMdrunLog, "grpopts:", ""), "md.log"), "the end of the file");
    }

    void usesTheRunInputBesideALog() {
        const auto given = sourcePath("tests/data/cases/reading/gromacs-files-beside");
        const OpenedRun own = openRun({given / "prod.tpr"});
        const OpenedRun log = openRun({given / "prod.log"});
        QVERIFY(log.run.method == own.run.method && log.run.alpha == own.run.alpha);
        QVERIFY(log.run.platform == own.run.platform && log.run.dynamics.masses == own.run.dynamics.masses);
        QCOMPARE(measuredError(referenceOf(log), log.run.method, log.run.alpha),
                 measuredError(referenceOf(own), own.run.method, own.run.alpha));
        QVERIFY(mentions(log.run.warnings, "those of prod.tpr"));

        const RunFolder folder;
        const auto mdp = folder.write("run.mdp", smallMdp);
        const auto copyTo = [&](const char* name) {
            std::filesystem::copy(given / "prod.tpr", mdp.parent_path() / name);
        };
        copyTo("em.tpr");
        QVERIFY(mentions(openRun({mdp}).run.warnings, "those of em.tpr"));
        copyTo("npt.tpr");
        P3M_VERIFY_REFUSED(openRun({mdp}),
                           "em.tpr and npt.tpr lie beside it. Give the run's own as --topology");
        const auto named = folder.write(
            "md.log", edited(smallMdrunLog, "Input", "Command line:\n gmx mdrun -s ../npt\nInput"));
        const Run other = openRun({named}).run;
        QVERIFY(mentions(other.warnings, "those of npt.tpr") && mentions(other.warnings, "another run"));
        folder.writeWater();
        folder.write("run.tpr", "damaged");
        QVERIFY(mentions(openRun({mdp}).run.warnings, "run.tpr is not used"));
    }

    void namesAnUnknownKey() {
        QVERIFY(mentions(
            openRun({sourcePath("tests/data/cases/reading/mdp-unknown-key/run.mdp")}).run.warnings,
            R"(run.mdp, line 3: the key "fourierspaceing" is unknown. Did you mean fourierspacing?)"));
        QVERIFY(!mentions(runOf("coulombtype = PME\ntitle = old\nns_type = grid\npull-coord7-k = 1").warnings,
                          "unknown"));
    }

    void takesNoSnapshotForARun() {
        for (const auto& entry : std::filesystem::directory_iterator(sourcePath("tests/data/snapshots")))
            QVERIFY2(engineOfRun(entry) != Engine::gromacs && engineOfRun(entry) != Engine::openmm,
                     entry.path().c_str());
    }

    void listsWhatTheLinesReplace() {
        const EngineInput input = linesFor(runOf(smallMdp), 0.9);
        QCOMPARE(input.replaces.size(), 5U);
        QVERIFY(input.replaces.front() == InputLine({"run.mdp", 3, "CoulombType = pme ; on a mesh"}));
        QVERIFY(input.warnings.empty());
        const Run pasted = runOf(pastedInto(smallMdp, input));
        QCOMPARE(describe(pasted.method), "mesh 24, order 4, cutoff 0.9, spme");
        P3M_COMPARE_RELATIVE(pasted.alpha, 3, 1e-8);
        QCOMPARE(pasted.epsilon, 40);
        QVERIFY(linesFor(runOf(smallMdrunLog, "md.log"), 0.9).replaces.at(3) ==
                InputLine({"md.log", 0, "fourierspacing"}));
    }

    void leavesLennardJonesAlone() {
        QVERIFY(linesFor(runOf(smallMdp), 1.1).lines.find("rvdw") == std::string::npos);
        P3M_VERIFY_REFUSED(linesFor(runOf(smallMdp), 0.7), "use cutoff 0.8.");
        const Run dispersion = runOf("coulombtype = PME\nvdwtype = PME\n");
        P3M_VERIFY_REFUSED(linesFor(dispersion, 1.1), "use cutoff 1.");
        QVERIFY(mentions(linesFor(dispersion, 1).warnings, "LJ-PME"));
        const EngineInput longer =
            linesFor(runOf("coulombtype = PME\nverlet-buffer-tolerance = -1\nrlist = 1.1"), 1.2);
        QVERIFY(longer.lines.ends_with("rlist       = 1.3\n") && longer.replaces.back().number == 3);
    }
};

P3M_TEST_SUITE(GromacsInputTest)

} // namespace p3m::test

#include "gromacs_input_test.moc"
