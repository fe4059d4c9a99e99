#include "tests/core/engines/run_files.h"

namespace p3m::test {

class OpenMmRunsTest : public QObject {
    Q_OBJECT

    OpenedRun open(const std::string& system, const std::string& state = smallStateXml) const {
        return openRun({folder_.write("system.xml", system), folder_.write("snapshot", state)});
    }

    RunFolder folder_;

private slots:
    void readsASystemAndAState() {
        const OpenedRun opened = open(smallSystemXml);
        QCOMPARE(describe(opened.run.method), "mesh 18,18,27, order 5, cutoff 0.9, spme");
        QCOMPARE(opened.run.accuracy, "ewaldErrorTolerance 5e-4");
        QVERIFY(opened.run.unmodelled.empty() && opened.run.warnings.empty());
        QCOMPARE(opened.run.meshLines.at(0).number, 7U);
        QCOMPARE(opened.trajectory->files().size(), 2U);
        const Frame frame = opened.trajectory->readFrame(0);
        QCOMPARE(frame.cell->edge(0), 2.1);
        QVERIFY(frame.charges == std::vector({-2.0, 1.0, 1.0}) && frame.positions.at(2) == Vec3({0, 0.1, 1}));
        QVERIFY(frame.molecules->exclusions == std::vector<Exclusion>({{0, 1, 0}, {0, 2, 0.5}}));

        const Run fixed = open(edited(edited(smallSystemXml, R"(alpha="0")", R"(alpha="3")").c_str(),
                                      R"(nx="0" ny="0" nz="0")", R"(nx="17" ny="20" nz="21")"))
                              .run;
        QVERIFY(fixed.alpha == 3 && fixed.method.mesh == MeshSize({18, 20, 21}));
        QVERIFY(mentions(fixed.warnings, "asks for mesh 17,20,21"));
    }

    void usesTheStateBesideASystem() {
        const auto given = sourcePath("tests/data/cases/reading/openmm-state-beside");
        const OpenedRun found = openRun({given / "system.xml"});
        QVERIFY(mentions(found.run.warnings, "those of state.xml"));
        QVERIFY(found.trajectory->readFrame(0).positions ==
                openRun({given / "system.xml", given / "state.xml"}).trajectory->readFrame(0).positions);
        const RunFolder folder;
        folder.write("first.xml", smallStateXml);
        folder.write("last.xml", smallStateXml);
        folder.write("other.xml", smallSystemXml);
        P3M_VERIFY_REFUSED(openRun({folder.write("system.xml", smallSystemXml)}),
                           "first.xml and last.xml lie beside it");
    }

    void readsTheMotion() {
        if (!canRunOpenMm())
            P3M_SKIP_WITHOUT_ENGINE("OpenMM is not installed");
        const EngineFolder folder;
        openMmForces(
            folder, fourSiteWater(),
            {"system.addConstraint(1, 2, 0.15)\nsystem.addForce(openmm.MonteCarloBarostat(1, 315))",
             "system.addForce(openmm.AndersenThermostat(280, 1))\n"
             "with open('kept', 'w') as out:\n"
             "    out.write(openmm.XmlSerializer.serialize(openmm.LangevinIntegrator(340, 1, 0.004)))"});
        const auto dynamicsOf = [&](const char* system) {
            return openRun({folder.path(system), folder.path("state0.xml")}).run.dynamics;
        };
        const Dynamics pressed = dynamicsOf("system0.xml");
        QVERIFY(pressed.hasBarostat && pressed.temperature == 315 && !pressed.timeStep &&
                pressed.isAtomistic);
        QVERIFY(pressed.constraints == std::vector<Bond>({{1, 2}}) && !pressed.hasOtherConstraints);
        QVERIFY(pressed.masses.size() == 864 && pressed.masses[2] == 1 && pressed.masses[3] == 0);
        QVERIFY(!dynamicsOf("system1.xml").hasBarostat && dynamicsOf("system1.xml").temperature == 280);
        std::filesystem::rename(folder.path("kept"), folder.path("integrator.xml"));
        QVERIFY(dynamicsOf("system1.xml").temperature == 340 && dynamicsOf("system1.xml").timeStep == 4);
        QVERIFY(!open(edited(smallSystemXml, "HarmonicBondForce", "DrudeForce")).run.dynamics.isAtomistic);
    }

    void convertsSnapshotsToNanometres() {
        const std::string atom =
            "ATOM      1  O   HOH A   1       1.000   2.000   3.000  1.00  0.00           O\n";
        const Frame pdb = open(smallSystemXml, atom + atom + atom).trajectory->readFrame(0);
        P3M_COMPARE_RELATIVE(pdb.positions.at(0).z, 0.3, 1e-12);
        QCOMPARE(pdb.cell->edge(2), 3);
        const OpenedRun xyz =
            open(smallSystemXml, "3\nLattice=\"20 0 0 0 20 0 0 0 31\"\nO 1 2 3\nH 2 2 3\nH 1 3 3\n");
        P3M_COMPARE_RELATIVE(xyz.trajectory->readFrame(0).cell->edge(2), 3.1, 1e-12);
    }

    void namesWhatIsNotModelled() {
        const auto named = [&](const char* from, const char* to, const char* word) {
            return mentions(open(edited(smallSystemXml, from, to)).run.unmodelled, word);
        };
        QVERIFY(named(R"(method="4")", R"(method="5")", "LJPME"));
        QVERIFY(named("HarmonicBondForce", "DrudeForce", "Thole"));
        QVERIFY(named("HarmonicBondForce", "CustomNonbondedForce", "CustomNonbondedForce"));
        QVERIFY(named(R"(mass="1"/></)", R"(mass="0"><OutOfPlaneSite/></Particle></)", "virtual sites"));
        const OpenedRun offset = open(
            edited(smallSystemXml, "<ParticleOffsets/>",
                   R"(<ParticleOffsets><Offset parameter="lambda" particle="1" q="3"/></ParticleOffsets>)"));
        QVERIFY(mentions(offset.run.unmodelled, "default values"));
        QCOMPARE(offset.trajectory->readFrame(0).charges.at(1), 2.5);
    }

    void refusesWithLineAndCause() {
        QCOMPARE(lackOf({folder_.write("system.xml", smallSystemXml)}), Need::positions);
        P3M_VERIFY_REFUSED(open(smallStateXml), "give this file as --snapshot");
        P3M_VERIFY_REFUSED(open(edited(smallSystemXml, R"(method="4")", R"(method="2")")),
                           "is CutoffPeriodic");
        P3M_VERIFY_REFUSED(open(edited(smallSystemXml, "NonbondedForce", "AmoebaMultipoleForce")),
                           "no NonbondedForce");
        P3M_VERIFY_REFUSED(open(edited(smallSystemXml, R"(p1="2")", R"(p1="3")")),
                           "line 11: expected a whole number");
        P3M_VERIFY_REFUSED(open(edited(smallSystemXml, "</Forces>", "")), "line 14: the XML is damaged");
        P3M_VERIFY_REFUSED(open(smallSystemXml, edited(smallStateXml, "Positions", "Velocities")),
                           "getPositions");
    }

    void measuresAndDelivers_data() {
        QTest::addColumn<int>("index");
        QTest::addColumn<QString>("tolerance");
        // The Reference platform keeps any mesh. These tolerances give meshes that all platforms keep.
        int index = 0;
        for (const char* tolerance : {"4.5e-4", "4.5e-4", "4.5e-4", "5.5e-4"}) {
            QTest::newRow(modelSystems().at(index).name.c_str()) << index << tolerance;
            ++index;
        }
    }

    void measuresAndDelivers() {
        if (!canRunOpenMm())
            P3M_SKIP_WITHOUT_ENGINE("OpenMM is not installed");
        QFETCH(int, index);
        QFETCH(QString, tolerance);
        const ModelSystem system = modelSystems().at(index);
        const EngineFolder folder;
        const auto forces = openMmForces(
            folder, system,
            {"nb.setEwaldErrorTolerance(" + tolerance.toStdString() + ")", tightOpenMmOf(system)});
        const OpenedRun opened = openRun({folder.path("system0.xml"), folder.path("state0.xml")});
        const Run& run = opened.run;
        const std::vector<double> theirs = numbersMatching(folder.read("parameters0"), R"((\S+))");
        P3M_COMPARE_RELATIVE(run.alpha, theirs.at(0), 1e-12);
        for (std::size_t axis = 0; axis < 3; ++axis)
            QCOMPARE(run.method.mesh[axis], theirs.at(1 + axis));
        QVERIFY(run.unmodelled.empty());

        const Reference reference = referenceOf(opened);
        const double error = measuredError(reference, run.method, run.alpha);
        const double trueError = rmsOverAtoms(system, forces[0], forces[1]);
        Method proposed = run.method;
        proposed.mesh = {24, 25, 27};
        const ExportRequest request = requestFor(run, reference, proposed, 3 / system.cutoff);
        const double delivered = rmsOverAtoms(
            system, openMmForces(folder, system, {exportTo(Engine::openmm, request).lines})[0], forces[1]);
        qInfo("error %.4g, true %.4g; force %.6g, true %.6g; promised %.4g, delivered %.4g", error, trueError,
              reference.nonbondedForce.value_or(0), rmsOverAtoms(system, forces[1]), request.error,
              delivered);
        P3M_COMPARE_RELATIVE(error, trueError, 0.05);
        P3M_COMPARE_RELATIVE(reference.nonbondedForce.value_or(0), rmsOverAtoms(system, forces[1]), 0.01);
        P3M_COMPARE_RELATIVE(delivered, request.error, 0.05);
    }

    /// On a crystal it matters where the mesh starts, and OpenMM's starts at 0 whatever the cell's corner.
    void deliversOnACrystalAwayFromZero() {
        if (!canRunOpenMm())
            P3M_SKIP_WITHOUT_ENGINE("OpenMM is not installed");
        const Cell cell(CellShape{{2, 2, 2}}, {-0.96, 0.54, 0.29});
        Configuration crystal{cell, {}, {}, {}};
        for (int site = 0; site < 64; ++site) {
            const std::array steps{site % 4, site / 4 % 4, site / 16};
            crystal.positions.push_back(
                cell.toCartesian(0.25 * Vec3{1.0 * steps[0], 1.0 * steps[1], 1.0 * steps[2]}));
            crystal.charges.push_back((steps[0] + steps[1] + steps[2]) % 2 == 0 ? 1 : -1);
        }
        Run run;
        run.prefactor = unitsOf(UnitSystem::gromacs).prefactor;
        const Reference reference = computeReference(crystal, {run.prefactor});
        const Method method = nearestAccepted(Engine::openmm, {{12, 12, 12}, 5, 0.9}, cell);
        ExportRequest request = requestFor(run, reference, method, 3.3);
        request.run.reset();
        const ModelSystem system{"crystal", crystal, 1, 0.9};
        const auto forces = openMmForces(EngineFolder(), system, {exportTo(Engine::openmm, request).lines});
        qInfo("promised %.4g, delivered %.4g", request.error,
              rmsOverAtoms(system, forces[0], reference.forces));
        P3M_COMPARE_RELATIVE(rmsOverAtoms(system, forces[0], reference.forces), request.error, 1e-3);
    }

    void keepsTheMethodAndTheCutoff() {
        const OpenedRun opened = open(edited(smallSystemXml, R"(method="4")", R"(method="5")"));
        ExportRequest request = requestFor(opened.run, referenceOf(opened), opened.run.method, 3);
        const EngineInput input = exportTo(Engine::openmm, request);
        QCOMPARE(input.replaces.at(0).text, opened.run.meshLines.at(0).text);
        QVERIFY(describeReplaced(input).empty()); // the XML file is not edited
        QVERIFY(!mentions({input.lines}, "setNonbondedMethod") &&
                !mentions({input.lines}, "setCutoffDistance"));
        request.method.cutoff = 0.8;
        P3M_VERIFY_REFUSED(exportTo(Engine::openmm, request), "use cutoff 0.9.");

        if (!canRunOpenMm())
            P3M_SKIP_WITHOUT_ENGINE("OpenMM is not installed");
        request.run.reset();
        const std::string lines = exportTo(Engine::openmm, request).lines;
        const EngineFolder folder;
        openMmForces(
            folder, threeSiteWater(),
            {"nb.setNonbondedMethod(nb.LJPME)\n" + lines, "nb.setNonbondedMethod(nb.Ewald)\n" + lines});
        QVERIFY(folder.read("system0.xml").contains(R"(method="5")"));
        QVERIFY(folder.read("system1.xml").contains(R"(method="4")"));
    }
};

P3M_TEST_SUITE(OpenMmRunsTest)

} // namespace p3m::test

#include "openmm_runs_test.moc"
