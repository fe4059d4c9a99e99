#include "core/forces/p3m.h"
#include "core/measure/quantity_errors.h"
#include "core/reports/tuning_report.h"
#include "core/support/number_text.h"
#include "tests/support/engine_runs.h"
#include "tests/support/quantity_systems.h"
#include "tests/support/suite.h"

using namespace p3m;

class LammpsPressureTest : public QObject {
    Q_OBJECT

    /// Its Coulomb energy, and its pressure tensor in the place of the virial.
    static EnergyAndVirial theirs(const Configuration& system, const Method& method, double alpha,
                                  const std::string& units = "lj") {
        const test::EngineFolder folder;
        const Cell& cell = system.cell;
        std::string script = "units " + units + "\natom_style charge\natom_modify sort 0 0\nregion box ";
        script += cell.isOrthorhombic() ? "block" : "prism";
        for (std::size_t axis = 0; axis < 3; ++axis)
            script += " 0 " + formatExact(cell.vector(axis)[axis]);
        if (!cell.isOrthorhombic())
            for (const double tilt : {cell.vector(1).x, cell.vector(2).x, cell.vector(2).y})
                script += " " + formatExact(tilt);
        script += "\ncreate_box 1 box\nmass 1 1\n";
        for (std::size_t index = 0; index < system.size(); ++index) {
            script += "create_atoms 1 single";
            for (std::size_t axis = 0; axis < 3; ++axis)
                script += " " + formatExact(system.positions[index][axis]);
            script += " units box\nset atom " + std::to_string(index + 1) + " charge " +
                      formatExact(system.charges[index]) + "\n";
        }
        script += "neighbor 0.3 nsq\npair_style coul/long " + formatExact(method.cutoff) +
                  "\npair_coeff * *\npair_modify table 0\n";
        script += "kspace_style pppm 1e-4\n";
        script +=
            "kspace_modify gewald " + formatExact(alpha) + " order " + std::to_string(method.order) + " mesh";
        for (const int points : method.mesh)
            script += " " + std::to_string(points);
        script += "\nthermo_style custom pe pxx pyy pzz pxy pxz pyz\nthermo_modify norm no\nrun 0 post no\n";
        for (const char* const name : {"pe", "pxx", "pyy", "pzz", "pxy", "pxz", "pyz"})
            script += std::string("print \"result $(") + name + ")\"\n";
        folder.write("in", script);
        const auto numbers = test::numbersMatching(
            folder.run("lmp", {"-in", "in", "-log", "none", "-nocite"}), R"(\nresult (\S+))");
        EnergyAndVirial result{numbers.at(0)};
        for (std::size_t component = 0; component < 6; ++component)
            result.virial.components[component] = numbers.at(1 + component);
        return result;
    }

    static Method coarseMethod() {
        return {.mesh = {16, 15, 18}, .order = 4, .cutoff = 4, .influence = Influence::lammps};
    }

    /// Its erfc is a polynomial that is good to 1.5e-7, for each of some thousand pairs.
    static constexpr double tolerance = 1e-5;

private slots:
    void initTestCase() {
        if (!test::isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
    }

    void givesOurEnergyAndVirialLessTheBackgrounds() {
        for (const char* const name : {"neutral", "net", "skewed"}) {
            const Configuration system = test::tableSystem(name);
            const EnergyAndVirial ours = test::p3mVirial(system, coarseMethod(), 1);
            const Virial withoutBackground = ours.virial - backgroundVirial(system, 1).virial;
            const EnergyAndVirial lammps = theirs(system, coarseMethod(), 1);
            P3M_COMPARE_ABSOLUTE(lammps.energy, ours.energy, tolerance);
            for (std::size_t component = 0; component < 6; ++component)
                P3M_COMPARE_ABSOLUTE(lammps.virial.components[component] * system.cell.volume(),
                                     withoutBackground.components[component], tolerance);
        }
    }

    // In a skewed cell, G differs between the two Nyquist frequencies, and takes in aliases from a lower hα
    // on.
    void hasOurEnergyOnACoarseSkewedMesh() {
        for (const Vec3& angles : {Vec3{70, 80, 75}, Vec3{100, 75, 110}}) {
            const Configuration system =
                generate(Arrangement::random, test::unitCharges(100),
                         Cell(CellShape{{10, 11, 12}, {angles.x, angles.y, angles.z}}));
            const Method method{.mesh = {8, 9, 10}, .order = 5, .cutoff = 4, .influence = Influence::lammps};
            for (const double alpha : {0.8, 1.0, 1.2})
                P3M_COMPARE_ABSOLUTE(theirs(system, method, alpha).energy,
                                     p3mSum(system, method, alpha).energy, tolerance);
        }
    }

    void hasTheErrorsThatWeMeasureInEachUnitSystem() {
        const Configuration system = test::paperSystem();
        for (const UnitSystem unitSystem : allUnitSystems) {
            if (unitSystem == UnitSystem::gromacs ||
                unitSystem == UnitSystem::mdanalysis) // LAMMPS lacks them
                continue;
            const Units& units = unitsOf(unitSystem);
            const Reference reference = computeReference(system, {units.prefactor});
            const MeasuredQuantities ours =
                measureQuantities(reference, coarseMethod(), std::array{1.0}).front();
            const EnergyAndVirial lammps =
                theirs(system, coarseMethod(), 1,
                       unitSystem == UnitSystem::reduced ? "lj" : std::string(units.name));
            const double perTrace = unitFactorOf(Quantity::pressure, units) / (3 * system.cell.volume());
            P3M_COMPARE_ABSOLUTE(lammps.energy - reference.energy, ours.energy.total(),
                                 tolerance * units.prefactor);
            P3M_COMPARE_ABSOLUTE(lammps.virial.trace() / 3 - perTrace * reference.energy,
                                 unitFactorOf(Quantity::pressure, units) * ours.pressure.total(),
                                 tolerance * units.prefactor * perTrace);
        }
    }

    void meetsATunedTarget() {
        const Configuration system = test::paperSystem();
        const double exactEnergy = computeReference(system).energy;
        for (const auto& [quantity, target] :
             {std::pair{Quantity::energy, 1e-3}, std::pair{Quantity::pressure, 1e-6}}) {
            Workbench workbench;
            const Scenario scenario{
                .method = {.engine = Engine::lammps}, .target = target, .quantity = quantity};
            const Setting best = tuneScenario(workbench, scenario, TuningBasis::measured).tuning.best;
            const EnergyAndVirial lammps = theirs(system, best.method, best.alpha);
            const double error = quantity == Quantity::energy
                                     ? lammps.energy - exactEnergy
                                     : (lammps.virial.trace() - exactEnergy / system.cell.volume()) / 3;
            QVERIFY(std::abs(error) <= target);
            P3M_COMPARE_ABSOLUTE(error, best.quantity.value_or(QuantityOutcome{}).error, 0.02 * target);
        }
    }
};

P3M_TEST_SUITE(LammpsPressureTest)
#include "lammps_pressure_test.moc"
