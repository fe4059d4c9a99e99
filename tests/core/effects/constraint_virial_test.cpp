#include "core/effects/bodies.h"
#include "core/effects/constraint_virial.h"
#include "core/measure/validation.h"
#include "core/system/random.h"
#include "tests/core/effects/liquids.h"

using namespace p3m;

namespace {

std::optional<double> addedPressure(const test::Liquid& liquid, const Method& method, double alpha = 0.35,
                                    const Sampling& sampling = {}) {
    return constraintPressureError(computeReference(liquid.whole, {test::realPrefactor}, sampling),
                                   liquid.whole, liquid.dynamics, method, alpha);
}

} // namespace

class ConstraintVirialTest : public QObject {
    Q_OBJECT
private slots:
    void matchesShakeInLammps() {
        if (!test::isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        const test::Liquid water = test::liquidNamed("water");
        const auto pressureWith = [&](const Method& method, double alpha, bool shakes) {
            const std::string lines =
                std::string("include common.in\n") + (shakes ? "" : "unfix rigid\n") +
                "pair_modify table 0\nvelocity all set 0 0 0\nfix move all nve\ntimestep 0.2\n"
                "thermo_style custom step press\nthermo_modify format float %.10g\nrun 0\n";
            return test::numbersMatching(test::runInLammps(water, method, alpha, lines),
                                         R"(Press *\n *0 +(\S+))")
                .at(0);
        };
        const Method tight = test::lammpsMethod(64, 7);
        const double exact = pressureWith(tight, 0.55, true) - pressureWith(tight, 0.55, false);
        for (const Method& method : {test::lammpsMethod(8, 5), test::lammpsMethod(12, 3)}) {
            const double inLammps =
                pressureWith(method, 0.35, true) - pressureWith(method, 0.35, false) - exact;
            const double ours =
                addedPressure(water, method).value() * unitsOf(UnitSystem::real).pressureFactor;
            qInfo("SHAKE adds %.2f atm in LAMMPS, and %.2f here", inLammps, ours);
            P3M_COMPARE_RELATIVE(ours, inLammps, 0.01);
        }
    }

    // Forces on a rigid body add to the pressure as if they acted on its centre of mass.
    void leavesTheVirialOfRigidMolecules() {
        const test::Liquid water = test::liquidNamed("water");
        const NearestImage nearest(water.whole.cell);
        const Method method = test::lammpsMethod(9, 4);
        for (const double lift : {0.0, 0.4}) {
            const test::Liquid fourSite = test::withVirtualSites(water, 0.13, lift);
            const Reference reference = computeReference(fourSite.whole, {test::realPrefactor});
            const std::vector<Vec3> errors = forceErrors(reference, method, 0.35);
            double virial = 0;
            for (std::size_t charge = 0; charge < errors.size(); ++charge) {
                const auto particle = static_cast<std::size_t>(reference.charged.ids[charge] - 1);
                const std::size_t oxygen =
                    particle < water.whole.size() ? particle / 3 * 3 : 3 * (particle - water.whole.size());
                for (const std::size_t atom : {oxygen, oxygen + 1, oxygen + 2})
                    virial +=
                        water.dynamics.masses[atom] / (15.9994 + 2 * 1.008) *
                        dot(nearest.of(water.whole.positions[atom] - fourSite.whole.positions[particle]),
                            errors[charge]);
            }
            const double expected = virial / (3 * water.whole.cell.volume());
            P3M_COMPARE_RELATIVE(addedPressure(fourSite, method).value(), expected, 1e-5);
            if (lift == 0)
                P3M_COMPARE_RELATIVE(addedPressure(test::withChargeSites(water, 0.13), method).value(),
                                     expected, 1e-5);
        }
    }

    void noHeldDistanceIsAccelerated() {
        Random random(3);
        for (int trial = 0; trial < 20; ++trial) {
            const std::size_t atoms = 2 + random.below(300);
            Configuration tree{Cell::cubic(1000), {Vec3{}}, std::vector(atoms, 1.0)};
            Dynamics dynamics{.masses = {12}};
            for (std::uint32_t atom = 1; atom < atoms; ++atom) {
                const auto parent = static_cast<std::uint32_t>(atom - 1 - random.below(std::min(atom, 3U)));
                tree.positions.push_back(tree.positions[parent] + random.direction());
                dynamics.masses.push_back(random.uniform(1, 16));
                dynamics.constraints.push_back({parent, atom});
            }
            dynamics.constraints.push_back(Bond(dynamics.constraints.front())); // twice does no harm
            std::vector<Vec3> forces(atoms);
            std::ranges::generate(forces, [&] { return random.direction(); });
            Bodies(tree, dynamics).constrain(forces, {});
            for (const auto& [first, second] : dynamics.constraints)
                P3M_COMPARE_ABSOLUTE(
                    dot(tree.positions[first] - tree.positions[second],
                        forces[first] / dynamics.masses[first] - forces[second] / dynamics.masses[second]),
                    0, 1e-5);
        }
    }

    void aSampleEstimatesIt() {
        const test::Liquid water = test::liquidNamed("water");
        const Method method = test::lammpsMethod(6, 3);
        P3M_COMPARE_RELATIVE(addedPressure(water, method, 0.5, {.above = 0, .size = 324}).value(),
                             addedPressure(water, method, 0.5).value(), 0.3);
    }

    void needsAllConstraintsAndMasses() {
        const Method method = test::lammpsMethod(8, 3);
        QCOMPARE(addedPressure(test::liquidNamed("salt"), method), std::optional(0.0));
        test::Liquid water = test::liquidNamed("water");
        water.dynamics.hasOtherConstraints = true;
        QVERIFY(!addedPressure(water, method));
        water.dynamics.hasOtherConstraints = false;
        water.dynamics.masses.clear();
        QVERIFY(!addedPressure(water, method));
    }
};

P3M_TEST_SUITE(ConstraintVirialTest)
#include "constraint_virial_test.moc"
