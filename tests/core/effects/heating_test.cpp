#include "core/effects/heating.h"
#include "core/mesh/slab_geometry.h"
#include "tests/core/effects/liquids.h"

using namespace p3m;

namespace {

std::optional<double> heatingIn(const test::Liquid& liquid, const Method& method, double alpha = 0.35) {
    return heatingOf(liquid.whole, liquid.dynamics, UnitSystem::real, test::realPrefactor, method, alpha,
                     *liquid.dynamics.temperature);
}

/// Of the whole system, in kcal/mol/ps.
double powerIn(const test::Liquid& liquid, const Method& method, double alpha = 0.35) {
    return heatingIn(liquid, method, alpha).value() * 1.987204e-3 * *liquid.dynamics.temperature *
           static_cast<double>(liquid.whole.size()) / 1000;
}

/// The slope of the straight line through equally spaced values, for each of their steps.
double slopeOf(const std::vector<double>& values) {
    double moment = 0;
    double norm = 0;
    for (std::size_t index = 0; index < values.size(); ++index) {
        const double offset = static_cast<double>(index) - static_cast<double>(values.size() - 1) / 2;
        moment += offset * values[index];
        norm += squared(offset);
    }
    return moment / norm;
}

} // namespace

class HeatingTest : public QObject {
    Q_OBJECT
private slots:
    // The figures come from an independent code, on other frames. Those scatter by 10%.
    void followsTheRecipe() {
        struct Row {
            const char* liquid;
            int mesh;
            int order;
            double power;
            double alpha = 0.35;
        };
        for (const Row& row : {Row{"water", 12, 5, 0.045},
                               {"water", 8, 5, 1.1},
                               {"water", 12, 3, 2.0},
                               {"water", 6, 5, 1.8},
                               {"water", 8, 3, 13},
                               {"water", 6, 3, 25},
                               {"water", 16, 2, 24},
                               {"salt", 12, 5, 0.42},
                               {"salt", 16, 3, 1.4},
                               {"salt", 12, 3, 10},
                               {"salt", 10, 5, 0.31, 0.3},
                               {"salt", 16, 2, 62},
                               {"salt", 8, 5, 17},
                               {"salt", 6, 5, 20},
                               {"salt", 8, 3, 124},
                               {"salt", 6, 3, 175}}) {
            const double power =
                powerIn(test::liquidNamed(row.liquid), test::lammpsMethod(row.mesh, row.order), row.alpha);
            P3M_COMPARE_RELATIVE(power, row.power, 0.25);
        }
    }

    void aGradientHeatsByItsCutoffAlone() {
        for (const auto& [name, timeStep, power] : {std::tuple{"water", 2.0, 12.0}, {"salt", 4.0, 1.8}}) {
            test::Liquid liquid = test::liquidNamed(name);
            const Method method = test::lammpsMethod(8, 5, Scheme::ad);
            QCOMPARE(powerIn(liquid, method, 0.2), 0.0);
            liquid.dynamics.timeStep = timeStep;
            P3M_COMPARE_RELATIVE(powerIn(liquid, method, 0.2), power, 0.1);
        }
    }

    void isTheSameInAnyUnits() {
        test::Liquid water = test::liquidNamed("water");
        water.dynamics.timeStep = 2;
        const double expected = heatingIn(water, test::lammpsMethod(8, 4), 0.25).value();
        constexpr double coulombs = 1.602176634e-19;
        for (const UnitSystem units : allUnitSystems) {
            if (units == UnitSystem::reduced)
                continue;
            const double length = 0.1 / *unitsOf(units).nanometres;
            Configuration whole = water.whole;
            whole.cell = Cell::cubic(length * whole.cell.edge(0));
            for (Vec3& position : whole.positions)
                position = length * position;
            for (double& charge : whole.charges)
                charge *= units == UnitSystem::si      ? coulombs
                          : units == UnitSystem::cgs   ? coulombs * 2.99792458e9
                          : units == UnitSystem::micro ? coulombs * 1e12
                                                       : 1;
            Method method = test::lammpsMethod(8, 4);
            method.cutoff *= length;
            P3M_COMPARE_RELATIVE(
                heatingOf(whole, water.dynamics, units, unitsOf(units).prefactor, method, 0.25 / length, 300)
                    .value(),
                expected, 1e-4);
        }
    }

    void isTheSameInALargerCopyAndInASlab() {
        test::Liquid salt = test::liquidNamed("salt");
        salt.dynamics.timeStep = 4;
        test::Liquid tall = salt;
        constexpr int copies = 12; // enough that the pairs at the cutoff are sampled
        tall.whole.cell = withHeight(salt.whole.cell, copies * salt.whole.cell.edge(2));
        tall.whole.positions.clear();
        for (std::size_t atom = 0; atom < copies * salt.whole.size(); ++atom) {
            const std::size_t original = atom % salt.whole.size();
            const std::size_t copy = atom / salt.whole.size();
            const Cell& cell = salt.whole.cell;
            tall.whole.positions.push_back(
                cell.toCartesian(cell.toWrappedFractional(salt.whole.positions[original])) +
                static_cast<double>(copy) * cell.vector(2));
            if (copy > 0) {
                tall.whole.charges.push_back(salt.whole.charges[original]);
                tall.dynamics.masses.push_back(salt.dynamics.masses[original]);
            }
        }
        for (const auto& [scheme, alpha] : {std::pair{Scheme::ik, 0.35}, {Scheme::ad, 0.2}}) {
            Method method = test::lammpsMethod(12, 3, scheme);
            const double expected = heatingIn(salt, method, alpha).value();
            method.mesh[2] *= copies;
            P3M_COMPARE_RELATIVE(heatingIn(tall, method, alpha).value(), expected, 0.03);
            method.mesh[2] *= 2;
            method.slab = Slab{2};
            P3M_COMPARE_RELATIVE(heatingIn(tall, method, alpha).value(), expected, 0.1);
        }
    }

    void bothFormsOfFourSiteWaterAgree() {
        test::Liquid water = test::liquidNamed("water");
        water.dynamics.timeStep = 2;
        const Method method = test::lammpsMethod(10, 4);
        P3M_COMPARE_RELATIVE(heatingIn(test::withVirtualSites(water, 0.13), method, 0.25).value(),
                             heatingIn(test::withChargeSites(water, 0.13), method, 0.25).value(), 1e-6);
    }

    void givesNoFigureOutsideTheRecipe() {
        const test::Liquid salt = test::liquidNamed("salt");
        const Method method = test::lammpsMethod(8, 3);
        QVERIFY(!heatingOf(salt.whole, salt.dynamics, UnitSystem::reduced, 1, method, 0.35, 1));
        for (const auto change : {+[](Dynamics& dynamics) { dynamics.masses.clear(); },
                                  +[](Dynamics& dynamics) { dynamics.masses.pop_back(); },
                                  +[](Dynamics& dynamics) { dynamics.isAtomistic = false; },
                                  +[](Dynamics& dynamics) { dynamics.isMinimisation = true; }}) {
            test::Liquid changed = salt;
            change(changed.dynamics);
            QVERIFY(!heatingIn(changed, method));
        }
    }

    void matchesTheDriftInLammps_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<int>("mesh");
        QTest::addColumn<int>("order");
        QTest::addColumn<bool>("interlaced");
        QTest::addColumn<int>("steps");
        QTest::newRow("water") << "water" << 6 << 3 << false << 1000;
        QTest::newRow("salt") << "salt" << 8 << 5 << false << 2500;
        QTest::newRow("salt, interlaced") << "salt" << 6 << 5 << true << 2500;
    }

    void matchesTheDriftInLammps() {
        if (!test::isInstalled("lmp"))
            P3M_SKIP_WITHOUT_ENGINE("lmp is not installed");
        QFETCH(QString, name);
        QFETCH(int, mesh);
        QFETCH(int, order);
        QFETCH(bool, interlaced);
        QFETCH(int, steps);
        test::Liquid liquid = test::liquidNamed(name.toStdString());
        liquid.dynamics.timeStep = name == "water" ? 2 : 4;
        const Method method = test::lammpsMethod(mesh, order, Scheme::ik, interlaced);
        const std::vector<double> energies = test::numbersMatching(
            test::runInLammps(liquid, method, 0.35,
                              "variable n equal " + std::to_string(steps) + "\ninclude in.heat\n"),
            R"(\n *\d+ +[\d.]+ +-[\d.]+ +(-[\d.]+) *(?=\n))");
        QCOMPARE(std::ssize(energies), steps / 20 + 1);
        const double drift = slopeOf(energies) / (20 * *liquid.dynamics.timeStep / 1000);
        const double predicted = powerIn(liquid, method);
        qInfo("drift %.3g kcal/mol/ps, predicted %.3g", drift, predicted);
        QVERIFY(drift > predicted / 2.5 && drift < predicted * 2.5);
    }
};

P3M_TEST_SUITE(HeatingTest)
#include "heating_test.moc"
