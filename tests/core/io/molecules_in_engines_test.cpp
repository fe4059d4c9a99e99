#include "tests/core/io/fixtures.h"

#include "core/measure/nonbonded.h"
#include "tests/support/engine_runs.h"
#include "tests/support/model_runs.h"

namespace p3m::test {

/// What we take an engine to apply, against the engine's own forces from a tight Ewald sum.
class MoleculesInEnginesTest : public QObject {
    Q_OBJECT

    static void compareWith(const std::vector<Vec3>& forces, double energy, const std::string& topology) {
        const Frame frame = openTrajectory(fixturePath("chain.gro"), {fixturePath(topology)})->readFrame(0);
        const Reference reference =
            computeReference({frame.cell.value(), frame.positions, frame.charges, {}, frame.molecules},
                             {unitsOf(UnitSystem::gromacs).prefactor});
        const double difference =
            rmsDifference(nonbondedSum(reference).forces, forces) / reference.nonbondedForce.value();
        qInfo("%s: the engine's forces differ from ours by %.2g of the rms force", topology.c_str(),
              difference);
        QVERIFY(difference < 1e-4);
        P3M_COMPARE_RELATIVE(reference.nonbondedEnergy.value(), energy, 1e-4);
        QVERIFY(std::abs(reference.rmsForce / reference.nonbondedForce.value() - 1) > 0.1);
    }

    /// The lines make `system`. Its NonbondedForce is evaluated alone, without Lennard-Jones forces.
    static std::string openMmScript(const std::string& lines) {
        return "import copy, openmm\nfrom openmm import app\ngro = app.GromacsGroFile('chain.gro')\n" +
               lines + R"(
force = copy.deepcopy(next(f for f in system.getForces() if isinstance(f, openmm.NonbondedForce)))
alone = openmm.System()
alone.setDefaultPeriodicBoxVectors(*gro.getPeriodicBoxVectors())
for atom in range(force.getNumParticles()):
    alone.addParticle(1)
    force.setParticleParameters(atom, force.getParticleParameters(atom)[0], 1, 0)
for pair in range(force.getNumExceptions()):
    force.setExceptionParameters(pair, *force.getExceptionParameters(pair)[:3], 1, 0)
force.setNonbondedMethod(force.Ewald)
force.setCutoffDistance(1)
force.setEwaldErrorTolerance(1e-7)
alone.addForce(force)
context = openmm.Context(alone, openmm.VerletIntegrator(1), openmm.Platform.getPlatformByName('Reference'))
context.setPositions(gro.positions)
state = context.getState(getForces=True, getEnergy=True)
with open('forces', 'w') as out:
    print(state.getPotentialEnergy()._value, file=out)
    for row in state.getForces()._value:
        print(*row, file=out)
)";
    }

private slots:
    void gromacsAppliesOurForces() {
        if (!canRunGromacs())
            P3M_SKIP_WITHOUT_ENGINE("gmx_d is not installed, or cannot run here");
        const EngineFolder folder;
        folder.write("conf.gro", fixtureBytes("chain.gro"));
        folder.write("topol.top", fixtureBytes("chain.top"));
        folder.write("grompp.mdp",
                     "coulombtype = PME\ncoulomb-modifier = None\newald-rtol = 1e-8\npme-order = 10\n"
                     "fourierspacing = 0.05\nverlet-buffer-tolerance = -1\nnstfout = 1\n");
        folder.run("gmx_d", {"grompp", "-maxwarn", "2"});
        runMdrun(folder, {"-rerun", "conf.gro"});
        const QString dump = folder.run("gmx_d", {"dump", "-f", "traj.trr"});
        const auto component = [&](int axis) {
            return numbersMatching(dump, QString(R"( f\[ *\d+\]=\{(?:[^,]+,){%1} *([^,}]+))").arg(axis));
        };
        std::vector<Vec3> forces(14);
        for (int axis = 0; axis < 3; ++axis)
            for (std::size_t atom = 0; atom < forces.size(); ++atom)
                forces[atom][axis] = component(axis).at(atom);
        compareWith(
            forces,
            numbersMatching(folder.run("gmx_d", {"dump", "-e", "ener.edr"}), R"(Potential +(-?\d\S+))").at(0),
            "chain.top");
    }

    void openMmAppliesOurForces() {
        const EngineFolder folder;
        const QString python = "/usr/bin/python3"; // the one that Debian's packages are for
        if (!isInstalled(python) ||
            !folder
                 .run(python, {"-c", "import importlib.util as u; print(u.find_spec('openmm') is not None)"})
                 .contains("True"))
            P3M_SKIP_WITHOUT_ENGINE("OpenMM is not installed");
        folder.write("chain.gro", fixtureBytes("chain.gro"));
        folder.write("chain.prm", "ATOMS\nMASS 1 X 12\nMASS 2 DRUD 0\nMASS 3 LP 0\n"
                                  "BONDS\nX X 1 1\nX DRUD 1 0\nX LP 0 0\nANGLES\nX X X 1 110\n"
                                  "DIHEDRALS\nX X X X 1 3 0\nIMPROPER\nX X X X 1 0 0\n"
                                  "NONBONDED\nX 0 -0.1 1\nDRUD 0 0 0\nLP 0 0 0\nEND\n");
        for (const std::string topology : {"chain.prmtop", "chain.psf", "chain-drude.psf"}) {
            folder.write("topology", fixtureBytes(topology));
            folder.write(
                "run.py",
                openMmScript(
                    topology.ends_with(".psf")
                        ? "system = "
                          "app.CharmmPsfFile('topology').createSystem(app.CharmmParameterSet('chain.prm'))"
                        : "system = app.AmberPrmtopFile('topology').createSystem()"));
            folder.run(python, {"run.py"});
            const QString output = folder.read("forces");
            compareWith(vectorsIn(output, 1), numbersMatching(output, R"(^(\S+))").at(0), topology);
        }
    }
};

P3M_TEST_SUITE(MoleculesInEnginesTest)

} // namespace p3m::test

#include "molecules_in_engines_test.moc"
