#include "core/effects/grade.h"
#include "tests/support/suite.h"

namespace p3m::test {

class GradeTest : public QObject {
    Q_OBJECT

private slots:
    void isTheWorstRow() {
        QCOMPARE(gradeOf({}), Grade::fine);
        QCOMPARE(gradeOf({.distortion = 0.05, .heating = 0.2, .density = 0.005}), Grade::fine);
        QCOMPARE(gradeOf({.distortion = 0.06, .heating = 0.1}), Grade::marginal);
        QCOMPARE(gradeOf({.distortion = 0.06, .heating = 2.1}), Grade::coarse);
        QCOMPARE(gradeOf({.distortion = 0.01, .density = 0.01}), Grade::marginal);
        QCOMPARE(gradeOf({.forceShare = 8e-3}), Grade::coarse);
        QCOMPARE(gradeOf({.distortion = std::nan("")}), Grade::coarse);
        QCOMPARE(excessOver(0.5, {.distortion = 0.05, .heating = 0.9}), 3.0);
    }

    void isTheSameInAnyUnits() {
        const double distortion = 0.5 / 0.596161; // of 1 kcal/mol/Å, with kT at 300 K
        P3M_COMPARE_RELATIVE(distortionOf(1, UnitSystem::real, 300).value(), distortion, 1e-5);
        P3M_COMPARE_RELATIVE(distortionOf(41.84, UnitSystem::gromacs, 300).value(), distortion, 1e-5);
        P3M_COMPARE_RELATIVE(distortionOf(0.0433641, UnitSystem::metal, 600).value(), distortion / 2, 1e-5);
        P3M_COMPARE_RELATIVE(densityShiftOf(-500, 0, UnitSystem::real).value(), 0.0225, 1e-6);
        P3M_COMPARE_RELATIVE(densityShiftOf(506.625, 0, UnitSystem::gromacs).value(), 0.0225, 1e-5);
        P3M_COMPARE_RELATIVE(densityShiftOf(500 * 101325.0, 0, UnitSystem::si).value(), 0.0225, 1e-5);
        QVERIFY(!distortionOf(1, UnitSystem::reduced, 300) && densityShiftOf(19, 10, UnitSystem::real) == 0);
    }

    void aColdStartIsGradedWarm() {
        QVERIFY(ownTemperatureOf({.temperature = 275}) == 275);
        QVERIFY(!ownTemperatureOf({}) && !ownTemperatureOf({.temperature = 10}) &&
                !ownTemperatureOf({.temperature = 400, .isMinimisation = true}));
    }
};

P3M_TEST_SUITE(GradeTest)

} // namespace p3m::test

#include "grade_test.moc"
