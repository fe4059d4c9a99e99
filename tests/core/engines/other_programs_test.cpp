#include "tests/core/engines/run_files.h"

namespace p3m::test {

class OtherProgramsTest : public QObject {
    Q_OBJECT
private slots:
    void eachGetsItsOwnWay() {
        const RunFolder folder;
        for (const auto& [program, text] :
             {std::pair{"OpenMM", "from simtk.openmm import app\n"},
              {"HOOMD-blue", "import numpy, hoomd\nunits = 1\n"},
              {"ESPResSo", "import espressomd.electrostatics\n"},
              {"CHARMM", "* A run\n*\nopen read card unit 10 name a.psf\nread psf card unit 10\nnbonds ewald "
                         "pmewald\nstop\n"},
              {"CHARMM", "1\n     Chemistry at HARvard Macromolecular Mechanics\n"},
              {"CP2K", "&FORCE_EVAL\n  METHOD Fist\n&END FORCE_EVAL\n"},
              {"CP2K", " CP2K| version string: CP2K version 2023.1\n"},
              {"DL_POLY", "salt\ntemperature 500\nensemble nve\ncutoff 12\newald precision 1d-6\nfinish\n"},
              {"DL_POLY", "title salt\ntimestep 1 fs\ncoul_method spme\n"},
              {"DL_POLY", "salt\nunits kcal\nmolecular types 1\nNaCl\nnummols 27\natoms 2\n"}}) {
            const auto path = folder.write("input", text);
            QVERIFY2(!engineOfRun(path), text);
            const QString way = refusalOf([&] { openRun({path}); });
            QVERIFY2(way.startsWith("input is ") && way.section('.', 0, 0).contains(program),
                     qPrintable(way));
            QCOMPARE(refusalOf([&] { openTrajectory(path); }), way);
        }
    }

    void aSnapshotMayNameAProgram() {
        const RunFolder folder;
        for (const char* const title :
             {"from openmm", "import from hoomd", "&global minimum", "structure of a PME test"}) {
            const auto path = folder.write("a.xyz", std::string("1\n") + title + "\nNa 0 0 0\n");
            QVERIFY2(!engineOfRun(path) && refusalOf([&] { openTrajectory(path); }).isEmpty(), title);
        }
    }

    void theLinesForAnOpenMmScriptWork() {
        const EngineFolder folder;
        if (!canRunOpenMm())
            P3M_SKIP_WITHOUT_ENGINE("OpenMM is not installed");
        const std::string script = R"(import openmm as mm, openmm.app as app
system = mm.System()
force = mm.NonbondedForce()
force.setNonbondedMethod(force.PME)
force.setCutoffDistance(0.8)
for charge in 1, -1:
    system.addParticle(20)
    force.addParticle(charge, 0.3, 0)
system.addForce(force)
simulation = app.Simulation(app.Topology(), system, mm.VerletIntegrator(0.001), mm.Platform.getPlatformByName('Reference'))
simulation.context.setPositions([(0, 0, 0), (0.5, 0, 0)])
)";
        folder.write("run.py", script);
        const std::string way = whyNoRun(folder.path("run.py"));
        folder.write("run.py", script + way.substr(way.find('\n')));
        folder.run(systemPython, {"run.py"});
        const OpenedRun opened = openRun({folder.path("system.xml"), folder.path("state.xml")});
        QCOMPARE(opened.run.method.cutoff, 0.8);
        QCOMPARE(opened.trajectory->readFrame(0).positions.at(1).x, 0.5);
    }
};

P3M_TEST_SUITE(OtherProgramsTest)

} // namespace p3m::test

#include "other_programs_test.moc"
