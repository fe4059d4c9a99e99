#include "core/forces/ewald.h"
#include "core/structure/inhomogeneity.h"
#include "core/structure/vacuum_gap.h"
#include "tests/support/suite.h"
#include "tests/support/systems.h"

using namespace p3m;

class GeneratorsTest : public QObject {
    Q_OBJECT
private slots:
    void chargeSetsParseAndResize() {
        QVERIFY(parseChargeSet("50:+1, 50:-1") == paperCharges());
        QVERIFY(parseChargeSet(formatChargeSet(paperCharges(3))) == paperCharges(3));
        QCOMPARE(sumsOf(parseChargeSet("10:2,500:0,20:-1")).charged, 30);
        const ChargeSums larger = sumsOf(resized({{288, 1}, {96, -3}}, 1001));
        QCOMPARE(larger.charged, 1000);
        QCOMPARE(larger.net, 0.0);
        P3M_VERIFY_REFUSED(parseChargeSet("50:0"), "no charged particle");
        P3M_VERIFY_REFUSED(parseChargeSet("-5:1"), "-5");
        P3M_VERIFY_REFUSED(parseChargeSet("50"), "count:charge");
    }

    void everyKindPlacesAnyChargeSetRepeatably() {
        const Cell cell(parseCellShape("9,11,14,80,95,110"));
        for (const Arrangement kind : allArrangements) {
            for (const char* const text : {"1:+1", "3:-2", "288:1,96:-3,40:0", "7:0.5,1:-3.5"}) {
                const ChargeSet charges = parseChargeSet(text);
                const Configuration first = generate(kind, charges, cell, {7});
                requireValid(first);
                QCOMPARE(static_cast<std::int64_t>(first.size()), particleCount(charges));
                QVERIFY(sumsOf(first.charges) == sumsOf(charges));
                QVERIFY(first.positions == generate(kind, charges, cell, {7}).positions);
                QVERIFY(first.positions != generate(kind, charges, cell, {8}).positions);
            }
        }
    }

    void perfectCrystalIsRockSalt() {
        const EwaldResult sum =
            ewaldSum(generate(Arrangement::crystal, test::unitCharges(216), Cell::cubic(6), {1, 0}));
        P3M_COMPARE_ABSOLUTE(sum.energy / 108, -1.747564594633182, 1e-11);
    }

    void kindsAreAsInhomogeneousAsTheyClaim() {
        const auto made = [](Arrangement kind, double collapse = 0.8) {
            return generate(kind, test::unitCharges(1000), Cell::cubic(20), {1, 0.1, collapse});
        };
        const auto closePairs = [](const Configuration& system) {
            return measureInhomogeneity(system, 1).pairsWithinRadius;
        };
        P3M_COMPARE_ABSOLUTE(closePairs(made(Arrangement::random)), 1, 0.2);
        QCOMPARE(closePairs(made(Arrangement::crystal)), 0.0);
        QVERIFY(closePairs(made(Arrangement::dipoles)) > 2);
        QVERIFY(closePairs(made(Arrangement::clusters)) > 10);
        QVERIFY(closePairs(made(Arrangement::polyelectrolyte, 1)) >
                4 * closePairs(made(Arrangement::polyelectrolyte, 0)));
        QVERIFY(vacuumGaps(made(Arrangement::slab)) == (Vec3{0, 0, 0.75}));
        QVERIFY(vacuumGaps(made(Arrangement::random)) == Vec3{});
    }

    void tooManyParticlesAreRefusedAtOnce() {
        P3M_VERIFY_REFUSED(generate(Arrangement::random, test::unitCharges(10'000'000'000), Cell()),
                           "at most");
    }
};

P3M_TEST_SUITE(GeneratorsTest)
#include "generators_test.moc"
